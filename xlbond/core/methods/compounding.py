"""Compound discounting in closed form, so that the cost does not grow with the coupons.

`y` is Y, the yield a period, and times are in periods.
"""

from xlbond.core.methods.annuity import mean_time, time_variance
from xlbond.core.ops import Floats, Ops, nonzero, positive
from xlbond.core.schedule import Bond, Schedule

# Stands in for a zero yield, where the annuity is 0/0. As a power of two it cancels exactly.
_ALMOST_ZERO = 2.0**-500

Legs = list[tuple[Floats, Floats]]  # the present value, and the mean time, of each


def compounded(xp: Ops, schedule: Schedule, y: Floats) -> tuple[Floats, Floats, Floats]:
    """The present values of 1: on each date of the run, one period before it, and at maturity."""
    if xp.any(y == 0.0):
        y = y + (y == 0.0) * _ALMOST_ZERO
    growth = xp.log1p(y)
    over_the_run = -growth * schedule.whole_coupons
    before_the_run = xp.exp(growth * (schedule.elapsed - schedule.skipped))
    annuity = xp.expm1(over_the_run) / -y * before_the_run
    if xp.any(schedule.tail):
        over_the_run = over_the_run - growth * schedule.tail
    return annuity, before_the_run, xp.exp(over_the_run) * before_the_run


def present_value(xp: Ops, bond: Bond, y: Floats) -> Floats:
    coupons, before_the_run, at_maturity = compounded(xp, bond.schedule, y)
    first, last = bond.schedule.first_share, bond.schedule.last_share
    if xp.any(first) or xp.any(last):
        coupons = coupons + first * before_the_run + last * at_maturity
    return bond.coupon * coupons + bond.redemption * at_maturity


def slope(xp: Ops, bond: Bond, y: Floats) -> Floats:
    """-dP/dY."""
    _, timed = _total(_legs(xp, bond, y))
    return timed / positive(xp, 1.0 + y)


def duration(xp: Ops, bond: Bond, y: Floats) -> Floats:
    value, timed = _total(_weights(xp, bond, y))
    return timed / nonzero(xp, value)


def curvature(xp: Ops, bond: Bond, y: Floats) -> Floats:
    """The second derivative of price by Y, over the price."""
    (run, run_time), *others = legs = _weights(xp, bond, y)
    spread = time_variance(xp, bond.schedule.whole_coupons, xp.log1p(y))
    weighted = run * (run_time * (run_time + 1.0) + spread)
    for each, time in others:
        weighted = weighted + each * time * (time + 1.0)
    growth = positive(xp, 1.0 + y)
    return weighted / nonzero(xp, _total(legs)[0]) / growth / growth


def odd_legs(xp: Ops, schedule: Schedule, before_the_run: Floats, at_maturity: Floats) -> Legs:
    """The odd coupons, for a whole coupon of 1, from the present values of 1 on their dates."""
    legs = []
    if xp.any(schedule.first_share):
        legs.append((schedule.first_share * before_the_run, schedule.run_time - 1.0))
    if xp.any(schedule.last_share):
        legs.append((schedule.last_share * at_maturity, schedule.last_time))
    return legs


def _total(legs: Legs) -> tuple[Floats, Floats]:
    """The sums of the present values, and of each times its time."""
    value, time = legs[0]
    timed = value * time
    for each, time in legs[1:]:
        value, timed = value + each, timed + each * time
    return value, timed


def _legs(xp: Ops, bond: Bond, y: Floats) -> Legs:
    """The coupons, and last the principal."""
    schedule = bond.schedule
    annuity, before_the_run, at_maturity = compounded(xp, schedule, y)
    run = annuity, schedule.run_time + mean_time(xp, schedule.whole_coupons, xp.log1p(y))
    legs = [run, *odd_legs(xp, schedule, before_the_run, at_maturity)]
    principal = bond.redemption * at_maturity, schedule.last_time
    return [*((bond.coupon * value, time) for value, time in legs), principal]


def _weights(xp: Ops, bond: Bond, y: Floats) -> Legs:
    """Without coupons the principal has all the weight, even where its present value underflows."""
    *coupons, (principal, time) = _legs(xp, bond, y)
    return [*coupons, (xp.where(bond.coupon == 0.0, bond.redemption, principal), time)]
