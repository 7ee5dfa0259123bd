"""Prices that issuers published, each to half a unit of its last digit."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import xlbond

AUCTION = "US Treasury auction"


def to_digits(found, published, digits):
    assert_allclose(found, published, rtol=0, atol=0.5 * 10.0**-digits + 1e-12)


def rows(shared, name, count):
    table = pd.read_csv(shared / "published" / f"{name}.csv")
    assert len(table) >= count
    return table


@pytest.mark.parametrize(
    ("name", "count", "digits"),
    [("us_treasury_auctions", 500, 6), ("us_treasury_1980s", 100, 3), ("us_cfr356_examples", 7, 6)],
)
def test_every_treasury_auction(shared, name, count, digits):
    table = rows(shared, name, count)
    bond = table.settlement, table.maturity, table.rate
    terms = {"market": AUCTION, "dated": table.dated, "first_coupon": table.first_coupon}
    to_digits(xlbond.price(*bond, table["yield"], **terms), table.price, digits)
    if "accrued_per_1000" in table:
        known = table.accrued_per_1000.notna()
        accrued = 10 * xlbond.accrued_interest(*bond, **terms)
        to_digits(accrued[known], table.accrued_per_1000[known], 5)


def test_every_bill(shared):
    table = rows(shared, "us_treasury_bills", 400)
    dates = table.settlement, table.maturity
    to_digits(xlbond.bill_price(*dates, table.discount_rate), table.price, 6)
    to_digits(xlbond.bill_yield(*dates, table.price), table.investment_rate, 5)


def test_every_gilt_example(shared):
    table = rows(shared, "uk_dmo_examples", 8)
    bond = table.settlement, table.maturity, table.rate
    to_digits(xlbond.dirty_price(*bond, table["yield"], market="UK gilt"), table.dirty_price, 6)
    accrued = xlbond.accrued_interest(*bond, market="UK gilt")
    assert np.array_equal(accrued < 0, table.ex_dividend == 1)
    found = xlbond.bond_yield(*bond, table.given_dirty_price - accrued, market="UK gilt")
    to_digits(found, table.yield_at_given, 9)


# Examples II.A to C of 31 CFR 356, Appendix B: a regular, a short and a long first coupon.
@pytest.mark.parametrize(
    ("dated", "first_coupon", "maturity", "rate", "yld", "price"),
    [
        ("1990-05-15", "1990-11-15", "2020-05-15", 0.0875, 0.0884, 99.057893),
        ("1990-04-02", "1990-09-30", "1992-03-31", 0.085, 0.0859, 99.838183),
        ("1990-03-01", "1990-11-15", "1995-05-15", 0.085, 0.0853, 99.805118),
    ],
)
def test_the_treasurys_examples(dated, first_coupon, maturity, rate, yld, price):
    terms = {"market": AUCTION, "dated": dated, "first_coupon": first_coupon}
    to_digits(xlbond.price(dated, maturity, rate, yld, **terms), price, 6)


def test_an_auction_with_accrued_interest():
    """TreasuryDirect's result for CUSIP 912828HW3."""
    bond = "2008-04-30", "2013-04-15", 0.00625
    to_digits(xlbond.price(*bond, 0.00745, market=AUCTION), 99.416746, 6)
    assert xlbond.accrued_interest(*bond, market=AUCTION) == 0.025615


# The UK Debt Management Office's "Formulae for Calculating Gilt Prices from Yields": the last day
# with the coupon, the first without, and the coupon date.
@pytest.mark.parametrize(
    ("settlement", "dirty"),
    [("1999-05-26", 145.047301), ("1999-05-27", 141.070132), ("1999-06-07", 141.257676)],
)
def test_the_dmos_examples(settlement, dirty):
    found = xlbond.dirty_price(settlement, "2015-12-07", 0.08, 0.04445, market="UK gilt")
    to_digits(found, dirty, 6)


