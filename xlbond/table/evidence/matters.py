"""What may be open in a table's rates, prices, dates and positions, and the readings of each."""

from collections.abc import Iterator
from math import log

import numpy as np

from xlbond.errors import show
from xlbond.table.comparison import Floats
from xlbond.table.evidence.choosing import Change, Matter
from xlbond.table.evidence.scan import Scan
from xlbond.table.files.rows import Batch
from xlbond.table.meaning.cells import amounts
from xlbond.table.meaning.columns import multiple_in, other_columns
from xlbond.table.meaning.identity import Identities
from xlbond.table.meaning.in_text import terms_in_names
from xlbond.table.meaning.layout import Layout
from xlbond.table.options import CHOICES, TableError
from xlbond.table.words.countries import ANY_OTHER_CURRENCY, CURRENCIES

_LIKELY_PRICES = 5, 300
# In logarithms: a handicap on a fund that is not in dollars, and a lead that shows nothing.
_NOT_DOLLARS, _CLOSE_RATES = 0.2, 0.1


def unit(name: str, scan: Scan, sample: Batch, layout: Layout, shown_as: str) -> Matter:
    """Percent or decimals, for the "rate" or the "yield"."""

    def read_in(unit: str, why: str) -> Change:
        return {"units": {name: unit}, "reasons": {name: why}}

    if name in layout.in_names:
        return Matter(name, [read_in("percent", "as in a name")])
    place = layout.places[name]
    heading, sizes = layout.headings[place], scan.rates[place]
    if not sizes.count:
        why = "the cells have a % sign" if sizes.signed else "none is above 0"
        return Matter(name, [read_in("percent", why)])
    if layout.options.rates:
        return Matter(name, [read_in(layout.options.rates, "as given")])
    if name == "rate" and (named := _unit_in_names(sample, place, layout)):
        return Matter(name, [read_in(named, "as the coupons in the names show")])
    found, why = sizes.unit(heading, shown_as, are_coupons=name == "rate")
    if found == "percent":
        return Matter(name, [read_in(found, why)])
    if found == "decimal":
        doubt = f"{layout.heading(place)} is read in decimals, and may be in percent; give --rates"
        return Matter(
            name, [read_in(found, why), read_in("percent", "")], None, doubt * sizes.are_high
        )
    reason = f"{show(heading.strip())} may be in percent or in decimals: {why}"
    order = CHOICES["rates"][:: 1 if sizes.are_high else -1]
    return Matter(name, [read_in(each, "") for each in order], TableError(reason, "rates", order))


def _unit_in_names(sample: Batch, place: int, layout: Layout) -> str:
    if not (names := [sample.column(each) for each in layout.clues.get("name", ())]):
        return ""
    named, written = (
        amounts(terms_in_names(names, "rate"), ".,"),
        amounts(sample.column(place), ".,"),
    )
    percent, decimal = ((abs(written * each / named - 1) < 0.05).sum() for each in (1, 100))
    return "percent" if percent > 3 * decimal else "decimal" if decimal > 3 * percent else ""


def date_order(scan: Scan, layout: Layout, who: Identities) -> Matter:
    """The order of the dates that are written in numbers."""

    def settled(order: str | None, why: str) -> Matter:
        return Matter("dates", [{"date_order": order, "reasons": {"dates": why}}])

    options, dates, others = layout.options, scan.dates, scan.other_dates
    if options.date_order:
        return settled(options.date_order, "as given")
    settled_by = dates.settled_by or others.settled_by
    if len(settled_by) == 1:
        [(order, cell)] = settled_by.items()
        return settled(order, f"as {show(cell)} shows")
    if len(settled_by) > 1 and (dates.settled_by or dates.unsettled):
        orders = tuple(sorted(settled_by))
        examples = " and ".join(f"{show(settled_by[order])} is {order}" for order in orders)
        error = TableError(f"the dates are in two orders: {examples}", "date_order", orders)
        return settled(orders[0], "")._replace(question=error)
    if not (example := dates.unsettled or scan.own_dates.unsettled):
        return settled(None, "")
    if options.usual_date_order in ("DMY", "MDY"):
        return settled(options.usual_date_order, "as in Excel")
    is_american = {each.group.currency for each in who.distinct} - {""} == {"USD"}
    orders = ("MDY", "DMY") if is_american else ("DMY", "MDY")
    readings: list[Change] = [{"date_order": each, "reasons": {"dates": ""}} for each in orders]
    reason = f"no date shows whether the day or the month is first in {show(example)}"
    if dates.unsettled:
        return Matter("dates", readings, TableError(reason, "date_order", orders))
    return Matter(
        "dates", readings, None, f"{reason}, and it is read as {orders[0]}; give --date-order"
    )


