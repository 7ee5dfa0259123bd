"""Excel's functions on a regular bond, with the places where they depart from its PRICE."""

from math import nan

from xlbond.core import pricing
from xlbond.core.basis import Basis
from xlbond.core.dates.calendar import split
from xlbond.core.dates.grid import grid_date, grid_of
from xlbond.core.methods.simple_interest import simple_yield
from xlbond.core.ops import Floats, Ints, Ops, either
from xlbond.core.schedule import Schedule, bond_of
from xlbond.excel.arguments import (
    BASIS,
    COUPON,
    FREQUENCY,
    MATURITY,
    PR,
    RATE,
    REDEMPTION,
    SETTLEMENT,
    YLD,
)
from xlbond.excel.builtin.counting import days, length
from xlbond.excel.builtin.stepping import ChainedDates
from xlbond.excel.declarations import declare
from xlbond.reading.excel_rules import DAY_ZERO

_SCHEDULE = SETTLEMENT, MATURITY, FREQUENCY, BASIS


def _from_1900(xp: Ops, schedule: Schedule, result: Floats, otherwise: float = nan) -> Floats:
    """Excel has no dates before 1900, so it has no coupon period that starts before then."""
    return xp.where(schedule.previous_coupon > DAY_ZERO, result, otherwise)


@declare(SETTLEMENT, MATURITY, RATE, YLD, REDEMPTION, FREQUENCY, BASIS, strict=True)
def PRICE(xp: Ops, schedule: Schedule, rate: Floats, yld: Floats, redemption: Floats) -> Floats:
    """Clean price per 100 of face value, as Excel's PRICE gives it.

    >>> round(PRICE("2025-07-17", "2030-06-01", 0.02, 0.03, 100, 2, 1), 4)
    95.4952
    >>> PRICE("2025-06-01", "2030-06-01", 0.02, [[0], [-0.01], ["x"]], 100, 2)
    [[110.0], [CellError.NUM], [CellError.VALUE]]
    """
    return _from_1900(xp, schedule, pricing.clean_price(xp, schedule, rate, yld, redemption))


@declare(SETTLEMENT, MATURITY, RATE, PR, REDEMPTION, FREQUENCY, BASIS, strict=True, iterates=True)
def YIELD(xp: Ops, schedule: Schedule, rate: Floats, price: Floats, redemption: Floats) -> Floats:
    """Annual yield from a clean price, as Excel's YIELD gives it."""
    result = pricing.bond_yield(xp, schedule, rate, price, redemption)
    last = schedule.coupons == 1.0
    if xp.any(last):
        result = xp.where(last, _last_period_yield(xp, schedule, rate, price, redemption), result)
    return _from_1900(xp, schedule, result)


def _last_period_yield(
    xp: Ops, schedule: Schedule, rate: Floats, price: Floats, redemption: Floats
) -> Floats:
    """YIELD counts these days its own way, so here it is not the inverse of PRICE."""
    terms = schedule.terms
    actual = (terms.basis == Basis.A360) | (terms.basis == Basis.A365)
    period = xp.where(actual, schedule.next_coupon - schedule.previous_coupon, schedule.period_days)
    coupon = bond_of(schedule, rate).coupon
    paid = price + coupon * schedule.accrued_days / period
    remaining = days(xp, terms.settlement, terms.maturity, terms.basis) / period
    result = simple_yield(xp, paid, redemption + coupon, remaining) * schedule.per_year
    return xp.where(remaining == 0.0, 0.0, result)  # from the 30th to the 31st, on 30/360


@declare(SETTLEMENT, MATURITY, COUPON, YLD, FREQUENCY, BASIS, strict=True)
def DURATION(xp: Ops, schedule: Schedule, coupon: Floats, yld: Floats) -> Floats:
    """Macaulay duration in years, as Excel's DURATION gives it."""
    return _from_1900(xp, schedule, pricing.duration(xp, schedule, coupon, yld))


@declare(SETTLEMENT, MATURITY, COUPON, YLD, FREQUENCY, BASIS, strict=True)
def MDURATION(xp: Ops, schedule: Schedule, coupon: Floats, yld: Floats) -> Floats:
    """Modified duration in years, as Excel's MDURATION gives it."""
    return _from_1900(xp, schedule, pricing.modified_duration(xp, schedule, coupon, yld))


@declare(*_SCHEDULE, strict=True, gives="date")
def COUPPCD(xp: Ops, schedule: Schedule) -> Floats:
    """Coupon date on or before settlement, as Excel's COUPPCD gives it."""
    return _from_1900(xp, schedule, schedule.previous_coupon, otherwise=DAY_ZERO)


@declare(*_SCHEDULE, strict=True, gives="date")
def COUPNCD(xp: Ops, schedule: Schedule) -> Floats:
    """First coupon date after settlement, as Excel's COUPNCD gives it."""
    return _from_1900(xp, schedule, schedule.next_coupon)


@declare(*_SCHEDULE, strict=True, gives="count")
def COUPNUM(xp: Ops, schedule: Schedule) -> Floats:
    """Number of coupons after settlement, as Excel's COUPNUM gives it."""
    return _from_1900(xp, schedule, schedule.coupons)


@declare(*_SCHEDULE, strict=True, gives="count")
def COUPDAYS(xp: Ops, schedule: Schedule) -> Floats:
    """Days in the coupon period, as Excel's COUPDAYS gives it."""
    actual = schedule.terms.basis == Basis.ACTUAL
    count = xp.where(actual, _actual_period_days(xp, schedule), schedule.period_days)
    return _from_1900(xp, schedule, count)


def _actual_period_days(xp: Ops, schedule: Schedule) -> Ints:
    """On basis 1, COUPDAYS has a period of its own, which ends on the chain from maturity."""
    terms = schedule.terms

    def step_back(day: Ints) -> Ints:
        """From a month end, to a month end."""
        return grid_date(xp, grid_of(xp, split(xp, day), terms.frequency, terms.basis), 1).number

    chain = ChainedDates(split(xp, terms.maturity), -schedule.grid.step_months)
    end = chain.date(xp, chain.steps_short_of(xp, terms.settlement)).number
    end = either(step_back(end) > terms.settlement, step_back(end), end)
    return end - step_back(end)


@declare(*_SCHEDULE, strict=True, gives="count")
def COUPDAYBS(xp: Ops, schedule: Schedule) -> Floats:
    """Days from the previous coupon to settlement, as Excel's COUPDAYBS gives it."""
    return _from_1900(xp, schedule, schedule.accrued_days, otherwise=0)


@declare(*_SCHEDULE, strict=True, gives="count")
def COUPDAYSNC(xp: Ops, schedule: Schedule) -> Floats:
    """Days from settlement to the next coupon, as Excel's COUPDAYSNC gives it."""
    # On basis 0, the period with both ends adjusted, less A. On the others, a direct count.
    terms = schedule.terms
    whole = length(xp, schedule.previous_coupon, schedule.next_coupon, terms.basis)
    direct = days(xp, terms.settlement, schedule.next_coupon, terms.basis)
    count = xp.where(terms.basis == Basis.BOND, whole - schedule.accrued_days, direct)
    return _from_1900(xp, schedule, count)
