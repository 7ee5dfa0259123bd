"""How each kind of argument is read, and which values it takes.

A reader turns what the caller gave into the number that the core works with. A rule set is
a choice of readers: see `extended_rules` and `excel_rules`.
"""

import sys
from collections.abc import Hashable, Iterable
from datetime import date
from decimal import Decimal
from math import inf, nan, nextafter
from numbers import Real
from typing import Any, ClassVar, NamedTuple

import numpy as np

from xlbond.core.basis import Basis
from xlbond.core.dates.calendar import (
    FIRST_DAY,
    LAST_DAY,
    ORDINAL_OF_DAY_ZERO,
    UNIX_EPOCH,
    day_number,
    to_date,
)
from xlbond.core.ops import SCALARS, Bools, Floats, Ints, Ops
from xlbond.core.terms import AS_MARKET
from xlbond.errors import OutOfRangeError, UnreadableError, show
from xlbond.reading.text import MAX_TEXT_LENGTH, TextError, read_date, read_number

_LARGEST = sys.float_info.max
_TICKS_A_DAY = {
    "D": 1,
    "h": 24,
    "m": 1440,
    **{unit: 86_400 * 1000**power for power, unit in enumerate(("s", "ms", "us", "ns"))},
}


DATE_ORDERS = (None, "MDY", "DMY", "YMD")


class DateSettings(NamedTuple):
    """How serial numbers and date text are meant."""

    date1904: bool = False
    order: str | None = None


def date_settings(date1904: Any, date_order: Any) -> DateSettings:
    if not isinstance(date_order, str | None) or date_order not in DATE_ORDERS:
        raise OutOfRangeError("date_order", show(date_order), f"must be one of {DATE_ORDERS}")
    if not isinstance(date1904, Hashable) or date1904 not in (False, True):
        raise OutOfRangeError("date1904", show(date1904), "must be True or False")
    return DateSettings(bool(date1904), date_order)


class Reader:
    """An argument that is an amount: a rate, a yield, a price or a redemption value."""

    dtype: ClassVar[type] = np.float64
    gap: float = nan  # what a missing value reads as; where a bond need not have one, a number

    def __init__(
        self,
        name: str,
        accepted: str,
        *,
        default: float | None,
        low: float = -_LARGEST,
        high: float = _LARGEST,
        percent: bool = False,
    ) -> None:
        self.name = name
        self.accepted = accepted
        self.default = default
        self.low = low
        self.high = high
        self._percent = percent  # whether "5%" is read: a price of "95%" may mean 95 or 0.95

    def refine(self, xp: Ops, number: Floats) -> tuple[Any, Bools]:
        """For numbers from `low` to `high`: what the core gets, and whether they are allowed."""
        return xp.as_float(number), True

    def read(self, value: Any) -> Any:
        """One value. A missing one gives `gap`, and a bad one raises."""
        kind = type(value)
        if (kind is float or kind is int) and self.low <= value <= self.high:
            return float(value)
        return self._object(value)

    def quote(self, value: Any) -> str:
        """A value that has been read, as a message shows it."""
        if value is None and self.default is not None:
            return f"(not given, so {self.default:g})"
        return show(value)

    def _number(self, number: float, value: object) -> Any:
        if self.low <= number <= self.high:
            result, allowed = self.refine(SCALARS, number)
            if allowed:
                return result
        elif number != number:
            return self.gap
        raise self._out_of_range(value)

    def _object(self, value: Any) -> Any:
        if type(value) is float or type(value) is int:
            return self._number(value, value)
        if value is None:
            return self._blank() if self.gap is nan else self.gap
        if isinstance(value, str):
            if self.gap is not nan and not value.strip():
                return self.gap
            if len(value) > MAX_TEXT_LENGTH:
                raise self._unreadable(value, f"is longer than {MAX_TEXT_LENGTH} characters")
            return self._text(value)
        if _is_missing(value):
            return self.gap
        if isinstance(value, Real | Decimal) and not isinstance(
            value, bool | np.timedelta64 | Basis
        ):
            try:
                number = float(value)
            except (OverflowError, ValueError):
                number = inf
            return self._number(number, value)
        return self._other(value)

    def _blank(self) -> Any:
        if self.default is None:
            raise OutOfRangeError(self.name, "None", f"has no default; it must be {self.accepted}")
        return self._number(self.default, None)

    def _text(self, text: str) -> Any:
        number = read_number(text.strip(), percent=self._percent)
        return self._other(text) if number is None else self._number(number, text)

    def _other(self, value: Any) -> Any:
        """A value that is not a number, and not a number written as text."""
        raise self._unreadable(value, "cannot be read")

    def _unreadable(self, value: object, why: str) -> UnreadableError:
        return UnreadableError(self.name, show(value), f"{why}; it must be {self.accepted}")

    def _out_of_range(self, value: object) -> OutOfRangeError:
        shown = self.quote(None) if value is None else show(value)
        return OutOfRangeError(self.name, shown, f"must be {self.accepted}")


