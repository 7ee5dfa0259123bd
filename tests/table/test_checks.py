"""Each row against the file's own figures, the verdict, and the totals."""

import pandas as pd
import pytest
from pytest import approx  # noqa: PT013

import xlbond
from tests.table.helpers import SETTLEMENT
from xlbond import udfs
from xlbond.excel import BONDS

# At par on a coupon date: the yield is 4%, nothing has accrued, and the duration is 4.49.
AT_PAR = "4,2031-01-30,100,1000000"


@pytest.mark.parametrize(
    ("heading", "cells", "differs"),
    [
        ("YTM", ("4.001", "4.099", "4.102"), "yield 4.000%, the file has 4.102%"),
        ("YTM", ("0.04001", "0.04099", "0.04102"), "yield 4.000%, the file has 4.102%"),
        ("Accrued", ("0.001", "0.099", "0.102"), "accrued interest 0.000, the file has 0.102"),
        ("Duration", ("4.49", "4.02", "3.97"), "duration 4.49, the file has 3.97"),
        ("Value", ("1000000", "1009000", "1011000"), "value 1,000,000, the file has 1,011,000"),
    ],
)
def test_a_row_differs_past_the_limit_and_keeps_its_results(price, heading, cells, differs):
    rows = "".join(f"{AT_PAR},{cell}\n" for cell in (*cells, "-"))
    run = price(f"Coupon,Maturity,Price,Par,{heading}\n{rows}", "--market", "US corporate")
    assert run.texts("xb_check") == ["agrees", "agrees", f"differs: {differs}", ""]
    assert (run.status, run.numbers("xb_yield")) == (0, approx([0.04] * 4))
    assert "2 rows agree and 1 differs" in run.verdict


def test_the_files_rounding_is_allowed_for(price):
    table = "Coupon,Maturity,Price,YTM\n4.04,2031-01-30,100,3.9\n"
    assert price(table).checks == ["agrees"]
    assert price(table + "4,2031-01-30,100,4.01\n").checks == ["differs", "agrees"]


def test_figures_may_be_to_the_worst_call(price):
    table = "Coupon,Maturity,Price,Yield,Duration,Call Date,Call Price\n"
    assert price(table + "5,2041-01-30,103.85,3.00,1.9,2028-01-30,100\n").checks == ["agrees"]


def test_figures_to_a_call_that_the_file_does_not_give_are_noted(price):
    run = price("Coupon,Maturity,Price,YTM,YTW,Duration\n5,2041-01-30,103.85,4.64,3.00,1.9\n")
    assert run.texts("xb_check")[0].startswith("agrees; note: the file has figures to an earlier")


def test_accrued_interest_may_be_that_of_the_position(price):
    table = "Coupon,Maturity,Price,Par,Accrued Interest\n3.6,2031-01-10,100,50000,100.00\n"
    assert price(table).checks == ["agrees"]


def test_the_verdict_says_how_much_of_the_files_value_is_covered(price):
    rows = "A,4,2031-01-30,100,900,900\nCASH,,,100,100,100\nTotal,,,,,1000\nB,,,,,\n"
    run = price("Name,Coupon,Maturity,Price,Par,Market Value\n" + rows)
    assert "the totals cover 90.0%" in run.verdict


def frame(**columns):
    return pd.DataFrame({"Coupon": 4, "Maturity": "2031-01-30", "Price": 100, **columns})


@pytest.mark.parametrize(
    "columns", [{"Par": [1000, 3000], "Ccy": ["USD", "EUR"]}, {"Par": ["$1,000", "€3,000"]}]
)
def test_each_currency_has_its_own_totals(columns):
    report = xlbond.report_table(frame(**columns), SETTLEMENT)
    values = {currency: totals["market_value"] for currency, totals in report.totals.items()}
    assert values == approx({"USD": 1000, "EUR": 3000})
    assert report.table.equals(xlbond.price_table(frame(**columns), SETTLEMENT))
    assert report.verdict[0] == "Priced 2 of 2 rows."


@pytest.mark.parametrize("rates", [[1, 0.8], [1, 1.25]])
def test_fx_rates_give_one_total_whichever_way_round_they_are(rates):
    bonds = frame(Par=[1000, 3000], Ccy=["USD", "EUR"], FX=rates)
    totals = xlbond.report_table(bonds, SETTLEMENT).totals
    assert (list(totals), totals["USD"]["market_value"]) == (["USD"], approx(4750))


