"""How a table is read: what `infer_layout` decides, and the same in words."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from xlbond.core.basis import Basis
from xlbond.core.markets import MARKETS
from xlbond.errors import show
from xlbond.table.meaning.headings import (
    FIELDS,
    MEASURES,
    RESULTS,
    WITH_CALLS,
    WITH_POSITIONS,
    candidates,
    headed,
    other_columns,
)
from xlbond.table.options import Options

DATES = ("settlement", "maturity", "dated", "first_coupon", "last_coupon", "call_date")
RATES = ("rate", "yield")
PRICES = ("price", "redemption", "call_price")

_ORDERS = {"DMY": "day first", "MDY": "month first", "YMD": "year first"}
_MEANINGS = {
    "settlement": "the settlement date",
    "frequency": "the number of coupons a year",
    "basis": "the day count",
    "price": "today's clean price",
}


@dataclass(frozen=True)
class Layout:
    options: Options
    headings: list[str]  # one for each column, though it may be empty
    places: dict[str, int]  # the column of each field
    rows: int
    settlement: date  # for a table without that column
    market: str  # for a row without one
    units: dict[str, str]  # "percent" or "decimal", for a rate or yield that has no % sign
    date_order: str | None
    decimal_mark: str  # for a position such as "1,500"; empty if no number shows it
    reasons: dict[str, str]  # why, for each of `units` and for "dates"

    @property
    def quote(self) -> str:
        """The field that the bonds are priced from."""
        return "price" if "price" in self.places else "yield"

    @property
    def kept(self) -> list[int]:
        """The columns that the output repeats: all but the results of an earlier run."""
        return [place for place, heading in enumerate(self.headings) if heading not in RESULTS]

    @property
    def added(self) -> list[str]:
        calls = WITH_CALLS if "call_date" in self.places else ()
        positions = WITH_POSITIONS if "position" in self.places else ()
        return [*MEASURES, *calls, *positions, "xb_problem"]

    def heading(self, place: int) -> str:
        return show(" ".join(self.headings[place].split()))


def decisions(layout: Layout) -> Iterator[tuple[str, str]]:
    """Each field with how it was read, or the default that was taken."""
    defaults = _defaults(layout)
    for name in ("settlement", "maturity", *RATES, "price", "market", "frequency", "basis",
                 "redemption", *DATES[2:], "call_price", "position"):  # fmt: skip
        if name in layout.places:
            yield name, f"column {layout.heading(layout.places[name])}{_reading(layout, name)}"
        elif name in defaults:
            yield name, defaults[name]
    if layout.date_order:
        order = layout.date_order
        yield "dates", f"{_ORDERS[order]} ({order}), {layout.reasons['dates']}"


def _reading(layout: Layout, name: str) -> str:
    if name in RATES:
        unit = "percent" if layout.units[name] == "percent" else "decimals"
        use = "; only compared with ours" if name == "yield" != layout.quote else ""
        return f", in {unit}: {layout.reasons[name]}{use}"
    if name == "market" and layout.options.market:
        return f"; where it has a gap, {layout.market}"
    ticks = ", with 32nds after the point" if layout.options.prices == "32nds" else ""
    mark = f", with {layout.decimal_mark!r} as the decimal mark" if layout.decimal_mark else ""
    return {
        "price": f", clean, per 100 of face value{ticks}",
        "basis": "; a bare 30/360 is the US rule",
        "position": f", as face amount{mark}",
    }.get(name, "")


def _defaults(layout: Layout) -> dict[str, str]:
    market, given = MARKETS[layout.market], layout.options
    whose = "the market's" if given.market else "the default"
    basis = {0: "30/360 US", 1: "actual/actual"}.get(market.basis, Basis(market.basis).names[0])
    by_row = "that of each row's market" if "market" in layout.places else ""
    return {
        "settlement": f"{layout.settlement}, {'as given' if given.settlement else 'today'}",
        "market": f"{layout.market}, as given" if given.market else "none, so the street method",
        "frequency": by_row or f"{market.frequency} a year, {whose}",
        "basis": by_row or f"{market.basis:d} ({basis}), {whose}",
        "redemption": "100, the default",
    }


def unused_columns(layout: Layout) -> Iterator[tuple[str, str]]:
    """Why a column that looks as if it counts does not, with the field that it could be."""
    headings, options = layout.headings, layout.options
    reasons = [
        ("last_coupon", other_columns(headings, "last coupon"), "taken as the coupon last paid"),
        ("dated", other_columns(headings, "issue"), "a reopening is issued after its dated date"),
        ("position", other_columns(headings, "quantity"), "it may not be a face amount"),
        ("call_price", candidates(headings, "call_date", options), "no column has call prices"),
        ("call_date", candidates(headings, "call_price", options), "no column has call dates"),
        ("", candidates(headings, "settlement", options), "a settlement date is given"),
        ("", candidates(headings, "market", options), "it names no market that xlbond has"),
    ]
    is_given = {"settlement": options.settlement, "price": options.price_from}
    for field, what in _MEANINGS.items():
        if not is_given.get(field):
            reasons.append((field, other_columns(headings, field), f"it may not be {what}"))
    reasons = [each for each in reasons if each[0] not in layout.places]
    for field, place in layout.places.items():
        counts = other_columns(headings, "count") if field == "position" else []
        others = headed(headings, FIELDS[field]) + counts
        reasons.append((field, others, f"the {field} is {layout.heading(place)}"))
    if "position" in layout.places:
        reasons.append(("", other_columns(headings, "adjustment"), "a position is as written"))
    said = {*layout.places.values(), *(n for n, each in enumerate(headings) if each in RESULTS)}
    for field, places, why in reasons:
        for place in () if field in options.columns else sorted(set(places) - said):
            said.add(place)
            yield f"{layout.heading(place)} is not used: {why}", field
    if len(layout.kept) < len(headings):
        yield "the xb_ columns of an earlier run are replaced", ""
