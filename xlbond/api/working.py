"""One bond's working: its cash flows, and each step from its inputs to its price."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from math import isfinite
from typing import Any, Literal, NamedTuple

from xlbond.api.calculations import DateOrder, of_a_bond
from xlbond.api.notes import excel_notes, excel_refusals, likely_slips
from xlbond.api.periods import as_dates
from xlbond.api.steps import steps
from xlbond.core import cashflows, pricing
from xlbond.core.basis import Basis
from xlbond.core.calendar import LAST_DAY, to_date
from xlbond.core.irregular import coupon_days, irregular_schedule_of, next_ex_dividend_date
from xlbond.core.markets import MARKETS, METHODS, NO_MARKET
from xlbond.core.ops import SCALARS
from xlbond.core.schedule import NO_DATE, Schedule, Terms
from xlbond.errors import OutOfRangeError, ShapeError, show
from xlbond.evaluation import measures, one_bond
from xlbond.evaluation.calculation import Calculation
from xlbond.reading.containers import is_many, only_value
from xlbond.reading.readers import DateSettings

_PRICE = of_a_bond(measures.PRICE, "rate", "yld", "redemption")


class CashFlow(NamedTuple):
    """One payment, per 100 of face value."""

    date: date
    amount: float
    discount_factor: float
    present_value: float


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
    formula: Literal["compound", "last period"]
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

    @property
    def has_real_terms(self) -> bool:
        """Whether it has a term that Excel's PRICE does not take."""
        return bool(self.market or self.dated or self.last_coupon)

    def __str__(self) -> str:
        lines = []
        for label, value, words in steps(self):
            shown = f"{value:.15g}" if isinstance(value, float) else str(value)
            lines.append(f"{label:<17} {shown:<18} {words}".rstrip())
        return "\n".join(lines + [f"Note: {note}" for note in self.notes])


def cash_flows(
    settlement: Any,
    maturity: Any,
    rate: Any,
    yld: Any,
    redemption: Any = 100,
    frequency: Any = None,
    basis: Any = None,
    *,
    market: Any = None,
    dated: Any = None,
    first_coupon: Any = None,
    last_coupon: Any = None,
    date_order: DateOrder = None,
) -> list[CashFlow]:
    """One bond's remaining payments. Their present values add up to its dirty price.

    The arguments are those of `price`. The list goes straight into `pandas.DataFrame`.

    >>> for flow in cash_flows("2025-07-17", "2026-06-01", 0.02, 0.0):
    ...     print(*flow)
    2025-12-01 1.0 1.0 1.0
    2026-06-01 101.0 1.0 101.0
    """
    given = settlement, maturity, rate, yld, redemption, frequency, basis
    terms = market, dated, first_coupon, last_coupon
    return list_cash_flows(*_one_bond(*_PRICE.on(date_order, given, terms)))


def explain(
    settlement: Any,
    maturity: Any,
    rate: Any,
    yld: Any,
    redemption: Any = 100,
    frequency: Any = None,
    basis: Any = None,
    *,
    market: Any = None,
    dated: Any = None,
    first_coupon: Any = None,
    last_coupon: Any = None,
    date_order: DateOrder = None,
) -> Explanation:
    """The working behind one bond's price, with notes on likely slips. Print it.

    The arguments are those of `price`.

    >>> bond = explain("2025-07-17", "2030-06-01", 0.02, 3, basis=1)
    >>> bond.coupons, bond.period_days, bond.accrued_days, bond.days_to_next_coupon
    (10, 183.0, 46, 137.0)
    >>> bond.notes
    ('yld 3 means 300% a year. If you meant 3%, use 0.03.',)
    """
    given = settlement, maturity, rate, yld, redemption, frequency, basis
    terms = market, dated, first_coupon, last_coupon
    bond = work_out(*_one_bond(*_PRICE.on(date_order, given, terms)))
    if bond.has_real_terms:
        return bond
    understood = (
        *(bond.settlement, bond.maturity, bond.rate, bond.yld, bond.redemption),
        *(bond.frequency, bond.basis.value),
    )
    refusals = excel_refusals(bond.previous_coupon, understood, DateSettings())
    return replace(bond, notes=(*bond.notes, *excel_notes(refusals, "#NUM!")))


