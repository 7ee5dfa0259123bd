"""The Gregorian calendar as table look-ups.

A day number counts from 30 December 1899, so from March 1900 it is Excel's serial number.
A month number counts from the first month of the tables.
"""

from dataclasses import dataclass
from datetime import date

import numpy as np

from xlbond.core.ops import Bools, Ints, Ops, table

ORDINAL_OF_DAY_ZERO = date(1899, 12, 30).toordinal()


@dataclass(slots=True)
class Date:
    number: Ints  # the day number
    month: Ints  # the month number
    day: Ints  # of the month
    month_length: Ints

    @property
    def is_month_end(self) -> Bools:
        return self.day == self.month_length

    @property
    def is_last_of_february(self) -> Bools:
        return (self.day == self.month_length) & (self.month_length < 30)


def day_number(when: date) -> int:
    return when.toordinal() - ORDINAL_OF_DAY_ZERO


def to_date(day: float) -> date:
    return date.fromordinal(int(day) + ORDINAL_OF_DAY_ZERO)


FIRST_DAY = day_number(date(1600, 1, 1))
LAST_DAY = day_number(date(9999, 12, 31))
UNIX_EPOCH = day_number(date(1970, 1, 1))

# The tables run two years past each end, for the coupon periods around the first and last days.
_YEARS = np.arange(1598, 10002)
_lengths = np.tile(np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]), (len(_YEARS), 1))
_lengths[:, 1] += (_YEARS % 4 == 0) & ((_YEARS % 100 != 0) | (_YEARS % 400 == 0))
_LENGTH = _lengths.ravel().astype(np.int8)
_DAY_BEFORE = day_number(date(_YEARS[0], 1, 1)) - 1 + _LENGTH.cumsum(dtype=int) - _LENGTH

MONTH_COUNT = len(_LENGTH)

# By month number.
_MONTHS = table(_DAY_BEFORE.astype(np.int32), _LENGTH)
LEAP_DAYS_BEFORE = ((_LENGTH == 29).cumsum() - (_LENGTH == 29)).astype(np.int32)

# By day number. The calendar repeats every 400 years, so this table stops there.
_CYCLE_DAYS, _CYCLE_MONTHS = 146_097, 4800
_starts = _DAY_BEFORE[(_DAY_BEFORE >= 0) & (_DAY_BEFORE < _CYCLE_DAYS)] + 1
_month = np.arange(len(_starts) + 1).repeat(np.diff([0, *_starts, _CYCLE_DAYS]))
_month += np.count_nonzero(_DAY_BEFORE < 0) - 1
_day = np.arange(_CYCLE_DAYS) - _DAY_BEFORE[_month]
_DAYS = table(_month.astype(np.int16), _day.astype(np.int8), _LENGTH[_month])


def month_number(year: Ints, month: Ints) -> Ints:
    return 12 * (year - int(_YEARS[0])) + month - 1


def month_name(month: int) -> str:
    """Such as 2022-03."""
    return f"{month // 12 + _YEARS[0]}-{month % 12 + 1:02}"


def split(xp: Ops, number: Ints) -> Date:
    """Place a day number in its month."""
    cycles = number // _CYCLE_DAYS  # 0 from 1900 to 2299
    if not xp.any(cycles):
        month, day, month_length = xp.look_up(_DAYS, number)
        return Date(number, xp.as_int(month), day, month_length)
    month, day, month_length = xp.look_up(_DAYS, number - cycles * _CYCLE_DAYS)
    return Date(number, month + cycles * _CYCLE_MONTHS, day, month_length)


def in_month(xp: Ops, month: Ints, day: Ints) -> Date:
    """That day of that month, or the last day of a month that is too short."""
    day_before, month_length = xp.look_up(_MONTHS, month)
    day = xp.minimum(day, month_length)
    return Date(day_before + day, month, day, month_length)
