"""How a table was read, in words."""

from collections.abc import Iterator, Mapping

from xlbond.core.basis import Basis
from xlbond.core.terms import DATE_TERMS
from xlbond.errors import show
from xlbond.table.meaning.columns import candidates, headed, other_columns
from xlbond.table.meaning.layout import DAYS, MARKETS_LAG, NO_MARKET, RATES, Group, Layout
from xlbond.table.words.headings import FIELDS, RESULTS

_ORDERS = {"DMY": "day first", "MDY": "month first", "YMD": "year first"}
_MEANINGS = {
    "settlement": "the settlement date",
    "frequency": "the number of coupons a year",
    "basis": "the day count",
    "price": "today's clean price",
}
PRICE_FORMS = {
    "per 100": "per 100 of face value",
    "32nds": "per 100 of face value, with 32nds after the point",
    "per bond": "for one bond of its denomination",
    "per 1,000": "per 1,000 of face value",
    "per 1": "per 1 of face value",
    "value": "as the value of the position",
    "converted": "in the fund's currency, and turned back by the FX rate",
}
_MOST_GROUPS = 12


def counted(count: int, one: str, several: str) -> str:
    return f"{count:,} {one if count == 1 else several}"


def settlement(layout: Layout) -> str:
    options, place = layout.options, layout.places.get(layout.dated_by)
    if place is None:
        is_given = options.settlement is not None or options.trade_date is not None
        source = f"{layout.day}, {'as given' if is_given else layout.reasons.get('day', 'today')}"
    elif layout.title_date is not None:
        source = f"{show(layout.title_date)}, from a title; the output keeps it in a column"
    else:
        source = f"column {layout.heading(place)}"
    return {
        "trade_date": f"each market's lag after the trade date: {source}",
        "valuation_date": f"the date of valuation: {source}",
    }.get(layout.dated_by, source)


def decisions(layout: Layout, groups: Mapping[Group, int]) -> Iterator[tuple[str, str]]:
    """Each field with how it was read, or the default that was taken."""
    yield "settlement", settlement(layout)
    for name in ("maturity", *RATES, "price", "market", "frequency", "basis", "redemption",
                 *DATE_TERMS, "call_date", "call_price", "position"):  # fmt: skip
        if name in layout.places:
            yield name, f"column {layout.heading(layout.places[name])}{_reading(layout, name)}"
        elif name in layout.in_names:
            yield name, "from each row's name"
        elif name == "redemption":
            yield name, "100, the default"
        if name == "market":
            yield from ((name, text) for text in _conventions(layout, groups))
    if "fx_rate" in layout.clues:
        how = "multiplied" if layout.fx_power > 0 else "divided"
        yield "fx_rate", f"values are {how} by column {layout.heading(layout.clues['fx_rate'][0])}"
    elif layout.exchange:
        rates = ", ".join(f"{code or 'other'} {rate:.6g}" for code, rate in layout.exchange.items())
        yield "fx_rate", f"as the file's values imply: {rates}"
    if layout.date_order:
        order, why = layout.date_order, layout.reasons["dates"] or "as a guess"
        yield "dates", f"{_ORDERS[order]} ({order}), {why}"
    checked = [
        f"{layout.heading(each.place)} ({each.unit})" if each.unit else layout.heading(each.place)
        for name, figures in layout.figures.items()
        for each in figures * (name != "weight")
    ]
    if checked:
        yield "checked by", ", ".join(checked)


def _reading(layout: Layout, name: str) -> str:
    def why(*matters: str) -> str:
        return next((f", {layout.reasons[each]}" for each in matters if each in layout.reasons), "")

    if name in RATES:
        unit = "percent" if layout.units[name] == "percent" else "decimals"
        worst = "; it is to worst" * (name == "yield" and layout.is_to_worst)
        return f", in {unit}: {layout.reasons[name]}{worst}"
    if name == "price":
        form = f"{'dirty' if layout.is_dirty else 'clean'}, {PRICE_FORMS[layout.price_form]}"
        return f", {form}{why('price column', 'price form', 'dirty')}"
    if name == "position":
        size = layout.position_unit
        unit = (
            "a count of bonds" if size is None else "face amount" + f" in {size:,.0f}s" * (size > 1)
        )
        mark = f", with {layout.decimal_mark!r} as the decimal mark" if layout.decimal_mark else ""
        return f", as {unit}{mark}"
    return {
        "basis": "; a bare 30/360 is the US rule",
        "market": ", where the currency agrees" * layout.markets_are_countries,
    }.get(name, "")


