"""Which sheet of a workbook is priced."""

from pytest import approx  # noqa: PT013

from tests.table.files.workbooks.made_up import HEADINGS, bonds, workbook
from xlbond.table.files.opening import open_table
from xlbond.table.options import Options


def other_sheets(path, sheet=None):
    return open_table(path, Options(), sheet, None, lambda done, total: None).other_sheets


def test_the_first_sheet_of_bonds_is_priced_and_the_others_are_named(price, tmp_path):
    others = {"Blank form": [HEADINGS], "Old": bonds(3), "Newer": bonds(4), "Hidden": bonds(5)}
    others["Wide"] = [list(range(2000))]
    path = workbook(tmp_path, [["Notes"]], lambda b, _: b.worksheets()[4].hide(), others=others)
    run = price(path)
    assert run.numbers("xb_yield") == approx([0.03])
    assert "Newer" in run.report
    assert (other_sheets(path), other_sheets(path, "Newer")) == (["Newer"], ["Old"])


def test_a_sheet_can_be_named_whatever_the_file_is_called(price, tmp_path):
    path = workbook(tmp_path, bonds(3), others={"New": bonds(4)}).rename(tmp_path / "named.csv")
    assert price(path, "--sheet", "new").numbers("xb_yield") == approx([0.04])
    assert price(path, "--sheet", "Nwe").refused("--sheet First or --sheet New")


def test_our_own_workbook_is_read_from_its_bonds_alone(price, tmp_path):
    price("Name,Coupon,Maturity,Price,Par\nA,4,2031-01-30,100,5000000\n", output="priced.xlsx")
    run = price(tmp_path / "priced.xlsx")
    assert (run.status, run.numbers("xb_yield")) == (0, approx([0.04]))
    assert other_sheets(tmp_path / "priced.xlsx") == []
