"""The charts: yield against maturity, and payments as columns."""

import re
from datetime import date
from math import ceil, floor
from typing import Any, NamedTuple

from xlbond.table.output.xlsx.style import AMBER, BLUE, GREY, MONEY, NAVY, Book

MAX_CURRENCIES = 3  # that get a chart of their payments

_AXIS = {"num_font": {"color": GREY}, "line": {"color": "#C5CCD6"}, "label_position": "low"}
_LEGEND = {"position": "bottom", "font": {"color": GREY}}
_VALUE_AXIS = {**_AXIS, "major_gridlines": {"visible": True, "line": {"color": "#E6EAF0"}}}


class Point(NamedTuple):
    maturity: date
    yld: float
    is_real: bool


def yields(book: Book, title: str, sheet: str, points: list[Point]) -> Any:
    """Below its headings, the sheet has a column each of maturities, yields and real yields."""
    count, first, last = len(points), min(points).maturity, max(points).maturity
    chart = _chart(book, {"type": "scatter"}, title)
    lowest = floor(min(point.yld for point in points) * 100 - 0.1) / 100
    chart.set_y_axis({**_VALUE_AXIS, "num_format": "0.0%", "min": lowest})
    kinds = sorted({point.is_real for point in points})
    for is_real in kinds:
        name, place, colour = ("Real yield", 2, AMBER) if is_real else ("Yield", 1, BLUE)
        colours = {"fill": {"color": colour}, "border": {"color": colour}}
        chart.add_series(
            {
                "name": name,
                "categories": [sheet, 1, 0, count, 0],
                "values": [sheet, 1, place, count, place],
                "marker": {"type": "circle", "size": 7 if count < 200 else 3, **colours},
            }
        )
    # The axis counts days, so its marks are a year of 365.25 apart, from just after a New Year.
    start = date(first.year - (first < date(first.year, 1, 3)), 1, 3)
    step = 365.25 * ceil((last.year + 1 - start.year) / 8)
    chart.set_x_axis({**_AXIS, "num_format": "yyyy", "min": start, "major_unit": step})
    chart.set_legend(_LEGEND if any(kinds) else {"none": True})
    return chart


def payments(
    book: Book, title: str, currency: str, sheet: str, row: int, count: int, column: int, shown: str
) -> Any:
    """From that row and column, the sheet has `count` dates, with interest and principal beside."""
    if currency:  # with a "!" in it, XlsxWriter would take the title for a cell's address
        title += " ({})".format(re.sub(r"[^\w$€£¥]", " ", currency))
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
    chart.set_legend(_LEGEND)
    return chart


def _chart(book: Book, kind: dict[str, str], title: str) -> Any:
    chart = book.writer.add_chart(kind)
    chart.set_title({"name": title, "name_font": {"size": 12, "color": NAVY}})
    chart.set_chartarea({"border": {"color": "#D9DFE7"}})
    chart.show_hidden_data()  # a filter on its sheet leaves it as it is
    return chart
