"""The public functions that give one number for each bond."""

from xlbond.api.declarations import Request, Values, of_a_bond, public
from xlbond.api.periods import CouponPeriod as CouponPeriod  # pickles look for these two here
from xlbond.api.periods import coupon_period as coupon_period
from xlbond.evaluation import measures
from xlbond.evaluation.routes import evaluate


@of_a_bond(measures.PRICE, "rate", "yld", "redemption")
def price(request: Request) -> Values:
    """The clean price, per 100 of face value.

    Args:
        settlement: The day the buyer pays: a date, datetime, datetime64, pandas timestamp, Excel
            serial number, or text with one reading. None is today.
        maturity: The day the bond is redeemed, after settlement. None is today.
        rate: The annual coupon rate as a decimal. None is 0.
        yld: The annual yield as a decimal. None is 0.
        redemption: The amount repaid per 100 of face value. None is 100.
        frequency: 1, 2, 4, 6 or 12 coupons a year; with basis 9 or 19, also 7, 14, 28, 91, 182 or
            364 days between coupons. None is the market's, and without a market 2.
        basis: The day count: 0 to 19, a name or a `Basis`. None is the market's, and else 0.
        market: Whose conventions to use, such as "US Treasury", "US municipal" or "UK gilt".
        dated: The day interest starts to accrue, for a bond with an odd first coupon.
        first_coupon: The first coupon date, if not the first regular date after `dated`.
        last_coupon: The last regular coupon date, before an odd period up to maturity.
        date_order: "DMY", "MDY" or "YMD", for date text that has two readings.
        errors: "raise" a `BondError` at a bad bond, or "coerce" its result to NaN.

    Lists, arrays and Series broadcast as in NumPy. NaN or NaT gives NaN for that bond, but in
    market, dated, first_coupon and last_coupon it means that the bond has none.

    >>> round(price("2014-05-01", "2034-06-15", 0.025, 0.0276, basis="ACTUAL"), 10)
    96.0043799057
    >>> price("2025-06-01", "2030-06-01", 0.02, [0.0, 0.02]).round(10).tolist()
    [110.0, 100.0]
    >>> price("2025-06-01", "2030-06-01", 0.02, 0.02, [100, -1], errors="coerce").round().tolist()
    [100.0, nan]
    """
    return evaluate(*request)


@of_a_bond(measures.DIRTY_PRICE, "rate", "yld", "redemption")
def dirty_price(request: Request) -> Values:
    """The price with accrued interest: what the buyer pays. The arguments are those of `price`.

    >>> dirty_price("2025-09-01", "2026-06-01", 0.04, 0.0)
    104.0
    """
    return evaluate(*request)


@of_a_bond(measures.YIELD, "rate", "price", "redemption")
def bond_yield(request: Request) -> Values:
    """The annual yield that gives this clean price. The other arguments are those of `price`.

    A price that no yield gives, or that fixes no single yield, is an error.

    >>> round(bond_yield("2014-05-01", "2034-06-15", 0.025, 96.0043799057024, basis=1), 12)
    0.0276
    """
    return evaluate(*request)


@of_a_bond(measures.ACCRUED_INTEREST, "rate")
def accrued_interest(request: Request) -> Values:
    """The interest earned since the previous coupon, per 100 of face value.

    >>> accrued_interest("2025-09-01", "2030-06-01", 0.04)
    1.0
    """
    return evaluate(*request)


@of_a_bond(measures.DURATION, "rate", "yld")
def duration(request: Request) -> Values:
    """Macaulay duration in years, of a bond redeemed at 100.

    >>> round(duration("2025-06-01", "2030-06-01", 0.0, 0.03), 12)
    5.0
    """
    return evaluate(*request)


@of_a_bond(measures.MODIFIED_DURATION, "rate", "yld")
def modified_duration(request: Request) -> Values:
    """Macaulay duration divided by 1 + yld/f, with f the coupons a year.

    In Italy and Japan, whose yields are not compound ones, it is DV01 * 10,000 / dirty price.

    >>> round(modified_duration("2025-06-01", "2030-06-01", 0.0, 0.25, frequency=1), 12)
    4.0
    """
    return evaluate(*request)


@of_a_bond(measures.DV01, "rate", "yld", "redemption")
def dv01(request: Request) -> Values:
    """The fall in price for one basis point of yield: -dP/dyld * 0.0001, per 100 of face value.

    >>> round(dv01("2025-06-01", "2030-06-01", 0.0, 0.0), 12)
    0.05
    """
    return evaluate(*request)


@of_a_bond(measures.CONVEXITY, "rate", "yld", "redemption")
def convexity(request: Request) -> Values:
    """The second derivative of price by yield, over the dirty price.

    >>> round(convexity("2025-06-01", "2030-06-01", 0.0, 0.0, frequency=1), 12)
    30.0
    """
    return evaluate(*request)


@public(measures.BILL_PRICE, "settlement", "maturity", "discount")
def bill_price(request: Request) -> Values:
    """The price of a US Treasury bill, per 100 of face value, from its discount rate.

    >>> round(bill_price("2008-04-17", "2008-07-17", 0.0106), 6)
    99.732056
    """
    return evaluate(*request)


@public(measures.BILL_YIELD, "settlement", "maturity", "price")
def bill_yield(request: Request) -> Values:
    """The investment rate of a US Treasury bill. The Treasury starts from a price to 6 decimals.

    >>> round(bill_yield("2008-04-17", "2008-07-17", 99.732056), 5)
    0.01078
    """
    return evaluate(*request)
