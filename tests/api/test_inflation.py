"""The reference index and the index ratio. The CPI and TIPS 91282CEJ6's figures are published."""

from datetime import date

import numpy as np
import pandas as pd
import pytest

import xlbond
from xlbond import excel
from xlbond.excel import CellError

CPI = {"2022-03": 287.504, "2022-04": 289.109}
ROWS = [list(row) for row in CPI.items()]


@pytest.mark.parametrize(
    "months",
    [
        *(["2022-03", "2022-04"], ["2022M03", "2022/4"], ["2022 MAR", "2022 APR"]),
        *(["Mar 2022", "April 2022"], ["03/2022", "4-2022"], [202203, "202204"]),
        [date(2022, 3, 31), "15 April 2022"],
        [44621, 44652.0],
        np.array(["2022-03", "2022-04"], "datetime64[M]"),
        pd.period_range("2022-03", periods=2, freq="M"),
        pd.date_range("2022-03-01", periods=2, freq="MS"),
    ],
)
def test_a_month_is_its_name_or_any_date_in_it(months):
    values = list(CPI.values())
    for index in (dict(zip(months, values, strict=True)), pd.Series(values, months)):
        assert xlbond.reference_index("2022-06-30", index) == 289.0555
        assert xlbond.index_ratio("2022-06-30", index, 282.3464) == 1.02376


@pytest.mark.parametrize(
    ("day", "index", "published"),
    [
        ("2022-01-15", {"2021-10": 276.589, "2021-11": 277.948}, 277.20274),
        ("2022-02-20", {"2021-11": 277.948, "2021-12": 278.802}, 278.5275),
        ("2024-02-28", {"2023-11": 307.051, "2023-12": 306.746}, 306.76703),
    ],
)
def test_the_index_moves_over_the_days_of_the_dates_own_month(day, index, published):
    """The US Treasury's reference CPI, in months of 31, 28 and 29 days."""
    assert xlbond.reference_index(day, index) == published


def test_the_first_of_a_month_needs_only_the_third_month_before():
    assert xlbond.reference_index("2022-07-01", CPI) == 289.109
    with pytest.raises(xlbond.OutOfRangeError, match="'2022-07-02' needs the index of 2022-05,"):
        xlbond.reference_index("2022-07-02", CPI)


@pytest.mark.parametrize("gap", [None, np.nan, ""])
def test_a_missing_month_is_named(gap):
    index = CPI | {"2022-05": gap, "2022-06": 296.311}
    with pytest.raises(xlbond.BondError, match="position 30 needs the index of 2022-05, which"):
        xlbond.index_ratio(["2022-06-30"] * 30 + ["2022-08-15"], index, 282.3464)
    with pytest.raises(xlbond.BondError, match="the index of 2021-10 and 2021-11"):
        xlbond.reference_index("2022-01-15", index)


def test_an_exact_half_is_rounded_up():
    """Halfway between the months is 100.000005, and that over 2 is 50.000005."""
    index = {"2022-03": 100, "2022-04": 100.00001}
    assert xlbond.reference_index("2022-06-16", index) == 100.00001
    assert xlbond.index_ratio("2022-06-16", index, 2) == 50.00001


def test_columns_broadcast_and_keep_their_gaps():
    days = pd.Series(["2022-06-30", None, "2030-01-01"], index=list("abc"))
    found = xlbond.index_ratio(days, CPI, 282.3464, errors="coerce")
    assert (found["a"], found.isna().tolist()) == (1.02376, [False, True, True])


@pytest.mark.parametrize(
    ("index", "base", "message"),
    [
        ([287.504, 289.109], 1, "must be a mapping or a pandas Series"),
        (pd.Series([287.504, 289.109]), 1, "index month 0 must be a month such as '2022-03'"),
        (CPI | {"2022-03-15": 288}, 1, "2022-03 has two values, 287.504 and 288.0"),
        (CPI | {"2022-13": 288}, 1, "index month '2022-13"),
        (CPI | {2022: 288}, 1, "index month 2022 must be a month"),
        (CPI | {"2022-05": 0}, 1, "index value 0 must be a number above 0"),
        (CPI | {None: 288}, 1, "index month None is missing, beside 288"),
        (CPI, 0, "base 0 must be the index on the dated date"),
        (CPI, date(2022, 4, 15), "base 2022-04-15 cannot be read"),
    ],
)
def test_a_bad_index_or_base_is_refused(index, base, message):
    with pytest.raises(xlbond.BondError, match=message):
        xlbond.index_ratio("2022-06-30", index, base)


def test_cells_take_the_index_as_two_columns():
    rows = [[None, ""], *ROWS]
    assert excel.REFINDEX([["2022-06-30"], ["2022-07-02"]], rows) == [[289.0555], [CellError.NUM]]
    in_1904 = [[44621 - 1462, 287.504], [44652 - 1462, 289.109]]
    assert excel.INDEXRATIO(44742 - 1462, in_1904, 282.3464, date1904=True) == 1.02376


@pytest.mark.parametrize(
    ("index", "base", "shown"),
    [
        (None, 280, CellError.VALUE),
        ([["Month", "CPI"], *ROWS], 280, CellError.VALUE),
        ([[value, month] for month, value in ROWS], 280, CellError.VALUE),
        ([*ROWS, ["2022-05", CellError.NA]], 280, CellError.NA),
        ([*ROWS, ["2022-04", 1]], 280, CellError.NUM),
        (ROWS, None, CellError.NUM),
    ],
)
def test_a_bad_index_or_base_in_cells(index, base, shown):
    assert excel.INDEXRATIO("2022-06-30", index, base) is shown
