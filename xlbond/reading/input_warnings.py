"""Values that are allowed, but are more likely a slip that gives a plausible wrong number."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial, reduce
from math import inf
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from xlbond.core.dates.calendar import to_date
from xlbond.core.dates.grid import FREQUENCIES_A_YEAR
from xlbond.core.ops import Bools
from xlbond.core.terms import NO_DATE
from xlbond.reading.bulk import BlockReader

TWO_READINGS = (
    "basis '30/360' and '30/360 ISDA' are the German rule here (basis 5, or 15 with NON-EOM), and "
    "the trade's meaning gives another result. For the US rule use '30/360 US', for ISDA's and the "
    "municipal one 'BOND NON-EOM', and to keep this result 'GERMAN' or 'GERMAN NON-EOM'."
)
LONG_LAST_PERIOD = (
    "{} {} starts a long last period. It is the last regular coupon before maturity, and not the "
    "most recent one."
)
_CALLABLE_NOW = (
    "Every call is on or before {} {}, so the worst is maturity. A bond that is callable now needs "
    "its next possible call date."
)
_DATES = "settlement", "maturity", "trade_date", "date"
_NONE_MEANS = dict.fromkeys(_DATES, "today") | {"rate": "0", "yld": "0"}
_TWO_YEARS = 731


class Slip(NamedTuple):
    argument: str
    shows: Callable[[Sequence[Any]], Bools]  # from all the arguments as read, of one bond or many
    words: Callable[[str, Any, Any], str | None]  # from the name, and the value as read and given
    usual: tuple[float, float] = (0, 0)  # strictly between these, one bond need not be looked at


def slips_of(name: str, places: Mapping[str, int]) -> Iterator[Slip]:
    """Those that an argument can show. `places` has the place of each of its function's."""
    slip, at, rate = partial(Slip, name), places[name], places.get("rate")
    if name in ("rate", "yld", "discount"):
        yield slip(lambda bond: bond[at] >= 1, as_percent, (-inf, 1))
    if name in _DATES:
        yield slip(lambda bond: (bond[at] <= 2200) & (bond[at] >= 1900), _a_year, (2200, inf))
    if name == "redemption":
        yield slip(lambda bond: _is_no_redemption(bond[at]), _per_100, (12, 500))
    if name == "price":  # a bond with no coupon can be very cheap
        yield slip(
            lambda bond: _is_not_per_100(bond[at], rate is None or bond[rate] != 0), _per_100
        )
    if name.endswith("] price"):
        yield slip(lambda bond: _is_not_per_100(bond[at], bond[at] > 0), _per_100)
    if name == "basis":  # only a second calculation can tell, which then gives `TWO_READINGS`
        yield slip(lambda bond: (bond[at] == 5) | (bond[at] == 15), lambda *_: None, (-inf, 5))
    if name == "last_coupon":
        end = places["maturity"]
        yield slip(
            lambda bond: (bond[at] != NO_DATE) & (bond[end] - bond[at] > _TWO_YEARS),
            lambda name, day, _: LONG_LAST_PERIOD.format(name, to_date(day)),
        )
    if name == "settlement" and (calls := [places[n] for n in places if n.endswith("] date")]):
        yield slip(
            lambda bond: _has_passed(reduce(np.maximum, (bond[n] for n in calls)), bond[at]),
            lambda name, day, _: _CALLABLE_NOW.format(name, to_date(day)),
        )


def none_in_list(blocks: BlockReader) -> str | None:
    name = blocks.reader.name
    if name in _NONE_MEANS and type(None) in blocks.kinds and len(blocks.kinds) > 1:
        return f"None in the list of {name} means {_NONE_MEANS[name]}. For a gap, use NaN."
    return None


def as_percent(name: str, value: float, _: Any = None) -> str:
    meant = f"If you meant {value:.10g}%, use {value / 100:.10g}."
    return f"{name} {value:.10g} means {value * 100:.10g}% a year. {meant}"


def _a_year(name: str, day: int, given: Any) -> str | None:
    if not isinstance(given, Real) or float(given) > 2201:
        return None
    return f"{name} {given} is the Excel serial of {to_date(day)}. For a year, give a whole date."


def _per_100(name: str, value: float, _: Any) -> str:
    advice = "Par is 100, and not 1 or 1,000."
    if name == "redemption" and value in FREQUENCIES_A_YEAR:
        advice = f"If you meant {value:g} coupons a year, use frequency={value:g}."
    return f"{name} {value:.10g} is per 100 of face value. {advice}"


def _is_not_per_100(amount: Any, is_near_par: Bools) -> Bools:
    return (amount > 500) | ((amount < 2) & is_near_par)


def _is_no_redemption(amount: Any) -> Bools:
    is_frequency = (amount == 2) | (amount == 4) | (amount == 6) | (amount == 12)
    return is_frequency | _is_not_per_100(amount, amount > 0)


def _has_passed(day: Any, settlement: Any) -> Bools:
    return (day != NO_DATE) & (day <= settlement)