class CodeReader(Reader):
    """An argument that is one of a list of whole numbers."""

    dtype = np.int32

    def __init__(
        self, name: str, accepted: str, codes: Iterable[int], *, default: int, truncate: bool
    ) -> None:
        codes = sorted(codes)
        high = nextafter(codes[-1] + 1, 0)
        super().__init__(name, accepted, default=default, low=codes[0], high=high)
        self._listed = np.isin(np.arange(codes[-1] + 1), codes)
        self._has_gaps = len(codes) <= codes[-1] - codes[0]
        self._truncate = truncate
        self._codes = frozenset(codes)

    def read(self, value: Any) -> Any:
        return value if type(value) is int and value in self._codes else self._object(value)

    def _blank(self) -> Any:
        return self.default if self.default == AS_MARKET else super()._blank()

    def refine(self, xp: Ops, number: Floats) -> tuple[Ints, Bools]:
        code = xp.as_int(number)
        allowed = self._truncate or code == number
        return code, xp.take(self._listed, code) & allowed if self._has_gaps else allowed


class DateReader(Reader):
    """A date in any form, read as a day number. Left out, it is today."""

    dtype = np.int32
    _LEAP_DAY_1900 = 60  # Excel has a serial for this day, which never was

    def __init__(self, name: str, settings: DateSettings) -> None:
        self.first_day = FIRST_DAY
        date1904, self.order = settings
        self._offset = day_number(date(1904, 1, 1)) if date1904 else 0
        first, last = 0 if date1904 else 1, LAST_DAY - self._offset
        accepted = f"a date from 1600 to 9999, date text, or an Excel serial from {first} to {last}"
        if not date1904:
            accepted += " (but not 60, the 29 February that 1900 did not have)"
        super().__init__(name, accepted, default=None, low=first, high=nextafter(last + 1, 0))

    def refine(self, xp: Ops, number: Floats) -> tuple[Ints, Bools]:
        serial = xp.as_int(number) + self._offset
        return serial + (serial < self._LEAP_DAY_1900), serial != self._LEAP_DAY_1900

    def serial(self, xp: Ops, day: Ints) -> Floats:
        """The inverse of `refine`: NaN for a day before the first serial."""
        serial = day - (day <= self._LEAP_DAY_1900) - self._offset
        return xp.where(serial >= self.low, xp.as_float(serial), nan)

    def read(self, value: Any) -> Any:
        if type(value) is date:
            day = value.toordinal() - ORDINAL_OF_DAY_ZERO
            return day if day >= self.first_day else self._day(day, value)
        return self._object(value)

    def quote(self, value: Any) -> str:
        shown, day = show(value), str(to_date(self.read(value)))
        if value is None:
            return f"(not given, so {day})"
        return shown if day in shown else f"{shown} ({day})"

    def _day(self, day: int, value: object) -> int:
        if self.first_day <= day <= LAST_DAY:
            return day
        raise self._out_of_range(value)

    def _blank(self) -> int:
        return day_number(date.today())

    def _is_serial(self, text: str) -> bool:
        """Whether a number in text is a serial: '2014' may be a year, and '140501' a date."""
        whole, _, fraction = text.partition(".")
        return whole.startswith("-") or (len(whole) == 5 and (whole + fraction).isdigit())

    def _text(self, text: str) -> Any:
        trimmed = text.strip()
        number = read_number(trimmed, percent=False)
        if number is not None and self._is_serial(trimmed):
            return self._number(number, text)
        try:
            return self._day(day_number(read_date(trimmed, self.order)), text)
        except TextError as error:
            raise UnreadableError(self.name, show(text), str(error)) from None

    def _other(self, value: Any) -> Any:
        if isinstance(value, date):
            if not 1 <= value.year <= 9999:  # a pandas timestamp reaches further than a date
                raise self._out_of_range(value)
            return self._day(day_number(value), value)
        if isinstance(value, np.datetime64):
            day = unix_days(value)
            if day is None:
                raise self._unreadable(value, "needs a unit from days to nanoseconds")
            return self._day(int(day) + UNIX_EPOCH, value)
        return super()._other(value)


def unix_days(stamps: Any) -> Ints | None:
    """The days from 1970 to a datetime64 or an array of them; None for a unit such as months."""
    unit, multiple = np.datetime_data(stamps.dtype)
    if unit not in _TICKS_A_DAY or multiple != 1:
        return None
    ticks = stamps.view(np.int64) if stamps.dtype.isnative else stamps.astype(np.int64)
    return ticks if unit == "D" else ticks // _TICKS_A_DAY[unit]


def _is_missing(value: object) -> bool:
    if isinstance(value, np.datetime64):
        return bool(np.isnat(value))
    pandas, masked = sys.modules.get("pandas"), sys.modules.get("numpy.ma")
    if pandas is not None and (value is pandas.NaT or value is pandas.NA):
        return True
    return masked is not None and value is masked.masked
