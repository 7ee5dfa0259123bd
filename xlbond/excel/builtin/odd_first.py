"""Excel's ODDFPRICE and ODDFYIELD, defects included.

Amounts are in coupons and times in periods, as in the core, which does the discounting.
"""

from dataclasses import replace
from math import nan

from xlbond.core import pricing
from xlbond.core.basis import Basis
from xlbond.core.dates.calendar import split
from xlbond.core.dates.grid import Grid, Period, grid_of, period_of, steps_back_to
from xlbond.core.ops import SCALARS, Floats, Ints, Ops
from xlbond.core.schedule import Schedule, schedule_of
from xlbond.core.terms import Terms
from xlbond.excel.arguments import (
    BASIS,
    FREQUENCY,
    ISSUE,
    MATURITY,
    PR,
    RATE,
    REDEMPTION,
    SETTLEMENT,
    YLD,
    Argument,
    excel_date,
)
from xlbond.excel.builtin import corrections
from xlbond.excel.builtin.counting import days, days_if_any
from xlbond.excel.builtin.stepping import ChainedDates, each_bond, total
from xlbond.excel.declarations import declare
from xlbond.reading.excel_rules import DAY_ZERO

_FIRST = excel_date(
    "first_coupon", "The first coupon date, after settlement and in step with maturity."
)


def _bond(quote: Argument) -> tuple[Argument, ...]:
    return SETTLEMENT, MATURITY, ISSUE, _FIRST, RATE, quote, REDEMPTION, FREQUENCY, BASIS


@declare(*_bond(YLD), strict=True, correction=corrections.odd_first_price)
def ODDFPRICE(xp: Ops, *bond: Floats) -> Floats:
    """Clean price of a bond with an odd first period, as Excel's ODDFPRICE gives it."""
    *dates, rate, yld, redemption, frequency, basis = bond
    schedule = _schedule(xp, dates, frequency, basis)
    return pricing.clean_price(xp, schedule, rate, yld, redemption)


@declare(*_bond(PR), strict=True, correction=corrections.odd_first_yield, iterates=True)
def ODDFYIELD(xp: Ops, *bond: Floats) -> Floats:
    """Annual yield of a bond with an odd first period, as Excel's ODDFYIELD gives it."""
    *dates, rate, price, redemption, frequency, basis = bond
    schedule = _schedule(xp, dates, frequency, basis)
    return pricing.bond_yield(xp, schedule, rate, price, redemption)


def _schedule(xp: Ops, dates: list[Ints], frequency: Ints, basis: Ints) -> Schedule:
    settlement, maturity, _, _ = dates
    share, accrued, time, later_coupons = each_bond(xp, _first_coupon, *dates, frequency, basis)
    regular = schedule_of(xp, Terms(settlement, maturity, frequency, basis))
    return replace(
        regular,
        coupons=later_coupons + 1.0,
        whole_coupons=later_coupons,
        first_share=share,
        accrued=accrued,
        skipped=time + 1.0 - regular.remaining,
    )


def _first_coupon(
    settlement: int, maturity: int, issue: int, first: int, frequency: int, basis: int
) -> tuple[float, float, float, float]:
    """Its size, the part of it accrued, the time to it, and the number of coupons after it."""
    xp = SCALARS
    after = period_of(xp, grid_of(xp, split(xp, maturity), frequency, basis), split(xp, first))
    if not DAY_ZERO < issue < settlement < first < maturity or after.start.number != first:
        return nan, nan, nan, nan
    grid = grid_of(xp, after.start, frequency, basis)
    period = period_of(xp, grid, split(xp, settlement))
    odd_days = days(xp, issue, first, basis)
    if odd_days < period.days:
        share = odd_days / period.days
        accrued = days(xp, issue, settlement, basis) / period.days
        time = days(xp, settlement, first, basis) / period.days
    elif odd_days > period.days:
        share, accrued = _long_coupon(settlement, issue, grid, period, basis)
        time = _time_to_long_coupon(grid, period, basis)
    else:  # Excel refuses a period that is neither short nor long
        return nan, nan, nan, nan
    return share, accrued, time, float(after.steps_back)


def _long_coupon(
    settlement: int, issue: int, grid: Grid, period: Period, basis: int
) -> tuple[float, float]:
    """It accrues over periods that step back along a chain, though it is discounted on the grid."""

    def whole(start: Ints, end: Ints) -> Floats:
        return end - start if basis == Basis.ACTUAL else period.days

    chain = ChainedDates(grid.anchor, -grid.step_months)
    periods = steps_back_to(SCALARS, grid, split(SCALARS, issue))
    start, end = chain.period(periods - 1)
    share = periods - 1 + days_if_any(SCALARS, issue, end, basis) / whole(start, end)
    accrued = 0.0
    for xp, start, end in chain.periods(periods):
        since, until = xp.maximum(start, issue), xp.minimum(end, settlement)
        accrued += total(days_if_any(xp, since, until, basis) / whole(start, end))
    return share, accrued


def _time_to_long_coupon(grid: Grid, period: Period, basis: int) -> Floats:
    settlement = period.date
    if basis in (Basis.A360, Basis.A365):
        days_left = period.end.number - settlement.number
    else:
        days_left = period.days - period.accrued_days
    # The defect: Excel counts the end of settlement's own month as one more coupon date.
    counted_already = period.end.month == settlement.month and period.steps_back > 1
    extra = grid.anchor.is_month_end and not settlement.is_month_end and not counted_already
    return period.steps_back - 1 + extra + days_left / period.days
