"""Put the functions and the sheets in a workbook, with a saved result for every formula."""

import io
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from xml.sax.saxutils import quoteattr
from zipfile import ZipFile

import ironcalc
from xlsxwriter import Workbook

from workbooks.calculator import calculator_sheet, examples_sheet, functions_sheet, source
from workbooks.calculator.page import Page, Results

_SHEETS = {
    "Calculator": calculator_sheet.write,
    "Examples": examples_sheet.write,
    functions_sheet.NAME: functions_sheet.write,
}
_CREATED = datetime(2026, 1, 1)  # fixed, so that the same source gives the same bytes


def build() -> bytes:
    """The workbook is written twice: for IronCalc to calculate, and then with its results."""
    draft, formulas = _write({})
    model = in_ironcalc(draft)
    model.evaluate()
    results = {
        (sheet, cell): model.get_cell_value_by_ref(f"{sheet}!{cell}") for sheet, cell in formulas
    }
    # The last digits of EXP and LN differ between machines.
    rounded = {k: float(f"{v:.13g}") if isinstance(v, float) else v for k, v in results.items()}
    return _write(rounded)[0]


def in_ironcalc(workbook: bytes) -> Any:
    with TemporaryDirectory() as folder:
        path = Path(folder, "workbook.xlsx")
        path.write_bytes(workbook)
        return ironcalc.load_from_xlsx(str(path), "en", "UTC", "en")


def _write(results: Results) -> tuple[bytes, list[tuple[str, str]]]:
    """The file, and the sheet and cell of each formula in it."""
    file, names, formulas = io.BytesIO(), source.defined_names(), []
    with Workbook(file, {"in_memory": True}) as book:
        book.set_properties({"title": "Bond calculator", "author": "xlbond", "created": _CREATED})
        book.set_size(2200, 1400)
        for name, defined in names.items():
            book.define_name(name, f"={defined.formula}")
        for name, write in _SHEETS.items():
            write(page := Page(book, name, results))
            formulas += [(name, cell) for cell in page.formulas]
    return _with_help(file, names), formulas


def _with_help(file: io.BytesIO, names: Mapping[str, source.DefinedName]) -> bytes:
    """XlsxWriter cannot give a name a comment."""
    amended = io.BytesIO()
    with ZipFile(file) as old, ZipFile(amended, "w") as new:
        for part in old.infolist():
            text = old.read(part).decode()
            for name, defined in names.items():
                tag = f'<definedName name="{name}"'
                text = text.replace(tag, f"{tag} comment={quoteattr(defined.help)}")
            new.writestr(part, text)
    return amended.getvalue()
