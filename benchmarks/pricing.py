"""The public functions, with validation on. Each measurement first checks the answers it times."""

import os
import subprocess
import sys
import tracemalloc
from functools import partial
from unittest import mock

import numpy as np
from numpy.testing import assert_allclose, assert_array_equal

import xlbond
from benchmarks.portfolio import Portfolio, as_cells, mixed, ordinary
from benchmarks.timing import report, report_faster, report_slower, side_by_side
from tests import plain
from tests.peers import IronCalcSheet, QuantLibBond
from xlbond import excel
from xlbond.evaluation import preconditions

BONDS = 1_000_000
SAMPLE = 2000  # the bonds that QuantLib prices, and that are checked a coupon at a time


def _build(row):
    return QuantLibBond(*row[:3], *row[4:])


def _check(bonds, prices):
    """Compare an evenly spread sample with 50-digit sums of the cash flows."""
    spread = slice(None, None, max(len(prices) // SAMPLE, 1))
    rows = Portfolio(*(column[spread] for column in bonds)).rows()
    assert_allclose(prices[spread], [float(plain.Bond(*row).clean) for row in rows], rtol=1e-12)


def _check_quantlib(bonds, ours, theirs):
    """Compare where the conventions coincide: actual/actual, before the last period."""
    period = xlbond.coupon_period(bonds.settlement, bonds.maturity, bonds.frequency, bonds.basis)
    same = (bonds.basis % 10 == 1) & (period.coupons > 1)
    assert_allclose(np.array(theirs)[same], ours[: len(same)][same], rtol=0, atol=1e-8)


def one_bond():
    bonds = ordinary(BONDS).head(SAMPLE)
    rows = bonds.rows()

    def ours():
        return [xlbond.price(*row) for row in rows]

    def quantlib():
        return [_build(row).price(row[3]) for row in rows]

    _check(bonds, np.array(ours()))
    _check_quantlib(bonds, np.array(ours()), quantlib())
    own, peer = side_by_side(ours, quantlib)
    report_faster("one price call / QuantLib, built and priced", own / SAMPLE, peer / SAMPLE)


def arrays():
    _arrays(ordinary(BONDS), "")
    _arrays(mixed(BONDS), ", every basis and frequency")


def _arrays(bonds, mix):
    sample = bonds.head(SAMPLE)
    built = [(_build(row), row[3]) for row in sample.rows()]
    price = partial(xlbond.price, *bonds)

    def quantlib_prices():
        return [bond.price(yld) for bond, yld in built]

    prices = price()
    _check(bonds, prices)
    _check_quantlib(sample, prices, quantlib_prices())
    own, peer = side_by_side(price, quantlib_prices, rounds=21)
    report_faster(f"price{mix} / QuantLib", own / BONDS, peer / SAMPLE)

    bond_yield = partial(xlbond.bond_yield, *bonds._replace(yld=prices))
    quotes = [(bond, bond.price(yld)) for bond, yld in built]

    def quantlib_yields():
        return [bond.bond_yield(quote) for bond, quote in quotes]

    assert_allclose(bond_yield(), bonds.yld, rtol=0, atol=1e-10)
    _check_quantlib(sample, bond_yield(), quantlib_yields())
    own, peer = side_by_side(bond_yield, quantlib_yields)
    report_faster(f"bond_yield{mix} / QuantLib", own / BONDS, peer / SAMPLE)


def on_threads(count, function, *arguments):
    with mock.patch.dict(os.environ, XLBOND_THREADS=str(count)):
        function(*arguments)


def threads():
    bonds = ordinary(BONDS)
    for call in ((xlbond.price, *bonds), (xlbond.bond_yield, *bonds[:3], 95, *bonds[4:])):
        two, one = side_by_side(*(partial(on_threads, n, *call) for n in (2, 1)), rounds=31)
        report_slower(f"{call[0].__name__}, two threads / one", two / BONDS, one / BONDS)


def ranges():
    rows = as_cells(ordinary(100_000)).rows()
    columns = [[[value] for value in column] for column in zip(*rows, strict=True)]
    sheet = IronCalcSheet(rows)
    own, peer = side_by_side(partial(excel.PRICE, *columns), sheet.calculate, rounds=11)
    differ = abs(np.ravel(excel.PRICE(*columns)) - sheet.prices()) > 1e-9
    # IronCalc lets February drag the coupons of a bond that matures on a 29th or 30th.
    maturities = ordinary(len(rows)).maturity[differ].tolist()
    assert all(day.day in (29, 30) and not plain.is_month_end(day) for day in maturities)
    report_faster("excel.PRICE, a row / IronCalc PRICE cell", own / len(rows), peer / len(rows))


def report_memory(price):
    tracemalloc.start()
    result = price()
    beyond = (tracemalloc.get_traced_memory()[1] - result.nbytes) / 1e6
    tracemalloc.stop()
    report(f"  memory at {result.size:,}, beyond inputs and result", f"{beyond:.0f} MB")


def ten_million():
    large = ordinary(10 * BONDS)
    _check(large, xlbond.price(*large))
    small = ordinary(BONDS)
    own, peer = side_by_side(partial(xlbond.price, *large), partial(xlbond.price, *small))
    report_slower("10,000,000 bonds / 1,000,000", own, peer)
    report_memory(partial(xlbond.price, *large))


def scenarios():
    bonds = Portfolio(*(column[:, None] for column in ordinary(1000)))
    grid = bonds._replace(yld=np.linspace(-0.01, 0.12, 1000))
    written_out = Portfolio(*(column.ravel() for column in np.broadcast_arrays(*grid)))
    with mock.patch.object(
        preconditions, "schedule_of", wraps=preconditions.schedule_of
    ) as schedule:
        prices = xlbond.price(*grid)
    schedules = sum(call.args[1].maturity.size for call in schedule.call_args_list)
    _check(written_out, prices.ravel())
    own, peer = side_by_side(partial(xlbond.price, *grid), partial(xlbond.price, *written_out))
    report_slower("1,000 bonds x 1,000 yields / 1,000,000 rows", own, peer)
    report("  schedules worked out", f"{schedules:,}")


def text_columns():
    bonds = ordinary(BONDS)
    names = np.array([basis.names[0] for basis in xlbond.Basis])[bonds.basis].tolist()
    dates = bonds.settlement.astype("U10").tolist()
    for label, changes in (("basis names", {"basis": names}), ("ISO dates", {"settlement": dates})):
        texts = partial(xlbond.price, *bonds._replace(**changes))
        assert_array_equal(texts(), xlbond.price(*bonds))
        own, peer = side_by_side(texts, partial(xlbond.price, *bonds))
        report_slower(f"price, a bond, with {label} / with numbers", own / BONDS, peer / BONDS)


def importing():
    def start(module):
        return partial(subprocess.run, [sys.executable, "-c", f"import {module}"], check=True)

    report_slower("start and import xlbond / NumPy", *side_by_side(start("xlbond"), start("numpy")))
