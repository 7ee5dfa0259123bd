"""The committed workbook is what its cases build, and is a file that any Excel can take."""

import io
import re
import zipfile
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest

from tests.workbooks.copies import FIRST, at
from workbooks import build
from workbooks.builder import cases, checks_sheet
from workbooks.microsoft_examples import EXAMPLES
from xlbond._files import shipped
from xlbond.excel.declarations import FUNCTIONS, FUNCTIONS_BY_NAME

REFERENCE = shipped("workbooks/reference.xlsx")
# All are in Excel 2007, and none needs array entry.
PLAIN_FUNCTIONS = """ABS AND COUNT COUNTA COUNTIFS DATE DAY EDATE EOMONTH ERROR.TYPE IF IFERROR
    INDEX INT ISBLANK ISERROR ISNUMBER ISTEXT MIN MONTH N NA OR ROWS SUM SUMPRODUCT TODAY TRIM TRUNC
    VLOOKUP YEAR"""
BUILT_IN = {function.name for function in FUNCTIONS if function.strict}


@pytest.fixture(scope="module")
def committed():
    return openpyxl.load_workbook(REFERENCE)


def reopened(book):
    file = io.BytesIO()
    book.save(file)
    return openpyxl.load_workbook(file)


def content(book):
    """What a workbook holds and how it looks, whichever openpyxl wrote its XML."""
    found = {"names": {name: each.attr_text for name, each in book.defined_names.items()}}
    for index, sheet in enumerate(book):
        widths = {letter: each.width for letter, each in sheet.column_dimensions.items()}
        colours = [
            (str(cells.sqref), rule.formula, rule.dxf.fill.bgColor.rgb)
            for cells in sheet.conditional_formatting
            for rule in cells.rules
        ]
        found[sheet.title] = index, sheet.freeze_panes, sheet.print_area, widths, colours
        for cell in cells_of(sheet):
            look = cell.number_format, cell.font.b, cell.font.color.rgb, cell.fill.fgColor.rgb
            found[sheet.title, cell.coordinate] = cell.value, cell.data_type, look
    return found


def differences(one, other):
    one, other = content(one), content(other)
    return {key for key in one.keys() | other.keys() if one.get(key) != other.get(key)}


def cells_of(sheet):
    return [cell for row in sheet.iter_rows() for cell in row if cell.value is not None]


def functions_in(formula):
    return set(re.findall(r"([\w.]+)\(", formula))


def formulas_of_checks(book):
    """Each formula with its column's key, and the keys of the columns that it reads."""
    for group in cases.groups():
        keys = {letter: key for key, letter in checks_sheet.column_letters(group).items()}
        for cell in cells_of(book[group.name]):
            if cell.data_type == "f":
                read = {keys[each] for each in re.findall(rf"\b([A-Z]+){cell.row}\b", cell.value)}
                yield keys[cell.column_letter], cell.value, read


def test_the_committed_file_is_what_the_command_builds(committed, tmp_path, monkeypatch):
    monkeypatch.setattr(build, "PATH", tmp_path / "built.xlsx")
    monkeypatch.setattr("sys.argv", ["build"])
    build.main()
    built = openpyxl.load_workbook(tmp_path / "built.xlsx")
    assert not differences(committed, built), "run: python -m workbooks.build"


def test_a_changed_case_shows_as_drift():
    group = cases.groups()[0]
    changed = replace(group.cases[0], expected=Decimal("95.4953"))
    other = replace(group, cases=(changed, *group.cases[1:]))
    drift = differences(reopened(build.build([group])), reopened(build.build([other])))
    assert drift == {(group.name, at("expected", FIRST))}


def test_no_formula_has_a_saved_result(committed):
    saved = openpyxl.load_workbook(REFERENCE, data_only=True)
    results = {
        saved[sheet.title][cell.coordinate].value
        for sheet in committed
        for cell in cells_of(sheet)
        if cell.data_type == "f"
    }
    assert results == {None}
    assert committed.calculation.fullCalcOnLoad


def test_formulas_keep_to_what_every_excel_has(committed):
    formulas = [c.value for sheet in committed for c in cells_of(sheet) if c.data_type == "f"]
    ours = {function.cell_name for function in FUNCTIONS}
    assert set().union(*map(functions_in, formulas)) == {*PLAIN_FUNCTIONS.split(), *BUILT_IN, *ours}
    assert max(map(len, formulas)) < 1024
    with zipfile.ZipFile(REFERENCE) as archive:
        assert not any(b't="array"' in archive.read(name) for name in archive.namelist())


def test_only_two_columns_call_a_bond_function_and_nothing_reads_excels(committed):
    for key, formula, read in formulas_of_checks(committed):
        called = functions_in(formula)
        assert any(name.startswith("XB_") for name in called) == (key == "result")
        assert bool(called & BUILT_IN) == (key == "built_in")
        assert "built_in" not in read


def test_no_expected_value_reads_the_result(committed):
    readers = {key for key, _, read in formulas_of_checks(committed) if "result" in read}
    assert readers == {"verdict", "difference"}


def test_a_built_in_has_a_number_of_arguments_that_excel_will_open(committed):
    for key, formula, _ in formulas_of_checks(committed):
        if key == "built_in":
            (name,) = functions_in(formula)
            arguments = FUNCTIONS_BY_NAME[name].arguments
            assert sum(a.required for a in arguments) <= formula.count(",") + 1 <= len(arguments)


def test_excels_own_function_stands_beside_each_of_microsofts_examples(committed):
    group = cases.groups()[-1]
    letters, sheet = checks_sheet.column_letters(group), committed["Securities"]
    for row in range(FIRST, FIRST + len(EXAMPLES)):
        ours, excels = (sheet[f"{letters[key]}{row}"].value for key in ("result", "built_in"))
        assert ours == excels.replace("=", "=XB_")
