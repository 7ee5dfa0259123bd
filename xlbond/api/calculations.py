"""A public function's formula, with the readers that Python's functions use."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, Literal, TypeAlias

import numpy as np

from xlbond.errors import ShapeError, show
from xlbond.evaluation.calculation import Calculation, Measure
from xlbond.reading import extended_rules
from xlbond.reading.extended_rules import REAL_TERMS
from xlbond.reading.readers import DateSettings, date_settings

# A scalar, a list, an array or a Series. `xlbond/__init__.pyi` types the result to match.
Values: TypeAlias = Any
DateOrder: TypeAlias = Literal["DMY", "MDY", "YMD"] | None
Errors: TypeAlias = Literal["raise", "coerce"]
Given: TypeAlias = Sequence[Any]
Request: TypeAlias = tuple[Calculation, Given]

_NO_TERMS = (None,) * len(REAL_TERMS)


class Function:
    """A formula and the names of its arguments."""

    def __init__(self, measure: Measure, *names: str) -> None:
        self._measure, self._names = measure, names
        self._usual = self._calculation(DateSettings(), False, 0)

    def on(self, date_order: Any, given: Given, terms: Given = _NO_TERMS) -> Request:
        """The named arguments, and a bond's `REAL_TERMS`. Without those, it takes a shorter way."""
        if not terms[0] is terms[1] is terms[2] is terms[3] is None:
            return self.on_calls(date_order, given, terms, ())
        if date_order is None:
            return self._usual, given
        return self._calculation(date_settings(False, date_order), False, 0), given

    def on_calls(self, date_order: Any, given: Given, terms: Given, calls: Any) -> Request:
        pairs = _pairs(calls)
        calculation = self._calculation(date_settings(False, date_order), True, len(pairs))
        return calculation, [*given, *terms, *(value for pair in pairs for value in pair)]

    @lru_cache(256)  # noqa: B019 (each instance lasts as long as the program)
    def _calculation(self, settings: DateSettings, is_real: bool, calls: int) -> Calculation:
        readers = extended_rules.readers(settings, truncate=False, has_market=is_real)
        names = self._names + REAL_TERMS * is_real
        return Calculation(
            self._measure,
            [*map(readers.__getitem__, names), *extended_rules.call_readers(calls, settings)],
        )


def of_a_bond(measure: Measure, *amounts: str) -> Function:
    return Function(measure, "settlement", "maturity", *amounts, "frequency", "basis")


def _pairs(calls: Any) -> Sequence[Sequence[Any]]:
    if isinstance(calls, np.ndarray) and calls.ndim == 2:
        calls = list(map(list, calls))
    pairs = () if calls is None else list(calls) if isinstance(calls, Iterator) else calls
    if not isinstance(pairs, list | tuple) or not all(
        isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs
    ):
        raise ShapeError(
            f"calls {show(calls)} must be a list of (date, price) pairs, "
            "such as [('2030-06-01', 101), ('2031-06-01', 100)]"
        )
    return pairs
