"""Decide how a table is read.

For each matter, the first of these that speaks decides: a flag or a column that states it, the
file's own figures, what the row is, and a default, which is then a doubt or a question.
"""

from dataclasses import replace
from functools import reduce

import numpy as np

from xlbond.table.evidence import matters
from xlbond.table.evidence.choosing import (
    BY_FIGURES,
    Matter,
    best_conventions,
    best_reading,
    changed,
    implied_exchange,
    is_settled,
    leans_away,
)
from xlbond.table.evidence.finding import ColumnFinder, rounding_of
from xlbond.table.evidence.last_coupon import with_odd_last_coupons
from xlbond.table.evidence.likely_day import with_likely_day, without_a_rough_day
from xlbond.table.evidence.sample import as_batch
from xlbond.table.evidence.scan import Scan
from xlbond.table.evidence.trial import Trial
from xlbond.table.files.rows import Batch, Progress, Table
from xlbond.table.meaning.cells import amounts, as_text, tidy
from xlbond.table.meaning.columns import candidates, other_columns, require_named_columns
from xlbond.table.meaning.fields import given_day, given_market
from xlbond.table.meaning.identity import currency_in, identify
from xlbond.table.meaning.in_text import date_in_titles
from xlbond.table.meaning.layout import DAYS, RATES, Layout
from xlbond.table.options import Options, TableError
from xlbond.table.words.headings import CLUES, TERMS

_SOME_ROWS = 0.1


def infer_layout(table: Table, options: Options, progress: Progress | None = None) -> Layout:
    dated_by = "settlement" if options.trade_date is None else "trade_date"
    day, market = given_day(dated_by, options), given_market(options)
    require_named_columns(table.headings, options)
    scan = Scan(table, options, progress)
    rows = scan.sample.rows()
    sample = as_batch(rows)
    headings = table.headings + [""] * (scan.width - len(table.headings))
    clues = {name: found for name in CLUES if (found := candidates(headings, name, options))}
    layout = Layout(options, headings, {}, clues, {}, scan.rows, scan.marks.decimal, market)
    with np.errstate(all="ignore"):
        finder = ColumnFinder(sample, replace(layout, dated_by=dated_by, day=day), scan)
        layout = _with_facts(finder.layout, scan, sample)
        layout = _with_title_date(layout, table, scan)
        trial = Trial(rows, layout)
        layout = reduce(changed, (each.readings[0] for each in finder.matters), layout)
        open_matters = [*finder.matters, *_matters(layout, table, scan, trial)]
        layout = reduce(changed, (each.readings[0] for each in open_matters), layout)
        if finder.missing:
            _ask([*finder.missing, *(each.question for each in open_matters if each.question)])
        layout = _by_the_figures(trial, layout, open_matters)
        layout = _concluded(trial, layout, open_matters)
        layout = _with_currencies(trial, layout)
        if layout.figures:
            layout = trial.comparison(layout, with_risk=True).with_units()
        layout = without_a_rough_day(trial, layout)
    return with_odd_last_coupons(table, layout)


def _with_facts(layout: Layout, scan: Scan, sample: Batch) -> Layout:
    """What needs no choice."""
    places, clues = layout.places, layout.clues
    are_countries = "market" in places and scan.markets.are_countries
    if "fx_rate" in clues:
        rates = amounts(sample.column(clues["fx_rate"][0]), layout.decimal_mark or ".")
        if not ((rates > 0) & (rates != 1)).any():
            del clues["fx_rate"]
    layout = replace(layout, markets_are_countries=are_countries)
    who = identify(sample, layout)
    prices = amounts(sample.column(places["price"]), ".,") if "price" in places else np.empty(0)
    likely = {each.group.currency for each in who.distinct} - {""}
    stated = {each.currency for each in who.distinct} - {""}
    return replace(
        layout,
        rows_are_named=bool(2 * who.say("named").sum() > len(who.which)),
        placeholders=scan.placeholders.after(layout.day),
        price_rounding=rounding_of(prices, 2) if len(prices) else 0.0,
        is_dirty=bool(layout.options.dirty),
        base_currency=_base_currency(layout, sample),
        splits_by_likely_currency=len(likely) > 1 and likely != stated,
    )


def _base_currency(layout: Layout, sample: Batch) -> str:
    """That of a second column of currencies, of the values' heading, or with an FX rate of 1."""
    headings, own = layout.headings, layout.clues["currency"]
    plain = candidates([h * (n not in own) for n, h in enumerate(headings)], "currency", Options())
    found = [set(sample.column(n)) for n in other_columns(headings, "base currency") + plain]
    found += [{currency_in(headings[each.place])} for each in layout.figures.get("value", ())]
    if own and "fx_rate" in layout.clues:
        rates = amounts(sample.column(layout.clues["fx_rate"][0]), layout.decimal_mark or ".")
        found.append(set(np.array(sample.column(own[0]), object)[rates == 1]))
    texts = ({as_text(tidy(cell)).upper() for cell in cells} - {""} for cells in found)
    return next((min(each) for each in texts if len(each) == 1), "")


