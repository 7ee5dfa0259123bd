"""Read a user's monthly price index."""

import re
from collections.abc import Iterable
from math import ulp
from typing import Any

import numpy as np

from xlbond.core.dates.calendar import month_name, split
from xlbond.core.inflation import PriceIndex
from xlbond.core.ops import SCALARS
from xlbond.errors import OutOfRangeError, UnreadableError, show
from xlbond.reading.extended_rules import AnyDateReader
from xlbond.reading.readers import DateSettings, Reader

_YEAR_AND_MONTH = re.compile(r"(\d{4}) ?[-/.M ]? ?(\d\d?|[A-Za-z]{3,9})", re.ASCII)
_MONTH_AND_YEAR = re.compile(r"(\d\d?|[A-Za-z]{3,9})[-/. ](\d{4})", re.ASCII)
_VALUE = Reader("index value", "a number above 0", default=None, low=ulp(0.0))


def read_index(rows: Iterable[tuple[Any, Any]], settings: DateSettings) -> PriceIndex:
    """From pairs of a month and its value. A gap in a value means that the month is missing."""
    dates, values = AnyDateReader("index month", settings, optional=True), dict[int, float]()
    dates.accepted = "a month such as '2022-03', or a date in it"
    for when, given in rows:
        is_blank = given is None or (isinstance(given, str) and not given.strip())
        if is_blank or (value := _VALUE.read(given)) != value:
            continue
        if (day := dates.read(_as_a_day(when))) == dates.gap:
            raise UnreadableError(dates.name, show(when), f"is missing, beside {show(given)}")
        month = split(SCALARS, day).month
        if values.setdefault(month, value) != value:
            reason = f"has two values, {values[month]} and {value}; the index must be monthly"
            raise OutOfRangeError(dates.name, month_name(month), reason)
    return PriceIndex(values)


def _as_a_day(month: Any) -> Any:
    """A month's first day. Anything else stays as it is."""
    if hasattr(month, "freqstr") or (isinstance(month, np.datetime64) and month.dtype == "M8[M]"):
        month = str(month)  # a pandas Period too
    if isinstance(month, int | float | np.number) and 160_001 <= float(month) <= 999_912:
        return month * 100 + 1  # 202203, which is too large for a month's serial
    if isinstance(month, str) and not (len(month) == 5 and month.isdigit()):
        if found := _YEAR_AND_MONTH.fullmatch(month.strip()):
            return f"{found[1]}-{found[2]}-01"
        if found := _MONTH_AND_YEAR.fullmatch(month.strip()):
            return f"{found[2]}-{found[1]}-01"
    return month
