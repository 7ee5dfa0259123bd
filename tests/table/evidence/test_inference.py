"""What is decided by the column, what is asked, and what is said."""

from datetime import date

import pytest
from pytest import approx  # noqa: PT013

import xlbond
from tests.table.helpers import SETTLEMENT


def at_par(*coupons, heading="Coupon"):
    """At par on a coupon date, a bond's yield is its coupon."""
    return f"{heading};Maturity;Price\n" + "".join(f"{each};2031-01-30;100\n" for each in coupons)


def maturing(*dates):
    """At a yield of 0, a price less 100 is the coupons to come: here, 1 a year."""
    return "Coupon,Maturity,Yield\n" + "".join(f"1,{each},0\n" for each in dates)


@pytest.mark.parametrize(
    ("table", "flags", "rates"),
    [
        (at_par(4.9, 0.125, 2), [], [0.049, 0.00125, 0.02]),
        (at_par(0, 0, 0, 3), [], [0, 0, 0, 0.03]),
        (at_par(0.049, 0.2), [], [0.049, 0.2]),
        (at_par("0.125%", "0,2 %"), [], [0.00125, 0.002]),
        (at_par("4 1/8", "4⅛%", "2,600"), [], [0.04125, 0.04125, 0.026]),
        (at_par(0.5, 0.1, 0.75), [], [0.005, 0.001, 0.0075]),
        (at_par(0.3, 0.4), ["--rates", "percent"], [0.003, 0.004]),
        (at_par(0.125, "3%"), ["--rates", "decimal"], [0.125, 0.03]),
    ],
)
def test_the_column_decides_the_unit(price, table, flags, rates):
    assert price(table, *flags).numbers("xb_yield") == approx(rates, abs=1e-12)


@pytest.mark.parametrize(
    "table", [at_par(0.3, 0.1, 2), at_par(0.0775, heading="Coupon (%)"), at_par("5%", 0.05)]
)
def test_a_unit_in_doubt_is_asked_for(price, table):
    assert price(table).refused("--rates percent or --rates decimal")


def test_a_percent_among_decimals_is_not_priced(price):
    run = price(at_par(0.04, 4.5), "--rates", "decimal")
    assert run.problems == ["", "rate '4.5' would be a coupon of 450% a year"]


def quoted(*prices):
    return "Coupon,Maturity,Price\n" + "".join(f"4,2031-01-30,{each}\n" for each in prices)


def test_prices_that_could_all_be_32nds_are_asked_about(price):
    quotes = [f"{points}.1620" for points in range(92, 100)] + ["100.31", "100-08", "N/A"]
    table = quoted(*quotes)
    assert price(table).refused("'92.1620'", "--prices 32nds or --prices decimal")
    in_32nds = price(table + "4,2031-01-30,99.5", "--prices", "32nds").numbers("xb_price")
    assert in_32nds[7:] == [99 + 16.25 / 32, 100 + 31 / 32, 100.25, None, None]
    assert price(table, "--prices", "decimal").numbers("xb_price")[7] == 99.162
    assert price(quoted(*quotes, 99.32)).numbers("xb_price")[7] == 99.162


def test_round_prices_and_prices_near_par_are_decimals(price):
    prices = [points + 0.25 for points in range(90, 110)] + [100 + n / 100 for n in range(30)]
    assert price(quoted(*prices)).numbers("xb_price") == prices


def test_one_date_settles_the_order_however_far_down(price):
    run = price(maturing(*["01/07/2027"] * 40_000, "30/07/2027"))
    assert "day first (DMY), as '30/07/2027' shows" in run.report
    assert run.numbers("xb_price")[0] == approx(100 + 511 / 360)


def test_a_date_in_an_unused_column_can_settle_the_order(price):
    run = price("Coupon,Maturity,Yield,Trade Date\n1,01/07/2027,0,01/28/2026\n")
    assert run.numbers("xb_price") == approx([100 + 337 / 360])


@pytest.mark.parametrize("dates", [["01/07/2027"], ["13/01/2027", "01/13/2027"]])
def test_an_order_in_doubt_is_asked_for(price, dates):
    assert price(maturing(*dates)).refused("--date-order DMY or --date-order MDY")


def test_the_order_holds_for_a_date_with_a_time_zone(price):
    run = price(maturing("30/07/2027", "01/07/2027 00:00:00 +0000"))
    assert run.numbers("xb_price")[1] == approx(100 + 511 / 360)


def test_a_date_against_the_given_order_is_a_problem(price):
    run = price(maturing("13/01/2027", "01/13/2027"), "--date-order", "mdy")
    assert run.problems == ["maturity '13/01/2027' is not a date in MDY order", ""]


def test_a_two_digit_maturity_is_the_next_such_date_within_60_years(price):
    run = price(maturing("30-Jan-46", "30-Jan-86", "31-Jan-86", "30-Jan-25"))
    assert run.numbers("xb_price") == approx([120, 160, None, None])
    assert "four digits" in run.problems[2]


