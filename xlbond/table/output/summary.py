"""What a priced table comes to: its counts, totals, problems and notes. It keeps few rows."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from xlbond.errors import show
from xlbond.table.files.rows import Row, Table, is_only_total, label_of
from xlbond.table.meaning.cells import REMEMBERED, Percent, amounts, as_text
from xlbond.table.meaning.kinds import NO_BONDS
from xlbond.table.meaning.layout import Group, Layout
from xlbond.table.output import description
from xlbond.table.output.totals import Total, Totals
from xlbond.table.valuation import Priced

_ROWS_NAMED = 5
_TOTALS_NAMED = 50
_LEFT_OUT = {"cash": "cash", "other": "no bond, such as a share, a fund or a derivative"}


@dataclass
class Rows:
    """The rows of which one thing is to be said."""

    text: str = ""  # as it is said of the first
    count: int = 0
    first: list[int] = field(default_factory=list)

    def add(self, text: str, numbers: Sequence[int]) -> None:
        self.text = self.text or text
        self.count += len(numbers)
        self.first += numbers[: _ROWS_NAMED - len(self.first)]

    @property
    def where(self) -> str:
        if self.count == 1:
            return f"1 row ({self.first[0]})"
        more = ", ..." if self.count > len(self.first) else ""
        return f"{self.count:,} rows ({', '.join(map(str, self.first))}{more})"


class Summary:
    def __init__(self, table: Table, layout: Layout) -> None:
        self.table, self.layout = table, layout
        self.rows = self.priced = self.agree = self.differ = self.failed = 0
        self.first: Priced | None = None
        self.groups = Counter[Group]()  # of the priced rows
        self.left_out = Counter[str]()  # by kind
        self.positions = Totals()
        self._problems = defaultdict[str, Rows](Rows)
        self._remarks = defaultdict[tuple[str, str], Rows](Rows)  # by level and text
        self._total_rows: list[str] = []
        self._yield_gaps = Counter[float]()  # in basis points, to 3 digits or so
        self._covered = defaultdict[str, list[float]](lambda: [0.0, 0.0])  # of the file's value
        self._excess = defaultdict[str, float](float)  # of our values over those, by currency
        self.changed = Rows()  # since an earlier run

    def add(self, priced: Priced) -> None:
        numbers, is_priced = np.array(priced.batch.numbers), priced.is_priced
        results = priced.results
        self.first = self.first or priced
        self.rows += len(numbers)
        self.priced += int(is_priced.sum())
        self.agree += int(priced.agrees.sum())
        self.differ += int(
            np.any([r.rows for r in priced.remarks if r.level == "differs"], 0).sum()
        )
        counts = np.bincount(priced.who.which[is_priced], minlength=len(priced.who.distinct))
        for identity, count in zip(priced.who.distinct, counts.tolist(), strict=True):
            self.groups.update({identity.group: count} if count else {})
        for row in np.flatnonzero(~is_priced).tolist():
            if text := results["xb_problem"][row]:
                self.failed += 1
                self._problems[_kind_of(text)].add(text, [priced.batch.numbers[row]])
            elif results["xb_kind"][row] == "total" and len(self._total_rows) < _TOTALS_NAMED:
                cells = [priced.batch.column(place)[row] for place in self.layout.kept]
                self._total_rows.append(
                    f"row {numbers[row]} is a total, {_shown(cells)}; it is not in the sums"
                )
        self.left_out.update({kind: int(priced.kinds.are(kind).sum()) for kind in NO_BONDS})
        for kind, what in _LEFT_OUT.items():
            if (rows := priced.kinds.are(kind)).any():
                self._remarks["left out", kind].add(f"{what}; not priced", numbers[rows].tolist())
        for level, text, rows, of_row in priced.remarks:
            said = of_row(int(rows.argmax())) if of_row and level == "differs" else text
            self._remarks[level, text].add(said, numbers[rows].tolist())
        with np.errstate(all="ignore"):
            self.positions.add(priced)
            self._add_figures(priced)

    def _add_figures(self, priced: Priced) -> None:
        layout, column = self.layout, priced.batch.column
        if gap := priced.gaps.get("yield"):
            apart = abs(gap.ours - gap.theirs) * 1e4
            self._yield_gaps.update(apart[np.isfinite(apart)].astype(np.float16).tolist())
        worth = layout.figures.get("value") or layout.figures.get("weight")
        if worth and "position" in priced.bonds:
            gap = priced.gaps.get("value")
            theirs = abs(gap.theirs if gap else amounts(column(worth[0].place), ".,"))
            theirs = np.nan_to_num(theirs) * ~priced.kinds.are("total")
            if layout.rows_are_named:  # a value with no name or terms is a sum of some kind
                theirs *= priced.who.say("named") | ~priced.kinds.are("other")
            held, currencies = (
                ~np.isnan(priced.results["xb_market_value"]),
                priced.bonds["currency"],
            )
            for currency in set(currencies) if len(self._covered) < 200 else ():
                rows = currencies == currency
                self._covered[currency][0] += theirs[rows & held].sum()
                self._covered[currency][1] += theirs[rows].sum()
                if gap:
                    self._excess[currency] += np.nansum((gap.ours - gap.theirs)[rows & held])
        moved = np.zeros(len(priced.agrees), bool)
        for name in {"xb_price", "xb_yield"}.intersection(layout.headings):
            cells = column(layout.headings.index(name))
            earlier = amounts([c.value if isinstance(c, Percent) else c for c in cells], ".")
            moved |= abs(earlier - priced.results[name]) > 1e-8
        self.changed.add("", [priced.batch.numbers[row] for row in np.flatnonzero(moved).tolist()])

    def remarks(self, level: str) -> list[Rows]:
        return [rows for (each, _), rows in self._remarks.items() if each == level]

    def usual_yield_gap(self) -> float | None:
        """The median, in basis points."""
        if not self._yield_gaps:
            return None
        sizes, counts = np.array(sorted(self._yield_gaps.items())).T
        return float(sizes[np.searchsorted(counts.cumsum(), counts.sum() / 2)])

    def cover(self) -> dict[str, float]:
        """The share of the file's value that is in each currency's totals."""
        covered = dict(self._covered)
        if len(self.positions.sums) == 1:  # cash may have no currency
            covered = {"": np.sum([[0.0, 0.0], *covered.values()], axis=0).tolist()}
        return {code: held / whole for code, (held, whole) in sorted(covered.items()) if whole}

    def excess(self) -> dict[str, float]:
        """How far each currency's total is above the file's value of the same rows, as a share."""
        held = {code: self._covered[code][0] for code in sorted(self._excess)}
        return {code: self._excess[code] / value for code, value in held.items() if value}

    def reading(self) -> list[tuple[str, str]]:
        table = self.table
        origin = f"{table.origin}, with headings in row {table.headings_row}"
        lines = [("file", origin), *description.decisions(self.layout, self.groups)]
        for label, rows in (("title", table.titles), ("footer", table.footer)):
            if rows:
                more = f" and {len(rows) - 1} more" if len(rows) > 1 else ""
                lines.append((label, f"left out: the row {_shown(rows[0])}{more}"))
        return lines

    def totals(self) -> list[Total]:
        """Of the positions that were priced. The means are weighted by market value."""
        return self.positions.listed()

    def problems(self) -> list[Rows]:
        return sorted(self._problems.values(), key=lambda rows: -rows.count)

    def notes(self, option: str = "--column {}=HEADING") -> Iterator[str]:
        """`option` is how the user names a field's column."""
        for rows in self.remarks("differs"):
            how = "differs" if rows.count == 1 else f"differ, as in row {rows.first[0]}"
            yield f"{rows.where} {how}: {rows.text}"
        for rows in self.remarks("left out") + self.remarks("note"):
            yield f"{rows.where}: {rows.text}"
        yield from self._total_rows
        for row in self.table.footer:
            if is_only_total(label_of(row)):
                yield f"{_shown(row)}, below the bonds, is a total; it is not in the sums"
        for text, name in description.unused_columns(self.layout):
            yield f"{text}; see {option.format(name)}" if name else text


def _shown(row: Row) -> str:
    return show(" ".join(" ".join(map(as_text, row)).split()))


@lru_cache(REMEMBERED)
def _kind_of(problem: str) -> str:
    """A problem without its values."""
    return re.sub(r"""'(?:\\.|[^'\\])*'|"[^"]*"|\S*\d\S*""", "", problem)
