"""A kind of yield needs only its price and its words. The rest follows."""

from math import exp

import numpy as np
import pytest
from pytest import approx  # noqa: PT013

from xlbond.core.methods.compound import ICMA
from xlbond.core.methods.method import Method
from xlbond.core.ops import ARRAYS, SCALARS
from xlbond.core.schedule import bond_of, schedule_of
from xlbond.core.terms import Terms


class Continuous(Method):
    def price(self, xp, bond, yld):
        return ICMA.price(xp, bond, bond.per_year * xp.expm1(yld / bond.per_year))


@pytest.mark.parametrize(("xp", "wrap"), [(SCALARS, int), (ARRAYS, np.atleast_1d)])
@pytest.mark.parametrize("yld", [-0.3, 0.0, 0.05, 2.0])
def test_yield_and_risk_follow_from_the_price(xp, wrap, yld):
    """1 January 2026 to 1 January 2031, with a coupon of 4 each year."""
    bond = bond_of(schedule_of(xp, Terms(*map(wrap, (46023, 47849, 1, 0)))), 0.04)
    values = {t: (4 + 100 * (t == 5)) * exp(-yld * t) for t in range(1, 6)}
    price, slope, curvature = (sum(v * t**n for t, v in values.items()) for n in range(3))
    method = Continuous("continuous", "each payment/exp(yield * years)")
    assert method.bond_yield(xp, bond, price) == approx(yld, abs=1e-13)
    assert method.slope(xp, bond, yld) == approx(slope, rel=1e-10)
    assert method.convexity(xp, bond, yld) == approx(curvature / price, rel=1e-8)


def test_a_kind_of_yield_without_a_price_or_words_fails_loudly():
    class Priceless(Method):
        pass

    with pytest.raises(TypeError, match="price"):
        Priceless("none", "nothing")
    with pytest.raises(TypeError, match="would keep these closed forms"):
        type("Derived", (type(ICMA),), {})
    with pytest.raises(TypeError, match="words"):
        Continuous("continuous")
