"""A bond's price, yield and risk, per 100 of face value, each by its market's method."""

from math import nan

from xlbond.core.markets import ROWS, choices
from xlbond.core.methods import compounding
from xlbond.core.methods.compound import ICMA
from xlbond.core.methods.method import Method
from xlbond.core.ops import SCALARS, Bools, Floats, Ops, both, nonzero, positive
from xlbond.core.schedule import Bond, Schedule, bond_of

_BASIS_POINT = 0.0001


def accrued_interest(xp: Ops, schedule: Schedule, rate: Floats) -> Floats:
    return bond_of(schedule, rate).accrued_interest(xp)


def dirty_price(
    xp: Ops, schedule: Schedule, rate: Floats, yld: Floats, redemption: Floats
) -> Floats:
    return _by_method(xp, "price", bond_of(schedule, rate, redemption), yld)


def clean_price(
    xp: Ops, schedule: Schedule, rate: Floats, yld: Floats, redemption: Floats
) -> Floats:
    bond = bond_of(schedule, rate, redemption)
    return _by_method(xp, "price", bond, yld) - bond.accrued_interest(xp)


def bond_yield(
    xp: Ops, schedule: Schedule, rate: Floats, price: Floats, redemption: Floats
) -> Floats:
    bond = bond_of(schedule, rate, redemption)
    return _by_method(xp, "bond_yield", bond, price + bond.accrued_interest(xp))


def dv01(xp: Ops, schedule: Schedule, rate: Floats, yld: Floats, redemption: Floats) -> Floats:
    return _by_method(xp, "slope", bond_of(schedule, rate, redemption), yld) * _BASIS_POINT


def convexity(xp: Ops, schedule: Schedule, rate: Floats, yld: Floats, redemption: Floats) -> Floats:
    """The second derivative of price by yield, over the dirty price."""
    return _by_method(xp, "convexity", bond_of(schedule, rate, redemption), yld)


def duration(xp: Ops, schedule: Schedule, rate: Floats, yld: Floats) -> Floats:
    """Macaulay duration in years, of a bond redeemed at par. It compounds on every method."""
    bond = bond_of(schedule, rate)
    for method, has in choices(schedule.terms.market, "method"):
        if not method.is_compound:
            yld = xp.amend(both(has, schedule.coupons > 1.0), yld, as_compound, bond, yld)
    return compounding.duration(xp, bond, yld / bond.per_year) / bond.per_year


def modified_duration(xp: Ops, schedule: Schedule, rate: Floats, yld: Floats) -> Floats:
    """Where the yield is not a compound one, it is the slope of the price over the price."""
    result, bond = nan, bond_of(schedule, rate)
    for method, has in choices(schedule.terms.market, "method"):
        rule = _duration_over_growth if method.is_compound else _slope_over_price
        result = xp.amend(has, result, rule, bond, yld)
    return result


def _duration_over_growth(xp: Ops, bond: Bond, yld: Floats) -> Floats:
    y = yld / bond.per_year
    return compounding.duration(xp, bond, y) / bond.per_year / positive(xp, 1.0 + y)


def _slope_over_price(xp: Ops, bond: Bond, yld: Floats) -> Floats:
    return _by_method(xp, "slope", bond, yld) / nonzero(xp, _by_method(xp, "price", bond, yld))


def as_compound(xp: Ops, bond: Bond, yld: Floats) -> Floats:
    """The compound yield that gives the same price."""
    return ICMA.bond_yield(xp, bond, _by_method(xp, "price", bond, yld))


def method_of(schedule: Schedule) -> Method:
    """The method that prices one bond."""
    market = ROWS[schedule.terms.market]
    near = market.near_maturity
    return near.method if near and near.applies(SCALARS, schedule) else market.method


def methods_of(xp: Ops, schedule: Schedule) -> list[tuple[Method, Bools]]:
    """The same for any number: each method, with its bonds. A later one overrides an earlier."""
    found = choices(schedule.terms.market, "method")
    for near, has in choices(schedule.terms.market, "near_maturity"):
        found.append((near.method, both(has, near.applies(xp, schedule))))
    return found


def _by_method(xp: Ops, part: str, bond: Bond, quote: Floats) -> Floats:
    if xp is SCALARS:
        return getattr(method_of(bond.schedule), part)(xp, bond, quote)
    result = nan
    for method, has in methods_of(xp, bond.schedule):
        result = xp.amend(has, result, getattr(method, part), bond, quote)
    return result
