"""The cell functions that take a price index, as a range of months and values."""

from typing import Any

from xlbond.errors import OutOfRangeError, UnreadableError
from xlbond.evaluation import measures
from xlbond.evaluation.calculation import Calculation
from xlbond.excel.arguments import Argument, readers_of, with_defaults
from xlbond.excel.calculation import Result, calculate
from xlbond.excel.declarations import declare_on_cells
from xlbond.excel.extended.bonds import argument
from xlbond.excel.ranges import as_range
from xlbond.excel.values import CellError
from xlbond.reading.price_index import read_index
from xlbond.reading.readers import DateSettings

_ARGUMENTS = (
    argument("date", "The settlement or payment date. Blank: today.", today_if_blank=True),
    Argument(
        "index",
        "A monthly price index: a range of two columns, with a month (any date in it) and its "
        "value in each row. Blank rows are passed over.",
        default=None,
    ),
    argument("base", "The bond's reference index on its dated date. It has no default."),
)


@declare_on_cells(*_ARGUMENTS[:2])
def REFINDEX(given: list[Any], settings: DateSettings) -> Result:
    """Reference index on a date, for TIPS and for gilts with a three-month lag.

    >>> REFINDEX("2022-06-30", [["2022-03", 287.504], ["2022-04", 289.109]])
    289.0555
    """
    return _calculate(given, settings)


@declare_on_cells(*_ARGUMENTS)
def INDEXRATIO(given: list[Any], settings: DateSettings) -> Result:
    """Reference index over the bond's base. A real amount times this ratio is the cash amount."""
    return _calculate(given, settings)


def _calculate(given: list[Any], settings: DateSettings) -> Result:
    arguments = _ARGUMENTS[: len(given)]
    date, cells, *base = with_defaults(arguments, given)
    if (block := as_range(cells)) is None:
        return CellError.VALUE
    for cell in (date, *block.cells):
        if isinstance(cell, CellError):
            return cell
    if block.shape[1] != 2 or not block.cells:
        return CellError.VALUE
    try:
        index = read_index(zip(block.cells[::2], block.cells[1::2], strict=True), settings)
    except UnreadableError:
        return CellError.VALUE
    except OutOfRangeError:
        return CellError.NUM
    calculation = Calculation(measures.of_index(index, bool(base)), readers_of(arguments, settings))
    return calculate(calculation, [date, *base], strict=False)
