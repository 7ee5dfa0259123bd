"""US Treasury bills, as the Treasury publishes them (31 CFR 356, Appendix B, section VI)."""

from xlbond.core.dates.calendar import in_month, split
from xlbond.core.dates.daycount import leap_days
from xlbond.core.ops import Bools, Floats, Ints, Ops, positive


def months_after(xp: Ops, day: Ints, months: int) -> Ints:
    when = split(xp, day)
    return in_month(xp, when.month + months, when.day).number


def bill_price(xp: Ops, settlement: Ints, maturity: Ints, discount: Floats) -> Floats:
    return positive(xp, 100.0 * (1.0 - discount * (maturity - settlement) / 360.0))


def bill_yield(xp: Ops, settlement: Ints, maturity: Ints, price: Floats) -> Floats:
    """The investment rate: simple up to six months, and beyond that compounded once."""
    year = 365.0 + leap_days(xp, split(xp, settlement + 1), split(xp, settlement + 366))
    is_simple = maturity <= months_after(xp, settlement, 6)
    return investment_rate(xp, price, (maturity - settlement) / year, is_simple)


def investment_rate(xp: Ops, price: Floats, t: Floats, is_simple: Bools) -> Floats:
    """For a bill with t years to run."""
    gain = (100.0 - price) / positive(xp, price)
    compounded = 2.0 * gain / (t + xp.sqrt(t * t + (2.0 * t - 1.0) * gain))
    return xp.where(is_simple, gain / t, compounded)
