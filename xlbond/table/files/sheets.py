"""The table in a workbook: which sheet holds it, and which others hold bonds too."""

import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import date, timedelta
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError

from xlbond.errors import show
from xlbond.table.files.rows import MAX_TITLE_ROWS, Progress, Table, find_headings, table_in
from xlbond.table.files.workbooks import xlsx_scan, xml_book
from xlbond.table.files.workbooks.calamine_book import CalamineBook
from xlbond.table.files.workbooks.merged import fill_down, has_figure, join_headings
from xlbond.table.files.workbooks.sheet import UNSAVED, Book, Sheet
from xlbond.table.files.workbooks.xlsx_book import XlsxBook
from xlbond.table.meaning.cells import as_text
from xlbond.table.meaning.columns import candidates
from xlbond.table.meaning.layout import DATES
from xlbond.table.options import Options, TableError

MAX_UNPACKED_BYTES = 2_000_000_000

_FAULTS = (CalamineError, BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, ParseError)
_DRAWN_FROM_BONDS = {"Summary", "What if", "Cash flows", "Legend", "Chart data"}  # in our output
_DAY_0_OF_1904 = date(1904, 1, 1)


class _Fit(NamedTuple):
    """How much a sheet looks like a table of bonds. The first of the greatest is taken."""

    needed_fields: int = 0  # of a maturity, a coupon, and a price or yield
    has_figures: bool = False
    has_columns_of_terms: bool = False

    @property
    def holds_bonds(self) -> bool:
        return self.needed_fields == 3 and self.has_figures


def read_sheet_table(path: Path, options: Options, name: str | None, progress: Progress) -> Table:
    with _opened(path, progress) as book:
        fits = _fits(book, options)
        name = _named(book, name) if name else max(fits, key=fits.__getitem__)
        sheet, date1904 = book.read(name), book.date1904
    join_headings(sheet, options)
    _, headings_row, headings = find_headings(sheet.rows(), options)
    remarks = [f"sheet {show(name)}"]
    if fill_down(sheet, headings_row):
        remarks.append("a merged cell fills its rows")
    if any(UNSAVED in row.values() for row in sheet.cells.values()):
        remarks.append("formulas were never calculated: open it in Excel and save it")
    if date1904:
        remarks.append("dates count from 1904")
        _serials_to_dates(sheet, headings, options)
    table = table_in(sheet.rows, options)
    table.origin = remarks[0] + (f" ({'; '.join(remarks[1:])})" if remarks[1:] else "")
    table.formats = {n: sheet.formats[c] for n, c in enumerate(sheet.columns) if c in sheet.formats}
    table.likely_rows = sheet.grid_height or len(sheet.cells)
    table.date1904 = date1904
    table.other_sheets = [each for each in fits if each != name and fits[each].holds_bonds]
    return table


@contextmanager
def _opened(path: Path, progress: Progress) -> Iterator[Book]:
    try:
        with ExitStack() as stack:
            file = stack.enter_context(path.open("rb"))
            start = file.read(2)
            if start == b"PK":
                archive = stack.enter_context(ZipFile(file))
                _require_size(
                    sum(part.file_size for part in archive.infolist()), MAX_UNPACKED_BYTES
                )
                is_xlsx = xlsx_scan.WORKBOOK in xlsx_scan.parts_of(archive)
                yield XlsxBook(file, archive, progress) if is_xlsx else CalamineBook(file, archive)
            elif start == b"\xd0\xcf":
                yield CalamineBook(file)
            else:
                _require_size(path.stat().st_size, xml_book.MAX_BYTES)
                yield xml_book.XmlBook(start + file.read())
    except TableError:
        raise
    except _FAULTS as error:
        raise TableError(f"it cannot be read as a workbook: {error}") from None


def _require_size(size: int, most: int) -> None:
    if size > most:
        raise TableError(f"it unpacks to over {most:,} bytes; save it as CSV")


def _named(book: Book, name: str) -> str:
    for each in book.names:
        if each.strip().casefold() == name.strip().casefold():
            return each
    raise TableError(f"no sheet is named {show(name)}", "sheet", tuple(book.names))


def _fits(book: Book, options: Options) -> dict[str, _Fit]:
    """In our own output, the sheets that are drawn from the bonds do not count."""
    fits = dict.fromkeys(book.visible or book.names, _Fit())
    if not fits:
        raise TableError("it is empty")
    is_our_output = False
    for name in fits:
        with suppress(TableError, *_FAULTS):  # a fault matters only in the sheet that is chosen
            sheet = book.glance(name)
            count, number, headings = find_headings(sheet.rows(), options)
            below = islice(sheet.rows(), number, number + MAX_TITLE_ROWS)
            has_terms = all(candidates(headings, each, options) for each in ("maturity", "rate"))
            fits[name] = _Fit(count, any(map(has_figure, below)), has_terms)
            is_our_output |= name == "Bonds" and "xb_problem" in headings
    return {n: fit for n, fit in fits.items() if not (is_our_output and n in _DRAWN_FROM_BONDS)}


def _serials_to_dates(sheet: Sheet, headings: list[str], options: Options) -> None:
    """Written to the output as they are, bare numbers would there count from 1900."""
    places = {place for field in DATES for place in candidates(headings, field, options)}
    columns = sheet.columns
    for number, row in enumerate(sheet.rows()):
        for place in places if row else ():
            days = as_text(row[place]).strip()
            if re.fullmatch(r"[1-9]\d{4}(\.\d+)?", days, re.ASCII):
                sheet.cells[number][columns[place]] = _DAY_0_OF_1904 + timedelta(int(days[:5]))
