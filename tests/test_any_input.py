"""Whatever comes in, a result or a clear error comes out."""

import inspect
from itertools import chain
from math import isfinite

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra import numpy as arrays

import xlbond
from tests.bonds import INDEX, Bond, bonds, good_cells
from xlbond.excel import CellError
from xlbond.excel.declarations import FUNCTIONS
from xlbond.excel.values import OMITTED

TEXT = st.text(max_size=12) | st.text("0123456789-/.:, %eETZ+May", max_size=26)
NUMBERS = st.floats() | st.floats(-400, 400) | st.integers() | st.integers(-3, 3_000_000)
CELL = st.none() | st.booleans() | NUMBERS | TEXT | st.sampled_from([*CellError, OMITTED])
RANGE = st.lists(st.lists(CELL, max_size=2), max_size=3)
DTYPES = st.one_of(
    *(arrays.integer_dtypes(), arrays.datetime64_dtypes(), arrays.timedelta64_dtypes()),
    st.sampled_from(["?", "u1", "u8", "f2", "f4", "f8", "c16", "U10", "S4", "i4,f8"]).map(np.dtype),
)
SCALAR = st.one_of(
    *(CELL, st.dates(), st.datetimes(), st.times(), st.timedeltas(), st.binary(max_size=4)),
    *(st.decimals(), st.fractions(), st.complex_numbers()),
    st.sampled_from([pd.NA, pd.NaT, np.ma.masked, object(), 10**400, {}, xlbond.Basis.A364]),
    DTYPES.flatmap(arrays.from_dtype),
)
ARRAY = arrays.arrays(
    DTYPES,
    arrays.array_shapes(min_dims=0, max_dims=2, min_side=0, max_side=2),
)
ANYTHING = st.one_of(
    st.recursive(SCALAR | ARRAY, lambda inner: st.lists(inner, max_size=3), max_leaves=4),
    ARRAY.map(np.ma.array),
    st.lists(SCALAR, max_size=3).map(lambda values: pd.Series(values, dtype=object)),
)
PUBLIC = [
    each
    for each in map(vars(xlbond).get, xlbond.__all__)
    if inspect.isfunction(each) and each.__module__.startswith("xlbond.api")
]


def changes(values):
    """Values for a few arguments, by place. Drawing them is slow, so every function gets each."""
    return st.lists(st.tuples(st.sampled_from(range(60)), values), max_size=3)


NOT_NUMBERS = xlbond.explain, xlbond.cash_flows, xlbond.coupon_period, xlbond.settlement_date


def spoiled(good, changes):
    """A good bond's arguments, with a few replaced, so that the later checks are reached too."""
    return good | {list(good)[place % len(good)]: value for place, value in changes}


@settings(max_examples=150)
@given(
    *(bonds(in_excel=True), bonds(), changes(CELL | RANGE)),
    *(st.booleans(), st.sampled_from([None, "MDY", "DMY", "YMD"])),
)
def test_a_cell_function_gives_numbers_or_error_values(in_excel, bond, changes, date1904, order):
    for declared in FUNCTIONS:
        cells = spoiled(good_cells(declared, in_excel if declared.strict else bond), changes)
        result = declared.call(**cells, date1904=date1904, date_order=order)
        for cell in chain(*result) if isinstance(result, list) else [result]:
            is_words = declared.name in ("EXPLAIN", "BONDS") and type(cell) is str
            is_number = type(cell) is float and isfinite(cell)
            assert is_words or is_number or isinstance(cell, CellError), declared.name


@settings(max_examples=300)
@given(bonds(), changes(ANYTHING), st.none() | ANYTHING)
def test_a_python_function_gives_a_result_or_a_bond_error(bond, changes, call_date):
    bond = Bond(*bond.cells)
    good = bond._asdict() | {"price": 95.0, "discount": 0.04, "errors": "raise"}
    good |= {"date": "2014-05-15", "index": dict(INDEX), "base": 230}
    good["calls"] = [(bond.maturity - 9, 101), (call_date, 100)]
    for function in PUBLIC:
        names = inspect.signature(function).parameters
        own = {"market": "Japan"} if function is xlbond.settlement_date else {}
        _check(function, spoiled({name: good.get(name) for name in names} | own, changes))


def _check(function, arguments):
    try:
        result = function(**arguments)
    except xlbond.BondError as error:
        message = str(error)
    else:
        if function not in NOT_NUMBERS:
            result = result[0] if isinstance(result, tuple) else result
            assert np.asarray(result).dtype == np.float64
            assert not np.isinf(result).any()
        return
    assert any(name in message for name in arguments)
    assert len(message) < 600