def test_other_two_digit_years_are_the_nearest(price):
    table = "Settle,Dated,Coupon,Maturity,Yield\n15-Mar-99,15-Feb-99,12,15-Jun-01,0\n"
    assert price(table, settlement=None).numbers("xb_accrued") == approx([1])


def test_two_headings_for_a_field_need_a_choice_unless_one_is_its_name(price):
    table = "Coupon,Maturity,Price Bid,{}\n4,2031-01-30,99,100\n"
    assert price(table.format("Price Ask")).refused('--column "price=Price Bid" or')
    assert price(table.format("Ask"), "--column", "price=ask").numbers("xb_price") == [100]
    assert price(table.format("Price")).numbers("xb_price") == [100]
    assert price(table.format("Price"), "--column", "price=Mid").refused("'Mid'", "'Price Bid'")
    assert price(table.format("Price"), "--column", "cost=Price").refused("'cost' is not a field")


def test_the_price_is_used_and_the_yield_compared(price):
    table = "Coupon,Maturity,Price,YTM\n4,2031-01-30,100,4.02\n5,2031-01-30,100,5.02\n"
    assert "2 rows agree and none differs. The usual gap in yield is 2.00 bp" in price(table).report
    assert price(table, "--from", "yield").numbers("xb_yield") == [0.0402, 0.0502]


def test_settlement_is_the_flag_then_a_column_then_today(price):
    table = "Settlement,Coupon,Maturity,Price\n2026-02-28,6,2131-01-30,100\n"
    assert price(table).numbers("xb_accrued") == [0]
    assert price(table, settlement=None).numbers("xb_accrued") == approx([6 * 28 / 360])
    assert (
        f"{date.today()}, today" in price(table, "--column", "settlement=", settlement=None).report
    )


def test_a_bare_30_360_is_the_us_rule(price):
    table = (
        "Coupon,Maturity,Price,Day Count\n3.6,2031-01-15,100,30/360\n3.6,2031-01-15,100,GERMAN\n"
    )
    assert price(table, settlement="2026-01-31").numbers("xb_accrued") == approx([0.16, 0.15])


@pytest.mark.parametrize(
    ("quote", "position", "face"),
    [
        ("100.0", "1,500", 1500),
        ("100,0", "1.500", 1500),
        ("100.0", "1.500", 1.5),
        ("100", "1,500", 1500),
        ("100", "1.500", None),
    ],
)
def test_the_prices_show_a_positions_decimal_mark(price, quote, position, face):
    run = price(f"Coupon;Maturity;Price;Nominal\n4;2031-01-30;{quote};{position}\n")
    assert run.numbers("xb_market_value") == approx([face])


def test_any_day_count_may_be_non_eom(price):
    names = ["ACT/ACT NON-EOM", "ISMA-30/360 NONEOM", "30/360 (Non EOM)", "BOND NON-EOM", "ACT/ACT"]
    rows = "".join(f"3.6,2031-02-28,100,{name}\n" for name in names)
    run = price("Coupon,Maturity,Price,Day Count\n" + rows, settlement="2025-10-31")
    # From 28 August, and at last from the 31st. Only the European rule moves the end to the 30th.
    expected = [1.8 * 64 / 184, 0.62, 0.63, 0.63, 1.8 * 61 / 181]
    assert run.numbers("xb_accrued") == approx(expected)


@pytest.mark.parametrize("frequency", ["0", "0.0", "Zero Coupon", "AT MATURITY"])
def test_a_bond_without_coupons_is_compounded_as_its_market_is(price, frequency):
    rows = ["0,", "0,Euro government", "4,"]
    table = "Maturity,Yield,Freq,Coupon,Market\n"
    run = price(table + "".join(f"2031-01-30,4,{frequency},{row}\n" for row in rows))
    assert run.numbers("xb_price") == approx([100 / 1.02**10, 100 / 1.04**5, None])
    assert "interest paid at maturity is not priced" in run.problems[2]


def test_a_month_may_be_named_in_another_language(price):
    dates = [
        "30.Mai2027",
        "30. März 2027",
        "30 déc. 2027",
        "30-ott-27",
        "30 août 2027",
        "30 jui 2027",
    ]
    months = [16, 14, 23, 21, 19]
    assert price(maturing(*dates)).numbers("xb_price") == approx(
        [*(100 + n / 12 for n in months), None]
    )


def test_a_rows_own_market_wins(price):
    table = (
        "Coupon,Maturity,Price,Market\n3.65,2031-01-20,100,Euro government\n3.6,2031-01-20,100,\n"
    )
    assert price(table, "--market", "US corporate").numbers("xb_accrued") == approx([0.1, 0.1])
    assert "1 row (3): no market is named" in price(table).report


def test_a_market_column_of_other_things_is_left_alone(price):
    run = price("Coupon,Maturity,Price,Market\n4,2031-01-30,100,Emerging\n")
    assert run.status == 0
    assert "'Market' is not used" in run.report


def test_a_last_coupon_that_was_paid_is_no_odd_last_coupon(price):
    run = price("Coupon,Maturity,Price,Last Coupon Date\n4,2031-01-30,100,2025-07-30\n")
    assert run.numbers("xb_yield") == approx([0.04])
    assert "'Last Coupon Date' is not used" in run.report


