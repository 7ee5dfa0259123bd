"""Where Excel's own result is not the market's: the standard value, and a formula that gives it.

Each rule takes Excel's result and the arguments as read. It gives the call that has the standard
value, and how far Excel is from it per 100 of face value.
"""

from collections.abc import Callable
from datetime import date
from math import nan
from typing import Any, NamedTuple

from xlbond.core.dates.calendar import LAST_DAY, split, to_date
from xlbond.core.dates.grid import coupon_day_of, grid_date, grid_of, steps_back_to
from xlbond.core.ops import SCALARS
from xlbond.excel.arguments import readers_of, with_defaults
from xlbond.excel.declarations import FUNCTIONS_BY_NAME, Correction
from xlbond.reading.excel_rules import DAY_ZERO
from xlbond.reading.readers import date_settings

_NOTABLE = 0.01  # per 100 of face value


class _StandardCall(NamedTuple):
    """A call of one of our cell functions, times a number. None is a skipped argument."""

    name: str
    arguments: tuple["date | float | _StandardCall | None", ...]
    times: float = 1.0

    @property
    def value(self) -> float:
        cells = (each.value if isinstance(each, _StandardCall) else each for each in self.arguments)
        result = FUNCTIONS_BY_NAME[self.name].call(*cells)
        return result * self.times if isinstance(result, float) else nan

    def __str__(self) -> str:
        call = f"{FUNCTIONS_BY_NAME[self.name].cell_name}({','.join(map(_typed, self.arguments))})"
        return call if self.times == 1.0 else f"{call}*{_typed(self.times)}"


def _typed(argument: date | float | _StandardCall | None) -> str:
    if isinstance(argument, date):
        return f"DATE({argument.year},{argument.month},{argument.day})"  # right in 1904 too
    return "" if argument is None else str(argument).removesuffix(".0")


_Finding = tuple[_StandardCall, float] | None


def _on(name: str) -> Callable[[Callable[..., _Finding]], Callable[..., Correction | None]]:
    """Make the `correction` of the function with this name from a rule."""

    def decorate(rule: Callable[..., _Finding]) -> Callable[..., Correction | None]:
        def opinion(
            *cells: Any, date1904: Any = False, date_order: Any = None
        ) -> Correction | None:
            declared = FUNCTIONS_BY_NAME[name]
            in_excel = declared.call(*cells, date1904=date1904, date_order=date_order)
            if not isinstance(in_excel, float):
                return None
            defaults = [argument.default for argument in declared.arguments[len(cells) :]]
            given = with_defaults(declared.arguments, [*cells, *defaults])
            readers = readers_of(declared.arguments, date_settings(date1904, date_order))
            values = [reader.read(cell) for reader, cell in zip(readers, given, strict=True)]
            pairs = zip(declared.arguments, values, strict=True)
            if any(argument.is_date and value == DAY_ZERO for argument, value in pairs):
                return None  # a blank, which no market has a view on
            standard, gap = rule(in_excel, *values) or (None, 0.0)
            if standard and abs(gap) > _NOTABLE and standard.value == standard.value:
                return Correction(standard.value, f"={standard}")
            return None

        return opinion

    return decorate


def _odd_bond(name: str, odd: tuple[int | None, ...], *bond: Any) -> _StandardCall:
    """`odd` is dated, first_coupon and last_coupon, and `bond` the arguments of PRICE or YIELD."""
    settlement, maturity, *rest = bond
    dates = (None if day is None else to_date(day) for day in odd)
    return _StandardCall(name, (to_date(settlement), to_date(maturity), *rest, None, *dates))


def _price(in_excel: float, odd: tuple[int | None, ...], *bond: Any) -> _Finding:
    standard = _odd_bond("PRICE_EXT", odd, *bond)
    return standard, standard.value - in_excel


def _yield(in_excel: float, odd: tuple[int | None, ...], *bond: Any) -> _Finding:
    """A yield is as far out as the standard price at that yield is from the price given."""
    settlement, maturity, rate, price, *rest = bond
    repriced = _odd_bond("PRICE_EXT", odd, settlement, maturity, rate, in_excel, *rest)
    return _odd_bond("YIELD_EXT", odd, *bond), repriced.value - price


@_on("ODDFPRICE")
def odd_first_price(
    in_excel: float, settlement: int, maturity: int, issue: int, first: int, *rest: float
) -> _Finding:
    return _price(in_excel, (issue, first), settlement, maturity, *rest)


@_on("ODDFYIELD")
def odd_first_yield(
    in_excel: float, settlement: int, maturity: int, issue: int, first: int, *rest: float
) -> _Finding:
    return _yield(in_excel, (issue, first), settlement, maturity, *rest)


@_on("ODDLPRICE")
def odd_last_price(
    in_excel: float, settlement: int, maturity: int, last: int, *rest: float
) -> _Finding:
    return _price(in_excel, (None, None, last), settlement, maturity, *rest)


@_on("ODDLYIELD")
def odd_last_yield(
    in_excel: float, settlement: int, maturity: int, last: int, *rest: float
) -> _Finding:
    return _yield(in_excel, (None, None, last), settlement, maturity, *rest)


@_on("ACCRINT")
def accrued_interest(
    in_excel: float, issue: int, first: int, settlement: int, rate: float, *rest: Any
) -> _Finding:
    """With TRUE, as if no coupon had yet been paid. With FALSE, since the last one paid."""
    par, frequency, basis, from_issue = rest
    maturity = _stand_in_maturity(first, settlement, frequency, basis)
    if maturity is None:
        return None
    # A first_interest that is not after issue only fixes the coupon dates.
    first_coupon = maturity if from_issue else first if first > issue else None
    odd = (issue,) if first_coupon is None else (issue, first_coupon)
    per_100 = _odd_bond("ACCRUED", odd, settlement, maturity, rate, frequency, basis)
    return per_100._replace(times=par / 100.0), per_100.value - in_excel / par * 100.0


def _stand_in_maturity(first: int, settlement: int, frequency: int, basis: int) -> int | None:
    """ACCRINT has no maturity. Any later date serves, if it gives the same coupon dates."""
    grid = grid_of(SCALARS, split(SCALARS, first), frequency, basis)
    steps_back = min(steps_back_to(SCALARS, grid, split(SCALARS, settlement)) - 1, 0)
    while (when := grid_date(SCALARS, grid, steps_back)).number <= LAST_DAY:
        if coupon_day_of(when, grid.rules) == grid.coupon_day:
            return int(when.number)
        steps_back -= 1
    return None


@_on("TBILLEQ")
def bill_yield(in_excel: float, settlement: int, maturity: int, discount: float) -> _Finding:
    dates = to_date(settlement), to_date(maturity)
    price = _StandardCall("BILLPRICE", (*dates, discount))
    standard = _StandardCall("BILLYIELD", (*dates, price))
    return standard, price.value * (standard.value - in_excel) * (maturity - settlement) / 365.0


@_on("DAYS360")
def days_360(in_excel: float, start: int, end: int, european: float) -> _Finding:
    """The US rules differ among themselves, but all count whole years between ends of February."""
    if european or not all(split(SCALARS, day).is_last_of_february for day in (start, end)):
        return None
    standard = _StandardCall(
        "YEARFRAC", (to_date(start), to_date(end), 0), -360 if end < start else 360
    )
    return standard, standard.value - in_excel
