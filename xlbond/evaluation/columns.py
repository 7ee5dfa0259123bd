"""A Python caller's argument as a column of the result, to be read a tile at a time."""

import sys
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlbond.errors import ShapeError
from xlbond.evaluation.calculation import Calculation
from xlbond.evaluation.tiles import Tile, part
from xlbond.reading import containers
from xlbond.reading.bulk import Block, BlockReader
from xlbond.reading.containers import Shape, check_size, is_many
from xlbond.reading.readers import Reader


class ArgumentColumn:
    """What the caller gave for one argument: converted a tile at a time, and never changed."""

    def __init__(self, reader: Reader, given: Any) -> None:
        self.blocks = BlockReader(reader)
        self._constant: Block | None = None
        self._source: Any
        if containers.is_arrow(given):
            given = containers.from_arrow(given)
        self._none_is_gap = isinstance(given, np.ndarray) and given.ndim > 0
        if containers.is_pandas(given):
            self._source = sys.modules["pandas"].Series(given, copy=False)
        elif isinstance(given, np.ndarray):
            self._source = given if hasattr(given, "mask") else np.asarray(given)
        else:
            self._source = containers.object_array(reader.name, given)
        self.shape: Shape = self._source.shape

    def widen(self, dimensions: int) -> None:
        """Put axes of length 1 in front, as broadcasting does."""
        self.shape = (1,) * (dimensions - len(self.shape)) + self.shape

    def read(self, tile: Tile) -> Block:
        if self._constant is not None:
            return self._constant
        block = self.blocks.read(self._fetch(tile))
        if self._source.size == 1:
            self._constant = block
        return block

    def value_at(self, position: Shape) -> Any:
        return self._fetch(tuple(slice(i, i + 1) for i in position)).flat[0]

    def _fetch(self, tile: Tile) -> NDArray[Any]:
        source = self._source
        if not isinstance(source, np.ndarray):
            values = containers.from_series(source if len(source) == 1 else source.iloc[tile[-1]])
            return values.reshape((*self.shape[:-1], -1))
        values = part(source[(None,) * (len(self.shape) - source.ndim)], tile)
        if hasattr(values, "mask"):
            values = containers.unmasked(values)
        return containers.none_as_nan(values) if self._none_is_gap else values


def columns_of(
    calculation: Calculation, given: Sequence[Any]
) -> tuple[list[ArgumentColumn], Shape]:
    columns = list(map(ArgumentColumn, calculation.readers, given))
    each = zip(calculation.names, columns, given, strict=True)
    shape = _broadcast({name: column.shape for name, column, value in each if is_many(value)})
    for column in columns:
        column.widen(len(shape))
    return columns, shape


def _broadcast(shapes: dict[str, Shape]) -> Shape:
    described = ", ".join(f"{name} {shape}" for name, shape in shapes.items())
    try:
        shape = np.broadcast_shapes(*shapes.values())
    except (ValueError, RuntimeError):
        raise ShapeError(
            f"the shapes do not broadcast: {described}; on each axis, lengths must be equal or 1"
        ) from None
    check_size(described, shape)
    return shape
