"""The What if sheet, recalculated by LibreOffice and by IronCalc, against the core."""

import re
from datetime import date
from itertools import product

import openpyxl
import pytest
from pytest import approx  # noqa: PT013

import xlbond
from tests.bonds import random_bonds
from tests.plain_real import RealBond, random_real_bonds
from tests.table.output.xlsx.helpers import (
    CONVERTED,
    MIXED,
    as_table,
    in_ironcalc,
    in_libreoffice,
    saved,
)
from xlbond.cli import main
from xlbond.core.markets import MARKETS
from xlbond.table.output.xlsx.what_if import rows

EXACT, ESTIMATE = "PRICE", "DV01 and convexity"
PROGRAMS = pytest.mark.parametrize("recalculate", [in_libreoffice, in_ironcalc])
A_YEARS_ERROR = 0.01**3  # of the value, in the estimate for a last period of a year, at 100 bp
TODAY = date(2026, 1, 30)


def bond(maturity, market="US corporate", yld=0.045, settlement=TODAY, **terms):
    usual = {"frequency": MARKETS[market].frequency, "basis": int(MARKETS[market].basis)}
    maturity = date.fromisoformat(maturity)
    return RealBond(settlement, maturity, 0.04, yld, 100, market=market, **usual | terms)


METHODS = {
    bond("2036-03-15"): EXACT,
    bond("2036-03-15", "US municipal"): EXACT,
    bond("2032-08-31", "US Treasury"): EXACT,
    bond("2036-03-07", "UK gilt"): EXACT,
    bond("2036-08-15", "Euro government"): EXACT,
    bond("2036-03-30"): EXACT,
    bond("2036-03-15", yld=0.0): EXACT,
    bond("2036-03-15", dated=date(2025, 1, 10)): EXACT,  # its odd coupon has been paid
    bond("2036-08-30"): ESTIMATE,  # a February coupon, which IronCalc lets drag the others
    bond("2026-06-15"): ESTIMATE,  # the last period, in which LibreOffice compounds
    bond("2036-03-15", basis=2): ESTIMATE,
    bond("2036-03-15", frequency=12): ESTIMATE,
    bond("2036-03-15", yld=-0.002): ESTIMATE,
    bond("2036-03-15", dated=date(2026, 1, 10)): ESTIMATE,
    bond("2036-04-20", last_coupon=date(2036, 3, 15)): ESTIMATE,
    bond("2036-02-07", "UK gilt"): ESTIMATE,  # ex-dividend
    bond("2036-03-15", "US Treasury auction"): ESTIMATE,
    bond("2036-03-20", "Japan"): ESTIMATE,
    bond("2036-03-01", "Italy"): ESTIMATE,
    bond("2026-12-07", "UK gilt Tradeweb"): ESTIMATE,  # two coupons left, at a money market yield
    bond("2036-06-01", "Canada"): EXACT,  # its own accrual is not in the clean price
    bond("2036-06-08", "Switzerland"): EXACT,
    # At a yield of 0 its price is PRICE's, and at no other.
    bond("2036-07-15", "US Treasury auction", 0.0, date(2026, 1, 16))._replace(rate=0): ESTIMATE,
}
MATURITIES = "2026-05-15", "2026-12-07", "2031-02-04", "2035-08-31", "2056-03-20"
BONDS = [
    *METHODS,
    *(bond(maturity, market) for maturity, market in product(MATURITIES, list(MARKETS)[1:])),
    *(RealBond(*each, market="US corporate") for each in random_bonds(300, in_excel=True)),
    *(each._replace(market=each.market or "US corporate") for each in random_real_bonds(150)),
]
POSITIONS = [(place % 7 - 1.5) * 200_000 for place in range(len(BONDS))]

TABLE = """Name,Coupon,Maturity,Yield,Par,Call Date,Call Price
Two years,4,2028-01-30,4,1000000,,
Callable,6,2036-01-30,6,500000,2030-01-30,100
Not held,5,2031-01-30,5,,,
Not priced,5,soon,5,700000,,
"""


@pytest.fixture(scope="module")
def many_bonds(tmp_path_factory):
    folder = tmp_path_factory.mktemp("what if")
    source, target = folder / "in.csv", folder / "out.xlsx"
    source.write_text(as_table(BONDS, position=POSITIONS))
    assert main(["price", str(source), "--rates", "decimal", "-o", str(target)]) == 0
    return target


