"""Write a priced table as CSV: UTF-8, with commas, and the headings in the first row."""

import re
from collections.abc import Iterable, Sequence
from typing import IO, Any

import msgspec
from numpy.typing import NDArray

from xlbond.table.meaning.cells import as_text, joined
from xlbond.table.meaning.layout import Layout
from xlbond.table.valuation import Priced

# A spreadsheet would run such a cell. A signed number, or dashes for a gap, is no formula.
_FORMULA = re.compile(r"\s*(?:[=@]|[-+](?![-\d\s.,%$€£]*$|[\d.]+[eE][-+]?\d+$))")
_MAY_BE_FORMULA = re.compile(r"\0\s*[-+=@]")
_QUOTED = '",\r\n'
_NEEDS_QUOTES = re.compile(f"[{_QUOTED}]")


def write_csv(file: IO[bytes], layout: Layout, batches: Iterable[Priced]) -> None:
    headings = [layout.headings[place] for place in layout.kept]
    file.write(f"{','.join(_texts(headings + layout.added))}\r\n".encode())
    for priced in batches:
        columns = [_texts(priced.batch.column(place)) for place in layout.kept]
        columns += map(_results, priced.results.values())
        # Joined by hand: the csv module looks at every digit, which takes as long as all the rest.
        lines = map(",".join, zip(*columns, strict=True))
        file.write(("\r\n".join(lines) + "\r\n").encode(errors="replace"))


def _texts(cells: Sequence[Any]) -> Sequence[str]:
    """Cells as fields. The whole column is searched first, as most need no change."""
    texts = cells
    if (whole := joined(texts, "\0")) is None:
        texts = list(map(as_text, cells))
        whole = "\0".join(texts)
    if any(sign in whole for sign in "-+=@") and _MAY_BE_FORMULA.search("\0" + whole):
        texts = [f"'{text}" if _FORMULA.match(text) else text for text in texts]
    if any(mark in whole for mark in _QUOTED):
        texts = [_quoted(text) if _NEEDS_QUOTES.search(text) else text for text in texts]
    return texts


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _results(values: NDArray[Any]) -> Sequence[str]:
    if values.dtype.kind != "f":
        return _texts(["" if value is None else str(value) for value in values.tolist()])
    # A JSON list has each number in full, as `repr` does, in a fifth of the time.
    return msgspec.json.encode(values.tolist()).decode()[1:-1].replace("null", "").split(",")
