"""The committed calculator.xlsx is what its source builds, and is stored as Excel would store it.

IronCalc forgives mistakes in the stored text that Excel does not, so they are looked for here.
"""

import io
import re
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest

from tests.workbooks.calculator.sheet import CALCULATOR
from workbooks.calculator import book, core_data

SIGNATURES = {
    "BOND.ACCRUED": "settlement maturity rate [frequency] [basis]",
    "BOND.DURATION": "settlement maturity rate yld [frequency] [basis]",
    "BOND.MDURATION": "settlement maturity rate yld [frequency] [basis]",
    "BOND.PRICE": "settlement maturity rate yld [redemption] [frequency] [basis]",
    "BOND.YIELD": "settlement maturity rate price [redemption] [frequency] [basis]",
}
# Not among them: AND and OR, which collapse an array, and TODAY, which is volatile.
IN_EXCEL_2007 = """ABS COUNTA DATE DATEVALUE DAY EDATE EOMONTH EXP FIND IF IFERROR INT ISERROR
    ISLOGICAL ISNUMBER ISTEXT LEFT LEN LN MAX MID MIN MOD MONTH ROWS SUBSTITUTE SUM TEXT TRIM
    UPPER VALUE YEAR"""
NEWER = "ISOMITTED LAMBDA LET NUMBERVALUE REDUCE SEQUENCE TEXTAFTER TEXTBEFORE"
KNOWN = {*IN_EXCEL_2007.split(), *(f"_xlfn.{name}" for name in NEWER.split())}
TOKEN = re.compile(r'"[^"]*"|#[A-Z]+!|\d+(?:\.\d+)?(?:E-?\d+)?|[\w.]+|.')
each_name = pytest.mark.parametrize("name", SIGNATURES)


def stored(part, tag):
    with zipfile.ZipFile(CALCULATOR) as archive:
        return ElementTree.fromstring(archive.read(part)).findall(f".//{{*}}{tag}")


@pytest.fixture(scope="module")
def names():
    every = stored("xl/workbook.xml", "definedName")
    return {each.get("name"): each for each in every if each.get("localSheetId") is None}


def nested(formula):
    """Each pair of brackets as a list of its arguments, each a list of tokens and such lists."""
    stack = [[[]]]
    for token in TOKEN.findall(formula):
        if token == "(":
            stack.append([[]])
        elif token == ")":
            closed = stack.pop()
            stack[-1][-1].append(closed)
        elif token == ",":
            stack[-1].append([])
        else:
            stack[-1][-1].append(token)
    [[whole]] = stack
    return whole


def faults(items, variables=frozenset(), depth=0):
    """What Excel would refuse in an expression, or take for something else."""
    if depth > 64:
        yield "nested too deeply"
    for before, item in zip([None, *items], items, strict=False):
        if isinstance(item, list):
            yield from faults_of_arguments(before, item, variables, depth + 1)
        elif item.startswith("_xlpm."):
            if item.removeprefix("_xlpm.") not in variables:
                yield f"{item} is not declared"
        elif item[0].isdigit():
            if len(re.sub(r"E.*|\.", "", item)) > 15:
                yield f"{item} has too many digits"
        elif item[0] == '"':
            if len(item) - 2 > 255:
                yield "a text is too long"
        elif item not in (*KNOWN, *"+-*/&<>=", "#NUM!", "#VALUE!"):
            yield f"{item} is unknown"


def faults_of_arguments(function, arguments, variables, depth):
    count = len(arguments) - 1
    declaring = {"_xlfn.LET": range(0, count, 2), "_xlfn.LAMBDA": range(count)}.get(
        str(function), ()
    )
    if function == "_xlfn.LET" and (count % 2 or count > 2 * 126):
        yield "a LET has too many variables, or no result"
    waiting = set()  # a variable of LET is not known within its own value
    for place, argument in enumerate(arguments):
        if place not in declaring:
            yield from faults(argument, variables, depth) if argument else ["an empty argument"]
            variables |= waiting
            continue
        prefix = "_xl(?:pm|op)" if function == "_xlfn.LAMBDA" else "_xlpm"
        declared = re.fullmatch(rf"{prefix}\.(?![rc]$)([a-z_]+)", "".join(argument))
        if not declared or declared[1] in variables:
            yield f"{argument} cannot be a variable here"
        elif function == "_xlfn.LET":
            waiting = {declared[1]}
        else:
            variables |= {declared[1]}


