"""A bond's terms. The Python functions, the cells, the tables and the command line follow them."""

from dataclasses import dataclass, fields
from typing import Annotated, get_args

from xlbond.core.dates.calendar import FIRST_DAY
from xlbond.core.ops import Ints

NO_DATE = FIRST_DAY - 1  # for a date that the bond does not have
NO_MARKET = 0  # the core knows a market by its place in `markets.MARKETS`
AS_MARKET = -1  # for a frequency or basis that is left to the market


@dataclass(slots=True)
class Terms:
    """What fixes a bond's schedule. Cells take these by position, so a new one goes last."""

    settlement: Ints
    maturity: Ints
    frequency: Ints
    basis: Ints
    market: Annotated[
        Ints, "Whose conventions to use, such as US Treasury, US municipal or UK gilt."
    ] = NO_MARKET
    dated: Annotated[Ints, "The date from which interest accrues, if the first coupon is odd."] = (
        NO_DATE
    )
    first_coupon: Annotated[
        Ints, "The first coupon date, if it is not the first regular date after dated."
    ] = NO_DATE
    last_coupon: Annotated[
        Ints, "The last regular coupon date, if an odd period follows it up to maturity."
    ] = NO_DATE


OPTIONAL_TERMS = {
    each.name: get_args(each.type)[1] for each in fields(Terms) if get_args(each.type)
}
DATE_TERMS = tuple(term.name for term in fields(Terms) if term.default == NO_DATE)
