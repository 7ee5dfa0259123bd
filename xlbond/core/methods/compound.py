"""The compound yield, and its relatives that keep its closed forms."""

from xlbond.core.methods import compounding
from xlbond.core.methods.compound_yield import compound_yield
from xlbond.core.methods.method import Method
from xlbond.core.ops import Floats, Ints, Ops, nonzero, positive
from xlbond.core.schedule import Bond, Schedule


class Compound(Method):
    """Another price needs a `Method` of its own: a subclass would keep these closed forms."""

    def __init_subclass__(cls) -> None:
        raise TypeError(Compound.__doc__)

    formula, is_compound = "compound", True
    textbook = "redemption/(1+Y)^(N-1+DSC/E) + sum(k=1..N) C/(1+Y)^(k-1+DSC/E) - C*A/E"

    def price(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        return compounding.present_value(xp, bond, yld / bond.per_year)

    def bond_yield(self, xp: Ops, bond: Bond, dirty: Floats) -> Floats:
        return compound_yield(xp, bond, dirty) * bond.per_year

    def slope(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        return compounding.slope(xp, bond, yld / bond.per_year) / bond.per_year

    def convexity(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        return compounding.curvature(xp, bond, yld / bond.per_year) / bond.per_year**2

    def discount(self, xp: Ops, bond: Bond, yld: Floats, day: Ints, time: Floats) -> Floats:
        return xp.exp(-time * xp.log1p(yld / bond.per_year))


ICMA = Compound("ICMA", "each payment/(1+Y)^t, with t its time in periods")
STREET = Compound("street", ICMA.words)  # it differs in the last period alone


class Canadian(Method):
    """The clean price is the compound one. The buyer pays Canadian accrued interest beside it."""

    formula, is_compound = "compound", True

    def price(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        return ICMA.price(xp, bond, yld) + bond.coupon * bond.schedule.over_share

    def bond_yield(self, xp: Ops, bond: Bond, dirty: Floats) -> Floats:
        return ICMA.bond_yield(xp, bond, dirty - bond.coupon * bond.schedule.over_share)

    def slope(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        return ICMA.slope(xp, bond, yld)

    def convexity(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        curvature = ICMA.convexity(xp, bond, yld) * ICMA.price(xp, bond, yld)
        return curvature / nonzero(xp, self.price(xp, bond, yld))


CANADIAN = Canadian("Canadian", f"{ICMA.words}, less C*A/E, plus the accrued interest below")


class Treasury(Method):
    """31 CFR 356, Appendix B: simple interest to the next grid date, and compound from there."""

    formula, is_compound = "compound", True

    def price(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        return ICMA.price(xp, bond, yld) * self._over_compound(xp, bond, yld)

    def slope(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        simple, compound = self._times(xp, bond, yld)
        slope = ICMA.slope(xp, bond, yld) + ICMA.price(xp, bond, yld) * (simple - compound)
        return slope * self._over_compound(xp, bond, yld)

    def convexity(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        simple, compound = self._times(xp, bond, yld)
        y, more = yld / bond.per_year, simple - compound
        growth = bond.per_year * positive(xp, 1.0 + y)
        more_by_slope = more * (2.0 * compounding.duration(xp, bond, y) / growth + more)
        return ICMA.convexity(xp, bond, yld) + more_by_slope + simple * simple - compound / growth

    def discount(self, xp: Ops, bond: Bond, yld: Floats, day: Ints, time: Floats) -> Floats:
        return ICMA.discount(xp, bond, yld, day, time) * self._over_compound(xp, bond, yld)

    def letters(self, xp: Ops, schedule: Schedule) -> dict[str, tuple[float, str]]:
        return {"w": (schedule.remaining, "periods to the next regular date")}

    def _over_compound(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        y, w = yld / bond.per_year, bond.schedule.remaining
        return xp.exp(w * xp.log1p(y)) / positive(xp, 1.0 + y * w)

    def _times(self, xp: Ops, bond: Bond, yld: Floats) -> tuple[Floats, Floats]:
        """d/dyld of the logarithms of 1 + w*Y and of (1+Y)^w."""
        f, w = bond.per_year, bond.schedule.remaining
        return w / positive(xp, f + yld * w), w / positive(xp, f + yld)


TREASURY = Treasury(
    "Treasury", "each payment/((1+Y)^(t-w)*(1 + w*Y)), with w the time to the next regular date"
)
