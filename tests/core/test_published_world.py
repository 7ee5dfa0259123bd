"""Other issuers' own figures, each to the last published digit."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from pytest import approx  # noqa: PT013

import xlbond


@pytest.fixture
def rows(shared):
    def read(name, count):
        table = pd.read_csv(shared / "published" / "world" / f"{name}.csv")
        assert len(table) >= count
        return table

    return read


def to_digits(found, published, digits):
    assert np.all(abs(found - published) <= 0.5 * 10.0**-digits + 1e-12)


def half_up(amounts, digits):
    return np.floor(amounts * 10**digits + 0.5 + 1e-6) / 10**digits


@pytest.mark.parametrize(
    ("market", "count"),
    [("Canada", 72), ("France", 51), ("Germany", 15), ("Italy", 10), ("India", 19)],
)
def test_every_auction_yield(rows, market, count):
    table = rows(market.lower(), count)
    bond = table.settlement, table.maturity, table.rate, table.price
    found = xlbond.bond_yield(*bond, market=market, dated=table.get("dated"))
    to_digits(found, table.yld, table.yld_places)


def test_japan_cuts_its_yields_toward_zero(rows):
    table = rows("japan", 1258)
    found = xlbond.bond_yield(
        table.settlement, table.maturity, table.rate, table.price, market="Japan"
    )
    assert_array_equal(np.trunc(np.round(found * 1e5, 8)), np.round(table.yld * 1e5))


def test_every_australian_tender(rows):
    """A tender at several yields publishes the mean of prices that were each rounded."""
    table = rows("australia", 685)
    bond = table.settlement, table.maturity, table.rate
    found = xlbond.dirty_price(*bond, table.yld, market="Australia")
    to_digits(found, table.dirty, 3)
    assert_array_equal(xlbond.accrued_interest(*bond, market="Australia") < 0, table.ex == 1)


def test_every_tips_auction(rows):
    table, cpi = rows("us_tips", 63), rows("index_us_cpi", 365).set_index("month").cpi
    assert_array_equal(xlbond.reference_index(table.settlement, cpi), table.reference_index)
    ratio = xlbond.index_ratio(table.settlement, cpi, table.base_index)
    assert_array_equal(ratio, table.index_ratio)
    bond, market = (table.settlement, table.maturity, table.rate), "US Treasury auction"
    price = half_up(xlbond.price(*bond, table.yld, market=market), 6)
    accrued = xlbond.accrued_interest(*bond, market=market)
    for real, name in ((price, "price"), (accrued, "accrued")):
        to_digits(real, table[name], 6)
        to_digits(half_up(real * ratio, 6), table[f"adjusted_{name}"], 6)


def test_every_reference_cpi(rows):
    table, cpi = rows("us_tips_reference_cpi", 1187), rows("index_us_cpi", 365)
    found = xlbond.reference_index(table.date, cpi.set_index("month").cpi)
    assert_array_equal(found, table.reference_cpi)


def test_every_coupon_of_an_index_linked_gilt(rows):
    table, rpi = rows("uk_linker_coupons", 58), rows("index_uk_rpi", 442).set_index("month").rpi
    assert_array_equal(xlbond.reference_index(table.date, rpi), table.reference_index)
    assert_array_equal(xlbond.index_ratio(table.date, rpi, table.base_index), table.index_ratio)
    for row in table.itertuples():
        bond = row.dated, row.maturity, row.rate, 0
        flows = xlbond.cash_flows(*bond, redemption=0, market="UK gilt", dated=row.dated)
        [real] = [flow.amount for flow in flows if str(flow.date) == row.date]
        to_digits(real * row.index_ratio, row.coupon, 6)


# Riksgälden's and the JSE's worked examples.
@pytest.mark.parametrize(
    ("market", "bond", "yld", "price", "digits", "accrued"),
    [
        ("Sweden", ("2009-09-22", "2014-05-05", 0.0675), 0.02732, 117.196, 3, 2.56875),
        ("South Africa", ("2005-08-26", "2026-12-21", 0.105), 0.075, 131.64846, 5, 1.89863),
    ],
)
def test_a_worked_example(market, bond, yld, price, digits, accrued):
    to_digits(xlbond.price(*bond, yld, market=market), price, digits)
    to_digits(xlbond.accrued_interest(*bond, market=market), accrued, 5)


@pytest.mark.parametrize(("market", "yld"), [("UK gilt Tradeweb", 4.819980), ("UK gilt", 4.845627)])
def test_a_gilt_in_its_last_year(market, yld):
    found = xlbond.bond_yield("2023-12-04", "2024-09-07", 0.0275, 98.454, market=market)
    to_digits(100 * found, yld, 6)


def test_a_bund_in_its_last_year_has_simple_interest_and_an_oat_does_not():
    found = xlbond.bond_yield("2026-05-20", "2026-08-15", 0.02, 99.8, market=["Germany", "France"])
    growth = 102 / (99.8 + 2 * 278 / 365)
    assert found == approx([(growth - 1) * 365 / 87, growth ** (365 / 87) - 1], rel=1e-12)
