"""Choose among the readings of a table by how well each reproduces the file's own figures."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import islice, product
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from xlbond.core.markets import MARKETS
from xlbond.table.evidence.trial import Fit, Trial
from xlbond.table.meaning.layout import MARKETS_LAG, NO_MARKET, Convention, Group, Layout
from xlbond.table.options import TableError
from xlbond.table.words.countries import ANY_OTHER_CURRENCY, CURRENCIES, OTHER_CONVENTIONS

Change: TypeAlias = Mapping[str, Any]  # to the fields of a layout

BY_FIGURES = "as the file's own figures show"
_MOST_READINGS = 96
_LAGS = (0, MARKETS_LAG, 1, 2)


class Matter(NamedTuple):
    """Something that has several readings. If the figures do not speak, the first is taken."""

    name: str
    readings: list[Change]
    question: TableError | None = None  # but this is asked instead,
    doubt: str = ""  # or this is said


def changed(layout: Layout, change: Change) -> Layout:
    """A change to `places`, `units` or `reasons` adds to them."""
    merged: dict[str, Any] = {
        name: {**getattr(layout, name), **value} if isinstance(value, dict) else value
        for name, value in change.items()
    }
    return replace(layout, **merged)


def best_reading(trial: Trial, layout: Layout, matters: Sequence[Matter]) -> Layout:
    """The matters are tried together, since each may hide the other's evidence."""
    best, fit = layout, trial.fit(layout)
    for changes in islice(product(*(matter.readings for matter in matters)), _MOST_READINGS):
        if fit.is_exact:
            break
        other = reduce(changed, changes, layout)
        if other != best and (other_fit := trial.fit(other)).beats(fit):
            best, fit = other, other_fit
    return best


def is_settled(trial: Trial, layout: Layout, matter: Matter) -> bool:
    fit, others = trial.fit(layout), [changed(layout, each) for each in matter.readings]
    return all(fit.beats(trial.fit(other)) for other in others if other != layout)


def best_conventions(trial: Trial, layout: Layout) -> Layout:
    """The layout, with the convention of each group for which the figures speak."""
    layout = replace(layout, conventions={})
    first = trial.fit(layout)
    groups = {group: rows for group, rows in trial.groups.items() if first.only(rows).has_figures}
    rivals = {group: list(_conventions(group, layout))[1:] for group in groups}
    fits: dict[Group, Fit] = {group: first.only(rows) for group, rows in groups.items()}
    chosen: dict[Group, Convention] = {}
    while tried := {
        group: rivals[group].pop(0)
        for group in groups
        if rivals[group] and not (group in chosen and fits[group].is_exact)
    }:
        fit = trial.fit(replace(layout, conventions=tried))
        for group, convention in tried.items():
            # With no currency, a few odd yields must not pick one country's market over another's.
            held = chosen.get(group) or layout.convention(group)
            least_share = 0.5 * (not group.currency and held.market != NO_MARKET)
            if (rival := fit.only(groups[group])).beats(fits[group], least_share):
                chosen[group], fits[group] = convention, rival
            elif fits[group].beats(rival):
                chosen[group] = held
    return replace(layout, conventions=chosen)


def _conventions(group: Group, layout: Layout) -> Iterator[Convention]:
    """Those that the group may follow, likeliest first."""
    found = [Convention.of(group.market)]
    if not group.is_stated:
        own = CURRENCIES.get(group.currency, ANY_OTHER_CURRENCY).markets
        anywhere = [market for each in CURRENCIES.values() for market in each.markets]
        markets = own if group.currency else anywhere
        markets = [*filter(markets.__contains__, [group.issuer]), *markets]
        same = {Convention.of(NO_MARKET)[1:]} if group.market == NO_MARKET else set()
        found += [each for each in map(Convention.of, markets) if each[1:] not in same]
        usual = MARKETS[group.market].frequency
        ranked = sorted(OTHER_CONVENTIONS, key=lambda each: each[0] != usual)
        found += [Convention(group.market, *each) for each in ranked]
    lags = _LAGS if layout.dated_by == "valuation_date" else _LAGS[:1]
    for convention, lag in product(dict.fromkeys(found), lags):
        if lag != MARKETS_LAG or convention.market != NO_MARKET:
            yield convention._replace(lag=lag)


def implied_exchange(trial: Trial, layout: Layout) -> dict[str, float]:
    """Each currency's rate, if the file's values are in one currency that is not every bond's."""
    comparison, rates = trial.comparison(layout), {}
    theirs = comparison.written[layout.figures["value"][0].place]
    results, currencies = comparison.results, trial.who.each(lambda each: each.group.currency)
    dirty = theirs / results["xb_market_value"]
    both = dirty, dirty * results["xb_dirty_price"] / results["xb_price"]
    for currency in sorted(set(currencies)):
        rows = (currencies == currency) & (dirty > 0) & (dirty < np.inf)
        if rows.any():
            middles = [float(np.median(ratios[rows])) for ratios in both]
            spreads = [np.median(abs(r[rows] / m - 1)) for r, m in zip(both, middles, strict=True)]
            is_own = min(abs(middle - 1) for middle in middles) < 0.003
            rates[currency] = 1.0 if is_own else middles[int(spreads[1] < spreads[0])]
    typical = {
        code: rate * CURRENCIES[code].per_dollar
        for code, rate in rates.items()
        if code in CURRENCIES
    }
    # Rates that are nothing like the currencies' own come of some other fault.
    is_likely = not typical or max(typical.values()) < 3 * min(typical.values())
    return rates if is_likely and any(abs(rate - 1) > 0.03 for rate in rates.values()) else {}
