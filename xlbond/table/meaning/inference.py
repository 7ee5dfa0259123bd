"""Decide by the whole column what one cell cannot tell: units, the date order, the decimal mark."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import filterfalse
from typing import Any

import numpy as np

from xlbond.errors import show
from xlbond.table.files.rows import Progress, Table
from xlbond.table.meaning.cells import (
    REMEMBERED,
    joined,
    orders_of,
    plain_numbers,
    pointed_32nds,
    read_amount,
    tidy,
)
from xlbond.table.meaning.fields import given_market, given_settlement, names_a_market
from xlbond.table.meaning.headings import find_columns, other_columns, says_percent
from xlbond.table.meaning.last_coupon import with_odd_last_coupons
from xlbond.table.meaning.layout import DATES, PRICES, RATES, Layout
from xlbond.table.options import CHOICES, Options, TableError

_HIGHEST_DECIMAL = 0.25
_ENOUGH_POINTS = 8  # one decimal price in 3 could be 32nds, so one such table in 9,000


def infer_layout(table: Table, options: Options, progress: Progress | None = None) -> Layout:
    settlement, market = given_settlement(options), given_market(options)
    places = find_columns(table.headings, options)
    dates, other_dates, marks = _Dates(), _Dates(), _Marks()
    rates = {name: _Rates() for name in RATES if name in places}
    prices = _Prices()
    has_markets = "market" in options.columns
    rows, width = 0, len(table.headings)
    for batch in table.batches():
        rows, width = rows + len(batch.numbers), max(width, batch.width)
        for name, place in places.items():
            if name in DATES and not options.date_order:
                dates.see(batch.column(place))
            if name in RATES:
                rates[name].see(batch.column(place))
            if name == "price" and not options.prices:
                prices.see(batch.column(place))
            if name in (*RATES, *PRICES, "position"):
                marks.see(batch.column(place), are_positions=name == "position")
            if name == "market" and not has_markets:
                has_markets = any(map(names_a_market, set(batch.column(place))))
        if not dates.settled_by and not options.date_order:
            for place in set(other_columns(table.headings, "date")).difference(places.values()):
                other_dates.see(batch.column(place))
        if progress:
            progress(rows, max(rows, table.likely_rows))

    if prices.look_like_32nds:
        reason = f"no price has over 31 after its point, so {show(prices.example)} may be in 32nds"
        raise TableError(reason, "prices", CHOICES["prices"])
    if not has_markets:
        places.pop("market", None)
    units, reasons = {}, {}
    for name, seen in rates.items():
        place = places[name]
        try:
            unit = seen.unit(table.headings[place], table.formats.get(place, ""), options)
            units[name], reasons[name] = unit
        except TableError:
            if name == "rate" or "price" not in places:
                raise
            del places[name]  # it would only have been compared
    order, reasons["dates"] = _date_order(dates, other_dates, options)
    headings = table.headings + [""] * (width - len(table.headings))
    layout = Layout(
        options, headings, places, rows, settlement, market, units, order, marks.decimal, reasons
    )
    return with_odd_last_coupons(table, layout)


class _Rates:
    """How large the values of a column of rates are."""

    def __init__(self) -> None:
        self.signed = self.small = self.middling = self.large = 0

    def see(self, cells: Sequence[Any]) -> None:
        numbers = plain_numbers(cells)
        if numbers is None:
            numbers = np.fromiter(map(_unsigned_rate, cells), float, len(cells))
        sizes = abs(numbers)
        self.signed += int(np.isinf(sizes).sum())
        self.small += int(((sizes > 0) & (sizes < _HIGHEST_DECIMAL)).sum())
        self.middling += int(((sizes >= _HIGHEST_DECIMAL) & (sizes < 1)).sum())
        self.large += int(((sizes >= 1) & (sizes < np.inf)).sum())

    def unit(self, heading: str, shown_as: str, options: Options) -> tuple[str, str]:
        """The unit of those without a % sign, and the reason for it."""
        if not self.small + self.middling + self.large:
            return "percent", "the cells have a % sign" if self.signed else "none is above 0"
        if options.rates:
            return options.rates, "as given"
        if self.large >= self.small + self.middling:
            return "percent", "its usual values are 1 or more"
        if re.search(r'"[^"]*%[^"]*"|\\%', shown_as):  # a sign that does not scale the value
            return "percent", "the cells show a % sign"
        if self.signed and self.middling + self.large:
            return "percent", "some have a % sign"
        if self.middling + self.large:
            doubt = "its usual values are below 1, but not all are below 0.25"
        elif self.signed:
            doubt = "some of its values have a % sign, and the others are below 0.25"
        elif says_percent(heading):
            doubt = "its heading says percent, but all its values are below 0.25"
        else:
            return "decimal", "all are below 0.25"
        reason = f"{show(heading.strip())} may be in percent or in decimals: {doubt}"
        raise TableError(reason, "rates", CHOICES["rates"])


@lru_cache(REMEMBERED, typed=True)
def _unsigned_rate(cell: Any) -> float:
    """Infinite for a rate with a % sign, and NaN for what is no rate."""
    amount = read_amount(tidy(cell))
    return np.nan if amount is None else np.inf if amount.has_percent_sign else amount.number


class _Prices:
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
    def look_like_32nds(self) -> bool:
        return not self._has_decimal and len(self._points) >= _ENOUGH_POINTS


class _Marks:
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


class _Dates:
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


def _date_order(dates: _Dates, others: _Dates, options: Options) -> tuple[str | None, str]:
    """The order of the dates that are written in numbers, and the reason for it."""
    if options.date_order:
        return options.date_order, "as given"
    if not dates.settled_by and not dates.unsettled and len(others.settled_by) != 1:
        return None, ""
    settled_by = dates.settled_by or others.settled_by
    if len(settled_by) > 1:
        examples = " and ".join(f"{show(cell)} is {order}" for order, cell in settled_by.items())
        raise TableError(f"the dates are in two orders: {examples}", "date_order", (*settled_by,))
    for order, cell in settled_by.items():
        return order, f"as {show(cell)} shows"
    if options.usual_date_order in ("DMY", "MDY"):
        return options.usual_date_order, "as in Excel"
    reason = f"no date shows whether the day or the month is first in {show(dates.unsettled)}"
    raise TableError(reason, "date_order", ("DMY", "MDY"))
