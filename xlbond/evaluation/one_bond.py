"""Evaluate a measure for one bond, and word the error if it is a bad one."""

from collections.abc import Iterable, Sequence
from math import isfinite, nan
from operator import call
from typing import Any

from xlbond.core.ops import SCALARS
from xlbond.core.terms import Terms
from xlbond.errors import OutOfRangeError
from xlbond.evaluation import preconditions
from xlbond.evaluation.calculation import Calculation, Precondition, Reason

_HUGE = 1e100


class NoResult(Exception):
    """A bond's arguments do not fit together, or give no finite result."""

    def __init__(self, argument: str, reason: Reason) -> None:
        self.argument, self.reason = argument, reason

    def __reduce__(self) -> tuple[Any, ...]:
        """Dask pickles an error with the one that led to it, and a reason does not pickle."""
        return Exception, (self.argument,)


def read(calculation: Calculation, given: Sequence[Any]) -> list[Any]:
    return list(map(call, calculation.reads, given))


def evaluate(calculation: Calculation, given: Sequence[Any], values: Any = None) -> Any:
    """The result, or None if a value is missing. A bad bond raises an `ArgumentError`."""
    try:
        return compute(calculation, values or read(calculation, given))
    except NoResult as fault:
        raise worded(calculation, given, fault) from None


def shows_slip(calculation: Calculation, values: Sequence[Any]) -> bool:
    for at, low, high, shows in calculation.watched:
        if not low < values[at] < high and shows(values):
            return True
    return False


def worded(calculation: Calculation, given: Sequence[Any], fault: NoResult) -> OutOfRangeError:
    pairs = zip(calculation.readers, given, strict=True)
    quoted = {reader.name: reader.quote(value) for reader, value in pairs}
    return OutOfRangeError(fault.argument, quoted.get(fault.argument, ""), fault.reason(quoted))


def compute(calculation: Calculation, values: Sequence[Any]) -> Any:
    """The same for values that have been read. A bad bond raises `NoResult`."""
    if nan in values:  # found by identity: a reader gives this very NaN
        return None
    measure = calculation.measure
    arguments = calculation.others(values)
    if terms := calculation.terms(values):
        schedule, conditions = preconditions.schedule_and_preconditions(
            SCALARS, Terms(*terms), calculation.has_terms
        )
        _require(conditions)
        arguments = (schedule, *arguments)
    if measure.preconditions:
        _require(measure.preconditions(SCALARS, *arguments))
    if measure.lacks and measure.lacks(*arguments):
        return None
    result = measure.compute(SCALARS, *arguments)
    if isfinite(result if measure.outputs == 1 else result[0]):
        return result
    raise no_result(calculation, values)


def no_result(calculation: Calculation, values: Sequence[Any]) -> NoResult:
    measure = calculation.measure
    for name, value in zip(calculation.names, values, strict=True):
        if abs(value) > _HUGE:
            return NoResult(name, lambda _: "is too large to give a result")
    return NoResult(measure.blamed, lambda _: measure.no_result)


def _require(conditions: Iterable[Precondition]) -> None:
    for holds, argument, reason in conditions:
        if not holds:
            raise NoResult(argument, reason)
