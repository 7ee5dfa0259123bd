"""What a whole column shows and one cell cannot, gathered a batch at a time."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from itertools import filterfalse
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlbond.table.evidence.sample import NEW_YEARS_EVE
from xlbond.table.meaning.cells import (
    REMEMBERED,
    as_text,
    joined,
    orders_of,
    plain_numbers,
    pointed_32nds,
    read_amount,
    tidy,
)
from xlbond.table.meaning.columns import says_percent
from xlbond.table.meaning.identity import is_a_country, market_named
from xlbond.table.meaning.layout import NO_MARKET
from xlbond.table.words.phrases import words_of

_HIGH_DECIMAL, _HIGHEST_DECIMAL, _LOW_PERCENT = 0.08, 0.25, 0.5
# One decimal price in 3 could be 32nds, so one table in 80 with 4, and one in 9,000 with 8.
_SOME_POINTS, _ENOUGH_POINTS = 4, 8
_PLACEHOLDER_YEARS, _PLACEHOLDER_ISSUERS = 40, 3


class PlaceholdersTally:
    """The years whose 31 December is the maturity of several issuers' bonds."""

    def __init__(self) -> None:
        self._issuers = defaultdict[int, set[str]](set)

    def see(self, codes: NDArray[Any], names: list[Sequence[Any]]) -> None:
        for row in np.flatnonzero(codes % 1000 == NEW_YEARS_EVE).tolist() if names else ():
            issuers = self._issuers[int(codes[row]) // 1000]
            if len(issuers) < _PLACEHOLDER_ISSUERS:
                name = as_text(names[0][row])
                words = words_of(re.split(r"\d", name)[0])[:2]
                issuers.add(" ".join(words) or name[:6])

    def after(self, day: date) -> tuple[date, ...]:
        shared = (y for y, each in self._issuers.items() if len(each) == _PLACEHOLDER_ISSUERS)
        return tuple(date(y, 12, 31) for y in sorted(shared) if y >= day.year + _PLACEHOLDER_YEARS)


class MarketsTally:
    """What a column that is headed Market holds."""

    def __init__(self) -> None:
        self._seen: set[str] = set()  # our markets, and "" for any other text

    def see(self, cells: Sequence[Any]) -> None:
        self._seen.update(market_named(cell) for cell in set(cells) if tidy(cell) is not None)

    @property
    def has_ours(self) -> bool:
        return bool(self._seen - {"", NO_MARKET})

    @property
    def are_countries(self) -> bool:
        return self.has_ours and "" in self._seen and all(map(is_a_country, self._seen - {""}))


class RatesTally:
    """How large the values of a column of rates are. Zeros do not count."""

    def __init__(self) -> None:
        self.signed = self.count = 0  # with a % sign, and without
        self._at_least = dict.fromkeys((_HIGH_DECIMAL, _HIGHEST_DECIMAL, _LOW_PERCENT, 1), 0)
        self._below, self._above = 0.0, np.inf  # the nearest to `_LOW_PERCENT`

    def see(self, cells: Sequence[Any]) -> NDArray[Any]:
        numbers = plain_numbers(cells)
        if numbers is None:
            numbers = np.fromiter(map(_unsigned_rate, cells), float, len(cells))
        self.signed += int(np.isinf(numbers).sum())
        sizes = abs(numbers[np.isfinite(numbers) & (numbers != 0)])
        self.count += len(sizes)
        for size in self._at_least:
            self._at_least[size] += int((sizes >= size).sum())
        self._below = sizes.max(initial=self._below, where=sizes < _LOW_PERCENT)
        self._above = sizes.min(initial=self._above, where=sizes >= _LOW_PERCENT)
        return numbers

    @property
    def are_high(self) -> bool:
        """For decimals: 0.125 is as likely to be an eighth of a percent as 12.5%."""
        return 2 * self._at_least[_HIGH_DECIMAL] >= self.count

    def unit(self, heading: str, shown_as: str, *, are_coupons: bool) -> tuple[str, str]:
        """The unit of those without a % sign, or empty if it is not shown, and the reason."""
        has_large, lead = (
            self._at_least[_HIGHEST_DECIMAL],
            2 * self._at_least[_LOW_PERCENT] - self.count,
        )
        if 2 * self._at_least[1] >= self.count:
            return "percent", "its usual values are 1 or more"
        if are_coupons and (lead or (self._below + self._above) / 2 - _LOW_PERCENT) >= 0:
            return "percent", "its usual values are 0.5 or more"
        if re.search(r'"[^"]*%[^"]*"|\\%', shown_as):  # a sign that does not scale the value
            return "percent", "the cells show a % sign"
        if self.signed and has_large:
            return "percent", "some have a % sign"
        if has_large:
            return "", "its usual values are small, but not all are below 0.25"
        if self.signed:
            return "", "some of its values have a % sign, and the others are below 0.25"
        if says_percent(heading):
            return "", "its heading says percent, but all its values are below 0.25"
        return "decimal", "all are below 0.25"


@lru_cache(REMEMBERED, typed=True)
def _unsigned_rate(cell: Any) -> float:
    """Infinite for a rate with a % sign, and NaN for what is no rate."""
    amount = read_amount(tidy(cell))
    return np.nan if amount is None else np.inf if amount.has_percent_sign else amount.number


class PricesTally:
    """Whether a column's decimals are really 32nds. Short bonds near par show nothing."""

    def __init__(self) -> None:
        self.example: Any = None
        self._has_decimal = False
        self._points: set[int] = set()

    def see(self, cells: Sequence[Any]) -> None:
        for cell in () if self._has_decimal else dict.fromkeys(cells):
            amount = read_amount(tidy(cell))
            if amount is None or amount.number <= 0:
                continue
            if pointed_32nds(amount.number) is None:
                self._has_decimal = True
                return
            if amount.number % 0.125:  # round decimals are too common to count
                self._points.add(int(amount.number))
                self.example = self.example or cell

    @property
    def could_be_32nds(self) -> bool:
        return not self._has_decimal

    @property
    def hint_so(self) -> bool:
        return len(self._points) >= _SOME_POINTS

    @property
    def look_so(self) -> bool:
        return len(self._points) >= _ENOUGH_POINTS


class MarksTally:
    """The table's decimal mark, for a position: "1,500" has two readings. No price has."""

    def __init__(self) -> None:
        self._of_positions = ""
        self._of_others = Counter[str]()

    def see(self, cells: Sequence[Any], *, are_positions: bool) -> None:
        if self._of_positions or (not are_positions and self._of_others.total() > 1000):
            return
        if (text := joined(cells)) is not None and "." not in text and "," not in text:
            return
        texts = [cell for cell in cells if isinstance(cell, str) and ("." in cell or "," in cell)]
        if are_positions:
            amounts = filter(None, (read_amount(tidy(text)) for text in dict.fromkeys(texts)))
            self._of_positions = next((a.decimal_mark for a in amounts if a.decimal_mark), "")
        else:
            self._of_others.update(re.findall(r"([.,])\d+[^\d\n]*$", "\n".join(texts), re.M))

    @property
    def decimal(self) -> str:
        return self._of_positions or max(("", ".", ","), key=self._of_others.__getitem__)


class DatesTally:
    """What the dates that are written in numbers show of their order."""

    def __init__(self) -> None:
        self.settled_by: dict[str, str] = {}  # an example for each order
        self.unsettled = ""  # an example with two readings
        self._seen: set[Any] = set()

    def see(self, cells: Sequence[Any]) -> None:
        if len(self._seen) > REMEMBERED:
            self._seen.clear()
        for cell in filterfalse(self._seen.__contains__, cells):
            self._seen.add(cell)
            self._see(cell)

    def _see(self, cell: Any) -> None:
        readings = orders_of(tidy(cell))
        if len(readings) == 1:
            self.settled_by.setdefault(next(iter(readings)), cell)
        elif len(set(readings.values())) > 1:
            self.unsettled = self.unsettled or cell
