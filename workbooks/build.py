"""Build reference.xlsx from `cases.toml`, and calculator.xlsx: python -m workbooks.build"""

import argparse
from collections.abc import Sequence
from pathlib import Path

from openpyxl import Workbook

from workbooks.builder import cases, checks_sheet, summary_sheet, tables_sheet
from workbooks.calculator import book as calculator

PATH = Path(__file__).with_name("reference.xlsx")


def build(groups: Sequence[cases.Group]) -> Workbook:
    """The workbook for these groups. openpyxl stores formulas without results, as it must here."""
    book = Workbook()
    book.remove(book.worksheets[0])
    book.properties.creator = "xlbond"
    book.properties.title = "xlbond reference workbook"
    book.calculation.fullCalcOnLoad = True
    summary_sheet.write(book.create_sheet("Summary"), groups)
    for group in groups:
        checks_sheet.write(book.create_sheet(group.name), group)
    tables_sheet.write(book.create_sheet("Tables"), cases.bases(), cases.tables())
    return book


def main() -> None:
    """Replace both workbooks."""
    argparse.ArgumentParser(prog="python -m workbooks.build", description=__doc__).parse_args()

    build(cases.groups()).save(PATH)
    print(f"Wrote {len(cases.load())} checks to {PATH}")
    beside = PATH.with_name("calculator.xlsx")
    beside.write_bytes(calculator.build())
    print(f"Wrote {beside}")


if __name__ == "__main__":
    main()
