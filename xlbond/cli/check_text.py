"""What `xlbond check` prints."""

from collections.abc import Iterator, Sequence

from xlbond.check.layout import (
    DATE,
    EXPECTED,
    FAIL,
    FUNCTION,
    INPUTS,
    RESULT,
    SHOWS,
    TOLERANCE,
)
from xlbond.check.verdicts import Check, Report
from xlbond.cli.output import printable, shown
from xlbond.core.dates.calendar import to_date
from xlbond.reading.readers import DateReader, DateSettings
from xlbond.spreadsheet.xlsx.book import Value, address


def lines(report: Report) -> Iterator[str]:
    """A line for each sheet with its failures beneath it, and then the totals."""
    width = max(len(printable(name)) for name in report.sheets)
    for name, checks in report.sheets.items():
        yield f"{printable(name):<{width}}  {_counts(checks, width=3)}"
        for check in checks:
            if check.fault:
                yield from _failure(name, check, report.date1904)
    yield ""
    yield _counts([check for checks in report.sheets.values() for check in checks])


def _counts(checks: Sequence[Check], width: int = 1) -> str:
    failed = sum(check.fault is not None for check in checks)
    return f"{len(checks) - failed:{width}} passed, {failed} failed"


def _failure(sheet: str, check: Check, date1904: bool) -> Iterator[str]:
    row = check.row
    title = [FAIL, f"'{sheet}'!{address(check.position)}"]
    title += [str(row[column]) for column in (FUNCTION, SHOWS) if column in row]
    yield "  " + "  ".join(title)
    if row:
        inputs = (
            f"{column.heading.lower()} "
            + (_date(row[column], date1904) if column.number_format == DATE else shown(row[column]))
            for column in INPUTS
            if column in row
        )
        within = f" within {shown(row[TOLERANCE])}" if TOLERANCE in row else ""
        yield f"       inputs    {', '.join(inputs) or 'none'}"
        yield f"       expected  {shown(row.get(EXPECTED))}{within}"
        yield f"       actual    {shown(row.get(RESULT))}"
    if check.fault != FAIL:
        yield f"       because   {check.fault}"


def _date(value: Value, date1904: bool) -> str:
    # Below 61, Excel's calendar has a 29 February 1900 and is not the real one.
    if isinstance(value, float) and value.is_integer() and 61 <= value < 2_957_000:
        return str(to_date(DateReader("date", DateSettings(date1904)).read(value)))
    return shown(value)
