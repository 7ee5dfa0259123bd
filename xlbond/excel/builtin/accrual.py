"""Excel's ACCRINT and ACCRINTM."""

from math import nan
from typing import Any

from xlbond.core.basis import Basis, day_count
from xlbond.core.dates.calendar import split
from xlbond.core.dates.daycount import period_days
from xlbond.core.ops import SCALARS, Floats, Ints, Ops
from xlbond.excel.arguments import (
    BASIS,
    FREQUENCY,
    ISSUE,
    Argument,
    excel_amount,
    excel_date,
    excel_flag,
)
from xlbond.excel.builtin import corrections
from xlbond.excel.builtin.counting import days, length, years
from xlbond.excel.builtin.stepping import ChainedDates, each_bond
from xlbond.excel.declarations import declare
from xlbond.excel.values import OMITTED
from xlbond.reading.excel_rules import DAY_ZERO, ExcelAmount


class _Par(ExcelAmount):
    """Excel's help gives a par that the formula skips as 1,000."""

    def _other(self, value: Any) -> Any:
        return 1000.0 if value is OMITTED else super()._other(value)


_SETTLEMENT = excel_date("settlement", "The date up to which interest accrues.")
_RATE = excel_amount("rate", "The annual coupon rate as a decimal (0.05 for 5%)", above_zero=True)
_PAR = Argument(
    "par", "The face value, above 0.", lambda settings: _Par("par", settings, above_zero=True)
)
_FIRST = excel_date("first_interest", "The date of the first coupon.")
_FROM_ISSUE = excel_flag(
    "calc_method",
    "TRUE (the default) for all the interest since issue. FALSE leaves out the whole periods "
    "before the one that ends on first_interest.",
    True,
)


@declare(
    ISSUE,
    _FIRST,
    _SETTLEMENT,
    _RATE,
    _PAR,
    FREQUENCY,
    BASIS,
    _FROM_ISSUE,
    strict=True,
    correction=corrections.accrued_interest,
)
def ACCRINT(
    xp: Ops,
    issue: Ints,
    first: Ints,
    settlement: Ints,
    rate: Floats,
    par: Floats,
    frequency: Ints,
    basis: Ints,
    from_issue: Floats,
) -> Floats:
    """Interest accrued on a security with coupons, as Excel's ACCRINT gives it."""
    terms = issue, first, settlement, frequency, basis, from_issue != 0
    [coupons] = each_bond(xp, _coupons_accrued, *terms)
    return par * rate / frequency * coupons


def _coupons_accrued(
    issue: int, first: int, settlement: int, frequency: int, basis: int, from_issue: bool
) -> tuple[float]:
    """Excel counts up to a base date, and from there to settlement, even if that is backwards."""
    if not DAY_ZERO < issue < settlement:
        return (nan,)
    xp, step, first_date = SCALARS, 12 // frequency, split(SCALARS, first)
    month_ends = first_date.is_month_end
    base = ChainedDates(first_date, -step, month_ends).date(xp, 1)
    first_period_days = period_days(base, first_date, frequency, day_count(xp, basis))
    if from_issue and settlement > first:
        later = ChainedDates(first_date, step, month_ends)
        base = later.date(xp, later.steps_short_of(xp, settlement))

    coupons = days(xp, max(issue, base.number), settlement, basis) / first_period_days
    if issue < base.number:
        earlier = ChainedDates(base, -step, month_ends)
        whole_periods = earlier.steps_short_of(xp, issue)
        start, end = earlier.period(whole_periods)
        if start == issue:
            whole_periods += 1
        else:
            coupons += days(xp, issue, end, basis) / _issue_period_days(
                start, end, frequency, basis
            )
        if from_issue:
            coupons += whole_periods
    return (coupons,)


def _issue_period_days(start: int, end: int, frequency: int, basis: int) -> Floats:
    """The length of the period in which the issue date falls."""
    if start <= DAY_ZERO:
        return nan
    if basis == Basis.A360:
        return days(SCALARS, start, end, Basis.BOND.value)
    return 365 / frequency if basis == Basis.A365 else length(SCALARS, start, end, basis)


@declare(ISSUE, _SETTLEMENT, _RATE, _PAR, BASIS, strict=True)
def ACCRINTM(
    xp: Ops, issue: Ints, settlement: Ints, rate: Floats, par: Floats, basis: Ints
) -> Floats:
    """Interest accrued on a security that pays it at maturity, as Excel's ACCRINTM gives it."""
    return xp.where(issue <= settlement, par * rate * years(xp, issue, settlement, basis), nan)
