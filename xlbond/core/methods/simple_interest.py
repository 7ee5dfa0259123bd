"""The yields that do not compound."""

from math import nan

from xlbond.core.methods.compound_yield import NO_TIME
from xlbond.core.methods.method import Method
from xlbond.core.ops import Floats, Ints, Ops, nonzero, positive
from xlbond.core.schedule import Bond


def simple_growth(xp: Ops, y: Floats, periods: Floats) -> Floats:
    """What 1 grows to at simple interest."""
    return positive(xp, 1.0 + y * periods)


def simple_yield(xp: Ops, paid: Floats, received: Floats, periods: Floats) -> Floats:
    """The yield a period at which `paid` grows to `received`, at simple interest."""
    paid = nonzero(xp, paid)
    gain = xp.where(received / paid > 0.0, (received - paid) / paid, nan)
    return gain / xp.where(abs(periods) > NO_TIME, periods, nan)


class LastPeriod(Method):
    """The street method does not compound when one payment is left."""

    formula, textbook = "last period", "(redemption + C)/(1 + Y*DSC/E) - C*A/E"

    def price(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        return bond.to_come / self._growth(xp, bond, yld)

    def bond_yield(self, xp: Ops, bond: Bond, dirty: Floats) -> Floats:
        return simple_yield(xp, dirty, bond.to_come, bond.schedule.last_time) * bond.per_year

    def slope(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        timed = self.price(xp, bond, yld) * bond.schedule.last_time
        return timed / self._growth(xp, bond, yld) / bond.per_year

    def convexity(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        time = bond.schedule.last_time / self._growth(xp, bond, yld)
        return xp.where(bond.to_come != 0.0, 2.0 * time * time / bond.per_year**2, nan)

    def discount(self, xp: Ops, bond: Bond, yld: Floats, day: Ints, time: Floats) -> Floats:
        return 1.0 / self._growth(xp, bond, yld)

    def _growth(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        return simple_growth(xp, yld / bond.per_year, bond.schedule.last_time)


LAST_PERIOD = LastPeriod("street", "the one payment left/(1 + t*Y), with t its time in periods")
