"""Odd coupons, markets and calls, against a plain calculation, QuantLib and their own laws."""

import random
from datetime import date, timedelta

import numpy as np
import pytest
from dateutil.relativedelta import relativedelta
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal
from pytest import approx  # noqa: PT013

import xlbond
from tests import plain
from tests.bonds import bonds
from tests.peers import QuantLibRealBond
from tests.plain_real import Priced, RealBond, as_columns, random_real_bond, random_real_bonds
from xlbond import excel

REAL_BONDS = st.builds(random_real_bond, st.randoms(use_true_random=False), st.integers(0, 19))


def close(expected):
    return approx(float(expected), rel=1e-11, abs=1e-11)


def has_one_yield(bond, priced):
    """The Treasury's formula turns at a negative yield if all is paid before the next grid date."""
    turns = priced.method == "Treasury" and priced.times[-1] < priced.w and bond.yld < 0
    return priced.times[-1] > 1e-9 and not turns


@pytest.mark.parametrize("basis", range(20))
def test_every_measure_is_that_of_the_payments_one_by_one(basis):
    for bond in random_real_bonds(25, basis):
        priced, terms = Priced(bond), bond.keywords()
        dv01, convexity = priced.dv01_and_convexity()
        assert xlbond.price(**terms) == close(priced.clean), bond
        assert xlbond.dirty_price(**terms) == close(priced.dirty)
        assert xlbond.accrued_interest(**bond.keywords("yld", "redemption")) == close(
            priced.accrued
        )
        assert xlbond.dv01(**terms) == close(dv01)
        assert xlbond.convexity(**terms) == close(convexity)
        at_par = Priced(bond._replace(redemption=100))
        assert xlbond.duration(**bond.keywords("redemption")) == close(at_par.duration)

        flows = xlbond.cash_flows(**terms)
        assert [flow.date for flow in flows] == priced.dates
        assert [flow.amount for flow in flows] == list(map(close, priced.amounts))
        period = xlbond.coupon_period(**bond.keywords("rate", "yld", "redemption"))
        assert period[:3] == (priced.previous_coupon, priced.next_coupon, priced.coupons)


@pytest.mark.parametrize("basis", range(20))
def test_a_call_pays_the_coupons_so_far_the_interest_since_and_its_price(basis):
    draw = random.Random(basis)
    for bond in random_real_bonds(25, basis):
        priced = Priced(bond)
        any_day = bond.settlement + timedelta(
            draw.randint(1, (bond.maturity - bond.settlement).days)
        )
        calls = [
            (draw.choice(priced.dates), draw.uniform(40, 110)),
            (any_day, draw.uniform(40, 110)),
        ]
        ends = [(bond.maturity, bond.redemption), *calls]
        price, when, redemption = min((Priced(bond, end).clean, *end) for end in ends)
        worst = xlbond.price_to_worst(**bond.keywords(calls=calls))
        assert worst == (close(price), when, redemption), bond
        if all(has_one_yield(bond, Priced(bond, end)) for end in ends):
            found = xlbond.yield_to_worst(**bond.keywords("yld", price=worst.value, calls=calls))
            assert found == (approx(bond.yld, abs=1e-9), when, redemption), bond


@pytest.mark.parametrize("function", [xlbond.price, xlbond.dv01, xlbond.convexity])
def test_a_column_that_mixes_markets_and_odd_bonds_gives_each_its_own_result(function):
    mixed = random_real_bonds(400)
    assert_array_equal(function(**as_columns(mixed)), [function(**b.keywords()) for b in mixed])


def test_columns_of_calls_give_each_bond_its_own_worst():
    mixed = random_real_bonds(400)
    dates = [b.maturity - timedelta(n % 200) if n % 3 else None for n, b in enumerate(mixed)]
    prices = xlbond.price(**as_columns(mixed)).tolist()
    worst = xlbond.yield_to_worst(
        **as_columns(mixed, "yld"), price=prices, calls=[(dates, 99)], errors="coerce"
    )
    alone = [
        xlbond.yield_to_worst(**b.keywords("yld", price=p, calls=[(day, 99)], errors="coerce"))
        for b, p, day in zip(mixed, prices, dates, strict=True)
    ]
    assert_array_equal(worst.value, [each.value for each in alone])
    assert worst.date.tolist() == [each.date for each in alone]
    assert 50 < np.count_nonzero(worst.redemption == 99) < 300


