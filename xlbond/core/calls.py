"""The worst of a callable bond's ways to end: at maturity, or at any call after settlement.

`calls` are dates and prices, in turn.
"""

from collections.abc import Callable, Iterator, Sequence
from math import inf, nan

from xlbond.core.irregular import called
from xlbond.core.ops import Bools, Floats, Ints, Ops, either, is_not
from xlbond.core.pricing import bond_yield, clean_price, dv01
from xlbond.core.schedule import Schedule

_TIE = 1e-12  # closer than this, two results differ only by rounding

_Worst = tuple[Floats, Ints, Floats]  # the yield or price, and the date and redemption that give it


def price_to_worst(
    xp: Ops, schedule: Schedule, rate: Floats, yld: Floats, redemption: Floats, *calls: Floats
) -> _Worst:
    def price_to(end: Schedule, redeemed: Floats) -> Floats:
        return clean_price(xp, end, rate, yld, redeemed)

    return _worst(xp, schedule, price_to(schedule, redemption), redemption, calls, price_to)


def yield_to_worst(
    xp: Ops, schedule: Schedule, rate: Floats, price: Floats, redemption: Floats, *calls: Floats
) -> _Worst:
    to_maturity = bond_yield(xp, schedule, rate, price, redemption)

    def yield_to(end: Schedule, redeemed: Floats) -> Floats:
        found = bond_yield(xp, end, rate, price, redeemed)
        if xp.any(is_due := end.last_time <= 0.0):  # a method that counts actual days has some left
            found = xp.where(is_due & is_not(dv01(xp, end, rate, found, redeemed) > 0), nan, found)
        if not xp.any(found != found):
            return found
        # A call with no days to go has no yield. If it pays the price or more, it is not the worst.
        gains = clean_price(xp, end, rate, to_maturity, redeemed) >= price - _TIE * abs(price)
        return xp.where((found != found) & gains, inf, found)

    return _worst(xp, schedule, to_maturity, redemption, calls, yield_to)


def each_call(schedule: Schedule, calls: Sequence[Floats]) -> Iterator[tuple[Bools, Ints, Floats]]:
    """Whether it is still to come, its date and its price. No call is `NO_DATE`, long past."""
    for when, price in zip(calls[::2], calls[1::2], strict=True):
        yield when > schedule.terms.settlement, when, price


def _worst(
    xp: Ops,
    schedule: Schedule,
    worst: Floats,
    redemption: Floats,
    calls: Sequence[Floats],
    measure: Callable[[Schedule, Floats], Floats],
) -> _Worst:
    maturity = worst_date = schedule.terms.maturity
    for is_live, when, price in each_call(schedule, calls):
        if not xp.any(is_live):
            continue
        value = measure(called(xp, schedule, either(is_live, when, maturity)), price)
        value = xp.where(is_live, value, inf)
        tie = _TIE * (1.0 + abs(worst))
        wins = (value < worst - tie) | ((value <= worst + tie) & (when < worst_date))
        worst_date, redemption = either(wins, when, worst_date), xp.where(wins, price, redemption)
        worst = xp.where(value != value, nan, xp.where(value < worst, value, worst))
    return worst, worst_date, redemption
