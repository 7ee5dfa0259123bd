"""Bonds for tests: the published examples, and random ones with dates drawn toward month ends."""

import random
from calendar import monthrange
from datetime import date, timedelta
from typing import NamedTuple

import pytest
from dateutil.relativedelta import relativedelta
from hypothesis import strategies as st

from xlbond import excel

IN_MONTHS = (1, 2, 4, 6, 12)
IN_DAYS = (7, 14, 28, 91, 182, 364)


class Bond(NamedTuple):
    settlement: date
    maturity: date
    rate: float
    yld: float
    redemption: float = 100
    frequency: int = 2
    basis: int = 0

    @property
    def terms(self):
        return self.settlement, self.maturity, self.frequency, self.basis

    @property
    def at_par(self):
        """The arguments of the duration functions, which take no redemption."""
        return *self[:4], self.frequency, self.basis

    @property
    def cells(self):
        return serial(self.settlement), serial(self.maturity), *self[2:]


def serial(day):
    """Excel's number for a date from March 1900 on."""
    return (day - date(1899, 12, 30)).days


# The worked example on IronCalc's PRICE page, and the first on XLeratorDB's.
IRONCALC = Bond(date(2025, 7, 17), date(2030, 6, 1), 0.02, 0.03, 100, 2, 1)
XLERATOR = Bond(date(2014, 5, 1), date(2034, 6, 15), 0.025, 0.0276, 100, 2, 1)
XLERATOR_PRICE = 96.0043799057024

# XLeratorDB's again, as Excel hands it to a function: every number a float.
BOND = tuple(map(float, XLERATOR.cells))
PRICE = pytest.approx(XLERATOR_PRICE, abs=1e-10)
DAYS_1900_TO_1904 = 1462


def bond(**changes):
    return tuple(Bond(*BOND)._replace(**changes))


def _day(draw, year):
    month = draw.choice([2, 2, 8, *range(1, 13)])
    day = draw.choice([1, 27, 28, 29, 30, 31, 31, draw.randint(1, 31), draw.randint(1, 31)])
    return date(year, month, min(day, monthrange(year, month)[1]))


def random_bond(draw, basis, *, in_excel=False):
    year = draw.choice([2000, 2099, 2100, 2299, *range(2015, 2030)])
    first, second = sorted(_day(draw, year + draw.choice([0, n])) for n in (0, draw.randint(1, 12)))
    frequencies = (1, 2, 4) if in_excel else IN_MONTHS + (IN_DAYS if basis % 10 == 9 else ())
    return Bond(
        first,
        second if second > first else first + timedelta(1),
        draw.choice([0.0, draw.uniform(0, 0.15), draw.uniform(0, 0.15)]),
        draw.uniform(0 if in_excel else -0.05, 0.25),
        draw.choice([100.0, draw.uniform(50, 150)]),
        draw.choice(frequencies),
        basis,
    )


def random_bonds(count, basis=None, *, in_excel=False):
    draw = random.Random(f"{count} {basis}")
    bases = range(5 if in_excel else 20) if basis is None else [basis]
    return [random_bond(draw, draw.choice(bases), in_excel=in_excel) for _ in range(count)]


def bonds(*, in_excel=False):
    """A Hypothesis strategy."""
    return st.builds(
        random_bond,
        st.randoms(use_true_random=False),
        st.integers(0, 4 if in_excel else 19),
        in_excel=st.just(in_excel),
    )


def columns(rows):
    return [list(column) for column in zip(*rows, strict=True)]


INDEX = [["2014-02", 234.781], ["2014-03", 236.293]]


def good_cells(declaration, bond=XLERATOR):
    """A value for each argument of a cell function, by name, that fits this bond."""
    cells, names = Bond(*bond.cells), [argument.name for argument in declaration.arguments]
    settlement, maturity = cells[:2]
    values = cells._asdict() | {
        "coupon": bond.rate,
        "pr": 0.96 * bond.redemption,
        "discount": abs(bond.yld) / 20,
        "investment": 900.0,
        "par": 1000.0,
        "issue": settlement - 40,
        "last_interest": settlement - 50,
        "first_interest": settlement + 60,
        "start_date": settlement,
        "end_date": maturity,
        "calc_method": True,
        "method": False,
        "trade_date": 41760.0,
        "date": 41760.0 + 14,
        "index": INDEX,
        "base": 230.0,
    }
    if declaration.name == "SETTLEMENT":
        values["market"] = "US corporate"
    if "BILL" in declaration.name:
        values["maturity"] = min(maturity, settlement + 200)
    if declaration.name.startswith("ACCRINT"):
        values["rate"] = bond.rate or 0.01
    if declaration.name.startswith("ODDF"):
        values["maturity"] = serial(bond.maturity + relativedelta(years=4))
        values["first_coupon"] = excel.COUPNCD(settlement, values["maturity"], *cells[5:])
    return {name: values.get(name) for name in names}
