"""A workbook's plain values, which calamine reads: all that is read of an xls, xlsb or ods file."""

import os
import re
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import islice
from typing import IO
from xml.etree.ElementTree import iterparse
from zipfile import ZipFile

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from xlbond.table.files.rows import MAX_TITLE_ROWS
from xlbond.table.files.workbooks.sheet import Block, Sheet
from xlbond.table.options import TableError

_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
# The record that names the date system, and the start of the next: the precision, or a font.
_XLS_DATE_SYSTEM = re.compile(rb"\x22\0\x02\0([\0\x01])\0(?:\x0e\0\x02|\x31\0.)\0", re.DOTALL)
_XLSB_SETTINGS = b"\x99\x01"  # the record whose first bit names it


class ReaderPanicError(TableError):
    """calamine gave up, as it does at a date far outside the calendar."""


class CalamineBook:
    def __init__(self, file: IO[bytes], archive: ZipFile | None = None) -> None:
        self._file, self._archive = file, archive
        file.seek(0)
        with _panic_as_error():  # by its content, whatever the file's name says
            book = CalamineWorkbook.from_filelike(file)
        self._grid = cache(book.get_sheet_by_name)
        self.names = book.sheet_names
        self.visible = [
            s.name for s in book.sheets_metadata if s.visible == SheetVisibleEnum.Visible
        ]

    @property
    def date1904(self) -> bool:
        if self._archive is None:
            self._file.seek(0)
            found = _XLS_DATE_SYSTEM.search(self._file.read())
            return found is not None and found[1] == b"\x01"
        if "xl/workbook.bin" in self._archive.namelist():
            return _xlsb_is_1904(self._archive.read("xl/workbook.bin"))
        return self._ods_has(rb'null-date [^<>]*date-value="1904-01-01')

    def glance(self, name: str) -> Sheet:
        return self._sheet(name, MAX_TITLE_ROWS)

    def read(self, name: str) -> Sheet:
        sheet = self._sheet(name, None)
        if self._archive and self._ods_has(rb'number-rows-spanned="(?!1")'):
            with self._archive.open("content.xml") as content:
                sheet.merged = list(_ods_merged(content, name))
        return sheet

    def _sheet(self, name: str, rows: int | None) -> Sheet:
        with _panic_as_error():
            grid = self._grid(name)
            if grid.start is None or grid.end is None:
                return Sheet()
            deque(islice(grid.iter_rows(), rows), 0)  # so that a panic comes here, if at all
        merged = [Block(*first, *last) for first, last in grid.merged_cell_ranges or ()]
        return Sheet(grid, range(grid.start[1], grid.end[1] + 1), grid.end[0] + 1, merged=merged)

    def _ods_has(self, pattern: bytes) -> bool:
        if self._archive is None or "content.xml" not in self._archive.namelist():
            return False
        return re.search(pattern, self._archive.read("content.xml")) is not None


@contextmanager
def _panic_as_error() -> Iterator[None]:
    """Rust prints a panic straight to standard error, and raises what is no `Exception`."""
    standard_error = os.dup(2)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    except BaseException as error:
        is_bad_year = isinstance(error, ValueError)  # as older versions have it
        if type(error).__name__ != "PanicException" and not is_bad_year:
            raise
        why = "it is damaged, or holds a date far outside the calendar; save it as .xlsx or .csv"
        raise ReaderPanicError(why) from None
    finally:
        os.dup2(standard_error, 2)
        os.close(standard_error)


def _xlsb_is_1904(records: bytes) -> bool:
    """A record is its kind, its size and its content. The first two take 7 bits to a byte."""
    head, start = re.compile(rb"([\x80-\xff]?[\0-\x7f])([\x80-\xff]{0,3}[\0-\x7f])(?=(.))", re.S), 0
    while found := head.match(records, start):
        if found[1] == _XLSB_SETTINGS:
            return bool(found[3][0] & 1)
        start = found.end() + sum((byte & 0x7F) << 7 * n for n, byte in enumerate(found[2]))
    return False


def _ods_merged(content: IO[bytes], name: str) -> Iterator[Block]:
    is_ours, top = False, 0
    for event, element in iterparse(content, ("start", "end")):
        if (event, element.tag) == ("start", f"{_ODS_TABLE}table"):
            is_ours, top = element.get(f"{_ODS_TABLE}name") == name, 0
        elif (event, element.tag) == ("end", f"{_ODS_TABLE}table-row"):
            left = 0
            for cell in element if is_ours else ():
                rows, columns, repeats = (
                    int(cell.get(f"{_ODS_TABLE}number-{what}", 1))
                    for what in ("rows-spanned", "columns-spanned", "columns-repeated")
                )
                if rows * columns > 1:
                    for each in range(left, left + repeats):
                        yield Block(top, each, top + rows - 1, each + columns - 1)
                left += repeats
            top += int(element.get(f"{_ODS_TABLE}number-rows-repeated", 1))
            element.clear()
