"""A good call to each cell function, for the tests that send them all through the add-in."""

import re
from pathlib import Path

from pyopenvba import ExcelFile

from tests.bonds import BOND, DAYS_1900_TO_1904, good_cells
from xlbond.excel.declarations import FUNCTIONS_BY_NAME

# What commits 688f42a and d77310d build under Wine, for the Python of wine.py, with the number of
# functions in each. Users have such add-ins.
RELEASED = Path(__file__).with_name("released.xlam")
RELEASES = {"0.1": (RELEASED, 26), "0.2": (RELEASED.with_name("released-0.2.xlam"), 50)}

SETTLEMENT, MATURITY = BOND[:2]
CALLS = [[MATURITY - 3652, 90.0], [MATURITY - 1826, 101.0]]
TABLE = [["Coupon", "Maturity", "Yield"], ["2.5%", MATURITY, "2.76%"], ["2.5%", "soon", "2.76%"]]
ODD_TEXTS = ["=1+1", "#NUM!?", '"&A1&"', "Пётр 株式"]
ODD_TABLE = [*TABLE[:2], *(["2.5%", text, "2.76%"] for text in ODD_TEXTS), [None] * 3]
_TERMS = {
    "market": "US Treasury",
    "dated": SETTLEMENT - 30,
    "first_coupon": SETTLEMENT + 45,
    "last_coupon": MATURITY - 182,
    "calls": CALLS,
    "table": TABLE,
    "checks": True,
}


def typical(function):
    """A value for every argument, so that no two can change places unseen."""
    cells = good_cells(function)
    return [_TERMS[name] if value is None else value for name, value in cells.items()]


def of_release(version):
    """Each function of its add-in, with values that need the 1904 system and day-first dates."""
    path, count = RELEASES[version]
    with ExcelFile(path) as addin:
        wrappers = re.findall(r"Public Function XB_(\w+)\((.*)\)", addin.get_module("Formulas"))
    assert len(wrappers) == count
    formulas = []
    for name, parameters in wrappers:
        function = FUNCTIONS_BY_NAME[name]
        cells = {
            argument.name: _in_1904(value) if argument.is_date else value
            for argument, value in zip(function.arguments, typical(function), strict=True)
        }
        values = [cells[each] for each in re.findall(r"(\w+) As Variant", parameters)]
        formulas.append((function, values))
    return formulas


def _in_1904(serial):
    return "01/05/2014" if serial == SETTLEMENT else serial - DAYS_1900_TO_1904
