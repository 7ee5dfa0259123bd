import copy
from concurrent.futures import ThreadPoolExecutor
from math import nan

import numpy as np
import pandas as pd
import pytest

import xlbond
from tests.bonds import XLERATOR, XLERATOR_PRICE, Bond, columns, random_bonds
from xlbond import BondError
from xlbond.evaluation import arrays, few_bonds, preconditions

SOME = random_bonds(300)
ARRAYS = Bond(*map(np.array, columns(bond.cells for bond in SOME)))


def price(**changes):
    return xlbond.price(*XLERATOR._replace(**changes))


@pytest.fixture(params=["1", "3"], ids="{} threads".format)
def small_tiles(monkeypatch, request):
    monkeypatch.setenv("XLBOND_THREADS", request.param)
    monkeypatch.setattr(few_bonds, "MOST_BONDS", 0)
    monkeypatch.setattr(arrays, "TILE_SIZE", 7)


@pytest.mark.parametrize(
    "shapes",
    [
        [(20,), (20,), (20,), (20,)],
        [(20, 1), (1,), (9,), (1,)],
        [(9,), (9,), (20, 1), (9,)],
        [(3, 1, 1), (1, 4, 1), (1, 1, 9), (3, 4, 9)],
        [(1,), (1,), (5, 8), (8,)],
        [(2, 1, 9), (1,), (3, 1), (1,)],
    ],
)
def test_arguments_broadcast_as_in_numpy_across_tiles(small_tiles, shapes):
    draw = np.random.default_rng(0)
    settlement = draw.choice([45000, 45300, 45930], shapes[0])
    frequency = draw.choice([1, 2, 12, 28], shapes[1])
    yld = draw.uniform(0, 0.1, shapes[2])
    basis = draw.choice([9, 19], shapes[3])
    bond = settlement, 45991, 0.05, yld, 100, frequency, basis
    np.testing.assert_array_equal(xlbond.price(*bond), np.vectorize(xlbond.price)(*bond))


def test_the_first_bad_bond_is_found_across_tiles(small_tiles):
    redemption = np.full((30, 40), 100.0)
    redemption[17, 23] = redemption[29, 1] = -1
    with pytest.raises(BondError, match=r"redemption -1.0 at position \(17, 23\)"):
        price(redemption=redemption)


@pytest.mark.parametrize("bonds_first", [True, False])
def test_a_grid_of_bonds_and_yields_works_out_each_schedule_once(monkeypatch, bonds_first):
    schedules = []

    def schedule_of(xp, terms):
        schedules.append(np.broadcast(terms.settlement, terms.maturity).size)
        return original(xp, terms)

    original = preconditions.schedule_of
    monkeypatch.setattr(preconditions, "schedule_of", schedule_of)
    bonds, yields = ARRAYS, np.linspace(0, 0.1, 1000)[:, None]
    if bonds_first:
        bonds, yields = Bond(*(column[:, None] for column in bonds)), yields.T
    assert xlbond.price(*bonds._replace(yld=yields)).size == 300_000
    assert sum(schedules) == 300


@pytest.mark.parametrize("dtype", ["f2", "f4", "i1", "u1", "u8", ">f8", ">i4", "g", object])
def test_narrow_and_unusual_types_are_priced_in_double_precision(dtype):
    given = {"rate": 1, "yld": 1, "redemption": 101, "frequency": 12, "basis": 16}
    assert price(**{k: np.array([v], dtype) for k, v in given.items()}).tolist() == [price(**given)]


def test_a_float32_is_taken_at_its_exact_value():
    yld = np.float32(0.0276)
    assert price(yld=np.array([yld]))[0] == price(yld=yld) == price(yld=float(yld))


def test_inputs_may_be_read_only_and_strided_and_are_never_changed():
    backwards = [column.copy()[::-2] for column in ARRAYS]
    before = copy.deepcopy(backwards)
    expected = [xlbond.price(*bond) for bond in SOME[::-2]]
    assert xlbond.price(*backwards).tolist() == expected
    np.testing.assert_array_equal(backwards, before)
    for column in backwards:
        column.flags.writeable = False
    assert xlbond.price(*backwards).tolist() == expected


def test_fortran_order_makes_no_difference():
    grids = [np.asfortranarray(column.reshape(20, 15)) for column in ARRAYS]
    assert xlbond.price(*grids).ravel().tolist() == [xlbond.price(*bond) for bond in SOME]


@pytest.mark.parametrize("empty", [[], np.empty(0), np.empty((3, 0)), pd.Series([], dtype=float)])
def test_no_bonds_give_no_prices(empty):
    assert price(yld=empty).shape == np.shape(empty)


def test_an_array_of_no_dimensions_is_a_scalar():
    assert type(price(yld=np.array(0.0276))) is float


