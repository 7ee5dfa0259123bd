"""The cell function that prices a whole table in one call."""

from datetime import date
from typing import Any

from xlbond.core.dates.calendar import day_number
from xlbond.core.ops import SCALARS
from xlbond.errors import BondError
from xlbond.excel.arguments import Argument, excel_flag
from xlbond.excel.declarations import declare_on_cells
from xlbond.excel.extended.bonds import argument
from xlbond.excel.ranges import MAX_CELLS, Rows, as_range
from xlbond.excel.values import OMITTED, CellError
from xlbond.reading.excel_rules import ExcelFlag
from xlbond.reading.readers import DateReader, DateSettings
from xlbond.table.options import Options, TableError
from xlbond.table.words.headings import CHECKS

# A formula has no options, so the user mends the cells.
_REMEDIES = {
    "columns": "head the column that you mean Maturity, Coupon, Price or the like",
    "rates": "write the rates with a % sign as text, or in percent, or take % out of the heading",
    "prices": "write 32nds as text, like 99-16, or take in a bond whose price is plainly decimal",
    "date_order": "make them real dates",
}


@declare_on_cells(
    Argument("table", "The bonds, with headings: a maturity, a coupon, and a price or a yield."),
    argument(
        "settlement",
        "The date on which the buyer pays. Blank: the table's own, or else today.",
        today_if_blank=True,
    ),
    argument("market", "The market of each bond that names none, such as US Treasury."),
    excel_flag("checks", "TRUE adds xb_kind, xb_market and xb_check. Blank: FALSE.", False),
    spills=True,
    added_later=1,
)
def BONDS(given: list[Any], settings: DateSettings) -> Rows | CellError:
    """The price, yield and risk of each bond in a table: a row for each of its rows.

    A table that cannot be used gives #VALUE!, with the reason in the next cell.

    >>> table = [["Coupon", "Maturity", "Yield"], [0.04, "2030-06-01", 0.0]]
    >>> [row[:3] for row in BONDS(table, "2025-06-01")]
    [['xb_price', 'xb_yield', 'xb_accrued'], [120.0, 0.0, 0.0]]
    """
    table, *others = blocks = list(map(as_range, given))
    if table is None or not all(block and block.shape == (1, 1) for block in others):
        return CellError.VALUE
    if table.shape[0] * table.shape[1] > MAX_CELLS:
        return CellError.NUM
    singles = [block.cells[0] for block in blocks if block and block.shape == (1, 1)]
    for value in singles:
        if isinstance(value, CellError):
            return value
    settlement, market, checks = (None if value is OMITTED else value for value in singles[-3:])
    # An error reads as its text, so #N/A is a gap, as it is in a file.
    cells = [cell.value if isinstance(cell, CellError) else cell for cell in table.cells]
    width = table.shape[1]
    rows = [cells[start : start + width] for start in range(0, len(cells), width)]
    try:
        options = Options(
            settlement, market, usual_date_order=settings.order, date1904=settings.date1904
        )
        has_checks = checks is not None and bool(ExcelFlag("checks").read(checks))
        return _priced(rows, options, DateReader("date", settings), has_checks)
    except TableError as error:
        parts = ((each.reason, _REMEDIES.get(each.option)) for each in error.questions)
        reasons = ("; ".join(filter(None, each)) for each in parts)
        return [[CellError.VALUE, ". Also, ".join(reasons)]]
    except BondError as error:
        return [[CellError.VALUE, str(error)]]


def _priced(rows: Rows, options: Options, dates: DateReader, has_checks: bool) -> Rows:
    # Imported here, as most workbooks never need them.
    from xlbond.table.evidence.inference import infer_layout
    from xlbond.table.files.rows import table_in
    from xlbond.table.valuation import price_batches

    def shown(value: Any) -> Any:
        if isinstance(value, date):
            value = dates.serial(SCALARS, day_number(value))
        return "" if value is None or value != value else value

    table = table_in(lambda: rows, options)
    layout = infer_layout(table, options)
    added: list[Any] = [name for name in layout.added if has_checks or name not in CHECKS]
    spilled: Rows = [[""] * len(added) for _ in rows]
    spilled[table.headings_row - 1] = added
    for priced in price_batches(table, layout):
        columns = [map(shown, priced.results[name].tolist()) for name in added]
        for number, *results in zip(priced.batch.numbers, *columns, strict=True):
            spilled[number - 1] = results
    return spilled