@given(REAL_BONDS)
def test_yield_inverts_price_in_every_market(bond):
    assume(has_one_yield(bond, Priced(bond)))
    price = xlbond.price(**bond.keywords())
    assert xlbond.bond_yield(**bond.keywords("yld", price=price)) == approx(bond.yld, abs=1e-9)


@given(REAL_BONDS)
def test_the_present_values_add_up_to_the_dirty_price(bond):
    total = sum(flow.present_value for flow in xlbond.cash_flows(**bond.keywords()))
    assert total == close(xlbond.dirty_price(**bond.keywords()))


@given(bonds(), st.integers(0, 3))
def test_dates_that_describe_a_regular_bond_give_the_regular_price(bond, earlier):
    coupons = len(plain.period(*bond.terms).payments) + earlier
    dated, first, last = (
        plain.coupon_date(bond.maturity, back, bond.frequency, bond.basis)
        for back in (coupons, coupons - 1, 1)
    )
    assert xlbond.price(*bond, dated=dated) == xlbond.price(*bond)
    assert xlbond.price(*bond, last_coupon=last) == close(xlbond.price(*bond))
    assert xlbond.price(*bond, dated=dated, first_coupon=first) == xlbond.price(*bond)


@given(REAL_BONDS, st.integers(0, 400), st.floats(90, 110))
def test_the_worst_yield_is_never_above_the_yield_to_maturity(bond, days_early, call_price):
    terms = bond.keywords("yld", price=xlbond.price(**bond.keywords()), errors="coerce")
    calls = [(bond.maturity - timedelta(days_early), call_price)]
    worst = xlbond.yield_to_worst(**terms, calls=calls).value
    assume(not np.isnan(worst))
    assert worst <= xlbond.bond_yield(**terms)


def test_on_a_tie_the_earliest_is_the_worst():
    calls = [("2030-06-01", 100), ("2027-06-01", 100), ("2025-06-01", 1)]
    worst = xlbond.yield_to_worst("2025-06-01", "2035-06-01", 0.05, 100, calls)
    assert worst == (approx(0.05), date(2027, 6, 1), 100)


def test_a_lead_of_a_millionth_in_price_is_no_tie():
    calls = [("2027-06-01", 100.000001)]
    worst = xlbond.price_to_worst("2025-06-01", "2035-06-01", 0.05, 0.05, calls)
    assert worst == (close(100), date(2035, 6, 1), 100)


@pytest.mark.parametrize(
    ("coupon_date", "last_with_coupon"),
    [
        (date(2023, 12, 7), date(2023, 11, 28)),
        (date(2022, 6, 7), date(2022, 5, 25)),  # the Platinum Jubilee, on 2 and 3 June
        (date(2022, 9, 22), date(2022, 9, 12)),  # the state funeral, on the 19th
        (date(2024, 9, 7), date(2024, 8, 29)),  # a Saturday
        (date(2022, 1, 4), date(2021, 12, 21)),  # Christmas and New Year, on weekends
    ],
)
def test_a_gilt_goes_ex_dividend_seven_london_business_days_before(coupon_date, last_with_coupon):
    days = [last_with_coupon, last_with_coupon + timedelta(1)]
    maturity = coupon_date + relativedelta(years=5)
    with_coupon, without = xlbond.accrued_interest(days, maturity, 0.04, market="UK gilt")
    assert without < 0 < with_coupon
    period = xlbond.coupon_period(days[0], maturity, market="UK gilt")
    assert period.ex_dividend_date == last_with_coupon


