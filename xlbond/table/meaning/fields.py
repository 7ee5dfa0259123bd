"""Read a batch of rows into the pricing functions' arguments, with a reason for each bad row."""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import lru_cache, partial
from math import inf, nan
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlbond.core.basis import Basis
from xlbond.core.calendar import UNIX_EPOCH, day_number, to_date
from xlbond.core.grid import FREQUENCIES_A_YEAR
from xlbond.core.markets import MARKETS
from xlbond.core.terms import NO_MARKET, OPTIONAL_TERMS
from xlbond.errors import ArgumentError, OutOfRangeError, UnreadableError, show
from xlbond.reading import extended_rules, notation
from xlbond.reading.extended_rules import AnyDateReader
from xlbond.reading.readers import DateSettings, Reader
from xlbond.table.files.rows import Batch
from xlbond.table.meaning.cells import (
    REMEMBERED,
    as_text,
    joined,
    plain_numbers,
    pointed_32nds,
    read_amount,
    read_day,
    tidy,
)
from xlbond.table.meaning.headings import other_columns
from xlbond.table.meaning.layout import DATES, PRICES, Layout
from xlbond.table.options import Options

# An array for each field. Dates are datetime64, a market is its name, and a gap is NaN or NaT.
Bonds: TypeAlias = dict[str, NDArray[Any]]
Problems: TypeAlias = dict[int, str]  # by the row's place in its batch

_OPTIONAL = (*OPTIONAL_TERMS, "call_date", "call_price", "position")
_MOST_YEARS_AHEAD = 60
_NO_COUPONS = re.compile("0+|Z|ZERO(COUPON|CPN)?|(INTEREST|PAYS)?(AT)?MATURITY")
_NON_EOM = re.compile(r"[\s(_-]+NON[\s_-]?EOM\)?$", re.IGNORECASE)
# What stands for a cell in a column of numbers, where it gives none. A gap is NaN.
_BAD, _LACKS_CENTURY = -inf, inf


def _argument(name: str, options: Options) -> Reader:
    settings = DateSettings(options.date1904, options.date_order or options.usual_date_order)
    return extended_rules.readers(settings, truncate=False)[name]


def _date_reader(name: str, settings: DateSettings) -> Reader:
    """As for an optional date, a small number is refused: it is a year, a tenor or a lag."""
    return AnyDateReader(name, settings, optional=True)


def given_settlement(options: Options) -> date:
    day = _given("settlement", options)
    if isinstance(options.settlement, Real):
        day = _date_reader("settlement", DateSettings(options.date1904)).read(options.settlement)
    return to_date(day)


def given_market(options: Options) -> str:
    return list(MARKETS)[int(_given("market", options))]


def _given(name: str, options: Options) -> Any:
    value = getattr(options, name)
    number = _argument(name, options).read(value)
    if number != number:
        raise OutOfRangeError(name, show(value), "is a gap; leave it out, or give one value")
    return number


def names_a_market(cell: Any) -> bool:
    try:
        return isinstance(cell, str) and bool(_argument("market", Options()).read(tidy(cell)))
    except ArgumentError:
        return False


