"""The days from one date to another, and the days in a coupon period, on any basis."""

from xlbond.core.basis import DayCount
from xlbond.core.dates.calendar import LEAP_DAYS_BEFORE, Date
from xlbond.core.ops import Bools, Floats, Ints, Ops, either, is_not


def count_days(xp: Ops, start: Date, end: Date, rules: DayCount) -> Ints:
    """A, for a start that is not after the end."""
    days = end.number - start.number
    if xp.any(rules.skips_leap_day):
        days = days - rules.skips_leap_day * leap_days(xp, start, end)
    if xp.any(rules.thirty_day_months):
        days = either(rules.thirty_day_months, _thirty_360(start, end, rules), days)
    return days


def leap_days(xp: Ops, start: Date, end: Date) -> Ints:
    """Each 29 February in [start, end). It ends its month, so the months alone tell."""
    return xp.take(LEAP_DAYS_BEFORE, end.month) - xp.take(LEAP_DAYS_BEFORE, start.month)


def _thirty_360(start: Date, end: Date, rules: DayCount) -> Ints:
    """Every test is on the unadjusted days, as in Excel: 28 February to 31 March 2015 is 31."""
    start_leaves_february = start.is_last_of_february & rules.moves_february_start
    end_leaves_february = end.is_last_of_february & (
        start_leaves_february | rules.always_moves_february_end
    )
    end_leaves_31st = (end.day == 31) & ((start.day >= 30) | rules.always_moves_31st_end)

    start_day = either((start.day == 31) | start_leaves_february, 30, start.day)
    end_day = either(end_leaves_31st | end_leaves_february, 30, end.day)
    return 30 * (end.month - start.month) + (end_day - start_day)


def period_days(start: Date, end: Date, per_year: Floats, rules: DayCount) -> Floats:
    """E: the period's share of the basis' year or, if that has no fixed length, its actual days."""
    return rules.year_days / per_year + (rules.year_days == 0) * (end.number - start.number)


def counts_365_days(rules: DayCount) -> Bools:
    """Whether it is actual/actual or actual/365. Any other wins over a market's own accrual."""
    return ((rules.year_days == 0) | (rules.year_days == 365)) & is_not(rules.skips_leap_day)
