"""Every market, against a calculation of one payment at a time."""

import random
from datetime import date, timedelta

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from pytest import approx  # noqa: PT013

import xlbond
from tests.plain_real import MARKETS, Priced, RealBond, as_columns, bonds_of
from xlbond import excel
from xlbond.core import markets

EVERY_MARKET = pytest.mark.parametrize("market", MARKETS)
MIXED = [bond for market in MARKETS for bond in bonds_of(market, 40)]


def close(expected, within=1e-11):
    return approx(float(expected), rel=within, abs=within)


def test_the_plain_calculation_knows_every_market():
    assert {name or "none" for name in MARKETS} == set(markets.MARKETS)


@EVERY_MARKET
def test_a_market_has_its_own_frequency_and_basis(market):
    working = xlbond.explain("2026-01-30", "2031-03-15", 0.04, 0.04, market=market)
    assert (working.frequency, working.basis) == MARKETS[market][:2]


@EVERY_MARKET
def test_every_measure_is_that_of_the_payments_one_by_one(market):
    methods = set()
    for bond in bonds_of(market, 40):
        priced, terms = Priced(bond), bond.keywords()
        methods.add(priced.method)
        assert xlbond.price(**terms) == close(priced.clean), bond
        assert xlbond.dirty_price(**terms) == close(priced.dirty), bond
        accrued = xlbond.accrued_interest(**bond.keywords("yld", "redemption"))
        assert accrued == close(priced.accrued), bond
        dv01, convexity = priced.dv01_and_convexity()
        assert xlbond.dv01(**terms) == close(dv01), bond
        # Italy's has no closed form, and is a second difference of prices.
        assert xlbond.convexity(**terms) == close(convexity, 1e-8 if market == "Italy" else 1e-11)
        at_par, terms = Priced(bond._replace(redemption=100)), bond.keywords("redemption")
        assert xlbond.duration(**terms) == close(at_par.duration), bond
        assert xlbond.modified_duration(**terms) == close(at_par.modified_duration, 1e-10), bond
        if priced.times[-1] > 1e-9:
            found = xlbond.bond_yield(**bond.keywords("yld", price=float(priced.clean)))
            assert found == approx(bond.yld, abs=1e-10), bond
    assert methods == set(MARKETS[market][2:]) - {None}


@EVERY_MARKET
def test_the_cash_flows_and_the_working_are_those_of_the_price(market):
    for bond in bonds_of(market, 40):
        priced = Priced(bond)
        dates, amounts, factors, values = zip(*xlbond.cash_flows(**bond.keywords()), strict=True)
        assert (list(dates), list(amounts)) == (priced.dates, list(map(close, priced.amounts)))
        assert sum(values) == close(priced.dirty), bond
        if market not in ("Japan", "Canada"):
            assert list(factors) == list(map(close, priced.factors(bond.yld))), bond
        working = xlbond.explain(**bond.keywords())
        assert working.formula == {"street": "last period", "Treasury": "compound"}.get(
            priced.method, priced.method
        )
        assert (working.ex_dividend, working.clean_price) == (
            priced.ex_dividend,
            close(priced.clean),
        )
        assert all(f"\n{letter} " in str(working) for letter, *_ in working.letters)
        period = xlbond.coupon_period(**bond.keywords("rate", "yld", "redemption"))
        assert (period.method, period.ex_dividend_date) == (
            working.method,
            working.ex_dividend_date,
        )


@EVERY_MARKET
def test_a_call_is_priced_by_the_markets_method(market):
    draw = random.Random(market)
    for bond in bonds_of(market, 40)[:20]:
        day = bond.maturity - timedelta(draw.randrange((bond.maturity - bond.settlement).days))
        ends = [(bond.maturity, bond.redemption), (day, draw.uniform(80, 105))]
        price, when, redemption = min((Priced(bond, end).clean, *end) for end in ends)
        worst = xlbond.price_to_worst(**bond.keywords(calls=ends[1:]))
        assert worst == (close(price), when, redemption), bond
        if (day - bond.settlement).days > 20:
            found = xlbond.yield_to_worst(**bond.keywords("yld", price=worst.value, calls=ends[1:]))
            assert found == (approx(bond.yld, abs=1e-9), when, redemption), bond


