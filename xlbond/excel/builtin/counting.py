"""Excel's ways of counting days and years, on day numbers, for its functions to share."""

from xlbond.core.basis import Basis, day_count
from xlbond.core.dates.calendar import Date, in_month, split
from xlbond.core.dates.daycount import count_days, leap_days
from xlbond.core.ops import Floats, Ints, Ops, either
from xlbond.reading.excel_rules import DAY_ZERO

_BOND, _GERMAN = Basis.BOND.value, Basis.GERMAN.value
_FIRST_OF_MARCH_1900 = 61  # from here on, day numbers are serials


def days(xp: Ops, start: Ints, end: Ints, basis: Ints) -> Ints:
    """The count that PRICE uses for A. It is negative where the end comes first."""
    return count_days(xp, split(xp, start), split(xp, end), day_count(xp, basis))


def days_if_any(xp: Ops, start: Ints, end: Ints, basis: Ints) -> Ints:
    return xp.maximum(days(xp, start, end, basis), 0)


def length(xp: Ops, start: Ints, end: Ints, basis: Ints) -> Ints:
    """As `days`, except that on basis 0 either date is the 30th if it ends its month."""
    return days(xp, start, end, either(basis == _BOND, _GERMAN, basis))


def as_shown(xp: Ops, day: Ints) -> Date:
    """A day on Excel's calendar, where a blank is 0 January 1900 and that February has 29 days."""
    when, is_zero = split(xp, day), day == DAY_ZERO
    serial = day - (day < _FIRST_OF_MARCH_1900)
    return Date(serial, when.month + is_zero, either(is_zero, 0, when.day), when.month_length)


def days_as_shown(xp: Ops, start: Ints, end: Ints, basis: Ints) -> Ints:
    """As `days`, for the functions that have no coupon dates and so reach back to serial 0."""
    return count_days(xp, as_shown(xp, start), as_shown(xp, end), day_count(xp, basis))


def years(xp: Ops, start: Ints, end: Ints, basis: Ints) -> Floats:
    """For a start that is not after the end."""
    return days_as_shown(xp, start, end, basis) / year_days(xp, start, end, basis)


def year_days(xp: Ops, start: Ints, end: Ints, basis: Ints) -> Floats:
    """B: the days in a year, for a span with these dates."""
    fixed = day_count(xp, basis).year_days
    if not xp.any(fixed == 0):
        return fixed
    return xp.where(fixed != 0, fixed, _actual_year(xp, start, end))


def _actual_year(xp: Ops, start: Ints, end: Ints) -> Floats:
    """The mean of the calendar years touched, or a test for a leap day. Neither ISDA nor ICMA."""
    first, last = as_shown(xp, start), as_shown(xp, end)
    first_year, last_year = first.month // 12, last.month // 12
    opening, closing = in_month(xp, 12 * first_year, 1), in_month(xp, 12 * last_year + 12, 1)
    mean = (closing.number - opening.number) / (abs(last_year - first_year) + 1)
    anniversary = in_month(xp, first.month + 12, first.day).number
    one_year = 365.0 + (leap_days(xp, first, split(xp, end + 1)) > 0)
    return xp.where((first_year == last_year) | (end > anniversary), mean, one_year)
