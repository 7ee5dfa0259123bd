"""An xlsx or xlsm workbook.

calamine is quick, but gives no formats or errors, and keeps room for every cell up to the last.
So openpyxl reads the cells that are more than their values, and any sheet that is mostly empty.
"""

import warnings
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, time
from functools import cache, cached_property
from typing import IO, Any
from zipfile import ZipFile

import openpyxl

from xlbond.errors import show
from xlbond.table.files.rows import MAX_COLUMNS, MAX_TITLE_ROWS, Progress
from xlbond.table.files.workbooks.calamine_book import CalamineBook, ReaderPanicError
from xlbond.table.files.workbooks.sheet import UNSAVED, Block, Sheet, as_shown
from xlbond.table.files.workbooks.xlsx_scan import XlsxScan
from xlbond.table.options import TableError

MAX_SHEET_CELLS = 50_000_000
_SMALL_GRID = 1_000_000  # cells
_ROWS_FOR_FORMATS = MAX_TITLE_ROWS + 200


class XlsxBook:
    def __init__(self, file: IO[bytes], archive: ZipFile, progress: Progress) -> None:
        self._file, self._progress = file, progress
        self._values, self._scan = CalamineBook(file), XlsxScan(archive)
        self._sheet_scan = cache(self._scan.sheet)
        self.names, self.visible = self._values.names, self._values.visible
        self.date1904 = self._scan.date1904

    def glance(self, name: str) -> Sheet:
        if self._fits_a_grid(name):
            with suppress(ReaderPanicError):
                return self._values.glance(name)
        return self._cell_by_cell(name, MAX_TITLE_ROWS)

    def read(self, name: str) -> Sheet:
        scan, sheet = self._sheet_scan(name), None
        if scan.filled > MAX_SHEET_CELLS:
            raise TableError(
                f"sheet {show(name)} has over {MAX_SHEET_CELLS:,} cells; save it as CSV"
            )
        if self._fits_a_grid(name):
            with suppress(ReaderPanicError):
                sheet = self._values.read(name)
        if sheet is None:
            sheet = self._cell_by_cell(name, None)
        else:
            shows_more = scan.has_errors or self._scan.has_telling_styles
            last_row = sheet.grid_height if shows_more else _ROWS_FOR_FORMATS
            with suppress(TableError):  # the values stand without their formats
                self._lay_over(sheet, name, last_row)
        sheet.merged = scan.merged
        _mark_unsaved(sheet, scan.unsaved)
        return sheet

    def _fits_a_grid(self, name: str) -> bool:
        scan = self._sheet_scan(name)
        room = min(max(_SMALL_GRID, 5 * scan.filled), MAX_SHEET_CELLS)
        return scan.width <= MAX_COLUMNS and scan.height * scan.width <= room

    def _cell_by_cell(self, name: str, last_row: int | None) -> Sheet:
        sheet = Sheet()
        self._lay_over(sheet, name, last_row)
        return sheet

    def _lay_over(self, sheet: Sheet, name: str, last_row: int | None) -> None:
        """Add the cells that the sheet's grid does not show rightly: all, if it has no grid."""
        try:
            with warnings.catch_warnings(action="ignore"):
                cells = self._styled[name]
                cells.reset_dimensions()  # or each row would be as wide as the widest
                for number, row in enumerate(cells.iter_rows(max_row=last_row)):
                    if row:
                        self._progress(number, last_row or self._sheet_scan(name).height)
                        _lay_row(sheet, number, row)
        except Exception as error:  # openpyxl has no one error for a file that it cannot read
            raise TableError(f"it cannot be read as a workbook: {error}") from None

    @cached_property
    def _styled(self) -> Any:
        return openpyxl.load_workbook(self._file, read_only=True, data_only=True)


def _lay_row(sheet: Sheet, number: int, row: Iterable[Any]) -> None:
    for column, cell in enumerate(row):
        value, is_more = cell.value, cell.data_type == "e"
        if type(value) in (int, float):
            value = as_shown(float(value), number_format := cell.number_format)
            is_more = not isinstance(value, float)
            if not is_more and number_format != "General":
                sheet.formats.setdefault(column, number_format)
        elif isinstance(value, datetime) and value.time() == time():
            value = value.date()
        if value is not None and (is_more or sheet.grid is None):
            sheet.cells[number][column] = value


def _mark_unsaved(sheet: Sheet, formulas: list[Block]) -> None:
    """An array formula may have whole columns of results. Only the rows in use are marked."""
    for block in formulas:
        columns = dict.fromkeys(range(block.left, block.right + 1)[:MAX_COLUMNS], UNSAVED)
        for row in range(block.top, block.bottom + 1):
            if row == block.top or row < sheet.grid_height or row in sheet.cells:
                sheet.cells[row].update(columns)
