"""`price_table` and XB_BONDS give what the command gives."""

import io
import logging
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from pytest import approx  # noqa: PT013

import xlbond
from tests.table.helpers import SETTLEMENT
from xlbond.excel import BONDS, CellError

TABLE = """Name,Cpn,Maturity,Px,Day Count,Par,Call Date,Call Price
A,4 1/8,11/15/2032,99-16+,ACT/ACT,1000,,
B,5,06/01/2041,108.35,30/360,-500,06/01/2031,100
C,5,06/01/2041,,30/360,1,,
"""


def as_text(values):
    return ["" if pd.isna(value) else str(value).removesuffix(" 00:00:00") for value in values]


@pytest.mark.parametrize("library", ["pandas", "polars", "arrow"])
def test_a_frame_comes_back_as_its_own_kind_with_the_commands_results(price, library):
    frame = (pd if library == "pandas" else pl).read_csv(io.StringIO(TABLE))
    frame = frame.to_arrow() if library == "arrow" else frame
    priced, rows = (
        xlbond.price_table(frame, SETTLEMENT, "US Treasury"),
        price(TABLE, "--market", "US Treasury").rows,
    )
    assert type(priced) is type(frame)
    assert frame.shape == (3, 8)
    for name in list(rows[0])[8:]:
        values = priced[name].to_pylist() if library == "arrow" else priced[name].to_list()
        assert as_text(values) == [row[name] for row in rows]


def test_a_range_gives_the_commands_results(price):
    headings, *results = BONDS([line.split(",") for line in TABLE.splitlines()], SETTLEMENT)
    rows = price(TABLE).rows
    rows[1]["xb_worst_date"] = "48000.0"  # 1 June 2031
    assert [as_text(row) for row in results] == [[row[name] for name in headings] for row in rows]


def test_pandas_keeps_its_index_and_columns_of_any_type():
    frame = pd.DataFrame(
        {
            "Coupon": pd.array([4, None], "Int64"),
            "Maturity": pd.to_datetime(["2031-01-30 23:00"] * 2).tz_localize("America/New_York"),
            "Price": [Decimal(100), [1]],
            "Frequency": pd.Categorical(["Annual", None]),
            7: [{}, {}],
        }
    ).set_axis(["x", "x"])
    priced = xlbond.price_table(frame, date(2026, 1, 30))
    pd.testing.assert_frame_equal(priced.iloc[:, :5], frame)
    assert priced.xb_yield.iloc[0] == approx(0.04)
    assert as_text(priced.xb_problem) == ["", "rate is missing"]


@pytest.mark.parametrize("library", [pd, pl])
def test_a_frame_of_no_rows_gets_the_same_columns(library):
    frame = library.read_csv(io.StringIO(TABLE))
    empty, full = (xlbond.price_table(each, SETTLEMENT) for each in (frame.head(0), frame))
    assert (len(empty), list(empty.dtypes)) == (0, list(full.dtypes))
    assert xlbond.price_table(full, SETTLEMENT).equals(full)


def test_python_is_told_the_argument_that_settles_a_doubt(caplog):
    frame = pa.table({"Coupon": [0.3], "Maturity": ["2031-01-30"], "Bid": [99], "Ask": [100]})
    with pytest.raises(xlbond.BondError, match=r"columns=\{'price': 'Bid'\} or"):
        xlbond.price_table(frame)
    with pytest.raises(xlbond.BondError, match="rates='percent' or rates='decimal'"):
        xlbond.price_table(frame, columns={"price": "Ask"})
    with caplog.at_level(logging.INFO, "xlbond"):
        xlbond.price_table(frame, columns={"price": "Ask"}, rates="percent")
    assert "rate: column 'Coupon', in percent: as given" in caplog.messages


def test_a_lag_or_a_year_is_no_settlement_date():
    bonds = pd.DataFrame({"Settle": [2, 2026, 46052], "Cpn": 4, "Maturity": 47878, "Price": 100})
    assert xlbond.price_table(bonds).xb_yield.isna().tolist() == [True, True, False]


def test_the_notes_are_logged_without_being_asked_for(caplog):
    bond = {
        "Type": ["Sinking fund"],
        "Coupon": [4],
        "Maturity": [20310130],
        "Price": [99],
        "Qty": [1],
    }
    xlbond.price_table(pl.DataFrame(bond), SETTLEMENT)
    assert "1 row (0): its name or type says that its payments vary" in caplog.text
    assert "see columns={'position': HEADING}" in caplog.text


@pytest.mark.parametrize(
    "change",
    [
        *(
            {"frame": "bonds.csv"},
            {"frame": pl.LazyFrame()},
            {"frame": pd.DataFrame(columns=[1, 1])},
        ),
        *(
            {"frame": pd.DataFrame()},
            {"settlement": pd.NaT},
            {"settlement": 2026},
            {"settlement": [SETTLEMENT]},
        ),
        *({"market": 3}, {"columns": ["Px"]}, {"columns": {"price": 3}}, {"rates": "bp"}),
    ],
)
def test_a_bad_argument_is_a_bond_error(change):
    with pytest.raises(xlbond.BondError):
        xlbond.price_table(**{"frame": pd.read_csv(io.StringIO(TABLE)), **change})


def test_results_line_up_with_the_rows_of_the_range():
    blank = [None] * 3
    cells = [["Title", None, None], ["Coupon", "Maturity", "Price"], [0.04, 47878.0, 100.0], blank]
    cells += [[0.04, 47878.0, CellError.NA], [0.04, 47878.0, CellError.REF], blank]
    spilled = BONDS(cells, 46052.0)
    assert [row[1] for row in spilled] == approx(["", "xb_yield", 0.04, "", "", "", ""])
    assert spilled[4][-1] == "price is missing"
    assert "'#REF!'" in spilled[5][-1]


def test_a_range_follows_the_workbooks_dates():
    table = [["Coupon", "Maturity", "Yield"], [1.0, "01/07/2027", 0.0], [1.0, 47878.0 - 1462, 0.0]]
    spilled = BONDS(table, 46052.0 - 1462, date1904=True, date_order="DMY")
    assert [row[0] for row in spilled[1:]] == approx([100 + 511 / 360, 105])


def test_a_range_that_cannot_be_used_gives_an_error_and_the_reason():
    [[error, reason]] = BONDS([["Coupon", "Price"], [4.0, 100.0]])
    assert (error, "no heading names the maturity" in reason) == (CellError.VALUE, True)
    assert BONDS([["Coupon", "Price"]], CellError.REF) is CellError.REF
    assert BONDS([["Coupon", "Price"]], [[1.0], [2.0]]) is CellError.VALUE


def test_empty_text_is_not_today():
    [[error, reason]] = BONDS([["Coupon", "Maturity", "Price"], [4.0, "2131-01-30", 100.0]], "")
    assert (error, reason.startswith("settlement ''")) == (CellError.VALUE, True)


def test_a_range_is_priced_with_numpy_and_dateutil_alone():
    program = """
import sys
before = set(sys.modules)
from xlbond.excel import BONDS
assert BONDS([["Coupon", "Maturity", "Price"], [4, "30-Jan-31", 100]], "2026-01-30")[1][0] == 100
print(*{name.partition(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)
"""
    names = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    others = {name for name in names if not name.startswith("_")} - {"six", "cython_runtime"}
    assert others == {"xlbond", "numpy", "dateutil"}
