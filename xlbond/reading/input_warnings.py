"""Values that are allowed, but are more likely a slip that gives a plausible wrong price."""

import sys
import warnings
from collections.abc import Iterable
from math import inf

import numpy as np

from xlbond.core.grid import FREQUENCIES_A_YEAR
from xlbond.errors import BondWarning
from xlbond.reading.bulk import BlockReader

_NONE_MEANS = {"settlement": "today", "maturity": "today", "rate": "0", "yld": "0"}
_RATES = "rate", "discount"
WATCHED = dict.fromkeys(_RATES, (1, inf)) | {"redemption": (1, 12)}  # where `in_value` may find one


def in_value(name: str, value: float) -> str | None:
    if name in _RATES and value >= 1:
        return as_percent(name, value)
    if name == "redemption" and value in FREQUENCIES_A_YEAR:
        return (
            f"redemption {value:g} is per 100 of face value. "
            f"If you meant {value:g} coupons a year, use frequency={value:g}."
        )
    return None


def as_percent(name: str, value: float) -> str:
    return (
        f"{name} {value:.10g} means {value * 100:.10g}% a year. "
        f"If you meant {value:.10g}%, use {value / 100:.10g}."
    )


def in_block(blocks: BlockReader, values: np.ndarray) -> str | None:
    """A slip among the values that have just been read."""
    name = blocks.reader.name
    if name in _NONE_MEANS and type(None) in blocks.kinds and len(blocks.kinds) > 1:
        return f"None in the list of {name} means {_NONE_MEANS[name]}. For a gap, use NaN."
    if name in _RATES:
        return in_value(name, values.max())
    if name == "redemption" and values.min() <= max(FREQUENCIES_A_YEAR):
        return next((in_value(name, n) for n in FREQUENCIES_A_YEAR if n in values), None)
    return None


def warn(slips: Iterable[str | None]) -> None:
    """Once for all of them, at the line that called xlbond."""
    if message := " ".join(filter(None, slips)):
        level = 0
        while sys._getframe(level).f_globals.get("__name__", "").startswith("xlbond."):
            level += 1
        warnings.warn(message, BondWarning, stacklevel=level + 1)
