"""The date system in each kind of workbook, and a panic of the library that reads them."""

import struct
import subprocess
import sys
from datetime import date

import pytest
from pytest import approx  # noqa: PT013

from tests.table.files.workbooks.made_up import HEADINGS, MATURITY, bonds, packed, workbook

DAY_0 = {False: date(1899, 12, 30), True: date(1904, 1, 1)}


def xlsb(folder, rows, date1904):
    """Nothing here saves this kind, so its records are written as [MS-XLSB] lays them out."""

    def record(kind, content=b""):
        head = [kind] if kind < 128 else [kind % 128 + 128, kind // 128]
        return bytes([*head, len(content)]) + content

    def text(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    book = record(131) + record(153, struct.pack("<II", date1904, 0) + text("")) + record(143)
    book += record(156, struct.pack("<II", 0, 1) + text("rId1") + text("First")) + record(144)
    book += record(157, bytes(26)) + record(132)
    sheet = record(129) + record(148, struct.pack("<4I", 0, len(rows) - 1, 0, 3)) + record(145)
    for number, row in enumerate(rows):
        sheet += record(0, struct.pack("<I", number) + bytes(13))
        for column, cell in enumerate(row):
            kind, value = (6, text(cell)) if isinstance(cell, str) else (5, struct.pack("<d", cell))
            sheet += record(kind, struct.pack("<II", column, 0) + value)
    links = (
        '<Relationships><Relationship Id="rId1" Target="worksheets/sheet1.bin"/></Relationships>'
    )
    parts = {
        "xl/workbook.bin": book,
        "xl/_rels/workbook.bin.rels": links,
        "xl/worksheets/sheet1.bin": sheet + record(146) + record(130),
    }
    return packed(folder / "in.xlsb", parts)


@pytest.mark.parametrize(
    ("kind", "date1904"),
    [(kind, True) for kind in ("xlsx", "xls", "xlsb", "ods")] + [("xlsx", False), ("xlsb", False)],
)
def test_a_bare_number_as_a_date_counts_from_the_workbooks_own_day(price, tmp_path, kind, date1904):
    serial = (MATURITY - DAY_0[date1904]).days
    rows = [HEADINGS, ["Number", 4, serial, 95], ["Text", 4, str(serial), 95]]
    rows.append(["Written out", 4, str(MATURITY), 95])
    if kind == "xlsb":
        run = price(xlsb(tmp_path, rows, date1904))
    else:
        run = price(workbook(tmp_path, rows, kind=kind, date_1904=date1904))
    yields = run.numbers("xb_yield")
    assert (run.status, yields) == (0, approx([yields[2]] * 3))
    assert price((tmp_path / "out.csv").read_bytes()).numbers("xb_yield") == yields


@pytest.mark.parametrize(("kind", "status", "lines"), [("xlsx", 0, 0), ("xls", 2, 1)])
def test_a_panic_of_the_reader_is_not_shown(tmp_path, kind, status, lines):
    def change(book, sheet):
        sheet.write_number("E2", -1e20, book.add_format({"num_format": "yyyy-mm-dd"}))

    command = ["-m", "xlbond", "price", workbook(tmp_path, bonds(4), change, kind=kind)]
    command += ["--settlement", "2026-01-30"]
    done = subprocess.run([sys.executable, *command], capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr.count("\n")) == (status, lines), done.stderr
