"""What a priced table comes to: the verdict, totals, problems and notes. It keeps few rows."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from xlbond.errors import show
from xlbond.table.files.rows import Row, Table, is_only_total, label_of
from xlbond.table.meaning.cells import REMEMBERED, Percent, amounts, as_text
from xlbond.table.meaning.layout import NO_MARKET, Group, Layout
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
        self._totals = Totals()
        self._problems = defaultdict[str, Rows](Rows)
        self._remarks = defaultdict[tuple[str, str], Rows](Rows)  # by level and text
        self._total_rows: list[str] = []
        self._yield_gaps = Counter[float]()  # in basis points, to 3 digits or so
        self._covered = defaultdict[str, list[float]](lambda: [0.0, 0.0])  # of the file's value
        self._changed = Rows()  # since an earlier run

    def add(self, priced: Priced) -> None:
        numbers, is_priced, results = (
            np.array(priced.batch.numbers),
            priced.is_priced,
            priced.results,
        )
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
                self._total_rows.append(f"row {numbers[row]} is a total, {_shown(cells)}")
        for kind, what in _LEFT_OUT.items():
            if (rows := priced.kinds.are(kind)).any():
                self._remarks["left out", kind].add(f"{what}; not priced", numbers[rows].tolist())
        for level, text, rows, of_row in priced.remarks:
            said = of_row(int(rows.argmax())) if of_row and level == "differs" else text
            self._remarks[level, text].add(said, numbers[rows].tolist())
        with np.errstate(all="ignore"):
            self._totals.add(priced)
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
        moved = np.zeros(len(priced.agrees), bool)
        for name in {"xb_price", "xb_yield"}.intersection(layout.headings):
            cells = column(layout.headings.index(name))
            earlier = amounts([c.value if isinstance(c, Percent) else c for c in cells], ".")
            moved |= abs(earlier - priced.results[name]) > 1e-8
        self._changed.add("", [priced.batch.numbers[row] for row in np.flatnonzero(moved).tolist()])

    def verdict(self) -> list[str]:
        """What the user should read before any number."""
        return [
            *self.assumptions(),
            *self._outcome(),
            *self._cover(),
            *self._surprises(),
            *self.doubts(),
        ]

    def assumptions(self) -> Iterator[str]:
        layout, options = self.layout, self.layout.options
        is_given = options.settlement is not None or options.trade_date is not None
        if "date column" in layout.reasons:
            heading = layout.heading(layout.places[layout.dated_by])
            yield (
                f"No heading names the table's date. Its figures fit the dates in {heading}, so "
                "those are used. Give --settlement to change that."
            )
        elif not is_given and layout.dated_by not in layout.places:
            used, advice = f"today, {layout.day}", "Give --settlement to change it."
            if "day" in layout.reasons:
                used = f"on {layout.day}: its yields fit that very day, and not today"
            elif day := layout.reasons.get("likely day"):
                advice = (
                    "Its yields are of an earlier day, which they show only roughly. Find the "
                    f"true one, and give it as in --settlement {day}."
                )
            yield f"The table has no date, so it settles {used}. {advice}"

    def _outcome(self) -> Iterator[str]:
        others = self.rows - self.priced - self.failed
        parts = [f"Priced {self.priced:,} of {self.rows:,} rows."]
        parts += [f"{self.failed:,} with a problem."] * bool(self.failed)
        parts += [f"{others:,} left out as cash, totals or no bonds."] * bool(others)
        yield " ".join(parts)
        if self.agree or self.differ:
            line = (
                f"Against the file's own figures, {self.agree:,} agree and {self.differ:,} differ."
            )
            if gaps := sorted(self._yield_gaps.items()):
                sizes, counts = np.array(gaps).T
                usual = sizes[np.searchsorted(counts.cumsum(), counts.sum() / 2)]
                line += f" The usual gap in yield is {usual:,.2f} bp."
            yield line
        elif self.priced:
            yield "The file has no yield, accrued interest, duration or value to check them by."

    def _cover(self) -> Iterator[str]:
        sums, covered = self._totals.sums, self._covered
        if len(sums) == 1:  # cash may have no currency
            covered = {"": list(np.sum([[0.0, 0.0], *covered.values()], axis=0))}  # type: ignore[assignment]
        shares = [
            f"{held / whole:.1%}{f' in {currency}' * bool(currency)}"
            for currency, (held, whole) in sorted(covered.items())
            if whole
        ]
        if shares:
            yield f"Of the file's value, the totals cover {', '.join(shares)}."
        if len(sums) > 1:
            yield "No FX rates are given, so each currency has its own totals."
        for currency in filter(self._totals.is_hedged, sorted(sums)):
            yield (
                f"Long and short positions{f' in {currency}' * bool(currency)} net to under a "
                "quarter of their gross value, so only the DV01 is totalled."
            )
        if self.table.other_sheets:
            names = ", ".join(map(show, self.table.other_sheets))
            yield f"Other sheets have bonds too, and were not read: {names}. See --sheet."

    def _surprises(self) -> Iterator[str]:
        """Readings that nobody asked for, and that no heading states."""
        layout = self.layout
        if layout.is_dirty and "dirty" in layout.reasons:
            yield "The prices include accrued interest, as the file's own figures show."
        if layout.price_form not in ("per 100", "value") and not layout.options.prices:
            yield f"The prices are read as {description.PRICE_FORMS[layout.price_form]}."
        if layout.exchange:
            yield "The file's values are taken to be in one currency, at the FX rates they imply."

    def doubts(self) -> Iterator[str]:
        layout = self.layout
        unknown = [g for g in self.groups if g.market == NO_MARKET and not g.currency]
        count = sum(self.groups[g] for g in unknown if g not in layout.conventions)
        defaults = {"frequency": "2 coupons a year", "basis": "30/360"}
        if count and (lacking := [v for k, v in defaults.items() if k not in layout.places]):
            whose = f" of {count:,} of the rows" * (count < self.priced)
            yield (
                f"Nothing shows the market{whose}, so the default is used: "
                f"{' and '.join(lacking)}, as for a US corporate bond. Give --market to change it."
            )
        for rows in self._of_level("doubt"):
            yield f"A doubt in {rows.where}: {rows.text}."
        if self._changed.count:
            yield (
                f"Results differ from those of the earlier run, in {self._changed.where}."
                " A file does not keep its flags: if its cells are the same, give them again."
            )

    def _of_level(self, level: str) -> list[Rows]:
        return [rows for (each, _), rows in self._remarks.items() if each == level]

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
        return self._totals.listed()

    def problems(self) -> list[Rows]:
        return sorted(self._problems.values(), key=lambda rows: -rows.count)

    def notes(self, option: str = "--column {}=HEADING") -> Iterator[str]:
        """`option` is how the user names a field's column."""
        for rows in self._of_level("differs"):
            yield f"{rows.where}: differs: {'first, ' * (rows.count > 1)}{rows.text}"
        for rows in self._of_level("left out") + self._of_level("note"):
            yield f"{rows.where}: {rows.text}"
        last = [row for row in self.table.footer if is_only_total(label_of(row))]
        for total in self._total_rows + [f"the last rows have a total, {_shown(r)}" for r in last]:
            yield f"{total}, and is not in the sums"
        for text, name in description.unused_columns(self.layout):
            yield f"{text}; see {option.format(name)}" if name else text


def _shown(row: Row) -> str:
    return show(" ".join(" ".join(map(as_text, row)).split()))


@lru_cache(REMEMBERED)
def _kind_of(problem: str) -> str:
    """A problem without its values."""
    return re.sub(r"""'(?:\\.|[^'\\])*'|"[^"]*"|\S*\d\S*""", "", problem)
