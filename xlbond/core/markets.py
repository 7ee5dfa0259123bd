"""The markets. Each is a row over a few independent choices."""

from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from xlbond.core.business_days import LONDON, BusinessDays
from xlbond.core.methods.compound import ICMA, STREET, TREASURY
from xlbond.core.methods.method import Method
from xlbond.core.methods.simple_interest import LAST_PERIOD
from xlbond.core.ops import Bools, Ints, Ops
from xlbond.core.schedule import Schedule


class NearMaturity(NamedTuple):
    """Another method, for a bond that is close to its end."""

    method: Method
    applies: Callable[[Ops, Schedule], Bools] = lambda _, schedule: schedule.coupons == 1.0


class ExDividend(NamedTuple):
    """A buyer who settles later than this many days before a coupon does not get it."""

    days: int
    business_days: BusinessDays

    def last_day(self, xp: Ops, coupon_date: Ints) -> Ints:
        return self.business_days.before(xp, coupon_date, self.days)


class Market(NamedTuple):
    frequency: int = 2  # unless the bond gives its own
    basis: int = 0  # likewise
    method: Method = STREET
    near_maturity: NearMaturity | None = NearMaturity(LAST_PERIOD)
    rounds_accrued: bool | None = None  # half up to 6 decimals
    ex_dividend: ExDividend | None = None


MARKETS = {
    "none": Market(),
    "US corporate": Market(),
    "US municipal": Market(2, 10),  # MSRB Rule G-33(e) has no February rule
    "US Treasury": Market(2, 1),
    "US Treasury auction": Market(2, 1, TREASURY, None, rounds_accrued=True),
    "UK gilt": Market(2, 1, ICMA, None, ex_dividend=ExDividend(7, LONDON)),
    "Euro government": Market(1, 1, ICMA, None),
}
ROWS = list(MARKETS.values())  # by a market's number
METHODS = list(
    dict.fromkeys(each.method for row in ROWS for each in (row, row.near_maturity or row))
)


def choices(market: Ints, column: str) -> list[tuple[Any, Bools]]:
    """Each value, other than None, that these bonds' markets have in a column, and who has it."""
    values, numbers = _distinct(column)
    if type(market) is int or market.size == 1:
        value = values[numbers.item(market if type(market) is int else market.item())]
        return [] if value is None else [(value, True)]
    own = numbers.take(market)
    found = [(value, own == number) for number, value in enumerate(values) if value is not None]
    return [(value, bool(has.all()) or has) for value, has in found if has.any()]


@cache
def _distinct(column: str) -> tuple[list[Any], Any]:
    """The distinct values, and the number of each market's."""
    cells = [getattr(row, column) for row in ROWS]
    values = list(dict.fromkeys(cells))
    return values, np.array(list(map(values.index, cells)), np.int8)
