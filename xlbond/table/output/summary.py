"""What a priced table comes to: totals, kinds of problem, and notes. It keeps only a few rows."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlbond.errors import show
from xlbond.table.files.rows import Batch, Table
from xlbond.table.meaning.cells import REMEMBERED, as_text, orders_of, tidy
from xlbond.table.meaning.headings import other_columns
from xlbond.table.meaning.layout import Layout, decisions, unused_columns
from xlbond.table.valuation import Priced

_ROWS_NAMED = 5
_MOST_CURRENCIES = 10
_NOT_FIXED = {
    "a bill": r"\b(t-?)?bills?\b",
    "a floater": r"\b(float(er|ing)?s?|frns?|variable)\b",
    "a linker": r"\b(tips|linkers?|(index|inflation)[- _]?(linked|protected|indexed))\b",
    "cash": r"\b(cash|money market)\b",
    "a total": r"^\W*(grand |sub-?|portfolio |weighted )?(totals?|average)\W*$",
}
_YES = ("yes", "y", "true")
_ANY_NOT_FIXED = re.compile("|".join(_NOT_FIXED.values()))


@dataclass
class Rows:
    """The rows of which one thing is to be said."""

    text: str = ""  # as it is said of the first
    count: int = 0
    first: list[int] = field(default_factory=list)

    def add(self, text: str, numbers: Sequence[int]) -> None:
        self.text = self.text or text
        self.count += len(numbers)
        self.first += numbers[: _ROWS_NAMED - len(self.first)]

    @property
    def where(self) -> str:
        if self.count == 1:
            return f"1 row ({self.first[0]})"
        more = ", ..." if self.count > len(self.first) else ""
        return f"{self.count:,} rows ({', '.join(map(str, self.first))}{more})"


class Total(NamedTuple):
    label: str
    value: float
    decimals: int
    is_rate: bool = False


class Summary:
    def __init__(self, table: Table, layout: Layout) -> None:
        self.table, self.layout = table, layout
        self.rows = self.priced = 0
        self.first: Priced | None = None
        self._problems = defaultdict[str, Rows](Rows)
        self._notes = defaultdict[str, Rows](Rows)
        self._sums = defaultdict[str, float](float)
        self._currencies: set[str] = set()
        self._widest_gap = 0.0, 0  # between our yield and the file's, and its row

    def add(self, priced: Priced) -> None:
        numbers, is_priced = np.array(priced.batch.numbers), priced.is_priced
        self.first = self.first or priced
        self.rows += len(numbers)
        self.priced += int(is_priced.sum())
        for row in np.flatnonzero(~is_priced).tolist():
            text = priced.results["xb_problem"][row]
            self._problems[_kind_of(text)].add(text, [priced.batch.numbers[row]])
        for text, rows in _row_notes(priced, self.layout):
            if (rows & is_priced).any():
                self._notes[text].add(text, numbers[rows & is_priced].tolist())
        with np.errstate(all="ignore"):
            if "position" in priced.bonds:
                self._add_positions(priced)
            if {"price", "yield"} <= priced.bonds.keys():
                gaps = abs(priced.results["xb_yield"] - priced.bonds["yield"])
                self._sums["gaps"] += np.nansum(gaps)
                self._sums["compared"] += np.isfinite(gaps).sum()
                row = np.nan_to_num(gaps, nan=-1).argmax()
                if gaps[row] >= self._widest_gap[0]:
                    self._widest_gap = gaps[row], numbers[row]

    def _add_positions(self, priced: Priced) -> None:
        results, value = priced.results, priced.results["xb_market_value"]
        held = ~np.isnan(value)
        for name, amounts in {
            "held": held,
            "face": priced.bonds["position"],
            "value": value,
            "dv01": results["xb_position_dv01"],
            "yield": value * results["xb_yield"],
            "duration": value * results["xb_modified_duration"],
        }.items():
            self._sums[name] += float(amounts[held].sum())
        for place in other_columns(self.layout.headings, "currency")[:1]:
            if len(self._currencies) < _MOST_CURRENCIES:
                cells = set(np.array(priced.batch.column(place), object)[held])
                self._currencies.update(as_text(tidy(cell)).upper() for cell in cells if tidy(cell))

    def reading(self) -> list[tuple[str, str]]:
        table = self.table
        origin = f"{table.origin}, with headings in row {table.headings_row}"
        lines = [("file", origin), *decisions(self.layout)]
        lines += [("not read", f"sheet {show(n)}, which has bonds too") for n in table.other_sheets]
        for label, rows in (("title", table.titles), ("footer", table.footer)):
            if rows:
                words = " ".join(" ".join(map(as_text, rows[0])).split())
                more = f" and {len(rows) - 1} more" if len(rows) > 1 else ""
                lines.append((label, f"left out: the row {show(words)}{more}"))
        return lines

    def totals(self) -> list[Total]:
        """Of the positions that were priced. The means are weighted by market value."""
        sums = self._sums
        if not sums["held"]:
            return []
        totals = [Total("Face amount", sums["face"], 2), Total("Market value", sums["value"], 2)]
        if sums["value"]:
            totals.append(Total("Weighted yield", sums["yield"] / sums["value"], 3, is_rate=True))
            totals.append(Total("Modified duration", sums["duration"] / sums["value"], 3))
        totals.append(Total("DV01", sums["dv01"], 2))
        return [total for total in totals if np.isfinite(total.value)]

    def problems(self) -> list[Rows]:
        return sorted(self._problems.values(), key=lambda rows: -rows.count)

    def notes(self, option: str = "--column {}=HEADING") -> Iterator[str]:
        """`option` is how the user names a field's column."""
        if compared := int(self._sums["compared"]):
            widest, row = self._widest_gap
            mean = self._sums["gaps"] / compared
            yield (
                f"our yields differ from the file's by {mean * 1e4:,.2f} bp "
                f"on average, and by {widest * 1e4:,.2f} bp at most (row {row})"
            )
        if len(self._currencies) > 1:
            names = ", ".join(map(show, sorted(self._currencies)[:_MOST_CURRENCIES]))
            yield f"the totals add up different currencies, unconverted: {names}"
        for rows in self._notes.values():
            yield f"{rows.where}: {rows.text}"
        for text, name in unused_columns(self.layout):
            yield f"{text}; see {option.format(name)}" if name else text


