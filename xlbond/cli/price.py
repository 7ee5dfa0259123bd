"""`xlbond price FILE`: price each bond in a table, and total the positions."""

import argparse
import codecs
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from xlbond.cli.output import printable, progress_bar
from xlbond.errors import BondError
from xlbond.table.meaning.headings import FIELDS
from xlbond.table.options import CHOICES, Options, TableError

if TYPE_CHECKING:
    from xlbond.table.output.summary import Summary
    from xlbond.table.valuation import Priced

_FLAGS = {"columns": "--column", "price_from": "--from", "date_order": "--date-order"}


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "price",
        help="price your own table of bonds",
        description="Find each bond's price, yield and risk, and the totals of the positions. The "
        "table needs a maturity, a coupon rate, and a clean price or a yield. It is only read.",
        epilog="Exit status: 0 if every bond was priced, 1 if some rows have a problem (the output "
        "is still written), 2 if the table cannot be used.",
    )
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help="a CSV or TSV file, or a workbook")
    add("--settlement", metavar="DATE", help="for every bond (default: a column, else today)")
    add("--market", metavar="NAME", help='such as "US Treasury", for each bond that names none')
    add(
        "--column",
        metavar="FIELD=HEADING",
        action="append",
        type=_field_and_heading,
        default=[],
        help=f"the column of a field, or FIELD= for none; the fields are {', '.join(FIELDS)}",
    )
    add("--from", dest="price_from", choices=CHOICES["price_from"], help="where a table has both")
    add("--date-order", type=str.upper, choices=CHOICES["date_order"], help="as in 01/02/2030")
    add("--rates", choices=CHOICES["rates"], help="the unit of rates and yields with no %% sign")
    add("--prices", choices=CHOICES["prices"], help="whether 99.16 is 99-16, as in newspapers")
    add("--sheet", metavar="NAME", help="where a workbook has several tables")
    add("--encoding", metavar="NAME", type=_encoding, help="of a text file, such as cp1250")
    add("--output", "-o", metavar="FILE", type=Path, help="a .csv or .xlsx file to write")
    parser.set_defaults(run=run)


def _field_and_heading(text: str) -> tuple[str, str | None]:
    field, equals, heading = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f'{text!r} must be like "price=Ask"')
    return field.strip().lower().replace("-", "_"), heading or None


def _encoding(name: str) -> str:
    try:
        codecs.lookup(name)
        "a".encode(name)
    except (LookupError, UnicodeError):
        raise argparse.ArgumentTypeError(f"{name!r} is not a known text encoding") from None
    return name


def run(arguments: argparse.Namespace) -> int:
    from xlbond.cli.price_report import print_report

    try:
        with progress_bar() as show:
            summary = _price(arguments, show)
    except TableError as error:
        flag = _FLAGS.get(error.option, f"--{error.option}")
        ways = [f'{flag} "{v}"' if " " in v else f"{flag} {v}" for v in error.values]
        reason = f"{error.reason}; pass {' or '.join(ways)}" if ways else error.reason
    except BondError as error:
        reason = str(error)
    except OSError as error:
        reason = f"it cannot be read: {error.strerror}"
    else:
        print_report(summary, arguments.output)
        return 0 if summary.priced == summary.rows else 1
    print(printable(f"xlbond price: {arguments.file}: {reason}"), file=sys.stderr)
    return 2


def _price(arguments: argparse.Namespace, show: Callable[[str, int, int], None]) -> "Summary":
    from xlbond.table.files import opening
    from xlbond.table.meaning.inference import infer_layout
    from xlbond.table.output import csv_file, saving
    from xlbond.table.output.summary import Summary
    from xlbond.table.valuation import price_batches

    source, output = arguments.file, arguments.output
    kind = output.suffix.lower() if output else None
    if kind not in (None, ".csv", ".xlsx"):
        raise TableError(f"the output {output} must end in .csv or .xlsx")
    if kind == ".xlsx":
        from xlbond.table.output.xlsx import workbook
    options = Options(
        *(arguments.settlement, arguments.market, dict(arguments.column)),
        *(arguments.price_from, arguments.date_order, arguments.rates, arguments.prices),
    )

    def have_read(rows: int, total: int) -> None:
        show("Reading", rows, total)
        if kind == ".xlsx" and rows > (most := workbook.MAX_ROWS):
            raise TableError(f"a sheet holds {most:,} bonds at most, so the output must be .csv")

    def batches() -> Iterator["Priced"]:
        for priced in price_batches(table, layout):
            summary.add(priced)
            yield priced
            show("Pricing", summary.rows, layout.rows)

    table = opening.open_table(
        source, options, arguments.sheet, arguments.encoding, partial(show, "Opening")
    )
    options = replace(options, date1904=table.date1904)
    with ExitStack() as stack:
        if output:
            file = stack.enter_context(saving.whole_file(output, source))
        layout = infer_layout(table, options, have_read)
        if not layout.rows:
            raise TableError("it has headings, but no bonds below them")
        summary = Summary(table, layout)
        if kind == ".xlsx":
            workbook.write_xlsx(file, summary, batches(), printable(source.name))
        elif kind == ".csv":
            csv_file.write_csv(file, layout, batches())
        else:
            for _ in batches():
                pass
    return summary
