"""Excel's functions on a security that pays once: discount paper, bills, interest at maturity."""

from math import nan

from xlbond.core import bills
from xlbond.core.dates.calendar import in_month
from xlbond.core.methods.simple_interest import simple_growth, simple_yield
from xlbond.core.ops import Floats, Ints, Ops, nonzero, positive
from xlbond.excel.arguments import (
    BASIS,
    ISSUE,
    PR,
    RATE,
    REDEMPTION,
    YLD,
    excel_amount,
    excel_date,
)
from xlbond.excel.builtin import corrections
from xlbond.excel.builtin.counting import as_shown, days_as_shown, year_days, years
from xlbond.excel.declarations import declare

_SETTLEMENT = excel_date("settlement", "The date on which the buyer pays, before maturity.")
_DATES = _SETTLEMENT, excel_date("maturity", "The date on which the security is redeemed.")
_BILL = _SETTLEMENT, excel_date("maturity", "The date on which the bill is paid, within a year.")
_DISCOUNT = excel_amount("discount", "The annual discount rate as a decimal", above_zero=True)
_INVESTMENT = excel_amount("investment", "The amount paid at settlement", above_zero=True)
_RECEIVED = excel_amount("redemption", "The amount received at maturity", above_zero=True)


def _term(xp: Ops, settlement: Ints, maturity: Ints, basis: Ints) -> Floats:
    return xp.where(settlement < maturity, years(xp, settlement, maturity, basis), nan)


@declare(*_DATES, _DISCOUNT, REDEMPTION, BASIS, strict=True)
def PRICEDISC(
    xp: Ops, settlement: Ints, maturity: Ints, discount: Floats, redemption: Floats, basis: Ints
) -> Floats:
    """Price of a discounted security per 100 of face value, as Excel's PRICEDISC gives it."""
    return redemption * (1.0 - discount * _term(xp, settlement, maturity, basis))


@declare(*_DATES, PR, REDEMPTION, BASIS, strict=True)
def DISC(
    xp: Ops, settlement: Ints, maturity: Ints, price: Floats, redemption: Floats, basis: Ints
) -> Floats:
    """Annual discount rate from a price, as Excel's DISC gives it."""
    return (1.0 - price / redemption) / nonzero(xp, _term(xp, settlement, maturity, basis))


@declare(*_DATES, PR, REDEMPTION, BASIS, strict=True)
def YIELDDISC(
    xp: Ops, settlement: Ints, maturity: Ints, price: Floats, redemption: Floats, basis: Ints
) -> Floats:
    """Annual yield of a discounted security, as Excel's YIELDDISC gives it."""
    return simple_yield(xp, price, redemption, _term(xp, settlement, maturity, basis))


@declare(*_DATES, _INVESTMENT, _RECEIVED, BASIS, strict=True)
def INTRATE(
    xp: Ops, settlement: Ints, maturity: Ints, investment: Floats, received: Floats, basis: Ints
) -> Floats:
    """Annual simple interest rate of an investment, as Excel's INTRATE gives it."""
    return simple_yield(xp, investment, received, _term(xp, settlement, maturity, basis))


@declare(*_DATES, _INVESTMENT, _DISCOUNT, BASIS, strict=True)
def RECEIVED(
    xp: Ops, settlement: Ints, maturity: Ints, investment: Floats, discount: Floats, basis: Ints
) -> Floats:
    """Amount received at maturity on a discounted security, as Excel's RECEIVED gives it."""
    return investment / positive(xp, 1.0 - discount * _term(xp, settlement, maturity, basis))


@declare(*_DATES, ISSUE, RATE, YLD, BASIS, strict=True)
def PRICEMAT(
    xp: Ops, settlement: Ints, maturity: Ints, issue: Ints, rate: Floats, yld: Floats, basis: Ints
) -> Floats:
    """Clean price of a security that pays interest at maturity, as Excel's PRICEMAT gives it."""
    life, age = _life_and_age(xp, settlement, maturity, issue, basis)
    return (100.0 + 100.0 * rate * life) / simple_growth(xp, yld, life - age) - 100.0 * rate * age


@declare(*_DATES, ISSUE, RATE, PR, BASIS, strict=True)
def YIELDMAT(
    xp: Ops, settlement: Ints, maturity: Ints, issue: Ints, rate: Floats, price: Floats, basis: Ints
) -> Floats:
    """Annual yield of a security that pays interest at maturity, as Excel's YIELDMAT gives it."""
    life, age = _life_and_age(xp, settlement, maturity, issue, basis)
    return simple_yield(xp, price + 100.0 * rate * age, 100.0 + 100.0 * rate * life, life - age)


def _life_and_age(
    xp: Ops, settlement: Ints, maturity: Ints, issue: Ints, basis: Ints
) -> tuple[Floats, Floats]:
    """The years from issue to maturity and to settlement. The second sets the year for both."""
    in_order = (issue < settlement) & (settlement < maturity)
    year = xp.where(in_order, year_days(xp, issue, settlement, basis), nan)
    life = days_as_shown(xp, issue, maturity, basis)
    return life / year, days_as_shown(xp, issue, settlement, basis) / year


@declare(*_BILL, _DISCOUNT, strict=True)
def TBILLPRICE(xp: Ops, settlement: Ints, maturity: Ints, discount: Floats) -> Floats:
    """Price of a Treasury bill per 100 of face value, as Excel's TBILLPRICE gives it."""
    return bills.bill_price(xp, 0, _bill_days(xp, settlement, maturity), discount)


@declare(*_BILL, PR, strict=True)
def TBILLYIELD(xp: Ops, settlement: Ints, maturity: Ints, price: Floats) -> Floats:
    """Yield of a Treasury bill on a year of 360 days, as Excel's TBILLYIELD gives it."""
    return simple_yield(xp, price, 100.0, _bill_days(xp, settlement, maturity) / 360.0)


@declare(*_BILL, _DISCOUNT, strict=True, correction=corrections.bill_yield)
def TBILLEQ(xp: Ops, settlement: Ints, maturity: Ints, discount: Floats) -> Floats:
    """Bond-equivalent yield of a Treasury bill, as Excel's TBILLEQ gives it."""
    term = _bill_days(xp, settlement, maturity)
    year = xp.maximum(365.0, term)  # unlike the Treasury's, 366 only for a bill of 366 days
    price = bills.bill_price(xp, 0, term, discount)
    return bills.investment_rate(xp, price, term / year, is_simple=term <= 182)


def _bill_days(xp: Ops, settlement: Ints, maturity: Ints) -> Floats:
    """NaN for more than a year. A year from 29 February ends on 1 March."""
    start, end = as_shown(xp, settlement), as_shown(xp, maturity)
    anniversary = in_month(xp, start.month + 12, 1).number + start.day - 1
    return xp.where(maturity <= anniversary, positive(xp, end.number - start.number), nan)
