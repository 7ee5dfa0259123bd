"""One call from Python: choose the route for one bond, a few or many, and shape the answer."""

from collections.abc import Sequence
from math import nan
from typing import Any

from xlbond.errors import ArgumentError, OutOfRangeError, ShapeError, show
from xlbond.evaluation import arrays, few_bonds, one_bond, warn
from xlbond.evaluation.calculation import Calculation
from xlbond.evaluation.columns import ArgumentColumn, columns_of
from xlbond.reading.containers import (
    PLAIN_SCALARS,
    Shape,
    check_container,
    is_arrow,
    is_many,
    is_series,
    like,
    only_value,
)


def evaluate(calculation: Calculation, given: Sequence[Any], errors: str) -> Any:
    """A float, an array or a Series; for a measure with several outputs, a sequence of them."""
    if not isinstance(errors, str) or (errors != "raise" and errors != "coerce"):
        raise OutOfRangeError("errors", show(errors), "must be 'raise' or 'coerce'")
    outputs = calculation.measure.outputs
    if not PLAIN_SCALARS.issuperset(map(type, given)):
        if any(map(is_many, given)):
            results = _many(calculation, given, errors)
            return results[0] if outputs == 1 else results
        _check_containers(calculation, given)
        given = [only_value(value) for value in given]
    try:
        values = one_bond.read(calculation, given)
        result = one_bond.evaluate(calculation, given, values)
    except ArgumentError:
        if errors == "raise":
            raise
        result = None
    if result is None:
        return nan if outputs == 1 else (nan,) * outputs
    if one_bond.shows_slip(calculation, values):
        warn.once(warn.of_one_bond(calculation, given))
    return result


def _many(calculation: Calculation, given: Sequence[Any], errors: str) -> list[Any]:
    named = dict(zip(calculation.names, given, strict=True))
    series = _shared_series(named)
    if few := few_bonds.evaluate(calculation, given):
        return [like(series, result) for result in few]

    _check_containers(calculation, given)
    columns, shape = columns_of(calculation, given)
    if series is None:
        series = next(filter(is_arrow, given), None)
    if series is not None and (len(series),) != shape:
        series = None  # a grid, which the index does not fit
    suspects: list[tuple[Shape, int]] = []
    try:
        results = arrays.evaluate(
            calculation, columns, shape, stop_at_bad=errors == "raise", suspects=suspects
        )
    except arrays.BadBond as bad:
        raise _explained(calculation, columns, bad.position, series) from None
    except MemoryError:
        raise ShapeError(f"a result of shape {shape} does not fit in memory") from None
    warn.once(warn.of_many(calculation, given, columns, results, suspects))
    return [like(series, result) for result in results]


def _check_containers(calculation: Calculation, given: Sequence[Any]) -> None:
    for name, value in zip(calculation.names, given, strict=True):
        check_container(name, value)


def _explained(
    calculation: Calculation, columns: list[ArgumentColumn], position: Shape, series: Any
) -> ArgumentError:
    """The error that this bond gives on its own, with its place in the result."""
    place = f"at position {position[0] if len(position) == 1 else position}"
    if is_series(series):
        place += f" (index {show(series.index[position[0]])})"
    try:
        one_bond.evaluate(calculation, [column.value_at(position) for column in columns])
    except ArgumentError as error:
        return error.at(place)
    # Reachable only if NumPy rounds one value and an array differently, close to overflow.
    return OutOfRangeError("the bond", "", calculation.measure.no_result, place)


def _shared_series(named: dict[str, Any]) -> Any:
    """The first Series among the arguments, if any. The others must have its index."""
    series = [(name, value) for name, value in named.items() if is_series(value)]
    for name, other in series[1:]:
        if not other.index.equals(series[0][1].index):
            raise ShapeError(
                f"{series[0][0]} and {name} are Series with different indexes; "
                "align them first, or pass .to_numpy() to pair them by position"
            )
    return series[0][1] if series else None
