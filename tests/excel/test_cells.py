"""What each kind of cell value gets, under both rule sets."""

from datetime import date, datetime, timedelta

import pytest

import xlbond
from tests.bonds import XLERATOR, XLERATOR_PRICE, Bond, good_cells, random_bonds, serial
from xlbond import excel
from xlbond.excel import CellError
from xlbond.excel.declarations import FUNCTIONS
from xlbond.excel.values import OMITTED

CELLS = Bond(*XLERATOR.cells)
GOOD = pytest.approx(XLERATOR_PRICE, abs=1e-12)
NUM, VALUE = CellError.NUM, CellError.VALUE


def shown(function, changes, **settings):
    """The result for single cells, having checked that a range gives the same."""
    cells = CELLS._replace(**changes)
    alone = function(*cells, **settings)
    in_range = function(*([[cell], [cell]] for cell in cells), **settings)
    assert in_range == [[alone], [alone]]
    return alone


@pytest.mark.parametrize(
    ("changes", "strict", "extended"),
    [
        ({"settlement": CELLS.maturity}, NUM, NUM),
        ({"settlement": CELLS.maturity + 1}, NUM, NUM),
        ({"settlement": CELLS.maturity + 0.1, "maturity": CELLS.maturity + 0.9}, NUM, NUM),
        ({"settlement": -1}, NUM, NUM),
        ({"settlement": -0.5}, NUM, NUM),
        ({"settlement": 0}, NUM, NUM),
        ({"settlement": 60}, NUM, NUM),
        ({"settlement": 20}, NUM, float),  # the previous coupon is in 1899
        ({"settlement": None}, NUM, float),
        ({"maturity": None}, NUM, float),
        ({"maturity": 2958465}, float, float),
        ({"maturity": 2958466}, NUM, NUM),
        ({"rate": -0.01}, NUM, float),
        ({"rate": 1e308}, NUM, NUM),
        ({"yld": -0.01}, NUM, float),
        ({"yld": -2}, NUM, NUM),
        ({"redemption": 0}, NUM, float),
        ({"redemption": -1}, NUM, NUM),
        ({"redemption": None}, NUM, GOOD),
        ({"frequency": None}, NUM, GOOD),
        ({"frequency": 0.9}, NUM, NUM),
        ({"frequency": 3}, NUM, NUM),
        ({"frequency": 12}, NUM, float),
        ({"frequency": 182}, NUM, NUM),
        ({"frequency": 182, "basis": 19}, NUM, float),
        ({"basis": 5}, NUM, float),
        ({"basis": 20}, NUM, NUM),
        ({"basis": -1}, NUM, NUM),
        ({"basis": -0.5}, NUM, NUM),
        ({"basis": "ACTUAL"}, VALUE, GOOD),
        ({"basis": "ACT/363"}, VALUE, VALUE),
        ({"settlement": CELLS.settlement + 0.9, "frequency": 2.9, "basis": 1.9}, GOOD, GOOD),
        ({"rate": "0.025", "yld": " 2.76% ", "redemption": "1e2", "basis": "1"}, GOOD, GOOD),
        ({"settlement": "2014-05-01", "maturity": "15 June 2034"}, GOOD, GOOD),
        ({"settlement": "41760", "maturity": datetime(2034, 6, 15, 12)}, GOOD, GOOD),
        ({"settlement": "01/05/2014"}, VALUE, VALUE),
        ({"maturity": "01062030"}, VALUE, VALUE),
        ({"maturity": "300601"}, float, VALUE),  # to Excel, a serial
        ({"redemption": "100%"}, float, VALUE),  # to Excel, 1
        ({"settlement": "May 2014"}, VALUE, VALUE),
        ({"rate": "x", "frequency": 3}, VALUE, VALUE),
        ({"settlement": -1, "basis": "x"}, NUM, VALUE),
        ({"rate": "x", "yld": CellError.REF, "basis": CellError.NA}, VALUE, CellError.REF),
        ({"rate": -1, "yld": CellError.REF, "basis": "x"}, CellError.REF, CellError.REF),
    ],
    ids=str,
)
def test_bad_and_doubtful_input(changes, strict, extended):
    for function, expected in ((excel.PRICE, strict), (excel.PRICE_EXT, extended)):
        result = shown(function, changes)
        assert type(result) is float if expected is float else result == expected


@pytest.mark.parametrize("function", [excel.PRICE, excel.PRICE_EXT])
@pytest.mark.parametrize("argument", Bond._fields)
def test_booleans_and_other_text_are_value_errors_and_error_values_pass_on(function, argument):
    for value in (True, False, "", " ", "abc", "#N/A"):
        assert shown(function, {argument: value}) is VALUE
    for error in CellError:
        assert shown(function, {argument: error}) is error


@pytest.mark.parametrize("argument", ["rate", "yld", "basis"])
def test_a_blank_is_zero_under_the_strict_rules(argument):
    assert shown(excel.PRICE, {argument: None}) == xlbond.price(*CELLS._replace(**{argument: 0}))


