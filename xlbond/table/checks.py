"""What is said of each priced row: whether it agrees with the file, and any doubt or note."""

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlbond.api import functions
from xlbond.table.comparison import Comparison, Gap
from xlbond.table.meaning.bonds import Remark
from xlbond.table.meaning.cells import as_text, orders_of, tidy
from xlbond.table.meaning.fields import Bonds, Fields
from xlbond.table.meaning.identity import Identities
from xlbond.table.meaning.kinds import Mask
from xlbond.table.meaning.layout import NO_MARKET, Group, Layout
from xlbond.table.measures import Measurer, Results

_SHOWN = {"yield": ".3%", "accrued interest": ".3f", "duration": ".2f", "value": ",.0f"}


def check_column(remarks: Sequence[Remark], agrees: Mask) -> NDArray[Any]:
    """The remarks come in order of weight."""
    texts = np.where(agrees, "agrees", "").astype(object)
    has_text = agrees.copy()
    for level, text, rows, of_row in remarks:
        places = np.flatnonzero(rows)
        said = np.array(list(map(of_row, places.tolist())) if of_row else [text], object)
        texts[rows & has_text] += "; "
        texts[places] += f"{level}: " + said
        has_text |= rows
    texts[~has_text] = None
    return texts


def differences(gaps: dict[str, Gap], comparison: Comparison) -> Iterator[Remark]:
    def both(name: str, row: int) -> str:
        is_small = name == "value" and abs(gaps[name].theirs[row]) < 1000
        spec = ".2f" if is_small else _SHOWN[name]
        ours, theirs = (format(each[row], spec) for each in gaps[name][:2])
        return f"{name} {ours}, the file has {theirs}"

    for name, gap in gaps.items():
        yield Remark("differs", name, gap.size > 1, partial(both, name))
    if gap_in_yield := gaps.get("yield"):
        is_far = abs(gap_in_yield.ours - gap_in_yield.theirs) > gap_in_yield.limit
        text = "so near maturity, the rounding of the price moves the yield by over 10 bp"
        yield Remark("note", text, is_far & (gap_in_yield.size <= 1))
    text = "the file has figures to an earlier call; xb_yield and the risk are to maturity"
    yield Remark("note", text, comparison.to_a_call)


def doubts(fields: Fields, who: Identities, bonds: Bonds, layout: Layout) -> Iterator[Remark]:
    def as_read(name: str, row: int) -> str:
        written, read = as_text(tidy(fields.cells[name][row])), fields.values[name][row] * 100
        return f"{name.replace('rate', 'coupon')} {written} read as {read:.6g}%; give --rates"

    for matter, text in layout.doubts.items():
        if matter in layout.units:
            yield Remark("doubt", text, fields.values[matter] != 0, partial(as_read, matter))
        else:
            yield Remark("doubt", text, np.ones(fields.count, bool))
    if not {"frequency", "basis"} <= layout.places.keys():
        currencies = who.each(lambda each: _unplaced(each.group, layout))
        text = "nothing shows the market of bonds in {}, so US rules are used; give --market"
        yield Remark(
            "doubt",
            text.format("their currency"),
            currencies.astype(bool),
            lambda row: text.format(currencies[row]),
        )
    if layout.is_to_worst:
        has_call = ~np.isnat(bonds["call_date"]) if layout.has_calls else np.False_
        text = "the yield is to worst, but no call is given, so the price is to maturity"
        yield Remark("doubt", text, (bonds["rate"] > bonds["quote"]) & ~has_call)


def _unplaced(group: Group, layout: Layout) -> str:
    """The group's currency, if neither it nor the figures give a market."""
    return group.currency if group.market == NO_MARKET and group not in layout.conventions else ""


