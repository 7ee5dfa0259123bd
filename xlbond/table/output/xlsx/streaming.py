"""The rows of the workbook's one long sheet, kept on disk as XML and put in at the end.

XlsxWriter makes everything else. It is slow over many cells, and to keep its memory
flat it would give up the saved figures of the charts. It also cuts a number to 16 digits.
"""

import re
import shutil
from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from functools import cache
from math import isfinite
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from xlsxwriter.utility import xl_col_to_name

from xlbond.core.dates.calendar import day_number
from xlbond.table.meaning.cells import Percent, as_text, unwrapped
from xlbond.table.options import TableError
from xlbond.table.output.xlsx.style import DATE, LEFT, Book

MAX_TEXT = 32_767  # in UTF-16, where an emoji counts as two
FIRST_SHEET_DAY = day_number(date(1900, 3, 1))

_FIRST_SHEET = "xl/worksheets/sheet1.xml"
# XML cannot hold these, so a sheet has _x000D_ and the like. Text that looks so has its _ escaped.
_NOT_XML = r"\x00-\x08\x0b-\x1f\ufffe\uffff"
_ESCAPED = re.compile(rf"[&<>{_NOT_XML}]|_(?=x[0-9A-Fa-f]{{4}}[_{_NOT_XML}])")
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}


class Cells:
    """Gives the XML of a cell, from after its address, in one number format and one look."""

    def __init__(self, book: Book, number_format: str, look: dict[str, Any]) -> None:
        def style(**traits: Any) -> str:
            return f' s="{book.style(**look, **traits)._get_xf_index()}"'

        self._style, self._number_format = cache(style), number_format
        self._blank = f"{style()}/>" if look else ""
        self._number, self._text = style(num_format=number_format), style(**LEFT)

    def xml(self, cell: Any) -> str:
        """Empty for a cell that need not be written."""
        if isinstance(cell, float) and isfinite(cell):
            return f"{self._number}><v>{cell}</v></c>"
        if cell is None or cell == "" or cell != cell:
            return self._blank
        if isinstance(cell, bool):
            return f'{self._style()} t="b"><v>{cell:d}</v></c>'
        if isinstance(cell, int):
            return f"{self._number}><v>{cell}</v></c>"
        if isinstance(cell, Percent):
            shown = "0.00#" if self._number_format == "General" else self._number_format
            return f"{self._style(num_format=f'{shown}%')}><v>{cell.value}</v></c>"
        if isinstance(cell, date) and (serial := _serial(cell)) >= FIRST_SHEET_DAY:
            shown = f"{DATE} hh:mm" if serial % 1 else DATE
            return f"{self._style(num_format=shown)}><v>{serial}</v></c>"
        text = _escaped(unwrapped(as_text(cell)))
        return f'{self._text} t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'


def _serial(when: date) -> float:
    if not isinstance(when, datetime):
        return day_number(when)
    midnight = datetime.combine(when, time(), when.tzinfo)
    return day_number(when) + (when - midnight) / timedelta(days=1)


def _escaped(text: str) -> str:
    if len(text) > MAX_TEXT // 2 and len(text.encode("utf-16-le", "replace")) > 2 * MAX_TEXT:
        raise TableError(f"a cell is over {MAX_TEXT:,} characters, so the output must be .csv")
    return _ESCAPED.sub(lambda found: _ENTITIES.get(found[0]) or f"_x{ord(found[0]):04X}_", text)


class StreamedRows:
    """The rows of the first sheet, below the row of headings that XlsxWriter is given."""

    def __init__(self, scratch: IO[bytes], width: int) -> None:
        self._scratch, self._last_row = scratch, 1
        self._letters = [xl_col_to_name(place) for place in range(width)]

    def add(self, rows: Iterable[Sequence[str]]) -> None:
        """Each cell is as `Cells.xml` gives it."""
        for row in rows:
            self._last_row += 1
            number, pairs = str(self._last_row), zip(self._letters, row, strict=True)
            cells = "".join([f'<c r="{letter}{number}"{xml}' for letter, xml in pairs if xml])
            self._scratch.write(f'<row r="{number}">{cells}</row>'.encode(errors="replace"))

    def save(self, book: Book, file: IO[bytes]) -> None:
        """Copy the finished workbook to the file, with the rows in their place."""
        book.writer.close()
        with ZipFile(book.file) as source, ZipFile(file, "w", ZIP_DEFLATED) as target:
            for part in source.infolist():
                if part.filename == _FIRST_SHEET:
                    self._save_sheet(source.read(part), part, target)
                else:
                    target.writestr(part, source.read(part))

    def _save_sheet(self, xml: bytes, part: ZipInfo, target: ZipFile) -> None:
        extent = f'<dimension ref="A1:{self._letters[-1]}{self._last_row}"/>'
        xml = re.sub(rb"<dimension [^>]*>", extent.encode(), xml)
        end_of_rows = xml.index(b"</sheetData>")
        part.file_size = len(xml) + self._scratch.tell()  # so ZIP64 is used only where needed
        self._scratch.seek(0)
        with target.open(part, "w") as sheet:
            sheet.write(xml[:end_of_rows])
            shutil.copyfileobj(self._scratch, sheet)
            sheet.write(xml[end_of_rows:])
