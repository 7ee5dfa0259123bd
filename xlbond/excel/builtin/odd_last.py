"""Excel's ODDLPRICE and ODDLYIELD: simple interest, on dates that drift from the last coupon."""

from math import nan

from xlbond.core.dates.calendar import split
from xlbond.core.dates.grid import grid_of, steps_back_to
from xlbond.core.methods.simple_interest import simple_growth, simple_yield
from xlbond.core.ops import SCALARS, Floats, Ops
from xlbond.excel.arguments import (
    BASIS,
    FREQUENCY,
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
from xlbond.excel.builtin.counting import days_if_any, length
from xlbond.excel.builtin.stepping import ChainedDates, each_bond, total
from xlbond.excel.declarations import declare
from xlbond.reading.excel_rules import DAY_ZERO

_LAST = excel_date("last_interest", "The last coupon date before maturity, and before settlement.")


def _bond(quote: Argument) -> tuple[Argument, ...]:
    return SETTLEMENT, MATURITY, _LAST, RATE, quote, REDEMPTION, FREQUENCY, BASIS


@declare(*_bond(YLD), strict=True, correction=corrections.odd_last_price)
def ODDLPRICE(xp: Ops, *bond: Floats) -> Floats:
    """Clean price of a bond in an odd last period, as Excel's ODDLPRICE gives it."""
    *dates, rate, yld, redemption, frequency, basis = bond
    share, accrued, time = each_bond(xp, _last_coupon, *dates, frequency, basis)
    coupon = 100.0 * rate / frequency
    dirty = (redemption + coupon * share) / simple_growth(xp, yld / frequency, time)
    return dirty - coupon * accrued


@declare(*_bond(PR), strict=True, correction=corrections.odd_last_yield)
def ODDLYIELD(xp: Ops, *bond: Floats) -> Floats:
    """Annual yield of a bond in an odd last period, as Excel's ODDLYIELD gives it."""
    *dates, rate, price, redemption, frequency, basis = bond
    share, accrued, time = each_bond(xp, _last_coupon, *dates, frequency, basis)
    coupon = 100.0 * rate / frequency
    return simple_yield(xp, price + coupon * accrued, redemption + coupon * share, time) * frequency


def _last_coupon(
    settlement: int, maturity: int, last: int, frequency: int, basis: int
) -> tuple[float, float, float]:
    """Its size and the part of it accrued, in coupons, and the periods until it is paid."""
    if not DAY_ZERO < last < settlement < maturity:
        return nan, nan, nan
    grid = grid_of(SCALARS, split(SCALARS, maturity), frequency, basis)
    chain = ChainedDates(split(SCALARS, last), grid.step_months)
    periods = steps_back_to(SCALARS, grid, chain.origin)
    final_start, final_end = chain.period(periods - 1)
    final_days = max(length(SCALARS, final_start, maturity, basis), 0)
    final_share = final_days / length(SCALARS, final_start, final_end, basis)

    accrued = time = 0.0
    for xp, start, end in chain.periods(periods):
        whole = length(xp, start, end, basis)
        share = xp.where(end == final_end, final_share, 1.0)
        so_far = days_if_any(xp, start, xp.minimum(end, settlement), basis) / whole
        accrued += total(xp.where(end < settlement, share, so_far))
        since, until = xp.maximum(start, settlement), xp.minimum(end, maturity)
        time += total(days_if_any(xp, since, until, basis) / whole)
    return periods - 1 + final_share, accrued, time
