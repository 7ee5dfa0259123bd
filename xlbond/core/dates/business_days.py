"""Business days, from the `holidays` library, which is loaded only when one is needed."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from xlbond.core.dates.calendar import FIRST_DAY, LAST_DAY, UNIX_EPOCH, day_number
from xlbond.core.ops import Bools, Ints, Ops

_FIRST_SATURDAY = (FIRST_DAY - 1000) // 7 * 7  # the calendar's tables start two years early


@dataclass(frozen=True)
class BusinessDays:
    """A calendar. Outside its years, only weekends are known."""

    name: str
    first_year: int
    last_year: int
    exchange: str = ""  # the library's code for a market's own holidays
    country: tuple[str, str | None, tuple[str, ...]] | None = None  # its part, and the categories
    also: tuple[tuple[int, int], ...] = ()  # each year's month and day

    def knows(self, day: Ints) -> Bools:
        first, last = self._known
        return (first <= day) & (day <= last)

    def add(self, xp: Ops, day: Ints, count: Ints) -> Ints:
        """The `count`th business day after a day, which need not be one itself."""
        return xp.as_int(self._offset(day, count, "backward"))

    def subtract(self, xp: Ops, day: Ints, count: Ints) -> Ints:
        return xp.as_int(self._offset(day, -count, "forward"))

    def following(self, xp: Ops, day: Ints) -> Ints:
        return day + xp.as_int(self.days_late(xp, day))

    def days_late(self, xp: Ops, day: Ints) -> Ints:
        """From a day to the first business day on or after it."""
        return xp.take(self._days_late, day - _FIRST_SATURDAY)

    def _offset(self, day: Ints, count: Ints, roll: Any) -> Ints:
        when = np.asarray(day - UNIX_EPOCH, np.int64).astype("datetime64[D]")
        found = np.busday_offset(when, count, roll, busdaycal=self._calendar)
        return found.astype(np.int64) + UNIX_EPOCH

    @cached_property
    def _known(self) -> tuple[int, int]:
        return day_number(date(self.first_year, 1, 1)), day_number(date(self.last_year, 12, 31))

    @cached_property
    def _days_late(self) -> Any:
        """For every day, as a look-up is many times quicker than NumPy's search."""
        week = np.array([2, 1, 0, 0, 0, 0, 0], np.int8)
        late = np.tile(week, (LAST_DAY + 1000 - _FIRST_SATURDAY) // 7)
        known = np.arange(self._known[0] - 7, self._known[1] + 1)
        late[known - _FIRST_SATURDAY] = self._offset(known, 0, "forward") - known
        return late

    @cached_property
    def _calendar(self) -> np.busdaycalendar:
        from holidays import country_holidays, financial_holidays

        years = range(self.first_year, self.last_year + 1)
        closed = [date(year, *day) for year in years for day in self.also]
        if self.exchange:
            closed += list(financial_holidays(self.exchange, years=years))
        if self.country:
            country, part, categories = self.country
            closed += list(country_holidays(country, part, years, categories=categories))
        return np.busdaycalendar(holidays=closed)


SIFMA = BusinessDays("SIFMA", 1996, 2100, "XSIF")
LONDON = BusinessDays("London", 1872, 2100, country=("GB", "ENG", ("public",)))
TARGET = BusinessDays("TARGET", 1999, 2100, "XECB")
ZURICH = BusinessDays("SIX Swiss Exchange", 2000, 2100, "XSWX")
STOCKHOLM = BusinessDays("Stockholm", 2000, 2100, country=("SE", None, ("public", "de_facto")))
TOKYO = BusinessDays("Tokyo", 1949, 2099, "XJPX")
# The exchange trades on two federal holidays, when nothing settles.
TORONTO = BusinessDays("Toronto", 2002, 2100, "XTSE", ("CA", None, ("government",)))
# So does this one on two of its state's holidays, which the government's tenders skip.
SYDNEY = BusinessDays("Sydney", 2000, 2100, "XASX", ("AU", "NSW", ("public", "bank")))
JOHANNESBURG = BusinessDays("JSE", 2000, 2100, "XJSE")
# The banks close for Shivaji Jayanti and to do their annual accounts, while shares trade.
MUMBAI = BusinessDays("Mumbai", 2001, 2035, "XNSE", also=((2, 19), (4, 1)))
