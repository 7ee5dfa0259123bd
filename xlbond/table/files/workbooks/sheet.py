"""One sheet's cells, whichever kind of workbook they come from."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, repeat
from typing import Any, NamedTuple, Protocol

from xlbond.table.files.rows import Row
from xlbond.table.meaning.cells import Percent, as_text

# It stands for such a formula as an error would, in the row's problem and in the output.
UNSAVED = "#formula with no saved value"


class Block(NamedTuple):
    """A rectangle of cells, with its edges. Rows and columns count from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Grid(Protocol):
    """Values as calamine holds them: from the first row, but from the first column in use."""

    def iter_rows(self) -> Iterator[list[Any]]: ...


@dataclass
class Sheet:
    """A grid of plain values, if there is one, and single cells that are laid over it."""

    grid: Grid | None = None
    grid_columns: range = range(0)
    grid_height: int = 0
    cells: dict[int, dict[int, Any]] = field(default_factory=lambda: defaultdict(dict))
    merged: list[Block] = field(default_factory=list)
    formats: dict[int, str] = field(default_factory=dict)  # of each column's first number

    @property
    def columns(self) -> list[int]:
        """The column of each place in a row. Outside the grid, empty columns are left out."""
        return sorted(set(self.grid_columns).union(*self.cells.values()))

    def rows(self) -> Iterator[Row]:
        """From the first row. An empty row may have no cells at all."""
        columns = self.columns
        before = [""] * columns.index(self.grid_columns[0]) if self.grid else []
        after = [""] * (len(columns) - len(before) - len(self.grid_columns))
        places = {column: place for place, column in enumerate(columns)}
        for number, row in enumerate(self.grid.iter_rows() if self.grid else ()):
            row = before + row + after if before or after else row
            for column, cell in self.cells.get(number, {}).items():
                row[places[column]] = cell
            yield row if row.count("") < len(row) else ()
        below = sorted(number for number in self.cells if number >= self.grid_height)
        for previous, number in pairwise([self.grid_height - 1, *below]):
            yield from repeat((), number - previous - 1)
            yield [self.cells[number].get(column, "") for column in columns]


def as_shown(number: float, number_format: str) -> float | Percent | str:
    """A number, unless its format makes it a percentage, or an identifier with leading zeros."""
    if "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format):
        return Percent(number)
    if re.fullmatch("00+", number_format):
        return as_text(number).zfill(len(number_format))
    return number


class Book(Protocol):
    """A workbook that is open for reading."""

    names: list[str]
    visible: list[str]

    @property
    def date1904(self) -> bool: ...

    def glance(self, name: str) -> Sheet:
        """Enough of a sheet to find its headings."""

    def read(self, name: str) -> Sheet: ...