@pytest.fixture
def priced(price, tmp_path):
    def run(*arguments, **options):
        assert price(*arguments, **options, output="out.xlsx").status < 2
        return tmp_path / "out.xlsx"

    return run


def annuity_price(coupon, years, yld):
    """Of a bond that pays twice a year, on a coupon date, with both rates in percent."""
    discount = (1 + yld / 200) ** (-2 * years)
    return 100 * (coupon / yld * (1 - discount) + discount)


@PROGRAMS
@pytest.mark.parametrize("shift", [0, 100, -100])
def test_each_new_price_is_the_cores(many_bonds, recalculate, shift):
    """An estimate's error is of the third order: under 0.0001 plus 1% of the change."""
    sheet, total, allowed = recalculate(many_bonds, shift), 0, 0
    for each, position, row in zip(BONDS, POSITIONS, sheet.bonds, strict=True):
        before = xlbond.price(**each.keywords())
        after = xlbond.price(**each.keywords(yld=each.yld + shift / 10_000))
        error = 1e-9 + (row["Repriced by"] == ESTIMATE) * (1e-4 + abs(after - before) / 100)
        assert row["New price"] == approx(after, abs=error, rel=0), (each, row)
        total += (after - before) * position / 100
        allowed += error * abs(position) / 100
    assert sheet.names == {
        "shift_bp": shift,
        "value_change": approx(total, abs=allowed * bool(shift)),
    }
    assert sheet.column("Repriced by").count(EXACT) > 100


@pytest.mark.parametrize(
    ("maturity", "market", "errors"),
    [
        ("2036-03-15", "US Treasury auction", {100: 0.001, 300: 0.02}),
        ("2056-03-15", "US Treasury auction", {100: 0.002, 300: 0.1}),
        ("2056-03-15", "Japan", {100: 0.12, 300: 6}),
    ],
)
def test_an_estimate_is_as_close_as_the_manual_says(priced, maturity, market, errors):
    each = bond(maturity, market, yld=0.04)
    path = priced(as_table([each]), "--rates", "decimal")
    for shift in (100, -100, 300, -300):
        [row] = in_ironcalc(path, shift).bonds
        true = xlbond.price(**each.keywords(yld=0.04 + shift / 10_000))
        assert row["Repriced by"] == ESTIMATE
        assert row["New price"] == approx(true, abs=errors[abs(shift)])


@pytest.mark.parametrize("shift", [1000, -1000])
def test_at_the_largest_shift_a_long_bonds_estimate_is_as_far_out_as_the_manual_says(priced, shift):
    each = bond("2056-03-15", "US Treasury auction", yld=0.04)
    [row] = in_ironcalc(priced(as_table([each]), "--rates", "decimal"), shift).bonds
    assert 1.06 < row["New price"] / xlbond.price(**each.keywords(yld=0.04 + shift / 10_000)) < 1.08


def test_price_is_used_where_every_program_gives_our_number(many_bonds):
    assert dict(zip(METHODS, saved(many_bonds).column("Repriced by"), strict=False)) == METHODS


@PROGRAMS
def test_the_saved_values_are_those_of_the_formulas(many_bonds, recalculate):
    for ours, theirs in zip(saved(many_bonds).rows, recalculate(many_bonds, 0).rows, strict=True):
        for our, their in zip(ours, theirs, strict=True):
            if not isinstance(our, date):  # IronCalc gives its serial number
                assert their == (approx(our, rel=1e-11) if isinstance(our, float | int) else our)


def test_only_functions_of_excel_2007_are_used(many_bonds):
    cells = [cell for row in openpyxl.load_workbook(many_bonds)["What if"] for cell in row]
    formulas = " ".join(cell.value for cell in cells if cell.data_type == "f")
    assert set(re.findall(r"([\w.]+)\(", formulas)) == {"EXP", "IF", "PRICE", "ROUND", "SUM"}


@PROGRAMS
def test_a_shift_and_an_extra_shift_add_up(priced, recalculate):
    sheet = recalculate(priced(TABLE), 100, B9=-300)
    prices = annuity_price(4, 2, 2), annuity_price(6, 10, 7), annuity_price(5, 5, 6)
    assert sheet.column("Holding") == ["Two years", "Callable", "Not held"]
    assert sheet.column("New price") == approx(prices)
    changes = [(prices[0] - 100) * 10_000, (prices[1] - 100) * 5000]
    assert sheet.column("Change in value") == approx([*changes, None])
    assert sheet.column("Note") == [None, "to maturity, though callable", None]
    [total] = sheet.totals
    assert total["New value"] == approx(1_500_000 + sum(changes))
    assert total["Change in %"] == approx(sum(changes) / 1_500_000)


