"""The cell function that finds when a trade settles."""

from xlbond.core.markets import settlement_date
from xlbond.core.ops import Floats, Ints, Ops
from xlbond.excel.declarations import declare
from xlbond.excel.extended.bonds import argument


@declare(
    argument("trade_date", "The date of the trade. Blank: today.", today_if_blank=True),
    argument("market", "The market, such as US Treasury. It has no default."),
    gives="date",
)
def SETTLEMENT(xp: Ops, trade_date: Ints, market: Ints) -> Floats:
    """Date on which a trade settles: the market's lag, in its business days."""
    return settlement_date(xp, trade_date, market)
