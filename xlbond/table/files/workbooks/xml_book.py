"""A workbook in Excel 2003's XML, which some funds serve under the name .xls."""

import re
from contextlib import suppress
from datetime import datetime, time
from typing import Any
from xml.etree.ElementTree import Element, fromstring

from xlbond.table.files.workbooks.sheet import UNSAVED, Block, Sheet, as_shown
from xlbond.table.options import TableError

MAX_BYTES = 200_000_000

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_BARE_AMPERSAND = re.compile(rb"(<!\[CDATA\[[^\]]*)|&(?!(?:amp|lt|gt|quot|apos|#\w+);)")
_LAST_ROW = 1 << 20


class XmlBook:
    def __init__(self, content: bytes) -> None:
        # Funds write it by hand: with marks before the first tag, and names such as AT&T.
        content = content[content.index(b"<") :]
        book = fromstring(_BARE_AMPERSAND.sub(lambda found: found[1] or b"&amp;", content))
        self._sheets = {each.get(f"{_SS}Name", ""): each for each in book.iter(f"{_SS}Worksheet")}
        self._formats = {
            style.get(f"{_SS}ID"): each.get(f"{_SS}Format", "").replace("Percent", "0.00%")
            for style in book.iter(f"{_SS}Style")
            for each in style.iter(f"{_SS}NumberFormat")
        }
        self.names = list(self._sheets)
        self.visible = [n for n, each in self._sheets.items() if each.find(".//{*}Visible") is None]
        self.date1904 = book.find("{*}ExcelWorkbook/{*}Date1904") is not None

    def read(self, name: str) -> Sheet:
        sheet, top = Sheet(), -1
        for row in self._sheets[name].iter(f"{_SS}Row"):
            top, right = _count(row, "Index", top + 2) - 1, -1
            if top >= _LAST_ROW:
                raise TableError("it cannot be read as a workbook: a row lies outside the sheet")
            for cell in row.iterfind(f"{_SS}Cell"):
                left = _count(cell, "Index", right + 2) - 1
                right, bottom = left + _count(cell, "MergeAcross"), top + _count(cell, "MergeDown")
                if (bottom, right) != (top, left):
                    sheet.merged.append(Block(top, left, bottom, right))
                style = cell.get(f"{_SS}StyleID", row.get(f"{_SS}StyleID"))
                if (value := _value(cell, self._formats.get(style, ""))) != "":
                    sheet.cells[top][left] = value
            top += _count(row, "Span")
        return sheet

    glance = read


def _count(element: Element, name: str, default: int = 0) -> int:
    return int(element.get(_SS + name, default))


def _value(cell: Element, number_format: str) -> Any:
    data = cell.find(f"{_SS}Data")
    if data is None:
        return UNSAVED if cell.get(f"{_SS}Formula") else ""
    kind, text = data.get(f"{_SS}Type"), "".join(data.itertext())
    with suppress(ValueError):  # a fund types its dashes as numbers
        if kind == "Number":
            return as_shown(float(text), number_format)
        if kind == "DateTime":
            moment = datetime.fromisoformat(text)
            return moment.date() if moment.time() == time() else moment
    return text
