"""The summary sheet of a priced workbook, and its charts."""

from collections import defaultdict
from datetime import date
from math import ceil, floor
from typing import Any

import numpy as np

from xlbond.table.meaning.layout import Layout
from xlbond.table.output.summary import Summary
from xlbond.table.valuation import Priced, payments_by_year

NAVY, BLUE, AMBER, GREY = "#1F3650", "#2A6FB0", "#E8A33D", "#5F6B7A"
DATE = "yyyy-mm-dd"
MAX_POINTS = 5000

_DATA = "Chart data"
_COLUMNS, _COLUMN_PIXELS, _LETTERS_A_LINE = 6, 180, 135
_CHART_ROWS, _ROW_PIXELS = 16, 20
_AXIS = {"num_font": {"color": GREY}, "line": {"color": "#C5CCD6"}, "label_position": "low"}
_VALUE_AXIS = {**_AXIS, "major_gridlines": {"visible": True, "line": {"color": "#E6EAF0"}}}


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Text stays text. XlsxWriter would take one between <r> tags for its own markup."""
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


class Charts:
    """Gathers the charts' figures. Of very many bonds, the yields are an even sample."""

    def __init__(self, layout: Layout) -> None:
        self.every = ceil(layout.rows / MAX_POINTS)
        self.yields: list[tuple[date, float]] = []
        self.payments = defaultdict[int, list[float]](lambda: [0.0, 0.0])
        self._seen = 0

    def add(self, priced: Priced) -> None:
        rows = np.flatnonzero(priced.is_priced)
        shown = rows[-self._seen % self.every :: self.every]
        self._seen += len(rows)
        maturities, yields = priced.bonds["maturity"][shown], priced.results["xb_yield"][shown]
        self.yields += zip(maturities.tolist(), yields.tolist(), strict=True)
        if "position" in priced.bonds:
            for year, interest, principal in payments_by_year(priced):
                self.payments[year][0] += interest
                self.payments[year][1] += principal


