"""How a table is read: what `infer_layout` decides."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from xlbond.core.markets import MARKETS
from xlbond.core.terms import DATE_TERMS
from xlbond.errors import show
from xlbond.table.options import Options
from xlbond.table.words.headings import CHECKS, MEASURES, RESULTS, WITH_CALLS, WITH_POSITIONS

DAYS = ("settlement", "trade_date", "valuation_date")  # what may date a table, best first
DATES = (*DAYS, "maturity", *DATE_TERMS, "call_date")
RATES = ("rate", "yield")
PRICES = ("price", "redemption", "call_price")
NO_MARKET = next(iter(MARKETS))
MARKETS_LAG = -1


class Group(NamedTuple):
    """Rows that are likely to share their conventions, and so are judged together."""

    currency: str  # given or likely; empty if nothing shows it
    issuer: str  # the market of the government that they seem to be of, or empty
    market: str  # before the figures are heard
    is_stated: bool  # by a flag or a column, so that the figures do not change it


class Convention(NamedTuple):
    market: str
    frequency: int  # for a row that gives none
    basis: int
    lag: int = 0  # weekdays from a date of valuation to settlement, or `MARKETS_LAG`

    @classmethod
    def of(cls, market: str) -> "Convention":
        return cls(market, MARKETS[market].frequency, MARKETS[market].basis)


class Figure(NamedTuple):
    """A column of the file's own results."""

    place: int
    rounding: float  # half its last digit
    unit: str = ""  # a key of the scales in `checks`; empty until it is known


@dataclass(frozen=True)
class Layout:
    options: Options
    headings: list[str]  # one for each column, though it may be empty
    places: dict[str, int]  # the column of each term
    clues: dict[str, list[int]]  # the columns that say what a row is
    figures: dict[str, list[Figure]]
    rows: int
    decimal_mark: str  # for an amount such as "1,500"; empty if no number shows it
    market: str  # as given, or none
    markets_are_countries: bool = False  # the Market column holds countries that are no market
    rows_are_named: bool = False  # most have a name or an identifier
    placeholders: tuple[date, ...] = ()  # maturities that stand for none

    dated_by: str = "settlement"  # which of `DAYS` the column, or else `day`, is
    day: date = field(default_factory=date.today)
    title_date: Any = None  # it fills a last column, so that the output keeps it
    date_order: str | None = None
    in_names: tuple[str, ...] = ()  # the terms that are taken from the names
    units: dict[str, str] = field(default_factory=dict)  # of a rate or yield with no % sign
    price_form: str = "per 100"  # or another key of `description.PRICE_FORMS`
    price_rounding: float = 0.0
    is_dirty: bool = False
    is_to_worst: bool = False  # of the yield that the bonds are priced from
    position_unit: float | None = 1.0  # the face amount that 1 stands for; None: the denomination
    fx_power: int = -1  # an amount times the FX rate to this power is in the fund's currency
    exchange: Mapping[str, float] = field(default_factory=dict)  # as the file's values imply
    base_currency: str = ""  # that of the one total, where amounts are converted
    splits_by_likely_currency: bool = False
    conventions: Mapping[Group, Convention] = field(default_factory=dict)  # that figures show

    reasons: dict[str, str] = field(default_factory=dict, compare=False)  # by what they decided
    doubts: dict[str, str] = field(default_factory=dict, compare=False)

    @property
    def quote(self) -> str:
        """The field that the bonds are priced from."""
        return "price" if "price" in self.places else "yield"

    @property
    def large_terms(self) -> tuple[str, ...]:
        """Those in which "1,500" may be thousands."""
        return ("position", "price") if self.price_form == "value" else ("position",)

    @property
    def has_calls(self) -> bool:
        return "call_date" in self.places and "call_price" in self.places

    @property
    def kept(self) -> list[int]:
        """The columns that the output repeats: all but the results of an earlier run."""
        return [place for place, heading in enumerate(self.headings) if heading not in RESULTS]

    @property
    def added(self) -> list[str]:
        calls = WITH_CALLS if self.has_calls else ()
        positions = WITH_POSITIONS if "position" in self.places else ()
        return [*MEASURES, *calls, *positions, "xb_problem", *CHECKS]

    def heading(self, place: int) -> str:
        return show(" ".join(self.headings[place].split()))

    def convention(self, group: Group) -> Convention:
        return self.conventions.get(group) or Convention.of(group.market)
