"""Read the cases that the reference workbook is built from. `cases.toml` explains its own keys."""

import itertools
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

from workbooks.microsoft_examples import EXAMPLES
from xlbond.core.dates.calendar import day_number
from xlbond.excel import CellError
from xlbond.excel.values import ERRORS_BY_TEXT

PATH = Path(__file__).parents[1] / "cases.toml"


@dataclass(frozen=True)
class Today:
    """A date that is so many days from the day on which the workbook is calculated."""

    offset: int


@dataclass(frozen=True)
class Table:
    """A named range on the Tables sheet, for an argument that takes a range whole."""

    name: str
    headings: list[str]
    rows: list[list["Input"]]
    with_headings: bool  # the function takes them too


Input = float | str | date | Today | Table | CellError | None
# A published number stays a Decimal, which remembers how many digits were printed.
Published = Decimal | int | date | CellError


@dataclass(frozen=True)
class Case:
    """One row of the workbook."""

    sheet: str
    shows: str
    function: str
    cells: tuple[Input, ...]
    expected: Published | None
    source: str
    measure: str | None = None
    pick: str | None = None
    trial_yield: float | None = None
    over_range: bool = False

    @property
    def inputs(self) -> tuple[Any, ...]:
        """The values that the function receives today, with dates as serial numbers."""
        return tuple(_cell_value(cell) for cell in self.cells)


@dataclass(frozen=True)
class Group:
    """One sheet of checks."""

    name: str
    about: str
    cases: tuple[Case, ...]


@dataclass(frozen=True)
class BasisRule:
    """A row of the table that the workbook's own working takes its day counts from."""

    number: int
    day_count: str
    year: int | str
    names: list[str]


def load() -> list[Case]:
    """Every case, in the order of the workbook's rows."""
    return [case for group in groups() for case in group.cases]


def groups() -> list[Group]:
    """The sheets of checks, in order."""
    document = _document()
    named = {table.name: table for table in tables()}
    listed = [
        Group(
            sheet["name"],
            sheet["about"],
            tuple(
                case
                for check in sheet["check"]
                for case in _expand(sheet["name"], document["sources"], named, **check)
            ),
        )
        for sheet in document["sheet"]
    ]
    return [*listed, _securities()]


def tables() -> list[Table]:
    """The ranges that cases name as an input."""
    return [
        Table(**table | {"rows": [list(map(_input, row)) for row in table["rows"]]})
        for table in _document().get("table", [])
    ]


def bases() -> list[BasisRule]:
    """The 20 bases, in order."""
    return [BasisRule(**basis) for basis in _document()["bases"]]


def _securities() -> Group:
    name = "Securities"
    about = (
        "Microsoft's example for each of Excel's other securities functions. "
        "A discount stands under Rate, and a start and an end under Settlement and Maturity."
    )
    rows = (Case(name, f"Microsoft's example for {each.function}", *each) for each in EXAMPLES)
    return Group(name, about, tuple(rows))


def _document() -> dict[str, Any]:
    with PATH.open("rb") as file:
        return tomllib.load(file, parse_float=Decimal)


def _expand(
    sheet: str,
    sources: dict[str, str],
    named: dict[str, Table],
    *,
    shows: str,
    functions: list[str],
    inputs: list[Any],
    expected: Any = None,
    source: str | None = None,
    measure: str | None = None,
    pick: str | None = None,
    trial_yield: Decimal | None = None,
    over_range: bool = False,
) -> Iterator[Case]:
    """A case for each function and each choice of inputs. A misspelt key is a TypeError."""
    if (expected is None) != (source is None):
        raise ValueError(f"{sheet}, {shows!r}: give both `expected` and `source`, or neither")
    choices = [value if isinstance(value, list) else [value] for value in inputs]
    for cells, function in itertools.product(itertools.product(*choices), functions):
        yield Case(
            sheet=sheet,
            shows=shows,
            function=function,
            cells=tuple(named.get(cell) or _input(cell) for cell in cells),
            expected=ERRORS_BY_TEXT[expected] if isinstance(expected, str) else expected,
            source=sources[source or "working"],
            measure=measure,
            pick=pick,
            trial_yield=None if trial_yield is None else float(trial_yield),
            over_range=over_range,
        )


def _input(value: Decimal | int | str | date) -> Input:
    if isinstance(value, Decimal):
        return float(value)
    if not isinstance(value, str):
        return value
    if today := re.fullmatch(r"today([+-]\d+)", value):
        return Today(int(today[1]))
    return None if value == "blank" else ERRORS_BY_TEXT.get(value, value)


def _cell_value(cell: Input) -> Any:
    if isinstance(cell, Table):
        rows = [list(map(_cell_value, row)) for row in cell.rows]
        return [cell.headings, *rows] if cell.with_headings else rows
    if isinstance(cell, Today):
        cell = date.today() + timedelta(cell.offset)
    return float(day_number(cell)) if isinstance(cell, date) else cell
