"""Write a priced table as a workbook. Only the Bonds sheet grows with it, and that is on disk."""

from collections.abc import Iterable
from tempfile import TemporaryFile
from typing import IO

from xlbond.table.output.summary import Summary
from xlbond.table.output.xlsx.bonds_sheet import BondsSheet
from xlbond.table.output.xlsx.cash_flows_sheet import CashFlows, write_cash_flows
from xlbond.table.output.xlsx.chart_data_sheet import Yields, write_chart_data
from xlbond.table.output.xlsx.holdings import holdings_in
from xlbond.table.output.xlsx.legend_sheet import write_legend
from xlbond.table.output.xlsx.style import Book
from xlbond.table.output.xlsx.summary_sheet import SummarySheet
from xlbond.table.output.xlsx.what_if.rows import LEFT_OUT, WhatIfRows
from xlbond.table.output.xlsx.what_if.sheet import WhatIfSheet
from xlbond.table.valuation import Priced

MAX_ROWS = 1_048_575  # a sheet's, less the headings


def write_xlsx(
    file: IO[bytes], summary: Summary, batches: Iterable[Priced], name: str
) -> list[str]:
    """Gives notes on what was left out. `summary` must have taken in each batch as it comes."""
    book, layout = Book(), summary.layout
    yields, cash_flows, what_if = Yields(layout.rows), CashFlows(), WhatIfRows(layout)
    with TemporaryFile() as scratch:
        bonds = BondsSheet(book, summary, scratch)
        for priced in batches:
            bonds.add(priced)
            if holdings := holdings_in(priced):
                yields.add(holdings)
                cash_flows.add(holdings, {total.currency for total in summary.totals()})
                what_if.add(priced, holdings)

        front = SummarySheet(book, summary, name)  # filled last, when the charts have their figures
        if what_if.rows:
            WhatIfSheet(book, what_if.rows, summary).write()
        if payments := cash_flows.by_month():
            write_cash_flows(book, payments, cash_flows.are_scaled)
        write_legend(book, layout)
        charts = write_chart_data(book, yields, payments) if yields.points else []
        notes = [LEFT_OUT] * what_if.is_left_out
        front.write(charts, notes)
        bonds.rows.save(book, file)
    return notes
