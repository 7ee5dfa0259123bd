"""The Summary sheet: the verdict, totals, charts, problems, notes, and how the file was read."""

from math import ceil
from typing import Any

from xlbond.table.output.summary import Summary
from xlbond.table.output.totals import Total
from xlbond.table.output.verdict import verdict
from xlbond.table.output.xlsx.style import BLUE, GREY, NAVY, NO_CURRENCY, PALE, Book

_PIXELS, _FEWEST_COLUMNS, _LETTERS_A_LINE = 1080, 6, 135
_CHART_ROWS, _ROW_PIXELS = 16, 20
_TILE = {"bg_color": PALE, "align": "center", "valign": "vcenter"}
_FIGURE = {**_TILE, "bold": True, "font_size": 15, "font_color": NAVY, "shrink": True}


class SummarySheet:
    """It is written from the top down."""

    def __init__(self, book: Book, summary: Summary, name: str) -> None:
        self._style, self._summary = book.style, summary
        self._sheet, self._row = book.add_page("Summary", name), 1
        self._totals: dict[str, dict[str, Total]] = {}  # by currency and key
        for total in summary.totals():
            self._totals.setdefault(total.currency, {})[total.key] = total
        self._labels = {  # in the order of the currency that has most, and without its name
            key: total.label.partition(" (")[0]
            for totals in sorted(self._totals.values(), key=len, reverse=True)
            for key, total in totals.items()
        }
        self._columns = max(1 + len(self._labels), _FEWEST_COLUMNS)

    def write(self, charts: list[Any], notes: list[str]) -> None:
        """`notes` are about the workbook itself."""
        summary = self._summary
        self._sheet.set_portrait()
        self._sheet.set_column_pixels(0, self._columns - 1, _PIXELS // self._columns)
        for line in verdict(summary):
            self._write_line("", line)
        self._row += 1
        if self._totals:
            self._write_totals()
        self._place_charts(charts)
        for heading, lines in {
            "Problems (rows are numbered as in the input)": [
                (rows.where, rows.text) for rows in summary.problems()
            ],
            "Notes (rows are numbered as in the input)": [
                ("", note) for note in (*notes, *summary.notes())
            ],
            "How the file was read": summary.reading(),
        }.items():
            if lines:
                self._write_section(heading, lines)

    def _write_totals(self) -> None:
        """The key figures side by side, in a row for each currency."""
        first, by_currency, keys = "Currency", self._totals, list(self._labels)
        if list(by_currency) == [""]:
            first, bonds = "Bonds priced", self._summary.priced + self._summary.failed
            by_currency = {f"{self._summary.priced:,} of {bonds:,}": by_currency[""]}
        self._write_tiles([first, *self._labels.values()], 22, {**_TILE, "font_color": GREY})
        for name, totals in by_currency.items():
            self._write_tiles(
                [name or NO_CURRENCY, *(totals.get(k, "-") for k in keys)], 30, _FIGURE
            )
        words = "Market value includes accrued interest, and weights the yield and the duration."
        self._sheet.write_string(self._row, 0, words, self._style(font_color=GREY, font_size=9))
        self._row += 2

    def _write_tiles(self, cells: list[Any], height: int, look: dict[str, Any]) -> None:
        self._sheet.set_row(self._row, height)
        for place, cell in enumerate(cells):
            if isinstance(cell, Total):
                decimals = "" if abs(cell.value) >= 10_000 else "." + "0" * cell.decimals
                style = self._style(**look, num_format=f"#,##0{decimals}{'%' * cell.is_rate}")
                self._sheet.write_number(self._row, place, cell.value, style)
            else:
                self._sheet.write_string(self._row, place, cell, self._style(**look))
        self._row += 1

    def _place_charts(self, charts: list[Any]) -> None:
        """Two abreast."""
        for start in range(0, len(charts), 2):
            pair = charts[start : start + 2]
            width = _PIXELS // len(pair)
            for place, chart in enumerate(pair):
                chart.set_size({"width": width - 4, "height": _CHART_ROWS * _ROW_PIXELS})
                self._sheet.insert_chart(self._row, 0, chart, {"x_offset": place * width})
            self._row += _CHART_ROWS + 1

    def _write_section(self, heading: str, lines: list[tuple[str, str]]) -> None:
        ruled = self._style(bold=True, font_color=NAVY, bottom=1, bottom_color=BLUE)
        self._sheet.write_row(self._row, 0, [heading, *[None] * (self._columns - 1)], ruled)
        self._row += 1
        for label, text in lines:
            self._write_line(label, text)
        self._row += 1

    def _write_line(self, label: str, text: str) -> None:
        sheet, row, start = self._sheet, self._row, 1 if label else 0
        wrapped = self._style(valign="top", text_wrap=True)
        sheet.set_row(row, 15 * max(ceil(len(text) / _LETTERS_A_LINE), ceil(len(label) / 22)))
        sheet.write_string(
            row, 0, label, self._style(valign="top", text_wrap=True, font_color=GREY)
        )
        sheet.merge_range(row, start, row, self._columns - 1, "", wrapped)
        sheet.write_string(row, start, text, wrapped)
        self._row += 1
