"""The extended rules: what each argument may be, and what it is when left out."""

from collections.abc import Mapping
from copy import copy
from functools import cache
from math import ulp
from typing import Any, ClassVar, Self

from xlbond.core.basis import Basis
from xlbond.core.dates.calendar import in_month, month_number
from xlbond.core.dates.grid import FREQUENCIES_A_YEAR, FREQUENCIES_IN_DAYS
from xlbond.core.markets import MARKETS
from xlbond.core.ops import Bools, Floats, Ints, Ops, either, is_not
from xlbond.core.terms import AS_MARKET, DATE_TERMS, NO_DATE, NO_MARKET
from xlbond.errors import OutOfRangeError, UnreadableError, show
from xlbond.reading import notation
from xlbond.reading.readers import CodeReader, DateReader, DateSettings, Reader

NO_PRICE = -1.0  # for a gap in a column of call prices
MOST_CALLS = 20_000  # a call on every day for 50 years
# A year or a price in the place of an optional date would be a day long past, and pass unseen.
_LEAST_SERIAL = 10_000

_FREQUENCY = (
    "1, 2, 4, 6 or 12 coupons a year, a word such as 'Annual', 'Semi-annual' or 'Quarterly' or, "
    "with basis 9 ('A/364') or 19, 7, 14, 28, 91, 182 or 364 days"
)
_BASIS = "a whole number from 0 to 19, or a name such as 'BOND', 'ACT/ACT' or 'A360' (see Basis)"
_DECIMAL = "a finite number, as a decimal (0.05 for 5%)"
_PER_100 = "per 100 of face value"

_EURO_COUNTRIES = (
    "Austria",
    "Belgium",
    "Finland",
    "Greece",
    "Ireland",
    "Netherlands",
    "Portugal",
    "Spain",
)
# What an unknown market's name may be close to, and the market to suggest for it.
_HINTS = {name: name for name in MARKETS} | dict.fromkeys(_EURO_COUNTRIES, "Euro government")
_HINTS |= {
    "Bund": "Germany",
    "BTP": "Italy",
    "JGB": "Japan",
    "OAT": "France",
    "TIPS": "US Treasury",
}


class RateReader(Reader):
    """Also a percentage with a fraction, such as '4 1/8%'."""

    def __init__(self, name: str, default: float | None = 0.0) -> None:
        super().__init__(name, _DECIMAL, default=default, percent=True)

    def _other(self, value: Any) -> Any:
        text = value.strip() if isinstance(value, str) else ""
        percent = notation.read_fraction(text[:-1]) if text.endswith("%") else None
        return super()._other(value) if percent is None else percent / 100


class PriceReader(Reader):
    """Also a price in 32nds, such as '99-16+'."""

    def _other(self, value: Any) -> Any:
        price = notation.read_32nds(value) if isinstance(value, str) else None
        return super()._other(value) if price is None else self._number(price, value)


class FrequencyReader(CodeReader):
    def _other(self, value: Any) -> Any:
        frequency = notation.read_frequency(value) if isinstance(value, str) else None
        return frequency or super()._other(value)


class BasisReader(CodeReader):
    """A basis by number, as a `Basis`, by one of its names, or as the trade spells it."""

    names: Mapping[str, int] = {
        notation.plain(name): basis.value for basis in Basis for name in basis.names
    }

    def as_the_trade(self, us: int) -> Self:
        """A reader for which a name with two meanings has the other. A bare 30/360 is `us`."""
        other = copy(self)
        other.names = {**self.names, **{n: b or us for n, b in notation.TRADE_BASES.items()}}
        return other

    def _other(self, value: Any) -> Any:
        if isinstance(value, Basis):
            return value.value
        if isinstance(value, str):
            if (
                basis := self.names.get(notation.plain(value), notation.read_basis(value))
            ) is not None:
                return basis
            if lacking := notation.lacking_basis(value):
                raise self._unreadable(
                    value, f"is {lacking}, a day count that xlbond does not have"
                )
        return super()._other(value)