@each_name
def test_a_name_has_every_prefix_and_needs_no_other_name_or_cell(names, name):
    assert list(faults(nested(names[name].text))) == []


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("_xlfn.SEQUENCE", "SEQUENCE"),
        ("EXP(", "_xlfn.EXP("),
        ("_xlpm.coupon_date(", "coupon_date("),
        ("ISOMITTED(_xlpm.", "ISOMITTED(_xlop."),
        ("_xlop.basis", "[_xlop.basis]"),
        *(("_xlpm.whole", f"_xlpm.{name}") for name in ("d1", "r", "a.b", "rate")),
        ("146097", "146097.0000000001"),
        ("146097", "{1}"),
        ("146097", "Calculator!A1"),
        ("146097", "BOND.ACCRUED(1,2,3)"),
        ("146097", "(" * 64 + "1" + ")" * 64),
        ('"&"', ""),
    ],
)
def test_such_a_mistake_would_be_found(names, right, wrong):
    assert list(faults(nested(names["BOND.PRICE"].text.replace(right, wrong))))


@each_name
def test_a_name_declares_its_parameters_and_is_within_excels_sizes(names, name):
    declared = (re.sub(r"\[(\w+)]|(\w+)", _prefixed, each) for each in SIGNATURES[name].split())
    assert names[name].text.startswith(f"_xlfn.LAMBDA({','.join(declared)},IF(")
    assert len(names[name].text) < 8192
    assert 50 < len(names[name].get("comment")) < 256


def _prefixed(parameter):
    return f"_xlop.{parameter[1]}" if parameter[1] else f"_xlpm.{parameter[2]}"


def test_there_are_no_other_names_to_be_copied_along(names):
    assert list(names) == list(SIGNATURES)


@pytest.mark.parametrize("sheet", [1, 2, 3])
def test_every_formula_has_a_saved_value_and_every_call_is_a_dynamic_array(sheet):
    cells = stored(f"xl/worksheets/sheet{sheet}.xml", "c")
    formulas = {cell: formula for cell in cells if (formula := cell.find("{*}f")) is not None}
    assert any("BOND." in formula.text for formula in formulas.values())
    for cell, formula in formulas.items():
        assert cell.findtext("{*}v")[0] != "#"
        is_dynamic = (cell.get("cm"), formula.get("t")) == ("1", "array")
        assert is_dynamic == ("BOND." in formula.text)
    assert stored("xl/metadata.xml", "dynamicArrayProperties")[0].get("fDynamic") == "1"


def content(file):
    """What a workbook holds and how it looks, whichever XlsxWriter wrote its XML."""
    workbook, saved = openpyxl.load_workbook(file), openpyxl.load_workbook(file, data_only=True)
    found = {name: (each.attr_text, each.comment) for name, each in workbook.defined_names.items()}
    for sheet in workbook:
        found[sheet.title] = (
            [(each.width, each.hidden) for each in sheet.column_dimensions.values()],
            [(str(each.sqref), each.formula1) for each in sheet.data_validations.dataValidation],
            [(str(cells.sqref), cells.rules) for cells in sheet.conditional_formatting],
            [each.series for each in sheet._charts],
        )
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            value = saved[sheet.title][cell.coordinate].value
            look = repr((cell.number_format, cell.font.b, cell.font.color, cell.fill.fgColor))
            found[sheet.title, cell.coordinate] = (
                getattr(cell.value, "text", cell.value),
                value,
                look,
            )
    return found


def stale_parts():
    committed, built = content(CALCULATOR), content(io.BytesIO(book.build()))
    return {key for key in committed | built if committed.get(key) != built.get(key)}


def test_the_committed_file_is_what_the_source_builds():
    assert not stale_parts(), "run: python -m workbooks.build"


def test_a_change_to_the_cores_data_makes_the_file_stale(monkeypatch):
    monkeypatch.setattr(core_data, "FREQUENCIES_A_YEAR", (1, 2, 3, 4, 6, 12))
    assert stale_parts() == set(SIGNATURES)


def test_the_same_source_gives_the_same_bytes():
    assert book.build() == book.build()
