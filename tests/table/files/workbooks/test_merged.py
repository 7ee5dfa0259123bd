"""Merged cells among the bonds, the titles and the headings."""

from datetime import date

import pytest
from pytest import approx  # noqa: PT013

from tests.table.files.workbooks.made_up import HEADINGS, MATURITY, bonds, merging, workbook


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_merged_cell_fills_its_rows_and_no_more(price, tmp_path, kind):
    call = date(2027, 1, 30)
    rows = [[None, *row] for row in bonds(4, 5, 6, 7)]
    rows[0] += ["Call Date", "Call Price"]
    change = merging(D2_D5=MATURITY, F2_F4=call, G2_G4=99)
    run = price(workbook(tmp_path, rows, change, kind=kind))
    assert run.numbers("xb_yield") == approx([0.04, 0.05, 0.06, 0.07])
    assert [row["Call Date"] for row in run.rows] == [str(call)] * 3 + [""]


def test_a_merged_title_or_remark_is_neither_headings_nor_bonds(price, tmp_path):
    rows = [[], [], *bonds(4, 5)]
    run = price(workbook(tmp_path, rows, merging(A1_D2="Price", A7_D9="Not advice")))
    assert (run.status, run.numbers("xb_yield")) == (0, approx([0.04, 0.05]))


def test_a_heading_of_a_group_is_not_spread_into_a_bond(price, tmp_path):
    rows = bonds(4, 5)
    rows.insert(1, [])
    run = price(workbook(tmp_path, rows, merging(A2_D2="2031")))
    assert [each for each in run.numbers("xb_yield") if each] == approx([0.04, 0.05])
    assert all(row["Price"] != "2031" for row in run.rows)


def test_a_bond_that_is_two_rows_high_counts_once(price, tmp_path):
    rows = [HEADINGS, ["Mallow"], ["senior"], bonds(5)[1]]
    run = price(workbook(tmp_path, rows, merging(B2_B3=4, C2_C3=MATURITY, D2_D3=100)))
    assert [each for each in run.numbers("xb_yield") if each] == approx([0.04, 0.05])


@pytest.mark.parametrize(
    ("rows", "merged"),
    [
        (
            [[], [None] * 4 + ["Date", "Price"]],
            {"B1_B2": "Coupon", "C1_C2": "Maturity", "D1_D2": "Price", "E1_F1": "Call"},
        ),
        (
            [[], [None, "Coupon", "Maturity", "Price", "Call Date", "Call Price"]],
            {"B1_F1": "Terms"},
        ),
    ],
    ids=["joined", "lowest"],
)
def test_headings_in_tiers_are_one_row(price, tmp_path, rows, merged):
    rows = [*rows, [*bonds(4)[1], date(2027, 1, 30), 99]]
    run = price(workbook(tmp_path, rows, merging(A1_A2="Name", **merged)))
    assert list(run.rows[0])[:6] == [*HEADINGS, "Call Date", "Call Price"]
    assert (run.status, [row["xb_worst_date"] for row in run.rows]) == (0, ["2027-01-30"])


def test_a_label_beside_the_table_takes_no_bond_into_the_headings(price, tmp_path):
    rows = [[None, *row] for row in bonds(4, 5)]
    run = price(workbook(tmp_path, rows, merging(A1_A3="Fund")))
    assert run.numbers("xb_yield") == approx([0.04, 0.05])
