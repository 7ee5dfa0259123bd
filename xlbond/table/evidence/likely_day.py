"""A table with no date of its own is priced today, unless its figures are of another day."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlbond.table.comparison import Comparison
from xlbond.table.evidence.choosing import (
    BY_FIGURES,
    LONG_ODDS,
    Change,
    Matter,
    best_conventions,
    best_reading,
    changed,
)
from xlbond.table.evidence.sample import any_day
from xlbond.table.evidence.trial import Trial
from xlbond.table.files.rows import Batch
from xlbond.table.meaning.cells import amounts
from xlbond.table.meaning.layout import DAYS, Layout
from xlbond.table.measures import Measurer, quotes

_MANY_ROWS, _MOST_ROWS = 0.3, 0.9
_CLOSE_FIT, _VERY_CLOSE_FIT = 0.5, 0.01  # of the limit on a yield
_YEARS_BACK, _DAYS_A_STEP = 30, 20
_FEWEST_ROWS, _ROWS_TRIED = 5, 24


def with_likely_day(trial: Trial, layout: Layout, matters: list[Matter]) -> Layout:
    fit = trial.fit(layout)
    is_declined = not layout.options.columns.keys().isdisjoint(DAYS)
    if is_declined or (fit.share_within() >= _MOST_ROWS and "day" not in layout.reasons):
        return layout
    rivals = [changed(layout, each) for matter in matters for each in matter.readings]
    rivals = [layout, *(each for each in rivals if each != layout)]
    dated = [changed(rival, each) for each in _columns(trial.batch, layout) for rival in rivals]
    best = max(dated, key=lambda each: trial.fit(each).share_within(), default=layout)
    is_shown = trial.fit(best).share_within() > max(_MANY_ROWS, 3 * fit.share_within())
    is_no_luck = len(trial.batch.numbers) >= _FEWEST_ROWS or trial.fit(best).beats(fit, LONG_ODDS)
    if is_shown and is_no_luck:
        return best
    (_, day), best = min(((_likeliest(trial, each), each) for each in rivals), key=lambda x: x[0])
    if day == date.today():
        return layout
    best = best_reading(trial, best_conventions(trial, replace(best, day=day)), matters)
    best = _with_its_market(trial, best)
    if not (trial.fit(best).usual("yield") <= _CLOSE_FIT and trial.fit(best).beats(fit)):
        return layout
    return changed(best, {"reasons": {"day": BY_FIGURES}})


def _with_its_market(trial: Trial, layout: Layout) -> Layout:
    """The wrong day count fits best on the wrong day, so the days beside it try every market."""
    beside = np.busday_offset([layout.day], [-1, 1, -2, 2], roll="backward").tolist()
    for day in (each for each in beside if each < date.today()):
        rival = best_conventions(trial, replace(layout, day=day))
        fit, other = trial.fit(rival), trial.fit(layout)
        if prod(fit.odds(other, name) for name in fit.sizes) >= LONG_ODDS:
            layout = rival
    return layout


def without_a_rough_day(trial: Trial, layout: Layout) -> Layout:
    """A day that the figures only point to has served to read the table. It is only offered."""
    if "day" not in layout.reasons or _is_pinned(trial, layout):
        return layout
    reasons = {**layout.reasons, "likely day": str(layout.day)}
    del reasons["day"]
    return replace(layout, day=date.today(), reasons=reasons)


def _columns(sample: Batch, layout: Layout) -> Iterator[Change]:
    """Any column of dates may be that of the prices, whatever its heading."""
    for place in sorted(set(layout.kept).difference(layout.places.values())):
        cells = sample.column(place)
        are_numbers = amounts(cells, ".") < 1e6
        if not are_numbers.any() and sum(map(bool, map(any_day, cells))) >= 0.9 * len(cells):
            change = {"places": {"valuation_date": place}, "dated_by": "valuation_date"}
            yield {**change, "reasons": {"date column": BY_FIGURES}}


def _is_pinned(trial: Trial, layout: Layout) -> bool:
    """Whether the figures fit the day all but exactly, and clearly not the weekday on each side."""
    fit = trial.fit(layout)
    beside = np.busday_offset([layout.day], [-1, 1], roll="backward").tolist()
    return fit.usual("yield") <= _VERY_CLOSE_FIT and all(
        max(fit.odds(other, name) for name in fit.sizes) >= LONG_ODDS
        for other in (trial.fit(replace(layout, day=day)) for day in beside)
    )


def _likeliest(trial: Trial, layout: Layout) -> tuple[float, date]:
    """The past weekday on which the file's yields fit best, after a score: lower is better."""
    today = np.datetime64(date.today())
    first = today - np.timedelta64(365 * _YEARS_BACK, "D")
    layout = replace(layout, day=first.item())  # which puts two-digit years in their century
    whole = trial.comparison(layout)
    places = [f.place for name, each in layout.figures.items() if "yield" in name for f in each]
    has_yield = np.any([~np.isnan(trial.written[place]) for place in places], axis=0)
    rows = np.flatnonzero(~np.isnan(whole.bonds["quote"]) & has_yield)
    if len(rows) < _FEWEST_ROWS:
        return np.inf, date.today()
    # The shortest bonds' yields move most with the day.
    shortest = rows[np.argsort(whole.bonds["maturity"][rows], kind="stable")]
    rows = np.union1d(rows[: _ROWS_TRIED // 2], shortest[: _ROWS_TRIED // 2])
    is_bill = trial.fields(layout)[1].are("bill")

    def scores(days: NDArray[Any]) -> NDArray[Any]:
        each = np.tile(rows, len(days))
        bonds = {name: values[each] for name, values in whole.bonds.items()}
        bonds.pop("first_coupon", None)  # before it is paid, it would need a dated date
        bonds["settlement"] = np.repeat(days, len(rows))
        results = quotes(Measurer(bonds), is_bill[each], layout)
        written = {place: numbers[each] for place, numbers in trial.written.items()}
        gaps = Comparison(layout, written, bonds, results, whole.is_linker[each]).gaps()
        apart = [abs(gap.ours - gap.theirs) / gap.limit for gap in gaps.values()]
        logs = np.log(np.fmin(apart, 100) + 1e-3).sum(axis=0)
        return np.asarray(logs.reshape(len(days), -1).mean(axis=1))

    coarse = np.arange(today, first, -_DAYS_A_STEP)
    near = coarse[np.argsort(scores(coarse))[:3], None] + np.arange(-_DAYS_A_STEP, _DAYS_A_STEP)
    days = np.unique(near[np.is_busday(near) & (near <= today)])
    found = scores(days)
    return float(found.min()), days[found.argmin()].item()
