"""The grid of coupon dates: an anchor, such as maturity, and each whole step before or after it."""

from dataclasses import dataclass

import numpy as np

from xlbond.core.basis import Basis, DayCount, day_count
from xlbond.core.dates.calendar import Date, in_month, split
from xlbond.core.dates.daycount import count_days, period_days
from xlbond.core.ops import Bools, Floats, Ints, Ops, either, table

FREQUENCIES_A_YEAR = (1, 2, 4, 6, 12)
FREQUENCIES_IN_DAYS = (7, 14, 28, 91, 182, 364)
YEAR_OF_WEEKS = 364

# By frequency: the coupons a year, and a step in months or else in days.
_STEPS = table(*(np.zeros(YEAR_OF_WEEKS + 1, kind) for kind in (np.int8, np.int8, np.int16)))
_STEPS[list(FREQUENCIES_A_YEAR)] = [(n, 12 // n, 0) for n in FREQUENCIES_A_YEAR]
_STEPS[list(FREQUENCIES_IN_DAYS)] = [(YEAR_OF_WEEKS // n, 0, n) for n in FREQUENCIES_IN_DAYS]
_A364, _A364_NON_EOM = Basis.A364.value, Basis.A364_NON_EOM.value


@dataclass(slots=True)
class Grid:
    anchor: Date
    coupon_day: Ints  # of the month; 31 keeps to month ends
    per_year: Floats  # f
    step_months: Ints  # one of the two steps is 0
    step_days: Ints
    rules: DayCount
    avoids_leap_day: Bools = False  # February's coupon is on the 28th in a leap year too


@dataclass(slots=True)
class Period:
    """The period of a grid that holds a date, from its start up to but not including its end."""

    date: Date
    steps_back: Ints  # from the anchor to the start
    start: Date
    end: Date
    accrued_days: Ints  # A, from the start to the date
    days: Floats  # E
    elapsed: Floats  # A / E


def frequency_suits_basis(frequency: Ints, basis: Ints) -> Bools:
    """A frequency in days is a number of whole weeks, and needs a year of whole weeks."""
    return (frequency // 7 * 7 != frequency) | (basis == _A364) | (basis == _A364_NON_EOM)


def grid_of(xp: Ops, anchor: Date, frequency: Ints, basis: Ints) -> Grid:
    rules = day_count(xp, basis)
    per_year, step_months, step_days = xp.look_up(_STEPS, frequency)
    coupon_day = coupon_day_of(anchor, rules)
    return Grid(anchor, coupon_day, xp.as_float(per_year), step_months, step_days, rules)


def coupon_day_of(when: Date, rules: DayCount) -> Ints:
    return either(when.is_month_end & rules.keeps_month_ends, 31, when.day)


def _coupon_day_in(xp: Ops, grid: Grid, when: Date) -> Ints:
    day = xp.minimum(grid.coupon_day, when.month_length)
    if grid.avoids_leap_day is not False:
        return either(grid.avoids_leap_day & (when.month_length == 29), xp.minimum(day, 28), day)
    return day


def grid_date(xp: Ops, grid: Grid, steps_back: Ints) -> Date:
    """Counted from the anchor, never from a neighbour: a short month would drag all the rest."""
    when = in_month(xp, grid.anchor.month - steps_back * grid.step_months, grid.coupon_day)
    if grid.avoids_leap_day is not False:
        when = in_month(xp, when.month, _coupon_day_in(xp, grid, when))
    if xp.any(grid.step_days):
        # With no step in months, that was the anchor itself.
        return split(xp, when.number - steps_back * grid.step_days)
    return when


def steps_back_to(xp: Ops, grid: Grid, when: Date) -> Ints:
    """The steps from the anchor back to the latest grid date that is not after this date.

    It divides, so that the cost does not grow with the number of coupons.
    """
    before_coupon_day = when.day < _coupon_day_in(xp, grid, when)
    months = grid.anchor.month - when.month + before_coupon_day
    if xp.any(grid.step_days):
        distance = either(grid.step_days != 0, grid.anchor.number - when.number, months)
        return xp.divide_up(distance, grid.step_days + grid.step_months)
    return xp.divide_up(months, grid.step_months)


def holds(xp: Ops, grid: Grid, when: Date) -> Bools:
    return grid_date(xp, grid, steps_back_to(xp, grid, when)).number == when.number


def period_of(xp: Ops, grid: Grid, when: Date) -> Period:
    steps_back = steps_back_to(xp, grid, when)
    start, end = grid_date(xp, grid, steps_back), grid_date(xp, grid, steps_back - 1)
    accrued_days = count_days(xp, start, when, grid.rules)
    days = period_days(start, end, grid.per_year, grid.rules)
    return Period(when, steps_back, start, end, accrued_days, days, accrued_days / days)


def earned_to_end(xp: Ops, grid: Grid, since: Period) -> Floats:
    """The share of a coupon earned from a date to the end of its period."""
    part = count_days(xp, since.date, since.end, grid.rules) / since.days
    return xp.where(since.date.number == since.start.number, 1.0, part)


def earned(xp: Ops, grid: Grid, since: Period, to_end: Floats, until: Period) -> Floats:
    """The coupons earned between two dates: 1 for each whole period, and A/E for a part of one.

    `to_end` is `earned_to_end` of the first.
    """
    between = since.steps_back - until.steps_back - 1
    in_one_period = count_days(xp, since.date, until.date, grid.rules) / since.days
    return xp.where(between < 0, in_one_period, to_end + between + until.elapsed)
