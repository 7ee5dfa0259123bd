"""A bond's row: its columns, their formulas, and their values at no shift.

A row has its own copy of the bond's terms, so sorting either sheet cannot upset it.
"""

from collections.abc import Iterator
from math import isnan
from typing import Any, NamedTuple, TypeAlias

from xlbond.table.meaning.cells import as_text, unwrapped
from xlbond.table.meaning.layout import Layout
from xlbond.table.output.xlsx.holdings import Holdings
from xlbond.table.output.xlsx.style import DATE, MONEY, RATE
from xlbond.table.output.xlsx.what_if.excel_price import excel_terms
from xlbond.table.valuation import Priced

MAX_BONDS = 5000
LEFT_OUT = f"the What if sheet is left out, as it takes {MAX_BONDS:,} bonds at most"
EXACT, ESTIMATE = "PRICE", "DV01 and convexity"
_LONGEST_NAME = 200

Row: TypeAlias = dict[str, Any]  # by column; a cell that it lacks stays empty


class WhatIfColumn(NamedTuple):
    heading: str
    width: int
    number_format: str = ""  # none for text


RESULTS = {
    "name": WhatIfColumn("Holding", 36),
    "own_shift": WhatIfColumn("Extra shift (bp)", 14, "General"),
    "xb_yield": WhatIfColumn("Yield now", 11, RATE),
    "new_yield": WhatIfColumn("New yield", 11, RATE),
    "xb_price": WhatIfColumn("Price now", 11, "0.000"),
    "new_price": WhatIfColumn("New price", 11, "0.000"),
    "currency": WhatIfColumn("Currency", 11),
    "xb_market_value": WhatIfColumn("Value now", 20, MONEY),
    "new_value": WhatIfColumn("New value", 20, MONEY),
    "change": WhatIfColumn("Change in value", 19, "+#,##0;-#,##0;0"),
    "share": WhatIfColumn("Change in %", 13, "+0.00%;-0.00%;0.00%"),
    "method": WhatIfColumn("Repriced by", 21),
    "note": WhatIfColumn("Note", 44),
}
TERMS = {
    "settlement": WhatIfColumn("Settlement", 12, DATE),
    "maturity": WhatIfColumn("Maturity", 12, DATE),
    "rate": WhatIfColumn("Coupon", 10, RATE),
    "redemption": WhatIfColumn("Redemption", 13, "0.000"),
    "frequency": WhatIfColumn("Frequency", 11, "0"),
    "basis": WhatIfColumn("Basis", 8, "0"),
    "xb_dirty_price": WhatIfColumn("Dirty price", 11, "0.000"),
    "xb_dv01": WhatIfColumn("DV01", 10, "0.0000"),
    "xb_convexity": WhatIfColumn("Convexity", 11, "0.0"),
}
OF_POSITIONS = "currency", "xb_market_value", "new_value", "change"

# In a formula, {name} is that column's cell in the same row.
_MOVE, _DURATION = "({new_yield}-{xb_yield})", "(10000*{xb_dv01}/{xb_dirty_price})"
# A parabola with the bond's DV01 and convexity, but in the logarithm of the dirty price. A long
# bond is then many times closer to its true price than on the textbook's parabola.
_LOG_CHANGE = f"({{xb_convexity}}-{_DURATION}^2)*{_MOVE}^2/2-{_DURATION}*{_MOVE}"
_ESTIMATED = f"{{xb_price}}+{{xb_dirty_price}}*(EXP({_LOG_CHANGE})-1)"
_PRICED = "PRICE({settlement},{maturity},{rate},{new_yield},{redemption},{frequency},{basis})"
_SHARE = "ROUND({new_price}-{xb_price},10)/{xb_dirty_price}"  # so that no shift gives exactly 0

_BY_ESTIMATE = {
    "new_yield": "{xb_yield}+(shift_bp+{own_shift})/10000",
    "new_price": _ESTIMATED,
    "share": _SHARE,
    "change": "{xb_market_value}*{share}",
    "new_value": "{xb_market_value}+{change}",
}
_BY_PRICE = _BY_ESTIMATE | {
    "method": f'IF({{new_yield}}<0,"{ESTIMATE}","{EXACT}")',  # PRICE refuses a yield below 0
    "new_price": f'IF({{method}}="{EXACT}",{_PRICED},{_ESTIMATED})',
}


def formulas_of(row: Row) -> dict[str, str]:
    return _BY_PRICE if row["fits"] else _BY_ESTIMATE


class WhatIfRows:
    """Gathers a row for each bond, unless there are too many."""

    def __init__(self, layout: Layout) -> None:
        self.rows: list[Row] = []
        self.is_left_out = False
        others = [place for place in layout.kept if place not in layout.places.values()]
        self._name_places = [*layout.clues.get("name", ()), *others][:1]

    def add(self, priced: Priced, holdings: Holdings) -> None:
        self.is_left_out |= len(self.rows) + len(holdings) > MAX_BONDS
        if self.is_left_out:
            self.rows.clear()
            return
        columns = holdings.columns | excel_terms(holdings)._asdict()
        names = [priced.batch.column(place) for place in self._name_places]
        for values in zip(*(column.tolist() for column in columns.values()), strict=True):
            bond = dict(zip(columns, values, strict=True))
            name = unwrapped(as_text(names[0][bond["row"]])).strip() if names else ""
            bond["name"] = name[:_LONGEST_NAME] or f"Row {priced.batch.numbers[bond['row']]}"
            self.rows.append(_at_no_shift(bond))


def _at_no_shift(bond: Row) -> Row:
    row = bond | {"new_yield": bond["xb_yield"], "new_price": bond["xb_price"], "share": 0.0}
    row |= {"new_value": bond["xb_market_value"], "change": 0.0}
    row["method"] = EXACT if bond["fits"] and bond["xb_yield"] >= 0 else ESTIMATE
    row["note"] = "; ".join(_notes(bond))
    if isnan(bond["per_point"]):
        row |= dict.fromkeys(OF_POSITIONS)
    if not bond["fits"]:
        row["basis"] = None
    return {name: value for name, value in row.items() if value not in (None, "")}


def _notes(bond: Row) -> Iterator[str]:
    if bond["settlement"] < bond["call_date"] < bond["maturity"]:
        yield "to maturity, though callable"
    if bond["xb_kind"] == "perpetual":
        yield "a perpetual, to its call"
    if bond["xb_kind"] == "linker":
        yield "real yield, and no index ratio" if isnan(bond["index_ratio"]) else "real yield"
    if bond["differs"]:
        yield "differs from the file"
