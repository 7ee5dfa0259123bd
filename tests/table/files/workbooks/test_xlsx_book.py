"""What an xlsx file holds besides plain values: unsaved formulas, stray cells and wild dates."""

import zipfile

import openpyxl
import pytest
from pytest import approx  # noqa: PT013

from tests.system import save_with_libreoffice
from tests.table.files.workbooks.made_up import MATURITY, bonds, packed, workbook
from xlbond.table.files.workbooks import calamine_book

WHY = "formula with no saved value"


@pytest.mark.parametrize("column", "BCDE")
@pytest.mark.parametrize("writer", ["saves 0", "saves nothing"])
def test_a_formula_with_no_saved_value_is_a_problem(price, tmp_path, column, writer):
    rows = [[*row, 100] for row in bonds(4, 5, 6)]
    rows[0][4] = "Redemption"
    path = workbook(tmp_path, rows, lambda _, sheet: sheet.write(f"{column}3", "=100+1"))
    if writer == "saves nothing":
        openpyxl.load_workbook(path).save(path)
    run = price(path)
    assert run.numbers("xb_yield") == [approx(0.04), None, approx(0.06)]
    assert WHY in run.problems[1]
    assert "open it in Excel and save it" in run.report


def test_every_result_of_an_unsaved_array_formula_is_a_problem(price, tmp_path):
    path = workbook(tmp_path, bonds(4, 5, 6), lambda _, s: s.write_array_formula("B3:B4", "={5;6}"))
    assert [WHY in problem for problem in price(path).problems] == [False, True, True]


def test_a_value_that_the_writer_saved_is_used(price, tmp_path):
    path = workbook(tmp_path, bonds(4), lambda _, sheet: sheet.write_formula("B2", "=2+3", None, 5))
    assert price(path).numbers("xb_yield") == approx([0.05])


def test_a_calculated_zero_or_empty_text_is_a_value(price, tmp_path):
    rows = [[*row, '=""'] for row in bonds(4, "=1-1")]
    rows[0][4] = "Par"
    path = workbook(tmp_path, rows)
    openpyxl.load_workbook(path).save(path)  # so that LibreOffice calculates it
    run = price(save_with_libreoffice(path, "xlsx", tmp_path / "office"))
    assert (run.status, run.numbers("xb_yield")) == (0, approx([0.04, 0]))


@pytest.mark.parametrize("address", ["AU300000", "XFD2", "XFD1048576"])
def test_a_stray_cell_gets_no_grid_and_changes_no_bond(price, tmp_path, monkeypatch, address):
    def change(book, sheet):
        sheet.write("B3", 0.05, book.add_format({"num_format": "0.00%"}))
        sheet.write(address, "x")

    monkeypatch.delattr(calamine_book.CalamineBook, "_sheet")  # which makes the grid
    run = price(workbook(tmp_path, bonds(4, 5), change))
    assert (run.status, run.numbers("xb_yield")) == (0, approx([0.04, 0.05]))
    assert list(run.rows[1].values())[:4] == ["Bond 5", "5%", str(MATURITY), "100"]


def test_a_stray_cell_on_another_sheet_does_not_matter(price, tmp_path):
    def change(book, _):
        notes = book.add_worksheet()
        notes.write("A1", 1)
        notes.write("XFD1048576", 1)

    assert price(workbook(tmp_path, bonds(4), change)).numbers("xb_yield") == approx([0.04])


@pytest.mark.parametrize("serial", [-1e20, 1e20, -1e300, 3e6])
def test_a_date_outside_the_calendar_is_its_rows_problem(price, tmp_path, serial):
    def change(book, sheet):
        sheet.write_number("C3", serial, book.add_format({"num_format": "yyyy-mm-dd"}))

    run = price(workbook(tmp_path, bonds(4, 5, 6), change))
    assert run.numbers("xb_yield") == [approx(0.04), None, approx(0.06)]
    assert "maturity" in run.problems[1]


@pytest.mark.parametrize("is_cut_short", [False, True], ids=["missing", "cut short"])
@pytest.mark.parametrize("part", ["workbook", "styles", "sharedStrings", "worksheets/sheet1"])
def test_a_damaged_part_gives_the_right_yield_or_one_line(price, tmp_path, part, is_cut_short):
    with zipfile.ZipFile(workbook(tmp_path, bonds(4))) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    content = parts.pop(f"xl/{part}.xml")
    if is_cut_short:
        parts[f"xl/{part}.xml"] = content[: len(content) // 2]
    run = price(packed(tmp_path / "damaged.xlsx", parts))
    assert run.refused() or run.numbers("xb_yield") == approx([0.04])
