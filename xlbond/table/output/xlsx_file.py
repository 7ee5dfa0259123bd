"""Write a priced table as a workbook to send on: the bonds, then a summary with charts."""

import re
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime, time
from functools import cache, partial
from tempfile import TemporaryDirectory
from typing import IO, Any, NamedTuple

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

from xlbond.table.meaning.cells import Percent, as_text, read_amount, tidy, unwrapped
from xlbond.table.meaning.layout import DATES
from xlbond.table.options import TableError
from xlbond.table.output.summary import Summary
from xlbond.table.output.xlsx_summary import BLUE, DATE, NAVY, Charts, write_summary, write_text
from xlbond.table.valuation import Priced

MAX_ROWS = 1_048_575  # a sheet's, less the headings
MAX_TEXT = 32_767

_FORMATS = {
    "xb_yield": "0.000%",
    "xb_yield_to_worst": "0.000%",
    "xb_modified_duration": "0.00",
    "xb_convexity": "0.0",
    "xb_dv01": "0.0000",
    "xb_market_value": "#,##0",
    "xb_position_dv01": "#,##0.00",
    "xb_worst_date": DATE,
}
_MARKED = {"bg_color": "#FCE8E6", "font_color": "#9C1C12"}
_NUMBER = re.compile(r"-?(0|[1-9][\d,.' ]{0,17}?)(?:[.,](\d{1,10}))? ?%?")
_IDENTIFIER = re.compile(
    r"cusip|sedol|isin|wkn|code|ticker|account|no\b|number|name"
    r"|(?<![bma])id\b",  # but not Bid, Mid or Paid
    re.I,
)
_FIRST_SHEET_DAY = date(1900, 3, 1)


class _Column(NamedTuple):
    """How one of the user's columns is shown."""

    convert: Callable[[Any], Any] = lambda cell: cell
    number_format: str = "General"


def write_xlsx(file: IO[bytes], summary: Summary, batches: Iterable[Priced], name: str) -> None:
    """`summary` must have taken in each batch by the time that it comes."""
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        options = {"constant_memory": True, "tmpdir": folder, "use_zip64": True}
        book = xlsxwriter.Workbook(file, options)
        bonds, charts = _BondsSheet(book, summary), Charts(summary.layout)
        try:
            for priced in batches:
                bonds.add(priced)
                charts.add(priced)
        except BaseException:
            bonds.sheet.fh.close()
            raise
        write_summary(book, summary, charts, name)
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None


class _BondsSheet:
    def __init__(self, book: Any, summary: Summary) -> None:
        self.sheet = sheet = book.add_worksheet("Bonds")
        self._layout, self._formats = summary.layout, summary.table.formats
        self._style = cache(lambda **traits: book.add_format(traits))
        self._columns: dict[int, _Column] = {}
        self._row = 0
        width = len(self._layout.kept) + len(self._layout.added)
        sheet.freeze_panes(1, 1)
        sheet.autofilter(0, 0, self._layout.rows, width - 1)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)

    def add(self, priced: Priced) -> None:
        layout, batch = self._layout, priced.batch
        is_first = self._row == 0
        dates = {layout.places[name]: priced.bonds[name] for name in DATES if name in layout.places}
        columns, formats = [], []
        for place in layout.kept:
            cells = batch.column(place)
            if is_first:
                self._columns[place] = self._column(place, cells)
            convert, number_format = self._columns[place]
            if place in dates:  # as they were read, where the cell has one
                pairs = zip(dates[place].tolist(), cells, strict=True)
                columns.append([day if day and tidy(cell) else cell for day, cell in pairs])
            else:
                columns.append(list(map(convert, cells)))
            formats.append(number_format)
        for name, values in priced.results.items():
            columns.append(values.tolist())
            formats.append(_FORMATS.get(name, "0.000"))
        if is_first:
            self._write_headings(columns, formats)
        for row in zip(*columns, strict=True):
            self._row += 1
            marks = _MARKED if row[-1] else {}
            for place, (cell, number_format) in enumerate(zip(row, formats, strict=True)):
                self._write(place, cell, number_format, marks)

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
        is_small = is_field and place != layout.places.get("position")
        marks = ".," if is_small else layout.decimal_mark or "."
        if not is_field:  # 0.985 shows what 1.085 is, whatever the other columns use
            amounts = filter(None, map(read_amount, texts))
            marks = next((each.decimal_mark for each in amounts if each.decimal_mark), marks)
        convert = partial(_as_number, marks=marks)
        numbers = [each for each in map(convert, texts + percents) if not isinstance(each, str)]
        decimals = max(
            (len(str(each).rstrip("%").partition(".")[2]) for each in numbers), default=0
        )
        is_whole = all(isinstance(each, float) and each.is_integer() for each in numbers)
        is_large = any(isinstance(each, float) and abs(each) >= 10_000 for each in numbers)
        fraction = "" if is_whole else "." + "0" * min(max(decimals, 2), 6)
        return _Column(convert, ("#,##0" if is_large else "0") + fraction)

    def _write_headings(self, columns: list[list[Any]], formats: list[str]) -> None:
        layout = self._layout
        headings = [layout.headings[place] for place in layout.kept] + layout.added
        self.sheet.set_row(0, 22)
        for place, (heading, cells) in enumerate(zip(headings, columns, strict=True)):
            widths = [_width(cell, formats[place]) for cell in cells[:1000]]
            self.sheet.set_column(place, place, min(max(len(heading) + 5, *widths), 60))
            fill = NAVY if place < len(layout.kept) else BLUE
            is_text = heading == "xb_problem" or all(isinstance(c, str) for c in cells[:1000])
            side = (
                {"indent": 1} if is_text else {"align": "right", "indent": 2}
            )  # clear of the filter's button
            style = self._style(
                bold=True, font_color="white", bg_color=fill, valign="vcenter", **side
            )
            write_text(self.sheet, 0, place, heading[:MAX_TEXT], style)

    def _write(self, place: int, cell: Any, number_format: str, marks: dict[str, str]) -> None:
        sheet, row, style = self.sheet, self._row, partial(self._style, **marks)
        if cell is None or cell == "" or cell != cell:
            if marks:
                sheet.write_blank(row, place, None, style())
        elif isinstance(cell, bool):
            sheet.write_boolean(row, place, cell, style())
        elif isinstance(cell, int | float):
            sheet.write_number(row, place, cell, style(num_format=number_format))
        elif isinstance(cell, Percent):
            shown = "0.00#" if number_format == "General" else number_format
            sheet.write_number(row, place, cell.value, style(num_format=f"{shown}%"))
        elif isinstance(cell, date) and cell.toordinal() >= _FIRST_SHEET_DAY.toordinal():
            has_time = isinstance(cell, datetime) and cell.time() != time()
            sheet.write_datetime(row, place, cell, style(num_format=DATE + " hh:mm" * has_time))
        elif len(text := unwrapped(as_text(cell))) > MAX_TEXT:
            raise TableError(f"a cell is over {MAX_TEXT:,} characters, so the output must be .csv")
        else:
            write_text(sheet, row, place, text, style(indent=1))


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
