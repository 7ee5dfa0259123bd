"""Price the sample under one reading, and say how well that reproduces the file's figures."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlbond.table.comparison import Comparison, Floats, written_figures
from xlbond.table.evidence.sample import as_batch
from xlbond.table.files.rows import Row, with_last_column
from xlbond.table.meaning.bonds import prepare
from xlbond.table.meaning.fields import FieldReader, Fields
from xlbond.table.meaning.identity import identify
from xlbond.table.meaning.kinds import Kinds, Mask, kinds_of
from xlbond.table.meaning.layout import Group, Layout
from xlbond.table.measures import Measurer, quotes, risk

# The figures that are heard, surest first, each with the gap that means nothing, in its limits.
# A duration is not heard: its heading seldom says which kind it is.
_NOISE = {"accrued interest": 0.005, "value": 0.001, "yield": 0.002}
_CLEARLY = 3  # times as near
_ENOUGH_ROWS = 5  # for a fit that is not exact to be more than luck
_ROWS_A_GROUP = 200
_YEARS_BACK, _DAYS_A_STEP, _ROWS_FOR_A_DAY = 30, 20, 24


@dataclass(frozen=True)
class Fit:
    sizes: dict[str, Floats]  # of each row's gaps, as `Gap.size`

    def only(self, rows: Mask) -> "Fit":
        return Fit({name: sizes[rows] for name, sizes in self.sizes.items()})

    @property
    def has_figures(self) -> bool:
        return any((sizes >= 0).any() for sizes in self.sizes.values())

    @property
    def is_exact(self) -> bool:
        return not any((sizes > _NOISE[name]).any() for name, sizes in self.sizes.items())

    def usual(self, name: str) -> float:
        sizes = self.sizes.get(name, np.empty(0))
        return float(np.median(sizes[sizes >= 0])) if (sizes >= 0).any() else np.nan

    def share_within(self) -> float:
        """Of the rows that are within the limit, on the figure where they are fewest."""
        found = [sizes[sizes >= 0] for sizes in self.sizes.values()]
        return min((float((sizes <= 1).mean()) for sizes in found if len(sizes)), default=0.0)

    def beats(self, other: "Fit", least_share: float = 0) -> bool:
        """The first figure that clearly prefers one, in the rows where they part, decides.

        Yields are heard only if they part in `least_share` of the rows.
        """
        for name, noise in _NOISE.items():
            if name in self.sizes and name in other.sizes:
                rows = abs(self.sizes[name] - other.sizes[name]) > noise
                if rows.any() and (name != "yield" or rows.mean() >= least_share):
                    ours, theirs = self.only(rows).usual(name), other.only(rows).usual(name)
                    near, far = sorted((ours, theirs))
                    is_no_luck = near <= noise or far > _CLEARLY or rows.sum() >= _ENOUGH_ROWS
                    if near <= 1 and _CLEARLY * (near + noise) < far + noise and is_no_luck:
                        return ours < theirs
        return False


class Trial:
    def __init__(self, rows: Sequence[Row], layout: Layout) -> None:
        seen, who = Counter[Group](), identify(as_batch(rows), layout)
        kept = []
        for row, which in zip(rows, who.which.tolist(), strict=True):
            seen[group := who.distinct[which].group] += 1
            kept += [row] * (seen[group] <= _ROWS_A_GROUP)
        self.batch = as_batch(kept)
        if layout.title_date is not None:
            self.batch = with_last_column(self.batch, len(layout.headings) - 1, layout.title_date)
        self.who = identify(self.batch, layout)
        self.groups = {
            group: self.who.each(lambda each, group=group: each.group == group, bool)  # type: ignore[misc]
            for group in seen
        }
        self._written = written_figures(self.batch, layout)
        self._read: dict[str, tuple[Fields, Kinds]] = {}

    def fields(self, layout: Layout) -> tuple[Fields, Kinds]:
        """The cells are read again only if they would be read otherwise."""
        in_32nds = layout.price_form == "32nds"
        key = str((layout.places, layout.units, layout.date_order, layout.day, in_32nds))
        if key not in self._read:
            fields = FieldReader(layout).read(self.batch)
            kinds = kinds_of(fields, self.who, layout, np.zeros(fields.count, bool))
            self._read[key] = fields, kinds
        return self._read[key]

    def comparison(self, layout: Layout, *, with_risk: bool = False) -> Comparison:
        fields, kinds = self.fields(layout)
        measure = Measurer(prepare(fields, self.who, kinds, layout).bonds)
        results = quotes(measure, kinds.are("bill"), layout)
        results |= risk(measure, results) if with_risk else {}
        return Comparison(layout, self._written, measure.bonds, results, kinds.are("linker"))

    def fit(self, layout: Layout) -> Fit:
        if not layout.figures.keys() - {"duration"}:
            return Fit({})
        is_bond = self.fields(layout)[1].are("bond", "zero", "bill", "linker")
        # A vendor may have worked its yield out from the rounded price, and then it tells more.
        comparison = self.comparison(layout)
        gaps = comparison.gaps()
        gaps |= replace(comparison, layout=replace(layout, price_rounding=0)).gaps("yield")
        return Fit({name: gap.without(~is_bond).size for name, gap in gaps.items()})

    def likeliest_day(self, layout: Layout) -> tuple[float, date]:
        """The past weekday on which the file's yields fit best, after a score: lower is better."""
        today = np.datetime64(date.today())
        first = today - np.timedelta64(365 * _YEARS_BACK, "D")
        layout = replace(layout, day=first.item())  # which puts two-digit years in their century
        whole = self.comparison(layout)
        rows = np.flatnonzero(~np.isnan(whole.bonds["quote"]) & self._has_yield(layout))
        if len(rows) < _ENOUGH_ROWS:
            return np.inf, date.today()
        # The shortest bonds' yields move most with the day.
        shortest = rows[np.argsort(whole.bonds["maturity"][rows], kind="stable")]
        rows = np.union1d(rows[: _ROWS_FOR_A_DAY // 2], shortest[: _ROWS_FOR_A_DAY // 2])
        is_bill = self.fields(layout)[1].are("bill")

        def scores(days: NDArray[Any]) -> NDArray[Any]:
            each = np.tile(rows, len(days))
            bonds = {name: values[each] for name, values in whole.bonds.items()}
            bonds["settlement"] = np.repeat(days, len(rows))
            results = quotes(Measurer(bonds), is_bill[each], layout)
            written = {place: numbers[each] for place, numbers in self._written.items()}
            gaps = Comparison(layout, written, bonds, results, whole.is_linker[each]).gaps()
            apart = [abs(gap.ours - gap.theirs) / gap.limit for gap in gaps.values()]
            logs = np.log(np.fmin(apart, 100) + 1e-3).sum(axis=0)
            return np.asarray(logs.reshape(len(days), -1).mean(axis=1))

        coarse = np.arange(today, first, -_DAYS_A_STEP)
        near = coarse[np.argsort(scores(coarse))[:3], None] + np.arange(-_DAYS_A_STEP, _DAYS_A_STEP)
        days = np.unique(near[np.is_busday(near) & (near <= today)])
        found = scores(days)
        return float(found.min()), days[found.argmin()].item()

    def _has_yield(self, layout: Layout) -> Mask:
        places = [f.place for name, each in layout.figures.items() if "yield" in name for f in each]
        return np.asarray(np.any([~np.isnan(self._written[place]) for place in places], axis=0))
