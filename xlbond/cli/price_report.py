"""The report of `xlbond price`."""

import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from rich.console import Console, RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from xlbond.cli.output import print_lines, printable
from xlbond.table.meaning.cells import as_text, unwrapped
from xlbond.table.output.summary import Summary
from xlbond.table.output.verdict import verdict
from xlbond.table.valuation import Priced

_FIRST_ROWS = 10
_LONGEST_NAME = 24
_SHOWN = {  # in the order in which they are worth their room
    "xb_price": ("price", ".3f"),
    "xb_yield": ("yield", ".3%"),
    "xb_check": ("check", ""),
    "xb_modified_duration": ("duration", ".2f"),
    "xb_yield_to_worst": ("to worst", ".3%"),
    "xb_market_value": ("market value", ",.0f"),
    "xb_accrued": ("accrued", ".3f"),
    "xb_dv01": ("DV01", ".4f"),
}


def print_report(summary: Summary, output: Path | None) -> None:
    # Into a file or a pipe no line is wrapped, so that each can be searched for.
    console = Console(highlight=False, width=None if sys.stdout.isatty() else 1000)
    with console.capture() as captured:
        for part in _parts(summary, output, console.width):
            console.print(part)
    if sys.stdout.isatty():
        console.print(Text.from_ansi(captured.get().rstrip("\n")))
    else:
        print_lines(line.rstrip() for line in Text.from_ansi(captured.get()).plain.splitlines())


def _parts(summary: Summary, output: Path | None, width: int) -> Iterator[RenderableType]:
    totals = [
        (total.label, f"{total.value:,.{total.decimals}{'%' if total.is_rate else 'f'}}")
        for total in summary.totals()
    ]
    problems = [(rows.where, rows.text) for rows in summary.problems()]
    yield Text("Verdict", "bold magenta")
    yield Padding(_text_lines(verdict(summary)), (0, 0, 1, 2), expand=False)
    for heading, colour, body in (
        ("How it was read", "cyan", _pairs(summary.reading())),
        ("First rows" if summary.rows > _FIRST_ROWS else "Bonds", "cyan", _bonds(summary, width)),
        ("Problems", "red", _pairs(problems)),
        ("Notes", "yellow", _pairs(("-", note) for note in summary.notes())),
        ("Totals", "green", _pairs(totals, justify="right")),
    ):
        if body.row_count:
            yield Text(heading, f"bold {colour}")
            yield Padding(body, (0, 0, 1, 2), expand=False)
    yield _text(
        f"Wrote {output}." if output else "Add --output priced.xlsx, or .csv, to save them."
    )


def _text_lines(lines: Iterable[str]) -> Text:
    return Text("\n").join(map(_text, lines))


def _text(words: str) -> Text:
    return Text(printable(words))


def _pairs(lines: Iterable[tuple[str, str]], justify: Any = "left") -> Table:
    table = Table.grid(padding=(0, 2))
    table.add_column(style="dim")
    table.add_column(justify=justify, overflow="fold")
    for line in lines:
        table.add_row(*map(_text, line))
    return table


def _bonds(summary: Summary, width: int) -> Table:
    """The first rows, with as many results as there is room for."""
    priced, layout = summary.first, summary.layout
    assert priced is not None
    columns = {"row": list(map(str, priced.batch.numbers[:_FIRST_ROWS]))}
    others = [place for place in layout.kept if place not in layout.places.values()]
    for place in [*layout.clues.get("name", ()), *others][:1]:
        names = priced.batch.column(place)[:_FIRST_ROWS]
        columns["bond"] = [unwrapped(as_text(name)).strip()[:_LONGEST_NAME] for name in names]
    columns["coupon"] = _formatted(priced.bonds["rate"], ".3%")
    columns["maturity"] = _formatted(priced.bonds["maturity"], "")
    for place, (name, (heading, spec)) in enumerate(_SHOWN.items()):
        if name in priced.results:
            values = _checks(priced) if name == "xb_check" else priced.results[name]
            more = {**columns, heading: _formatted(values, spec)}
            needed = sum(max(map(len, [key, *cells])) + 2 for key, cells in more.items())
            columns = more if needed <= width or place < 2 else columns
    table = Table(box=None, pad_edge=False, header_style="dim")
    for heading in columns:
        table.add_column(heading, justify="left" if heading == "bond" else "right")
    rows, problems = zip(*columns.values(), strict=True), priced.results["xb_problem"]
    for row, problem in zip(rows, problems, strict=False):
        table.add_row(*map(_text, row), style="red" if problem else None)
    return table


def _checks(priced: Priced) -> Any:
    """Each row's check in a word or, for a row that is not priced, its kind."""
    words = []
    for row, is_priced in enumerate(priced.is_priced[:_FIRST_ROWS]):
        check, problem, kind = (
            priced.results[f"xb_{n}"][row] for n in ("check", "problem", "kind")
        )
        words.append(
            re.split("[:;]", check or "-")[0] if is_priced else "problem" if problem else kind
        )
    return np.array(words)


def _formatted(values: Any, spec: str) -> list[str]:
    first = values[:_FIRST_ROWS].tolist()
    return ["-" if value is None or value != value else format(value, spec) for value in first]
