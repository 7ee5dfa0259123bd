"""The look that the sheets share."""

from functools import cache
from io import BytesIO
from typing import Any

import xlsxwriter

NAVY, BLUE, AMBER, GREY, PALE = "#1F3650", "#2A6FB0", "#E8A33D", "#5F6B7A", "#EEF3F9"
DATE, MONEY, RATE = "yyyy-mm-dd", "#,##0", "0.000%"

HEADING = {"bold": True, "font_color": "white", "bg_color": NAVY, "valign": "top"}
HEADING_HEIGHT = 31  # with room for a filter's button below the words
LEFT = {"align": "left", "indent": 1}
RIGHT = {"align": "right"}
PROBLEM = {"bg_color": "#FCE8E6", "font_color": "#9C1C12"}
DIFFERS = {"bg_color": "#FEF0D5", "font_color": "#7A4A00"}
NO_BOND = {"font_color": GREY, "italic": True}

NO_CURRENCY = "not given"  # where other bonds have one


class Book:
    """An XlsxWriter workbook in memory. `style(bold=True)` gives one of its formats."""

    def __init__(self) -> None:
        self.file = BytesIO()
        self.writer = xlsxwriter.Workbook(self.file, {"in_memory": True})
        self.style = cache(lambda **traits: self.writer.add_format(traits))

    def add_sheet(self, name: str) -> Any:
        """It prints one page wide."""
        sheet = self.writer.add_worksheet(name)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        return sheet

    def add_page(self, name: str, title: str, *remarks: str) -> Any:
        """A sheet to be read: a title, and a row below it for each remark."""
        sheet = self.add_sheet(name)
        sheet.hide_gridlines(2)
        sheet.set_row(0, 30)
        sheet.write_string(0, 0, title, self.style(bold=True, font_size=18, font_color=NAVY))
        for row, remark in enumerate(remarks, 1):
            sheet.write_string(row, 0, remark, self.style(font_color=GREY))
        return sheet
