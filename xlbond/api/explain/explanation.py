"""How a price came about, as fields and as a row of words for each step."""

from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from xlbond.core.basis import Basis, day_count
from xlbond.core.dates.daycount import counts_365_days
from xlbond.core.dates.grid import FREQUENCIES_IN_DAYS, YEAR_OF_WEEKS
from xlbond.core.markets import MARKETS, Market
from xlbond.core.ops import SCALARS
from xlbond.core.terms import DATE_TERMS, OPTIONAL_TERMS


class QuasiPeriod(NamedTuple):
    """A regular period that an odd coupon spans. It adds days/period_days of a whole coupon."""

    coupon: date  # when the odd coupon is paid
    start: date
    end: date
    days: float
    period_days: float


@dataclass(frozen=True)
class Explanation:
    """How a price came about. Print it, or read its fields."""

    settlement: date
    maturity: date
    rate: float
    yld: float
    redemption: float
    frequency: int
    basis: Basis
    previous_coupon: date
    next_coupon: date
    coupons: int  # N
    accrued_days: int  # A
    period_days: float  # E
    days_to_next_coupon: float  # DSC
    formula: str  # the method's: "compound" or "last period", for a bond with no market
    dirty_price: float
    accrued_interest: float
    clean_price: float
    notes: tuple[str, ...]
    market: str | None = None
    method: str = "street"
    dated: date | None = None
    first_coupon: date | None = None
    last_coupon: date | None = None
    quasi_periods: tuple[QuasiPeriod, ...] = ()  # of the odd coupons after settlement
    ex_dividend_date: date | None = None  # a later settlement comes without the next coupon
    ex_dividend: bool = False
    first_time: float | None = None  # in periods, to the buyer's first payment
    treasury_time: float | None = None  # w, on the Treasury's method
    letters: tuple[tuple[str, float, str], ...] = ()  # the method's own, with their meanings

    @property
    def has_real_terms(self) -> bool:
        """Whether it has a term that Excel's PRICE does not take."""
        return any(getattr(self, name) for name in OPTIONAL_TERMS)

    def __str__(self) -> str:
        lines = []
        for label, value, words in steps(self):
            shown = f"{value:.15g}" if isinstance(value, float) else str(value)
            lines.append(f"{label:<17} {shown:<18} {words}".rstrip())
        return "\n".join(lines + [f"Note: {note}" for note in self.notes])


def steps(working: Explanation) -> list[tuple[str, Any, str]]:
    """The working as rows of a label, a value and words."""
    if working.frequency in FREQUENCIES_IN_DAYS:
        per_year = YEAR_OF_WEEKS // working.frequency
        frequency = f"days between coupons, so f = {per_year} coupons a year"
    else:
        frequency = "coupons a year, f"
    market = MARKETS[working.market or "none"]
    near = (market.near_maturity or market).method
    method = (
        near if (near.name, near.formula) == (working.method, working.formula) else market.method
    )
    formula = method.words if working.has_real_terms else method.textbook or method.words
    a_period = "; Y = yield/f" if "Y" in formula else ""
    return [
        ("Settlement", working.settlement, ""),
        ("Maturity", working.maturity, ""),
        ("Rate", working.rate, f"{working.rate * 100:.10g}% a year; C = 100*rate/f"),
        ("Yield", working.yld, f"{working.yld * 100:.10g}% a year{a_period}"),
        ("Redemption", working.redemption, "per 100 of face value"),
        ("Frequency", working.frequency, frequency),
        ("Basis", working.basis.value, f"named {', '.join(working.basis.names)}"),
        *(_optional_steps(working) if working.has_real_terms else ()),
        ("Previous coupon", working.previous_coupon, ""),
        ("Next coupon", working.next_coupon, ""),
        ("N", working.coupons, "coupons after settlement"),
        ("A", working.accrued_days, "days from the previous coupon to settlement"),
        ("E", working.period_days, "days in the coupon period"),
        ("DSC", working.days_to_next_coupon, "days to the next coupon, taken as E - A"),
        ("Formula", working.formula, formula),
        ("Dirty price", working.dirty_price, "the present value of the remaining payments"),
        ("Accrued interest", working.accrued_interest, _accrual(working, market)),
        ("Clean price", working.clean_price, "the dirty price less accrued interest"),
    ]


def _optional_steps(working: Explanation) -> list[tuple[str, Any, str]]:
    rows: list[tuple[str, Any, str]] = [
        ("Market", working.market, ""),
        ("Method", working.method, "how payments are discounted"),
        *((name.replace("_", " ").capitalize(), getattr(working, name), "") for name in DATE_TERMS),
    ]
    for paid, start, end, days, period_days in working.quasi_periods:
        words = f"of C in the coupon of {paid}: {days:g} of {period_days:g} days, {start} to {end}"
        rows.append(("Quasi-period", days / period_days, words))
    rows += [
        ("Ex-dividend after", working.ex_dividend_date, ""),
        ("t", working.first_time, "periods to the buyer's first payment"),
        *working.letters,
    ]
    return [row for row in rows if row[1] is not None]


def _accrual(working: Explanation, market: Market) -> str:
    if market.accrual and counts_365_days(day_count(SCALARS, working.basis.value)):
        return market.accrual.words
    is_odd = any(each.coupon == working.next_coupon for each in working.quasi_periods)
    accrued = "C times the share of each quasi-period up to settlement" if is_odd else "C*A/E"
    if working.ex_dividend:
        accrued += ", less the whole of the next coupon"
    if market.rounds_accrued:
        accrued += ", rounded to 6 decimals"
    return accrued
