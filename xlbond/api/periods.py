"""When a trade settles, and where that falls in a bond's schedule."""

from collections.abc import Sequence
from functools import lru_cache
from math import isnan
from typing import Any, Generic, NamedTuple, Self, TypeVar

import numpy as np

from xlbond.api.declarations import Request, Values, of_a_bond, public
from xlbond.core.dates.calendar import UNIX_EPOCH, to_date
from xlbond.core.irregular import coupon_days, next_ex_dividend_date
from xlbond.core.markets import METHODS
from xlbond.core.methods.compound import STREET
from xlbond.core.ops import Floats, Ops
from xlbond.core.pricing import methods_of
from xlbond.core.schedule import Schedule
from xlbond.evaluation import measures
from xlbond.evaluation.calculation import Calculation, Measure
from xlbond.evaluation.routes import evaluate
from xlbond.reading.containers import is_many, like

Dates = TypeVar("Dates")
Numbers = TypeVar("Numbers")


class _Fields(NamedTuple, Generic[Dates, Numbers]):
    previous_coupon: Dates  # in an odd first period, the dated date
    next_coupon: Dates
    coupons: Any  # N; for one bond, an int
    accrued_days: Any  # A; likewise
    period_days: Numbers  # E
    days_to_next_coupon: Numbers  # DSC, which is E - A


class CouponPeriod(_Fields[Dates, Numbers]):
    """Six fields, and two attributes that a market sets. For many bonds, each is a column."""

    method: Any = STREET.name
    ex_dividend_date: Dates | None = None  # a later settlement comes without the next coupon

    def _replace(self, /, **changes: Any) -> Self:
        """A named tuple's own would drop the two attributes."""
        own = {name: changes.pop(name) for name in CouponPeriod.__annotations__ if name in changes}
        replaced = super()._replace(**changes)
        vars(replaced).update(vars(self), **own)
        return replaced

    __replace__ = _replace

    def __repr__(self) -> str:
        in_market = "".join(f", {name}={value!r}" for name, value in vars(self).items())
        return f"{super().__repr__()[:-1]}{in_market})"

    def to_frame(self) -> Any:
        """A pandas DataFrame with a row for each bond, and the index of the Series given."""
        import pandas as pd

        columns = self._asdict() | vars(self)
        if np.ndim(self.coupons) != 1:  # one bond, or a grid of them
            columns = {name: np.ravel(column) for name, column in columns.items()}
        return pd.DataFrame(columns)


def _period(xp: Ops, schedule: Schedule) -> Sequence[Floats]:
    accrued_days, days = coupon_days(xp, schedule)
    dates = schedule.previous_coupon, schedule.next_coupon
    return *dates, schedule.coupons, accrued_days, days, days - accrued_days


def _period_in_market(xp: Ops, schedule: Schedule) -> Sequence[Floats]:
    code = 0
    for method, has in methods_of(xp, schedule):
        code = xp.where(has, METHODS.index(method), code)
    return *_period(xp, schedule), code, next_ex_dividend_date(xp, schedule)


@lru_cache
def _in_market(usual: Calculation) -> Calculation:
    return Calculation(Measure(_period_in_market, outputs=8), usual.readers)


@of_a_bond(Measure(_period, outputs=6))
def coupon_period(request: Request) -> CouponPeriod[Any, Any]:
    """The coupon dates on either side of settlement, and N, A, E and DSC.

    In an odd period, A, E and DSC are that period's own days. `to_frame()` gives a DataFrame.

    >>> period = coupon_period("2025-07-17", "2030-06-01", basis=1)
    >>> print(*period)
    2025-06-01 2025-12-01 10 46 183.0 137.0
    >>> gilt = coupon_period("1999-05-24", "2015-12-07", market="UK gilt")
    >>> print(gilt.method, gilt.ex_dividend_date)
    ICMA 1999-05-26
    """
    calculation, given, errors = request
    if has_market := calculation.has_terms and given[calculation.names.index("market")] is not None:
        calculation = _in_market(calculation)
    previous, following, coupons, *rest = evaluate(calculation, given, errors)
    if isinstance(coupons, float) and not isnan(coupons):
        coupons = int(coupons)
    period = CouponPeriod(as_dates(previous), as_dates(following), coupons, *rest[:3])
    if has_market:
        period.method, period.ex_dividend_date = _as_methods(rest[3]), as_dates(rest[4])
    return period


@public(measures.SETTLEMENT_DATE, "trade_date", "market")
def settlement_date(request: Request) -> Values:
    """The day on which a trade settles: the market's lag on that date, in its business days.

    A trade date for which the lag or the holidays are not known is an error.

    >>> print(settlement_date("2026-07-02", "US Treasury"))
    2026-07-06
    """
    return as_dates(evaluate(*request))


def as_dates(days: Values) -> Values:
    """Day numbers as a date or a column of dates. NaN is None or NaT."""
    if not is_many(days):
        return None if isnan(days) else to_date(days)
    with np.errstate(invalid="ignore"):
        return like(days, (np.asarray(days) - UNIX_EPOCH).astype("datetime64[D]"))


def _as_methods(codes: Values) -> Values:
    names = np.array([*(method.name for method in METHODS), None], object)
    return like(codes, names[np.nan_to_num(np.asarray(codes), nan=-1).astype(int)])
