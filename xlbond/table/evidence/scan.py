"""Read a table through once, for what one cell cannot tell, and for a sample of its rows."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from xlbond.table.evidence.sample import NEW_YEARS_EVE, Sample, date_code, text_code
from xlbond.table.evidence.tallies import (
    DatesTally,
    MarketsTally,
    MarksTally,
    PlaceholdersTally,
    PricesTally,
    RatesTally,
)
from xlbond.table.files.rows import Batch, Progress, Table
from xlbond.table.meaning.cells import (
    amounts,
)
from xlbond.table.meaning.columns import QUOTES, other_columns, tiers
from xlbond.table.meaning.in_text import terms_in_names
from xlbond.table.meaning.layout import DATES, DAYS, PRICES
from xlbond.table.options import Options


class Scan:
    def __init__(self, table: Table, options: Options, progress: Progress | None) -> None:
        self._headings, self._options = table.headings, options
        self.rows, self.width = 0, len(table.headings)
        self.sample, self.marks, self.markets = Sample(), MarksTally(), MarketsTally()
        self.placeholders = PlaceholdersTally()
        # The terms' dates; those of the trade or valuation; and those of any other column.
        self.dates, self.own_dates, self.other_dates = DatesTally(), DatesTally(), DatesTally()
        yields = self._places("yield", "worst_yield", "real_yield")
        self.rates = {place: RatesTally() for place in self._places("rate") + yields}
        prices = self._places("price", "dirty_price") + other_columns(table.headings, "price")
        self.prices = {place: PricesTally() for place in prices}
        for batch in table.batches():
            self.rows, self.width = self.rows + len(batch.numbers), max(self.width, batch.width)
            self._see(batch)
            if progress:
                progress(self.rows, max(self.rows, table.likely_rows))

    def _places(self, *fields: str) -> list[int]:
        every = (tiers(self._headings, field, self._options) for field in fields)
        return [place for each in every for tier in each for place in tier]

    def see_own_dates(self, cells: Sequence[Any]) -> None:
        self.own_dates.see(cells)
        self.other_dates.see(cells)

    def _see(self, batch: Batch) -> None:
        def columns(*fields: str) -> list[Sequence[Any]]:
            return list(map(batch.column, self._places(*fields)))

        options, maturities = self._options, columns("maturity")
        is_dated = options.settlement is not None or options.trade_date is not None
        if not options.date_order:
            terms = [name for name in DATES if name not in DAYS] + ["settlement"] * (not is_dated)
            for cells in columns(*terms):
                self.dates.see(cells)
            if not maturities:
                self.dates.see(terms_in_names(columns("name"), "maturity"))
        if not options.date_order and not self.dates.settled_by:
            for cells in [] if is_dated else columns(*DAYS[1:]):
                self.see_own_dates(cells)
            for place in other_columns(self._headings, "date"):
                self.other_dates.see(batch.column(place))
        numbers = [rates.see(batch.column(place)) for place, rates in self.rates.items()][:1]
        for place, prices in self.prices.items():
            prices.see(batch.column(place))
        for cells in columns("position", "value"):
            self.marks.see(cells, are_positions=True)
        for cells in columns("rate", *QUOTES, *PRICES[1:]):
            self.marks.see(cells, are_positions=False)
        for cells in columns("market"):
            self.markets.see(cells)

        numbers += [amounts(cells, ".,") for cells in columns(*QUOTES)[:1]]
        for cells in maturities[:1] or columns("name")[:1]:
            codes = np.fromiter(map(date_code if maturities else text_code, cells), int, len(cells))
            numbers.append(codes)
            if maturities and (codes % 1000 == NEW_YEARS_EVE).any():
                self.placeholders.see(codes, columns("name", "identifier"))
        self.sample.see(batch, numbers, next(iter(columns("currency")), ()))
