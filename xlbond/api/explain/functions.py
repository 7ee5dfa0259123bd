"""`cash_flows` and `explain`, and the same for a cell function's readers."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from math import isfinite
from typing import Any, NamedTuple

from xlbond.api.declarations import Request, of_a_bond
from xlbond.api.explain.explanation import Explanation, QuasiPeriod
from xlbond.api.explain.notes import excel_notes, excel_refusals, likely_slips
from xlbond.api.periods import as_dates
from xlbond.core import cashflows, pricing
from xlbond.core.basis import Basis
from xlbond.core.dates.calendar import LAST_DAY, to_date
from xlbond.core.irregular import coupon_days, irregular_schedule_of, next_ex_dividend_date
from xlbond.core.markets import MARKETS
from xlbond.core.ops import SCALARS
from xlbond.core.schedule import Schedule
from xlbond.core.terms import DATE_TERMS, NO_DATE, NO_MARKET, Terms
from xlbond.errors import OutOfRangeError, ShapeError, show
from xlbond.evaluation import measures, one_bond, routes
from xlbond.evaluation.calculation import Calculation
from xlbond.reading.containers import is_many, only_value
from xlbond.reading.readers import DateSettings


class CashFlow(NamedTuple):
    """One payment, per 100 of face value."""

    date: date
    amount: float
    discount_factor: float
    present_value: float


@of_a_bond(measures.PRICE, "rate", "yld", "redemption", coerces=False)
def cash_flows(request: Request) -> list[CashFlow]:
    """One bond's remaining payments. Their present values add up to its dirty price.

    The arguments are those of `price`. The list goes straight into `pandas.DataFrame`.

    >>> for flow in cash_flows("2025-07-17", "2026-06-01", 0.02, 0.0):
    ...     print(*flow)
    2025-12-01 1.0 1.0 1.0
    2026-06-01 101.0 1.0 101.0
    """
    return list_cash_flows(*_one_bond(*request[:2]))


@of_a_bond(measures.PRICE, "rate", "yld", "redemption", coerces=False)
def explain(request: Request) -> Explanation:
    """The working behind one bond's price, with notes on likely slips. Print it.

    The arguments are those of `price`.

    >>> bond = explain("2025-07-17", "2030-06-01", 0.02, 3, basis=1)
    >>> bond.coupons, bond.period_days, bond.accrued_days, bond.days_to_next_coupon
    (10, 183.0, 46, 137.0)
    >>> bond.notes
    ('yld 3 means 300% a year. If you meant 3%, use 0.03.',)
    """
    bond = work_out(*_one_bond(*request[:2]))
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
    routes.evaluate(price, given, "raise")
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
    terms, method = schedule.terms, pricing.method_of(schedule)
    letters = method.letters(SCALARS, schedule)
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
        formula=method.formula,
        dirty_price=pricing.dirty_price(SCALARS, schedule, rate, yld, redemption),
        accrued_interest=pricing.accrued_interest(SCALARS, schedule, rate),
        clean_price=clean_price,
        notes=tuple(likely_slips(price, given, schedule)),
        market=None if terms.market == NO_MARKET else list(MARKETS)[terms.market],
        method=method.name,
        **{name: _if_given(getattr(terms, name)) for name in DATE_TERMS},
        quasi_periods=tuple(
            QuasiPeriod(to_date(paid), to_date(start), to_date(min(end, LAST_DAY)), days, length)
            for paid, start, end, days, length in cashflows.quasi_periods(schedule)
        ),
        ex_dividend_date=as_dates(next_ex_dividend_date(SCALARS, schedule)),
        ex_dividend=bool(schedule.ex_dividend),
        first_time=schedule.first_time,
        treasury_time=letters.get("w", [None])[0],
        letters=tuple((letter, *meaning) for letter, meaning in letters.items()),
    )


def _if_given(day: int) -> Any:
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
