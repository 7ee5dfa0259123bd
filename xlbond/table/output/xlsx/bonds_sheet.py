"""The Bonds sheet: the user's own columns, as numbers and dates, and then the results."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import IO, Any, NamedTuple

import numpy as np

from xlbond.table.meaning.cells import REMEMBERED, Percent, as_text, read_amount, tidy
from xlbond.table.meaning.layout import DATES
from xlbond.table.output.summary import Summary
from xlbond.table.output.xlsx.holdings import rows_that_differ
from xlbond.table.output.xlsx.legend_sheet import RESULTS
from xlbond.table.output.xlsx.streaming import MAX_TEXT, Cells, StreamedRows
from xlbond.table.output.xlsx.style import (
    BLUE,
    DIFFERS,
    HEADING,
    HEADING_HEIGHT,
    LEFT,
    NO_BOND,
    PROBLEM,
    RIGHT,
    Book,
)
from xlbond.table.valuation import Priced

_SAMPLE, _WIDEST = 1000, 60  # rows, and letters
_LOOKS: tuple[dict[str, Any], ...] = {}, PROBLEM, NO_BOND, DIFFERS
_NUMBER = re.compile(r"-?(0|[1-9][\d,.' ]{0,17}?)(?:[.,](\d{1,10}))? ?%?")
_IDENTIFIER = re.compile(
    r"cusip|sedol|isin|wkn|code|ticker|account|no\b|number|name"
    r"|(?<![bma])id\b",  # but not Bid, Mid or Paid
    re.I,
)


class _Column(NamedTuple):
    """How one of the user's columns is shown."""

    convert: Callable[[Any], Any] = lambda cell: cell
    number_format: str = "General"


class BondsSheet:
    """The first sheet, where programs look for the table."""

    def __init__(self, book: Book, summary: Summary, scratch: IO[bytes]) -> None:
        self._book, self._layout, self._formats = book, summary.layout, summary.table.formats
        self._columns: dict[int, _Column] = {}
        self._widths: list[int] = []
        self._cells: list[list[Cells]] = []  # for each look, of each column
        width = len(self._layout.kept) + len(self._layout.added)
        self.rows = StreamedRows(scratch, width)
        self._sheet = sheet = book.add_sheet("Bonds")
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, self._layout.rows, width - 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.repeat_rows(0)

    def add(self, priced: Priced) -> None:
        columns = [self._kept(priced, place) for place in self._layout.kept]
        columns += [values.tolist() for values in priced.results.values()]
        formats = [column.number_format for column in self._columns.values()]
        formats += [RESULTS[name].number_format for name in priced.results]
        if not self._cells:
            self._write_headings(columns, formats)
            self._cells = [[Cells(self._book, each, look) for each in formats] for look in _LOOKS]
        self._widen(columns, formats)
        self.rows.add(
            list(map(Cells.xml, self._cells[look], row))
            for look, row in zip(_looks(priced), zip(*columns, strict=True), strict=True)
        )

    def _kept(self, priced: Priced, place: int) -> list[Any]:
        """One of the user's columns. Its dates are as they were read, where the cell has one."""
        cells = priced.batch.column(place)
        if place not in self._columns:
            self._columns[place] = self._column(place, cells)
        for name in DATES:
            if self._layout.places.get(name) == place:
                pairs = zip(priced.written[name].tolist(), cells, strict=True)
                return [day if day and tidy(cell) else cell for day, cell in pairs]
        return list(map(self._columns[place].convert, cells))

    def _column(self, place: int, cells: Sequence[Any]) -> _Column:
        """Text becomes numbers where its column is all numbers, and shows as many decimals."""
        layout = self._layout
        percents = [str(cell) for cell in cells if isinstance(cell, Percent)]
        texts = [text for cell in cells if isinstance(cell, str) and (text := tidy(cell))]
        is_field = place in layout.places.values()
        matches = [match for match in map(_NUMBER.fullmatch, texts + percents) if match]
        if not is_field and (
            len(matches) < len(texts + percents) or _IDENTIFIER.search(layout.headings[place])
        ):
            texts = []
        if not texts and not percents:
            return _Column(number_format=self._formats.get(place, "General"))
        is_small = is_field and place not in map(layout.places.get, layout.large_terms)
        marks = ".," if is_small else layout.decimal_mark or "."
        if not is_field:  # 0.985 shows what 1.085 is, whatever the other columns use
            amounts = filter(None, map(read_amount, texts))
            marks = next((each.decimal_mark for each in amounts if each.decimal_mark), marks)
        convert = lru_cache(REMEMBERED, typed=True)(partial(_as_number, marks=marks))
        numbers = [each for each in map(convert, texts + percents) if not isinstance(each, str)]
        decimals = max(
            (len(str(each).rstrip("%").partition(".")[2]) for each in numbers), default=0
        )
        is_whole = all(isinstance(each, float) and each.is_integer() for each in numbers)
        is_large = any(isinstance(each, float) and abs(each) >= 10_000 for each in numbers)
        fraction = "" if is_whole else "." + "0" * min(max(decimals, 2), 6)
        return _Column(convert, ("#,##0" if is_large else "0") + fraction)

    def _widen(self, columns: list[list[Any]], formats: list[str]) -> None:
        """To fit a sample of the cells, and the largest number, which would else show as ###."""
        for place, (cells, shown) in enumerate(zip(columns, formats, strict=True)):
            numbers = (cell for cell in cells if type(cell) is float and cell == cell)
            shown_cells = [*cells[:_SAMPLE], max(numbers, key=abs, default="")]
            width = max(self._widths[place], *(_width(cell, shown) for cell in shown_cells))
            self._widths[place] = min(width, _WIDEST)
            self._sheet.set_column(place, place, self._widths[place])

    def _write_headings(self, columns: list[list[Any]], formats: list[str]) -> None:
        layout, sheet = self._layout, self._sheet
        headings = [layout.headings[place] for place in layout.kept] + layout.added
        sheet.set_row(0, HEADING_HEIGHT)
        for place, (heading, cells) in enumerate(zip(headings, columns, strict=True)):
            self._widths.append(len(heading) + 2)
            if place < len(layout.kept):
                fill, is_text = {}, all(isinstance(cell, str) for cell in cells[:_SAMPLE])
            else:
                fill, is_text = {"bg_color": BLUE}, formats[place] == "General"
            style = self._book.style(**HEADING | fill | (LEFT if is_text else RIGHT))
            sheet.write_string(0, place, heading[:MAX_TEXT], style)


def _looks(priced: Priced) -> list[int]:
    """Each row's place in `_LOOKS`."""
    has_problem = priced.results["xb_problem"].astype(bool)
    marked = [has_problem, ~priced.is_priced, rows_that_differ(priced)]
    return list(np.select(marked, [1, 2, 3]).tolist())


def _as_number(cell: Any, marks: str) -> Any:
    """Text that is a plain number, as that. An identifier's zeros, 32nds and the like stay text."""
    text = tidy(cell) if isinstance(cell, str) else None
    if not text or not _NUMBER.fullmatch(text) or sum(map(str.isdigit, text)) > 15:
        return cell
    amount = read_amount(text, marks)
    if amount is None:
        return cell
    return Percent(amount.number / 100) if amount.has_percent_sign else amount.number


def _width(cell: Any, number_format: str) -> int:
    if isinstance(cell, float):
        decimals = 6 if number_format == "General" else len(number_format.partition(".")[2])
        return len(f"{cell:,.{decimals}f}") + 3
    return len(as_text(cell)) + 3
