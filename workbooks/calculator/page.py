"""A worksheet with the looks that the calculator's sheets share."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from xlsxwriter.utility import xl_cell_to_rowcol, xl_rowcol_to_cell

NAVY, GREY, PALE, RULE, AMBER = "#1F3864", "#595959", "#DDE4F0", "#D9D9D9", "#C55A11"
GOOD = {"font_color": "#006100", "bg_color": "#C6EFCE"}
BAD = {"font_color": "#9C0006", "bg_color": "#FFC7CE"}

Look = Mapping[str, Any]
ROW: Look = {"bottom": 1, "bottom_color": RULE}
TEXT: Look = {**ROW, "align": "left", "indent": 1}
NUMBER: Look = {**ROW, "align": "right"}
NOTE: Look = {"font_color": GREY, "align": "left", "indent": 1}
HINT: Look = {**TEXT, **NOTE, "font_size": 9}
HEADING: Look = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "indent": 1}
RIGHT_HEADING: Look = {**HEADING, "align": "right", "indent": 0}
# Blue is the financial modeller's mark of a typed value.
INPUT: Look = {**NUMBER, "font_color": "#0000FF", "bg_color": "#FFF9E5"}

DATE, PERCENT, PRICE, MONEY = "d mmm yyyy", "0.000%", "0.000000", "#,##0.00"

Results = Mapping[tuple[str, str], float | str]  # by sheet and cell


class Page:
    """Column A is a margin. Each formula is written with its result, if that is known yet."""

    def __init__(self, book: Any, name: str, results: Results) -> None:
        self.book, self.sheet, self._results = book, book.add_worksheet(name), results
        self.formulas: list[str] = []  # their cells
        self.inputs = ""  # the range that a user may type in

    def begin(self, title: str, about: str, widths: Sequence[float], rows: int) -> None:
        sheet, self._columns = self.sheet, len(widths) + 1
        for column, width in enumerate((2, *widths)):
            sheet.set_column(column, column, width)
        folded = {"level": 1, "hidden": True}
        sheet.set_column(self._columns + 1, 2 * self._columns - 1, 14, None, folded)
        sheet.set_column(2 * self._columns, 2 * self._columns, 9, None, {"collapsed": True})
        sheet.print_area(0, 0, rows - 1, len(widths))
        sheet.hide_gridlines(2)
        sheet.set_default_row(19.5)
        sheet.set_landscape()
        sheet.set_margins(0.4, 0.4, 0.5, 0.5)
        sheet.fit_to_pages(1, 1)
        sheet.set_row(0, 36)
        self.put("B1", title, {"font_color": NAVY, "bold": True, "font_size": 18, "indent": 1})
        self.put("B2", about, NOTE)

    def put(self, cell: str, value: Any, look: Look, number_format: str = "General") -> None:
        if look.get("align") == "right":  # a margin: LibreOffice draws a right indent unevenly
            is_plain = number_format == "General"
            sections = "General;-General;General;@" if is_plain else number_format
            number_format = ";".join(f"{section}_W" for section in sections.split(";"))
        style = self.style({**look, "num_format": number_format})
        if isinstance(value, date):
            self.sheet.write_datetime(cell, value, style)
        elif isinstance(value, str) and value.startswith("="):
            formula = self._aside(cell, value) if "BOND." in value else value
            self.sheet.write_formula(cell, formula, style, self._result(cell))
        else:
            self.sheet.write(cell, value, style)

    def call(self, cell: str, formula: str, look: Look) -> None:
        """Excel stores a call of a LAMBDA as a dynamic array formula, even for one value."""
        self.sheet.write_dynamic_array_formula(cell, formula, self.style(look), self._result(cell))

    def _aside(self, cell: str, formula: str) -> str:
        """Put a call in the folded columns, and give the formula that shows it in this cell.

        LibreOffice has an error for a call of a LAMBDA, but keeps the saved value of a cell that
        only refers to one. So its preview has numbers. That cell also reads the inputs, so that
        an edit there leaves an error, and not the old number.
        """
        row, column = xl_cell_to_rowcol(cell)
        aside = xl_rowcol_to_cell(row, column + self._columns)
        self.call(aside, formula, {})
        return f"=IF(COUNTA({self.inputs}),{aside})" if self.inputs else f"={aside}"

    def _result(self, cell: str) -> float | str:
        self.formulas.append(cell)
        return self._results.get((self.sheet.name, cell), 0)

    def row(self, first: str, *cells: tuple[Any, Look] | tuple[Any, Look, str]) -> None:
        """Cells side by side, each given as for `put`."""
        row, left = xl_cell_to_rowcol(first)
        for column, cell in enumerate(cells, left):
            self.put(xl_rowcol_to_cell(row, column), *cell)

    def style(self, look: Look) -> Any:
        return self.book.add_format({"valign": "vcenter", **look})

    def colour_where(self, cells: str, condition: str, look: Look) -> None:
        rule = {"type": "formula", "criteria": condition, "format": self.book.add_format(look)}
        self.sheet.conditional_format(cells, rule)