class FieldReader:
    """Reads the batches of one table, and a cell that recurs only once."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._places = dict(layout.places)
        for place in other_columns(layout.headings, "issue")[:1]:
            self._places["issue"] = place
        settings = DateSettings(layout.options.date1904, layout.date_order)
        self._dates = {name: _date_reader(name, settings) for name in (*DATES, "issue")}
        remembered = lru_cache(REMEMBERED, typed=True)
        self._number = {name: remembered(partial(self._or_bad, name)) for name in self._places}
        self._reason = remembered(self._why_bad)

    def read(self, batch: Batch) -> tuple[Bonds, Problems]:
        layout = self._layout
        problems = dict.fromkeys(batch.too_long, "the row has more cells than there are headings")
        bonds = {"settlement": np.full(len(batch.numbers), float(day_number(layout.settlement)))}
        for name, place in self._places.items():
            cells = batch.column(place)
            numbers = self._column(name, cells, bonds["settlement"])
            faults = ~np.isfinite(numbers)
            if name != "issue" and (name != "yield" or layout.quote == "yield"):
                bad = np.flatnonzero(np.isinf(numbers) if name in _OPTIONAL else faults)
                for row in set(bad.tolist()).difference(problems):
                    problems[row] = self._reason(name, cells[row], _day(bonds["settlement"][row]))
            bonds[name] = np.where(faults, nan, numbers)
        for name in bonds.keys() & self._dates:
            with np.errstate(invalid="ignore"):  # NaN becomes NaT
                bonds[name] = (bonds[name] - UNIX_EPOCH).astype("datetime64[D]")
        if "market" in bonds:
            names = np.array(list(MARKETS), object)
            names[NO_MARKET] = layout.market
            bonds["market"] = names[np.nan_to_num(bonds["market"]).astype(int)]
        if "frequency" in bonds:
            self._compound_zeros(bonds, problems)
        return bonds, problems

    def _compound_zeros(self, bonds: Bonds, problems: Problems) -> None:
        """A bond without coupons has its yield compounded as its market's other bonds do."""
        for row in np.flatnonzero(bonds["frequency"] == 0).tolist():
            market = bonds["market"][row] if "market" in bonds else self._layout.market
            bonds["frequency"][row] = MARKETS[market].frequency
            if bonds["rate"][row] != 0:
                why = "frequency says that there are no coupons, but the rate is not 0"
                problems.setdefault(row, f"{why}; interest paid at maturity is not priced")

    def _column(self, name: str, cells: Sequence[Any], settlement: NDArray[Any]) -> NDArray[Any]:
        is_quick = name == "yield" or (name == "price" and self._layout.options.prices != "32nds")
        if name == "position":
            is_quick = self._layout.decimal_mark == "." or joined(cells) is None
        if is_quick and (plain := plain_numbers(cells)) is not None:
            if name == "price":
                return np.where(plain > 0, plain, _BAD)
            return _from_percent(plain) if self._layout.units.get(name) == "percent" else plain
        number: Callable[..., float] = self._number[name]
        numbers = np.fromiter(map(number, cells), float, len(cells))
        for row in np.flatnonzero(numbers == _LACKS_CENTURY).tolist():
            numbers[row] = number(cells[row], _day(settlement[row]))
        return numbers

    def _or_bad(self, name: str, cell: Any, settlement: date | None = None) -> float:
        try:
            return self._read(name, cell, settlement)
        except ArgumentError:
            return _BAD

    def _why_bad(self, name: str, cell: Any, settlement: date) -> str:
        try:
            self._read(name, cell, settlement)
        except ArgumentError as error:
            return str(error)
        return f"{name} is missing"

    def _read(self, name: str, cell: Any, settlement: date | None) -> float:
        cell = tidy(cell)
        if cell is None:
            return nan
        if name in self._dates:
            day = read_day(cell, self._layout.date_order, self._dates[name])
            if not day.lacks_century:
                return day_number(day.when)
            if settlement is None:
                return _LACKS_CENTURY
            return day_number(_in_its_century(name, cell, day.when, settlement))
        if name == "basis" and isinstance(cell, str):
            return _vendors_basis(cell)
        if name == "frequency" and _NO_COUPONS.fullmatch(notation.plain(as_text(cell))):
            return 0
        if name in ("frequency", "basis", "market"):
            return float(_argument(name, self._layout.options).read(cell))
        return self._amount(name, cell)

    def _amount(self, name: str, cell: Any) -> float:
        marks = self._layout.decimal_mark if name == "position" else ".,"
        amount = read_amount(cell, marks, is_price=name in PRICES)
        if amount is None or (name == "position" and amount.has_percent_sign):
            raise UnreadableError(name, show(cell), "cannot be read; it must be a number")
        number = amount.number
        if not marks and amount != read_amount(cell, "."):
            why = "may have thousands or decimals; write it without a separator"
            raise UnreadableError(name, show(cell), why)
        if name in PRICES and number <= 0:
            if name == "call_price" and number == 0:
                return nan
            raise OutOfRangeError(name, show(cell), "must be above 0, per 100 of face value")
        if name == "price" and self._layout.options.prices == "32nds" and read_amount(cell):
            if (price := pointed_32nds(number)) is None:
                raise UnreadableError(name, show(cell), "is not in 32nds, as 99.16 and 99.162 are")
            return price
        if name in ("redemption", "call_price") and number <= max(FREQUENCIES_A_YEAR):
            raise OutOfRangeError(name, show(cell), "is too small to be per 100 of face value")
        if name in self._layout.units:
            if amount.has_percent_sign or self._layout.units[name] == "percent":
                number = float(_from_percent(number))
            if name == "rate" and abs(number) >= 1:
                raise OutOfRangeError(name, show(cell), f"would be a coupon of {number:.0%} a year")
        return number


def _vendors_basis(text: str) -> int:
    """To data vendors a bare 30/360 is the US rule, and any day count may end in NON-EOM."""
    name, is_non_eom = _NON_EOM.subn("", text)
    is_bare = notation.plain(name) == "30360"
    basis = Basis.BOND if is_bare else _argument("basis", Options()).read(name)
    return int(basis % Basis.BOND_NON_EOM + Basis.BOND_NON_EOM if is_non_eom else basis)


def _from_percent(number: Any) -> Any:
    """Rounded, so that 4.9 gives the very number that 0.049 does."""
    with np.errstate(over="ignore"):
        return np.where(abs(number) < 100, np.round(number / 100, 15), number / 100)


def _day(number: float) -> date:
    return to_date(number) if number == number else date.today()


def _in_its_century(name: str, cell: Any, when: date, settlement: date) -> date:
    """A maturity or call is the first such date after settlement. Any other is the nearest."""
    from dateutil.relativedelta import relativedelta

    year = settlement.year - settlement.year % 100 + when.year % 100
    years = [each for each in (year - 100, year, year + 100) if each <= date.max.year]
    dates = [when + relativedelta(year=each) for each in years]
    if name not in ("maturity", "call_date"):
        return min(dates, key=lambda each: abs(each - settlement))
    following = next((each for each in dates if each > settlement), None)
    if following is None or following - relativedelta(years=_MOST_YEARS_AHEAD) > settlement:
        reason = f"is past, or over {_MOST_YEARS_AHEAD} years away; write its year in four digits"
        raise UnreadableError(name, show(cell), reason)
    return following
