"""The two cell functions that spill one bond's working."""

from collections.abc import Sequence
from datetime import date
from math import isnan
from typing import Any

from xlbond.api.explain import notes
from xlbond.api.explain.explanation import Explanation, steps
from xlbond.api.explain.functions import list_cash_flows, work_out
from xlbond.core.dates.calendar import day_number
from xlbond.core.ops import SCALARS
from xlbond.errors import ArgumentError
from xlbond.evaluation import measures
from xlbond.evaluation.calculation import Calculation
from xlbond.excel.arguments import readers_of, with_defaults
from xlbond.excel.declarations import FUNCTIONS_BY_NAME, declare_on_cells
from xlbond.excel.extended.bonds import RATE, REDEMPTION, YLD, bond
from xlbond.excel.ranges import Rows, as_range, error_value, is_range
from xlbond.excel.values import OMITTED, CellError
from xlbond.reading.readers import DateReader, DateSettings, Reader

_ARGUMENTS = bond(RATE, YLD, REDEMPTION)


@declare_on_cells(*_ARGUMENTS, spills=True)
def CASHFLOWS(given: list[Any], settings: DateSettings) -> Rows | CellError:
    """One bond's payments, a row each: date, amount, discount factor and present value."""
    price, cells = _one_bond(with_defaults(_ARGUMENTS, given), settings)
    try:
        flows = list_cash_flows(price, cells)
    except ArgumentError:
        return error_value(price.readers, cells, strict=False)
    dates = DateReader("date", settings)
    return [[_serial(dates, flow.date), *flow[1:]] for flow in flows]


@declare_on_cells(*_ARGUMENTS, spills=True)
def EXPLAIN(given: list[Any], settings: DateSettings) -> Rows:
    """The working behind one bond's price, or the reason for its error."""
    price, as_written = _one_bond(given, settings)
    cells = with_defaults(_ARGUMENTS, as_written)
    try:
        explanation = work_out(price, cells)
    except ArgumentError as error:
        shown = error_value(price.readers, cells, strict=False).value
        faults = list(filter(None, map(_fault_in, price.readers, cells))) or [str(error)]
        return [["Error", f"gives {shown}", why] for why in faults]
    rows: Rows = []
    for label, value, words in steps(explanation):
        if isinstance(value, date):
            serial = _serial(DateReader("date", settings), value)
            words = value.isoformat()
            value = "" if isinstance(serial, CellError) else serial
        rows.append([label, value if isinstance(value, str) else float(value), words])
    remarks = [*explanation.notes, *_excel_notes(explanation, as_written, settings)]
    return rows + [["Note", "", note] for note in remarks]


def _excel_notes(
    explanation: Explanation, as_written: list[Any], settings: DateSettings
) -> list[str]:
    if explanation.has_real_terms:
        return []
    arguments = FUNCTIONS_BY_NAME["PRICE"].arguments
    cells = with_defaults(arguments, as_written[: len(arguments)])
    refusals = notes.excel_refusals(explanation.previous_coupon, cells, settings, _fault_in)
    shown = error_value(readers_of(arguments, settings), cells, strict=True)
    return notes.excel_notes(refusals, shown.value)


def _fault_in(reader: Reader, value: Any) -> str | None:
    if isinstance(value, CellError):
        return f"{reader.name} holds the error {value.value}; mend the cell it comes from"
    if value is OMITTED:
        return f"{reader.name} is left out"
    if is_range(value):
        return f"{reader.name} is a range; this function takes one bond, so give one cell"
    return notes.fault_in(reader, value)


def _one_bond(given: Sequence[Any], settings: DateSettings) -> tuple[Calculation, list[Any]]:
    """Each argument's one value. A larger range stays as it is, and no reader takes it."""
    cells = [
        block.cells[0] if block is not None and block.shape == (1, 1) else value
        for value, block in zip(given, map(as_range, given), strict=True)
    ]
    return Calculation(measures.PRICE, readers_of(_ARGUMENTS, settings)), cells


def _serial(dates: DateReader, when: date) -> float | CellError:
    serial: float = dates.serial(SCALARS, day_number(when))
    return CellError.NUM if isnan(serial) else serial