@pytest.mark.parametrize(
    ("function", "without"),
    [
        *((each, ()) for each in (xlbond.price, xlbond.dv01, xlbond.convexity)),
        *((each, ("redemption",)) for each in (xlbond.duration, xlbond.modified_duration)),
        (xlbond.accrued_interest, ("yld", "redemption")),
    ],
)
def test_a_column_that_mixes_markets_gives_each_bond_its_own_result(function, without):
    alone = [function(**bond.keywords(*without)) for bond in MIXED]
    assert_array_equal(function(**as_columns(MIXED, *without)), alone)


def test_a_column_that_mixes_markets_gives_each_bond_its_own_yield():
    found = xlbond.bond_yield(**as_columns(MIXED, "yld"), price=98, errors="coerce")
    alone = [xlbond.bond_yield(**b.keywords("yld", price=98, errors="coerce")) for b in MIXED]
    assert_array_equal(found, alone)


@pytest.mark.parametrize("function", [xlbond.price, xlbond.modified_duration, xlbond.convexity])
def test_markets_maturities_and_yields_broadcast(function):
    names, ends, yields = list(MARKETS), ["2026-03-02", "2026-08-15", "2041-10-01"], [0.0, 0.03]
    given = np.array(ends)[:, None], 0.04, yields
    grid = function("2026-02-10", *given, market=np.array(names)[:, None, None])
    for at in np.ndindex(grid.shape):
        assert grid[at] == function(
            "2026-02-10", ends[at[1]], 0.04, yields[at[2]], market=names[at[0]]
        )


@pytest.mark.parametrize("market", ["Australia", "South Africa", "UK gilt Tradeweb", "Canada"])
def test_each_day_around_the_last_coupons(market):
    """The period to 1 September 2025 has 184 days, and that Monday is a holiday in Canada."""
    days = [date(2025, 2, 15) + timedelta(n) for n in range(379)]
    terms = date(2026, 3, 1), 0.05, 0.04, 100, *MARKETS[market][:2], market
    priced = [Priced(RealBond(day, *terms)) for day in days]
    assert xlbond.price(days, *terms[:3], market=market).tolist() == [
        close(b.clean) for b in priced
    ]
    accrued = xlbond.accrued_interest(days, *terms[:2], market=market)
    assert accrued.tolist() == [close(each.accrued) for each in priced]


@pytest.mark.parametrize(("day", "accrued"), [(30, 5 * 182 / 365), (31, 2.5 - 5 / 365)])
def test_canadian_accrued_interest_counts_back_from_day_183(day, accrued):
    found = xlbond.accrued_interest(date(2025, 8, day), "2030-09-01", 0.05, market="Canada")
    assert found == approx(accrued)


@pytest.mark.parametrize(
    ("market", "settlement", "basis", "years"),
    [
        ("Canada", "2025-08-31", 3, 0.5 - 1 / 365),
        ("South Africa", "2025-08-25", 3, -7 / 365),
        ("Canada", "2024-03-11", 6, 10 / 184 / 2),
        ("Canada", "2024-02-29", 7, 181 / 365),
        ("South Africa", "2025-08-25", 7, 177 / 365 - 0.5),
    ],
)
def test_a_markets_own_accrual_holds_on_actual_365_and_not_on_no_leap(
    market, settlement, basis, years
):
    found = xlbond.accrued_interest(settlement, "2030-09-01", 0.05, basis=basis, market=market)
    assert found == close(5 * years)


@pytest.mark.parametrize(
    ("market", "maturity", "days_late"),
    [
        ("Australia", date(2026, 1, 26), 1),  # Australia Day
        ("Canada", date(2026, 7, 1), 1),  # Canada Day
        ("UK gilt Tradeweb", date(2026, 8, 31), 1),  # the summer bank holiday
        ("South Africa", date(2026, 12, 25), 0),
        ("India", date(2026, 1, 26), 0),  # Republic Day
    ],
)
def test_a_last_payment_waits_for_a_business_day_where_the_market_rolls(
    market, maturity, days_late
):
    found = xlbond.dirty_price(maturity - timedelta(30), maturity, 0.05, 0.04, market=market)
    assert found == close(102.5 / (1 + 0.04 * (30 + days_late) / 365))