def _like_quantlib(draw):
    """Actual/actual, with coupons on days 1 to 27, and no odd period beyond two regular ones."""
    frequency = draw.choice([1, 2, 4])
    step, span = relativedelta(months=12 // frequency), 360 // frequency
    first = date(draw.randint(2023, 2030), draw.randint(1, 12), draw.randint(1, 27))
    last = first + draw.randint(2, 20) * step
    dated = first - timedelta(draw.randint(15, 2 * span - 5))
    maturity = last + timedelta(draw.randint(15, 2 * span - 5))
    settlement = draw.choice([dated, first - timedelta(draw.randint(1, 14)), last + timedelta(1)])
    amounts = draw.uniform(0, 0.1), draw.uniform(-0.01, 0.1), 100
    market = draw.choice(["UK gilt", "Euro government"])
    return RealBond(settlement, maturity, *amounts, frequency, 1, market, dated, first, last)


def test_odd_coupons_and_ex_dividend_days_agree_with_quantlib():
    draw, ex_dividend = random.Random(1), 0
    for bond in (_like_quantlib(draw) for _ in range(400)):
        if not QuantLibRealBond.is_business_day(bond.settlement):
            continue
        peer = QuantLibRealBond(bond)
        accrued = xlbond.accrued_interest(**bond.keywords("yld", "redemption"))
        assert accrued == close(peer.accrued_interest()), bond
        assert xlbond.price(**bond.keywords()) == close(peer.price(bond.yld)), bond
        ex_dividend += accrued < 0
    assert ex_dividend > 20


def test_the_yield_to_a_call_agrees_with_quantlib():
    draw = random.Random(2)
    for bond in (_like_quantlib(draw) for _ in range(50)):
        bond = bond._replace(settlement=bond.dated, market="Euro government")
        coupon = bond.first_coupon + relativedelta(months=12 // bond.frequency)
        call = coupon + timedelta(draw.randint(1, 80))
        called = bond._replace(maturity=call, last_coupon=coupon, redemption=101)
        worst = xlbond.yield_to_worst(**bond.keywords("yld", price=104, calls=[(call, 101)]))
        expected = min(QuantLibRealBond(each).bond_yield(104) for each in (bond, called))
        assert worst.value == approx(expected, abs=1e-9)


@pytest.mark.parametrize(
    ("maturity", "basis", "price"), [("2035-07-31", 0, 103.899938), ("2035-07-15", 2, 103.888686)]
)
def test_an_odd_first_coupon_is_as_far_away_as_its_share_is_unearned(maturity, basis, price):
    found = xlbond.price("2025-04-14", maturity, 0.06, 0.055, basis=basis, dated="2025-04-10")
    assert found == approx(price, abs=5e-7)


@pytest.mark.parametrize("basis", [2, 3, 4])
def test_a_short_first_coupon_agrees_with_excels_oddfprice(basis):
    """That function is held to values recorded from Excel. On basis 0 its own days differ."""
    draw = random.Random(basis)
    for _ in range(100):
        first = date(2026, draw.choice([1, 7]), draw.choice([1, 15, 31]))
        dated = first - timedelta(draw.randint(5, 170))
        settlement = dated + timedelta(draw.randint(1, (first - dated).days - 1))
        dates = settlement, first + relativedelta(years=8)
        expected = excel.ODDFPRICE(*dates, dated, first, 0.06, 0.055, 100, 2, basis)
        assert xlbond.price(*dates, 0.06, 0.055, basis=basis, dated=dated) == close(expected)


@pytest.mark.parametrize("first_coupon", [date(2025, 7, 31), date(2026, 1, 31)])
@pytest.mark.parametrize("dated", [date(2025, 3, 31), date(2025, 4, 10), date(2025, 4, 30)])
@pytest.mark.parametrize("settlement", [date(2025, 5, 14), date(2025, 5, 31), date(2025, 6, 30)])
def test_a_first_coupon_on_a_31st_agrees_with_quantlib_on_30_360(settlement, dated, first_coupon):
    terms = "Euro government", dated, first_coupon
    bond = RealBond(settlement, date(2035, 7, 31), 0.06, 0.055, 100, 2, 0, *terms)
    assert xlbond.price(**bond.keywords()) == close(QuantLibRealBond(bond).price(bond.yld))


@pytest.mark.parametrize("terms", [{"market": "US municipal"}, {"basis": "US MUNI: 30/360"}])
def test_a_municipal_has_no_february_rule(terms):
    """MSRB Rule G-33(e): from 28 February to 20 April is 52 days."""
    accrued = xlbond.accrued_interest("2027-04-20", "2036-08-31", 0.04, **terms)
    assert accrued == approx(4 * 52 / 360)
