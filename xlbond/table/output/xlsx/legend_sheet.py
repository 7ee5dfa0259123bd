"""What each added column holds. Programs read the xb_ headings, so a sheet puts them in words."""

from math import ceil
from typing import Any, NamedTuple

from xlbond.table.meaning.layout import Layout
from xlbond.table.output.xlsx.style import (
    DATE,
    DIFFERS,
    HEADING,
    LEFT,
    MONEY,
    NO_BOND,
    PROBLEM,
    RATE,
    Book,
)

_WIDTHS = 26, 24, 105


class Result(NamedTuple):
    name: str
    meaning: str
    number_format: str = "General"


RESULTS = {
    "xb_price": Result("Clean price", "Per 100 of face value, without accrued interest.", "0.000"),
    "xb_yield": Result(
        "Yield",
        "To maturity, by the rules of the bond's market. A linker's is real, a perpetual's is to "
        "its call, and a US Treasury bill's is its investment rate.",
        RATE,
    ),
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
    "xb_market_value": Result(
        "Market value",
        "Of the position, with its accrued interest, in the currency of its total. It includes any "
        "FX rate, and a linker's index ratio.",
        MONEY,
    ),
    "xb_position_dv01": Result(
        "DV01 of the position", "The fall in market value if the yield rises by 1 bp.", "#,##0.00"
    ),
    "xb_problem": Result("Problem", "Why a bond could not be priced. Empty if it could."),
    "xb_kind": Result(
        "Kind of row",
        "A bond, zero, bill, linker (index-linked) or perpetual is priced. A floater or a pool of "
        "loans cannot be. Cash, a total or other (a share, fund or derivative) is left out.",
    ),
    "xb_market": Result(
        "Market", "Whose rules priced the bond. With none, they are a US corporate bond's."
    ),
    "xb_check": Result(
        "Check",
        "Whether the results agree with the file's own yield, accrued interest, duration and "
        "value, or differ. Then any doubt about how the row was read, and any note.",
    ),
}
_COLOURS = (
    ("Red row", "Not priced", "xb_problem says why. It is not in the totals.", PROBLEM),
    ("Amber row", "Differs from the file", "xb_check says how. It is in the totals.", DIFFERS),
    ("Grey row", "Not a bond", "xb_kind says what it is. It is not in the totals.", NO_BOND),
)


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
