"""Excel's YEARFRAC and DAYS360."""

from dataclasses import replace
from functools import partial
from typing import Any

from xlbond.core.basis import Basis, day_count
from xlbond.core.dates.daycount import count_days
from xlbond.core.ops import Floats, Ints, Ops, either
from xlbond.excel.arguments import BASIS, Argument, excel_date, excel_flag
from xlbond.excel.builtin import corrections
from xlbond.excel.builtin.counting import as_shown, years
from xlbond.excel.declarations import declare
from xlbond.excel.ranges import JudgedFirst
from xlbond.reading.excel_rules import Days360Date, ExcelAmount
from xlbond.reading.readers import CodeReader, DateSettings

_START, _END = "The date to count from.", "The date to count to."


class _Basis(CodeReader, JudgedFirst):
    """YEARFRAC alone judges its basis before its dates. It reads date text as a serial number."""

    def __init__(self, settings: DateSettings) -> None:
        super().__init__("basis", "a number from 0 to 4", range(5), default=0, truncate=True)
        self._amounts = ExcelAmount("basis", settings)

    def _other(self, value: Any) -> Any:
        return self._number(self._amounts.read(value), value)


_BASIS = replace(BASIS, reader=_Basis)


@declare(excel_date("start_date", _START), excel_date("end_date", _END), _BASIS, strict=True)
def YEARFRAC(xp: Ops, start: Ints, end: Ints, basis: Ints) -> Floats:
    """Years between two dates, in either order, as Excel's YEARFRAC gives it."""
    return years(xp, xp.minimum(start, end), xp.maximum(start, end), basis)


@declare(
    Argument("start_date", _START, partial(Days360Date, "start_date")),
    Argument("end_date", _END, partial(Days360Date, "end_date")),
    excel_flag("method", "FALSE for the US method (the default), TRUE for the European.", False),
    strict=True,
    correction=corrections.days_360,
    gives="count",
)
def DAYS360(xp: Ops, start: Ints, end: Ints, european: Floats) -> Floats:
    """Days between two dates in a year of 360, as Excel's DAYS360 gives it."""
    first, last = as_shown(xp, start), as_shown(xp, end)
    # Not basis 0: the end is tested against the start as moved, and never leaves February.
    start_day = either((first.day == 31) | first.is_last_of_february, 30, first.day)
    end_day = either((last.day == 31) & (start_day == 30), 30, last.day)
    us = 30 * (last.month - first.month) + end_day - start_day
    return either(european != 0, count_days(xp, first, last, day_count(xp, Basis.EBOND.value)), us)
