"""Say what kind each row is, from its words and its values."""

from collections import deque
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlbond.table.files.rows import Batch, is_only_total, label_of, starts_as_total
from xlbond.table.meaning.cells import as_text, tidy
from xlbond.table.meaning.fields import Fields
from xlbond.table.meaning.identity import Identities
from xlbond.table.meaning.layout import Layout
from xlbond.table.words.phrases import Phrases, words_of
from xlbond.table.words.rows import IN_NAME_OR_TYPE

Mask: TypeAlias = NDArray[np.bool_]

# The first that fits a row is its kind.
KINDS = ("total", "cash", "other", "floater", "pool", "perpetual", "linker", "bill", "zero", "bond")
NO_BONDS = ("total", "cash", "other")

_NO_MATURITY = np.datetime64("2500-01-01")
_LONGEST_BILL = np.timedelta64(371, "D")  # 53 weeks
_PERPETUAL = Phrases({True: IN_NAME_OR_TYPE["perpetual"]})
_SUMS_KEPT = 200
_LONGEST_LAG, _NEAR = 4, 0.0002  # days to settlement, and a gap in yield


class Kinds:
    def __init__(self, masks: dict[str, Mask]) -> None:
        last = len(KINDS) - 1
        self._places = np.select([masks[kind] for kind in KINDS[:last]], list(range(last)), last)

    def are(self, *kinds: str) -> Mask:
        return np.take([kind in kinds for kind in KINDS], self._places)

    def names(self) -> NDArray[Any]:
        return np.array(KINDS, object).take(self._places)


def kinds_of(fields: Fields, who: Identities, layout: Layout, is_total: Mask) -> Kinds:
    say, values = who.say, fields.values
    rate, maturity, quote = values["rate"], values["maturity"], values[layout.quote]
    no_maturity = fields.is_gap("maturity")
    no_coupon = fields.is_gap("rate") | (rate == 0)
    ratio, factor = fields.clue("index_ratio"), fields.clue("factor")
    is_linker = say("linker") | ((ratio > 0) & (ratio != 1)) | (factor > 1)
    is_perpetual = say("perpetual") | (maturity >= _NO_MATURITY) | _says_perpetual(fields)
    is_perpetual |= np.isin(maturity, np.array(layout.placeholders, "datetime64[D]"))
    is_short = ~(maturity - values["settlement"] > _LONGEST_BILL)
    is_treasury = who.each(lambda each: each.group.issuer == "US Treasury", bool)
    is_bill = say("bill") & is_short & (no_coupon | is_treasury)
    is_zero = (rate == 0) | (no_coupon & (say("zero") | say("bill") | _yields_as_a_zero(fields)))
    is_unquoted = np.isnan(quote) | (quote == 1) | (quote == 100)
    is_cash = say("cash") & (no_maturity | (no_coupon & is_unquoted & ~is_bill))
    is_called_a_bond = (say("bond") | is_bill | is_linker | is_treasury) & ~np.isnan(quote)
    has_no_terms = no_maturity & (say("fund") | (no_coupon & ~is_called_a_bond))
    return Kinds(
        {
            "total": is_total,
            "cash": is_cash & ~is_perpetual,
            "other": say("derivative") | (has_no_terms & ~is_perpetual) | _repeats_headings(fields),
            "floater": say("floater") & ~(is_perpetual & say("fixed at first")),
            "pool": say("pool") | ((factor > 0) & (factor < 1) & ~is_linker),
            "perpetual": is_perpetual,
            "linker": is_linker,
            "bill": is_bill,
            "zero": is_zero,
        }
    )


def _yields_as_a_zero(fields: Fields) -> Mask:
    """Whether the file's own yield is that of its price with no coupon, however compounded."""
    if "own_yield" not in fields.values or "price" not in fields.values:
        return np.zeros(fields.count, bool)
    values = fields.values
    days = (values["maturity"] - values["settlement"]) / np.timedelta64(1, "D")
    growth = np.log(100 / values["price"])
    continuous = growth * 360 / days
    yearly = np.expm1(growth * 365 / np.maximum(days - _LONGEST_LAG, 1))
    low, high = np.fmin(continuous, yearly) - _NEAR, np.fmax(continuous, yearly) + _NEAR
    yld = values["own_yield"]
    return np.asarray((low < yld) & (yld < high) & (yld != 0) & (days > 0))