class MarketReader(Reader):
    """A market by name."""

    dtype = CodeReader.dtype
    _BY_NAME: ClassVar = {notation.plain(name): place for place, name in enumerate(MARKETS)}

    def __init__(self) -> None:
        accepted = "one of " + ", ".join(map(repr, MARKETS))
        super().__init__("market", accepted, default=None, low=1, high=0)  # no number is in range
        self.gap = NO_MARKET

    def _other(self, value: Any) -> Any:
        if isinstance(value, str) and notation.plain(value) in self._BY_NAME:
            return self._BY_NAME[notation.plain(value)]
        if isinstance(value, str) and (near := notation.nearest(value, _HINTS)):
            nearest = dict.fromkeys(map(_HINTS.get, near))
            why = f"is not a market: did you mean {' or '.join(map(repr, nearest))}? "
            raise UnreadableError(self.name, show(value), f"{why}It must be {self.accepted}")
        return super()._other(value)


class AnyDateReader(DateReader):
    """Also a date as eight digits, such as 20250717, which is too many for a serial."""

    def __init__(self, name: str, settings: DateSettings, *, optional: bool = False) -> None:
        super().__init__(name, settings)
        self._last_serial, self.high = self.high, 99_991_231
        self.accepted += ", or eight digits such as 20250717"
        if optional:
            self.gap, self.low = NO_DATE, _LEAST_SERIAL
            self.accepted += f"; a number below {_LEAST_SERIAL} is taken for a year or a price"

    def refine(self, xp: Ops, number: Floats) -> tuple[Ints, Bools]:
        day, allowed = super().refine(xp, number)
        is_digits = number > self._last_serial
        if not xp.any(is_digits):
            return day, allowed
        digits = xp.as_int(number)
        year, month, day_of_month = digits // 10_000, digits // 100 % 100, digits % 100
        exists = (digits == number) & (year >= 1600) & (month >= 1) & (month <= 12)
        when = in_month(xp, exists * month_number(year, month), day_of_month)
        exists = exists & (day_of_month >= 1) & (day_of_month == when.day)
        return either(is_digits, when.number, day), allowed & (exists | is_not(is_digits))


@cache
def readers(
    settings: DateSettings, *, truncate: bool, has_market: bool = True
) -> dict[str, Reader]:
    """A reader for each argument, by name. Cells `truncate` a fractional frequency or basis."""
    frequencies = FREQUENCIES_A_YEAR + FREQUENCIES_IN_DAYS
    usual = MARKETS["none"]
    frequency, basis = (AS_MARKET, AS_MARKET) if has_market else (usual.frequency, usual.basis)
    each = (
        AnyDateReader("settlement", settings),
        AnyDateReader("maturity", settings),
        AnyDateReader("trade_date", settings),
        AnyDateReader("date", settings),
        Reader("base", "the index on the dated date, above 0", default=None, low=ulp(0.0)),
        RateReader("rate"),
        RateReader("yld"),
        RateReader("discount", default=None),
        PriceReader(
            "price", f"a finite number, {_PER_100}, or 32nds such as '99-16+'", default=None
        ),
        Reader("redemption", f"a finite number, 0 or more, {_PER_100}", default=100.0, low=0.0),
        FrequencyReader("frequency", _FREQUENCY, frequencies, default=frequency, truncate=truncate),
        BasisReader("basis", _BASIS, map(int, Basis), default=basis, truncate=truncate),
        MarketReader(),
        *(AnyDateReader(name, settings, optional=True) for name in DATE_TERMS),
    )
    return {reader.name: reader for reader in each}


def call_names(place: int) -> tuple[str, str]:
    return f"calls[{place}] date", f"calls[{place}] price"


def call_readers(count: int, settings: DateSettings) -> list[Reader]:
    """A date and a price for each call, in turn."""
    if count > MOST_CALLS:
        raise OutOfRangeError("calls", show(count), f"are too many; the most is {MOST_CALLS:,}")
    each: list[Reader] = []
    for date_name, price_name in map(call_names, range(count)):
        accepted = f"a number above 0 and below {_LEAST_SERIAL}, {_PER_100}; the date comes first"
        price = PriceReader(price_name, accepted, default=None, low=0.0, high=_LEAST_SERIAL - 1e-9)
        price.gap = NO_PRICE
        each += [AnyDateReader(date_name, settings, optional=True), price]
    return each