def price_form(scan: Scan, sample: Batch, layout: Layout) -> Matter:
    """Per 100 of face value, or else in 32nds, per bond, or in the fund's currency."""
    place, given = layout.places["price"], layout.options.prices
    if layout.price_form == "value":
        return Matter("price form", [{}])
    if given == "32nds":
        return Matter("price form", [{"price_form": "32nds"}])
    forms, question, doubt, hint, points = ["per 100"], None, "", "", scan.prices[place]
    if not given and points.could_be_32nds:
        forms.append("32nds")
        reason = f"no price has over 31 after its point, so {show(points.example)} may be in 32nds"
        question = TableError(reason, "prices", CHOICES["prices"]) if points.look_so else None
        doubt = f"{reason}; give --prices" * points.hint_so
        hint = "the file's figures hint that the prices are in 32nds; if so, give --prices 32nds"
    prices = amounts(sample.column(place), ".,")
    if "denomination" in layout.clues:
        per_bond = prices * 100 / _clue(sample, layout, "denomination")
        is_shown = likely_share(per_bond) >= 0.8 > likely_share(prices)
        forms.insert(0 if is_shown else len(forms), "per bond")
    if likely_share(prices) < 0.5:
        forms += ["per 1,000", "per 1"]
    if "fx_rate" in layout.clues:
        rates = _clue(sample, layout, "fx_rate") ** layout.fx_power
        is_shown = likely_share(prices / rates) >= 0.9 and likely_share(prices) < 0.5
        forms.insert(0 if is_shown else len(forms), "converted")
    if forms[0] == "per 100" and likely_share(prices) < 0.5 and (prices > 0).any():
        doubt = "the prices are read per 100 of face value, but most are below 5 or above 300"
    return Matter("price form", [{"price_form": form} for form in forms], question, doubt, hint)


def dirtiness(layout: Layout) -> Matter:
    heading = layout.heading(layout.places["price"])
    if layout.options.dirty is not None or layout.is_dirty or "clean" in heading.lower():
        return Matter("dirty", [{}])
    readings: list[Change] = [{"is_dirty": False}, {"is_dirty": True}]
    doubt = f"the prices come from {heading}, taken to be without accrued interest; see --dirty"
    hint = f"the file's figures hint that {heading} includes accrued interest; if so, give --dirty"
    return Matter("dirty", readings, None, doubt * (layout.price_form == "value"), hint=hint)


def likely_share(prices: Floats) -> float:
    """The share of the prices that could be per 100."""
    low, high = _LIKELY_PRICES
    return float(((prices > low) & (prices < high)).sum() / max((prices > 0).sum(), 1))


def _clue(sample: Batch, layout: Layout, name: str) -> Floats:
    return amounts(sample.column(layout.clues[name][0]), layout.decimal_mark or ".")


def fx_direction(sample: Batch, layout: Layout, who: Identities) -> Matter:
    """Whether to divide an amount by its FX rate or multiply it, by the currencies' sizes."""
    rates, own = _clue(sample, layout, "fx_rate"), who.each(lambda each: each.group.currency)
    rows = (rates > 0) & (rates != 1)
    if not rows.any():
        return Matter("fx_rate", [{}])
    logs, own = np.log(rates[rows]), own[rows]
    sizes = np.array(list(map(_log_per_dollar, own)))
    bases = [layout.base_currency] if layout.base_currency else CURRENCIES.keys() - set(own)

    def misfit(power: int) -> float:
        """The right way round, each rate turns a dollar's worth into the fund's dollar's worth."""
        return min(
            float(abs(sizes + power * logs - _log_per_dollar(base)).mean())
            + _NOT_DOLLARS * (base != "USD")
            for base in bases or ["USD"]
        )

    power = min((-1, 1), key=misfit)
    heading = layout.heading(layout.clues["fx_rate"][0])
    doubt = (
        f"values are {'multiplied' if power > 0 else 'divided'} by {heading}, which may be the "
        "other way round; check the totals"
    )
    is_close = "position" in layout.places and misfit(-power) - misfit(power) < _CLOSE_RATES
    return Matter("fx_rate", [{"fx_power": power}, {"fx_power": -power}], None, doubt * is_close)


def _log_per_dollar(currency: str) -> float:
    return log(CURRENCIES.get(currency, ANY_OTHER_CURRENCY).per_dollar)


def quantities(layout: Layout) -> Iterator[Change]:
    """What else may be the position, which the file's values would show."""
    units = (1.0, 1000.0, *[None] * ("denomination" in layout.clues))
    for place in other_columns(layout.headings, "quantity"):
        for each in units if "position" not in layout.options.columns else ():
            yield {"places": {"position": place}, "position_unit": each}


def position_in(place: int, layout: Layout) -> Change:
    return {"places": {"position": place}, "position_unit": multiple_in(layout.headings[place])}
