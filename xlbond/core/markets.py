"""The markets. Each is a row over a few independent choices."""

from functools import cache
from math import nan
from typing import Any, NamedTuple

import numpy as np

from xlbond.core.conventions import (
    ACTUAL_365,
    CANADIAN_365,
    Accrual,
    ExDividend,
    NearMaturity,
    Settlement,
    ex_interest,
    in_the_last_365_days,
    settles,
    with_one_payment_left,
)
from xlbond.core.dates import business_days as days
from xlbond.core.methods.annual import ANNUAL
from xlbond.core.methods.compound import CANADIAN, ICMA, STREET, TREASURY
from xlbond.core.methods.method import Method
from xlbond.core.methods.simple_interest import LAST_PERIOD, SIMPLE, money_market
from xlbond.core.ops import Bools, Floats, Ints, Ops


class Market(NamedTuple):
    frequency: int  # unless the bond gives its own
    basis: int  # likewise
    method: Method
    near_maturity: NearMaturity | None = None
    settlement: Settlement | None = None
    ex_dividend: ExDividend | None = None
    accrual: Accrual | None = None
    rounds_accrued: bool | None = None  # half up to 6 decimals
    avoids_leap_day: bool | None = None  # a bond due on 28 February pays then and on 31 August


_STREET = NearMaturity(LAST_PERIOD)
_GILT_EX = ExDividend(7, days.LONDON)

# The business days to settlement, from each trade date on. An earlier trade date is refused.
_US = settles(days.SIFMA, {"1996-01-01": 3, "2017-09-05": 2, "2024-05-28": 1})
_GILTS = settles(days.LONDON, {"1996-01-01": 1})
_EUROPE = {"2014-10-06": 2, "2027-10-11": 1}
_EURO = settles(days.TARGET, {"1999-01-01": 3} | _EUROPE)

# fmt: off
MARKETS = {
    "none": Market(2, 0, STREET, _STREET),
    "US corporate": Market(2, 0, STREET, _STREET, _US),
    "US municipal": Market(2, 10, STREET, _STREET, _US),  # MSRB G-33(e) has no February rule
    "US Treasury": Market(2, 1, STREET, _STREET, settles(days.SIFMA, {"1996-01-01": 1})),
    "US Treasury auction": Market(2, 1, TREASURY, rounds_accrued=True),
    "UK gilt": Market(2, 1, ICMA, None, _GILTS, _GILT_EX),
    "UK gilt Tradeweb": Market(2, 1, ICMA,
        NearMaturity(money_market(days.LONDON), in_the_last_365_days(days.LONDON)),
        _GILTS, _GILT_EX),
    "Euro government": Market(1, 1, ICMA, None, _EURO),
    "France": Market(1, 1, ICMA, None, _EURO),
    "Eurobond": Market(1, 1, ICMA, None, _EURO),
    # Before October 2014, a Bund was T+2 at home and T+3 abroad.
    "Germany": Market(1, 1, STREET, _STREET, settles(days.TARGET, _EUROPE)),
    "Italy": Market(2, 11, ANNUAL, _STREET, _EURO),
    "Switzerland": Market(1, 15, ICMA, None, settles(days.ZURICH, {"2000-01-01": 3} | _EUROPE)),
    "Sweden": Market(1, 14, STREET, _STREET, settles(days.STOCKHOLM, {"2000-01-01": 3} | _EUROPE)),
    "Japan": Market(2, 13, SIMPLE, None,
        settles(days.TOKYO, {"1999-01-01": 3, "2012-04-23": 2, "2018-05-01": 1})),
    # Before September 2017, the lag depended on the years to maturity.
    "Canada": Market(2, 11, CANADIAN, NearMaturity(money_market(days.TORONTO)),
        settles(days.TORONTO, {"2017-09-05": 2, "2024-05-27": 1}), accrual=CANADIAN_365),
    "Australia": Market(2, 11, ICMA, NearMaturity(money_market(days.SYDNEY), with_one_payment_left),
        settles(days.SYDNEY, {"2000-01-01": 3, "2016-03-07": 2}), ex_interest(7)),
    "South Africa": Market(2, 1, ICMA, NearMaturity(money_market()),
        settles(days.JOHANNESBURG, {"2000-01-01": 3}), ex_interest(10), ACTUAL_365,
        avoids_leap_day=True),
    "India": Market(2, 14, ICMA, NearMaturity(money_market()),
        settles(days.MUMBAI, {"2005-05-24": 1})),
}
# fmt: on
ROWS = list(MARKETS.values())  # by a market's number
METHODS = list(
    dict.fromkeys(each.method for row in ROWS for each in (row, row.near_maturity or row))
)


def settlement_date(xp: Ops, trade_date: Ints, market: Ints) -> Floats:
    day = nan
    for settlement, has in choices(market, "settlement"):
        day = xp.amend(has, day, settlement.date, trade_date)
    return day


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