def notes(
    fields: Fields, who: Identities, bonds: Bonds, results: Results, layout: Layout
) -> Iterator[tuple[str, Any]]:
    """What else may make a row's results wrong, with the rows."""
    yld, price = results["xb_yield"], results["xb_price"]
    yield "its name or type says that its payments vary; they are taken as level", who.say("uneven")
    if layout.date_order and _has_dates_and_text(cells := fields.cells["maturity"]):
        yield (
            "a real date among dates in text; a spreadsheet may have swapped its day and month",
            np.array([isinstance(cell, date) and cell.month != cell.day <= 12 for cell in cells]),
        )
    no_dates = np.full(len(yld), np.datetime64("NaT", "D"))
    dated, first_coupon = bonds.get("dated", no_dates), bonds.get("first_coupon", no_dates)
    is_coupon_bond = bonds["rate"] != 0
    a_year_ago = bonds["settlement"] - np.timedelta64(366, "D")
    yield (
        "within a year of the issue date, and priced without an odd first coupon",
        (bonds.get("issue", no_dates) >= a_year_ago) & np.isnat(dated) & is_coupon_bond,
    )
    yield (
        "within a year of the dated date, with no first coupon date: a long first coupon needs one",
        (dated >= a_year_ago) & np.isnat(first_coupon) & is_coupon_bond,
    )
    if layout.has_calls:
        call, has_price = bonds["call_date"], ~np.isnan(bonds["call_price"])
        is_half = (np.isnat(call) == has_price) & (call != bonds["maturity"])
        yield "a call has only its date or its price, so is left out", is_half
        yield (
            "the call date has passed; a bond that is callable now needs its next one",
            (call <= bonds["settlement"]) & has_price,
        )
        if layout.quote == "yield" and not layout.is_to_worst:
            yield (
                "priced to maturity, though the call is worse; check that it is no yield to worst",
                results["xb_worst_date"] < bonds["maturity"],
            )
    if "other_basis" in bonds:
        text = "its day count's name has another meaning, which gives other results"
        yield f"{text}; write 30/360 US, 30/360 German or a number", _basis_matters(bonds, price)
    if "frequency" in layout.places:
        yield "6 coupons a year; check that the frequency is not in months", bonds["frequency"] == 6
    if "market" in layout.places and not layout.markets_are_countries:
        yield "no market is named, so the street method is used", bonds["market"] == NO_MARKET
    if "position" in bonds:
        yield "no position, so not in the totals", np.isnan(bonds["position"])
        yield "a linker with no index ratio, so not in the totals", np.isnan(bonds["index_ratio"])
    yield "a price below 5 or above 300; check that it is per 100", (price < 5) | (price > 300)
    yield "a yield above 30% or below -3%; check the units", (yld > 0.3) | (yld < -0.03)
    yield "a coupon below 0.1%; check its unit", (bonds["rate"] > 0) & (bonds["rate"] < 0.001)
    if layout.quote == "yield":
        yield "a yield within 0.1% of 0; check its unit", (yld != 0) & (abs(yld) < 0.001)


def _basis_matters(bonds: Bonds, price: NDArray[Any]) -> Mask:
    """Whether the other meaning of a name such as 30/360 changes a row's numbers."""
    matters = bonds["other_basis"] >= 0
    if matters.any():
        some = {name: values[matters] for name, values in bonds.items()}
        both = Measurer(some), Measurer({**some, "basis": some["other_basis"].astype(int)})
        paid = {"rate": some["rate"], "yld": some["yield"], "redemption": some["redemption"]}
        accrued = [measure(functions.accrued_interest, rate=some["rate"]) for measure in both]
        moved = abs(both[1](functions.price, **paid) - price[matters])
        matters[matters.copy()] = abs(accrued[0] - accrued[1]) + moved > 1e-7
    return matters


def _has_dates_and_text(cells: Sequence[Any]) -> bool:
    """So Excel leaves a file in a foreign date order: it converts only what fits its own."""
    has_dates = any(issubclass(kind, date) for kind in set(map(type, cells)))
    return has_dates and any(orders_of(tidy(cell)) for cell in set(cells))