@pytest.mark.parametrize(
    ("currencies", "rates", "value"),
    [
        (["USD", "EUR"], [0.79, 0.86], 3370),
        (["USD", "EUR"], [10.0, 11.0], 43_000),
        (["USD", "EUR"], [0.1, 0.08], 47_500),
        (["MYR", "PEN"], [4.0, 3.75], 1050),
    ],
)
def test_fx_rates_may_be_into_a_currency_that_no_row_has(currencies, rates, value):
    bonds = frame(Par=[1000, 3000], Ccy=currencies, FX=rates)
    assert xlbond.report_table(bonds, SETTLEMENT).totals[""]["market_value"] == approx(value)


def test_an_fx_rate_near_1_may_be_either_way_round_and_is_a_doubt():
    bonds = frame(Par=[1000, 3000], Ccy=["EUR", "CHF"], FX=[1, 0.95])
    assert "may be the other way round" in xlbond.report_table(bonds, SETTLEMENT).verdict[-1]


def test_the_other_side_of_a_dirty_quote_is_no_check(price):
    table = "Coupon,Maturity,Bid Dirty Price,Ask Dirty Price\n4,2031-01-20,100,101\n"
    assert price(table, "--column", "price=Bid Dirty Price").checks == [""]


@pytest.mark.parametrize(("short", "has_means"), [(-590, True), (-610, False)])
def test_a_book_that_nets_to_under_a_quarter_gets_only_its_dv01(short, has_means):
    totals = xlbond.report_table(frame(Par=[1000, short]), SETTLEMENT).totals[""]
    assert (list(totals) != ["dv01"]) == has_means


def test_python_takes_a_trade_date_and_dirty_prices():
    priced = xlbond.price_table(frame(Ccy=["USD"]), trade_date=SETTLEMENT, dirty=True)
    assert priced.xb_price[0] == approx(100 - 4 * 2 / 360)


def test_a_range_spills_the_checks_only_when_asked():
    table = [["Coupon", "Maturity", "Price", "YTM"], [4.0, 47878.0 - 1462, 100.0, 4.0]]
    day = 46052.0 - 1462
    plain, wide = (BONDS(table, day, None, asked, date1904=True) for asked in (None, True))
    assert [row[:-3] for row in wide] == plain
    assert wide[1][-3:] == ["bond", "none", "agrees"]
    assert udfs.BONDS(table, day, None, True) == plain  # as released, date1904 comes fourth
    assert udfs.BONDS(table, day, None, True, None, True) == wide


def test_the_verdict_counts_each_kind_of_row_that_is_left_out(price):
    rows = "CASH,,,100,5\nQUILL ETF,,,25,3\nPIPIT ETF,,,30,2\nOLD,4,2020-01-30,99,1\n"
    run = price(f"Name,Coupon,Maturity,Price,Par\n{rows}A,4,2031-01-30,100,900\n")
    assert "1 has a problem. Left out: 1 row of cash, 2 rows that are not bonds." in run.verdict


def test_advice_in_python_names_arguments_and_not_flags():
    bond = frame(Maturity="2030-11-30", Price=[99.16], YTM=4.11)
    assert 'give `prices="32nds"`' in xlbond.report_table(bond, SETTLEMENT).verdict[-1]


@pytest.mark.parametrize(("value", "is_said"), [(1000, False), (1, True)])
def test_a_total_that_is_far_from_the_files_is_in_the_verdict(price, value, is_said):
    rows = "".join(f"4,2031-01-30,100,1000,{each}\n" for each in (1000, 1000, value))
    run = price(f"Coupon,Maturity,Price,Par,Market Value\n{rows}")
    assert ("is 50% above the file's" in run.verdict) == is_said


def test_the_other_sides_yield_to_worst_shows_no_call(price):
    run = price("Coupon,Maturity,Price,Bid Yield,Ask YTM,Ask YTW\n4,2031-01-30,100,4,3.98,3.98\n")
    assert run.texts("xb_check") == ["agrees"]


def test_a_linkers_accrued_interest_may_include_a_ratio_that_is_not_given(price):
    rows = "".join(f"{name},2,2031-04-30,100,{accrued}\n" for name, accrued in
                   [("A", 0.5), ("B", 0.5), ("C", 0.9), ("D Index-linked", 0.9)])  # fmt: skip
    run = price(f"Name,Coupon,Maturity,Price,Accrued\n{rows}")
    assert run.checks == ["agrees", "agrees", "differs", ""]
