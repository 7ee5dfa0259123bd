"""The cell functions on the extended rules. A blank or omitted argument takes its default."""

from xlbond.core import bills, pricing
from xlbond.core.irregular import coupon_days
from xlbond.core.ops import Floats, Ints, Ops
from xlbond.core.schedule import Schedule
from xlbond.core.terms import OPTIONAL_TERMS
from xlbond.evaluation.preconditions import of_bill
from xlbond.excel.arguments import Argument
from xlbond.excel.declarations import declare
from xlbond.reading import extended_rules


def argument(name: str, help: str, *, read_as: str = "", today_if_blank: bool = False) -> Argument:
    return Argument(
        name,
        help,
        lambda settings: extended_rules.readers(settings, truncate=True)[read_as or name],
        default=None,
        today_if_blank=today_if_blank,
    )


_RATE = "The annual coupon rate as a decimal (0.05 for 5%). Blank: 0."

SETTLEMENT = argument(
    "settlement", "The date on which the buyer pays. Blank: today.", today_if_blank=True
)
MATURITY = argument(
    "maturity", "The date on which the bond is redeemed. Blank: today.", today_if_blank=True
)
RATE = argument("rate", _RATE)
COUPON = argument("coupon", _RATE, read_as="rate")
YLD = argument("yld", "The annual yield as a decimal; it may be negative. Blank: 0.")
PR = argument("pr", "The clean price per 100 of face value. It has no default.", read_as="price")
REDEMPTION = argument("redemption", "The amount repaid per 100 of face value. Blank: 100.")
FREQUENCY = argument(
    "frequency",
    "Coupons a year: 1, 2, 4, 6 or 12. With basis 9 or 19, also days between coupons: "
    "7, 14, 28, 91, 182 or 364. Blank: the market's, or 2.",
)
BASIS = argument(
    "basis",
    "The day count: 0 to 19, or a name such as BOND, ACTUAL, A360, A365, EBOND, GERMAN or NL/365. "
    "Blank: the market's, or 0.",
)
_OPTIONAL_TERMS = tuple(argument(name, help) for name, help in OPTIONAL_TERMS.items())
DISCOUNT = argument("discount", "The discount rate as a decimal. It has no default.")


def bond(*amounts: Argument) -> tuple[Argument, ...]:
    """The arguments of a function that takes a bond and these amounts."""
    return SETTLEMENT, MATURITY, *amounts, FREQUENCY, BASIS, *_OPTIONAL_TERMS


@declare(*bond(RATE, YLD, REDEMPTION))
def PRICE_EXT(xp: Ops, schedule: Schedule, *amounts: Floats) -> Floats:
    """Clean price per 100 of face value, with 20 bases, more frequencies and negative yields.

    >>> round(PRICE_EXT("2014-10-01", "2023-03-13", 0.125, 0.11, None, 182, "A/364"), 10)
    108.1261059292
    """
    return pricing.clean_price(xp, schedule, *amounts)


@declare(*bond(RATE, PR, REDEMPTION), iterates=True)
def YIELD_EXT(xp: Ops, schedule: Schedule, *amounts: Floats) -> Floats:
    """Annual yield from a clean price: the inverse of XB_PRICE_EXT."""
    return pricing.bond_yield(xp, schedule, *amounts)


@declare(*bond(COUPON, YLD))
def DURATION_EXT(xp: Ops, schedule: Schedule, *amounts: Floats) -> Floats:
    """Macaulay duration in years, on the extended rules."""
    return pricing.duration(xp, schedule, *amounts)


@declare(*bond(COUPON, YLD))
def MDURATION_EXT(xp: Ops, schedule: Schedule, *amounts: Floats) -> Floats:
    """Modified duration in years, on the extended rules."""
    return pricing.modified_duration(xp, schedule, *amounts)


@declare(*bond(), gives="date")
def COUPPCD_EXT(xp: Ops, schedule: Schedule) -> Floats:
    """Coupon date on or before settlement, on the extended rules."""
    return schedule.previous_coupon


@declare(*bond(), gives="date")
def COUPNCD_EXT(xp: Ops, schedule: Schedule) -> Floats:
    """First coupon date after settlement, on the extended rules."""
    return schedule.next_coupon


@declare(*bond(), gives="count")
def COUPNUM_EXT(xp: Ops, schedule: Schedule) -> Floats:
    """Number of coupons after settlement, on the extended rules."""
    return schedule.coupons


@declare(*bond(), gives="count")
def COUPDAYS_EXT(xp: Ops, schedule: Schedule) -> Floats:
    """Days in the coupon period, regular or odd, on the extended rules (E)."""
    _, period_days = coupon_days(xp, schedule)
    return period_days


@declare(*bond(), gives="count")
def COUPDAYBS_EXT(xp: Ops, schedule: Schedule) -> Floats:
    """Days from the previous coupon to settlement, as XB_PRICE_EXT counts them (A)."""
    accrued_days, _ = coupon_days(xp, schedule)
    return accrued_days


@declare(*bond(), gives="count")
def COUPDAYSNC_EXT(xp: Ops, schedule: Schedule) -> Floats:
    """Days from settlement to the next coupon, as XB_PRICE_EXT counts them (E - A)."""
    accrued_days, period_days = coupon_days(xp, schedule)
    return period_days - accrued_days


@declare(*bond(RATE, YLD, REDEMPTION))
def DIRTYPRICE(xp: Ops, schedule: Schedule, *amounts: Floats) -> Floats:
    """Price with accrued interest, per 100 of face value."""
    return pricing.dirty_price(xp, schedule, *amounts)


@declare(*bond(RATE, YLD, REDEMPTION))
def DV01(xp: Ops, schedule: Schedule, *amounts: Floats) -> Floats:
    """Fall in price for one basis point of yield, per 100 of face value."""
    return pricing.dv01(xp, schedule, *amounts)


@declare(*bond(RATE, YLD, REDEMPTION))
def CONVEXITY(xp: Ops, schedule: Schedule, *amounts: Floats) -> Floats:
    """Second derivative of price by yield, over the dirty price."""
    return pricing.convexity(xp, schedule, *amounts)


@declare(*bond(RATE))
def ACCRUED(xp: Ops, schedule: Schedule, rate: Floats) -> Floats:
    """Interest earned since the previous coupon, per 100 of face value."""
    return pricing.accrued_interest(xp, schedule, rate)


@declare(SETTLEMENT, MATURITY, DISCOUNT, preconditions=of_bill)
def BILLPRICE(xp: Ops, settlement: Ints, maturity: Ints, discount: Floats) -> Floats:
    """Price of a US Treasury bill per 100 of face value, from its discount rate."""
    return bills.bill_price(xp, settlement, maturity, discount)


@declare(SETTLEMENT, MATURITY, PR, preconditions=of_bill)
def BILLYIELD(xp: Ops, settlement: Ints, maturity: Ints, price: Floats) -> Floats:
    """Investment rate of a US Treasury bill, as the Treasury works it out from the price."""
    return bills.bill_yield(xp, settlement, maturity, price)
