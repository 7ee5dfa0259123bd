"""Italy's yield: compounded once a year, to the business day on which each payment is made."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from xlbond.core.dates.business_days import TARGET, BusinessDays
from xlbond.core.dates.calendar import FIRST_DAY, LAST_DAY, MONTH_COUNT, in_month
from xlbond.core.dates.grid import grid_date
from xlbond.core.methods.method import Method
from xlbond.core.ops import ARRAYS, SCALARS, Floats, Ints, Ops, either
from xlbond.core.schedule import Bond, Schedule


@dataclass(frozen=True)
class AnnualRolled(Method):
    calendar: BusinessDays

    formula = "annual"

    def discount(self, xp: Ops, bond: Bond, yld: Floats, day: Ints, time: Floats) -> Floats:
        years = time / bond.per_year + self.calendar.days_late(xp, day) / 365.0
        return xp.exp(-years * xp.log1p(yld))

    def price(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        schedule = bond.schedule
        coupons = self._run(xp, schedule, xp.log1p(yld))
        if xp.any(schedule.first_share):
            first = self.discount(xp, bond, yld, *schedule.coupon(xp, -1))
            coupons = coupons + schedule.first_share * first
        final = self.discount(xp, bond, yld, schedule.redeemed, schedule.last_time)
        return bond.coupon * (coupons + schedule.last_share * final) + bond.redemption * final

    def _run(self, xp: Ops, schedule: Schedule, growth: Floats) -> Floats:
        """The sum of `discount` over the whole coupons, without working out each one's date."""
        grid = schedule.grid
        first = grid_date(xp, grid, schedule.steps_back(xp, 0))
        by_day = 32 * MONTH_COUNT + first.number - FIRST_DAY
        start = either(grid.step_days != 0, by_day, 32 * first.month + grid.coupon_day)
        step = 32 * xp.as_int(grid.step_months) + grid.step_days
        a_period = -growth / schedule.per_year
        with np.errstate(all="ignore"):
            each = schedule.whole_coupons, start, step, xp.exp(a_period), -growth / 365.0
            total = _horner(self._days_late, self._most_late, *np.broadcast_arrays(*each))
        return (float(total) if xp is SCALARS else total) * xp.exp(a_period * schedule.run_time)

    @cached_property
    def _days_late(self) -> Any:
        """Of each day of each month, at 32 to a month, and then of each day.

        So a bond's coupons are evenly spaced in it, whether they step in months or in days.
        """
        places = np.arange(32 * MONTH_COUNT, dtype=np.int32)
        days = (
            in_month(ARRAYS, places // 32, places % 32).number,
            np.arange(FIRST_DAY, LAST_DAY + 1),
        )
        return np.concatenate([self.calendar.days_late(ARRAYS, each) for each in days])

    @cached_property
    def _most_late(self) -> int:
        return int(self._days_late.max())


def _horner(days_late: Any, most_late: int, *bonds: Any) -> Any:
    """For each bond, the sum over k below count of factor^k * exp(a_day * late), by Horner's rule.

    With the longest bonds first, those that have a coupon k are a slice, and the rest cost nothing.
    """
    order = np.argsort(-bonds[0], axis=None)
    count, start, step, factor, a_day = (each.take(order) for each in bonds)
    for_late = np.exp(np.outer(a_day, np.arange(most_late + 1)))
    rows, total = np.arange(0, for_late.size, most_late + 1), np.zeros(len(order))
    for k, n in reversed(list(enumerate(np.searchsorted(-count, -np.arange(count[0]))))):
        late = days_late.take(start[:n] + k * step[:n], mode="clip")
        total[:n] *= factor[:n]
        total[:n] += for_late.take(rows[:n] + late, mode="clip")
    total[order] = total.copy()
    return total.reshape(bonds[0].shape)


ANNUAL = AnnualRolled(
    "annual",
    "each payment/(1 + yield)^(t/f + late/365), with late its days to a TARGET business day",
    TARGET,
)
