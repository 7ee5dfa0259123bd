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
from dateutil.relativedelta import relativedelta

from tests import plain
from tests.bonds import random_bond
from tests.plain import DIGITS, coupon_date, days_between

# Each market's frequency, basis, kind of yield, and method near maturity.
MARKETS = {
    None: (2, 0, "compound", "street"),
    "US corporate": (2, 0, "compound", "street"),
    "US municipal": (2, 10, "compound", "street"),
    "US Treasury": (2, 1, "compound", "street"),
    "US Treasury auction": (2, 1, "Treasury", None),
    "UK gilt": (2, 1, "compound", None),
    "UK gilt Tradeweb": (2, 1, "compound", "money market"),
    "Euro government": (1, 1, "compound", None),
    "France": (1, 1, "compound", None),
    "Eurobond": (1, 1, "compound", None),
    "Germany": (1, 1, "compound", "street"),
    "Italy": (2, 11, "annual", "street"),
    "Switzerland": (1, 15, "compound", None),
    "Sweden": (1, 14, "compound", "street"),
    "Japan": (2, 13, "simple", None),
    "Canada": (2, 11, "compound", "money market"),
    "Australia": (2, 11, "compound", "money market"),
    "South Africa": (2, 1, "compound", "money market"),
    "India": (2, 14, "compound", "money market"),
}
_RELEASED = [None, "US corporate", "US municipal", "US Treasury", "Euro government"]
_RELEASED += ["UK gilt", "US Treasury auction"] * 2
_BANK_HOLIDAYS = holidays.country_holidays("GB", subdiv="ENG")
# The markets that move payments to business days, with the first year of their holidays.
_CLOSED = {
    "UK gilt Tradeweb": (1872, [_BANK_HOLIDAYS]),
    "Italy": (1999, [holidays.ECB()]),
    "Canada": (2002, [holidays.TSX(), holidays.CA(categories="government")]),
    "Australia": (2000, [holidays.ASX(), holidays.AU(subdiv="NSW", categories=("public", "bank"))]),
}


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
    last = bond.last_coupon or bond.maturity
    keeps_month_ends = bond.basis < 10 and 12 % bond.frequency == 0
    if bond.market == "South Africa" and (last.month, last.day) == (2, 28) and keeps_month_ends:
        steps = range(-9 * bond.frequency, 120 * bond.frequency)
        ends = [last - relativedelta(months=12 // bond.frequency * k, day=31) for k in steps]
        dates = sorted(day.replace(day=28) if day.month == 2 else day for day in ends)
        if given <= set(dates):
            return dates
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

        to_go = (self.next_coupon - bond.settlement).days
        self.ex_dividend = to_go <= {"Australia": 7, "South Africa": 10}.get(bond.market, 0)
        if bond.market in ("UK gilt", "UK gilt Tradeweb"):
            self.ex_dividend = bond.settlement > ex_dividend_date(self.next_coupon)
        if self.ex_dividend:
            accrued -= amounts.pop(self.next_coupon)
        self.taken_off = _exact(accrued)
        if bond.market in ("Canada", "South Africa") and bond.basis % 10 in (1, 3):
            accrued = coupon * self.per_year * self._days_accrued() / 365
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
        self.end, self.redemption = end, redemption
        self.kind, near = MARKETS[bond.market][2:]
        self.method = near if near and self._is_near_maturity() else self.kind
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

    def _days_accrued(self):
        bond = self.bond
        if self.ex_dividend:
            return (bond.settlement - self.next_coupon).days
        days = Fraction((bond.settlement - self.previous_coupon).days)
        k = bisect_right(self.grid, bond.settlement)
        in_period = (bond.settlement - max(self.grid[k - 1], self.previous_coupon)).days
        if bond.market == "Canada" and in_period * self.per_year >= 365:
            days += Fraction(365, self.per_year) - (self.grid[k] - bond.settlement).days - in_period
        return days

    def _is_near_maturity(self):
        if self.bond.market == "UK gilt Tradeweb":
            return (self.paid(self.end) - self.bond.settlement).days <= 365
        return len(self.dates) == 1 if self.bond.market == "Australia" else self.coupons == 1

    def paid(self, day):
        if self.bond.market in _CLOSED:
            since, closed = _CLOSED[self.bond.market]
            while day.weekday() > 4 or (day.year >= since and any(day in each for each in closed)):
                day += timedelta(1)
        return day

    def factors(self, yld):
        yld = DIGITS.mpf(yld)
        y = yld / self.per_year
        if self.method == "Treasury":
            return [(1 + y) ** (self.w - t) / (1 + self.w * y) for t in self.times]
        if self.method == "street":
            return [1 / (1 + self.times[0] * y)]
        if self.method == "annual":
            late = [DIGITS.mpf((self.paid(day) - day).days) / 365 for day in self.dates]
            years = [t / self.per_year + each for t, each in zip(self.times, late, strict=True)]
            return [(1 + yld) ** -each for each in years]
        if self.method == "money market":
            starts = self.bond.settlement, *map(self.paid, self.dates)
            whole, *each = (1 + yld * (starts[-1] - day).days / 365 for day in starts)
            return [growth / whole for growth in each]
        return [(1 + y) ** -t for t in self.times]

    def value(self, yld):
        if self.method == "simple":
            whole = 0
            while self.end - relativedelta(years=whole + 1) >= self.bond.settlement:
                whole += 1
            days = (self.end - relativedelta(years=whole) - self.bond.settlement).days
            years, annual = whole + DIGITS.mpf(days) / 365, 100 * DIGITS.mpf(str(self.bond.rate))
            return (annual + self.redemption / years) / (yld + 1 / years) + self.accrued
        value = DIGITS.fdot(self.amounts, self.factors(yld))
        if self.bond.market == "Canada" and self.method == "compound":
            return value - self.taken_off + self.accrued
        return value

    def _compounded(self, y):
        return [a * (1 + y) ** -t for a, t in zip(self.amounts, self.times, strict=True)]

    @property
    def duration(self):
        y = DIGITS.mpf(self.bond.yld) / self.per_year
        if self.kind in ("annual", "simple") and len(self.dates) > 1:
            y = DIGITS.findroot(lambda y: sum(self._compounded(y)) - self.dirty, (y, y + 1e-5))
        values = self._compounded(y)
        return DIGITS.fdot(values, self.times) / sum(values) / self.per_year

    @property
    def modified_duration(self):
        if self.kind in ("annual", "simple"):
            return self.dv01_and_convexity()[0] * 10_000 / self.dirty
        return self.duration / (1 + DIGITS.mpf(self.bond.yld) / self.per_year)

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
    market = draw.choice(_RELEASED)
    rate = round(regular.rate, 5)
    return RealBond(settlement, maturity, rate, *regular[3:], market, dated, first, last)


@cache
def random_real_bonds(count, basis=None):
    draw = random.Random(f"real {count} {basis}")
    bases = range(20) if basis is None else [basis]
    return [random_real_bond(draw, draw.choice(bases)) for _ in range(count)]


@cache
def bonds_of(market, count):
    """Most have the market's own frequency and basis, and many are near a coupon or their end."""
    draw, found = random.Random(f"{market} {count}"), []
    while len(found) < count:
        frequency, basis = MARKETS[market][:2]
        bond = random_real_bond(draw, basis if draw.random() < 0.8 else draw.randrange(20))
        if bond.frequency > 7 or (bond.frequency != 7 and draw.random() < 0.15):
            frequency = bond.frequency
        if bond.frequency == frequency:
            amounts = {"rate": abs(bond.rate), "yld": draw.uniform(-0.01, 0.15)}
            found.append(bond._replace(market=market, **amounts))
    return found


def as_columns(bonds, *without):
    names = [name for name in RealBond._fields if name not in without]
    return {name: [getattr(bond, name) for bond in bonds] for name in names}
