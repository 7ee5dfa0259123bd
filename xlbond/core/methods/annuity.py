"""When a run of equal payments arrives, each payment weighted by its present value.

There are n payments a period apart, the first at time 0, and `growth` is log(1 + Y). The textbook
closed forms are differences of terms in 1/Y and 1/Y^2, which lose every digit near a zero yield.
Those poles cancel exactly, so they are taken out of each term beforehand.
"""

from xlbond.core.ops import Floats, Ops

_SERIES_BELOW = 0.1  # each series is exact to rounding below this, each closed form to 1e-12 above


def mean_time(xp: Ops, n: Floats, growth: Floats) -> Floats:
    return _without_pole(xp, growth) - n * _without_pole(xp, n * growth)


def time_variance(xp: Ops, n: Floats, growth: Floats) -> Floats:
    return n * n * _slope_without_pole(xp, n * growth) - _slope_without_pole(xp, growth)


def _without_pole(xp: Ops, z: Floats) -> Floats:
    """1/(e^z - 1) - 1/z."""
    square = z * z
    series = z * (1 / 12 - square * (1 / 720 - square * (1 / 30240 - square / 1209600))) - 0.5
    far = abs(z) >= _SERIES_BELOW
    if not xp.any(far):
        return series
    return xp.where(far, 1.0 / xp.expm1(z) - 1.0 / z, series)


def _slope_without_pole(xp: Ops, z: Floats) -> Floats:
    """The derivative of `_without_pole`."""
    square = z * z
    series = 1 / 12 - square * (
        1 / 240 - square * (1 / 6048 - square * (1 / 172800 - square / 5322240))
    )
    far = abs(z) >= _SERIES_BELOW
    if not xp.any(far):
        return series
    inverse = 1.0 / xp.expm1(abs(z))
    return xp.where(far, 1.0 / square - inverse * (1.0 + inverse), series)
