"""The strict functions against values that other projects recorded from Excel."""

import csv

import numpy as np
import pytest

from xlbond import excel
from xlbond.excel import CellError
from xlbond.excel.declarations import FUNCTIONS, FUNCTIONS_BY_NAME

STRICT = [declaration.name for declaration in FUNCTIONS if declaration.strict]
NOT_FROM_2010 = "YIELD", "ODDLYIELD", "DAYS360"
SINGLE_CELLS = 700  # of each function: a range takes every row


def read(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.reader(file))[1:]


def from_2010(recorded, name):
    return np.array(read(recorded / "excel-2010" / f"{name}.csv"), float)


def as_ranges(name, rows):
    [results] = getattr(excel, name)(*rows.T.tolist())
    return results


def tolerance(name):
    """Relative above 1. Where Excel iterates, it stops early."""
    return dict.fromkeys(("rel", "abs"), 1e-7 if FUNCTIONS_BY_NAME[name].iterates else 1e-9)


@pytest.mark.parametrize("name", [name for name in STRICT if name not in NOT_FROM_2010])
def test_every_row_from_excel_2010(recorded, name):
    rows = from_2010(recorded, name)
    results = as_ranges(name, rows[:, :-1])
    assert results == pytest.approx(rows[:, -1].tolist(), **tolerance(name))
    some = slice(None, None, len(rows) // SINGLE_CELLS + 1)
    assert [getattr(excel, name)(*row) for row in rows[some, :-1].tolist()] == results[some]


def test_yield_recovers_the_yield_behind_each_recorded_price_before_the_last_period(recorded):
    rows = from_2010(recorded, "PRICE")
    rows = rows[np.array(as_ranges("COUPNUM", rows[:, [0, 1, 5, 6]])) > 1]
    assert len(rows) > 5000
    found = as_ranges("YIELD", rows[:, [0, 1, 2, 7, 4, 5, 6]])
    assert found == pytest.approx(rows[:, 3].tolist(), rel=0, abs=1e-9)


@pytest.mark.parametrize("name", ["ODDF", "ODDL"])
def test_an_odd_coupon_yield_recovers_the_yield_behind_recorded_prices(recorded, name):
    rows = from_2010(recorded, f"{name}PRICE")[::7]
    rows = rows[rows[:, -1] > 0]
    assert len(rows) > 2000
    yields, rows[:, -5] = rows[:, -5].tolist(), rows[:, -1]
    assert as_ranges(f"{name}YIELD", rows[:, :-1]) == pytest.approx(yields, rel=0, abs=1e-9)


@pytest.mark.parametrize("file", ["excel-365.csv", "excel-edges.csv"])
def test_every_single_value(recorded, file):
    rows = read(recorded / file)
    assert rows
    for name, arguments, shown, _ in rows:
        is_error = shown.startswith("#")
        expected = CellError(shown) if is_error else pytest.approx(float(shown), **tolerance(name))
        cells, function = list(map(float, arguments.split())), getattr(excel, name)
        assert function(*cells) == expected, (name, arguments)
        assert function([cells[0]] * 2, *cells[1:]) == [[expected] * 2], (name, arguments)