@lru_cache(REMEMBERED)
def _kind_of(problem: str) -> str:
    """A problem without its values."""
    return re.sub(r"""'(?:\\.|[^'\\])*'|"[^"]*"|\S*\d\S*""", "", problem)


def _row_notes(priced: Priced, layout: Layout) -> Iterator[tuple[str, NDArray[np.bool_]]]:
    """What may make a row's results wrong, although it has them."""
    bonds, yld = priced.bonds, priced.results["xb_yield"]
    marked = np.zeros(len(yld), bool)
    for kind, place, rows in _marks(priced.batch, layout.headings):
        text = f"marked as {kind} in {layout.heading(place)}, but priced as a fixed-rate bond"
        yield text, rows & ~marked
        marked |= rows
    if layout.date_order and _has_dates_and_text(
        cells := priced.batch.column(layout.places["maturity"])
    ):
        yield (
            "a real date among dates in text; a spreadsheet may have swapped its day and month",
            np.array([isinstance(cell, date) and cell.month != cell.day <= 12 for cell in cells]),
        )
    no_dates = np.full(len(yld), np.datetime64("NaT", "D"))
    dated, first_coupon = bonds.get("dated", no_dates), bonds.get("first_coupon", no_dates)
    a_year_ago = bonds["settlement"] - np.timedelta64(366, "D")
    yield (
        "within a year of the issue date, and priced without an odd first coupon",
        (bonds.get("issue", no_dates) >= a_year_ago) & np.isnat(dated),
    )
    yield (
        "within a year of the dated date, with no first coupon date: a long first coupon needs one",
        (dated >= a_year_ago) & np.isnat(first_coupon),
    )
    if "call_date" in bonds:
        call, has_price = bonds["call_date"], ~np.isnan(bonds["call_price"])
        yield "a call has only its date or its price, so is left out", np.isnat(call) == has_price
        yield (
            "the call date has passed; a bond that is callable now needs its next one",
            (call <= bonds["settlement"]) & has_price,
        )
        if layout.quote == "yield":
            yield (
                "priced to maturity, though the call is worse; check that it is no yield to worst",
                priced.results["xb_worst_date"] < bonds["maturity"],
            )
    if "frequency" in bonds:
        yield "6 coupons a year; check that the frequency is not in months", bonds["frequency"] == 6
    if "market" in layout.places and not layout.options.market:
        yield "no market is named, so the street method is used", bonds["market"] == layout.market
    if "position" in bonds:
        yield "no position, so not in the totals", np.isnan(bonds["position"])
    price = priced.results["xb_price"]
    yield "a price below 5 or above 300; check that it is per 100", (price < 5) | (price > 300)
    yield "a yield above 30% or below -3%; check the units", (yld > 0.3) | (yld < -0.03)
    yield "a coupon below 0.1%; check its unit", (bonds["rate"] > 0) & (bonds["rate"] < 0.001)
    if layout.quote == "yield":
        yield "a yield within 0.1% of 0; check its unit", (yld != 0) & (abs(yld) < 0.001)


def _marks(batch: Batch, headings: list[str]) -> Iterator[tuple[str, int, NDArray[np.bool_]]]:
    """Each kind of row that is no fixed-rate bond, with the column that says so, and the rows."""
    for place in other_columns(headings, "kind") + other_columns(headings, "name"):
        cells = batch.column(place)
        for kind in sorted(set(filter(None, map(_not_fixed, set(cells))))):
            yield kind, place, np.array([_not_fixed(cell) == kind for cell in cells])
    for place, heading in enumerate(headings):
        if kind := _not_fixed(heading):  # such as TIPS, over Yes and No
            yield kind, place, np.array([str(cell).lower() in _YES for cell in batch.column(place)])


def _has_dates_and_text(cells: Sequence[Any]) -> bool:
    """So Excel leaves a file in a foreign date order: it converts only what fits its own."""
    has_dates = any(issubclass(kind, date) for kind in set(map(type, cells)))
    return has_dates and any(orders_of(tidy(cell)) for cell in set(cells))


@lru_cache(REMEMBERED)
def _not_fixed(cell: Any) -> str:
    if not _ANY_NOT_FIXED.search(text := as_text(cell).lower()):
        return ""
    return next(kind for kind, words in _NOT_FIXED.items() if re.search(words, text))
