"""A bond's payments after settlement, and where settlement falls among them."""

from dataclasses import dataclass

import numpy as np

from xlbond.core.dates.calendar import split
from xlbond.core.dates.grid import Grid, Period, grid_date, grid_of, period_of
from xlbond.core.ops import Bools, Floats, Ints, Ops, round_half_up
from xlbond.core.terms import Terms


@dataclass(slots=True)
class Schedule:
    """Amounts are in coupons, and times in periods. The defaults are those of a regular bond.

    The payments are a run of whole coupons. An odd first coupon comes one period before the run,
    and an odd last one after it, with the redemption.
    """

    terms: Terms
    grid: Grid
    period: Period  # of the grid, around settlement
    per_year: Floats  # f
    previous_coupon: Ints  # on or before settlement; in an odd first period, the dated date
    next_coupon: Ints  # after settlement
    coupons: Floats  # N: the payment dates after settlement, maturity included
    elapsed: Floats  # the time since the last grid date: A / E
    accrued: Floats  # owed to the seller; below 0 when ex-dividend
    whole_coupons: Floats  # in the run
    redeemed: Ints  # at maturity, or by a call

    skipped: Floats = 0.0  # from the next grid date to the run's start, which may be earlier
    first_share: Floats = 0.0  # the odd first coupon, if it is still to come
    last_share: Floats = 0.0  # the odd last coupon
    tail: Floats = 0.0  # from the end of the run to the redemption
    delay: Floats = 0.0  # of every payment, where an odd first period's days do not add up
    in_odd_period: Bools = False
    ex_dividend: Bools = False
    on_grid: Bools = True  # whether the grid holds the coupon dates that were given
    rounds_accrued: Bools = False
    over_share: Floats = 0.0  # what the market's own accrual adds to the period's share

    @property
    def accrued_days(self) -> Ints:
        """A, in the grid's period."""
        return self.period.accrued_days

    @property
    def period_days(self) -> Floats:
        """E, of the grid's period."""
        return self.period.days

    @property
    def days_to_next_coupon(self) -> Floats:
        """DSC. Not the calendar count: Excel's PRICE uses E - A, which can be zero or negative."""
        return self.period.days - self.period.accrued_days

    @property
    def remaining(self) -> Floats:
        """The time to the next grid date: DSC / E."""
        return self.days_to_next_coupon / self.period.days + self.delay

    @property
    def run_time(self) -> Floats:
        """When the first whole coupon is paid."""
        return self.remaining + self.skipped

    def steps_back(self, xp: Ops, place: Ints) -> Ints:
        """On the grid, to a whole coupon, counted from 0. An odd first coupon has place -1."""
        return xp.as_int(self.period.steps_back - self.skipped - 1 - place)

    def coupon(self, xp: Ops, place: Ints) -> tuple[Ints, Floats]:
        """That coupon's date and time."""
        return grid_date(xp, self.grid, self.steps_back(xp, place)).number, self.run_time + place

    @property
    def last_time(self) -> Floats:
        """When the bond is redeemed."""
        return self.remaining + (self.whole_coupons + (self.skipped + self.tail - 1.0))

    @property
    def first_time(self) -> float:
        """When one bond's buyer is first paid."""
        if self.first_share:
            return float(self.run_time - 1.0)
        return float(self.run_time if self.whole_coupons else self.last_time)


@dataclass(slots=True)
class Bond:
    """A schedule with its amounts, per 100 of face value."""

    schedule: Schedule
    per_year: Floats
    coupon: Floats  # C, a whole one
    redemption: Floats

    @property
    def shape(self) -> tuple[int, ...]:
        terms = (getattr(self.schedule.terms, name) for name in Terms.__slots__)
        return np.broadcast(*terms, self.schedule.redeemed, self.coupon, self.redemption).shape

    @property
    def to_come(self) -> Floats:
        """The sum of the buyer's payments."""
        odd_shares = self.schedule.first_share + self.schedule.last_share
        return self.redemption + self.coupon * (self.schedule.whole_coupons + odd_shares)

    def accrued_interest(self, xp: Ops) -> Floats:
        accrued = self.coupon * self.schedule.accrued
        if xp.any(self.schedule.rounds_accrued):
            return xp.where(self.schedule.rounds_accrued, round_half_up(xp, accrued, 6), accrued)
        return accrued


def bond_of(schedule: Schedule, rate: Floats, redemption: Floats = 100.0) -> Bond:
    return Bond(schedule, schedule.per_year, 100.0 * rate / schedule.per_year, redemption)


def schedule_of(xp: Ops, terms: Terms) -> Schedule:
    """For a regular bond, whose coupons step back from maturity."""
    grid = grid_of(xp, split(xp, terms.maturity), terms.frequency, terms.basis)
    return regular_schedule(xp, terms, grid, period_of(xp, grid, split(xp, terms.settlement)))


def regular_schedule(xp: Ops, terms: Terms, grid: Grid, period: Period) -> Schedule:
    """A whole coupon on each grid date, up to the anchor."""
    coupons, elapsed = xp.as_float(period.steps_back), period.elapsed
    dates = period.start.number, period.end.number
    return Schedule(
        terms,
        grid,
        period,
        grid.per_year,
        *dates,
        coupons,
        elapsed,
        elapsed,
        coupons,
        terms.maturity,
    )