def test_only_basis_may_be_left_out_under_the_strict_rules():
    on_basis_0 = xlbond.price(*CELLS._replace(basis=0))
    assert excel.PRICE(*CELLS[:6]) == excel.PRICE(*CELLS[:6], OMITTED) == on_basis_0
    assert excel.PRICE(*CELLS._replace(rate=OMITTED)) is VALUE
    for arguments in (CELLS[:5], (*CELLS, 0)):
        with pytest.raises(TypeError):
            excel.PRICE(*arguments)


def test_date_text_for_an_amount_is_its_serial_under_the_strict_rules_alone():
    # With no coupon and no yield, the price is the redemption.
    bond = {"rate": 0, "yld": 0, "redemption": "2014-05-01"}
    assert shown(excel.PRICE, bond) == serial(date(2014, 5, 1))
    assert shown(excel.PRICE_EXT, bond) is CellError.VALUE


def test_a_date_before_excels_first_is_out_of_range_in_any_form():
    for early in ("1850-01-01", date(1850, 1, 1)):
        assert excel.COUPPCD(early, "1960-01-01", 2) is NUM
        assert excel.COUPPCD([[early]] * 2, "1960-01-01", 2) == [[NUM]] * 2
    assert shown(excel.PRICE, {"settlement": "1903-12-31"}, date1904=True) is NUM


def test_left_out_arguments_take_the_extended_defaults():
    assert excel.PRICE_EXT(None, serial(date.today()) + 400) == pytest.approx(100)
    assert excel.PRICE_EXT(*CELLS._replace(redemption=OMITTED, frequency=OMITTED)) == GOOD
    assert excel.PRICE_EXT() is NUM  # today is not before today


@pytest.mark.parametrize("function", [excel.PRICE, excel.PRICE_EXT])
@pytest.mark.parametrize(
    ("settlement", "order", "expected"),
    [
        ("01/05/2014", "DMY", GOOD),
        ("05/01/2014", "MDY", GOOD),
        ("2014/05/01", "DMY", GOOD),
        ("2014/05/01", "YMD", GOOD),
        ("1 May 2014", "MDY", GOOD),
        ("13/05/2014", "MDY", VALUE),
        ("01/05/2014", "YMD", VALUE),
    ],
)
def test_date_text_follows_excels_order(function, settlement, order, expected):
    assert shown(function, {"settlement": settlement}, date_order=order) == expected


@pytest.mark.parametrize("declared", [each for each in FUNCTIONS if not each.spills])
def test_a_1904_workbook_gives_the_same_results(declared):
    cells = good_cells(declared)
    dates = {each.name: cells[each.name] for each in declared.arguments if each.is_date}
    serials = {name: day - 1462 for name, day in dates.items() if day}
    texts = {name: str(date(1904, 1, 1) + timedelta(day)) for name, day in serials.items()}
    shift = (
        1462 if declared.name.startswith(("COUPPCD", "COUPNCD", "WORSTDATE", "SETTLEMENT")) else 0
    )
    expected = declared.call(**cells) - shift
    assert declared.call(**cells | serials, date1904=True) == expected
    assert declared.call(**cells | texts, date1904=True) == expected


@pytest.mark.parametrize(
    ("cell", "python"),
    [
        (excel.DIRTYPRICE, xlbond.dirty_price),
        (excel.DV01, xlbond.dv01),
        (excel.CONVEXITY, xlbond.convexity),
    ],
)
def test_the_risk_cells_are_the_python_functions(cell, python):
    for bond in random_bonds(50):
        assert cell(*bond.cells) == python(*bond)


def test_the_extended_relatives_are_consistent_with_price():
    for bond in random_bonds(300):
        cells, period = Bond(*bond.cells), xlbond.coupon_period(*bond.terms)
        assert excel.COUPPCD_EXT(*cells.terms) == serial(period.previous_coupon)
        assert excel.COUPNCD_EXT(*cells.terms) == serial(period.next_coupon)
        counts = excel.COUPNUM_EXT, excel.COUPDAYBS_EXT, excel.COUPDAYS_EXT, excel.COUPDAYSNC_EXT
        assert tuple(count(*cells.terms) for count in counts) == period[2:]
        assert excel.DURATION_EXT(*cells.at_par) == xlbond.duration(*bond.at_par)
        assert excel.MDURATION_EXT(*cells.at_par) == xlbond.modified_duration(*bond.at_par)
        price = excel.PRICE_EXT(*cells)
        accrued = excel.ACCRUED(*cells[:3], *cells[5:])
        assert price + accrued == pytest.approx(excel.DIRTYPRICE(*cells))
        found = excel.YIELD_EXT(*cells._replace(yld=price))
        assert found == (NUM if period[2::3] == (1, 0) else pytest.approx(bond.yld, abs=1e-10))
