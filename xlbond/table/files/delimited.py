"""The table in a CSV or TSV file, whatever its encoding and separator."""

import csv
import re
from collections.abc import Iterable, Iterator
from functools import partial
from io import StringIO
from itertools import chain, filterfalse, islice
from pathlib import Path
from typing import TextIO

from xlbond.errors import show
from xlbond.table.files.encodings import code_page, decoding, wide_encoding
from xlbond.table.files.rows import Table, find_headings, table_in
from xlbond.table.options import Options, TableError

_SEPARATORS = {",": "commas", "\t": "tabs", ";": "semicolons", "|": "bars", "@": "at signs"}
_LONGEST_LINE = 1_000_000
_SAMPLE_BYTES = 100_000
_SAMPLE_LINES = 200
_A_DATE = re.compile(r"\W*\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}\W*")


def read_text_table(path: Path, options: Options, encoding: str | None) -> Table:
    encoding = encoding or _encoding(path)
    with path.open("rb") as file:
        start = file.read(_SAMPLE_BYTES).decode(encoding, "replace")
    if not re.search(r"\w", start):
        raise TableError("it is empty")
    if re.match(r"\W*<(\?xml|!doctype|html|table)", start, re.IGNORECASE):
        raise TableError("it is XML or a web page; open it in Excel and save it as .xlsx or .csv")

    def rows(separator: str) -> Iterator[list[str]]:
        return _rows(path, encoding, separator, padded=f'{separator} "' in start)

    def fit(separator: str) -> tuple[int, int]:
        try:
            count, _, headings = find_headings(rows(separator), options)
        except TableError:  # to be raised again, unless another separator finds headings
            return 1, 0
        return count, len(headings)

    separator = max(_SEPARATORS, key=fit)
    table = table_in(partial(rows, separator), options)
    table.origin = f"{encoding}, separated by {_SEPARATORS[separator]}"
    table.likely_rows = start.count("\n") * path.stat().st_size // _SAMPLE_BYTES
    return table


def _encoding(path: Path) -> str:
    with path.open("rb") as file:
        if encoding := wide_encoding(file.read(1000)):
            return encoding
    with path.open(encoding="utf-8", errors="surrogateescape") as file:
        lines = _lines(filterfalse(str.isascii, _blocks(file)))
        foreign = filter(re.compile("[\udc80-\udcff]").search, lines)
        sample = "".join(islice(foreign, _SAMPLE_LINES)).encode("utf-8", "surrogateescape")
    return code_page(sample) if sample else "UTF-8"


def _rows(path: Path, encoding: str, separator: str, *, padded: bool) -> Iterator[list[str]]:
    codec, errors = decoding(encoding)
    with path.open(encoding=codec, errors=errors, newline="") as file:
        reader = csv.reader(_lines(_blocks(file)), delimiter=separator, skipinitialspace=padded)
        line = 0
        try:
            for row in reader:
                if reader.line_num > line + 1:
                    _require_closed_quotes(row, separator, line + 1)
                line = reader.line_num
                yield row
        except csv.Error:
            limit = f"{csv.field_size_limit():,} characters"
            raise TableError(f"line {line + 1} has an open quote, or a cell over {limit}") from None
        except UnicodeError:
            raise TableError(f"it is not all {encoding} text", "encoding", ("NAME",)) from None


def _blocks(file: TextIO) -> Iterator[str]:
    """The text, some whole lines at a time."""
    while block := file.read(8192):
        rest = file.readline(_LONGEST_LINE)
        if len(rest) == _LONGEST_LINE:
            raise TableError(f"a line has over {_LONGEST_LINE:,} characters, which is the limit")
        yield block + rest


def _lines(blocks: Iterable[str]) -> Iterator[str]:
    return chain.from_iterable(StringIO(block, newline="") for block in blocks)


def _require_closed_quotes(row: list[str], separator: str, line: int) -> None:
    """A stray quote takes the bonds on the next lines into one cell."""
    for cell in row:
        for later in cell.splitlines()[1:]:
            pieces = later.split(separator)
            if len(pieces) > 2 and any(map(_A_DATE.fullmatch, pieces)):
                raise TableError(f"line {line} opens a quote that it does not close: {show(cell)}")
