"""New issues, gilts and each market, against QuantLib. Each first checks the answers it times."""

from functools import partial

import numpy as np
from numpy.testing import assert_allclose

import xlbond
from benchmarks.portfolio import ordinary
from benchmarks.pricing import BONDS, SAMPLE, on_threads, report_memory
from benchmarks.timing import report_faster, side_by_side
from tests.peers import QuantLibBond, QuantLibRealBond
from tests.plain_real import MARKETS, Priced, RealBond


def _new_issues(count):
    """Ordinary bonds, of which every other one settles in a short or long first period."""
    bonds = ordinary(count)
    bonds = bonds._replace(maturity=bonds.maturity + 800)
    first = xlbond.coupon_period(*bonds[:2], bonds.frequency, bonds.basis).next_coupon
    dated = bonds.settlement - np.random.default_rng(2).integers(0, 90, count)
    for column in (dated, first):
        column[::2] = np.datetime64("NaT")
    return bonds._asdict() | {"dated": dated, "first_coupon": first}


def _gilts(count):
    columns = ordinary(count)._asdict()
    return columns | {
        "frequency": np.full(count, 2),
        "basis": np.full(count, 1),
        "market": "UK gilt",
    }


def _against_quantlib(label, columns):
    price = partial(xlbond.price, **columns)
    head = {name: np.broadcast_to(c, BONDS)[:SAMPLE].tolist() for name, c in columns.items()}
    sample = [
        RealBond(**dict(zip(head, row, strict=True))) for row in zip(*head.values(), strict=True)
    ]
    assert_allclose(price()[:SAMPLE], [float(Priced(bond).clean) for bond in sample], rtol=1e-12)
    built = [(QuantLibRealBond(bond), bond.yld) for bond in sample]
    own, shared, peer = side_by_side(
        price, partial(on_threads, 2, price), lambda: [b.price(yld) for b, yld in built], rounds=11
    )
    report_faster(f"price, {label} / QuantLib cleanPrice", own / BONDS, peer / SAMPLE)
    report_faster("  on two threads", shared / BONDS, peer / SAMPLE)


def real_bonds():
    for label, make in (("half in an odd period", _new_issues), ("gilts", _gilts)):
        _against_quantlib(label, make(BONDS))
        report_memory(partial(xlbond.price, **make(10 * BONDS)))


def markets():
    """Each market with its own frequency and basis, against QuantLib on a plain bond."""
    bonds = ordinary(BONDS)
    rows, names = bonds.head(SAMPLE).rows(), list(filter(None, MARKETS))
    built = [(QuantLibBond(*row[:3], *row[4:]), row[3]) for row in rows]
    mixed = np.random.default_rng(3).choice(np.array(names, object), BONDS)
    for label, market in [*zip(names, names, strict=True), ("all markets mixed", mixed)]:
        price = partial(xlbond.price, *bonds[:4], market=market)
        each = zip(rows[:200], np.broadcast_to(market, BONDS), strict=False)
        plain = [Priced(RealBond(*row[:4], 100, *MARKETS[name][:2], name)) for row, name in each]
        assert_allclose(price()[:200], [float(bond.clean) for bond in plain], rtol=1e-12)
        own, peer = side_by_side(price, lambda: [b.price(yld) for b, yld in built], rounds=5)
        report_faster(f"price, {label} / QuantLib cleanPrice", own / BONDS, peer / SAMPLE)
        report_memory(price)
