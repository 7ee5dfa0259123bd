"""Price and check a table, a batch at a time."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from xlbond.table import checks
from xlbond.table.comparison import Comparison, Gap, written_figures
from xlbond.table.files.rows import Batch, Table, with_last_column
from xlbond.table.meaning.bonds import Remark, prepare
from xlbond.table.meaning.fields import Bonds, FieldReader
from xlbond.table.meaning.identity import Identities, identify
from xlbond.table.meaning.kinds import Kinds, Mask, TotalFinder, kinds_of
from xlbond.table.meaning.layout import Layout
from xlbond.table.measures import Measurer, Results, quotes, risk

_LEVELS = ("differs", "doubt", "note")


@dataclass(frozen=True)
class Priced:
    """A batch with its results.

    `bonds` has each row's terms as it was priced, so a perpetual's "maturity" is its call. Its
    "yield" is the one that gives the price on those terms, as a bill's `xb_yield` is not. A row's
    value is its dirty price / 100 times its "position", "index_ratio" and "exchange_rate". It
    belongs to the total in its "currency", and counts there unless `xb_market_value` is NaN.
    """

    batch: Batch
    written: Bonds  # the terms as the cells have them
    bonds: Bonds
    who: Identities
    kinds: Kinds
    results: Results  # the added columns, with NaN, NaT or None for no value
    gaps: dict[str, Gap]  # from the file's own figures
    agrees: Mask
    remarks: list[Remark]

    @property
    def is_priced(self) -> Mask:
        return np.asarray(~np.isnan(self.results["xb_price"]))


def price_batches(table: Table, layout: Layout) -> Iterator[Priced]:
    reader, totals = FieldReader(layout), TotalFinder(layout)
    for batch in table.batches():
        if layout.title_date is not None:
            batch = with_last_column(batch, len(layout.headings) - 1, layout.title_date)
        with np.errstate(all="ignore"):
            priced = _price(batch, layout, reader, totals)
        yield priced


def _price(batch: Batch, layout: Layout, reader: FieldReader, totals: TotalFinder) -> Priced:
    fields, who = reader.read(batch), identify(batch, layout)
    kinds = kinds_of(fields, who, layout, totals.find(batch, fields, who))
    prepared = prepare(fields, who, kinds, layout)
    bonds, problems = prepared.bonds, prepared.problems()
    problems |= dict.fromkeys(batch.too_long, "the row has more cells than there are headings")
    measure = Measurer(bonds, problems)
    results = quotes(measure, kinds.are("bill"), layout)
    results |= risk(measure, results)
    is_priced = ~np.isnan(bonds["quote"])
    is_priced[list(problems)] = False
    for values in results.values():
        values[~is_priced] = None

    written = written_figures(batch, layout)
    comparison = Comparison(layout, written, bonds, results, kinds.are("linker"))
    gaps = comparison.gaps()
    compared = {name: gap.without(np.isnan(gap.ours)) for name, gap in gaps.items()}
    remarks = [
        *checks.differences(compared, comparison),
        *checks.doubts(fields, who, bonds, layout),
        *prepared.remarks,
        *(Remark("note", *each) for each in checks.notes(fields, who, bonds, results, layout)),
    ]
    remarks = [each._replace(rows=each.rows & is_priced) for each in remarks]
    remarks = [each for level in _LEVELS for each in remarks if each.level == level]
    remarks = [each for each in remarks if each.rows.any()]
    worst = np.fmax.reduce([np.full(fields.count, np.nan), *(g.size for g in compared.values())])

    results["xb_problem"] = np.full(fields.count, None)
    results["xb_problem"][list(problems)] = list(problems.values())
    results["xb_kind"] = kinds.names()
    results["xb_market"] = np.where(is_priced, bonds["market"], np.array(None))
    results["xb_check"] = checks.check_column(remarks, worst <= 1)
    added = {name: results[name] for name in layout.added}
    as_written = {**fields.values, layout.dated_by: fields.values["settlement"]}
    return Priced(batch, as_written, bonds, who, kinds, added, gaps, worst <= 1, remarks)
