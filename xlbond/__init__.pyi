# The result follows the arguments: scalars give a float, a Series a Series, and the rest an array.
# mypy: disable-error-code="overload-overlap"
# fmt: off

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, Generic, Protocol, TypeAlias, TypedDict, Unpack, overload

import numpy as np
from numpy.typing import NDArray
from typing_extensions import TypeVar

from xlbond.api.callable_bonds import Worst
from xlbond.api.declarations import DateOrder, Errors
from xlbond.api.explain.explanation import Explanation
from xlbond.api.explain.functions import CashFlow
from xlbond.api.periods import CouponPeriod
from xlbond.core.basis import Basis as Basis
from xlbond.errors import ArgumentError as ArgumentError
from xlbond.errors import BondError as BondError
from xlbond.errors import BondWarning as BondWarning
from xlbond.errors import OutOfRangeError as OutOfRangeError
from xlbond.errors import ShapeError as ShapeError
from xlbond.errors import UnreadableError as UnreadableError
from xlbond.table.frames import price_table as price_table
from xlbond.table.frames import report_table as report_table

__version__: str

_Kind = TypeVar("_Kind")
_Result = TypeVar("_Result", default=NDArray[np.float64])
_Floats_co = TypeVar("_Floats_co", covariant=True)

# Protocols, as a user may not have the libraries or their types.
class _Series(Protocol[_Floats_co]):
    """pandas' or Polars'. What `rank` returns is that library's Series of floats."""
    def rank(self) -> _Floats_co: ...

class _Index(Protocol):
    def argsort(self) -> NDArray[Any]: ...

_One: TypeAlias = float | str | date | Decimal | Fraction | np.number[Any] | np.datetime64 | None
_Array: TypeAlias = list[Any] | tuple[Any, ...] | range | NDArray[Any] | _Index
_Many: TypeAlias = _One | _Array | _Series[_Result]
_Calls: TypeAlias = Iterable[tuple[_Kind, _Kind] | list[_Kind]] | None

class _Options(TypedDict, total=False):
    date_order: DateOrder
    errors: Errors

class _OfABond(TypedDict, Generic[_Kind], total=False):
    date_order: DateOrder
    market: _Kind
    dated: _Kind
    first_coupon: _Kind
    last_coupon: _Kind

class _Terms(_OfABond[_Kind], total=False):
    errors: Errors

def cash_flows(settlement: Any, maturity: Any, rate: Any, yld: Any, redemption: Any = ...,
    frequency: Any = ..., basis: Any = ..., **terms: Unpack[_OfABond[Any]]) -> list[CashFlow]: ...
def explain(settlement: Any, maturity: Any, rate: Any, yld: Any, redemption: Any = ...,
    frequency: Any = ..., basis: Any = ..., **terms: Unpack[_OfABond[Any]]) -> Explanation: ...

@overload
def price(settlement: _One, maturity: _One, rate: _One, yld: _One, redemption: _One = ...,
    frequency: _One = ..., basis: _One = ..., **terms: Unpack[_Terms[_One]]) -> float: ...
@overload
def price(settlement: _Many[_Result], maturity: _Many[_Result], rate: _Many[_Result],
    yld: _Many[_Result], redemption: _Many[_Result] = ..., frequency: _Many[_Result] = ...,
    basis: _Many[_Result] = ..., **terms: Unpack[_Terms[_Many[_Result]]]) -> _Result: ...

dirty_price = price
dv01 = price
convexity = price

@overload
def bond_yield(settlement: _One, maturity: _One, rate: _One, price: _One, redemption: _One = ...,
    frequency: _One = ..., basis: _One = ..., **terms: Unpack[_Terms[_One]]) -> float: ...
@overload
def bond_yield(settlement: _Many[_Result], maturity: _Many[_Result], rate: _Many[_Result],
    price: _Many[_Result], redemption: _Many[_Result] = ..., frequency: _Many[_Result] = ...,
    basis: _Many[_Result] = ..., **terms: Unpack[_Terms[_Many[_Result]]]) -> _Result: ...

@overload
def accrued_interest(settlement: _One, maturity: _One, rate: _One, frequency: _One = ...,
    basis: _One = ..., **terms: Unpack[_Terms[_One]]) -> float: ...
