"""What calamine does not tell of an xlsx file, found by a quick search of its XML."""

import posixpath
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree.ElementTree import fromstring
from zipfile import ZipFile

from openpyxl.utils import column_index_from_string, range_boundaries

from xlbond.table.files.workbooks.sheet import Block

WORKBOOK = "xl/workbook.xml"

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^<>]*?\br="([A-Z]{1,3})(\d{1,9})"[^<>/]*>')
_FORMULA_CELL = re.compile(
    rb"<(?:\w+:)?c( [^<>/]*)>\s*<(?:\w+:)?f\b([^<>]*?)(?:/>|>[^<]*</[\w:]+>)\s*"
    rb"(<(?:\w+:)?(?:v|is)\b[^<>]*>([^<]*))?"
)
_ANY_FORMULA = re.compile(rb"[<:]f[ >/]")
_AREA = rb'"([A-Z]{1,3}\d{1,9}(?::[A-Z]{1,3}\d{1,9})?)"'
_MERGED = re.compile(rb"mergeCell ref=" + _AREA)
_ADDRESS, _RESULTS = re.compile(rb"\br=" + _AREA), re.compile(rb"\bref=" + _AREA)
_TELLING_STYLE = re.compile(rb'%|numFmtId="(9|10)"|formatCode="00+"')
_TRUE = ("1", "true")


@dataclass
class SheetScan:
    filled: int = 0  # cells
    height: int = 0  # up to the last filled cell
    width: int = 0
    has_errors: bool = False
    merged: list[Block] = field(default_factory=list)
    unsaved: list[Block] = field(default_factory=list)  # formulas with no saved value


def parts_of(archive: ZipFile) -> dict[str, str]:
    """Each part's name by its plain spelling: some writers use capitals or backslashes."""
    return {name.replace("\\", "/").lower(): name for name in archive.namelist()}


class XlsxScan:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._parts = parts_of(archive)
        book = fromstring(self._read(WORKBOOK))
        links = fromstring(self._read("xl/_rels/workbook.xml.rels"))
        targets = {link.get("Id"): link.get("Target", "") for link in links}
        self._sheets = {
            sheet.get("name"): posixpath.normpath(posixpath.join("/xl", targets.get(link, "")))[1:]
            for sheet in book.iterfind("{*}sheets/{*}sheet")
            for key, link in sheet.items()
            if key.endswith("}id")
        }
        settings = {key: value for child in book for key, value in child.items()}  # of any element
        self.date1904 = settings.get("date1904") in _TRUE
        # XlsxWriter and its like save 0 for every formula, and ask Excel to calculate on loading.
        self._saves_zeros = settings.get("fullCalcOnLoad") in _TRUE
        self.has_telling_styles = bool(_TELLING_STYLE.search(self._read("xl/styles.xml")))

    def sheet(self, name: str) -> SheetScan:
        scan = SheetScan()
        for chunk in self._whole_cells(self._sheets.get(name, "")):
            if cells := _FILLED_CELL.findall(chunk):
                letters = {each.decode() for each in {each for each, _ in cells}}
                scan.filled += len(cells)
                scan.height = max(scan.height, int(cells[-1][1]))
                scan.width = max(scan.width, *map(column_index_from_string, letters))
            scan.has_errors |= b' t="e"' in chunk
            scan.merged += map(_block, _MERGED.findall(chunk))
            if _ANY_FORMULA.search(chunk):
                scan.unsaved += self._unsaved(chunk)
        return scan

    def _unsaved(self, chunk: bytes) -> Iterator[Block]:
        for cell, formula, has_value, value in _FORMULA_CELL.findall(chunk):
            if re.search(rb't="(inlineS|s)tr"', cell):  # empty text is a value
                is_saved = has_value
            else:
                is_saved = value and not (self._saves_zeros and value in (b"0", b"0.0"))
            area = _RESULTS.search(formula) if b't="array"' in formula else _ADDRESS.search(cell)
            if area and not is_saved:
                yield _block(area[1])

    def _read(self, part: str) -> bytes:
        return self._archive.read(self._parts[part]) if part in self._parts else b""

    def _whole_cells(self, part: str) -> Iterator[bytes]:
        """A sheet's XML in pieces, with no cell cut in two."""
        if part.lower() not in self._parts:
            return
        rest = b""
        with self._archive.open(self._parts[part.lower()]) as file:
            while more := file.read(1 << 22):
                text = rest + more
                end = max(text.rfind(b"row>"), text.rfind(b"mergeCell "))
                end = end if end > 0 else len(text)
                yield text[:end]
                rest = text[end:]
        yield rest


def _block(area: bytes) -> Block:
    left, top, right, bottom = ((edge or 1) - 1 for edge in range_boundaries(area.decode()))
    return Block(top, left, bottom, right)
