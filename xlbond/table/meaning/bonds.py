"""Make bonds of a batch's rows: the terms that each is priced on, or why it is not priced."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlbond.api.periods import settlement_date
from xlbond.core.basis import Basis
from xlbond.core.terms import OPTIONAL_TERMS
from xlbond.errors import BondError
from xlbond.table.meaning.fields import Bonds, Fields
from xlbond.table.meaning.identity import Identities
from xlbond.table.meaning.kinds import NO_BONDS, Kinds, Mask
from xlbond.table.meaning.layout import MARKETS_LAG, NO_MARKET, Layout

Problems: TypeAlias = dict[int, str]  # by the row's place in its batch

_OPTIONAL = (*OPTIONAL_TERMS, "call_date", "call_price", "position")
_NOT_PRICED = {
    "floater": "a floating rate: a fixed-rate formula would mislead",
    "pool": "a pool of loans, which repays early: a fixed-rate formula would mislead",
}
_PRICE_SCALES = {"per 1,000": 0.1, "per 1": 100.0}
_DISCOUNTS = 1, 25  # in percent. A lower quote may be a decimal rate, or a price per 1.
_NO_DAY = np.datetime64("NaT", "D")


class Remark(NamedTuple):
    """What the user should know of some rows, although they have results."""

    level: str  # "differs", "doubt" or "note"
    text: str
    rows: Mask
    of_row: Callable[[int], str] | None = None  # the text, with one row's own figures


@dataclass(frozen=True)
class Prepared:
    bonds: Bonds  # see `Priced`
    remarks: list[Remark]
    problems: Callable[[], Problems]  # worded only when they are wanted


def prepare(fields: Fields, who: Identities, kinds: Kinds, layout: Layout) -> Prepared:
    bonds = dict(fields.values)
    for part in ("market", "frequency", "basis"):
        bonds[part] = _convention(who, layout, part)
    bonds.setdefault("redemption", np.full(fields.count, 100.0))
    has_no_coupon = kinds.are("bill", "zero")
    forgiven = {name: has_no_coupon & fields.is_gap(name) for name in _coupon_terms(fields)}
    is_perpetual = kinds.are("perpetual")
    forgiven["maturity"] = is_perpetual
    remarks = [
        *_coupons(bonds, fields, who, kinds),
        *_settle(bonds, who, layout),
        *_treasuries(bonds, who, kinds, layout),
        *_to_call(bonds, is_perpetual),
    ]
    has_market = who.each(
        lambda each: each.group.is_stated and each.group.market != NO_MARKET, bool
    )
    for name in filter(fields.cells.__contains__, ("frequency", "basis")):
        rows = has_market & fields.is_gap(name) & ~has_no_coupon
        forgiven[name] |= rows
        remarks.append(Remark("note", f"no {name} is given, so its market's is used", rows))
    _scale(bonds, fields, who, kinds, layout)

    faults: list[tuple[Mask, str | Callable[[int], str]]] = [
        *((kinds.are(kind), why) for kind, why in _NOT_PRICED.items()),
        (
            is_perpetual & np.isnat(bonds["maturity"]),
            "a perpetual has no maturity, and this one has no call date ahead to be priced to",
        ),
        *_unread(fields, forgiven),
        (
            (fields.clue("frequency") == 0) & (bonds["rate"] != 0),
            "frequency says that there are no coupons, but the rate is not 0; interest paid at "
            "maturity is not priced",
        ),
        (np.isnat(bonds["settlement"]), lambda row: _why_unsettled(fields, bonds, row)),
        (np.isnan(bonds[layout.quote]), "the price needs an FX rate, denomination or position"),
    ]
    is_bond = ~kinds.are(*NO_BONDS)
    is_sound = is_bond & ~np.any([rows for rows, _ in faults], axis=0)
    bonds["quote"] = np.where(is_sound, bonds[layout.quote], np.nan)

    def problems() -> Problems:
        found: Problems = {}
        for rows, why in faults:
            for row in set(np.flatnonzero(rows & is_bond).tolist()).difference(found):
                found[row] = why if isinstance(why, str) else why(row)
        return found

    return Prepared(bonds, remarks, problems)


def _convention(who: Identities, layout: Layout, part: str) -> NDArray[Any]:
    dtype = object if part == "market" else int
    return who.each(lambda each: getattr(layout.convention(each.group), part), dtype)


def _coupon_terms(fields: Fields) -> list[str]:
    return [name for name in ("rate", "frequency", "basis") if name in fields.cells]


def _unread(fields: Fields, forgiven: dict[str, Mask]) -> Iterator[tuple[Mask, Any]]:
    for name in fields.cells:
        if name not in ("issue", "other_basis"):
            rows = fields.unreadable[name] if name in _OPTIONAL else np.isnan(fields.values[name])
            rows = rows & ~forgiven[name] if name in forgiven else rows
            yield rows, lambda row, name=name: fields.why(name, row)


def _coupons(bonds: Bonds, fields: Fields, who: Identities, kinds: Kinds) -> Iterator[Remark]:
    """A row's own frequency and basis win. One without coupons is compounded as its market is."""
    yield Remark(
        "note",
        "a bill pays no coupon, so its rate is not used",
        kinds.are("bill") & (bonds["rate"] > 0),
    )
    is_unsaid = kinds.are("zero") & fields.is_gap("rate") & ~who.say("zero") & ~who.say("bill")
    yield Remark("note", "no coupon is given, and the file's yield shows that it is 0", is_unsaid)
    bonds["rate"] = np.where(kinds.are("bill", "zero"), 0.0, bonds["rate"])
    frequency, basis = fields.clue("frequency"), fields.clue("basis")
    if fields.layout.units.get("frequency") == "months":
        yield Remark("note", "its frequency is read as the months between coupons", frequency > 0)
    bonds["frequency"] = np.where(frequency > 0, frequency, bonds["frequency"]).astype(int)
    bonds["basis"] = np.where(basis >= 0, basis, bonds["basis"]).astype(int)
    if "other_basis" in bonds:
        is_bare = (bonds["other_basis"] >= 0) & (basis == Basis.BOND)
        bonds["basis"][is_bare & (bonds["market"] == "US municipal")] = Basis.BOND_NON_EOM


