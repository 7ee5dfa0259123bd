"""`xlbond price FILE`: price each bond in a table, and total the positions."""

import argparse
import codecs
import os
import re
import shlex
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from xlbond.cli.output import printable, progress_bar
from xlbond.errors import BondError
from xlbond.table.options import CHOICES, Options, TableError
from xlbond.table.words.headings import FIELDS

if TYPE_CHECKING:
    from xlbond.table.output.summary import Summary
    from xlbond.table.valuation import Priced

_FLAGS = {"columns": "--column", "price_from": "--from"}  # the rest are named as their options
_REPEATED = (
    *("settlement", "trade_date", "market", "price_from", "date_order", "rates", "prices"),
    *("dirty", "sheet", "encoding", "output"),
)


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "price",
        help="price your own table of bonds",
        description="Find each bond's price, yield and risk, and the totals of the positions. The "
        "table needs a maturity, a coupon rate, and a price or a yield. It is only read.",
        epilog="Exit status: 0 if no row has a problem, 1 if some do (the output "
        "is still written), 2 if the table cannot be used.",
    )
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help="a CSV or TSV file, or a workbook")
    add("--settlement", metavar="DATE", help="for every bond (default: the table's date)")
    add("--trade-date", metavar="DATE", help="each bond settles by its market's lag after it")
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
    add(
        "--dirty",
        action=argparse.BooleanOptionalAction,
        help="whether the prices include accrued interest (default: as the table shows, else not)",
    )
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
        return _refuse(arguments, *_questions(error, arguments))
    except BondError as error:
        return _refuse(arguments, str(error))
    except OSError as error:
        return _refuse(arguments, f"it cannot be read: {error.strerror}")
    print_report(summary, arguments.output)
    return 1 if summary.failed else 0


def _refuse(arguments: argparse.Namespace, reason: str, command: str = "") -> int:
    """A log gets one line. On a screen, the command to paste has a line of its own."""
    parts = filter(None, (f"xlbond price: {arguments.file}: {reason}", command))
    print(*map(printable, parts), sep="\n" if sys.stderr.isatty() else " ", file=sys.stderr)
    return 2


def _questions(error: TableError, arguments: argparse.Namespace) -> tuple[str, str]:
    """Each open question with its answers, and the whole command with the likeliest answers."""
    asked, answered = [], argparse.Namespace(**vars(arguments))
    for each in error.questions:
        ways = " or ".join(_as_flag(each.option, value) for value in each.choices)
        asked.append(f"{each.reason}; pass {ways}" if ways else each.reason)
        if ways and each.option == "columns":
            answered.column = [*answered.column, _field_and_heading(each.values[0])]
        elif ways:
            setattr(answered, each.option, each.values[0])
    if not all(each.values for each in error.questions):
        return ". Also, ".join(asked), ""
    has_choice = any(len(each.values) > 1 for each in error.questions)
    lead = (
        "Check the choice in this command, and run it:"
        if has_choice
        else "Fill in the capitals, and run:"
    )
    return f"{'. Also, '.join(asked)}. {lead}", _command(answered)


def _command(arguments: argparse.Namespace) -> str:
    file = str(arguments.file)
    words = ["xlbond price", _quoted(os.path.join(os.curdir, file) if file[0] == "-" else file)]
    given = [(name, getattr(arguments, name)) for name in _REPEATED]
    given += [("columns", f"{k}={heading or ''}") for k, heading in dict(arguments.column).items()]
    return " ".join(words + [_as_flag(name, value) for name, value in given if value is not None])


def _as_flag(option: str, value: object) -> str:
    if isinstance(value, bool):
        return f"--{option}" if value else f"--no-{option}"
    flag = _FLAGS.get(option, "--" + option.replace("_", "-"))
    return flag + ("=" if str(value).startswith("-") else " ") + _quoted(str(value))


def _quoted(text: str) -> str:
    """One word for a shell, in which nothing is run or expanded."""
    if re.fullmatch(r"[\w=./:+-]+", text):
        return text
    if os.name == "nt":  # cmd and PowerShell share no safe spelling of what becomes ?
        return '"' + re.sub(r'["`$\u201c-\u201e]|%(?=.*%)', "?", text) + '"'
    return shlex.quote(text) if re.search(r'["`$\\!]', text) else f'"{text}"'


def _price(arguments: argparse.Namespace, show: Callable[[str, int, int], None]) -> "Summary":
    from xlbond.table.evidence.inference import infer_layout
    from xlbond.table.files import opening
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
        *(arguments.trade_date, arguments.dirty),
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
            for note in workbook.write_xlsx(file, summary, batches(), printable(source.name)):
                print(printable(f"xlbond price: {output}: {note}"), file=sys.stderr)
        elif kind == ".csv":
            csv_file.write_csv(file, layout, batches())
        else:
            for _ in batches():
                pass
    return summary
