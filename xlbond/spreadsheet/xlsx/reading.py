"""Read an .xlsx or .xlsm into a `Book`.

The sheets are streamed in one pass, because a formula and its saved result are both needed:
openpyxl gives one or the other, and turns numbers into dates by their format.
"""

import math
import os
import re
from contextlib import suppress
from datetime import date, time, timedelta
from pathlib import Path

from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_ISO8601, to_excel
from openpyxl.utils.escape import unescape

from xlbond.excel.values import ERRORS_BY_TEXT
from xlbond.spreadsheet import limits
from xlbond.spreadsheet.errors import WorkbookError, about_file
from xlbond.spreadsheet.xlsx.book import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Book,
    ExcelTable,
    Formula,
    Position,
    Sheet,
    Value,
)
from xlbond.spreadsheet.xlsx.package import Attributes, Package, Progress, no_progress, open_package
from xlbond.spreadsheet.xlsx.references import read_area, read_position
from xlbond.spreadsheet.xlsx.syntax import too_deep

_BOOLEANS = {"1": True, "true": True, "0": False, "false": False}
_HALF_CHARACTER = re.compile("[\ud800-\udfff]")


def read(path: str | os.PathLike[str], progress: Progress = no_progress) -> Book:
    """The workbook at `path`. Raises `WorkbookError` if it is unreadable or past a limit."""
    with about_file(path), open_package(Path(path), progress) as package:
        try:
            return _BookReader(package).read()
        except (KeyError, ValueError) as fault:
            raise WorkbookError(f"it is damaged: {fault} is missing or wrong") from None


def _flag(attributes: Attributes, name: str, default: str = "0") -> bool:
    return _BOOLEANS[attributes.get(name, default).strip().lower()]


def _text(escaped: str) -> str:
    """Text with its `_x000D_` escapes undone; two of them may make one character."""
    text = unescape(escaped)
    if _HALF_CHARACTER.search(text):
        return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return text


def _check_depth(formula: str, where: str) -> None:
    if too_deep(formula):
        raise WorkbookError(f"the formula of {where} is nested more than {limits.MAX_DEPTH} deep")


def _check_count(cells: int) -> None:
    if cells > limits.MAX_CELLS:
        raise WorkbookError(f"it has more than {limits.MAX_CELLS:,} cells, which is the limit")


def _main_part(parts_by_kind: dict[str, str]) -> str:
    if "officeDocument" not in parts_by_kind:
        raise WorkbookError("it is not an .xlsx or .xlsm workbook")
    if parts_by_kind["officeDocument"].endswith(".bin"):
        raise WorkbookError("it is in the binary .xlsb format; save it as .xlsx")
    return parts_by_kind["officeDocument"]


