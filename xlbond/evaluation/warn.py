"""Find the likely slips in a call from Python, and warn of them once."""

import sys
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import Any

import numpy as np

from xlbond.core.basis import Basis
from xlbond.core.markets import MARKETS
from xlbond.errors import ArgumentError, BondWarning
from xlbond.evaluation import arrays, one_bond
from xlbond.evaluation.calculation import Calculation
from xlbond.evaluation.columns import ArgumentColumn, columns_of
from xlbond.reading import notation
from xlbond.reading.containers import Shape
from xlbond.reading.extended_rules import BasisReader
from xlbond.reading.input_warnings import TWO_READINGS, Slip, none_in_list

_IS_SILENT = ContextVar("is_silent", default=False)


def of_one_bond(calculation: Calculation, given: Sequence[Any]) -> Iterator[str]:
    yield from _words(calculation, given, calculation.slips)
    for other in _other_readings(calculation, [each for each in given if isinstance(each, str)]):
        with suppress(ArgumentError):
            if _differ(one_bond.evaluate(calculation, given), one_bond.evaluate(other, given)):
                yield TWO_READINGS


def of_many(
    calculation: Calculation,
    given: Sequence[Any],
    columns: list[ArgumentColumn],
    results: Any,
    suspects: list[tuple[Shape, int]],
) -> Iterator[str]:
    yield from filter(None, (none_in_list(column.blocks) for column in columns))
    for number, first in {number: at for at, number in sorted(suspects, reverse=True)}.items():
        bond = [column.value_at(first) for column in columns]
        yield from _words(calculation, bond, [calculation.slips[number]])
    named = [each.blocks for each in columns if each.blocks.reader.name in ("basis", "market")]
    for other in _other_readings(calculation, [text for each in named for text in each.texts]):
        if _differ(results, arrays.evaluate(other, *columns_of(other, given), stop_at_bad=False)):
            yield TWO_READINGS


@contextmanager
def silence() -> Iterator[None]:
    """No slip is warned of in the block. Unlike a warnings filter, it holds in one thread."""
    token = _IS_SILENT.set(True)
    try:
        yield
    finally:
        _IS_SILENT.reset(token)


def once(slips: Iterable[str]) -> None:
    """At the line that called xlbond."""
    if not _IS_SILENT.get() and (message := " ".join(dict.fromkeys(slips))):
        level = 0
        while sys._getframe(level).f_globals.get("__name__", "").startswith("xlbond."):
            level += 1
        warnings.warn(message, BondWarning, stacklevel=level + 1)


def _words(calculation: Calculation, given: Sequence[Any], slips: list[Slip]) -> Iterator[str]:
    """For each of these slips that one bond shows."""
    values = one_bond.read(calculation, given)
    for slip in slips:
        if slip.shows(values):
            at = calculation.names.index(slip.argument)
            if words := slip.words(slip.argument, values[at], given[at]):
                yield words


def _other_readings(calculation: Calculation, texts: Sequence[str]) -> Iterator[Calculation]:
    """If a basis among these texts has two meanings, the calculation with the trade's."""
    if any(notation.trade_basis(text) is not None for text in texts):
        named = set(map(notation.plain, texts))
        bases = {row.basis for name, row in MARKETS.items() if notation.plain(name) in named}
        for us in {each for each in bases if each in (Basis.BOND, Basis.BOND_NON_EOM)} or {0}:
            readers = (
                each.as_the_trade(us) if isinstance(each, BasisReader) else each
                for each in calculation.readers
            )
            yield Calculation(calculation.measure, readers)


def _differ(one: Any, other: Any) -> bool:
    return not np.allclose(one, other, rtol=1e-12, atol=1e-12, equal_nan=True)