def write_summary(book: Any, summary: Summary, charts: Charts, name: str) -> None:
    sheet = book.add_worksheet("Summary")
    sheet.hide_gridlines(2)
    sheet.set_column_pixels(0, _COLUMNS - 1, _COLUMN_PIXELS)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    title = book.add_format({"bold": True, "font_size": 18, "font_color": NAVY})
    sheet.set_row(0, 30)
    write_text(sheet, 0, 0, name, title)
    row = _write_totals(book, sheet, summary, 2)
    drawn = _draw(book, charts)
    for place, chart in enumerate(drawn):
        width = _COLUMNS * _COLUMN_PIXELS // len(drawn)
        chart.set_size({"width": width - 4, "height": _CHART_ROWS * _ROW_PIXELS})
        sheet.insert_chart(row, place * _COLUMNS // 2, chart)
    row += _CHART_ROWS + 1 if drawn else 0
    for heading, lines in {
        "Problems (rows are numbered as in the input)": [
            (rows.where, rows.text) for rows in summary.problems()
        ],
        "Notes (rows are numbered as in the input)": [("", note) for note in summary.notes()],
        "How the file was read": summary.reading(),
    }.items():
        row = _write_section(book, sheet, row, heading, lines) if lines else row


def _write_totals(book: Any, sheet: Any, summary: Summary, row: int) -> int:
    """The key figures, side by side. Gives the next free row."""
    tile = {"bg_color": "#EEF3F9", "align": "center", "valign": "vcenter"}
    label = book.add_format({**tile, "font_color": GREY})
    figures = [("Bonds priced", float(summary.priced), f'#,##0" of {summary.rows:,}"')]
    for total in summary.totals():
        decimals = "" if abs(total.value) >= 10_000 else "." + "0" * total.decimals
        figures.append((total.label, total.value, f"#,##0{decimals}{'%' * total.is_rate}"))
    sheet.set_row(row, 22)
    for place, (name, _, _) in enumerate(figures):
        sheet.write_string(row, place, name, label)
    sheet.set_row(row + 1, 30)
    for place, (_, value, shown) in enumerate(figures):
        style = {**tile, "bold": True, "font_size": 15, "font_color": NAVY, "num_format": shown}
        sheet.write_number(row + 1, place, value, book.add_format(style))
    if len(figures) > 1:
        words = "Market value includes accrued interest, and weights the yield and the duration."
        small = book.add_format({"font_color": GREY, "font_size": 9})
        sheet.write_string(row + 2, 0, words, small)
    return row + 4


def _write_section(
    book: Any, sheet: Any, row: int, heading: str, lines: list[tuple[str, str]]
) -> int:
    ruled = book.add_format({"bold": True, "font_color": NAVY, "bottom": 1, "bottom_color": BLUE})
    label = book.add_format({"font_color": GREY, "valign": "top", "text_wrap": True})
    wrapped = book.add_format({"valign": "top", "text_wrap": True})
    sheet.write_row(row, 0, [heading, *[None] * (_COLUMNS - 1)], ruled)
    for name, text in lines:
        row += 1
        start = 1 if name else 0
        sheet.set_row(row, 15 * max(ceil(len(text) / _LETTERS_A_LINE), ceil(len(name) / 26)))
        sheet.write_string(row, 0, name, label)
        sheet.merge_range(row, start, row, _COLUMNS - 1, "", wrapped)
        write_text(sheet, row, start, text, wrapped)
    return row + 2


def _draw(book: Any, charts: Charts) -> list[Any]:
    """The charts. Their figures have a sheet of their own, which no filter or bad row upsets."""
    if not charts.yields:
        return []
    payments = charts.payments
    years = range(min(payments), max(payments) + 1) if payments else range(0)
    sheet = book.add_worksheet(_DATA)
    for place, shown in ((0, DATE), (1, "0.000%"), (3, "0"), (4, "#,##0"), (5, "#,##0")):
        sheet.set_column(place, place, 16, book.add_format({"num_format": shown}))
    headings = ["Maturity", "Yield", None] + ["Year", "Interest", "Principal"] * bool(years)
    sheet.write_row(0, 0, headings, book.add_format({"bold": True, "align": "right"}))
    for row in range(max(len(charts.yields), len(years))):
        if row < len(charts.yields):
            sheet.write_row(row + 1, 0, charts.yields[row])
        if row < len(years):
            sheet.write_row(row + 1, 3, [years[row], *payments[years[row]]])
    drawn = [_yield_chart(book, charts)]
    return [*drawn, _payment_chart(book, len(years))] if years else drawn


def _yield_chart(book: Any, charts: Charts) -> Any:
    count, first, last = len(charts.yields), min(charts.yields)[0], max(charts.yields)[0]
    sample = f" (1 bond in {charts.every:,})" if charts.every > 1 else ""
    chart = _chart(book, {"type": "scatter"}, f"Yield against maturity{sample}")
    lowest = floor(min(yld for _, yld in charts.yields) * 100 - 0.1) / 100
    chart.set_y_axis({**_VALUE_AXIS, "num_format": "0.0%", "min": lowest})
    marker = {"type": "circle", "size": 7 if count < 200 else 3, "fill": {"color": BLUE}}
    chart.add_series(
        {
            "name": "Yield",
            "categories": [_DATA, 1, 0, count, 0],
            "values": [_DATA, 1, 1, count, 1],
            "marker": {**marker, "border": {"color": BLUE}},
        }
    )
    # The axis counts days, so its marks are a year of 365.25 apart, from just after a New Year.
    start = date(first.year - (first < date(first.year, 1, 3)), 1, 3)
    step = 365.25 * ceil((last.year + 1 - start.year) / 8)
    chart.set_x_axis({**_AXIS, "num_format": "yyyy", "min": start, "major_unit": step})
    chart.set_legend({"none": True})
    return chart


def _payment_chart(book: Any, years: int) -> Any:
    kind = {"type": "column", "subtype": "stacked"}
    chart = _chart(book, kind, "Cash flows by year, if held to maturity")
    chart.set_y_axis({**_VALUE_AXIS, "num_format": "#,##0"})
    for name, place, colour in (("Interest", 4, AMBER), ("Principal", 5, BLUE)):
        chart.add_series(
            {
                "name": name,
                "categories": [_DATA, 1, 3, years, 3],
                "values": [_DATA, 1, place, years, place],
                "fill": {"color": colour},
                "gap": 40,
            }
        )
    chart.set_x_axis({**_AXIS, "interval_unit": ceil(years / 10)})
    chart.set_legend({"position": "bottom", "font": {"color": GREY}})
    return chart


def _chart(book: Any, kind: dict[str, str], title: str) -> Any:
    chart = book.add_chart(kind)
    chart.set_title({"name": title, "name_font": {"size": 12, "color": NAVY}})
    chart.set_chartarea({"border": {"color": "#D9DFE7"}})
    return chart
