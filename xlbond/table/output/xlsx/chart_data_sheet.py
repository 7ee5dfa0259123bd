"""The figures of the summary's charts, on a sheet that no filter or bad row upsets."""

from itertools import groupby, islice
from math import ceil
from typing import Any

from xlbond.core.dates.calendar import to_date
from xlbond.table.output.xlsx import charts
from xlbond.table.output.xlsx.cash_flows_sheet import Payment
from xlbond.table.output.xlsx.holdings import Holdings
from xlbond.table.output.xlsx.style import DATE, HEADING, MONEY, RATE, Book

MAX_POINTS = 5000
_NAME = "Chart data"


class Yields:
    """Each bond's maturity and yield. Of very many bonds, an even sample."""

    def __init__(self, rows: int) -> None:
        self.every = ceil(rows / MAX_POINTS)
        self.points: list[charts.Point] = []
        self._seen = 0

    def add(self, holdings: Holdings) -> None:
        shown = holdings.only(slice(-self._seen % self.every, None, self.every))
        self._seen += len(holdings)
        columns = shown["xb_yield"].tolist(), (shown["xb_kind"] == "linker").tolist()
        self.points += map(charts.Point, map(to_date, shown["maturity"]), *columns)


def write_chart_data(book: Book, yields: Yields, payments: dict[str, list[Payment]]) -> list[Any]:
    """Gives the charts."""
    sheet = book.add_sheet(_NAME)
    sheet.freeze_panes(1, 0)
    real = {"Real yield": RATE} if any(point.is_real for point in yields.points) else {}
    rows = [(day, None, yld) if is_real else (day, yld) for day, yld, is_real in yields.points]
    _write_block(book, sheet, 0, {"Maturity": DATE, "Yield": RATE, **real}, rows)
    sample = f" (1 bond in {yields.every:,})" if yields.every > 1 else ""
    drawn = [charts.yields(book, f"Yield against maturity{sample}", _NAME, yields.points)]
    for place, currency in enumerate(islice(payments, charts.MAX_CURRENCIES)):
        column, years = 3 + 4 * place, _by_year(payments[currency])
        unit = f" ({currency})" if len(payments) > 1 else ""
        headings = {"Year": "0", f"Interest{unit}": MONEY, f"Principal{unit}": MONEY}
        _write_block(book, sheet, column, headings, years)
        title = "Cash flows by year, if held to maturity"
        drawn.append(charts.payments(book, title, currency, _NAME, 1, len(years), column, "0"))
    return drawn


def _by_year(payments: list[Payment]) -> list[tuple[int | str, float, float]]:
    years: list[tuple[int | str, float, float]] = []
    for year, months in groupby(payments, lambda payment: payment.month.year):
        _, interest, principal, is_rest = zip(*months, strict=True)
        years.append(("later" if any(is_rest) else year, sum(interest), sum(principal)))
    return years


def _write_block(
    book: Book, sheet: Any, column: int, formats: dict[str, str], rows: list[Any]
) -> None:
    sheet.write_row(0, column, formats, book.style(**HEADING, align="right"))
    for place, shown in enumerate(formats.values(), column):
        sheet.set_column(place, place, 16, book.style(num_format=shown, align="right"))
    for row, cells in enumerate(rows, 1):
        sheet.write_row(row, column, cells)
