"""The cell functions that take a bond's calls, as a range of dates and prices."""

from collections.abc import Callable
from dataclasses import replace
from math import nan
from typing import Any

from xlbond.core.ops import Floats, Ops
from xlbond.core.schedule import Schedule
from xlbond.evaluation import measures
from xlbond.evaluation.calculation import Calculation, Measure
from xlbond.excel.arguments import Argument, readers_of, with_defaults
from xlbond.excel.calculation import Result, calculate
from xlbond.excel.declarations import declare_on_cells
from xlbond.excel.extended.bonds import PR, RATE, REDEMPTION, YLD, bond
from xlbond.excel.ranges import as_range
from xlbond.excel.values import CellError
from xlbond.reading.extended_rules import MOST_CALLS, call_readers
from xlbond.reading.readers import DateReader, DateSettings

CALLS = Argument(
    "calls",
    "One bond's calls: a range of two columns, with a date and a price in each row. "
    "Blank rows, and calls on or before settlement, are passed over.",
    default=None,
)
_FROM_PRICE = bond(RATE, PR, CALLS, REDEMPTION)
_FROM_YIELD = bond(RATE, YLD, CALLS, REDEMPTION)


@declare_on_cells(*_FROM_PRICE, iterates=True)
def YIELDWORST(given: list[Any], settings: DateSettings) -> Result:
    """The lowest yield over maturity and each call, from a clean price."""
    return _worst(measures.YIELD_TO_WORST, _FROM_PRICE, given, settings)


@declare_on_cells(*_FROM_YIELD)
def PRICEWORST(given: list[Any], settings: DateSettings) -> Result:
    """The lowest clean price over maturity and each call, from a yield.

    >>> PRICEWORST("2025-06-01", "2035-06-01", 0.06, 0, [["2026-06-01", 102], [None, None]])
    108.0
    """
    return _worst(measures.PRICE_TO_WORST, _FROM_YIELD, given, settings)


@declare_on_cells(*_FROM_PRICE, exact=True)
def WORSTDATE(given: list[Any], settings: DateSettings) -> Result:
    """The call or maturity date that gives XB_YIELDWORST."""
    return _worst(
        measures.YIELD_TO_WORST, _FROM_PRICE, given, settings, DateReader("date", settings).serial
    )


def _worst(
    measure: Measure,
    arguments: tuple[Argument, ...],
    given: list[Any],
    settings: DateSettings,
    as_serial: Callable[[Ops, Floats], Floats] | None = None,
) -> Result:
    def compute(xp: Ops, schedule: Schedule, *amounts: Floats) -> Floats:
        value, day, _ = measure.compute(xp, schedule, *amounts)
        return xp.where(value == value, as_serial(xp, day), nan) if as_serial else value

    given = with_defaults(arguments, given)
    calls = _calls(given.pop(arguments.index(CALLS)), maturity=given[1])
    if isinstance(calls, CellError):
        return calls
    readers = readers_of(arguments, settings) + call_readers(len(calls) // 2, settings)
    calculation = Calculation(replace(measure, compute=compute, outputs=1), readers)
    return calculate(calculation, given + calls, strict=False)


def _calls(cells: Any, maturity: Any) -> list[Any] | CellError:
    """Dates and prices, in turn."""
    block, maturities = as_range(cells), as_range(maturity)
    if block is not None and block.shape == (1, 1) and block.cells[0] in (None, "", *CellError):
        return block.cells[0] or []
    if block is None or block.shape[1] != 2 or not block.cells:
        return CellError.VALUE
    if maturities is not None and maturities.shape[0] == block.shape[0] > 1:
        return CellError.VALUE  # it may be meant as one call for each bond
    rows = zip(block.cells[::2], block.cells[1::2], strict=True)
    calls = [cell for row in rows if any(each not in (None, "") for each in row) for cell in row]
    return calls if len(calls) <= 2 * MOST_CALLS else CellError.NUM
