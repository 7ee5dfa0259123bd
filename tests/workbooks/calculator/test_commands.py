"""`xlbond audit` and `xlbond price` on workbooks that hold the calculator's functions."""

import csv
import json

import pytest
from xlsxwriter import Workbook

from tests.bonds import XLERATOR, XLERATOR_PRICE
from tests.workbooks.calculator.sheet import CALCULATOR
from workbooks.calculator import source
from xlbond.cli import main
from xlbond.spreadsheet.engine.signatures import CALCULATOR_NAMES

ARGUMENTS = "A2,B2,C2,0.0276,100,D2,E2"
NOT_RUN = "calls BOND.PRICE, a LAMBDA that xlbond does not run"


def own_workbook(path, *formulas, **names):
    """A bond in row 2, and from F2 these formulas, each saved with its price."""
    names = {name: each.formula for name, each in source.defined_names().items()} | names
    with Workbook(path, {"default_date_format": "yyyy-mm-dd"}) as book:
        for name, formula in names.items():
            book.define_name(name, f"={formula}")
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["Settlement", "Maturity", "Coupon", "Frequency", "Basis", "Price"])
        sheet.write_row("A2", [*XLERATOR[:3], *XLERATOR[5:]])
        for column, formula in enumerate(formulas, 5):
            sheet.write_dynamic_array_formula(1, column, 1, column, formula, None, XLERATOR_PRICE)
    return str(path)


def audit(path, capsys):
    status = main(["audit", str(path), "--json"])
    return status, json.loads(capsys.readouterr().out)


def test_audit_lists_each_call_as_not_checked_and_checks_the_rest(tmp_path, capsys):
    path = own_workbook(
        tmp_path / "own.xlsx",
        f"=PRICE({ARGUMENTS})",
        f"=BOND.PRICE({ARGUMENTS})",
        f"=IFERROR(bond.price(A2,B2,C2,0.0276,,,1),0)/2+PRICE({ARGUMENTS})/2",
        "=mark",
        mark="BOND.PRICE(41760,49110,0.025,0.0276,100,2,1)",
    )
    status, report = audit(path, capsys)
    assert (status, report["agreeing"], report["differing"]) == (0, 1, [])
    reasons = {each["cell"]: each["reason"] for each in report["not_checked"]}
    assert reasons == dict.fromkeys(["G2", "H2", "I2"], NOT_RUN)


def test_audit_still_checks_anothers_function_of_the_same_name(tmp_path, capsys):
    theirs = {"BOND.PRICE": "_xlfn.LAMBDA(_xlpm.y,PRICE(41760,49110,0.025,_xlpm.y,100,2,1))"}
    path = own_workbook(tmp_path / "own.xlsx", "=BOND.PRICE(0.0276)", "=BOND.PRICE(0.03)", **theirs)
    status, report = audit(path, capsys)
    assert (status, report["agreeing"], report["differing"][0]["cell"]) == (1, 1, "G2")


def test_audit_says_why_it_checks_nothing_in_the_calculator(capsys):
    status, report = audit(CALCULATOR, capsys)
    assert (status, report["differing"]) == (2, [])
    assert "a LAMBDA that xlbond does not run" in report["error"]
    called = {each["reason"].split()[1].rstrip(",") for each in report["not_checked"]}
    assert called == CALCULATOR_NAMES == set(source.defined_names())


def test_price_reads_the_saved_result_of_a_call(tmp_path):
    path, priced = (
        own_workbook(tmp_path / "own.xlsx", f"=BOND.PRICE({ARGUMENTS})"),
        tmp_path / "p.csv",
    )
    assert main(["price", path, "--output", str(priced)]) == 0
    [row] = csv.DictReader(priced.read_text("utf-8-sig").splitlines())
    assert float(row["xb_yield"]) == pytest.approx(XLERATOR.yld, abs=1e-9)