@pytest.mark.parametrize(
    ("argument", "values"),
    [
        ("yld", np.ma.array([0.0276, -99.0], mask=[False, True])),
        ("basis", np.ma.array([1, 99], mask=[False, True])),
        ("basis", np.ma.array(["ACTUAL", "junk"], mask=[False, True])),
        ("settlement", np.ma.array(np.array(["2014-05-01"] * 2, "M8[D]"), mask=[False, True])),
        ("yld", pd.Series([0.0276, None], dtype="Float64")),
        ("yld", pd.array([0.0276, None], dtype="Float64")),
        ("yld", pd.Series([0.0276, None], dtype="float64[pyarrow]")),
        ("yld", pd.Series([0.0276, None], dtype=object)),
        ("yld", [0.0276, pd.NA]),
        ("settlement", np.array([XLERATOR.settlement, None])),
        ("basis", pd.Series([1, None], dtype="Int8")),
        ("basis", pd.Series(["ACTUAL", None], dtype="string")),
        ("basis", pd.Series(["ACTUAL", None], dtype="category")),
        ("settlement", pd.Series(["2014-05-01", None])),
        ("settlement", pd.Series([XLERATOR.settlement, None], dtype="date32[pyarrow]")),
        ("settlement", pd.to_datetime(["2014-05-01", None])),
        ("settlement", pd.to_datetime(["2014-05-01 01:00", None]).tz_localize("Asia/Tokyo")),
        ("settlement", [XLERATOR.settlement, pd.NaT]),
    ],
)
def test_masked_and_null_values_give_nan(argument, values):
    assert list(price(**{argument: values})) == pytest.approx([XLERATOR_PRICE, nan], nan_ok=True)


def test_a_series_gives_a_series_with_its_index(small_tiles):
    frame = pd.DataFrame(SOME, index=[f"bond {n}" for n in range(len(SOME))])
    prices = xlbond.price(**frame)
    assert prices.index.equals(frame.index)
    assert prices.tolist() == [xlbond.price(*bond) for bond in SOME]
    period = xlbond.coupon_period(frame.settlement, frame.maturity)
    assert all(field.index.equals(frame.index) for field in period)


def test_an_error_in_a_series_gives_its_label():
    with pytest.raises(BondError, match=r"basis 20 at position 1 \(index 'b'\)"):
        price(basis=pd.Series({"a": 1, "b": 20}))


def test_series_with_different_indexes_are_refused():
    with pytest.raises(BondError, match="rate and yld are Series with different indexes"):
        price(rate=pd.Series({"a": 0.01, "b": 0.02}), yld=pd.Series({"b": 0.01, "a": 0.02}))


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"rate": [0.1, 0.2], "yld": [0.1, 0.2, 0.3]}, r"broadcast: rate \(2,\), yld \(3,\)"),
        ({"yld": np.array([True])}, "^yld True at position 0 cannot be read"),
        ({"yld": [0.1, True]}, "^yld True at position 1 cannot be read"),
        ({"yld": np.array([1j])}, "^yld 1j at position 0 cannot be read"),
    ],
)
def test_what_is_no_array_of_numbers_is_refused(changes, why):
    with pytest.raises(BondError, match=why):
        price(**changes)


@pytest.mark.parametrize(
    "yld",
    [
        *([[0.1, 0.2], [0.1]], [0.1, [0.1]], {0.1, 0.2}, {1: 0.1}.values(), iter([0.1])),
        *(pd.DataFrame({"a": [0.1]}), [pd.DataFrame({0: [0.1]})], pd.MultiIndex.from_arrays([[1]])),
    ],
)
def test_other_containers_are_refused_even_with_coerce(yld):
    with pytest.raises(BondError, match=r"yld .*(rows of equal length|or a Series)"):
        xlbond.price(*XLERATOR._replace(yld=yld), errors="coerce")


def test_a_null_stays_a_gap_in_an_array_or_series_inside_a_list():
    yields = pd.Series([0.0276, None], dtype=object)
    np.testing.assert_allclose(price(yld=[yields, yields.to_numpy()]), [[XLERATOR_PRICE, nan]] * 2)


def test_calls_from_several_threads_do_not_disturb_each_other(small_tiles, monkeypatch):
    monkeypatch.setattr(arrays, "TILE_SIZE", 40)

    def work(basis):
        bonds = ARRAYS._replace(frequency=2, basis=[xlbond.Basis(basis).names[0]] * len(SOME))
        return xlbond.bond_yield(*bonds._replace(yld=95.0), errors="coerce")

    with ThreadPoolExecutor(8) as pool:
        np.testing.assert_array_equal(list(pool.map(work, range(20))), list(map(work, range(20))))


def test_the_callers_floating_point_settings_make_no_difference():
    yields = [0.0, 5e-324, 1e300, -2.0, -1.9999999999]
    with np.errstate(all="raise"):
        for function in (xlbond.price, xlbond.dv01, xlbond.convexity, xlbond.bond_yield):
            alone = [function(*XLERATOR._replace(yld=each), errors="coerce") for each in yields]
            together = function(*XLERATOR._replace(yld=yields), errors="coerce")
            np.testing.assert_array_equal(together, alone)
