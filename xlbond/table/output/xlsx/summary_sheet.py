"""The Summary sheet: totals, charts, problems, notes, and how the file was read."""

from math import ceil
from typing import Any

from xlbond.table.output.summary import Summary
from xlbond.table.output.xlsx.style import BLUE, GREY, NAVY, PALE, Book

_COLUMNS, _COLUMN_PIXELS, _LETTERS_A_LINE = 6, 180, 135
_CHART_ROWS, _ROW_PIXELS = 16, 20


def write_summary(
    book: Book, sheet: Any, summary: Summary, charts: list[Any], notes: list[str]
) -> None:
    """`notes` are about the workbook itself."""
    sheet.set_column_pixels(0, _COLUMNS - 1, _COLUMN_PIXELS)
    row = _write_totals(book, sheet, summary, 2)
    row = _place_charts(sheet, row, charts)
    for heading, lines in {
        "Verdict": [("", line) for line in summary.verdict()],
        "Problems (rows are numbered as in the input)": [
            (rows.where, rows.text) for rows in summary.problems()
        ],
        "Notes (rows are numbered as in the input)": [
            ("", note) for note in (*summary.notes(), *notes)
        ],
        "How the file was read": summary.reading(),
    }.items():
        row = _write_section(book, sheet, row, heading, lines) if lines else row


def _place_charts(sheet: Any, row: int, charts: list[Any]) -> int:
    """Two abreast. Gives the next free row."""
    for start in range(0, len(charts), 2):
        pair = charts[start : start + 2]
        for place, chart in enumerate(pair):
            width = _COLUMNS * _COLUMN_PIXELS // len(pair)
            chart.set_size({"width": width - 4, "height": _CHART_ROWS * _ROW_PIXELS})
            sheet.insert_chart(row, place * _COLUMNS // 2, chart)
        row += _CHART_ROWS + 1
    return row


def _write_totals(book: Book, sheet: Any, summary: Summary, row: int) -> int:
    """The key figures, side by side. Gives the next free row."""
    tile = {"bg_color": PALE, "align": "center", "valign": "vcenter"}
    label = book.style(**{**tile, "font_color": GREY})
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
        sheet.write_number(row + 1, place, value, book.style(**style))
    if len(figures) > 1:
        words = "Market value includes accrued interest, and weights the yield and the duration."
        small = book.style(**{"font_color": GREY, "font_size": 9})
        sheet.write_string(row + 2, 0, words, small)
    return row + 4


def _write_section(
    book: Book, sheet: Any, row: int, heading: str, lines: list[tuple[str, str]]
) -> int:
    ruled = book.style(**{"bold": True, "font_color": NAVY, "bottom": 1, "bottom_color": BLUE})
    label = book.style(**{"font_color": GREY, "valign": "top", "text_wrap": True})
    wrapped = book.style(**{"valign": "top", "text_wrap": True})
    sheet.write_row(row, 0, [heading, *[None] * (_COLUMNS - 1)], ruled)
    for name, text in lines:
        row += 1
        start = 1 if name else 0
        sheet.set_row(row, 15 * max(ceil(len(text) / _LETTERS_A_LINE), ceil(len(name) / 26)))
        sheet.write_string(row, 0, name, label)
        sheet.merge_range(row, start, row, _COLUMNS - 1, "", wrapped)
        sheet.write_string(row, start, text, wrapped)
    return row + 2
