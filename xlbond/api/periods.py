"""Where settlement falls in a bond's schedule."""

from collections.abc import Sequence
from math import isnan
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from xlbond.api.calculations import DateOrder, Errors, Values, of_a_bond
from xlbond.core.calendar import UNIX_EPOCH, to_date
from xlbond.core.irregular import coupon_days, next_ex_dividend_date
from xlbond.core.markets import METHODS, STREET
from xlbond.core.ops import Floats, Ops
from xlbond.core.schedule import Schedule
from xlbond.evaluation.calculation import Measure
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

    method: Any = METHODS[STREET]
    ex_dividend_date: Dates | None = None  # a later settlement comes without the next coupon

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
    return *_period(xp, schedule), schedule.market.method, next_ex_dividend_date(xp, schedule)


_PERIOD = of_a_bond(Measure(_period, outputs=6))
_PERIOD_IN_MARKET = of_a_bond(Measure(_period_in_market, outputs=8))


def coupon_period(
    settlement: Values,
    maturity: Values,
    frequency: Values = None,
    basis: Values = None,
    *,
    market: Values = None,
    dated: Values = None,
    first_coupon: Values = None,
    last_coupon: Values = None,
    date_order: DateOrder = None,
    errors: Errors = "raise",
) -> CouponPeriod[Any, Any]:
    """The coupon dates on either side of settlement, and N, A, E and DSC.

    In an odd period, A, E and DSC are that period's own days. `to_frame()` gives a DataFrame.

    >>> period = coupon_period("2025-07-17", "2030-06-01", basis=1)
    >>> print(*period)
    2025-06-01 2025-12-01 10 46 183.0 137.0
    >>> gilt = coupon_period("1999-05-24", "2015-12-07", market="UK gilt")
    >>> print(gilt.method, gilt.ex_dividend_date)
    ICMA 1999-05-26
    """
    given = settlement, maturity, frequency, basis
    terms = market, dated, first_coupon, last_coupon
    function = _PERIOD if market is None else _PERIOD_IN_MARKET
    previous, following, coupons, *rest = evaluate(function.on(date_order, given, terms), errors)
    if isinstance(coupons, float) and not isnan(coupons):
        coupons = int(coupons)
    period = CouponPeriod(as_dates(previous), as_dates(following), coupons, *rest[:3])
    if market is not None:
        period.method, period.ex_dividend_date = _as_methods(rest[3]), as_dates(rest[4])
    return period


def as_dates(days: Values) -> Values:
    """Day numbers as a date or a column of dates. NaN is None or NaT."""
    if not is_many(days):
        return None if isnan(days) else to_date(days)
    with np.errstate(invalid="ignore"):
        return like(days, (np.asarray(days) - UNIX_EPOCH).astype("datetime64[D]"))


def _as_methods(codes: Values) -> Values:
    names = np.array([*METHODS, None], object)[np.nan_to_num(np.asarray(codes), nan=-1).astype(int)]
    return like(codes, names)