def test_japan_counts_a_whole_year_as_one_though_it_has_366_days():
    found = xlbond.bond_yield("2023-06-20", "2028-06-20", 0.01, 98, market="Japan")
    assert found == close((1 + 2 / 5) / 98)


@pytest.mark.parametrize(("market", "last_day"), [("Australia", 13), ("South Africa", 10)])
def test_ex_interest_days_are_calendar_days(market, last_day):
    days = [date(2026, 6, last_day), date(2026, 6, last_day + 1)]
    with_coupon, without = xlbond.accrued_interest(days, "2030-06-21", 0.04, market=market)
    assert without < 0 < with_coupon
    assert xlbond.coupon_period(days[0], "2030-06-21", market=market).ex_dividend_date == days[0]


@pytest.mark.parametrize("market", ["Australia", "South Africa"])
def test_coupons_that_would_always_be_ex_interest_are_refused(market):
    with pytest.raises(
        xlbond.BondError, match=f"frequency 7 .* ex-interest days of market '{market}"
    ):
        xlbond.price("2026-01-30", "2030-06-21", 0.04, 0.04, 100, 7, 9, market=market)


@pytest.mark.parametrize(("market", "days"), [("Australia", 7), ("South Africa", 10)])
def test_fortnightly_coupons_go_ex_interest(market, days):
    period = xlbond.coupon_period("2026-06-08", "2026-06-21", 14, 9, market=market)
    assert period.ex_dividend_date == date(2026, 6, 21) - timedelta(days + 1)


def test_a_call_that_is_a_day_away_has_a_yield_where_actual_days_count():
    """On 30E/360 no day lies between the 30th and the 31st."""
    bond = "2026-03-30", "2030-03-31", 0.06, 100.01, [("2026-03-31", 100)]
    worst = xlbond.yield_to_worst(*bond, market="India")
    assert worst.value == approx((103 / 103.01 - 1) * 365)


@pytest.mark.parametrize(("market", "yld"), [("Japan", -0.06), ("Italy", -1.0)])
def test_a_yield_at_which_the_method_has_no_price_is_refused(market, yld):
    with pytest.raises(xlbond.BondError, match="gives no finite price"):
        xlbond.price("2026-01-30", "2046-03-20", 0.02, yld, market=market)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *(("Germny", "'Germany'"), ("gilts", "'UK gilt'"), ("muni", "'US municipal'")),
        *(("Spain", "'Euro government'"), ("Austria", "'Euro government'"), ("Bunds", "'Germany'")),
        *(("Swiss", "'Switzerland'"), ("treasuries", "'US Treasury'"), ("Canadian", "'Canada'")),
    ],
)
def test_an_unknown_market_suggests_the_nearest(typed, meant):
    with pytest.raises(xlbond.UnreadableError, match=f"did you mean {meant}"):
        xlbond.price("2026-01-30", "2030-06-21", 0.04, 0.04, market=typed)
    assert excel.ACCRUED("2026-01-30", "2030-06-21", 0.04, market=typed) is excel.CellError.VALUE


def test_a_south_african_bond_due_on_28_february_pays_then_and_on_31_august():
    """The R2048's price is the one in QuantLib's tests."""
    r2048 = "2015-09-10", "2048-02-28", 0.0875, 0.09185
    assert xlbond.dirty_price(*r2048, market="South Africa") == approx(95.75706, abs=5e-6)
    days = {
        (flow.date.month, flow.date.day)
        for flow in xlbond.cash_flows(*r2048, market="South Africa")
    }
    assert days == {(2, 28), (8, 31)}
    settles = ["2024-02-28", "2024-02-29", "2024-03-15"] * 10
    accrued = xlbond.accrued_interest(
        settles, "2035-02-28", 0.073, market=["South Africa"] * 29 + [None]
    )
    assert accrued[[0, 1, 2, 29]] == approx([0, 0.02, 0.32, 7.3 * 15 / 360])


def test_canadian_accrued_interest_is_never_the_whole_coupon_a_day_early():
    """Day 365 of a year of 366, as QuantLib's Canadian day counter has it."""
    found = xlbond.accrued_interest("2024-05-31", "2030-06-01", 0.05, 1, market="Canada")
    assert found == approx(5 - 5 / 365)