def _one_bond(price: Calculation, given: Sequence[Any]) -> tuple[Calculation, list[Any]]:
    for reader, value in zip(price.readers, given, strict=True):
        if is_many(value):
            raise ShapeError(f"{reader.name} {show(value)} must be one value: this takes one bond")
    given = [only_value(value) for value in given]
    one_bond.evaluate(price, given, warn=True)
    return price, given


def list_cash_flows(price: Calculation, given: Sequence[Any]) -> list[CashFlow]:
    schedule, amounts, _ = _priced_bond(price, given)
    columns = (column.tolist() for column in cashflows.cash_flows(schedule, *amounts))
    flows = [
        CashFlow(to_date(day), amount, factor, amount * factor)
        for day, amount, factor in zip(*columns, strict=True)
    ]
    if not all(isfinite(flow.present_value) for flow in flows):
        raise one_bond.worded(price, given, one_bond.no_result(price, one_bond.read(price, given)))
    return flows


def work_out(price: Calculation, given: Sequence[Any]) -> Explanation:
    schedule, (rate, yld, redemption), clean_price = _priced_bond(price, given)
    terms = schedule.terms
    accrued_days, period_days = coupon_days(SCALARS, schedule)
    return Explanation(
        settlement=to_date(terms.settlement),
        maturity=to_date(terms.maturity),
        rate=rate,
        yld=yld,
        redemption=redemption,
        frequency=terms.frequency,
        basis=Basis(terms.basis),
        previous_coupon=to_date(schedule.previous_coupon),
        next_coupon=to_date(schedule.next_coupon),
        coupons=int(schedule.coupons),
        accrued_days=accrued_days,
        period_days=period_days,
        days_to_next_coupon=period_days - accrued_days,
        formula="last period" if schedule.at_simple_interest else "compound",
        dirty_price=pricing.dirty_price(SCALARS, schedule, rate, yld, redemption),
        accrued_interest=pricing.accrued_interest(SCALARS, schedule, rate),
        clean_price=clean_price,
        notes=tuple(likely_slips(schedule, rate, yld, redemption)),
        market=None if terms.market == NO_MARKET else list(MARKETS)[terms.market],
        method=METHODS[schedule.market.method],
        dated=_if_given(terms.dated),
        first_coupon=_if_given(terms.first_coupon),
        last_coupon=_if_given(terms.last_coupon),
        quasi_periods=tuple(
            QuasiPeriod(to_date(paid), to_date(start), to_date(min(end, LAST_DAY)), days, length)
            for paid, start, end, days, length in cashflows.quasi_periods(schedule)
        ),
        ex_dividend_date=as_dates(next_ex_dividend_date(SCALARS, schedule)),
        ex_dividend=bool(schedule.ex_dividend),
        first_time=schedule.first_time,
        treasury_time=pricing.treasury_time(SCALARS, schedule) or None,
    )


def _if_given(day: int) -> date | None:
    return None if day == NO_DATE else to_date(day)


def _priced_bond(
    price: Calculation, given: Sequence[Any]
) -> tuple[Schedule, Sequence[float], float]:
    """A bond that has a price. With one bond there is no NaN to give for a missing value."""
    clean_price = one_bond.evaluate(price, given)
    values = one_bond.read(price, given)
    for reader, value, number in zip(price.readers, given, values, strict=True):
        if not isfinite(number):
            reason = f"is missing; it must be {reader.accepted}"
            raise OutOfRangeError(reader.name, show(value), reason)
    schedule = irregular_schedule_of(SCALARS, Terms(*price.terms(values)))
    return schedule, price.others(values), clean_price