def _settle(bonds: Bonds, who: Identities, layout: Layout) -> Iterator[Remark]:
    if layout.dated_by != "settlement":
        lags, days = _convention(who, layout, "lag"), bonds["settlement"].copy()
        if layout.dated_by == "trade_date":
            lags[:] = MARKETS_LAG
        later = (lags > 0) & ~np.isnat(days)
        days[later] = np.busday_offset(days[later], lags[later], roll="backward")
        if (by_market := lags == MARKETS_LAG).any():
            markets = _lagged_as(bonds["market"])
            days[by_market] = settlement_date(days[by_market], markets[by_market], errors="coerce")
            text = "no market gives the days to settlement, so the US ones are used; give --market"
            yield Remark("doubt", text, by_market & (bonds["market"] == NO_MARKET))
        bonds["settlement"] = days
    dated = bonds.get("dated", _NO_DAY)
    is_new = (dated > bonds["settlement"]) & (dated < bonds["maturity"])
    yield Remark("note", "priced at its dated date", is_new)
    bonds["settlement"] = np.where(is_new, dated, bonds["settlement"])
    if "first_coupon" in bonds:
        # Once the first coupon is paid, any dated date before it gives the same results.
        first = bonds["first_coupon"]
        is_needless = np.isnat(dated) & (first <= bonds["settlement"])
        bonds["dated"] = np.where(is_needless, first - np.timedelta64(1, "D"), dated)


