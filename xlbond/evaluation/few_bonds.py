"""Evaluate a measure for a handful of bonds in a loop, which beats NumPy's fixed cost."""

from collections.abc import Sequence
from datetime import date
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlbond.errors import ArgumentError
from xlbond.evaluation import one_bond
from xlbond.evaluation.calculation import Calculation
from xlbond.reading.containers import PLAIN_SCALARS, from_series, is_series
from xlbond.reading.readers import Reader, unix_days

MOST_BONDS = 24
_VALUES = PLAIN_SCALARS - {type(None)}


def evaluate(calculation: Calculation, given: Sequence[Any]) -> list[NDArray[np.float64]] | None:
    """An array for each output. None unless these are a few plain, good bonds, in flat columns."""
    try:
        columns = list(map(_read_short, calculation.readers, given))
        lengths = {len(column) for column in columns if type(column) is list}
        if None in columns or len(lengths) != 1:
            return None
        results = []
        for bond in zip(*[each if type(each) is list else repeat(each) for each in columns]):  # noqa: B905
            result = one_bond.compute(calculation, bond)
            if result is None or one_bond.shows_slip(calculation, bond):
                return None
            results.append(result)
    except (ArgumentError, one_bond.NoResult):
        return None
    outputs = [results] if calculation.measure.outputs == 1 else zip(*results, strict=True)
    return [np.array(output, float) for output in outputs]


def _read_short(reader: Reader, given: Any) -> Any:
    """One value read, or a list of them for a short column."""
    if type(given) in PLAIN_SCALARS:
        return reader.read(given)
    if type(given) is not np.ndarray and is_series(given) and len(given) <= MOST_BONDS:
        given = from_series(given)
    if type(given) is np.ndarray and given.ndim == 1 and len(given) <= MOST_BONDS:
        given = _as_list(given)
    if type(given) in (list, tuple) and 0 < len(given) <= MOST_BONDS:
        return list(map(reader.read, given)) if _VALUES.issuperset(map(type, given)) else None
    return None


def _as_list(array: NDArray[Any]) -> list[Any] | None:
    if array.dtype.kind == "M" and unix_days(array) is not None:
        days = array.astype("datetime64[D]").tolist()  # beyond the year 9999, bare numbers
        return days if set(map(type, days)) == {date} else None
    return array.tolist() if array.dtype.kind in "iufUO" else None