@PROGRAMS
def test_a_yield_that_crosses_zero_changes_the_method_and_gives_no_error(priced, recalculate):
    path = priced("Coupon,Maturity,Yield\n1%,2031-01-30,0.4%\n1%,2031-01-30,-0.4%\n")
    sheet = recalculate(path, 0, B9=-100, B10=100)
    assert sheet.column("Repriced by") == [ESTIMATE, EXACT]
    assert sheet.column("New price") == approx([annuity_price(1, 5, y) for y in (-0.6, 0.6)], 1e-6)


@PROGRAMS
def test_each_currency_has_its_own_total_and_a_linker_its_index_ratio(priced, recalculate):
    sheet = recalculate(priced(MIXED), 100)
    dollars = (annuity_price(4, 2, 5) - 100) * 10_000 + (annuity_price(2, 1, 3) - 100) * 2500
    euros = (3 / 1.04 + 103 / 1.04**2 - 100) * 4000 + (103 / 1.04 - 100) * 1000
    assert [
        (row["Currency"], row["Value now"], row["Change in value"]) for row in sheet.totals
    ] == [
        ("EUR", approx(500_000), approx(euros, abs=100_000 * A_YEARS_ERROR)),
        ("USD", approx(1_250_000), approx(dollars)),
    ]
    assert "value_change" not in sheet.names
    notes = [None, "real yield", "real yield, and no index ratio", "differs from the file", None]
    assert sheet.column("Note") == notes
    assert sheet.rows[3][0] == "Rows that could not be priced are not here: 1, red on Bonds."


@PROGRAMS
def test_with_fx_rates_there_is_one_total(priced, recalculate):
    change = (annuity_price(4, 2, 3) - 100) * 10_000 + (103 / 1.02 - 100) * 6000
    total = recalculate(priced(CONVERTED), -100).names["value_change"]
    assert total == approx(change, abs=600_000 * A_YEARS_ERROR)


def test_a_perpetual_is_repriced_to_its_call_and_a_bill_at_its_investment_rate(priced):
    table = """Name,Coupon,Maturity,Price,Call Date,Call Price
Kestrel Perpetual,6,,100,2031-01-30,100
US Treasury Bill,0,2026-04-30,99,,
"""
    perpetual, bill = in_ironcalc(priced(table), 100).bonds
    assert perpetual["New price"] == approx(annuity_price(6, 5, 7))
    assert bill["New yield"] == approx(365 / 90 / 99 + 0.01)
    change = 100 / (1 + bill["New yield"] * 90 / 365) - 99
    assert bill["New price"] - 99 == approx(change, rel=0.01)  # its DV01 counts a year of 362 days


def test_a_hedged_book_has_a_change_in_value_but_none_in_percent(priced):
    table = "Coupon,Maturity,Price,Par\n4,2028-01-30,100,1000000\n4,2036-01-30,100,-990000\n"
    [total] = in_ironcalc(priced(table), 100).totals
    change = (annuity_price(4, 2, 5) - 100) * 10_000 - (annuity_price(4, 10, 5) - 100) * 9900
    assert (total["Change in value"], total["Change in %"]) == (approx(change), "-")


def test_without_positions_there_are_prices_and_no_total(priced):
    sheet = in_ironcalc(priced(TABLE, "--column", "position="), 100)
    assert sheet.names == {"shift_bp": 100}
    assert "Value now" not in sheet.bonds[0]
    assert sheet.bonds[0]["Change in %"] == approx(annuity_price(4, 2, 5) / 100 - 1)


@pytest.mark.parametrize(("most", "is_left_out"), [(3, False), (2, True)])
def test_past_the_limit_the_sheet_is_left_out_with_a_note(
    price, tmp_path, monkeypatch, most, is_left_out
):
    monkeypatch.setattr(rows, "MAX_BONDS", most)
    assert ("What if sheet is left out" in price(TABLE, output="out.xlsx").error) == is_left_out
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    has_note = any("What if sheet is left out" in str(row[0]) for row in book["Summary"].values)
    assert ("What if" not in book, not book.defined_names, has_note) == (is_left_out,) * 3
