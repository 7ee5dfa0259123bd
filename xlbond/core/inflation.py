"""The reference index of TIPS, and of gilts with a three-month lag, from a monthly price index."""

from collections.abc import Mapping

import numpy as np

from xlbond.core.dates.calendar import split
from xlbond.core.ops import Bools, Floats, Ints, Ops, round_half_up


class PriceIndex:
    def __init__(self, values: Mapping[int, float]) -> None:
        """`values` is by month number. Any other month has NaN."""
        self._before = min(values, default=0) - 1
        self._values = np.full(max(values, default=0) - self._before + 2, np.nan)
        self._values[[month - self._before for month in values]] = list(values.values())

    def value(self, xp: Ops, month: Ints) -> Floats:
        place = xp.minimum(xp.maximum(month - self._before, 0), len(self._values) - 1)
        return xp.take(self._values, place)

    def months_for(self, xp: Ops, day: Ints) -> tuple[Ints, Ints]:
        """The third and second months before. The 1st needs only the third."""
        when = split(xp, day)
        return when.month - 3, when.month - 3 + (when.day > 1)

    def has(self, xp: Ops, month: Ints) -> Bools:
        return self.value(xp, month) > 0.0

    def reference_index(self, xp: Ops, day: Ints) -> Floats:
        when = split(xp, day)
        start, end = (self.value(xp, month) for month in self.months_for(xp, day))
        return round_half_up(xp, start + (when.day - 1) / when.month_length * (end - start), 5)

    def index_ratio(self, xp: Ops, day: Ints, base: Floats) -> Floats:
        return round_half_up(xp, self.reference_index(xp, day) / base, 5)
