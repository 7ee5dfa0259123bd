"""A bounded sample of a table's rows, which their order does not change."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import lru_cache
from typing import Any
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from xlbond.errors import ArgumentError
from xlbond.reading.extended_rules import AnyDateReader
from xlbond.reading.readers import DateSettings
from xlbond.table.files.rows import Batch, Row
from xlbond.table.meaning.cells import REMEMBERED, as_text, read_day, tidy

ROWS_A_CURRENCY = 1000
_MOST_CURRENCIES = 31
_MIXER = np.uint64(0x9E3779B97F4A7C15)
_DATES = AnyDateReader("date", DateSettings(), optional=True)


class Sample:
    """Keeps the rows with the lowest hashes, in each currency."""

    def __init__(self) -> None:
        self._kept = defaultdict[int, list[tuple[int, str, Row]]](list)

    def see(self, batch: Batch, numbers: list[NDArray[Any]], currencies: Sequence[Any]) -> None:
        """The hash is of `numbers`, which are the same however the file writes them."""
        hashes = np.zeros(len(batch.numbers), np.uint64)
        for each in numbers:
            hashes = (hashes ^ np.nan_to_num(each.astype(np.float32)).view(np.uint32)) * _MIXER
            hashes ^= hashes >> np.uint64(29)
        strata = np.zeros(len(hashes), int)
        strata[: len(currencies)] = [text_code(each) % _MOST_CURRENCIES for each in currencies]
        for stratum in np.flatnonzero(np.bincount(strata)).tolist():
            kept, rows = self._kept[stratum], np.flatnonzero(strata == stratum)
            lowest = np.sort(hashes[rows])[:ROWS_A_CURRENCY][-1]
            if len(kept) == ROWS_A_CURRENCY:
                lowest = min(lowest, np.uint64(kept[-1][0]))
            if chosen := rows[hashes[rows] <= lowest].tolist():
                columns = [batch.column(place) for place in range(batch.width)]
                for row in chosen:
                    cells = [column[row] for column in columns]
                    kept.append((int(hashes[row]), str(cells), cells))
                kept.sort(key=lambda each: each[:2])
                del kept[ROWS_A_CURRENCY:]

    def rows(self) -> list[Row]:
        every = (each for kept in self._kept.values() for each in kept)
        return [row for _, _, row in sorted(every, key=lambda each: each[:2])]


def as_batch(rows: Sequence[Row]) -> Batch:
    def column(place: int) -> Sequence[Any]:
        return [row[place] if place < len(row) else "" for row in rows]

    return Batch(range(len(rows)), max(map(len, rows), default=0), lru_cache(None)(column))


@lru_cache(REMEMBERED)
def text_code(cell: Any) -> int:
    return crc32(as_text(tidy(cell)).encode(errors="replace")) % 1_000_003


@lru_cache(REMEMBERED)
def any_day(cell: Any) -> date | None:
    """A cell's date in whichever order fits."""
    try:
        return None if tidy(cell) is None else read_day(tidy(cell), None, _DATES).when
    except ArgumentError:
        return None


NEW_YEARS_EVE = 12 * 31  # the highest `date_code` in any year, less that year's thousands


@lru_cache(REMEMBERED)
def date_code(cell: Any) -> int:
    """A number that is the same whether the day or the month is first."""
    day = any_day(cell)
    return day.year * 1000 + day.month * day.day if day else 0
