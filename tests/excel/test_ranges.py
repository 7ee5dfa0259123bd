import pytest

import xlbond
from tests.bonds import XLERATOR, Bond, columns, good_cells, random_bonds
from xlbond import excel
from xlbond.excel import CellError
from xlbond.excel.declarations import FUNCTIONS

CELLS = Bond(*XLERATOR.cells)


def price(**changes):
    return excel.PRICE(*CELLS._replace(**changes))


def one(**changes):
    return xlbond.price(*CELLS._replace(**changes))


def test_a_column_against_a_row_gives_a_grid():
    rates, yields = [0.01, 0.02], [0.03, 0.04, 0.05]
    grid = [[one(rate=rate, yld=yld) for yld in yields] for rate in rates]
    assert price(rate=[[rate] for rate in rates], yld=[yields]) == grid


def test_cells_past_the_end_of_a_shorter_range_are_not_available():
    found = price(rate=[[0.01], [0.02]], yld=[[0.03], [0.04], [0.05]])
    assert found == [[one(rate=0.01, yld=0.03)], [one(rate=0.02, yld=0.04)], [CellError.NA]]
    assert price(rate=[[0.01, 0.01]], yld=[[0.03] * 3] * 2)[1][2] is CellError.NA


def test_a_bad_cell_spoils_only_its_own_result():
    found = price(yld=[[0.03, -1], ["x", CellError.DIV0], [True, None]])
    assert found == [
        [one(yld=0.03), CellError.NUM],
        [CellError.VALUE, CellError.DIV0],
        [CellError.VALUE, one(yld=0)],
    ]


def test_a_range_of_one_cell_is_still_a_range():
    assert price(yld=[[0.03]]) == [[one(yld=0.03)]]


@pytest.mark.parametrize("rows", [[], [[]], [[0.1], [0.1, 0.2]], [[0.1], 0.2]])
def test_what_is_no_rectangle_is_a_value_error(rows):
    assert price(yld=rows) is CellError.VALUE


@pytest.mark.parametrize("declared", [each for each in FUNCTIONS if not each.spills])
def test_every_function_gives_a_range_what_it_gives_each_cell(declared):
    bonds = [*random_bonds(150, in_excel=True), *random_bonds(50)]
    arguments = columns(good_cells(declared, bond).values() for bond in bonds)
    alone = list(map(declared.call, *arguments))
    ranges = [
        row[0] if a.whole else [row] for a, row in zip(declared.arguments, arguments, strict=True)
    ]
    assert sum(isinstance(result, float) for result in alone) > 140
    assert declared.call(*ranges) == [alone]
