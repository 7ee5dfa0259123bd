"""Excel's rules: what each argument of its own functions may be."""

from datetime import date
from functools import cache
from math import ulp
from typing import Any

from xlbond.core.dates.calendar import day_number, to_date
from xlbond.core.ops import SCALARS, Bools, Floats, Ints, Ops
from xlbond.reading.readers import CodeReader, DateReader, DateSettings, Reader

DAY_ZERO = day_number(date(1899, 12, 31))  # Excel's serial 0, "0 January 1900"
_HALF_A_SECOND = 0.5 / 86_400


class ExcelDate(DateReader):
    """Serial 0 is the first date that Excel has. A blank is a date too."""

    def __init__(self, name: str, settings: DateSettings) -> None:
        super().__init__(name, settings)
        self.low = 0
        self.first_day = self.read(0)
        self.accepted = f"a date or serial from {to_date(self.first_day)} (0) to 9999-12-31"

    def _is_serial(self, text: str) -> bool:
        """Excel takes any number in text for a serial. Eight digits are too many for one."""
        return not (len(text) == 8 and text.isdigit())

    def _blank(self) -> int:
        return self.first_day


class CouponBondDate(ExcelDate):
    """A blank has no coupon before it, and so gives no price, on either date system."""

    def _blank(self) -> int:
        return DAY_ZERO


class Days360Date(ExcelDate):
    """DAYS360 rounds a date to the second, and takes TRUE and FALSE for the serials 1 and 0."""

    def __init__(self, name: str, settings: DateSettings) -> None:
        super().__init__(name, settings)
        self.high -= _HALF_A_SECOND

    def refine(self, xp: Ops, number: Floats) -> tuple[Ints, Bools]:
        return super().refine(xp, number + _HALF_A_SECOND)

    def _other(self, value: Any) -> Any:
        return self.read(int(value)) if isinstance(value, bool) else super()._other(value)


class ExcelFlag(Reader):
    """TRUE or FALSE, as a value or as text, read as 1 or 0. Any number but 0 is true."""

    def __init__(self, name: str) -> None:
        super().__init__(name, "TRUE, FALSE or a number", default=0.0)

    def _text(self, text: str) -> Any:
        return self._other({"TRUE": True, "FALSE": False}.get(text.upper(), text))

    def _other(self, value: Any) -> Any:
        return float(value) if isinstance(value, bool) else super()._other(value)


class ExcelAmount(Reader):
    """To Excel a date is a number like any other, and a blank is 0."""

    def __init__(self, name: str, settings: DateSettings, *, above_zero: bool = False) -> None:
        accepted, low = ("above 0", ulp(0.0)) if above_zero else ("0 or more", 0.0)
        super().__init__(name, accepted, default=0.0, low=low, percent=True)
        self._dates = ExcelDate(name, settings)

    def _other(self, value: Any) -> Any:
        if isinstance(value, str | date):
            serial = self._dates.serial(SCALARS, self._dates.read(value))
            return self._number(serial, value)
        return super()._other(value)


@cache
def readers(settings: DateSettings) -> dict[str, Reader]:
    """A reader for each argument of PRICE and YIELD, by name."""
    each = (
        CouponBondDate("settlement", settings),
        CouponBondDate("maturity", settings),
        ExcelAmount("rate", settings),
        ExcelAmount("yld", settings),
        ExcelAmount("price", settings, above_zero=True),
        ExcelAmount("redemption", settings, above_zero=True),
        CodeReader("frequency", "1, 2 or 4", (1, 2, 4), default=0, truncate=True),
        CodeReader("basis", "a number from 0 to 4", range(5), default=0, truncate=True),
    )
    return {reader.name: reader for reader in each}
