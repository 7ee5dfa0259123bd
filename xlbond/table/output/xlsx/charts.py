"""The charts: yield against maturity, and payments as columns."""

from datetime import date
from math import ceil, floor
from typing import Any

from xlbond.table.output.xlsx.style import AMBER, BLUE, GREY, MONEY, NAVY, Book

MAX_CURRENCIES = 3  # that get a chart of their payments

_AXIS = {"num_font": {"color": GREY}, "line": {"color": "#C5CCD6"}, "label_position": "low"}
_VALUE_AXIS = {**_AXIS, "major_gridlines": {"visible": True, "line": {"color": "#E6EAF0"}}}


def yields(book: Book, title: str, sheet: str, points: list[tuple[date, float]]) -> Any:
    """The points are in the sheet's first two columns, below a row of headings."""
    count, first, last = len(points), min(points)[0], max(points)[0]
    chart = _chart(book, {"type": "scatter"}, title)
    lowest = floor(min(yld for _, yld in points) * 100 - 0.1) / 100
    chart.set_y_axis({**_VALUE_AXIS, "num_format": "0.0%", "min": lowest})
    marker = {"type": "circle", "size": 7 if count < 200 else 3, "fill": {"color": BLUE}}
    chart.add_series(
        {
            "name": "Yield",
            "categories": [sheet, 1, 0, count, 0],
            "values": [sheet, 1, 1, count, 1],
            "marker": {**marker, "border": {"color": BLUE}},
        }
    )
    # The axis counts days, so its marks are a year of 365.25 apart, from just after a New Year.
    start = date(first.year - (first < date(first.year, 1, 3)), 1, 3)
    step = 365.25 * ceil((last.year + 1 - start.year) / 8)
    chart.set_x_axis({**_AXIS, "num_format": "yyyy", "min": start, "major_unit": step})
    chart.set_legend({"none": True})
    return chart


def payments(
    book: Book, title: str, currency: str, sheet: str, row: int, count: int, column: int, shown: str
) -> Any:
    """From that row and column, the sheet has `count` dates, with interest and principal beside."""
    title += f", in {currency}" if currency else ""
    chart = _chart(book, {"type": "column", "subtype": "stacked"}, title)
    chart.set_y_axis({**_VALUE_AXIS, "num_format": MONEY})
    last = row + count - 1
    for name, place, colour in (("Interest", column + 1, AMBER), ("Principal", column + 2, BLUE)):
        chart.add_series(
            {
                "name": name,
                "categories": [sheet, row, column, last, column],
                "values": [sheet, row, place, last, place],
                "fill": {"color": colour},
                "gap": 40,
            }
        )
    labels = {"num_format": shown, "text_axis": True, "interval_unit": ceil(count / 8)}
    chart.set_x_axis({**_AXIS, **labels})
    chart.set_legend({"position": "bottom", "font": {"color": GREY}})
    return chart


def _chart(book: Book, kind: dict[str, str], title: str) -> Any:
    chart = book.writer.add_chart(kind)
    chart.set_title({"name": title, "name_font": {"size": 12, "color": NAVY}})
    chart.set_chartarea({"border": {"color": "#D9DFE7"}})
    chart.show_hidden_data()  # a filter on its sheet leaves it as it is
    return chart
