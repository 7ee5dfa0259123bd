"""Find each field's column by the headings, and by what the sample shows that they hold."""

from dataclasses import replace
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlbond.errors import show
from xlbond.table.evidence.choosing import Change, Matter
from xlbond.table.evidence.matters import likely_share, position_in
from xlbond.table.evidence.scan import Scan
from xlbond.table.files.rows import Batch
from xlbond.table.meaning.cells import amounts, as_text
from xlbond.table.meaning.columns import QUOTES, candidates, headed, listed, other_columns, tiers
from xlbond.table.meaning.fields import FieldReader
from xlbond.table.meaning.identity import ISIN, says_no_coupon
from xlbond.table.meaning.in_text import terms_in_names
from xlbond.table.meaning.layout import DAYS, Figure, Layout
from xlbond.table.options import TableError
from xlbond.table.words.headings import FIELDS, FIGURES, NEUTRAL_SIDES, TERMS, Names

_LARGEST_DENOMINATION = 100_000


class ColumnFinder:
    """Gives the layout its columns. Where a term has several, `matters` holds the choice."""

    def __init__(self, sample: Batch, layout: Layout, scan: Scan) -> None:
        self._sample, self.layout = sample, layout
        self._headings, self._options = layout.headings, layout.options
        self.matters: list[Matter] = []
        self.missing: list[TableError] = []
        self._quoted: list[int] = []
        found = {term: self._holding(term) for term in TERMS if term not in QUOTES}
        self._drop_mere_hints(found)
        self._keep_one_date(found)
        self._take_from_names(found)
        self._find_quote(found)
        self._drop_denominations(found)
        if not found["frequency"] and "frequency" not in self._options.columns:
            periods = other_columns(self._headings, "period")
            found["frequency"] = [n for n in periods if self._is_mostly_words(n, "frequency")][:1]
        if "market" not in self._options.columns and not scan.markets.has_ours:
            found["market"] = []
        if not found["call_date"]:
            found["call_price"] = []
        places = {term: each[0] for term, each in found.items() if each}
        self.layout = replace(self.layout, places=places)
        self.matters += [self._choice(term, each) for term, each in found.items() if each]
        self._find_figures()
        self._find_names()
        self._find_identifiers()
        self.matters += map(self._periods, found["frequency"][:1])

    def _values(self, term: str, place: int) -> NDArray[Any]:
        plain = replace(self.layout, places={term: place}, in_names=(), markets_are_countries=False)
        plain = replace(plain, dated_by=term if term in DAYS else "settlement", clues={})
        return FieldReader(plain).read(self._sample).values["settlement" if term in DAYS else term]

    def _count(self, term: str, place: int) -> int:
        return int((~np.isnan(self._values(term, place))).sum())

    def _is_mostly_words(self, place: int, term: str) -> bool:
        is_text = np.isnan(amounts(self._sample.column(place), ".,")).all()
        return bool(is_text) and 2 * self._count(term, place) > len(self._sample.numbers)

    def _holding(self, field: str, term: str = "") -> list[int]:
        """The candidates of the best tier with any values, less copies and nearly empty ones."""
        every = tiers(self._headings, field, self._options)
        for places in every if sum(map(len, every)) > 1 else ():
            counts = {place: self._count(term or field, place) for place in places}
            if most := max(counts.values(), default=0):
                full = [place for place in places if 5 * counts[place] > most]
                if "price" in field:  # one per 100 wins over one per bond
                    likely = [n for n in full if likely_share(self._values("price", n)) >= 0.5]
                    full = likely or full
                distinct = {self._values(term or field, n).tobytes(): n for n in reversed(full)}
                return sorted(distinct.values())
        return next(filter(None, every), [])

    def _drop_mere_hints(self, found: dict[str, list[int]]) -> None:
        """A heading that may mean something else counts only if its column has such values."""
        headings, currencies = self._headings, self.layout.clues.get("currency", [])
        for term in {"maturity", "rate", "settlement"}.difference(self._options.columns):
            sure = set(headed(headings, FIELDS[term])).difference(currencies)  # Valuta is either
            found[term] = [n for n in found[term] if n in sure or self._count(term, n)]
        self.layout.clues["currency"] = [n for n in currencies if n not in found["settlement"]][:1]

    def _find_names(self) -> None:
        """With no heading for them, they are in the first column, if it is of words."""
        if self.layout.clues.keys() & {"name", "identifier"} or "name" in self._options.columns:
            return
        is_free = not any(0 in headed(self._headings, names) for names in FIELDS.values())
        is_free &= 0 not in [
            *self.layout.places.values(),
            *other_columns(self._headings, "not of the bond"),
        ]
        cells = self._sample.column(0)
        if is_free and 2 * sum(as_text(cell)[:1].isalpha() for cell in cells) > len(cells):
            self.layout.clues["name"] = [0]

    def _find_identifiers(self) -> None:
        """ISINs are known by their form, under any heading and among a name's words."""
        if "identifier" in self.layout.clues or "identifier" in self._options.columns:
            return
        others = other_columns(self._headings, "not of the bond")
        for place in sorted(set(self.layout.kept).difference(others)):
            texts = set(map(as_text, self._sample.column(place)))
            if len(texts) > 1 and 2 * sum(bool(ISIN.search(text)) for text in texts) > len(texts):
                self.layout.clues.setdefault("identifier", [place])

    def _periods(self, place: int) -> Matter:
        """A frequency of 6 or 12 may be the months between coupons. One of 2 or 4 is not."""
        numbers = amounts(self._sample.column(place), ".,")
        readings: list[Change] = [{"units": {"frequency": unit}} for unit in ("a year", "months")]
        if np.isin(numbers, (2, 4)).any() or not np.isin(numbers, (6, 12)).any():
            return Matter("periods", readings[:1])
        if 6 in numbers and place in other_columns(self._headings, "months"):
            readings.reverse()
        return Matter("periods", readings)

    def _keep_one_date(self, found: dict[str, list[int]]) -> None:
        options = self._options
        is_given = options.settlement is not None or options.trade_date is not None
        for term in DAYS[1:]:
            if term not in options.columns:
                found[term] = [place for place in found[term] if self._count(term, place)]
        usable = sorted(filter(found.get, DAYS), key=lambda term: term not in options.columns)
        best = "" if is_given else next(iter(usable), "")
        found.update({term: [] for term in DAYS if term != best})
        self.layout = replace(self.layout, dated_by=best or self.layout.dated_by)

    def _take_from_names(self, found: dict[str, list[int]]) -> None:
        names = [self._sample.column(place) for place in self.layout.clues.get("name", ())]
        for term in ("maturity", "rate"):
            has_zeros = term == "rate" and any(map(says_no_coupon, chain(*names)))
            if not found[term] and (has_zeros or any(terms_in_names(names, term))):
                self.layout = replace(self.layout, in_names=(*self.layout.in_names, term))
            elif not found[term]:
                self._lacks(term, f"the {term}")

    def _lacks(self, field: str, what: str) -> None:
        among = "" if self.missing else f", among {listed(self._headings)}"
        error = TableError(f"no heading names {what}{among}", "columns", (f"{field}=HEADING",))
        self.missing.append(error)

    def _find_quote(self, found: dict[str, list[int]]) -> None:
        """A clean price is best, then a yield. A heading that only hints at a price comes late."""
        options, headings = self._options, self._headings
        terms = {field: "price" if "price" in field else "yield" for field in QUOTES}
        each = [(field, terms[field], self._holding(field, terms[field])) for field in QUOTES]
        if "price" not in options.columns:
            hinted = self._unclaimed("price")
            each.insert(3, ("hint", "price", [n for n in hinted if self._count("price", n)]))
        if found["position"] and "price" not in options.columns:
            each.append(("value", "price", candidates(headings, "value", options)[:1]))
        each = [(f, term, places) for f, term, places in each if places]
        each = [one for one in each if options.price_from in (None, one[1])]
        each.sort(
            key=lambda one: one[0] not in options.columns and not self._count(one[1], one[2][0])
        )
        if not each:
            wanted = options.price_from
            self._lacks(wanted or "price", f"the {wanted}" if wanted else "a price or a yield")
            return
        field, term, self._quoted = each[0]
        found[term] = self._quoted
        if found["position"] and self._quoted[0] in headed(headings, FIELDS["value"]):
            self.layout = replace(self.layout, price_form="value")
        if field == "hint":
            doubt = f"{self.layout.heading(self._quoted[0])} is taken for the price; see --column"
            self.layout.doubts["price"] = doubt

    def _unclaimed(self, hint: str) -> list[int]:
        """The columns whose headings only hint at a field."""
        every = (tiers(self._headings, field, self._options) for field in FIELDS)
        taken = {place for each in every for tier in each for place in tier}
        return [place for place in other_columns(self._headings, hint) if place not in taken]

    def _drop_denominations(self, found: dict[str, list[int]]) -> None:
        """Nominal or Face Value may be what one bond repays, and not what is held."""
        headings, options = self._headings, self._options
        is_portfolio = any(candidates(headings, each, options) for each in ("value", "weight"))
        for place in other_columns(headings, "denomination"):
            sizes = amounts(self._sample.column(place), self.layout.decimal_mark or ".")
            sizes = sizes[sizes > 0]
            is_small = sizes <= _LARGEST_DENOMINATION
            if not len(sizes) or is_small.mean() < 0.9 or "position" in options.columns:
                continue
            self.layout.clues.setdefault("denomination", [place])
            is_round = np.isclose(sizes, 10 ** np.log10(sizes).round(), rtol=1e-9)
            if (is_round & is_small).mean() >= 0.9 and not is_portfolio:
                every = [found["position"], *tiers(headings, "position", options)]
                left = ([n for n in tier if n != place] for tier in every)
                found["position"] = next(filter(None, left), [])

    def _choice(self, term: str, places: list[int]) -> Matter:
        neutral = headed(self._headings, Names(parts=NEUTRAL_SIDES, unless="bid, ask"))
        places = sorted(places, key=lambda place: term != "price" or place not in neutral)
        readings = [self._reading(term, place) for place in places]
        if len(places) == 1:
            return Matter(f"{term} column", readings)
        names = [" ".join(self._headings[place].split()) for place in places]
        if len(set(names)) < len(names):
            error = TableError(f"two columns for the {term} have the same heading; rename one")
            return Matter(f"{term} column", readings[:1], error)
        reason = f"{' and '.join(map(show, names))} could each be the {term}"
        if term in DAYS[1:] or (term == "price" and len(set(neutral) & set(places)) == 1):
            doubt = f"{reason}, and the first is used; see --column"
            return Matter(f"{term} column", readings, None, doubt)
        ways = tuple(f"{term}={name}" for name in names)
        return Matter(f"{term} column", readings, TableError(reason, "columns", ways))

    def _reading(self, term: str, place: int) -> Change:
        def is_headed(field: str) -> bool:
            return place in headed(self._headings, FIELDS[field]) + self._named(field)

        if term == "position":
            return position_in(place, self.layout)
        change: dict[str, object] = {"places": {term: place}}
        if term == "price" and is_headed("dirty_price") and self._options.dirty is None:
            change["is_dirty"] = True
        if term == "yield":
            change["is_to_worst"] = is_headed("worst_yield")
        return change

    def _named(self, field: str) -> list[int]:
        is_named = field in self._options.columns
        return candidates(self._headings, field, self._options) if is_named else []

    def _find_figures(self) -> None:
        """Every column of yields counts, as each may go with another price."""
        layout, figures = self.layout, {}
        for name in ("yield", *FIGURES):
            every = tiers(self._headings, name, self._options)
            if "yield" in name:
                every = [[n for tier in every for n in tier]] * (layout.quote == "price")
            if name == "yield" and every and name not in self._options.columns:
                every.append(self._unclaimed("yield"))
            marks = layout.decimal_mark or "." if name in ("value", "accrued") else ".,"
            for places in every:
                numbers = {n: amounts(self._sample.column(n), marks) for n in places}
                kept = [n for n in places if np.nansum(abs(numbers[n])) and n not in self._quoted]
                if kept and name not in figures:
                    decimals = 0 if name == "value" else 1
                    figures[name] = [Figure(n, rounding_of(numbers[n], decimals)) for n in kept]
        self.layout = replace(layout, figures=figures)


def rounding_of(numbers: NDArray[Any], fewest_decimals: int = 1) -> float:
    """Half the last digit of the column's longest numbers."""
    numbers = numbers[np.isfinite(numbers)]
    for decimals in range(fewest_decimals, 9):
        if (abs(numbers - numbers.round(decimals)) < 1e-11).all():
            return 0.5 * 10.0**-decimals
    return 0.0