# TreasuryDirect's results for CUSIPs 912795E49 and 912795H20.
@pytest.mark.parametrize(
    ("maturity", "discount", "price", "rate"),
    [("2008-05-15", 0.0085, 99.933889, 0.00862), ("2008-10-16", 0.0138, 99.302333, 0.01409)],
)
def test_two_bills(maturity, discount, price, rate):
    to_digits(xlbond.bill_price("2008-04-17", maturity, discount), price, 6)
    to_digits(xlbond.bill_yield("2008-04-17", maturity, price), rate, 5)


# TreasuryDirect's results for CUSIPs 912797SU2, 912796Y52 and 912795T92, as quoted in public code.
@pytest.mark.parametrize(
    ("settlement", "maturity", "price", "rate"),
    [
        ("2026-05-28", "2026-11-27", 98.144583, 0.03771),  # 183 days; compounding gives 3.770%
        ("2024-01-04", "2024-07-05", 97.435458, 0.05264),  # 183 days, in a year of 366
        ("2008-10-20", "2009-04-29", 99.28375, 0.01378),  # 191 days; simple interest gives 1.379%
    ],
)
def test_bills_on_each_side_of_six_months(settlement, maturity, price, rate):
    to_digits(xlbond.bill_yield(settlement, maturity, price), rate, 5)


@pytest.mark.parametrize(
    ("settlement", "six_months"),
    [("2025-03-06", 184), ("2025-04-03", 183), ("2025-09-04", 181), ("2025-08-31", 181)],
)
def test_a_bill_has_simple_interest_for_six_calendar_months(settlement, six_months):
    days = np.array([six_months, six_months + 1])
    simple, compound = xlbond.bill_yield(settlement, np.datetime64(settlement) + days, 95)
    assert 95 * (1 + simple * days[0] / 365) == pytest.approx(100, rel=1e-14)
    grown = 95 * (1 + compound / 2) * (1 + compound * (days[1] / 365 - 0.5))
    assert grown == pytest.approx(100, rel=1e-14)


@pytest.mark.parametrize(
    ("settlement", "year"),
    [("2023-02-28", 365), ("2023-03-01", 366), ("2024-02-28", 366), ("2024-02-29", 365)],
)
def test_a_bills_year_has_366_days_if_a_leap_day_follows_within_a_year(settlement, year):
    rate = xlbond.bill_yield(settlement, np.datetime64(settlement) + 28, 99.6)
    assert rate == pytest.approx(0.4 / 99.6 * year / 28, rel=1e-12)


def test_a_bill_may_run_for_a_calendar_year_of_366_days():
    assert xlbond.bill_price("2023-06-01", "2024-06-01", 0.036) == pytest.approx(96.34)


@pytest.mark.parametrize(("settlement", "year"), [("2022-06-02", 365), ("2023-06-01", 366)])
@pytest.mark.parametrize("price", [95.0, 100.0, 100.4])
def test_a_long_bill_compounds_once(settlement, year, price):
    rate = xlbond.bill_yield(settlement, np.datetime64(settlement) + 364, price)
    assert price * (1 + rate / 2) * (1 + rate * (364 / year - 0.5)) == pytest.approx(100, rel=1e-14)


@pytest.mark.parametrize(
    ("function", "maturity", "quote", "message"),
    [
        (xlbond.bill_price, "2026-01-03", 0.04, "maturity '2026-01-03' must be at most a year"),
        (xlbond.bill_yield, "2025-01-02", 99, "settlement '2025-01-02' must be before maturity"),
        (xlbond.bill_price, "2025-07-02", 4.2, "discount 4.2 gives no price above 0"),
        (xlbond.bill_yield, "2025-07-02", 0, "price 0 gives no yield"),
    ],
)
def test_a_bad_bill_is_refused(function, maturity, quote, message):
    with pytest.raises(xlbond.BondError, match=message):
        function("2025-01-02", maturity, quote)