@overload
def accrued_interest(settlement: _Many[_Result], maturity: _Many[_Result], rate: _Many[_Result],
    frequency: _Many[_Result] = ..., basis: _Many[_Result] = ...,
    **terms: Unpack[_Terms[_Many[_Result]]]) -> _Result: ...

@overload
def duration(settlement: _One, maturity: _One, rate: _One, yld: _One, frequency: _One = ...,
    basis: _One = ..., **terms: Unpack[_Terms[_One]]) -> float: ...
@overload
def duration(settlement: _Many[_Result], maturity: _Many[_Result], rate: _Many[_Result],
    yld: _Many[_Result], frequency: _Many[_Result] = ..., basis: _Many[_Result] = ...,
    **terms: Unpack[_Terms[_Many[_Result]]]) -> _Result: ...

modified_duration = duration

@overload
def coupon_period(settlement: _One, maturity: _One, frequency: _One = ..., basis: _One = ...,
    **terms: Unpack[_Terms[_One]]) -> CouponPeriod[date, float]: ...
@overload
def coupon_period(settlement: _Many[_Result], maturity: _Many[_Result],
    frequency: _Many[_Result] = ..., basis: _Many[_Result] = ...,
    **terms: Unpack[_Terms[_Many[_Result]]]) -> CouponPeriod[Any, _Result]: ...

@overload
def yield_to_worst(settlement: _One, maturity: _One, rate: _One, price: _One, calls: _Calls[_One],
    redemption: _One = ..., frequency: _One = ..., basis: _One = ...,
    **terms: Unpack[_Terms[_One]]) -> Worst[date, float]: ...
@overload
def yield_to_worst(settlement: _Many[_Result], maturity: _Many[_Result], rate: _Many[_Result],
    price: _Many[_Result], calls: _Calls[_Many[_Result]], redemption: _Many[_Result] = ...,
    frequency: _Many[_Result] = ..., basis: _Many[_Result] = ...,
    **terms: Unpack[_Terms[_Many[_Result]]]) -> Worst[Any, _Result]: ...

@overload
def price_to_worst(settlement: _One, maturity: _One, rate: _One, yld: _One, calls: _Calls[_One],
    redemption: _One = ..., frequency: _One = ..., basis: _One = ...,
    **terms: Unpack[_Terms[_One]]) -> Worst[date, float]: ...
@overload
def price_to_worst(settlement: _Many[_Result], maturity: _Many[_Result], rate: _Many[_Result],
    yld: _Many[_Result], calls: _Calls[_Many[_Result]], redemption: _Many[_Result] = ...,
    frequency: _Many[_Result] = ..., basis: _Many[_Result] = ...,
    **terms: Unpack[_Terms[_Many[_Result]]]) -> Worst[Any, _Result]: ...

@overload
def bill_price(settlement: _One, maturity: _One, discount: _One,
    **options: Unpack[_Options]) -> float: ...
@overload
def bill_price(settlement: _Many[_Result], maturity: _Many[_Result], discount: _Many[_Result],
    **options: Unpack[_Options]) -> _Result: ...

@overload
def bill_yield(settlement: _One, maturity: _One, price: _One,
    **options: Unpack[_Options]) -> float: ...
@overload
def bill_yield(settlement: _Many[_Result], maturity: _Many[_Result], price: _Many[_Result],
    **options: Unpack[_Options]) -> _Result: ...

@overload
def settlement_date(trade_date: _One, market: _One, **options: Unpack[_Options]) -> date: ...
@overload
def settlement_date(trade_date: _Many[Any], market: _Many[Any],
    **options: Unpack[_Options]) -> Any: ...

@overload
def reference_index(date: _One, index: Any, **options: Unpack[_Options]) -> float: ...
@overload
def reference_index(date: _Many[_Result], index: Any, **options: Unpack[_Options]) -> _Result: ...

@overload
def index_ratio(date: _One, index: Any, base: _One, **options: Unpack[_Options]) -> float: ...
@overload
def index_ratio(date: _Many[_Result], index: Any, base: _Many[_Result],
    **options: Unpack[_Options]) -> _Result: ...