def test_a_last_coupon_just_before_maturity_is_one(price):
    run = price("Coupon,Maturity,Yield,Last Coupon Date\n3.6,2031-01-30,0,2030-12-15\n")
    assert run.numbers("xb_accrued") == approx([0.45])


@pytest.mark.parametrize(
    ("maturity", "last", "accrued"),
    [("2026-03-01", "2026-01-15", 0.15), ("2027-09-15", "2026-03-15", 1.35)],
)
def test_a_last_coupon_with_two_readings_is_asked_about(price, maturity, last, accrued):
    table = f"Coupon,Maturity,Price,Last Coupon\n3.6,{maturity},100,{last}\n"
    assert price(table).refused('--column last_coupon= or --column "last_coupon=Last Coupon"')
    run = price(table, "--column", "last_coupon=Last Coupon")
    assert run.numbers("xb_accrued") == approx([accrued])


def test_a_short_bonds_coupon_last_paid_is_no_odd_last_coupon(price):
    run = price("Coupon,Maturity,Price,Last Coupon Date\n4,2027-07-30,100,2026-01-30\n")
    assert run.numbers("xb_yield") == approx([0.04])


def test_an_issue_date_is_noted_and_used_only_by_name(price):
    table = "Coupon,Maturity,Price,Issue Date\n"
    table += "3.6,2031-03-15,100,2026-01-20\n3.6,2031-03-15,100,2021-03-15\n"
    run = price(table)
    assert run.numbers("xb_accrued") == approx([1.35, 1.35])
    assert "1 row (2): within a year of the issue date" in run.report
    assert price(table, "--column", "dated=Issue Date").numbers("xb_accrued") == approx([0.1, 1.35])


def test_a_first_coupon_needs_a_dated_date_only_until_it_is_paid(price):
    run = price(
        "Coupon,Maturity,Price,First Coupon\n"
        "4,2031-01-30,100,2021-07-30\n4,2031-01-30,100,2026-07-30\n"
    )
    assert run.numbers("xb_yield") == approx([0.04, None])
    assert "dated" in run.problems[1]


@pytest.mark.parametrize(
    ("headings", "cells", "note"),
    [
        ("Price,Payment Frequency (months)", "99,12", "see --column frequency=HEADING"),
        ("Price,Interest Convention", "99,ACT/360", "see --column basis=HEADING"),
        ("Price,Settles On", "99,2026-01-30", "see --column settlement=HEADING"),
        ("Yield,Vendor Price", "4,99", "see --column price=HEADING"),
        ("Price,Current Price", "99,98", "'Current Price' is not used: the price is 'Price'"),
        ("Price,Face Value,Qty", "99,2000,50", "'Qty' is not used: the position is 'Face Value'"),
        ("Price,Principal", "99,990", "'Principal' is not used"),
        ("Price,Par,Side", "99,1000,Short", "'Side' is not used"),
        ("Price,Par,TIPS", "99,1000,Yes", "a linker with no index ratio"),
        ("Price,Freq", "99,6", "not in months"),
        ("Yield", "0.0004", "a yield within 0.1% of 0"),
        ("Yield,Call Date,Call Price", "3,2100-01-30,100", "though the call is worse"),
    ],
)
def test_what_may_change_the_results_is_noted(price, headings, cells, note):
    run = price(f"Coupon,Maturity,{headings}\n4,2131-01-30,{cells}\n", settlement=None)
    assert note in run.report


@pytest.mark.parametrize("headings", ["Rate,Cpn,Price,Name", "Coupon,Name,Price,Clean Price"])
def test_two_usual_names_need_a_choice(price, headings):
    assert price(f"{headings},Maturity\n1.08,4,100.5,99,2031-01-30\n").refused("could each be")


def test_the_report_starts_with_what_was_assumed(price):
    report = price("Coupon;Maturity;Price\n4;2131-01-30;100\n", settlement=None).report
    verdict, reading = (part.split("\n")[1:] for part in report.split("\n\n")[:2])
    assert f"has no date, so it settles today, {date.today()}" in verdict[0]
    assert "Priced 1 of 1 row" in verdict[1]
    assert "the default is used: 2 coupons a year and 30/360" in verdict[-1]
    assert [" ".join(line.split()) for line in reading] == [
        "file UTF-8, separated by semicolons, with headings in row 1",
        f"settlement {date.today()}, today",
        "maturity column 'Maturity'",
        "rate column 'Coupon', in percent: its usual values are 1 or more",
        "price column 'Price', clean, per 100 of face value",
        "market none, so the street method, 2 a year, basis 0 (30/360 US): the default",
        "redemption 100, the default",
    ]


def test_a_bad_flag_is_refused_in_the_functions_words(price):
    with pytest.raises(xlbond.BondError) as error:
        xlbond.price(SETTLEMENT, "2031-01-30", 0.04, 0.04, market="Mars")
    assert price(at_par(4), "--market", "Mars").refused(str(error.value))
    assert price(at_par(4), settlement="01/02/2026").refused("settlement '01/02/2026'")