class _BookReader:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.book = Book([], {}, {}, date1904=False, rounds_as_displayed=False)
        self.strings: list[str] = []
        self.cells = self.characters = 0
        self.never_calculated = False

    def read(self) -> Book:
        top = dict(self.package.relationships("").values())
        main = _main_part(top)
        related = self.package.relationships(main)
        parts = [related[identifier] for identifier in self._read_workbook(main)]
        worksheets = {i: part for i, (kind, part) in enumerate(parts) if kind == "worksheet"}
        _check_count(sum(map(self.package.count_cells, set(worksheets.values()))))
        for kind, part in related.values():
            if kind == "sharedStrings":
                self._read_strings(part)
        for index, part in worksheets.items():
            _SheetReader(self, index).read(part)
            for kind, table in self.package.relationships(part).values():
                if kind == "table":
                    self._read_table(table, index)
        if "core-properties" in top:
            self._read_day_saved(top["core-properties"])
        return self.book

    def shared_string(self, index: int) -> str:
        """The engine keeps a copy for each cell."""
        self.characters += len(self.strings[index])
        if self.characters > limits.MAX_ALL_TEXT:
            raise WorkbookError(f"its cells hold more than {limits.MAX_ALL_TEXT:,} characters")
        return self.strings[index]

    def serial(self, when: date | time | timedelta | None) -> float:
        epoch = MAC_EPOCH if self.book.date1904 else WINDOWS_EPOCH
        return float(to_excel(when, epoch))  # type: ignore[no-untyped-call]

    def _read_workbook(self, part: str) -> list[str]:
        """Read the settings, names and list of sheets; gives each sheet's relationship id."""
        book = self.book
        identifiers: list[str] = []
        tags = {"workbookPr", "calcPr", "sheet", "definedName"}
        for tag, found, text in self.package.elements(part, tags):
            if tag == "workbookPr":
                book.date1904 = _flag(found, "date1904")
            elif tag == "calcPr":
                book.rounds_as_displayed = not _flag(found, "fullPrecision", "1")
                self.never_calculated = _flag(found, "fullCalcOnLoad")
            elif tag == "sheet":
                book.sheets.append(Sheet(_text(found["name"])))
                links = (link for key, link in found.items() if key.endswith("/relationships id"))
                identifiers.append(next(links, ""))
            else:
                _check_depth(text, f"the name {found['name']!r}")
                scope = int(found["localSheetId"]) if "localSheetId" in found else None
                book.names[scope, found["name"].lower()] = text.strip().removeprefix("=")
        if not book.sheets:
            raise WorkbookError("it is not an .xlsx or .xlsm workbook: it has no sheets")
        if len(book.sheets) > limits.MAX_SHEETS:
            raise WorkbookError(f"it has more than {limits.MAX_SHEETS:,} sheets")
        if len(book.sheet_indexes) < len(book.sheets):
            raise WorkbookError("it is damaged: two sheets have the same name")
        return identifiers

    def _read_day_saved(self, part: str) -> None:
        with suppress(WorkbookError, ValueError):  # the cells can be read without it
            [(_, _, stamp)] = self.package.elements(part, {"modified"})
            self.book.day_saved = self.serial(date.fromisoformat(stamp.strip()[:10]))

    def _read_strings(self, part: str) -> None:
        runs = _Runs()

        def end(tag: str, attributes: Attributes, text: str) -> None:
            if tag == "si":
                self.strings.append(runs.take())
                _check_count(len(self.strings))
            else:
                runs.end(tag, text)

        self.package.parse(part, lambda tag, attributes: None, end)

    def _read_table(self, part: str, sheet: int) -> None:
        elements = self.package.elements(part, {"table", "tableColumn"})
        if not elements:
            raise WorkbookError(f"it is damaged: {part!r} holds no table")
        *columns, table = (found for _, found, _ in elements)
        area = read_area(table["ref"], sheet)
        self.book.tables[(table.get("displayName") or table["name"]).lower()] = ExcelTable(
            area,
            int(table.get("headerRowCount", 1)),
            int(table.get("totalsRowCount", 0)),
            {_text(found["name"]).lower(): i for i, found in enumerate(columns, area.left)},
        )


class _Runs:
    """Collects a text that is saved in runs of different formats."""

    def __init__(self) -> None:
        self._text = ""
        self._last_run = 0

    def end(self, tag: str, text: str) -> None:
        if tag == "t":
            self._last_run = len(self._text)
            self._text += text
            if len(self._text) > limits.MAX_TEXT:
                raise WorkbookError(f"it holds a text of more than {limits.MAX_TEXT:,} characters")
        elif tag == "rPh":  # a guide to pronunciation, and no part of the text
            self._text = self._text[: self._last_run]

    def take(self) -> str:
        text, self._text = self._text, ""
        return _text(text)


