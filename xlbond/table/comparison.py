"""Compare our yield, accrued interest, duration and value with the file's own."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlbond.table.files.rows import Batch
from xlbond.table.meaning.cells import amounts
from xlbond.table.meaning.columns import headed
from xlbond.table.meaning.fields import Bonds
from xlbond.table.meaning.kinds import Mask
from xlbond.table.meaning.layout import Figure, Layout
from xlbond.table.measures import Measurer, Results, modified_duration
from xlbond.table.words.headings import FIELDS

Floats: TypeAlias = NDArray[np.float64]
Written: TypeAlias = dict[int, Floats]  # the numbers in each column of figures

YIELD_LIMIT, ACCRUED_LIMIT, VALUE_LIMIT = 0.001, 0.1, 0.01
_DURATION_YEARS, _DURATION_SHARE = 0.5, 0.1

# For each figure, the units that it may be in, likeliest first: what turns it into ours.
_Units: TypeAlias = dict[str, Callable[[Bonds], Any]]
_OF_YIELDS: _Units = {"percent": lambda _: 0.01, "decimals": lambda _: 1.0}
_UNITS: dict[str, _Units] = {
    **dict.fromkeys(("yield", "worst_yield", "real_yield"), _OF_YIELDS),
    "accrued": {
        "per 100": lambda _: 1.0,
        "on the position": lambda bonds: 100 / (bonds["position"] * bonds["index_ratio"]),
        "converted": lambda bonds: 100 / (bonds["position"] * bonds["exchange_rate"]),
        "with the index ratio": lambda bonds: 1 / bonds["index_ratio"],
        "per bond": lambda bonds: 100 / bonds["denomination"],
        "per 1,000": lambda _: 0.1,
        "per 1": lambda _: 100.0,
    },
    "dirty_price": {"per 100": lambda _: 1.0},
    "duration": {"years": lambda _: 1.0, "days": lambda _: 1 / 365},
    "value": {
        "as the totals": lambda _: 1.0,
        "in the bond's currency": lambda bonds: bonds["exchange_rate"],
        "thousands": lambda _: 1e3,
        "millions": lambda _: 1e6,
    },
}


class Gap(NamedTuple):
    """One figure of each row. `theirs` is NaN where there is nothing to compare."""

    ours: Floats
    theirs: Floats
    rounding: Any  # how far apart the file's rounding may put them
    limit: Any

    @property
    def size(self) -> Floats:
        """In limits, so a row differs above 1. Infinite where only the file has a result."""
        size = np.maximum(abs(self.ours - self.theirs) - self.rounding, 0) / self.limit
        return np.where(np.isnan(self.ours) & ~np.isnan(self.theirs), np.inf, size)

    def nearer(self, other: "Gap") -> "Gap":
        return self.unless(np.isnan(self.theirs) | (other.size < self.size), other)

    def unless(self, rows: Mask, other: "Gap") -> "Gap":
        rows = rows & ~np.isnan(other.theirs)
        return Gap(*(np.where(rows, b, a) for a, b in zip(self, other, strict=True)))

    def without(self, rows: Any) -> "Gap":
        return self._replace(theirs=np.where(rows, np.nan, self.theirs))


def written_figures(batch: Batch, layout: Layout) -> Written:
    """A figure of 0 stands for none, except in accrued interest."""
    found = {}
    for name, figures in layout.figures.items():
        marks = layout.decimal_mark or "." if name in ("value", "accrued") else ".,"
        for figure in figures:
            numbers = amounts(batch.column(figure.place), marks)
            found[figure.place] = np.where((numbers == 0) & (name != "accrued"), np.nan, numbers)
    return found


@dataclass
class Comparison:
    layout: Layout
    written: Written
    bonds: Bonds
    results: Results
    is_linker: Mask

    def __post_init__(self) -> None:
        self.units: dict[int, str] = {}  # that each column was taken to be in
        self.to_a_call = np.zeros(len(self.is_linker), bool)  # which the file does not give
        self._nothing = np.full(len(self.is_linker), np.nan)

    def gaps(self, *, price_is_exact: bool = False) -> dict[str, Gap]:
        """For each figure that the file has. A duration needs the risk to have been measured."""
        has = self.layout.figures.keys()
        found = {}
        if has & {"yield", "worst_yield", "real_yield"}:
            found["yield"] = self._yield(0 if price_is_exact else self.layout.price_rounding)
        if has & {"accrued", "dirty_price"}:
            found["accrued interest"] = self._accrued()
        if "duration" in has and "xb_modified_duration" in self.results:
            found["duration"] = self._duration()
        if "value" in has:
            found["value"] = self._value()
        return found

    def with_units(self) -> Layout:
        """The layout, with the units that fitted these rows."""
        self.gaps()
        figures = {
            name: [each._replace(unit=self.units.get(each.place, "")) for each in figures]
            for name, figures in self.layout.figures.items()
        }
        return replace(self.layout, figures=figures)

    def _columns(self, name: str, ours: Floats) -> Iterator[tuple[Floats, Any]]:
        """Each of a figure's columns in our unit, with its rounding."""
        for figure in self.layout.figures.get(name, ()):
            unit = self.units[figure.place] = figure.unit or self._likeliest(name, figure, ours)
            scale = _UNITS[name][unit](self.bonds)
            yield self.written[figure.place] * scale, figure.rounding * abs(scale)

    def _likeliest(self, name: str, figure: Figure, ours: Floats) -> str:
        def misfit(unit: str) -> float:
            try:
                ratios = self.written[figure.place] * _UNITS[name][unit](self.bonds) / ours
            except KeyError:
                return np.inf
            ratios = abs(np.log(ratios[(ratios > 0) & (ratios < np.inf)]))
            return float(np.median(ratios)) if len(ratios) else np.inf

        first, best = next(iter(_UNITS[name])), min(_UNITS[name], key=misfit)
        is_near = misfit(best) < (0.1 if name == "value" else 1.5)
        return best if is_near and misfit(best) < misfit(first) / 3 else first

    def _nearest(self, name: str, ours: Floats, rounding: Any, limit: float) -> Gap:
        gap = Gap(ours, self._nothing, 0.0, limit)
        for theirs, own in self._columns(name, ours):
            gap = gap.nearer(Gap(ours, theirs, own + rounding, limit))
        return gap

    def _yield(self, price_rounding: float) -> Gap:
        ours, price = self.results["xb_yield"], self.results["xb_price"]
        worst = np.fmin(ours, self.results.get("xb_yield_to_worst", ours))
        years = (self.bonds["maturity"] - self.bonds["settlement"]) / np.timedelta64(365, "D")
        rounding = np.nan_to_num(price_rounding / price / np.clip(years, 1e-3, 10))

        def nearest(name: str) -> Gap:
            gap = self._nearest(name, ours, rounding, YIELD_LIMIT)
            return gap.nearer(gap._replace(ours=worst))

        gap, to_worst = nearest("yield"), nearest("worst_yield")
        # A call can only lower the yield, and only that of a bond above its call price.
        may_be_called = (to_worst.theirs < ours) & (price > 99) & (worst == ours)
        is_unexplained = may_be_called & (to_worst.size > 1)
        # The yield to worst may be of the other side of the quote.
        lowest = np.fmin.reduce([self._nothing, *(c for c, _ in self._columns("yield", ours))])
        self.to_a_call = (to_worst.theirs < lowest - 1e-9) | is_unexplained
        gap = gap.unless(np.isnan(gap.theirs), to_worst.without(is_unexplained))
        return gap.unless(self.is_linker, nearest("real_yield"))

    def _accrued(self) -> Gap:
        ours, price = self.results["xb_accrued"], self.results["xb_price"]
        gap = self._nearest("accrued", ours, 0.0, ACCRUED_LIMIT)
        may_be_indexed = (gap.theirs / ours > 1) & (gap.theirs / ours < 4) & (gap.size > 1)
        gap = gap.without(np.isnan(self.bonds["index_ratio"]) & may_be_indexed)
        # Beside a dirty price, another is the other side of the quote.
        if self.layout.places.get("price") in headed(self.layout.headings, FIELDS["dirty_price"]):
            return gap
        for dirty, own in self._columns("dirty_price", price + ours):
            implied = Gap(ours, dirty - price, own + self.layout.price_rounding, ACCRUED_LIMIT)
            gap = gap.unless(np.isnan(gap.theirs) & ~self.is_linker, implied)
        return gap

    def _duration(self) -> Gap:
        def beside(ours: Floats) -> Gap:
            gap = self._nearest("duration", ours, 0.0, _DURATION_YEARS)
            return gap._replace(limit=np.fmax(_DURATION_YEARS, _DURATION_SHARE * abs(gap.theirs)))

        gap = beside(self.results["xb_modified_duration"])
        when = self.results.get("xb_worst_date", self.bonds["maturity"])
        if (is_called := when < self.bonds["maturity"]).any():
            no_day = np.full(len(when), np.datetime64("NaT", "D"))
            called = Measurer({**self.bonds, "maturity": when, "last_coupon": no_day})
            worst = np.where(is_called, self.results["xb_yield_to_worst"], np.nan)
            gap = gap.nearer(beside(modified_duration(called, worst, self.bonds["call_price"])))
        return gap.without(self.to_a_call & ~is_called & (gap.theirs < gap.ours) & (gap.size > 1))

    def _value(self) -> Gap:
        """The file's may be with accrued interest or without."""
        dirty = self.results.get("xb_market_value", self._nothing)
        per_point = dirty / self.results["xb_dirty_price"]
        rounding = np.nan_to_num(abs(per_point)) * self.layout.price_rounding
        gap = self._nearest("value", dirty, rounding, 1.0)
        gap = gap._replace(limit=VALUE_LIMIT * abs(gap.theirs))
        return gap.nearer(gap._replace(ours=per_point * self.results["xb_price"]))