def _treasuries(bonds: Bonds, who: Identities, kinds: Kinds, layout: Layout) -> Iterator[Remark]:
    """Dealers quote a bill by its discount rate, and brokers may not mark TIPS as such."""
    is_treasury = who.each(lambda each: each.group.issuer == "US Treasury", bool)
    if not is_treasury.any():
        return
    maturity, days = bonds["maturity"], (bonds["maturity"] - bonds["settlement"]).astype(float)
    if layout.quote == "price" and layout.price_form == "per 100":
        quote, (low, high) = bonds["price"], _DISCOUNTS
        is_discount = is_treasury & kinds.are("bill") & (quote > low) & (quote < high)
        bonds["price"] = np.where(is_discount, 100 - quote * days / 360, quote)
        yield Remark("note", "its price is read as a discount rate, in percent", is_discount)
    # Of the plain notes issued since 2007, only the 3-year ones are due on these days.
    month = maturity.astype("datetime64[M]")
    is_tips_day = (month.astype(int) % 3 == 0) & (maturity == month + np.timedelta64(14, "D"))
    is_likely = is_tips_day & (days > 3.1 * 365) & (bonds["rate"] < 0.04)
    is_likely &= is_treasury & kinds.are("bond") & (maturity >= np.datetime64("2011-04-15"))
    text = "its maturity is that of a TIPS; if it is one, its yield is real and its value too low"
    yield Remark("note", text, is_likely)


def _lagged_as(markets: NDArray[Any]) -> NDArray[Any]:
    return np.where(markets == NO_MARKET, "US corporate", markets)


def _why_unsettled(fields: Fields, bonds: Bonds, row: int) -> str:
    try:
        settlement_date(fields.values["settlement"].item(row), _lagged_as(bonds["market"])[row])
    except BondError as error:
        return str(error)
    return "the trade has no settlement date"


def _to_call(bonds: Bonds, is_perpetual: Mask) -> Iterator[Remark]:
    """A perpetual's call takes the place of its maturity."""
    if not is_perpetual.any():
        return
    call, price = bonds.get("call_date", _NO_DAY), bonds.get("call_price", np.array(np.nan))
    ahead = np.where(call > bonds["settlement"], call, _NO_DAY)
    bonds["maturity"] = np.where(is_perpetual, ahead, bonds["maturity"])
    bonds["redemption"] = np.where(is_perpetual, np.nan_to_num(price, nan=100), bonds["redemption"])
    with suppress(KeyError):
        bonds["last_coupon"] = np.where(is_perpetual, _NO_DAY, bonds["last_coupon"])
    yield Remark("note", "a perpetual, priced to its call", is_perpetual & (price > 0))
    text = "a perpetual, priced to its call at 100, as it has no call price"
    yield Remark("note", text, is_perpetual & ~(price > 0))


def _scale(bonds: Bonds, fields: Fields, who: Identities, kinds: Kinds, layout: Layout) -> None:
    """Prices per 100 in the bond's currency, positions as face amounts, and what converts them."""
    fx_rate, denomination = fields.clue("fx_rate"), fields.clue("denomination")
    rate = np.where(fx_rate > 0, fx_rate, np.nan) ** layout.fx_power
    if layout.exchange:
        rate = who.each(lambda each: layout.exchange.get(each.group.currency, np.nan), float)
    if "position" in bonds:
        bonds["position"] = bonds["position"] * (layout.position_unit or denomination)
    if "price" in bonds:
        scales = {**_PRICE_SCALES, "per bond": 100 / denomination, "converted": 1 / rate}
        if layout.price_form == "value":
            held = np.where(bonds["position"] > 0, bonds["position"], np.nan)
            scales["value"] = 100 / held / np.nan_to_num(rate, nan=1.0)
        bonds["price"] = bonds["price"] * scales.get(layout.price_form, 1.0)
    own = who.each(
        lambda each: each.group.currency if layout.splits_by_likely_currency else each.currency
    )
    bonds["currency"] = np.where(np.isnan(rate), own, layout.base_currency)
    bonds["exchange_rate"] = np.nan_to_num(rate, nan=1.0)
    ratio = np.where(
        fields.clue("index_ratio") > 0, fields.clue("index_ratio"), fields.clue("factor")
    )
    bonds["index_ratio"] = np.where(kinds.are("linker"), np.where(ratio > 0, ratio, np.nan), 1.0)
