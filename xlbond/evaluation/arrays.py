"""Evaluate a measure over arrays of bonds, a cache-sized tile at a time."""

from collections.abc import Iterable, Sequence
from functools import partial, reduce
from math import prod
from typing import Any, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from xlbond.core.ops import ARRAYS, Bools
from xlbond.core.terms import Terms
from xlbond.evaluation import preconditions
from xlbond.evaluation.calculation import Calculation, Precondition
from xlbond.evaluation.threads import for_each, thread_count
from xlbond.evaluation.tiles import WHOLE, Tile, cover, overlap
from xlbond.reading.bulk import MISSING, Block
from xlbond.reading.containers import Shape

TILE_SIZE = 64_000  # on smaller tiles, threads spend what they gain in waking each other
_FEWEST_SCHEDULES = 128  # at a time: with fewer, the cost is all in calling NumPy


class Column(Protocol):
    """All the values of one argument. The columns of a call have the same number of dimensions."""

    @property
    def shape(self) -> Shape: ...

    def read(self, tile: Tile) -> Block:
        """The values in a tile of the result, not stretched where this column broadcasts."""


class BadBond(Exception):
    """The first bond that is bad, and not merely missing a value."""

    def __init__(self, position: Shape) -> None:
        self.position = position


class _Inputs(NamedTuple):
    """Arguments for the core, the faults found in reading them, and where they fit together."""

    arguments: list[Any]
    faults: list[NDArray[np.int8]]
    fit: Bools


def evaluate(
    calculation: Calculation,
    columns: Sequence[Column],
    shape: Shape,
    *,
    stop_at_bad: bool,
    suspects: list[tuple[Shape, int]] | None = None,
) -> NDArray[np.float64]:
    """One array of that shape for each output. A bond without a result has NaN.

    `suspects` gets each tile's first bond that shows a slip, with the number of that slip.
    """
    measure = calculation.measure
    results = np.empty((measure.outputs, *shape))
    if results.size == 0:
        return results
    terms, others = calculation.terms(columns), calculation.others(columns)
    threads = thread_count() if prod(shape) >= 3 * TILE_SIZE else 1

    # The axes along which the terms vary are cut first, so that a schedule is worked out once for
    # all the scenarios, such as yields, that lie along the other axes.
    bonds = np.broadcast_shapes((1,) * len(shape), *(column.shape for column in terms))
    scenarios = tuple(length // n for length, n in zip(shape, bonds, strict=True))
    bonds_at_once = min(
        max(TILE_SIZE // prod(scenarios), _FEWEST_SCHEDULES), TILE_SIZE, prod(bonds)
    )
    bond_tiles = list(cover(bonds, bonds_at_once))
    scenario_tiles = list(cover(scenarios, TILE_SIZE // bonds_at_once))

    def fill(schedule: _Inputs, bond_tile: Tile, scenario_tile: Tile) -> None:
        tile = overlap(bond_tile, scenario_tile)
        out = results[(WHOLE, *tile)]
        with np.errstate(all="ignore"):
            arguments, faults, fit = _joined(schedule, [column.read(tile) for column in others])
            if measure.preconditions:
                fit = fit & _all_hold(measure.preconditions(ARRAYS, *arguments))
            if measure.lacks and np.any(lacking := measure.lacks(*arguments)):
                faults.append((lacking & fit) * np.int8(MISSING))
            values = measure.compute(ARRAYS, *arguments)
        for output, value in zip(out, values if measure.outputs > 1 else [values], strict=True):
            output[...] = value
        finite = np.isfinite(out[0])
        if faults or not (finite.all() and np.all(fit)):
            _blank_out(out, ~(finite & fit), faults, tile, stop_at_bad)
        if suspects is not None:
            bonds = calculation.in_order(arguments)
            for number, slip in enumerate(calculation.slips):
                shows = slip.shows(bonds)
                if shows.any() and (priced := shows & ~np.isnan(out[0])).any():
                    suspects.append((_first(priced, tile), number))

    def fill_bonds(tile: Tile) -> None:
        with np.errstate(all="ignore"):
            schedule = _schedule([column.read(tile) for column in terms], calculation.has_terms)
        spare_threads = threads if len(bond_tiles) == 1 else 1
        for_each(partial(fill, schedule, tile), scenario_tiles, spare_threads)

    if prod(shape) > TILE_SIZE:
        _keep_freed_memory()
    for_each(fill_bonds, bond_tiles, min(threads, len(bond_tiles)))
    return results


def _keep_freed_memory() -> None:
    """Once glibc has freed a block this large, it keeps a tile's freed arrays for the next tile.

    Until then it gives them back to the system each time, which can cost a third of the time.
    """
    np.empty(32_000_000, np.uint8)


def _schedule(terms: list[Block], has_terms: bool) -> _Inputs:
    nothing = _Inputs([], [], np.True_)
    if not terms:
        return nothing
    values, faults, _ = _joined(nothing, terms)
    schedule, conditions = preconditions.schedule_and_preconditions(
        ARRAYS, Terms(*values), has_terms
    )
    return _Inputs([schedule], faults, _all_hold(conditions))


def _joined(inputs: _Inputs, blocks: list[Block]) -> _Inputs:
    return _Inputs(
        [*inputs.arguments, *(block.values for block in blocks)],
        [*inputs.faults, *(block.faults for block in blocks if block.faults is not None)],
        inputs.fit,
    )


def _all_hold(conditions: Iterable[Precondition]) -> Bools:
    """True if all hold for every bond, as they mostly do. NumPy is slow to broadcast a boolean."""
    return reduce(np.logical_and, (holds for holds, _, _ in conditions if not np.all(holds)), True)


def _blank_out(
    out: NDArray[Any], failed: NDArray[Any], faults: list[NDArray[Any]], tile: Tile, stop: bool
) -> None:
    worst: NDArray[Any] = reduce(np.maximum, faults, np.zeros((), np.int8))
    bad = (worst > MISSING) | (failed & (worst == 0))
    if stop and bad.any():
        raise BadBond(_first(bad, tile))
    np.copyto(out, np.nan, where=failed | (worst > 0))


def _first(found: NDArray[Any], tile: Tile) -> Shape:
    """Its position in the whole result."""
    place = np.unravel_index(found.argmax(), found.shape)
    return tuple((cut.start or 0) + int(i) for cut, i in zip(tile, place, strict=True))
