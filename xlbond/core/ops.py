"""The few operations that are spelled differently for one bond and for an array of bonds.

Arithmetic and comparisons work on Python numbers and NumPy arrays alike. For the rest, a core
function takes `xp`, either `SCALARS` or `ARRAYS`, so that one copy of a rule serves both.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, is_dataclass
from math import inf, nan
from typing import Any, TypeAlias

import numpy as np

# Each is a Python number or an array of them; the names say which kind.
Bools: TypeAlias = Any
Ints: TypeAlias = Any
Floats: TypeAlias = Any


@dataclass(frozen=True, slots=True)
class Ops:
    take: Callable[[Any, Ints], Any]  # take(column, index)
    look_up: Callable[[Any, Ints], Sequence[Any]]  # the fields of a row of a `table`
    amend: Callable[..., Any]  # see `_amend_arrays`
    where: Callable[[Bools, Any, Any], Any]
    minimum: Callable[[Any, Any], Any]
    maximum: Callable[[Any, Any], Any]
    divide_up: Callable[[Ints, Ints], Ints]  # whole numbers, rounded up
    any: Callable[[Bools], Bools]
    as_int: Callable[[Floats], Ints]  # truncates
    as_float: Callable[[Any], Floats]
    floor: Callable[[Floats], Floats]
    sqrt: Callable[[Floats], Floats]
    exp: Callable[[Floats], Floats]
    expm1: Callable[[Floats], Floats]
    log: Callable[[Floats], Floats]
    log1p: Callable[[Floats], Floats]


def table(*columns: Any) -> Any:
    """Columns packed side by side, as one look-up of a whole row is quicker than one a column."""
    width = sum(column.itemsize for column in columns)
    layout: Any = {
        "names": [f"f{place}" for place in range(len(columns))],
        "formats": [column.dtype for column in columns],
        "itemsize": 1 << (width - 1).bit_length(),  # NumPy moves a power of two in one step
    }
    rows: Any = np.zeros(len(columns[0]), np.dtype(layout))
    for name, column in zip(rows.dtype.names, columns, strict=True):
        rows[name] = column
    return rows


def pack_flags(columns: Sequence[Sequence[bool]]) -> Any:
    """Up to eight columns of booleans as one, with a bit for each."""
    return np.packbits(columns, axis=0, bitorder="little")[0]


def unpack_flags(packed: Ints, count: int) -> list[Bools]:
    return [(packed & 1 << bit) != 0 for bit in range(count)]


def _look_up_arrays(rows: Any, index: Ints) -> list[Any]:
    found = rows.take(index, mode="wrap")
    return [found[name].copy() for name in rows.dtype.names]


def _amend_arrays(some: Bools, result: Any, rule: Callable[..., Any], *inputs: Any) -> Any:
    """The result, replaced for some bonds by rule(xp, *inputs), which sees those bonds alone."""
    if some is True:
        return rule(ARRAYS, *inputs)
    if not np.count_nonzero(some):
        return result
    shape = np.broadcast_shapes(*(getattr(each, "shape", ()) for each in (some, result, *inputs)))

    def full(array: Any) -> Any:
        return array if np.shape(array) == shape else np.broadcast_to(array, shape)

    places, amended = np.flatnonzero(full(some)), np.array(full(result), order="C")
    amended.put(
        places, rule(ARRAYS, *(_part_of(x, lambda a: full(a).take(places)) for x in inputs))
    )
    return amended


def _part_of(value: Any, pick: Callable[[Any], Any]) -> Any:
    if isinstance(value, np.ndarray):
        return value.reshape(1) if value.size == 1 else pick(value)
    is_record = is_dataclass(value) or isinstance(value, tuple | _Part)
    return _Part(value, pick) if is_record else value


class _Part:
    """Some of the bonds in a record of arrays. A field is picked only when it is first read."""

    def __init__(self, whole: Any, pick: Callable[[Any], Any]) -> None:
        self._whole, self._pick = whole, pick
        self._kind: type = whole._kind if isinstance(whole, _Part) else type(whole)

    def __getattr__(self, name: str) -> Any:
        member: Any = getattr(self._kind, name, None)
        if isinstance(member, property) or callable(member):
            return member.__get__(self)
        setattr(self, name, _part_of(getattr(self._whole, name), self._pick))
        return getattr(self, name)


def _any_in_array(x: Any) -> Bools:
    """NumPy's `any` is quick for booleans alone."""
    return (x if x.dtype.kind == "b" else x != 0).any() if isinstance(x, np.ndarray) else bool(x)


ARRAYS: Ops = Ops(
    take=lambda column, index: column.take(index, mode="wrap"),  # the quickest mode
    look_up=_look_up_arrays,
    amend=_amend_arrays,
    where=np.where,
    minimum=np.minimum,
    maximum=np.maximum,
    # Dividing by an array of integers is slow. Ours are below 2**24, and so exact in a float32.
    divide_up=lambda a, b: np.ceil(np.divide(a, b, dtype=np.float32)).astype(np.int32),
    any=_any_in_array,
    as_int=lambda x: x.astype(np.int32, copy=False),
    as_float=lambda x: x.astype(np.float64, copy=False),
    floor=np.floor,
    sqrt=np.sqrt,
    exp=np.exp,
    expm1=np.expm1,
    log=np.log,
    log1p=np.log1p,
)


def _on_a_float(ufunc: np.ufunc, low: float, high: float) -> Callable[[float], float]:
    """NumPy's own function, which can differ from `math`'s in the last bit, without warnings.

    Between `low` and `high`, and away from zero, it has nothing to warn of.
    """

    def apply(x: float) -> float:
        if low < x < high and not -1e-300 < x < 1e-300:
            return float(ufunc(x))
        with np.errstate(all="ignore"):
            return float(ufunc(x))

    return apply


SCALARS: Ops = Ops(
    take=np.ndarray.item,
    look_up=np.ndarray.item,
    amend=lambda some, result, rule, *inputs: rule(SCALARS, *inputs) if some else result,
    where=lambda condition, yes, no: yes if condition else no,
    minimum=lambda a, b: a if a < b else b,
    maximum=lambda a, b: a if a > b else b,
    divide_up=lambda a, b: -(-a // b),
    any=bool,
    as_int=int,
    as_float=float,
    floor=lambda x: x // 1.0,
    sqrt=_on_a_float(np.sqrt, 0.0, inf),
    exp=_on_a_float(np.exp, -700.0, 700.0),
    expm1=_on_a_float(np.expm1, -700.0, 700.0),
    log=_on_a_float(np.log, 0.0, inf),
    log1p=_on_a_float(np.log1p, -1.0, inf),
)


def either(condition: Bools, yes: Ints, no: Ints) -> Ints:
    """`where` for whole numbers, by arithmetic, which is several times quicker on arrays."""
    return no + condition * (yes - no)


def both(one: Bools, other: Bools) -> Bools:
    """`&`, which is slow between an array and a plain True."""
    return other if one is True else one & other


def is_not(condition: Bools) -> Bools:
    return condition ^ True


def positive(xp: Ops, x: Floats) -> Floats:
    """x where it is above zero, and NaN elsewhere."""
    return xp.where(x > 0, x, nan)


def nonzero(xp: Ops, x: Floats) -> Floats:
    """x, with NaN for zero: a divisor that cannot raise."""
    return xp.where(x != 0, x, nan)


def round_half_up(xp: Ops, x: Floats, decimals: int) -> Floats:
    """An exact half, such as 0.1015625, may have been calculated a hair below itself."""
    units = x * 10.0**decimals
    return xp.floor(units + (0.5 + 1e-14 * abs(units))) / 10.0**decimals
