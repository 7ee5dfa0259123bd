"""The audit knows a function only by its declaration: every one is checked, also on ranges."""

import pytest
from openpyxl.utils import get_column_letter

from tests.bonds import INDEX, good_cells
from tests.spreadsheet.saved import PRICE, Formula, spill
from xlbond.excel import BONDS
from xlbond.excel.declarations import FUNCTIONS

NAMES = {
    name: declaration
    for declaration in FUNCTIONS
    for name in (declaration.cell_name, *[declaration.name] * declaration.strict)
    if not declaration.spills
}


@pytest.mark.parametrize("name", NAMES)
def test_each_function_is_checked_on_cells_and_on_ranges(report, name):
    values = list(good_cells(NAMES[name]).values())
    right = NAMES[name].call(*values)
    columns = [get_column_letter(20 + place) for place in range(len(values))]
    given = {c: v for c, v in zip(columns, values, strict=True) if v is not INDEX}
    cells = {f"{c}{row}": v for c, v in given.items() for row in (1, 2)}
    cells |= dict(zip(["P1", "Q1", "P2", "Q2"], [*INDEX[0], *INDEX[1]], strict=True))
    first, rest = columns[0], ",".join(f"{c}1" if c in given else "P1:Q2" for c in columns[1:])
    call, on_range = f"{name}({first}1,{rest})", f"{name}(+{first}1:{first}2,{rest})"
    cells |= {"H1": Formula(call, right), "H2": Formula(call, right + 1e-6)}
    cells |= {"I1": spill(on_range, right, "I1:I2"), "I2": right + 1e-6}
    cells |= {"J1": Formula(f"SUMPRODUCT({on_range})", 2 * right)}
    found = report(cells)
    assert (found.agreeing, [each.cell for each in found.differing]) == (3, ["I2", "H2"])


@pytest.mark.parametrize("calls", ["P1:Q1", "P1:Q9", "P:Q", "{42323,130}"])
def test_a_range_that_a_function_takes_whole_gives_one_result(is_checked, calls):
    """A call at 130 is never the worst, so the price is that to maturity."""
    text = f"XB_PRICEWORST(A1,B1,C1,D1,{calls})*2"
    assert is_checked(text, 2 * PRICE, {"P1": 42323, "Q1": 130})


@pytest.mark.parametrize(
    ("text", "right"), [("DAYS360(A1,B1)/360", 9.75), ("YEARFRAC(A1,B1)*360", 3510)]
)
def test_a_day_count_is_checked_without_a_bond(is_checked, text, right):
    assert is_checked(text, right)


@pytest.mark.parametrize(
    ("text", "stale"),
    [("XB_BONDS(P1:S2)", (1, 0)), ("XB_BONDS(P1:R2,A1)", (1, 0)), ("XB_BONDS(P1:R2)", (0, 1))],
)
def test_a_table_settles_on_its_own_dates_or_else_on_the_day_of_saving(report, text, stale):
    table = [["Coupon", "Maturity", "Yield", "Settlement"], [0.0575, 43054, 0.065, 39493]]
    results = BONDS(table)
    cells = {
        f"{get_column_letter(column)}{row}": value
        for left, rows in ((16, table), (20, results))
        for row, values in enumerate(rows, 1)
        for column, value in enumerate(values, left)
    }
    width = len(results[0])
    cells["T1"] = spill(text, "xb_price", f"T1:{get_column_letter(19 + width)}2")
    right, wrong = (report(cells | {"T2": p}, saved_at="2008-02-15") for p in (PRICE, 95.0))
    assert (right.agreeing, wrong.agreeing) == (2 * width, 2 * width - 1)
    assert (len(wrong.differing), len(wrong.not_checked)) == stale
