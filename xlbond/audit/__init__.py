"""Compare the saved results of a workbook's bond formulas with our own.

`search` finds the formulas, `calculation` works them out from the saved values of their
`precedents`, and `verdicts` holds one outcome against the saved result. `cases` does so under each
of the `assumptions` in which the file may have been saved, and writes the `report` and `notes`.
"""

import os

from xlbond.audit.calculation import Calculator
from xlbond.audit.cases import judge
from xlbond.audit.report import Report
from xlbond.audit.search import bond_formulas
from xlbond.spreadsheet.errors import about_file
from xlbond.spreadsheet.xlsx.package import Progress, no_progress
from xlbond.spreadsheet.xlsx.reading import read

__all__ = ["Report", "audit"]

# The engine indexes a lookup table anew for each batch, so their number must not grow with it.
_MOST_BATCHES = 25
_SMALLEST_BATCH = 500


def audit(path: str | os.PathLike[str], progress: Progress = no_progress) -> Report:
    """Audit a workbook. Raises `WorkbookError` if it is unreadable or past a limit."""
    book = read(path, progress)
    places = bond_formulas(book)
    calculator = Calculator(book)
    report = Report()
    size = max(_SMALLEST_BATCH, len(places) // _MOST_BATCHES + 1)
    with about_file(path):
        for start in range(0, len(places), size):
            progress("calculating", start, len(places))
            judge(calculator, places[start : start + size], report)
    return report
