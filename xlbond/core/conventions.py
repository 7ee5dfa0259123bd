"""The choices that a market makes, besides its kind of yield."""

from collections.abc import Callable
from datetime import date
from math import nan
from typing import NamedTuple

from xlbond.core.dates.business_days import BusinessDays
from xlbond.core.dates.calendar import day_number
from xlbond.core.methods.method import Method
from xlbond.core.ops import Bools, Floats, Ints, Ops, either
from xlbond.core.schedule import Schedule


def in_the_last_period(xp: Ops, schedule: Schedule) -> Bools:
    return schedule.coupons == 1.0


def with_one_payment_left(xp: Ops, schedule: Schedule) -> Bools:
    """That is so once the last coupon but one has gone ex."""
    return schedule.coupons - schedule.ex_dividend <= 1.0


def in_the_last_365_days(calendar: BusinessDays) -> Callable[[Ops, Schedule], Bools]:
    """They run to the business day on which the bond is repaid."""

    def applies(xp: Ops, schedule: Schedule) -> Bools:
        return calendar.following(xp, schedule.redeemed) - schedule.terms.settlement <= 365

    return applies


class NearMaturity(NamedTuple):
    """Another method, for a bond that is close to its end."""

    method: Method
    applies: Callable[[Ops, Schedule], Bools] = in_the_last_period


class ExDividend(NamedTuple):
    """A buyer who settles later than this many days before a coupon does not get it."""

    days: int
    calendar: BusinessDays | None = None  # without one, every day counts

    def last_day(self, xp: Ops, coupon_date: Ints) -> Ints:
        if self.calendar is None:
            return coupon_date - self.days
        return self.calendar.subtract(xp, coupon_date, self.days)


def ex_interest(days: int) -> ExDividend:
    """This many calendar days or fewer before a coupon."""
    return ExDividend(days + 1)


class Accrual(NamedTuple):
    """Accrued interest that is not the coupon's share of its period."""

    days: Callable[[Ops, Schedule], Floats]  # of the annual coupon, in a year of 365
    words: str


def _actual_days(xp: Ops, schedule: Schedule) -> Ints:
    start = either(schedule.ex_dividend, schedule.next_coupon, schedule.previous_coupon)
    return schedule.terms.settlement - start


def _canadian_days(xp: Ops, schedule: Schedule) -> Floats:
    """Late in a period of 184 days, actual days would come to more than the coupon."""
    settlement, period = schedule.terms.settlement, schedule.period
    start, whole = (
        xp.maximum(period.start.number, schedule.previous_coupon),
        365 / schedule.per_year,
    )
    days = xp.where(
        settlement - start >= whole, whole - (period.end.number - settlement), settlement - start
    )
    return (start - schedule.previous_coupon) + days


ACTUAL_365 = Accrual(_actual_days, "100*rate*days/365; when ex-interest, less the days to go")
CANADIAN_365 = Accrual(
    _canadian_days, "100*rate*days/365; from day 183, C less 100*rate*(days to the coupon)/365"
)


class Settlement(NamedTuple):
    """When a trade settles."""

    calendar: BusinessDays
    lags: tuple[tuple[date, int], ...]  # in order: the first trade date of each, and its days

    def date(self, xp: Ops, trade_date: Ints) -> Floats:
        """NaN where the lag or the calendar is not known."""
        lag = 0
        for since, days in self.lags:
            lag = either(trade_date >= day_number(since), days, lag)
        day = self.calendar.add(xp, trade_date, lag)
        return xp.where((lag > 0) & self.calendar.knows(day), xp.as_float(day), nan)


def settles(calendar: BusinessDays, lags: dict[str, int]) -> Settlement:
    return Settlement(calendar, tuple((date.fromisoformat(day), n) for day, n in lags.items()))
