"""Evaluate a measure over ranges, which broadcast as they do in Excel."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlbond.evaluation import arrays, tiles
from xlbond.evaluation.calculation import Calculation
from xlbond.excel.values import CellError
from xlbond.reading.bulk import OUT_OF_RANGE, UNREADABLE, Block, BlockReader
from xlbond.reading.containers import Shape
from xlbond.reading.readers import DateReader, Reader

MAX_CELLS = 5_000_000

Rows: TypeAlias = list[list[Any]]

_ERRORS = np.array([None, *CellError], object)  # by number, with 0 for no error
_NUMBER_OF = {error: number for number, error in enumerate(_ERRORS)}


class JudgedFirst:
    """Marks the reader of an argument whose fault Excel reports before any other's."""


@dataclass(frozen=True)
class Range:
    cells: list[Any]  # row by row
    shape: tuple[int, int]


def is_range(value: object) -> bool:
    return isinstance(value, list | tuple)


def as_range(value: Any) -> Range | None:
    """A list of rows, one row, or one value. None for a list that is empty or no rectangle."""
    if not is_range(value):
        return Range([value], (1, 1))
    are_rows = {issubclass(kind, list | tuple) for kind in set(map(type, value))}
    if are_rows == {False}:
        return Range(list(value), (1, len(value)))
    if are_rows != {True}:
        return None
    with suppress(ValueError):  # a column, the usual case, in one pass
        return Range([cell for [cell] in value], (len(value), 1))
    widths = set(map(len, value))
    if len(widths) > 1 or widths == {0}:
        return None
    shape = len(value), widths.pop()
    if shape[0] * shape[1] > MAX_CELLS:
        return Range([], shape)  # never read, as the result is too large as well
    return Range(list(chain.from_iterable(value)), shape)


def evaluate(
    calculation: Calculation, ranges: Sequence[Range], *, strict: bool
) -> Rows | CellError:
    shape = max(each.shape[0] for each in ranges), max(each.shape[1] for each in ranges)
    if shape[0] * shape[1] > MAX_CELLS:
        return CellError.NUM
    columns = [_Column(*pair, shape) for pair in zip(calculation.readers, ranges, strict=True)]
    [numbers] = arrays.evaluate(calculation, columns, shape, stop_at_bad=False)
    failed = np.isnan(numbers)
    if failed.any():
        numbers = numbers.astype(object)
        numbers[failed] = _ERRORS[_error_numbers(columns, shape, strict)[failed]]
    rows: Rows = numbers.tolist()
    return rows


def error_value(readers: Sequence[Reader], cells: Sequence[Any], *, strict: bool) -> CellError:
    """What one bad bond shows."""
    pairs = zip(readers, cells, strict=True)
    columns = [_Column(reader, Range([cell], (1, 1)), (1, 1)) for reader, cell in pairs]
    error: CellError = _ERRORS[_error_numbers(columns, (1, 1), strict).item()]
    return error


def _error_numbers(columns: Sequence["_Column"], shape: Shape, strict: bool) -> NDArray[np.int8]:
    """The error that each bond shows if it is bad. Each step overrides the ones before it.

    Excel reads from the left, and stops at an error value, at what it cannot read and at a date out
    of range. On the extended rules, the leftmost error value comes first wherever it stands.
    """
    errors = np.full(shape, _NUMBER_OF[CellError.NUM], np.int8)
    as_judged = sorted(columns, key=lambda column: not column.judged_first)
    for column in reversed(as_judged):
        np.copyto(errors, _NUMBER_OF[CellError.VALUE], where=column.faults == UNREADABLE)
        if strict:
            np.copyto(errors, column.errors, where=column.errors != 0)
        if strict and (column.holds_dates or column.judged_first):
            np.copyto(errors, _NUMBER_OF[CellError.NUM], where=column.faults == OUT_OF_RANGE)
    if not strict:
        for column in reversed(columns):
            np.copyto(errors, column.errors, where=column.errors != 0)
    return errors


class _Column:
    """One argument, read in full, and filled out with #N/A where it is shorter than the result."""

    def __init__(self, reader: Reader, cells: Range, result: tuple[int, int]) -> None:
        self.holds_dates = isinstance(reader, DateReader)
        self.judged_first = isinstance(reader, JudgedFirst)
        self.shape = tuple(
            1 if n == 1 else full for n, full in zip(cells.shape, result, strict=True)
        )
        values, faults = BlockReader(reader).read_list(cells.cells)
        errors = np.zeros(len(values), np.int8)
        if faults is None:
            faults = np.zeros(len(values), np.int8)
        for place in np.flatnonzero(faults == UNREADABLE).tolist():
            if isinstance(cells.cells[place], CellError):
                errors[place] = _NUMBER_OF[cells.cells[place]]
        self.values = self._filled_out(values, cells, values[0])
        self.faults = self._filled_out(faults, cells, UNREADABLE)
        self.errors = self._filled_out(errors, cells, _NUMBER_OF[CellError.NA])

    def _filled_out(self, flat: NDArray[Any], cells: Range, filler: Any) -> NDArray[Any]:
        if cells.shape == self.shape:
            return flat.reshape(self.shape)
        full = np.full(self.shape, filler, flat.dtype)
        full[: cells.shape[0], : cells.shape[1]] = flat.reshape(cells.shape)
        return full

    def read(self, tile: tiles.Tile) -> Block:
        faults = tiles.part(self.faults, tile)
        return Block(tiles.part(self.values, tile), faults if faults.any() else None)
