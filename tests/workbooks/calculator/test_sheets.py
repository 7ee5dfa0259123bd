"""The calculator's sheets, as a user types in them: in IronCalc, and previewed by LibreOffice."""

import csv
import zipfile
from datetime import date

import openpyxl
import pytest

import xlbond
from tests.bonds import serial
from tests.system import save_with_libreoffice
from tests.workbooks.calculator.sheet import CALCULATOR, enter
from workbooks.calculator.book import in_ironcalc
from xlbond.excel import PRICE_EXT

BOND = date(2026, 1, 15), date(2035, 11, 15), 0.04
TERMS = {"frequency": 2, "basis": 1}
INPUTS, MESSAGE, RESULTS = range(5, 17), 17, range(20, 28)  # rows


def typing(**inputs):
    """Type beside these labels. Gives the results by label, and the message under the inputs."""
    model = in_ironcalc(CALCULATOR.read_bytes())
    rows = {model.get_cell_value(0, row, 2): row for row in INPUTS}
    for label, value in inputs.items():
        enter(model, 0, rows[label.replace("_", " ").capitalize()], 3, value)
    model.evaluate()
    results = {model.get_cell_value(0, row, 2): model.get_cell_value(0, row, 3) for row in RESULTS}
    return results, model.get_cell_value(0, MESSAGE, 2)


def results_at(yld):
    dirty = xlbond.dirty_price(*BOND, yld, **TERMS)
    return {
        "Clean price": pytest.approx(xlbond.price(*BOND, yld, **TERMS), abs=1e-9),
        "Yield": pytest.approx(yld, abs=1e-12),
        "Accrued interest": pytest.approx(2 * 61 / 181),
        "Dirty price": pytest.approx(dirty, abs=1e-9),
        "Macaulay duration": pytest.approx(xlbond.duration(*BOND, yld, **TERMS), abs=1e-9),
        "Modified duration": pytest.approx(xlbond.modified_duration(*BOND, yld, **TERMS), abs=1e-9),
        "DV01": pytest.approx(10_000 * xlbond.dv01(*BOND, yld, **TERMS), abs=0.005),
        "Amount to pay": pytest.approx(10_000 * dirty, abs=1e-5),
    }


@pytest.fixture(scope="module")
def saved():
    return openpyxl.load_workbook(CALCULATOR, data_only=True)


def test_the_saved_results_are_the_cores(saved):
    sheet = saved.worksheets[0]
    assert {sheet.cell(r, 2).value: sheet.cell(r, 3).value for r in RESULTS} == results_at(0.0425)
    for shift, yld, price, gain in sheet.iter_rows(19, 27, 6, 9, values_only=True):
        assert yld == pytest.approx(0.0425 + shift / 10_000)
        assert price == pytest.approx(xlbond.price(*BOND, yld, **TERMS), abs=1e-9)
        assert gain == pytest.approx(10_000 * (price - sheet["C20"].value), abs=1e-5)


def test_a_negative_yield_is_priced():
    assert typing(**{"yield": -0.0025}) == (results_at(-0.0025), "The inputs fit together.")


def test_a_price_in_32nds_gives_its_yield():
    results, _ = typing(start_from="Price", clean_price="99-16+")
    assert results == results_at(xlbond.bond_yield(*BOND, 99.515625, **TERMS))


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"maturity": None}, "both dates"),
        ({"maturity": serial(BOND[0])}, "before maturity"),
        ({"coupon": None}, "Enter the coupon"),
        ({"yield": None}, "Enter the yield"),
        ({"start_from": "Price", "clean_price": None}, "Enter the clean price"),
        ({"frequency": None}, "Pick the frequency"),
        ({"day_count": None}, "Pick the frequency and the day count"),
        ({"start_from": "Price", "clean_price": 995}, "are per 100"),
        ({"start_from": "Price", "redemption": 1000}, "are per 100"),
        ({"frequency": 182}, "needs the day count A/364"),
        ({"day_count": "BUS/252"}, "and the day count"),
        ({"start_from": "Price", "clean_price": -5}, "Nothing fits"),
        ({"coupon": 4.125}, "100% or more"),
    ],
)
def test_a_slip_is_named_under_the_inputs(inputs, words):
    assert words in typing(**inputs)[1]


@pytest.mark.parametrize(("cell", "count"), [("C8", 11), ("C9", 20)])
def test_each_choice_in_a_list_means_the_number_beside_it(saved, cell, count):
    rules = saved.worksheets[0].data_validations.dataValidation
    [source] = (rule.formula1 for rule in rules if cell in rule.sqref)
    sheet, cells = source.replace("$", "").split("!")
    choices = {each.value: each.offset(0, 1).value for [each] in saved[sheet][cells]}
    assert len(set(choices.values())) == count
    bond = serial(date(2024, 3, 31)), serial(date(2029, 2, 28))
    for choice, number in choices.items():
        frequency, basis = (choice, "A/364") if cell == "C8" else (2, choice)
        results, _ = typing(
            settlement=bond[0], maturity=bond[1], frequency=frequency, day_count=basis
        )
        terms = (number, 9) if cell == "C8" else (2, number)
        assert results["Clean price"] == pytest.approx(PRICE_EXT(*bond, 0.04, 0.0425, 100, *terms))


def test_the_seven_published_examples_agree_until_one_is_changed(saved):
    assert saved.worksheets[1]["B4"].value == "7 of 7 examples agree"
    model = in_ironcalc(CALCULATOR.read_bytes())
    enter(model, 1, 8, 6, 0.0276 + 1e-12)
    enter(model, 1, 9, 6, "none")
    model.evaluate()
    assert model.get_cell_value(1, 4, 2) == "5 of 7 examples agree"


def test_the_cell_to_copy_calls_every_function_and_reads_no_cell():
    workbook = openpyxl.load_workbook(CALCULATOR)
    formula = workbook["Functions"]["C12"].value.text
    assert all(f"{name}(" in formula for name in workbook.defined_names)
    tokens = openpyxl.formula.Tokenizer(formula).items
    assert not [token for token in tokens if token.subtype == "RANGE"]


def test_libreoffice_shows_the_saved_results_but_never_after_an_edit(tmp_path):
    # A volatile input stands in for an edit: it makes LibreOffice work out all that reads it.
    with zipfile.ZipFile(CALCULATOR) as old, zipfile.ZipFile(tmp_path / "edited.xlsx", "w") as new:
        for part in old.namelist():
            new.writestr(part, old.read(part).replace(b"<v>0.04</v>", b"<f>RAND()</f><v>0.04</v>"))
    files = (
        save_with_libreoffice(f, "csv", tmp_path) for f in (CALCULATOR, tmp_path / "edited.xlsx")
    )
    opened, edited = (list(csv.reader(file.read_text("utf-8").splitlines())) for file in files)
    assert float(opened[RESULTS[0] - 1][2]) == pytest.approx(xlbond.price(*BOND, 0.0425, **TERMS))
    assert all(edited[row - 1][2].startswith(("Err:", "#")) for row in RESULTS)
    assert "Excel 365" in edited[MESSAGE - 1][1]
