"""Choose among the readings of a table by how well each reproduces the file's own figures."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import islice, product
from math import prod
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
# The odds against luck that the figures need to raise a doubt, to settle one, to set aside what
# is usual, and to set aside what is all but sure.
SHORT_ODDS, FAIR_ODDS, GOOD_ODDS, LONG_ODDS = 5, 20, 100, 1000


class Matter(NamedTuple):
    """Something that has several readings. If the figures do not speak, the first is taken."""

    name: str
    readings: list[Change]
    question: TableError | None = None  # but this is asked instead,
    doubt: str = ""  # or this is said
    hint: str = ""  # the doubt if the figures lean to another reading, but not enough

    @property
    def odds(self) -> float:
        """Against leaving the first reading."""
        return 1 if self.question else FAIR_ODDS if self.doubt else GOOD_ODDS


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
        pairs = zip(matters, changes, strict=True)
        odds = prod(matter.odds for matter, change in pairs if change is not matter.readings[0])
        other = reduce(changed, changes, layout)
        if other != best and (other_fit := trial.fit(other)).beats(fit, odds):
            best, fit = other, other_fit
    return best


def is_settled(trial: Trial, layout: Layout, matter: Matter) -> bool:
    return all(trial.fit(layout).beats(fit, FAIR_ODDS) for fit in _others(trial, layout, matter))


def leans_away(trial: Trial, layout: Layout, matter: Matter) -> bool:
    fit = trial.fit(layout)
    others = () if fit.is_exact else _others(trial, layout, matter)
    return any(other.beats(fit, SHORT_ODDS) for other in others)


def _others(trial: Trial, layout: Layout, matter: Matter) -> Iterator[Fit]:
    readings = (changed(layout, each) for each in matter.readings)
    return (trial.fit(each) for each in readings if each != layout)


def best_conventions(trial: Trial, layout: Layout) -> Layout:
    """The layout, with the convention of each group for which the figures speak."""
    layout = replace(layout, conventions={})
    first = trial.fit(layout)
    fits = {group: first.only(rows) for group, rows in trial.groups.items()}
    rivals = {
        group: _conventions(group, layout)[1:]
        for group, fit in fits.items()
        if fit.has_figures and not (fit.is_exact and group.market != NO_MARKET)
    }
    chosen: dict[Group, Convention] = {}
    shown: dict[Group, Convention] = {}  # the default, where paying once a year fits worse
    while tried := {group: each.pop(0) for group, each in rivals.items() if each}:
        fit = trial.fit(replace(layout, conventions=tried))
        for group, convention in tried.items():
            held, rival = (
                chosen.get(group) or layout.convention(group),
                fit.only(trial.groups[group]),
            )
            # With no currency, a few odd yields must not pick one country's market over another's.
            least_share = 0.5 * (not group.currency and held.market != NO_MARKET)
            odds = max(_odds(group, convention) / _odds(group, held), 1)
            if rival.beats(fits[group], odds, least_share):
                chosen[group], fits[group] = convention, rival
            elif (held.market, convention.frequency) == (NO_MARKET, 1):
                shown |= {group: held} if fits[group].beats(rival, FAIR_ODDS) else {}
            if fits[group].is_exact and (group in chosen or group in shown):
                rivals[group].clear()
    return replace(layout, conventions=shown | chosen)


def _odds(group: Group, convention: Convention) -> float:
    """How plainly the figures must speak for a convention."""
    is_a_markets = convention._replace(lag=0) == Convention.of(convention.market)
    if is_a_markets and convention.market in (group.market, group.issuer):
        return FAIR_ODDS if convention.lag else 1
    if group.market == NO_MARKET:
        return FAIR_ODDS
    is_common = convention.frequency <= 2 and group.market != group.issuer
    return GOOD_ODDS if is_common else LONG_ODDS


def _conventions(group: Group, layout: Layout) -> list[Convention]:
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
        if group.market == group.issuer:  # how often a government pays is not in question
            found = [each for each in found if each.frequency == usual]
    lags = _LAGS if layout.dated_by == "valuation_date" else _LAGS[:1]
    return [
        convention._replace(lag=lag)
        for convention, lag in product(dict.fromkeys(found), lags)
        if lag != MARKETS_LAG or convention.market != NO_MARKET
    ]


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
    # Where most currencies' values are their own, the rest are faults too.
    is_likely &= sum(rate == 1 for code, rate in rates.items() if code) <= max(len(rates) / 2, 1)
    return rates if is_likely and any(abs(rate - 1) > 0.03 for rate in rates.values()) else {}
