"""The yield and the price to worst of a bond that its issuer may call."""

from typing import Any, Generic, NamedTuple

from xlbond.api.declarations import Request, Values, of_a_bond
from xlbond.api.periods import Dates, Numbers, as_dates
from xlbond.evaluation import measures
from xlbond.evaluation.routes import evaluate


class Worst(NamedTuple, Generic[Dates, Numbers]):
    """The lowest yield or price, and the call or maturity that gives it."""

    value: Numbers
    date: Dates
    redemption: Numbers


@of_a_bond(measures.YIELD_TO_WORST, "rate", "price", "calls", "redemption")
def yield_to_worst(request: Request) -> Worst[Any, Any]:
    """The lowest yield over maturity and each call after settlement. On a tie, the earliest.

    `calls` is a list of (date, price) pairs. Each date and price may be a column, where a gap in
    a date means no such call. A call on or before settlement is passed over, so a bond that is
    callable today needs its next possible call date. The rest is as for `bond_yield`.

    >>> worst = yield_to_worst("2025-06-01", "2035-06-01", 0.04, 100, [("2025-12-01", 99)])
    >>> print(round(worst.value, 12), worst.date, worst.redemption)
    0.02 2025-12-01 99.0
    """
    return _worst(*evaluate(*request))


@of_a_bond(measures.PRICE_TO_WORST, "rate", "yld", "calls", "redemption")
def price_to_worst(request: Request) -> Worst[Any, Any]:
    """The lowest clean price over maturity and each call. `calls` is as for `yield_to_worst`.

    >>> worst = price_to_worst("2025-06-01", "2035-06-01", 0.06, 0.0, [("2026-06-01", 102)])
    >>> print(*worst)
    108.0 2026-06-01 102.0
    """
    return _worst(*evaluate(*request))


def _worst(value: Values, day: Values, redemption: Values) -> Worst[Any, Any]:
    return Worst(value, as_dates(day), redemption)
