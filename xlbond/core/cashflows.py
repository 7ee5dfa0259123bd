"""A bond's payments, one by one, and the parts of its odd coupons."""

from collections.abc import Iterator

import numpy as np

from xlbond.core import pricing
from xlbond.core.dates.calendar import split
from xlbond.core.dates.daycount import count_days
from xlbond.core.dates.grid import period_of
from xlbond.core.methods.compound import ICMA
from xlbond.core.ops import ARRAYS, SCALARS, Floats, Ints
from xlbond.core.schedule import Schedule, bond_of


def coupons(bond: Schedule) -> tuple[Ints, Floats, Floats]:
    """The dates, times and shares of the buyer's coupons, of one bond or many, down a first axis.

    An odd first coupon has place -1, the run follows, and an odd last coupon comes after that.
    Where a bond has no such coupon, the share is 0.
    """
    run = np.asarray(bond.whole_coupons, np.int32)
    places = np.arange(-1, run.max() + 1).reshape(-1, *[1] * run.ndim)
    dates, times = bond.coupon(ARRAYS, np.minimum(places, run - 1))
    in_run = places < run
    shares = np.select([places < 0, in_run, places == run], [bond.first_share, 1, bond.last_share])
    return np.where(in_run, dates, bond.redeemed), np.where(in_run, times, bond.last_time), shares


def cash_flows(
    schedule: Schedule, rate: float, yld: float, redemption: float
) -> tuple[Ints, Floats, Floats]:
    """The dates, amounts and discount factors, as arrays.

    If the method has no factors, they are those of the compound yield that gives the same price.
    """
    dates, times, shares = coupons(schedule)
    if dates[-2] == schedule.redeemed:  # the last coupon is not odd
        dates, times, shares = dates[:-1], times[:-1], shares[:-1]
    bond = bond_of(schedule, rate, redemption)
    amounts = shares * bond.coupon
    amounts[-1] += redemption

    with np.errstate(all="ignore"):
        factors = pricing.method_of(schedule).discount(ARRAYS, bond, yld, dates, times)
        if factors is None:
            yld = pricing.as_compound(SCALARS, bond, yld)
            factors = ICMA.discount(ARRAYS, bond, yld, dates, times)
    paid = dates > (schedule.next_coupon if schedule.ex_dividend else schedule.terms.settlement)
    paid[-1] = True
    return dates[paid], amounts[paid], np.broadcast_to(factors, paid.shape)[paid]


def quasi_periods(bond: Schedule) -> Iterator[tuple[int, int, int, float, float]]:
    """Each grid period that an odd coupon after settlement spans.

    It gives the coupon's date, the period's two dates, the days of it that count, and E.
    """
    odd_periods = {(bond.previous_coupon, bond.next_coupon)} if bond.in_odd_period else set()
    if bond.tail:
        odd_periods.add((bond.terms.last_coupon, bond.terms.maturity))
    for start, paid in sorted(odd_periods):
        while start < paid:
            period = period_of(SCALARS, bond.grid, split(SCALARS, start))
            dates, stop = (period.start.number, period.end.number), min(period.end.number, paid)
            days = count_days(SCALARS, period.date, split(SCALARS, stop), bond.grid.rules)
            yield paid, *dates, period.days if (start, stop) == dates else days, period.days
            start = stop
