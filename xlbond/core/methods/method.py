"""What a kind of yield is: a price, and words for it. The rest follows from the price."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from math import nan

from xlbond.core.methods.compound_yield import MOST_STEPS, compound_yield
from xlbond.core.ops import Floats, Ints, Ops, nonzero, positive
from xlbond.core.schedule import Bond, Schedule

_SETTLED = 1e-11  # the secant method's next step would be lost in rounding
_STEP = 0.002  # of yield, over the years to run: differences are then good to about 10 digits


@dataclass(frozen=True)
class Method(ABC):
    """A kind of yield. It must give `price`, and may replace the others with closed forms."""

    name: str
    words: str  # for `explain`: how the dirty price is found

    formula = "other"  # `explain`'s name for that
    textbook = ""  # the clean price of a regular bond, in the letters of Excel's PRICE
    is_compound = False  # whether duration may compound at the yield as it stands

    @abstractmethod
    def price(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        """The dirty price of one bond or of arrays of them, or NaN where the yield gives none."""

    def bond_yield(self, xp: Ops, bond: Bond, dirty: Floats) -> Floats:
        """The secant method from the compound yield, on logarithms, which are close to a line."""

        def miss(growth: Floats) -> Floats:
            price = self.price(xp, bond, xp.expm1(growth) * bond.per_year)
            return xp.log(positive(xp, price / nonzero(xp, dirty)))

        y = compound_yield(xp, bond, dirty)
        growth = xp.log1p(xp.minimum(10.0, xp.maximum(-0.9 / bond.per_year, y)))
        step, moving = 1e-6, growth == growth
        before = miss(growth - step)
        for _ in range(MOST_STEPS):
            now = miss(growth)
            step, before = xp.where(now == 0.0, 0.0, step * now / nonzero(xp, before - now)), now
            growth = xp.where(moving, growth + step, growth)
            if not xp.any(moving := moving & (abs(step) > _SETTLED)):
                break
        return xp.expm1(xp.where(moving, nan, growth)) * bond.per_year

    def slope(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        """-dP/dyld."""
        step, (far_down, down, up, far_up) = self._around(xp, bond, yld)
        return (8.0 * (down - up) - (far_down - far_up)) / (12.0 * step)

    def convexity(self, xp: Ops, bond: Bond, yld: Floats) -> Floats:
        step, (far_down, down, up, far_up) = self._around(xp, bond, yld)
        price = nonzero(xp, self.price(xp, bond, yld))
        return ((16.0 * (down + up) - (far_down + far_up)) / price - 30.0) / (12.0 * step * step)

    def discount(self, xp: Ops, bond: Bond, yld: Floats, day: Ints, time: Floats) -> Floats:
        """What 1 paid on a day, `time` periods away, is worth. None if the method does not say."""
        return None

    def letters(self, xp: Ops, schedule: Schedule) -> dict[str, tuple[float, str]]:
        """For `explain`: the value and the meaning of each letter of its own in `words`."""
        return {}

    def _around(self, xp: Ops, bond: Bond, yld: Floats) -> tuple[Floats, list[Floats]]:
        step = _STEP / xp.maximum(bond.schedule.last_time / bond.per_year, 1.0)
        return step, [self.price(xp, bond, yld + n * step) for n in (-2, -1, 1, 2)]
