"""Read many values of one argument at a time, by the same reader that reads one."""

import struct
from contextlib import suppress
from datetime import date, datetime
from enum import Enum
from math import inf, nan
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from xlbond.core.dates.calendar import LAST_DAY, ORDINAL_OF_DAY_ZERO, UNIX_EPOCH
from xlbond.core.ops import ARRAYS, SCALARS
from xlbond.errors import OutOfRangeError, UnreadableError
from xlbond.reading.readers import DateReader, Reader, unix_days
from xlbond.reading.text import read_iso_dates

# What is wrong with a value; 0 if nothing is. Of two faults, the greater is reported.
MISSING, OUT_OF_RANGE, UNREADABLE = 1, 2, 3

_NUMBERS = {float, int, np.float64, np.int64}
_MOST_REMEMBERED = 100_000
_NAT_IN_NANOSECONDS = -(2**63) // (86_400 * 10**9)


class Block(NamedTuple):
    values: NDArray[Any]  # safe for the core throughout: a harmless number stands at each fault
    faults: NDArray[np.int8] | None  # None if there are none


class BlockReader:
    """Reads the blocks of one argument in one call, and each distinct text only once."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self._harmless = reader.refine(SCALARS, max(reader.low, 0))[0]
        self.texts: dict[str, float] = {}  # those that it has read lately
        self.kinds: set[type] = set()  # of all the Python objects that it has read

    def read(self, array: NDArray[Any]) -> Block:
        kind = array.dtype.kind
        if kind in "iuf":
            return self._numbers(array)
        if kind == "M" and isinstance(self.reader, DateReader):
            days = unix_days(array)
            if days is not None:
                return self._days(days, UNIX_EPOCH, array)
        flat = array.ravel()
        values, faults = self.read_list(flat.tolist() if kind in "OUTb" else list(flat))
        return Block(
            values.reshape(array.shape), None if faults is None else faults.reshape(array.shape)
        )

    def read_list(self, items: list[Any]) -> Block:
        kinds = set(map(type, items))
        self.kinds |= kinds
        if kinds <= _NUMBERS:
            try:
                # Three times as quick as np.fromiter.
                return self._numbers(np.frombuffer(struct.pack(f"{len(items)}d", *items)))
            except (OverflowError, struct.error):
                return self._decode(map(self._encode, items))
        if len(kinds) > 1:
            return self._kind_by_kind(items, kinds)
        kind = kinds.pop()
        if isinstance(self.reader, DateReader) and (kind is date or kind is datetime):
            ordinals = np.fromiter(map(date.toordinal, items), np.int32, len(items))
            return self._days(ordinals, -ORDINAL_OF_DAY_ZERO)
        if issubclass(kind, str):
            return self._texts(items)
        if items[0] is None or issubclass(kind, bool | Enum):
            known = {item: self._encode(item) for item in set(items)}
            return self._decode(map(known.__getitem__, items))
        return self._decode(map(self._encode, items))

    def _numbers(self, numbers: NDArray[Any]) -> Block:
        reader = self.reader
        if numbers.dtype.kind == "f":
            numbers = numbers.astype(np.float64, copy=False)
        if reader.low <= numbers.min().item() and numbers.max().item() <= reader.high:
            if numbers.dtype.kind != "f":
                numbers = numbers.astype(reader.dtype, copy=False)
            values, allowed = reader.refine(ARRAYS, numbers)
            if allowed is True or allowed.all():
                return Block(values, None)
        numbers = numbers.astype(np.float64, copy=False)
        inside = (reader.low <= numbers) & (numbers <= reader.high)
        values, allowed = reader.refine(ARRAYS, np.where(inside, numbers, reader.low))
        return self._with_faults(values, ~(inside & allowed) * OUT_OF_RANGE, np.isnan(numbers))

    def _days(self, days: NDArray[Any], origin: int, stamps: NDArray[Any] | None = None) -> Block:
        """Days counted from the day number `origin`, and the datetime64s that they came from."""
        first, last = cast(DateReader, self.reader).first_day - origin, LAST_DAY - origin
        # NaT reads as the earliest time that its unit can hold: in nanoseconds, a day in 1677.
        if days.min() >= max(first, _NAT_IN_NANOSECONDS + 1) and days.max() <= last:
            return Block(days.astype(np.int32) + origin, None)
        outside = (days < first) | (days > last)
        missing = False if stamps is None else np.isnat(stamps)
        return self._with_faults(days + origin, outside * OUT_OF_RANGE, missing)

    def _with_faults(self, values: NDArray[Any], faults: NDArray[Any], missing: Any) -> Block:
        if self.reader.gap is not nan:
            values, faults = (
                np.where(missing, self.reader.gap, values),
                np.where(missing, 0, faults),
            )
            if not faults.any():
                return Block(values.astype(self.reader.dtype), None)
            missing = False
        faults = np.where(missing, MISSING, faults).astype(np.int8)
        return Block(np.where(faults, self._harmless, values).astype(self.reader.dtype), faults)

    def _kind_by_kind(self, items: list[Any], kinds: set[type]) -> Block:
        values: NDArray[Any] = np.empty(len(items), self.reader.dtype)
        faults = np.zeros(len(items), np.int8)
        kind_ids = np.fromiter(map(id, map(type, items)), np.uintp, len(items))
        for kind in kinds:
            places = np.flatnonzero(kind_ids == id(kind))
            part = self.read_list([items[place] for place in places.tolist()])
            values[places] = part.values
            if part.faults is not None:
                faults[places] = part.faults
        return Block(values, faults if faults.any() else None)

    def _texts(self, texts: list[str]) -> Block:
        if len(self.texts) > _MOST_REMEMBERED:
            self.texts = {}  # not cleared, as another thread may be reading it
        known = self.texts
        with suppress(KeyError):
            return self._decode(map(known.__getitem__, texts))
        new = set(texts).difference(known)
        if isinstance(self.reader, DateReader):
            for batch, stamps in read_iso_dates(new):
                days, faults = self.read(stamps)
                encoded = days if faults is None else np.where(faults, inf, days)
                known.update(zip(batch, encoded.tolist(), strict=True))
        known.update({text: self._encode(text) for text in new.difference(known)})
        return self._decode(map(known.__getitem__, texts))

    def _encode(self, item: object) -> float:
        """One value as a float. No good value is NaN or infinite, so those carry the faults."""
        try:
            return float(self.reader.read(item))
        except OutOfRangeError:
            return inf
        except UnreadableError:
            return -inf

    def _decode(self, encoded: Any) -> Block:
        values = np.fromiter(encoded, np.float64)
        if np.isfinite(values).all():
            return Block(values.astype(self.reader.dtype, copy=False), None)
        faults = (values == inf) * OUT_OF_RANGE + (values == -inf) * UNREADABLE
        return self._with_faults(values, faults, np.isnan(values))