def _says_perpetual(fields: Fields) -> Mask:
    found = np.zeros(fields.count, bool)
    for row in np.flatnonzero(fields.unreadable["maturity"]).tolist():
        found[row] = bool(_PERPETUAL.meanings(words_of(as_text(fields.cells["maturity"][row]))))
    return found


def _repeats_headings(fields: Fields) -> Mask:
    found = np.zeros(fields.count, bool)
    for name in fields.layout.places.keys() & {"maturity", "price", "yield"}:
        heading = tidy(fields.layout.headings[fields.layout.places[name]])
        for row in np.flatnonzero(fields.unreadable[name]).tolist():
            found[row] |= tidy(fields.cells[name][row]) == heading
    return found


class TotalFinder:
    """Finds the totals in a table's batches, which it must be shown in order."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        # The sum of the positions so far, totals aside: after each of the latest rows, and where
        # a section may have started.
        self._sums = deque([0.0], _SUMS_KEPT)
        self._starts = deque([0.0], _SUMS_KEPT)

    def find(self, batch: Batch, fields: Fields, who: Identities) -> Mask:
        is_named, has_maturity = who.say("named"), ~fields.is_gap("maturity")
        is_nameless = ~is_named & self._layout.rows_are_named
        suspects = who.say("total") | is_nameless | np.isnat(fields.values["maturity"])
        has_terms = ~np.isnan(fields.values["rate"] + fields.values[fields.layout.quote])
        is_bond = has_terms & ~np.isnat(fields.values["maturity"])
        is_identified = who.say("identified")
        amounts = np.nan_to_num(fields.values.get("position", np.zeros(fields.count)))
        of_named = amounts[~suspects]
        found, done = np.zeros(fields.count, bool), 0
        for row in np.flatnonzero(suspects).tolist():
            self._add(amounts[done:row])
            label, amount = self._label(batch, row), amounts[row]
            says_total = starts_as_total(label)
            if is_bond[row] and is_identified[row]:
                found[row] = False
            elif is_only_total(label):  # the oil company holds less than some other row
                is_company = words_of(label) == ["total"] and is_bond[row]
                found[row] = not (is_company and 0 < amount < of_named.max(initial=0))
            elif says_total or is_nameless[row]:
                is_heading = says_total and not has_maturity[row] and not has_terms[row]
                found[row] = is_heading or self._is_a_sum(amount, of_named)
            done = row + int(found[row])
            if found[row]:
                self._starts.append(self._sums[-1])
        self._add(amounts[done:])
        return found

    def _label(self, batch: Batch, row: int) -> str:
        places = [*self._layout.clues.get("name", ()), *range(min(batch.width, 4))]
        labels = [label_of([batch.column(place)[row]]) for place in places]
        return next(filter(starts_as_total, labels), "")

    def _add(self, amounts: NDArray[Any]) -> None:
        sums = self._sums[-1] + np.cumsum(amounts[amounts != 0])
        self._sums.extend(sums[-_SUMS_KEPT:].tolist())

    def _is_a_sum(self, amount: float, of_named: NDArray[Any]) -> bool:
        """Of two or more rows just above it or, in a short table, of all the named ones."""
        if not amount:
            return False
        above = np.array(self._sums)
        starts = np.array([0.0, *self._starts])
        starts = starts[~np.isin(starts, above[-2:])]
        sums = above[-1] - np.concatenate([above[:-2], starts])
        if np.count_nonzero(of_named) > 1:
            sums = np.append(sums, of_named.sum())
        return bool((abs(sums - amount) <= 1e-9 * abs(amount) + 0.011).any())
