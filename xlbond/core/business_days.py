"""Business days, from the `holidays` library, which is loaded only when one is needed."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlbond.core.calendar import UNIX_EPOCH
from xlbond.core.ops import Ints, Ops


@dataclass(frozen=True)
class BusinessDays:
    """Outside the library's years, only weekends are known."""

    country: str
    part: str

    def before(self, xp: Ops, day: Ints, count: int) -> Ints:
        when = np.asarray(day - UNIX_EPOCH, np.int64).astype("datetime64[D]")
        found = np.busday_offset(when, -count, roll="forward", busdaycal=self._calendar)
        return xp.as_int(found.astype(np.int64) + UNIX_EPOCH)

    @cached_property
    def _calendar(self) -> np.busdaycalendar:
        from holidays import country_holidays

        closed = country_holidays(self.country, subdiv=self.part, years=range(1872, 2101))
        return np.busdaycalendar(holidays=list(closed))


LONDON = BusinessDays("GB", "ENG")
