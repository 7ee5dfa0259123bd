"""The third sheet: a cell to copy for each function, and the lists that the calculator offers."""

import re

from workbooks.calculator import source
from workbooks.calculator.page import AMBER, HEADING, NOTE, NUMBER, PRICE, RIGHT_HEADING, TEXT, Page
from xlbond.core.basis import Basis, day_count
from xlbond.core.dates.grid import FREQUENCIES_A_YEAR, FREQUENCIES_IN_DAYS
from xlbond.core.ops import SCALARS

NAME = "Functions"

# These read no cell, so that a copy in another workbook has no link to this one.
_BOND = "DATE(2026,1,15),DATE(2035,11,15),0.04"
_EXAMPLES = {
    "BOND.PRICE": ("Clean price per 100", "0.0425,100,2,1", PRICE),
    "BOND.YIELD": ("Yield", "99.5,100,2,1", "0.0000%"),
    "BOND.ACCRUED": ("Accrued interest per 100", "2,1", PRICE),
    "BOND.DURATION": ("Macaulay duration", "0.0425,2,1", "0.0000"),
    "BOND.MDURATION": ("Modified duration", "0.0425,2,1", "0.0000"),
}
COPY = f"{NAME}!$C$12"

_WORDS = "Annual", "Semi-annual", "Quarterly", "Every two months", "Monthly"
_FREQUENCIES = [
    *((word, n, f"{n} a year") for word, n in zip(_WORDS, FREQUENCIES_A_YEAR, strict=True)),
    *((days, days, f"Every {days} days") for days in FREQUENCIES_IN_DAYS),
]
# Where the trade's usual spelling is clearer than a basis' first name.
_SPELLINGS = {
    Basis.BOND: "30/360 US",
    Basis.ACTUAL: "ACT/ACT",
    Basis.A360: "ACT/360",
    Basis.A365: "ACT/365",
    Basis.EBOND: "30E/360",
    Basis.GERMAN: "30/360 German",
    Basis.GERMAN_NON_EOM: "GERMAN NON-EOM",
}
_FIRST = 15  # the first row of both lists
BASES = f"={NAME}!$B${_FIRST}:$B${_FIRST + len(Basis) - 1}"
FREQUENCIES = f"={NAME}!$F${_FIRST}:$F${_FIRST + len(_FREQUENCIES) - 1}"


def write(page: Page) -> None:
    about = "Each takes one bond. Left out, redemption is 100, frequency is 2 and basis is 0."
    page.begin("The five functions", about, (25, 13, 72, 3, 19, 10, 17), _FIRST + len(Basis) + 2)
    _functions(page)
    _lists(page)


def _functions(page: Page) -> None:
    calls = []
    page.row("B4", ("Result", HEADING), ("Example", RIGHT_HEADING), ("Function", HEADING))
    for row, (name, defined) in enumerate(source.defined_names().items(), 5):
        gives, others, shown = _EXAMPLES[name]
        calls.append(f"{name}({_BOND},{others})")
        example = f"={calls[-1]}", NUMBER, shown
        page.row(f"B{row}", (gives, TEXT), example, (name + _parameters(defined.formula), TEXT))
    bond = "A 4% bond due 15 Nov 2035, settling 15 Jan 2026, on ACT/ACT"
    page.put("B10", f"{bond}, at a yield of 4.25% or a price of 99.5.", {**NOTE, "font_size": 9})

    page.row("B11", ("In your own workbook", HEADING), (None, HEADING), (None, HEADING))
    page.put("B12", "Copy this cell:", TEXT)
    button = {**TEXT, "bold": True, "font_color": "#FFFFFF", "bg_color": AMBER}
    page.call("C12", f'=IF({"+".join(calls)}>0,"All five")', button)
    page.put("D12", "Paste it there. The functions come along, and stay when you delete it.", TEXT)
    page.colour_where("C12", "=ISERROR(C12)", {"font_color": AMBER})  # as in a preview


def _lists(page: Page) -> None:
    top = _FIRST - 1
    page.row(f"B{top}", ("Day count", HEADING), ("Basis", RIGHT_HEADING), ("Rule", HEADING))
    for row, basis in enumerate(Basis, _FIRST):
        name = _SPELLINGS.get(basis, basis.names[0])
        page.row(f"B{row}", (name, TEXT), (basis.value, NUMBER), (_rule(basis), TEXT))
    note = (
        "NON-EOM: a maturity on the last day of a month does not put every coupon on a month end."
    )
    page.put(f"B{_FIRST + len(Basis) + 1}", note, NOTE)
    note = 'In a formula, a bare "30/360" is the German rule. For the US rule, write "30/360 US".'
    page.put(f"B{_FIRST + len(Basis) + 2}", note, NOTE)

    page.row(f"F{top}", ("Frequency", HEADING), ("Number", RIGHT_HEADING), ("Coupons", HEADING))
    for row, (pick, number, meaning) in enumerate(_FREQUENCIES, _FIRST):
        page.row(f"F{row}", (pick, TEXT), (number, NUMBER), (meaning, TEXT))
    page.put(f"F{_FIRST + len(_FREQUENCIES) + 1}", "A frequency in days needs basis 9 or 19.", NOTE)


def _parameters(formula: str) -> str:
    declared = re.findall(r"_xl(pm|op)\.(\w+)", formula.split("(")[1])
    return f"({', '.join(name if kind == 'pm' else f'[{name}]' for kind, name in declared)})"


def _rule(basis: Basis) -> str:
    rules = day_count(SCALARS, basis.value)
    year = f"a {rules.year_days}-day year" if rules.year_days else "the period's actual days"
    if not rules.thirty_day_months:
        return f"Actual days{' less 29 February' if rules.skips_leap_day else ''}, over {year}"
    if rules.always_moves_february_end:
        ends = "the last day of any month is the 30th"
    elif rules.always_moves_31st_end:
        ends = "any 31st is the 30th"
    else:
        ends = f"US rule for the 31st{' and February' if rules.moves_february_start else ' only'}"
    return f"30-day months, over {year}; {ends}"
