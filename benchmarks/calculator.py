"""A cell of the calculator's functions beside IronCalc's own, both calculated by IronCalc."""

import numpy as np

from benchmarks.portfolio import as_cells, ordinary
from benchmarks.timing import report_slower, side_by_side
from tests.workbooks.calculator.sheet import Sheet
from xlbond import excel

BONDS = 1000


def calculator():
    bonds = as_cells(ordinary(BONDS))
    prices = np.array([excel.PRICE_EXT(*row) for row in bonds.rows()])
    cases = ("PRICE", bonds, prices), ("YIELD", bonds._replace(yld=prices), bonds.yld)
    for name, given, right in cases:
        ours, peer = Sheet(f"BOND.{name}", given.rows()), Sheet(name, given.rows())
        own_time, peer_time = side_by_side(ours.calculate, peer.calculate)
        np.testing.assert_allclose(ours.results(), right, rtol=0, atol=1e-9)
        report_slower(
            f"BOND.{name} cell / IronCalc {name} cell", own_time / BONDS, peer_time / BONDS
        )
