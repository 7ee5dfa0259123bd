"""One call of a cell function: one bond or ranges in, what the cells show out."""

from collections.abc import Sequence
from typing import Any, TypeAlias

from xlbond.errors import ArgumentError
from xlbond.evaluation import one_bond
from xlbond.evaluation.calculation import Calculation
from xlbond.excel import ranges
from xlbond.excel.values import CellError

Result: TypeAlias = float | CellError | ranges.Rows


def calculate(calculation: Calculation, given: Sequence[Any], *, strict: bool) -> Result:
    if not any(map(ranges.is_range, given)):
        return _one(calculation, given, strict)
    blocks = [block for block in map(ranges.as_range, given) if block is not None]
    if len(blocks) < len(given):
        return CellError.VALUE
    if all(block.shape == (1, 1) for block in blocks):
        return [[_one(calculation, [block.cells[0] for block in blocks], strict)]]
    return ranges.evaluate(calculation, blocks, strict=strict)


def _one(calculation: Calculation, given: Sequence[Any], strict: bool) -> float | CellError:
    try:
        result = one_bond.compute(calculation, one_bond.read(calculation, given))
    except (ArgumentError, one_bond.NoResult):
        result = None
    if result is None:
        return ranges.error_value(calculation.readers, given, strict=strict)
    return float(result)
