"""Real bonds worked out a payment at a time, sharing no code with xlbond, and random ones."""

import random
from bisect import bisect_right
from datetime import date, timedelta
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import floor
from typing import NamedTuple

import holidays

from tests import plain
from tests.bonds import random_bond
from tests.plain import DIGITS, coupon_date, days_between

METHODS = {
    None: "street",
    "US corporate": "street",
    "US municipal": "street",
    "US Treasury": "street",
    "US Treasury auction": "Treasury",
    "UK gilt": "ICMA",
    "Euro government": "ICMA",
}
_BANK_HOLIDAYS = holidays.country_holidays("GB", subdiv="ENG")


class RealBond(NamedTuple):
    """Its fields are the keywords of `xlbond.price`."""

    settlement: date
    maturity: date
    rate: float
    yld: float
    redemption: float
    frequency: int
    basis: int
    market: str | None = None
    dated: date | None = None
    first_coupon: date | None = None
    last_coupon: date | None = None

    def keywords(self, *without, **more):
        return {k: v for k, v in self._asdict().items() if k not in without} | more


def _exact(fraction):
    return DIGITS.mpf(fraction.numerator) / fraction.denominator


def ex_dividend_date(day):
    for _ in range(7):
        day -= timedelta(1)
        while day.weekday() > 4 or day in _BANK_HOLIDAYS:
            day -= timedelta(1)
    return day


def _grid(bond):
    """From before the bond's first date to after its last."""
    given = {bond.first_coupon, bond.last_coupon or bond.maturity} - {None}
    for anchor in filter(None, (bond.maturity, bond.last_coupon, bond.first_coupon)):
        dates, back, forward = [anchor], 0, 0
        while dates[0] > (bond.dated or bond.settlement):
            dates.insert(0, coupon_date(anchor, back := back + 1, bond.frequency, bond.basis))
        while dates[-1] <= bond.maturity:
            dates.append(coupon_date(anchor, forward := forward - 1, bond.frequency, bond.basis))
        if given <= set(dates):
            return dates
    raise ValueError("no grid holds the coupon dates")


class Priced:
    """A bond's payments and price, to maturity or to a call, which is a date and a price."""

    def __init__(self, bond, call=None):
        self.bond, self.grid = bond, _grid(bond)
        self.per_year = 364 // bond.frequency if 12 % bond.frequency else bond.frequency
        self.method = METHODS[bond.market]
        end, redemption = call or (bond.maturity, bond.redemption)
        coupon = 100 * Fraction(str(bond.rate)) / self.per_year

        first = bond.first_coupon or (bond.dated or date.min) + timedelta(1)
        last = bond.last_coupon or bond.maturity
        paydays = [day for day in self.grid if first <= day <= last and day < end] + [end]
        spans = pairwise([bond.dated or self.grid[0], *paydays])
        spans = [(start, stop) for start, stop in spans if stop > bond.settlement]
        self.previous_coupon, self.next_coupon = spans[0]
        self.coupons = len(spans)
        amounts = {stop: coupon * self.earned(start, stop) for start, stop in spans}
        accrued = coupon * self.earned(self.previous_coupon, bond.settlement)

        self.ex_dividend = False
        if bond.market == "UK gilt" and bond.settlement > ex_dividend_date(self.next_coupon):
            self.ex_dividend = True
            accrued -= amounts.pop(self.next_coupon)
        if bond.market == "US Treasury auction":
            accrued = Fraction(floor(accrued * 10**6 + Fraction(1, 2)), 10**6)
        amounts[end] = amounts.get(end, 0) + Fraction(redemption)

        now = self.place(bond.settlement)
        if self.previous_coupon == bond.dated:  # the first payment is as far as it is unearned
            unearned = self.earned(bond.dated, self.next_coupon)
            unearned -= self.earned(bond.dated, bond.settlement)
            now = self.place(self.next_coupon) - unearned
        self.dates = list(amounts)
        self.amounts = list(map(_exact, amounts.values()))
        self.times = [_exact(self.place(day) - now) for day in amounts]
        self.w = _exact(bisect_right(self.grid, bond.settlement) - now)
        self.accrued = _exact(accrued)
        self.dirty = self.value(bond.yld)
        self.clean = self.dirty - self.accrued

    def _share(self, start, stop, since, until):
        days = plain.period_days(start, stop, self.per_year, self.bond.basis)
        return days_between(since, until, self.bond.basis) / days

    def earned(self, since, until):
        total = Fraction(0)
        for k in range(bisect_right(self.grid, since) - 1, bisect_right(self.grid, until)):
            start, stop = self.grid[k : k + 2]
            if since <= start and stop <= until:
                total += 1
            elif max(since, start) < min(until, stop):
                total += self._share(start, stop, max(since, start), min(until, stop))
        return total

    def place(self, day):
        k = bisect_right(self.grid, day) - 1
        return k + self.earned(self.grid[k], day)

    def factors(self, yld):
        y = DIGITS.mpf(yld) / self.per_year
        if self.method == "Treasury":
            return [(1 + y) ** (self.w - t) / (1 + self.w * y) for t in self.times]
        if self.method == "street" and self.coupons == 1:
            return [1 / (1 + self.times[0] * y)]
        return [(1 + y) ** -t for t in self.times]

    def value(self, yld):
        return DIGITS.fdot(self.amounts, self.factors(yld))

    @property
    def duration(self):
        growth = 1 + DIGITS.mpf(self.bond.yld) / self.per_year
        values = [a * growth**-t for a, t in zip(self.amounts, self.times, strict=True)]
        return DIGITS.fdot(values, self.times) / sum(values) / self.per_year

    def dv01_and_convexity(self):
        """By central differences, which 50 digits make as good as exact."""
        step = DIGITS.mpf(10) ** -15
        down, up = (self.value(self.bond.yld + each) for each in (-step, step))
        return (down - up) / (2 * step) / 10_000, (
            down + up - 2 * self.dirty
        ) / step**2 / self.dirty


def random_real_bond(draw, basis):
    """Odd at neither end, one or both, and often settling in an odd period or near a coupon."""
    regular = random_bond(draw, basis)
    anchor, frequency = regular.maturity, regular.frequency
    span = frequency if 12 % frequency else 365 // frequency
    maturity, last, first, dated = anchor, None, None, None
    if draw.random() < 0.5:
        maturity, last = anchor + timedelta(draw.randint(1, 3 * span)), anchor
    start = coupon_date(anchor, draw.choice([0, 1, 2, draw.randint(3, 12)]), frequency, basis)
    earliest = start - timedelta(draw.choice([span, draw.randint(1, 3 * span)]))
    if draw.random() < 0.7:
        dated, first = earliest, draw.choice([None, start, start])
    settlement = draw.choice([earliest, start, start, anchor, maturity])
    settlement += timedelta(draw.choice([0, draw.randint(-14, 1), draw.randint(-span, span)]))
    settlement = min(max(settlement, earliest), maturity - timedelta(1))
    market = draw.choice([*METHODS, "UK gilt", "US Treasury auction"])
    rate = round(regular.rate, 5)
    return RealBond(settlement, maturity, rate, *regular[3:], market, dated, first, last)


@cache
def random_real_bonds(count, basis=None):
    draw = random.Random(f"real {count} {basis}")
    bases = range(20) if basis is None else [basis]
    return [random_real_bond(draw, draw.choice(bases)) for _ in range(count)]


def as_columns(bonds, *without):
    names = [name for name in RealBond._fields if name not in without]
    return {name: [getattr(bond, name) for bond in bonds] for name in names}
