"""Follow Excel where it steps from date to date, and so lets a short month drag the later dates."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np

from xlbond.core.dates.calendar import Date, in_month, split
from xlbond.core.ops import ARRAYS, SCALARS, Bools, Ints, Ops, either

# These span two years or more, so a chain has by then met the shortest month that it ever will.
_STEPS_THAT_DRAG = 8
_LONGEST_LOOP = 24


@dataclass(frozen=True, slots=True)
class ChainedDates:
    """Dates that are each a step from the one before, clamped to the month's length.

    From 31 March, a quarter back at a time: 31 December, 30 September, 30 June, 30 March.
    """

    origin: Date
    step_months: Ints  # below 0 to go back
    keeps_month_ends: Bools = False

    def date(self, xp: Ops, steps: Ints) -> Date:
        month, day = self.origin.month, self.origin.day
        for step in range(1, _STEPS_THAT_DRAG + 1):
            can_drag = (day > 28) & (step <= steps)
            if not xp.any(can_drag):
                break
            day = either(can_drag, in_month(xp, month + step * self.step_months, day).day, day)
        day = either(self.keeps_month_ends, 31, day)
        return in_month(xp, month + steps * self.step_months, day)

    def steps_short_of(self, xp: Ops, limit: Ints) -> Ints:
        """The most steps that neither reach this day nor pass it."""
        steps = (split(xp, limit).month - self.origin.month) // self.step_months
        return steps - ((self.date(xp, steps).number - limit) * self.step_months >= 0)

    def period(self, place: int) -> tuple[int, int]:
        """The start and end of one bond's period. That in place 0 is next to the origin."""
        start, end = sorted(self.date(SCALARS, steps).number for steps in (place, place + 1))
        return start, end

    def periods(self, count: int) -> Iterator[tuple[Ops, Ints, Ints]]:
        """The starts and ends of one bond's first periods, one at a time, with their `xp`.

        A mistyped year can make tens of thousands, so many periods come together, as arrays.
        """
        in_order = slice(None, None, 1 if self.step_months > 0 else -1)
        if count > _LONGEST_LOOP:
            dates = self.date(ARRAYS, np.arange(count + 1)[in_order]).number
            yield ARRAYS, dates[:-1], dates[1:]
            return
        dates = [self.date(SCALARS, steps).number for steps in range(count + 1)[in_order]]
        for start, end in pairwise(dates):
            yield SCALARS, start, end


def total(shares: Any) -> float:
    """The sum over what `ChainedDates.periods` gave at one time."""
    return float(shares.sum() if isinstance(shares, np.ndarray) else shares)


def each_bond(xp: Ops, rule: Callable[..., Sequence[float]], *terms: Ints) -> Sequence[Any]:
    """Apply a rule that is written for one bond. Arrays of terms give an array for each result."""
    if xp is SCALARS:
        return rule(*terms)
    columns = np.broadcast_arrays(*terms)
    once = cache(rule)  # a table of scenarios repeats each bond
    results = list(map(once, *(column.ravel().tolist() for column in columns)))
    return [np.reshape(result, columns[0].shape) for result in zip(*results, strict=True)]
