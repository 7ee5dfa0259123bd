"""The yields that do not compound."""

from abc import abstractmethod
from dataclasses import dataclass
from math import nan

import numpy as np

from xlbond.core.dates.business_days import BusinessDays
from xlbond.core.dates.calendar import in_month, split
from xlbond.core.methods.compound_yield import NO_TIME
from xlbond.core.methods.method import Method
from xlbond.core.ops import Floats, Ints, Ops, nonzero, positive
from xlbond.core.schedule import Bond, Schedule


def simple_growth(xp: Ops, y: Floats, periods: Floats) -> Floats:
    """What 1 grows to at simple interest."""
    return positive(xp, 1.0 + y * periods)


def simple_yield(xp: Ops, paid: Floats, received: Floats, periods: Floats) -> Floats:
    """The yield a period at which `paid` grows to `received`, at simple interest."""
    paid = nonzero(xp, paid)
    gain = xp.where(received / paid > 0.0, (received - paid) / paid, nan)
    return gain / xp.where(abs(periods) > NO_TIME, periods, nan)


class _SimpleInterest(Method):
    """A price of (final + reinvested*Y)/(1 + periods*Y), with Y the yield a period."""

    @abstractmethod
    def _periods(self, xp: Ops, schedule: Schedule) -> Floats: ...

    def _payments(self, xp: Ops, bond: Bond) -> tuple[Floats, Floats]:
        """Their sum, and the sum of each times its periods before the last."""
        return bond.to_come, 0.0

    def price(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        final, reinvested = self._payments(xp, bond)
        return (final + reinvested * yld / bond.per_year) / self._growth(xp, bond, yld)

    def bond_yield(self, xp: Ops, bond: Bond, dirty: Floats) -> Floats:
        final, reinvested = self._payments(xp, bond)
        periods = self._periods(xp, bond.schedule) - reinvested / nonzero(xp, dirty)
        yld = simple_yield(xp, dirty, final, periods) * bond.per_year
        return xp.where(self._growth(xp, bond, yld) > 0.0, yld, nan)

    def slope(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        timed = _SimpleInterest.price(self, xp, bond, yld) * self._periods(xp, bond.schedule)
        return (timed - self._payments(xp, bond)[1]) / self._growth(xp, bond, yld) / bond.per_year

    def convexity(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        years = self._periods(xp, bond.schedule) / self._growth(xp, bond, yld) / bond.per_year
        return 2.0 * years * self.slope(xp, bond, yld) / nonzero(xp, self.price(xp, bond, yld))

    def _growth(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        return simple_growth(xp, yld / bond.per_year, self._periods(xp, bond.schedule))


class LastPeriod(_SimpleInterest):
    """The street method does not compound when one payment is left."""

    formula, textbook = "last period", "(redemption + C)/(1 + Y*DSC/E) - C*A/E"

    def _periods(self, xp: Ops, schedule: Schedule) -> Floats:
        return schedule.last_time

    def discount(self, xp: Ops, bond: Bond, yld: Floats, day: Ints, time: Floats) -> Floats:
        return 1.0 / self._growth(xp, bond, yld)


@dataclass(frozen=True)
class MoneyMarket(_SimpleInterest):
    """Actual days in a year of 365. A coupon earns the yield up to maturity."""

    calendar: BusinessDays | None = None  # with one, each payment moves to a business day

    formula = "money market"

    def _periods(self, xp: Ops, schedule: Schedule) -> Floats:
        days = self._paid(xp, schedule.redeemed) - schedule.terms.settlement
        return days / 365.0 * schedule.per_year

    def _payments(self, xp: Ops, bond: Bond) -> tuple[Floats, Floats]:
        schedule, years = bond.schedule, 0.0
        for place in range(-1, int(np.max(schedule.whole_coupons))):
            share = schedule.first_share if place < 0 else place < schedule.whole_coupons
            years = years + share * self._years_early(xp, schedule, schedule.coupon(xp, place)[0])
        return bond.to_come, bond.coupon * years * bond.per_year

    def discount(self, xp: Ops, bond: Bond, yld: Floats, day: Ints, time: Floats) -> Floats:
        years = self._years_early(xp, bond.schedule, day)
        return (1.0 + yld * years) / self._growth(xp, bond, yld)

    def letters(self, xp: Ops, schedule: Schedule) -> dict[str, tuple[float, str]]:
        days = self._paid(xp, schedule.redeemed) - schedule.terms.settlement
        moved = f", moved to a {self.calendar.name} business day" if self.calendar else ""
        return {"D": (days, f"actual days to the last payment{moved}")}

    def _years_early(self, xp: Ops, schedule: Schedule, day: Ints) -> Floats:
        return (self._paid(xp, schedule.redeemed) - self._paid(xp, day)) / 365.0

    def _paid(self, xp: Ops, day: Ints) -> Ints:
        return self.calendar.following(xp, day) if self.calendar else day


class Japanese(_SimpleInterest):
    """The yield is (annual coupon + (redemption - P)/T)/P, on the clean price P."""

    formula = "simple"

    def _periods(self, xp: Ops, schedule: Schedule) -> Floats:
        """T is the whole years back from maturity, and the actual days before them over 365."""
        end, settlement = split(xp, schedule.redeemed), schedule.period.date
        years = (end.month - settlement.month) // 12
        years = years - (in_month(xp, end.month - 12 * years, end.day).number < settlement.number)
        days = in_month(xp, end.month - 12 * years, end.day).number - settlement.number
        return (years + days / 365.0) * schedule.per_year

    def _payments(self, xp: Ops, bond: Bond) -> tuple[Floats, Floats]:
        return bond.redemption + bond.coupon * self._periods(xp, bond.schedule), 0.0

    def price(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        return super().price(xp, bond, yld) + bond.accrued_interest(xp)

    def bond_yield(self, xp: Ops, bond: Bond, dirty: Floats) -> Floats:
        return super().bond_yield(xp, bond, dirty - bond.accrued_interest(xp))

    def letters(self, xp: Ops, schedule: Schedule) -> dict[str, tuple[float, str]]:
        words = "whole years back from maturity, and the days before them over 365"
        return {"T": (self._periods(xp, schedule) / schedule.per_year, words)}


def money_market(rolled_to: BusinessDays | None = None) -> MoneyMarket:
    words = "each payment*(1 + yield*d/365)/(1 + yield*D/365), with d its days before the last"
    return MoneyMarket("money market", words, rolled_to)


LAST_PERIOD = LastPeriod("street", "the one payment left/(1 + t*Y), with t its time in periods")
SIMPLE = Japanese("simple", "(redemption + 100*rate*T)/(1 + yield*T), plus accrued interest")