class _SheetReader:
    def __init__(self, parent: _BookReader, index: int) -> None:
        self._parent = parent
        self._index = index
        self._sheet = parent.book.sheets[index]
        self._row = self._column = 0
        self._saved: str | None = None
        self._formula: tuple[Attributes, str] | None = None
        self._runs = _Runs()
        self._shared: dict[str, Formula] = {}
        self._sharers: list[tuple[Position, str]] = []
        self._name = self._sheet.cell_name

    def read(self, part: str) -> None:
        self._parent.package.parse(part, self._start, self._end)
        sheet = self._sheet
        for position, group in self._sharers:
            if group not in self._shared:
                raise WorkbookError(f"it is damaged: {self._name(position)} has lost its formula")
            sheet.formulas[position] = self._shared[group]
        for position, formula in sheet.formulas.items():
            lost = self._lacks_result(position)
            for cell in formula.cells(position):
                if lost or self._lacks_result(cell):
                    sheet.values.pop(cell, None)
                    sheet.unsaved.add(cell)

    def _lacks_result(self, position: Position) -> bool:
        # XlsxWriter and its like save 0 for every formula, and ask Excel to calculate on loading.
        value = self._sheet.values.get(position)
        return value is None or (self._parent.never_calculated and value == 0)

    def _start(self, tag: str, attributes: Attributes) -> None:
        if tag == "c":
            self._saved = self._formula = None
            if "r" in attributes:
                self._row, self._column = read_position(attributes["r"])
            else:
                self._column += 1
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0

    def _end(self, tag: str, attributes: Attributes, text: str) -> None:
        if tag == "v":
            self._saved = text
        elif tag == "c":
            if self._saved is not None or self._formula is not None:
                self._store(attributes)
        elif tag == "f":
            self._formula = attributes, text
        elif tag == "is":
            self._saved = self._runs.take()
        else:
            self._runs.end(tag, text)

    def _store(self, cell: Attributes) -> None:
        position = self._row, self._column
        if not (1 <= self._row <= LAST_ROW and self._column <= LAST_COLUMN):
            raise ValueError("a cell lies outside the sheet")
        self._count(1)
        if self._formula is not None:
            self._store_formula(position, *self._formula, spills="cm" in cell)
        if self._saved is None:
            return
        kind = cell.get("t", "n")
        # A rich value (a linked data type, a newer error) is saved as #VALUE! with a `vm` mark.
        if "vm" in cell or (kind == "e" and self._saved.strip() not in ERRORS_BY_TEXT):
            self._sheet.unsaved.add(position)
        elif kind == "inlineStr":
            self._sheet.values[position] = self._saved
        elif kind == "str":
            self._sheet.values[position] = _text(self._saved)
        elif saved := self._saved.strip():
            try:
                self._sheet.values[position] = self._value(kind, saved)
            except (LookupError, ValueError, OverflowError):
                raise WorkbookError(
                    f"it is damaged: {self._name(position)} holds {saved[:40]!r} as type {kind!r}"
                ) from None

    def _value(self, kind: str, saved: str) -> Value:
        if kind == "n" and math.isfinite(number := float(saved)):
            return number
        if kind == "s" and saved.isdigit():
            return self._parent.shared_string(int(saved))
        if kind == "b":
            return _BOOLEANS[saved.lower()]
        if kind == "e":
            return ERRORS_BY_TEXT[saved]
        if kind == "d":
            return self._parent.serial(from_ISO8601(saved))
        raise ValueError(saved)

    def _store_formula(
        self, position: Position, attributes: Attributes, text: str, spills: bool
    ) -> None:
        kind = attributes.get("t")
        text = "TABLE()" if kind == "dataTable" else text.strip().removeprefix("=")
        if not text:  # the cells inside an array formula have an empty one
            if kind == "shared":
                self._sharers.append((position, attributes["si"]))
            return
        _check_depth(text, self._name(position))
        formula = Formula(text, position)
        if kind == "shared":
            self._shared[attributes["si"]] = formula
        elif kind in ("array", "dataTable"):
            area = Area(self._index, *position, *position)
            if "ref" in attributes:
                area = read_area(attributes["ref"], self._index)
            if area.corner != position:
                raise ValueError(f"the array formula of {self._name(position)} lies elsewhere")
            self._count(area.size - 1)
            formula = Formula(text, position, area, spills)
        self._sheet.formulas[position] = formula

    def _count(self, cells: int) -> None:
        self._parent.cells += cells
        _check_count(self._parent.cells)
