"""What each added column holds. Programs read the xb_ headings, so a sheet puts them in words."""

from math import ceil
from typing import Any, NamedTuple

from xlbond.table.meaning.layout import Layout
from xlbond.table.output.xlsx.style import DATE, HEADING, LEFT, MONEY, PROBLEM, RATE, Book

_WIDTHS = 26, 24, 105


class Result(NamedTuple):
    name: str
    meaning: str
    number_format: str = "General"


RESULTS = {
    "xb_price": Result("Clean price", "Per 100 of face value, without accrued interest.", "0.000"),
    "xb_yield": Result("Yield", "To maturity, a year, by the rules of the bond's market.", RATE),
    "xb_accrued": Result(
        "Accrued interest",
        "Per 100 of face value, up to settlement. It is below zero when a bond is ex-dividend.",
        "0.000",
    ),
    "xb_dirty_price": Result(
        "Dirty price", "The clean price plus accrued interest: what a buyer pays per 100.", "0.000"
    ),
    "xb_modified_duration": Result(
        "Modified duration",
        "In years. At 5, the dirty price falls by about 5% if the yield rises by 100 bp.",
        "0.00",
    ),
    "xb_dv01": Result(
        "DV01",
        "The fall in price, per 100 of face value, if the yield rises by 1 bp (0.01%).",
        "0.0000",
    ),
    "xb_convexity": Result(
        "Convexity",
        "How the price curves: its second derivative by the yield, over the dirty price.",
        "0.0",
    ),
    "xb_yield_to_worst": Result(
        "Yield to worst",
        "The lower of the yields to the call and to maturity. Empty for a bond with no call.",
        RATE,
    ),
    "xb_worst_date": Result("Worst date", "The call or maturity that gives that yield.", DATE),
    "xb_market_value": Result("Market value", "Of the position, with its accrued interest.", MONEY),
    "xb_position_dv01": Result(
        "DV01 of the position", "The fall in market value if the yield rises by 1 bp.", "#,##0.00"
    ),
    "xb_problem": Result("Problem", "Why the row could not be priced. Empty if it could."),
    "xb_kind": Result("Kind", "What the row is: a bond, a bill, a linker, cash and so on."),
    "xb_market": Result("Market", "Whose conventions the row was priced by."),
    "xb_check": Result(
        "Check", "Whether the results agree with the file's own figures, and any doubt or note."
    ),
}
_COLOURS = (("Red row", "Not priced", "xb_problem says why. It is not in the totals.", PROBLEM),)


def write_legend(book: Book, layout: Layout) -> None:
    remark = "On the Bonds sheet, dark headings are the file's own, and blue ones are results."
    sheet = book.add_page("Legend", "Legend", remark)
    for place, width in enumerate(_WIDTHS):
        sheet.set_column(place, place, width)
    sheet.write_row(3, 0, ["Heading", "Name", "Meaning"], book.style(**HEADING, **LEFT))
    lines: list[tuple[Any, ...]] = [(name, *RESULTS[name][:2], {}) for name in layout.added]
    ruled = {"bottom": 1, "bottom_color": "#D9DFE7", "valign": "vcenter", "text_wrap": True}
    for row, (*texts, look) in enumerate([*lines, *_COLOURS], 4):
        sheet.set_row(row, 5 + 15 * ceil(len(texts[-1]) / _WIDTHS[-1]))
        sheet.write_row(row, 0, texts, book.style(**ruled, **LEFT, **look))