def _conventions(layout: Layout, groups: Mapping[Group, int]) -> Iterator[str]:
    """A line for each convention that was used, with how many rows follow it, and why."""
    counts: dict[tuple[str, str], int] = {}
    for group, count in groups.items():
        market, frequency, basis, lag = layout.convention(group)
        day_count = {0: "30/360 US", 1: "actual/actual"}.get(basis, Basis(basis).names[0])
        parts = ["none, so the street method" if market == NO_MARKET else market]
        parts += [f"{frequency} a year"] * ("frequency" not in layout.places)
        parts += [f"basis {basis:d} ({day_count})"] * ("basis" not in layout.places)
        parts += ["settling by its lag" if lag == MARKETS_LAG else f"settling T+{lag}"] * bool(lag)
        key = ", ".join(parts), _why(group, layout)
        counts[key] = counts.get(key, 0) + count
    ranked = sorted(counts.items(), key=lambda each: (-each[1], each[0]))
    for (what, why), count in ranked[:_MOST_GROUPS]:
        yield f"{what}: {why}" + f" ({counted(count, 'row', 'rows')})" * (len(counts) > 1)
    if len(ranked) > _MOST_GROUPS:
        yield f"and {len(ranked) - _MOST_GROUPS} more; see xb_market"


def _why(group: Group, layout: Layout) -> str:
    if group.is_stated:
        return "as given"
    if group in layout.conventions:
        return f"as the file's own figures show{f' for {group.currency}' * bool(group.currency)}"
    if group.market == NO_MARKET:
        return "the default"
    if "xb_market" in layout.headings:
        return "as in the earlier run, or by what the rows are"
    return "by name or identifier" if group.market == group.issuer else f"usual in {group.currency}"


def unused_columns(layout: Layout) -> Iterator[tuple[str, str]]:
    """Why a column that looks as if it counts does not, with the field that it could be."""
    headings, options, places = layout.headings, layout.options, layout.places
    reasons = [
        ("last_coupon", other_columns(headings, "last coupon"), "taken as the coupon last paid"),
        ("dated", other_columns(headings, "issue"), "a reopening is issued after its dated date"),
        ("position", layout.clues.get("denomination", []), "it is taken for denominations"),
        ("position", other_columns(headings, "quantity"), "it may not be a face amount"),
        ("call_date", candidates(headings, "call_price", options), "no column has call dates"),
        ("", candidates(headings, "market", options), "it names no market that xlbond has"),
        *(("", candidates(headings, day, options), "another date is used") for day in DAYS),
    ]
    is_given = {"settlement": options.settlement or options.trade_date, "price": options.price_from}
    for field, what in _MEANINGS.items():
        if not is_given.get(field):
            reasons.append((field, other_columns(headings, field), f"it may not be {what}"))
    reasons = [each for each in reasons if each[0] not in places]
    for field, place in places.items():
        counts = other_columns(headings, "quantity") if field == "position" else []
        others = headed(headings, FIELDS[field]) + counts
        reasons.append((field, others, f"the {field} is {layout.heading(place)}"))
    if "position" in places:
        reasons.append(("", other_columns(headings, "side"), "a position is as written"))
    said = {*places.values(), *(n for n, each in enumerate(headings) if each in RESULTS)}
    said |= {figure.place for figures in layout.figures.values() for figure in figures}
    for field, found, why in reasons:
        for place in () if field in options.columns else sorted(set(found) - said):
            said.add(place)
            yield f"{layout.heading(place)} is not used: {why}", field
    if "call_date" in places and not layout.has_calls and "call_price" not in options.columns:
        heading = layout.heading(places["call_date"])
        yield f"{heading} gives no yield to worst: no column has call prices", "call_price"
    if len(layout.kept) < len(headings):
        yield "the xb_ columns of an earlier run are replaced", ""
