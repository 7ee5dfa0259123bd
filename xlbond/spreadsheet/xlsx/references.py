"""Which cells a reference means: A1 style, on any sheet, or a part of a table."""

import re
from functools import lru_cache

from openpyxl.utils import column_index_from_string, get_column_letter

from xlbond.spreadsheet.errors import UncalculableError
from xlbond.spreadsheet.xlsx.book import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    Book,
    ExcelTable,
    Formula,
    Position,
)
from xlbond.spreadsheet.xlsx.syntax import QUOTED

_COLUMN = r"\$?[A-Za-z]{1,3}"
_ROW = r"\$?[1-9][0-9]{0,6}"
_A1 = rf"{_COLUMN}{_ROW}(?::{_COLUMN}{_ROW})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW}"
_WHOLE_A1 = re.compile(_A1)
_A1_IN_FORMULA = re.compile(rf"{QUOTED}|(?<![\w.\\$])({_A1})(?![\w.(!\[])", re.DOTALL)
_CORNER = re.compile(r"(?:(\$?)([A-Za-z]+))?(?:(\$?)([0-9]+))?")
_QUALIFIED = re.compile(r"(?:'((?:[^']|'')+)'|((?:\[[^\]]*\])?[^'!\[\]]*))!(.+)", re.DOTALL)
_COLON = re.compile(rf"(?:{QUOTED})|(\[)|(\])|(:)", re.DOTALL)
_TABLE_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*+)\]", re.DOTALL)


def read_position(text: str) -> Position:
    """The position of a cell such as "B3". Raises `ValueError` for anything else."""
    letters = text.rstrip("0123456789")
    return int(text[len(letters) :]), column_index_from_string(letters)


def read_area(text: str, sheet: int) -> Area:
    """The area of a range such as "B3:C9". Raises `ValueError` for anything else."""
    area = a1_area(text, sheet, (0, 0))
    if area is None:
        raise ValueError(f"the range {text[:40]!r}")
    return area


def a1_area(text: str, sheet: int, offset: Position) -> Area | None:
    """The area that `text` means `offset` cells from where it was written; None if it is a name."""
    corners = _corners(text)
    if corners is None:
        return None
    rows = [_moved(row, offset[0], LAST_ROW) for row, _ in corners if row] or [1, LAST_ROW]
    columns = [_moved(c, offset[1], LAST_COLUMN) for _, c in corners if c] or [1, LAST_COLUMN]
    return Area(sheet, min(rows), min(columns), max(rows), max(columns))


def formula_text(formula: Formula, position: Position) -> str:
    """The formula as it reads in the cell at `position`.

    >>> formula_text(Formula('A1+$A1&"A1"', origin=(1, 2)), (5, 3))
    '=B5+$A5&"A1"'
    """
    down, across = position[0] - formula.origin[0], position[1] - formula.origin[1]

    def corner(row: int, column: int) -> str:
        letters = get_column_letter(_moved(column, across, LAST_COLUMN)) if column else ""
        digits = _moved(row, down, LAST_ROW) if row else ""
        return f"{'$' * (column < 0)}{letters}{'$' * (row < 0)}{digits}"

    def move(match: re.Match[str]) -> str:
        corners = match[1] and _corners(match[1])
        return ":".join(corner(*each) for each in corners) if corners else match[0]

    return "=" + (_A1_IN_FORMULA.sub(move, formula.text) if down or across else formula.text)


def split_sheet(text: str, book: Book) -> tuple[int | None, str]:
    """The index of the sheet that a reference names, if it does, and the rest of the reference."""
    match = _QUALIFIED.fullmatch(text) if "!" in text else None
    if match is None:
        return None, text
    name = match[1].replace("''", "'") if match[1] else match[2]
    if name == "[0]":  # Excel's way to say "this workbook"
        return None, match[3]
    if name.lower() in book.sheet_indexes:
        return book.sheet_indexes[name.lower()], match[3]
    if "[" in name or re.search(r"\.xl\w+$", name, re.IGNORECASE):
        raise UncalculableError("reads another workbook")
    if ":" in name:
        raise UncalculableError("reads a range across several sheets")
    raise UncalculableError(f"reads the sheet {name!r}, which does not exist")


def split_span(text: str) -> tuple[str, str] | None:
    """The two ends of a range such as `first:last` or `Bonds[Rate]:Bonds[Yield]`."""
    depth = 0
    for match in _COLON.finditer(text):
        depth += bool(match[1]) - bool(match[2])
        if match[3] and not depth:
            return text[: match.start()], text[match.end() :]
    return None


def table_area(text: str, book: Book, sheet: int, position: Position) -> Area | None:
    """The area of a reference such as `Bonds[[#This Row],[Rate]]`; None if it names no table."""
    name, bracket, rest = text.partition("[")
    if name:
        table = book.tables.get(name.lower())
    else:
        around = (t for t in book.tables.values() if t.area.sheet == sheet)
        table = next((t for t in around if t.area.holds(position)), None)
    if table is None:
        return None
    inside = rest.removesuffix("]") if bracket else ""
    items = ["#This Row"] if inside.startswith("@") else []
    inside = inside.removeprefix("@")
    items += _TABLE_ITEM.findall(inside) if inside.lstrip().startswith("[") else [inside]
    parts = [item.strip().lower() for item in items if item.startswith("#")] or ["#data"]
    headings = [re.sub("'(.)", r"\1", i).lower() for i in items if i and not i.startswith("#")]
    rows = [_table_rows(table, part, position[0]) for part in parts]
    if not any(rows) or not all(heading in table.columns for heading in headings):
        raise UncalculableError(f"reads {text}, which the table does not have")
    ends = [row for part in rows if part for row in (part[0], part[-1])]
    columns = [table.columns[heading] for heading in headings]
    columns = columns or [table.area.left, table.area.right]
    return Area(table.area.sheet, min(ends), min(columns), max(ends), max(columns))


def _table_rows(table: ExcelTable, part: str, this_row: int) -> range:
    whole = range(table.area.top, table.area.bottom + 1)
    data = range(whole.start + table.header_rows, whole.stop - table.totals_rows)
    return {
        "#all": whole,
        "#data": data,
        "#headers": range(whole.start, data.start),
        "#totals": range(data.stop, whole.stop),
        "#this row": range(this_row, this_row + (this_row in data)),
    }.get(part, range(0))


@lru_cache(maxsize=1024)
def _corners(text: str) -> tuple[Position, ...] | None:
    """Each corner's row and column: negative if fixed by a $, and 0 if the text has none."""
    if not _WHOLE_A1.fullmatch(text):
        return None
    corners = []
    for corner in text.split(":"):
        fixed_column, letters, fixed_row, digits = _CORNER.findall(corner)[0]
        row, column = int(digits or 0), column_index_from_string(letters) if letters else 0
        if row > LAST_ROW or column > LAST_COLUMN:
            return None
        corners.append((-row if fixed_row else row, -column if fixed_column else column))
    return tuple(corners)


def _moved(index: int, offset: int, last: int) -> int:
    # A relative name is saved as seen from A1, so the cell to the left is in the last column.
    return -index if index < 0 else (index + offset - 1) % last + 1
