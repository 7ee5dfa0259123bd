"""Price the sample under one reading, and say how well that reproduces the file's figures."""

from collections import Counter, deque
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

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
_ALL_BUT_EXACT, _CERTAIN = 5, 1e9  # times the noise, and odds
_FARTHEST = 1000  # limits; no result at all counts as this far
_ROWS_A_GROUP, _FITS_KEPT = 200, 64


@dataclass(frozen=True)
class Fit:
    sizes: dict[str, Floats]  # of each row's gaps, as `Gap.size`
    roundings: dict[str, Floats]  # of the file's figures, in limits too

    def only(self, rows: Mask) -> "Fit":
        both = self.sizes, self.roundings
        return Fit(*({name: values[rows] for name, values in each.items()} for each in both))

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

    def beats(self, other: "Fit", odds: float = 1, least_share: float = 0) -> bool:
        """The first figure that clearly prefers one, in the rows where they part, decides.

        It must do so by `odds` against luck. Yields must part in `least_share` of the rows.
        """
        for name, noise in _NOISE.items():
            if name in self.sizes and name in other.sizes:
                rows = abs(self.sizes[name] - other.sizes[name]) > noise
                if rows.any() and (name != "yield" or rows.mean() >= least_share):
                    ours, theirs = (float(np.median(f.sizes[name][rows])) for f in (self, other))
                    near, far = sorted((ours, theirs))
                    if ours <= _ALL_BUT_EXACT * noise and self.odds(other, name) >= max(
                        odds, _CERTAIN
                    ):
                        return True  # many rows, each only a little nearer
                    if near <= 1 and _CLEARLY * (near + noise) < far + noise:
                        return ours < theirs and self.odds(other, name) >= odds
        return False

    def odds(self, other: "Fit", name: str) -> float:
        """Luck brings a row ten times as near one time in ten, and no nearer than its rounding."""
        grain = np.fmin(self.roundings[name], other.roundings[name]) + _NOISE[name]
        ours, theirs = (np.minimum(f.sizes[name], _FARTHEST) + grain for f in (self, other))
        return float(np.exp(np.nansum(np.log(theirs / ours))))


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
        self.written = written_figures(self.batch, layout)
        self._read: dict[str, tuple[Fields, Kinds]] = {}
        self._fits = deque[tuple[Layout, Fit]](maxlen=_FITS_KEPT)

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
        return Comparison(layout, self.written, measure.bonds, results, kinds.are("linker"))

    def fit(self, layout: Layout) -> Fit:
        for tried, fit in self._fits:
            if tried == layout:
                return fit
        self._fits.append((layout, self._fit(layout)))
        return self._fits[-1][1]

    def _fit(self, layout: Layout) -> Fit:
        if not layout.figures.keys() - {"duration"}:
            return Fit({}, {})
        is_bond = self.fields(layout)[1].are("bond", "zero", "bill", "linker")
        # A vendor may have worked its yield out from the rounded price, and then it tells more.
        gaps = self.comparison(layout).gaps(price_is_exact=True)
        return Fit(
            {name: gap.without(~is_bond).size for name, gap in gaps.items()},
            {name: gap.rounding / gap.limit for name, gap in gaps.items()},
        )