def _is_undated(layout: Layout) -> bool:
    is_given = layout.options.settlement is not None or layout.options.trade_date is not None
    return not is_given and layout.places.keys().isdisjoint(DAYS)


def _with_title_date(layout: Layout, table: Table, scan: Scan) -> Layout:
    found = date_in_titles(table.titles, table.footer) if _is_undated(layout) else None
    if found is None or found[0] in layout.options.columns:
        return layout
    term, cell = found
    scan.see_own_dates([cell])
    heading = TERMS[term].usual.rpartition(", ")[2].capitalize()
    places = {**layout.places, term: len(layout.headings)}
    headings = [*layout.headings, heading]
    return replace(layout, headings=headings, places=places, dated_by=term, title_date=cell)


def _matters(layout: Layout, table: Table, scan: Scan, trial: Trial) -> list[Matter]:
    sample, found = trial.batch, [matters.date_order(scan, layout, trial.who)]
    for name in RATES:
        if name in (*layout.places, *layout.in_names):
            shown_as = table.formats.get(layout.places.get(name, -1), "")
            found.append(matters.unit(name, scan, sample, layout, shown_as))
    if "fx_rate" in layout.clues:
        found.append(matters.fx_direction(sample, layout, trial.who))
        layout = changed(layout, found[-1].readings[0])
    if "price" in layout.places:
        found.append(matters.price_form(scan, sample, layout))
        found.append(matters.dirtiness(layout))
    return found


def _by_the_figures(trial: Trial, layout: Layout, open_matters: list[Matter]) -> Layout:
    """Twice over, since the right market sharpens the evidence on the rest."""
    if not trial.fit(layout).has_figures:
        return layout
    for _ in range(2):
        before = layout
        if "value" in layout.figures:
            layout = _with_likely_position(trial, layout)
        layout = best_reading(trial, layout, open_matters)
        if _is_undated(layout):
            layout = with_likely_day(trial, layout, open_matters)
        layout = best_conventions(trial, layout)
        if layout == before:
            break
    return layout


def _with_likely_position(trial: Trial, layout: Layout) -> Layout:
    """A quantity is the position if it gives the values. Unmarked linkers' values may differ."""

    def share(reading: Layout) -> float:
        sizes = trial.fit(reading).sizes["value"]
        return float((sizes <= 1).sum() / max(np.isfinite(sizes).sum(), 1))

    if (own := share(layout)) >= _SOME_ROWS:
        return layout
    best = max(
        (changed(layout, each) for each in matters.quantities(layout)), key=share, default=layout
    )
    return best if share(best) >= max(_SOME_ROWS, 3 * own) else layout


def _concluded(trial: Trial, layout: Layout, open_matters: list[Matter]) -> Layout:
    """The layout with its reasons and doubts, unless a question is left."""
    questions = []
    for matter in open_matters:
        is_first = changed(layout, matter.readings[0]) == layout
        is_open = len(matter.readings) > 1 and (matter.question or matter.doubt or not is_first)
        if is_open and (
            (not is_first and not matter.question) or is_settled(trial, layout, matter)
        ):
            layout.reasons[matter.name] = BY_FIGURES
        elif is_open and matter.name == "price column" and trial.fit(layout).usual("yield") <= 1:
            heading = layout.heading(layout.places["price"])
            layout.doubts["price"] = f"{heading} fits the yields, but so does another; see --column"
        elif matter.question:
            questions.append(matter.question)
        elif matter.doubt:
            layout.doubts[matter.name] = matter.doubt
        elif matter.hint and leans_away(trial, layout, matter):
            layout.doubts[matter.name] = matter.hint
    if questions:
        _ask(questions)
    return layout


def _ask(questions: list[TableError]) -> None:
    first, *more = questions
    raise TableError(first.reason, first.option, first.values, tuple(more))


def _with_currencies(trial: Trial, layout: Layout) -> Layout:
    currencies = {each.currency for each in trial.who.distinct} | {layout.base_currency}
    if (
        layout.price_form == "value"
        and len(currencies - {""}) > 1
        and "fx_rate" not in layout.clues
    ):
        layout.doubts["currency"] = (
            "a price is wrong unless the value is in the bond's own currency"
        )
    has_values = "value" in layout.figures and "position" in layout.places
    if "fx_rate" in layout.clues or not has_values or len(currencies - {""}) < 2:
        return layout
    exchange = implied_exchange(trial, layout)
    own = next((code for code, rate in exchange.items() if rate == 1), "")
    return replace(layout, exchange=exchange, base_currency=layout.base_currency or own)
