"""The table in a workbook: xlsx, xlsm, xlsb, xls or ods. Only saved values are read."""

import re
import warnings
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

import openpyxl
from openpyxl.utils import column_index_from_string
from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetVisibleEnum

from xlbond.errors import show
from xlbond.table.files.rows import Progress, Row, Table, find_headings, table_in
from xlbond.table.meaning.cells import Percent, as_text
from xlbond.table.options import Options, TableError

MAX_UNPACKED_BYTES = 2_000_000_000
MAX_SHEET_CELLS = 50_000_000
_ROWS_FOR_FORMATS = 200
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})(\d{1,9})"[^<>/]*>')
_TELLING_STYLE = re.compile(rb'%|numFmtId="(9|10)"|formatCode="00+"')

# By row and column, the cells that are more than their values: percentages, errors, and numbers
# with leading zeros.
_Shown: TypeAlias = dict[int, dict[int, Percent | str]]


def read_sheet_table(path: Path, options: Options, name: str | None, progress: Progress) -> Table:
    try:
        shows_more = zipfile.is_zipfile(path) and _look_into(path)
        with path.open("rb") as file:  # by its content, whatever the file's name says
            book = CalamineWorkbook.from_filelike(file)
        sheet = _named(book, name) if name else _only_table(book, options)
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        RuntimeError,
        UnicodeError,
    ) as error:
        raise TableError(f"it cannot be read as a workbook: {error}") from None
    headings_row = find_headings(_rows(sheet, {}), options)[1]
    last_row = None if shows_more else headings_row + _ROWS_FOR_FORMATS
    formats, shown = _as_shown(path, sheet, headings_row + 1, last_row, progress)
    table = table_in(partial(_rows, sheet, shown), options)
    table.origin, table.formats = f"sheet {show(sheet.name)}", formats
    table.likely_rows = sheet.height
    return table


def _look_into(path: Path) -> bool:
    """Whether a cell may be more than its value. A workbook too large for memory is refused."""
    has_errors = False
    with zipfile.ZipFile(path) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise TableError(f"it unpacks to over {MAX_UNPACKED_BYTES:,} bytes; save it as CSV")
        names = archive.namelist()
        for name in filter(re.compile(r"xl/worksheets/[^/]*\.xml").fullmatch, names):
            rows = columns = 0  # calamine keeps room for every cell up to the last
            with archive.open(name) as part:
                while chunk := part.read(1 << 22) + part.readline(1000):
                    has_errors = has_errors or b' t="e"' in chunk
                    cells = _FILLED_CELL.findall(chunk) or [(b"A", b"0")]
                    letters = {each.decode() for each, _ in cells}
                    rows = max(rows, int(cells[-1][1]))
                    columns = max(columns, *map(column_index_from_string, letters))
                    if rows * columns > MAX_SHEET_CELLS:
                        raise TableError(
                            f"a sheet spans {rows:,} rows by {columns:,} columns, and the limit is "
                            f"{MAX_SHEET_CELLS:,} cells; clear its stray cells, or save it as CSV"
                        )
        styles = archive.read("xl/styles.xml") if "xl/styles.xml" in names else b""
    return has_errors or _TELLING_STYLE.search(styles) is not None


def _named(book: CalamineWorkbook, name: str) -> CalamineSheet:
    for each in book.sheet_names:
        if each.strip().casefold() == name.strip().casefold():
            return book.get_sheet_by_name(each)
    raise TableError(f"no sheet is named {show(name)}", "sheet", tuple(book.sheet_names))


def _only_table(book: CalamineWorkbook, options: Options) -> CalamineSheet:
    names = [each.name for each in book.sheets_metadata if each.visible == SheetVisibleEnum.Visible]
    sheets = [book.get_sheet_by_name(name) for name in names or book.sheet_names]
    if not sheets:
        raise TableError("it is empty")
    counts = [find_headings(_rows(sheet, {}), options)[0] for sheet in sheets]
    if counts.count(3) > 1:
        tables = tuple(each.name for each, count in zip(sheets, counts, strict=True) if count == 3)
        raise TableError("more than one sheet has a table of bonds", "sheet", tables)
    return sheets[counts.index(max(counts))]


def _rows(sheet: CalamineSheet, shown: _Shown) -> Iterator[Row]:
    """From row 1, but from the first column that is used."""
    rows: Iterable[list[Any]] = sheet.iter_rows() if sheet.start else ()
    for number, row in enumerate(rows, 1):
        for place, cell in shown.get(number, {}).items():
            row[place] = cell
        yield row


def _as_shown(
    path: Path, sheet: CalamineSheet, first_row: int, last_row: int | None, progress: Progress
) -> tuple[dict[int, str], _Shown]:
    """Each column's first format for a number, and the cells that are more than their values.

    calamine gives no formats or errors, and openpyxl only those of an xlsx file.
    """
    formats: dict[int, str] = {}
    shown: _Shown = defaultdict(dict)
    first_column = (sheet.start or (0, 0))[1] + 1
    last_row = last_row or (sheet.end or (0, 0))[0] + 1
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            cells: Any = openpyxl.load_workbook(file, read_only=True, data_only=True)[sheet.name]
            rows = cells.iter_rows(
                first_row, last_row, first_column, first_column + sheet.width - 1
            )
            for number, row in enumerate(rows, first_row):
                progress(number, last_row)
                for place, cell in enumerate(row):
                    if cell.data_type == "e":
                        shown[number][place] = cell.value
                    if type(cell.value) not in (int, float) or cell.number_format == "General":
                        continue
                    if "%" in re.sub(r'"[^"]*"|[\\_*].', "", cell.number_format):
                        shown[number][place] = Percent(cell.value)
                    elif re.fullmatch("00+", cell.number_format):
                        shown[number][place] = as_text(cell.value).zfill(len(cell.number_format))
                    else:
                        formats.setdefault(place, cell.number_format)
    except Exception:  # openpyxl has no one error for a file that it cannot read
        return {}, {}
    return formats, shown
