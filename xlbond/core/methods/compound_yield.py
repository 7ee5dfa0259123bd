"""The compound yield of a bond from its price."""

from math import nan

from xlbond.core.methods.annuity import mean_time
from xlbond.core.methods.compounding import compounded, odd_legs
from xlbond.core.ops import Floats, Ops, positive
from xlbond.core.schedule import Bond, Schedule

MOST_STEPS = 60
# Newton's method squares the error, so a step this small over the bond's life leaves only rounding.
_SETTLED = 1e-7
# Where the price moves less than this with the yield, rounding in the price decides the yield.
_LEAST_SLOPE = 1e-5
NO_TIME = 1e-9  # of a period: what rounding leaves of no days at all


def compound_yield(xp: Ops, bond: Bond, dirty: Floats) -> Floats:
    """Y, by Newton's method on log(value received / value paid) as a function of log(1 + Y).

    That function is close to a straight line and curves one way only, so the method converges from
    zero without a bracket. Where DSC is negative the price turns up again at yields of thousands of
    percent; starting from zero finds the root before that turn.
    """
    schedule, coupon = bond.schedule, bond.coupon
    final_share = _final_share(xp, schedule)
    final = bond.redemption + coupon * final_share
    # Look from the side that receives the final payment. Negative coupons then count as paid,
    # beside the price. If that side is also paid to take the bond, two yields fit or none does.
    side = xp.where((final < 0.0) | ((final == 0.0) & (coupon < 0.0)), -1.0, 1.0)
    coupon, final, dirty = side * coupon, side * final, side * dirty
    coupon_paid = -xp.minimum(coupon, 0.0)
    coupon_received = coupon + coupon_paid
    principal = final - coupon_received * final_share
    pays_coupons = xp.any(coupon_paid > 0.0)
    run_time, last_time = schedule.run_time, schedule.last_time
    is_odd = xp.any(schedule.first_share) or xp.any(schedule.last_share)
    is_overdue = last_time < -NO_TIME  # with DSC below 0, one payment's value rises with the yield

    moving = dirty >= 0.0
    growth = xp.where(moving, 0.0, nan)
    for _ in range(MOST_STEPS):
        if not xp.any(moving):
            break
        y = xp.expm1(growth)
        annuity, before_the_run, at_maturity = compounded(xp, schedule, y)
        timed_annuity = annuity * (run_time + mean_time(xp, schedule.whole_coupons, growth))
        for value, time in odd_legs(xp, schedule, before_the_run, at_maturity) if is_odd else ():
            annuity, timed_annuity = annuity + value, timed_annuity + value * time
        timed_maturity = at_maturity * last_time

        received = positive(xp, coupon_received * annuity + principal * at_maturity)
        slope = (coupon_received * timed_annuity + principal * timed_maturity) / received
        paid = positive(xp, dirty)
        if pays_coupons:
            paid = positive(xp, dirty + coupon_paid * (annuity - final_share * at_maturity))
            slope = slope - coupon_paid * (timed_annuity - final_share * timed_maturity) / paid

        step = xp.log(received / paid) / xp.where((slope > _LEAST_SLOPE) | is_overdue, slope, nan)
        # A bond that has settled stays put, so its yield does not depend on its neighbours.
        growth = xp.where(moving, growth + step, growth)
        moving = moving & (abs(step) * schedule.coupons > _SETTLED)
    y = xp.expm1(xp.where(moving, nan, growth))
    return xp.where(y > -1.0, y, nan)


def _final_share(xp: Ops, schedule: Schedule) -> Floats:
    """The coupon that comes with the redemption."""
    if not xp.any(schedule.whole_coupons != schedule.coupons):
        return 1.0
    on_the_grid = xp.where(schedule.whole_coupons > 0.0, 1.0, schedule.first_share)
    return schedule.last_share + (schedule.tail == 0.0) * on_the_grid
