"""A workbook as its file holds it: saved values, formulas, names and tables."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import NamedTuple, TypeVar

from openpyxl.utils import get_column_letter

from xlbond.excel import CellError

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

Value = float | str | bool | CellError
Position = tuple[int, int]
"""Row and column, counted from 1."""

_T = TypeVar("_T")


def address(position: Position) -> str:
    """A position as Excel names it.

    >>> address((3, 28))
    'AB3'
    """
    return f"{get_column_letter(position[1])}{position[0]}"


def by_column(cells: Mapping[Position, _T]) -> dict[int, dict[int, _T]]:
    """The same cells, by column and then by row."""
    columns: dict[int, dict[int, _T]] = {}
    for (row, column), value in cells.items():
        columns.setdefault(column, {})[row] = value
    return columns


class Area(NamedTuple):
    """A rectangle of cells on the sheet with this index."""

    sheet: int
    top: int
    left: int
    bottom: int
    right: int

    @property
    def corner(self) -> Position:
        return self.top, self.left

    @property
    def rows(self) -> int:
        return self.bottom - self.top + 1

    @property
    def columns(self) -> int:
        return self.right - self.left + 1

    @property
    def size(self) -> int:
        return self.rows * self.columns

    def positions(self) -> Iterator[Position]:
        return product(range(self.top, self.bottom + 1), range(self.left, self.right + 1))

    def holds(self, position: Position) -> bool:
        return self.top <= position[0] <= self.bottom and self.left <= position[1] <= self.right


class Formula(NamedTuple):
    text: str  # without the "="
    origin: Position  # the cell that the text was written for: another one, if it is shared
    array: Area | None = None  # the cells that an array formula filled when it was saved
    spills: bool = False  # a dynamic array, whose size follows its result

    def cells(self, position: Position) -> Iterable[Position]:
        """The cells that it filled, standing at `position`."""
        return self.array.positions() if self.array else (position,)


class ExcelTable(NamedTuple):
    area: Area
    header_rows: int
    totals_rows: int
    columns: dict[str, int]  # a heading in lower case, and its column on the sheet


@dataclass
class Sheet:
    name: str
    values: dict[Position, Value] = field(default_factory=dict)  # saved results included
    formulas: dict[Position, Formula] = field(default_factory=dict)
    unsaved: set[Position] = field(default_factory=set)  # the file does not hold their value

    def cell_name(self, position: Position) -> str:
        return f"{self.name!r}!{address(position)}"


@dataclass
class Book:
    sheets: list[Sheet]
    # By the index of the sheet that a name belongs to (None: the workbook) and lower-case name.
    names: dict[tuple[int | None, str], str]
    tables: dict[str, ExcelTable]  # by lower-case name
    date1904: bool
    rounds_as_displayed: bool
    day_saved: float | None = None  # as a serial, in UTC, if the file records it

    @cached_property
    def sheet_indexes(self) -> dict[str, int]:
        """The index of each sheet, by its name in lower case."""
        return {sheet.name.lower(): index for index, sheet in enumerate(self.sheets)}

    @cached_property
    def extent(self) -> Position:
        """The last row and the last column in use on any sheet."""
        used = [cells for sheet in self.sheets for cells in (sheet.values, sheet.unsaved)]
        return (
            max((row for cells in used for row, _ in cells), default=1),
            max((column for cells in used for _, column in cells), default=1),
        )
