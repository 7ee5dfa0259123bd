"""A table, and how one is found among rows of cells: below titles, and above a footer."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache
from itertools import islice, zip_longest
from typing import Any, TypeAlias

from xlbond.errors import ArgumentError
from xlbond.reading.extended_rules import AnyDateReader
from xlbond.reading.readers import DateSettings
from xlbond.table.meaning.cells import (
    REMEMBERED,
    as_text,
    read_amount,
    read_day,
    tidy,
    without_size,
)
from xlbond.table.meaning.columns import QUOTES, candidates, needed_fields_in, other_columns, tiers
from xlbond.table.options import Options, TableError
from xlbond.table.words.phrases import words_of
from xlbond.table.words.rows import BESIDE_TOTAL, TOTAL

MAX_COLUMNS = 1000
MAX_TITLE_ROWS = 200
BATCH_CELLS = 100_000
_MAX_FOOTER_ROWS = 200
_MATURITY = AnyDateReader("maturity", DateSettings(), optional=True)
_TOTAL, _BESIDE_TOTAL = frozenset(words_of(TOTAL)), frozenset(words_of(BESIDE_TOTAL))

Row: TypeAlias = Sequence[Any]
Progress: TypeAlias = Callable[[int, int], None]  # rows done, of about how many
_Numbered: TypeAlias = tuple[int, Row]


@dataclass(frozen=True)
class Batch:
    """Some rows of a table. It is wider than the headings if one of its rows is."""

    numbers: Sequence[int]  # each row's, as its owner sees it
    width: int
    column: Callable[[int], Sequence[Any]]  # past its width, a column is empty
    too_long: Sequence[int] = ()  # the rows, counted from 0, with a cell past the last heading


@dataclass
class Table:
    headings: list[str]
    batches: Callable[[], Iterator[Batch]]  # each call starts from the first row
    headings_row: int = 0
    likely_rows: int = 0  # before they are counted
    origin: str = ""  # how the file was read, in words
    formats: dict[int, str] = field(default_factory=dict)  # a sheet's number formats, by column
    date1904: bool = False  # whether a bare number as a date counts from 1904
    other_sheets: list[str] = field(default_factory=list)  # that hold bonds too
    titles: list[Row] = field(default_factory=list)
    footer: list[Row] = field(default_factory=list)  # known once every batch has been read


def find_headings(rows: Iterable[Row], options: Options) -> tuple[int, int, list[str]]:
    """The first row that names most of the needed fields: how many, its number, and its texts."""
    best: tuple[int, int, list[str]] = (-1, 0, [])
    for number, row in enumerate(islice(rows, MAX_TITLE_ROWS), 1):
        _require_few_columns(number, row)
        if row and not _is_blank(row) and (count := needed_fields_in(row, options)) > best[0]:
            best = count, number, list(map(as_text, row))
            if count == 3:
                break
    return best


def table_in(rows: Callable[[], Iterable[Row]], options: Options) -> Table:
    """The table among the rows, without its blank ones."""
    count, start, headings = find_headings(rows(), options)
    if count < 0:
        raise TableError("it is empty")
    if count == 0 and not options.columns:
        raise TableError(
            f"none of its first {MAX_TITLE_ROWS} rows has a heading such as Maturity, Coupon or "
            "Price; add a row of headings, or name yours",
            "columns",
            ("maturity=HEADING",),
        )
    fields = ("maturity", "rate", *QUOTES, "position", "value")
    found = {field: candidates(headings, field, options) for field in fields}
    places = [each[0] for each in found.values() if each]
    hinted = other_columns(headings, "price") + other_columns(headings, "quantity")
    of_holdings = [
        *hinted,
        *(n for f in fields for tier in tiers(headings, f, options) for n in tier),
    ]
    # One cell shows that most rows are bonds: the maturity or, if that is in the name, a number.
    key, shows_a_bond = (places or [0])[0], _is_date if found["maturity"] else _is_number

    def bonds() -> Iterator[_Numbered]:
        held: list[_Numbered] = []  # a footer, unless a bond follows
        for number, row in enumerate(islice(rows(), start, None), start + 1):
            if len(row) <= key or not shows_a_bond(row[key]):
                if not row or _is_blank(row):
                    continue
                _require_one_table(number, row, headings, options)
                if len(held) < _MAX_FOOTER_ROWS and _is_remark(row, places, of_holdings):
                    held.append((number, row))
                    continue
            if held:
                yield from held
                held = []
            yield number, row
        table.footer = [row for _, row in held]

    def batches() -> Iterator[Batch]:
        numbered, size = bonds(), BATCH_CELLS // len(headings)
        while (batch := _batch(islice(numbered, size), len(headings))).numbers:
            yield batch

    table = Table(headings, batches, start)
    table.titles = [row for row in islice(rows(), start - 1) if not _is_blank(row)]
    return table


def _batch(rows: Iterable[_Numbered], width: int) -> Batch:
    """The cells are kept in one list: a list for each row would keep the garbage collector busy."""
    numbers: list[int] = []
    cells: list[Any] = []
    extras: dict[int, Row] = {}  # what stands past the last heading
    for number, row in rows:
        if len(row) != width:
            _require_few_columns(number, row)
            if not _is_blank(row[width:]):
                extras[len(numbers)] = row[width:]
            row = [*row[:width], *[""] * (width - len(row))]
        numbers.append(number)
        cells += row

    @cache
    def column(place: int) -> Sequence[Any]:
        if place < width:
            return cells[place::width]
        found = {n: row[place - width] for n, row in extras.items() if place - width < len(row)}
        return [found.get(n, "") for n in range(len(numbers))]

    return Batch(numbers, width + max(map(len, extras.values()), default=0), column, list(extras))


def with_last_column(batch: Batch, place: int, cell: Any) -> Batch:
    """The batch, with the same cell in each row at that place."""

    def column(asked: int) -> Sequence[Any]:
        return [cell] * len(batch.numbers) if asked == place else batch.column(asked)

    return Batch(batch.numbers, place + 1, column, batch.too_long)


def _is_blank(row: Row) -> bool:
    return all(cell is None or (isinstance(cell, str) and not cell.strip()) for cell in row)


@lru_cache(REMEMBERED)
def _is_date(cell: Any) -> bool:
    try:
        return tidy(cell) is not None and bool(read_day(tidy(cell), None, _MATURITY))
    except ArgumentError:
        return False


def _is_number(cell: Any) -> bool:
    return read_amount(without_size(tidy(cell)), is_price=True) is not None


def label_of(row: Row) -> str:
    return next((as_text(cell).strip() for cell in row if not _is_blank([cell])), "")


def starts_as_total(label: str) -> bool:
    """Or ends as one. A company's name may too.

    >>> [starts_as_total(each) for each in ("Total Heating Oil", "Sub-total", "Totality")]
    [True, True, False]
    """
    words = [word for word in words_of(label) if word not in _BESIDE_TOTAL]
    return not _TOTAL.isdisjoint(words[:1] + words[-1:])


def is_only_total(label: str) -> bool:
    words = {word for word in words_of(label) if not word.isdigit()} - _BESIDE_TOTAL
    return bool(words) and words <= _TOTAL


def _is_remark(row: Row, places: list[int], of_holdings: list[int]) -> bool:
    """Of a row without a maturity: whether it is a total or words, and no holding such as cash."""
    cells = [row[place] for place in places if place < len(row)]
    if len(cells) == len(places) > 1 and not any(_is_blank([cell]) for cell in cells):
        return False
    cells = [row[place] for place in of_holdings if place < len(row)]
    is_error = any(as_text(tidy(cell)).startswith("#") for cell in cells)
    return is_only_total(label_of(row)) or not (is_error or any(map(_is_number, cells)))


def _require_few_columns(number: int, row: Row) -> None:
    if len(row) > MAX_COLUMNS:
        raise TableError(f"row {number} has over {MAX_COLUMNS:,} columns, which is the limit")


def _require_one_table(number: int, row: Row, headings: list[str], options: Options) -> None:
    """Under other headings, a column would be read as what it is not."""
    words = [cell for cell in row if isinstance(cell, str) and cell.strip()[:1].isalpha()]
    if len(words) > 1 and needed_fields_in(words, options, or_name=False) >= 2:
        pairs = zip_longest(map(as_text, row), headings, fillvalue="")
        if any(cell.strip() != heading.strip() for cell, heading in pairs):
            raise TableError(f"row {number} has headings too; give one table, with one row of them")
