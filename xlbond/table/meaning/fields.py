"""Read the cells of a batch's terms, with the reason for each that cannot be read."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache, partial
from math import inf, nan
from numbers import Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlbond.core.basis import Basis
from xlbond.core.dates.calendar import UNIX_EPOCH, day_number, to_date
from xlbond.core.dates.grid import FREQUENCIES_A_YEAR
from xlbond.core.markets import MARKETS
from xlbond.errors import ArgumentError, OutOfRangeError, UnreadableError, show
from xlbond.reading import extended_rules, notation
from xlbond.reading.extended_rules import AnyDateReader
from xlbond.reading.readers import DateSettings, Reader
from xlbond.table.files.rows import Batch
from xlbond.table.meaning.cells import (
    REMEMBERED,
    amounts,
    as_text,
    joined,
    plain_numbers,
    pointed_32nds,
    read_amount,
    read_day,
    tidy,
    without_size,
)
from xlbond.table.meaning.columns import other_columns
from xlbond.table.meaning.in_text import terms_in_names
from xlbond.table.meaning.layout import DATES, DAYS, PRICES, Layout
from xlbond.table.options import Options
from xlbond.table.words.phrases import Phrases, words_of
from xlbond.table.words.rows import MONTHS, PERIODS

# An array for each field. Dates are datetime64, a market is its name, and a gap is NaN or NaT.
Bonds: TypeAlias = dict[str, NDArray[Any]]

_NUMERIC_CLUES = ("fx_rate", "index_ratio", "factor", "denomination")
_PERIODS, _MONTHS = Phrases(PERIODS), frozenset(words_of(MONTHS))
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


def given_day(name: str, options: Options) -> date:
    """The settlement or the trade date. Today, if it is not given."""
    value = getattr(options, name)
    if value is None:
        return date.today()
    settings = DateSettings(options.date1904, options.date_order or options.usual_date_order)
    reader = AnyDateReader(name, settings, optional=isinstance(value, Real))
    if value != value or (day := reader.read(value)) != day:
        raise _gap(name, value)
    return to_date(day)


def given_market(options: Options) -> str:
    number = _argument("market", options).read(options.market)
    if number != number:
        raise _gap("market", options.market)
    return list(MARKETS)[int(number)]


def _gap(name: str, value: Any) -> ArgumentError:
    return OutOfRangeError(name, show(value), "is a gap; leave it out, or give one value")


@dataclass(frozen=True)
class Fields:
    """A batch's terms as they are written. The table's date, of whatever kind, is "settlement"."""

    layout: Layout
    count: int
    cells: dict[str, Sequence[Any]]
    values: Bonds  # with NaN or NaT for a gap, and for a cell that is unreadable
    unreadable: dict[str, NDArray[np.bool_]]
    why: Callable[[str, int], str]  # a field has no value in a row

    def is_gap(self, name: str) -> NDArray[np.bool_]:
        return np.asarray(np.isnan(self.values[name]) & ~self.unreadable[name])

    def clue(self, name: str) -> NDArray[Any]:
        return self.values.get(name, np.full(self.count, nan))


class FieldReader:
    """Reads the batches of one table, and a cell that recurs only once."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._places = {"settlement" if k in DAYS else k: n for k, n in layout.places.items()}
        for place in other_columns(layout.headings, "issue")[:1]:
            self._places["issue"] = place
        if "basis" in self._places:
            self._places["other_basis"] = self._places["basis"]
        if layout.markets_are_countries:
            del self._places["market"]
        self._large = layout.large_terms
        settings = DateSettings(layout.options.date1904, layout.date_order)
        self._dates = {name: _date_reader(name, settings) for name in (*DATES, "issue")}
        self._dates["settlement"] = self._dates[layout.dated_by]
        remembered = lru_cache(REMEMBERED, typed=True)
        names = (*self._places, *layout.in_names)
        self._number = {name: remembered(partial(self._or_bad, name)) for name in names}
        self._reason = remembered(self._why_bad)

    def read(self, batch: Batch) -> Fields:
        layout, count = self._layout, len(batch.numbers)
        cells = {name: batch.column(place) for name, place in self._places.items()}
        for term in layout.in_names:
            cells[term] = terms_in_names(list(map(batch.column, layout.clues["name"])), term)
        days, values, unreadable = np.full(count, float(day_number(layout.day))), {}, {}
        for name in sorted(cells, key=lambda name: name != "settlement"):  # it gives the centuries
            numbers = self._column(name, cells[name], days)
            unreadable[name] = np.isinf(numbers)
            values[name] = np.where(unreadable[name], nan, numbers)
            days = values.get("settlement", days)
        values["settlement"] = days
        for name in values.keys() & self._dates:
            with np.errstate(invalid="ignore"):  # NaN becomes NaT
                values[name] = (values[name] - UNIX_EPOCH).astype("datetime64[D]")
        for name in _NUMERIC_CLUES:
            for place in layout.clues.get(name, ())[:1]:
                values[name] = amounts(batch.column(place), layout.decimal_mark or ".")
        if "rate" in values and np.isnan(values["rate"]).any():  # it may show that there is none
            for figure in (layout.figures.get("yield") or layout.figures.get("worst_yield", []))[
                :1
            ]:
                scale = 1 if figure.unit == "decimals" else 100
                values["own_yield"] = amounts(batch.column(figure.place), ".,") / scale

        def why(name: str, row: int) -> str:
            return self._reason(name, cells[name][row], _day(days[row]))

        return Fields(layout, count, cells, values, unreadable, why)

    def _column(self, name: str, cells: Sequence[Any], settlement: NDArray[Any]) -> NDArray[Any]:
        is_quick = name == "yield" or (name == "price" and self._layout.price_form != "32nds")
        if name in self._large:
            is_quick = self._layout.decimal_mark == "." or joined(cells) is None
        if is_quick and (plain := plain_numbers(cells)) is not None:
            if name == "price":
                return np.where(plain <= 0, _BAD, plain)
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
        name = self._layout.dated_by if name == "settlement" else name
        return f"{name} is missing{' from the name' * (name in self._layout.in_names)}"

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
        if name == "other_basis":
            return _other_basis(cell) if isinstance(cell, str) else nan
        if name == "basis" and isinstance(cell, str):
            return _vendors_basis(cell)
        if name == "frequency" and _NO_COUPONS.fullmatch(notation.plain(as_text(cell))):
            return 0
        if name == "frequency" and isinstance(cell, str) and (coupons := coupons_a_year(cell)):
            return coupons
        if name == "frequency" and self._layout.units.get(name) == "months":
            cell = coupons_a_year(f"{as_text(cell)} months") or cell
        if name in ("frequency", "basis", "market"):
            return float(_argument(name, self._layout.options).read(cell))
        return self._amount(name, cell)

    def _amount(self, name: str, cell: Any) -> float:
        marks = self._layout.decimal_mark if name in self._large else ".,"
        amount = read_amount(cell, marks, is_price=name in PRICES)
        if amount is None and name == "price":
            amount = read_amount(without_size(cell), is_price=True)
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
        if name == "price" and self._layout.price_form == "32nds" and read_amount(cell):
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
    name, is_non_eom = _NON_EOM.subn("", re.sub(r"(?i)(?<=actual)by(?=act|3)", "/", text))
    is_bare = notation.plain(name) == "30360"
    basis = Basis.BOND if is_bare else _argument("basis", Options()).read(name)
    return int(basis % Basis.BOND_NON_EOM + Basis.BOND_NON_EOM if is_non_eom else basis)


def _other_basis(text: str) -> float:
    """Of the two that a name such as 30/360 may mean, the one that a table does not take."""
    if (trade := notation.trade_basis(text)) is None:
        return nan
    return float(min({trade, _argument("basis", Options()).read(text)} - {_vendors_basis(text)}))


def coupons_a_year(text: str) -> int | None:
    """From the length of a period.

    >>> [coupons_a_year(text) for text in ("6 Monate", "Jahr", "1 an", "5 months", "2 Jahre")]
    [2, 1, 1, None, None]
    """
    words = words_of(text)
    if len(words) == 2 and words[0] in ("1", "2", "3", "6", "12") and words[1] in _MONTHS:
        return 12 // int(words[0])
    words = words[1:] if words[:1] == ["1"] else words
    return max(_PERIODS.meanings(words, at_start=True), default=None) if len(words) < 3 else None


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
