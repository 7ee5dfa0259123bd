"""The core's measures of a bond, each with what to say when it has no result."""

from functools import partial

from xlbond.core import bills, calls, markets, pricing
from xlbond.core.inflation import PriceIndex
from xlbond.evaluation import preconditions
from xlbond.evaluation.calculation import Measure

_NO_PRICE = (
    "gives no finite price: 1 + yld/f must be above 0, with f the coupons a year "
    "(in the last period, 1 + yld/f * DSC/E; on a simple or money-market yield, 1 + yld * years; "
    "on an annual one, 1 + yld), and no amount so large that the price overflows"
)
_NO_RISK = (
    "gives no finite result: 1 + yld/f must be above 0, with f the coupons a year, "
    "and the dirty price neither 0 nor so large that it overflows"
)
_NO_YIELD = (
    "fixes no single yield: with its accrued interest it must be a value that the remaining "
    "payments have at one yield only (for an ordinary bond, above 0), "
    "and in the last period DSC must not be 0"
)

PRICE = Measure(pricing.clean_price, "yld", _NO_PRICE)
DIRTY_PRICE = Measure(pricing.dirty_price, "yld", _NO_PRICE)
DV01 = Measure(pricing.dv01, "yld", _NO_PRICE)
CONVEXITY = Measure(pricing.convexity, "yld", _NO_RISK)
DURATION = Measure(pricing.duration, "yld", _NO_RISK)
MODIFIED_DURATION = Measure(pricing.modified_duration, "yld", _NO_RISK)
YIELD = Measure(pricing.bond_yield, "price", _NO_YIELD)
ACCRUED_INTEREST = Measure(pricing.accrued_interest, "rate")

_NO_CALL_YIELD = (
    ". Each call needs a yield too. One that pays less than the price has none if it is so near "
    "that the basis counts no days to it, as from the 30th to the 31st on 30/360"
)
_on_calls = partial(
    Measure, outputs=3, preconditions=preconditions.of_calls, lacks=preconditions.call_lacks_price
)
PRICE_TO_WORST = _on_calls(calls.price_to_worst, "yld", _NO_PRICE)
YIELD_TO_WORST = _on_calls(calls.yield_to_worst, "price", _NO_YIELD + _NO_CALL_YIELD)

_NO_BILL_PRICE = "gives no price above 0: it must be below 360 over the days to maturity"
_NO_BILL_YIELD = "gives no yield: it must be a bill's price, per 100 of face value"
BILL_PRICE = Measure(
    bills.bill_price, "discount", _NO_BILL_PRICE, preconditions=preconditions.of_bill
)
BILL_YIELD = Measure(bills.bill_yield, "price", _NO_BILL_YIELD, preconditions=preconditions.of_bill)

SETTLEMENT_DATE = Measure(markets.settlement_date, preconditions=preconditions.of_trade)


def of_index(index: PriceIndex, as_ratio: bool) -> Measure:
    compute = index.index_ratio if as_ratio else index.reference_index
    return Measure(compute, "date", preconditions=partial(preconditions.of_index, index))
