"""Get the values out of lists, arrays and Series. Their libraries are never imported here."""

import sys
from collections.abc import Iterable
from datetime import date, datetime
from math import prod
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlbond.core.basis import Basis
from xlbond.errors import ShapeError

Shape: TypeAlias = tuple[int, ...]

PLAIN_SCALARS = frozenset({float, int, date, datetime, str, Basis, type(None)})
MAX_RESULTS = 1_000_000_000
_MAX_DIMENSIONS = 16


def check_size(source: str, shape: Shape) -> None:
    if prod(shape) > MAX_RESULTS or len(shape) > _MAX_DIMENSIONS:
        raise ShapeError(
            f"{source} would make a result of shape {shape}; one call gives at most "
            f"{MAX_RESULTS:,} values in {_MAX_DIMENSIONS} dimensions"
        )


def is_series(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.Series)


def is_many(value: object) -> bool:
    """Whether this holds a value for each of several bonds."""
    if isinstance(value, np.ndarray):
        return value.ndim > 0
    return isinstance(value, list | tuple | range) or is_pandas(value) or is_arrow(value)


def check_container(name: str, value: object) -> None:
    """Refuse a DataFrame, set or the like, whose order or labels would have to be guessed at."""
    if isinstance(value, Iterable) and not (
        is_many(value) or isinstance(value, str | bytes | np.ndarray | np.generic)
    ):
        raise ShapeError(
            f"{name} is a {type(value).__name__}; "
            "it must be one value, a list, a NumPy array or a Series"
        )


def only_value(value: Any) -> Any:
    """A scalar, taken out of its array if that has no dimensions."""
    return value[()] if isinstance(value, np.ndarray) else value


def is_pandas(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return (
        pandas is not None
        and isinstance(value, pandas.Series | pandas.Index | pandas.api.extensions.ExtensionArray)
        and not isinstance(value, pandas.MultiIndex)
    )


def is_arrow(value: object) -> bool:
    """A Polars Series or an Arrow array."""
    polars, arrow = sys.modules.get("polars"), sys.modules.get("pyarrow")
    return (polars is not None and isinstance(value, polars.Series)) or (
        arrow is not None and isinstance(value, arrow.Array | arrow.ChunkedArray)
    )


def _wrapped(column: Any) -> Any:
    import narwhals

    if hasattr(column, "buffers"):  # Narwhals takes an Arrow array only in chunks
        column = sys.modules["pyarrow"].chunked_array([column])
    return narwhals.from_native(column, series_only=True)


def from_arrow(column: Any) -> NDArray[Any]:
    """The values, with NaN, NaT or None for a null."""
    series = _wrapped(column)
    if getattr(series.dtype, "time_zone", None):
        series = series.dt.replace_time_zone(None)  # the date on the local clock
    if series.dtype.is_numeric() or series.dtype.is_temporal() or not series.null_count():
        return np.asarray(series.to_numpy())
    return np.array(series.to_list(), object)


def like(template: Any, values: NDArray[Any]) -> Any:
    """The values as the same kind of column, with the same index. After an array, an array."""
    if is_series(template):
        return sys.modules["pandas"].Series(values, index=template.index, copy=False)
    if is_arrow(template):
        import narwhals

        made = narwhals.new_series("", values, backend=_wrapped(template).implementation)
        native = made.to_native()
        return native.combine_chunks() if hasattr(template, "buffers") else native
    return values


def object_array(name: str, given: Any) -> NDArray[Any]:
    """An array that keeps each value as it is. NumPy's own choice would turn True into 1."""
    if not is_many(given):
        array = np.empty(1, object)
        array[0] = only_value(given)
        return array
    uneven = ShapeError(f"{name} must be a list or rows of equal length that fit in memory")
    try:
        check_size(name, _first_lengths(given))
        array = np.array(_as_lists(name, given), object)
    except ShapeError:
        raise
    except (ValueError, OverflowError, MemoryError, RecursionError):
        raise uneven from None
    if list in map(type, array.flat):
        raise uneven
    return array


def _first_lengths(given: Any) -> Shape:
    """The shape of nested lists, judged from their first items, before anything is copied."""
    lengths: list[int] = []
    while isinstance(given, list | tuple | range) and given and len(lengths) <= _MAX_DIMENSIONS:
        lengths.append(len(given))
        given = given[0]
    return (*lengths, *(given.shape if is_many(given) and hasattr(given, "shape") else ()))


def _as_lists(name: str, given: Any) -> Any:
    """Nested lists of the same values. NumPy would drop an inner array's mask and time unit."""
    if is_pandas(given):
        given = from_series(sys.modules["pandas"].Series(given, copy=False))
    if is_arrow(given):
        given = from_arrow(given)
    if isinstance(given, np.ndarray):
        given = none_as_nan(unmasked(given) if hasattr(given, "mask") else np.asarray(given))
    items = list(given)
    kinds = set(map(type, items))
    if any(issubclass(kind, Iterable) and not issubclass(kind, str) for kind in kinds):
        for item in items:
            check_container(f"an item of {name}", item)
        return [_as_lists(name, item) if is_many(item) else only_value(item) for item in items]
    return items


def none_as_nan(values: NDArray[Any]) -> NDArray[Any]:
    """In an array, None is how pandas and Arrow hand over a gap, so it takes no default."""
    if values.dtype.kind != "O" or type(None) not in set(map(type, values.flat)):
        return values
    gaps = np.fromiter((value is None for value in values.flat), bool, values.size)
    return np.where(gaps.reshape(values.shape), np.nan, values)


def unmasked(masked: Any) -> NDArray[Any]:
    kind = masked.dtype.kind
    if kind == "V":
        return np.asarray(masked)  # records, which no reader takes
    if kind in "Mm":
        return np.asarray(masked.filled(np.array("NaT", masked.dtype)))
    return np.asarray(masked.astype(np.float64 if kind in "iuf" else object).filled(np.nan))


def from_series(series: Any) -> NDArray[Any]:
    """The values, with NaN or NaT for whatever pandas counts as missing, None included."""
    dtype = series.dtype
    if isinstance(dtype, np.dtype):
        return none_as_nan(np.asarray(series))
    if dtype.kind in "iuf":
        return np.asarray(series.to_numpy(np.float64, na_value=np.nan))
    if getattr(dtype, "tz", None) is not None:
        return np.asarray(series.dt.tz_localize(None))  # the date on the local clock
    return np.where(np.asarray(series.isna()), np.nan, np.asarray(series.astype(object)))
