"""The table in a CSV or TSV file, whatever its encoding and separator."""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator
from functools import partial
from io import StringIO
from itertools import chain, filterfalse, islice
from pathlib import Path
from typing import TextIO

from xlbond.errors import show
from xlbond.table.files.rows import Table, find_headings, table_in
from xlbond.table.options import Options, TableError

_SEPARATORS = {",": "commas", "\t": "tabs", ";": "semicolons", "|": "bars"}
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
_LONGEST_LINE = 1_000_000
_SAMPLE_BYTES = 100_000
_WESTERN = "Windows-1252"
_A_DATE = re.compile(r"\W*\d{1,4}[-/.]\w{1,3}[-/.]\d{2,4}\W*")


def _as_western(error: UnicodeError) -> tuple[str, int]:
    """Rows that were pasted together may hold both UTF-8 and Windows-1252."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode(_WESTERN, "replace"), error.end


codecs.register_error("xlbond.western", _as_western)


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
        start = file.read(1000)
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if start.count(0) > len(start) / 4:
        return "UTF-16-BE" if start[::2].count(0) > start[1::2].count(0) else "UTF-16-LE"
    with path.open(encoding="utf-8", errors="surrogateescape") as file:
        lines = _lines(filterfalse(str.isascii, _blocks(file)))
        foreign = filter(re.compile("[\udc80-\udcff]").search, lines)
        sample = "".join(islice(foreign, 200)).encode("utf-8", "surrogateescape")
    if not sample:
        return "UTF-8"
    # An accent stands among plain letters. A detector takes so little for any code page at all.
    if not re.search(rb"[\x80-\xff]{4}|([\x80-\x9f].){3}", sample):
        return _WESTERN
    from charset_normalizer import from_bytes

    best = from_bytes(sample).best()
    if best is None:
        raise TableError(
            "it is no workbook, and no text in a usual encoding", "encoding", ("NAME",)
        )
    return best.encoding


def _rows(path: Path, encoding: str, separator: str, *, padded: bool) -> Iterator[list[str]]:
    codec, errors = encoding, "strict"
    if encoding == _WESTERN or codecs.lookup(encoding).name == "utf-8":
        codec, errors = "utf-8-sig", "xlbond.western"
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
