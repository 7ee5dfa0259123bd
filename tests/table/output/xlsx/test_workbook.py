"""The workbook that is written, as openpyxl reads it."""

from datetime import datetime
from pathlib import Path

import openpyxl
import pytest
from pytest import approx  # noqa: PT013

from tests.table.output.xlsx.helpers import MIXED, records
from xlbond.table.output.xlsx import legend_sheet
from xlbond.table.words import headings

PORTFOLIO = Path(__file__).parents[4] / "workbooks" / "portfolio.csv"
TABLE = """Id,Name,Coupon,Maturity,Price,Par,Weight
007,=1+1,4,30-Jan-28,100,"10,000",1.5%
123456789,<r>&</r>,6,30-Jul-26,100-00,"20,000",98.5%
12345E678,"=""008""\",5,30-Jan-30,--,"5,000",-
"""


@pytest.fixture
def book(price, tmp_path):
    assert price(TABLE, output="out.xlsx").status == 1
    return openpyxl.load_workbook(tmp_path / "out.xlsx")


def test_the_users_cells_become_numbers_and_dates_but_text_stays_text(book):
    assert list(book["Bonds"].iter_rows(2, max_col=7, values_only=True)) == [
        ("007", "=1+1", 4, datetime(2028, 1, 30), 100, 10_000, 0.015),
        ("123456789", "<r>&</r>", 6, datetime(2026, 7, 30), "100-00", 20_000, 0.985),
        ("12345E678", "008", 5, datetime(2030, 1, 30), "--", 5000, "-"),
    ]
    assert not any(cell.data_type == "f" for row in book["Bonds"] for cell in row)


def test_results_are_formatted_and_problem_rows_marked(book):
    sheet = book["Bonds"]
    assert (sheet["I1"].value, sheet["I2"].number_format) == ("xb_yield", "0.000%")
    assert [cell.value for cell in sheet["I"][1:]] == approx([0.04, 0.06, None])
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", "A1:T4")
    assert [cell.fill.patternType for cell in sheet["A"][1:]] == [None, None, "solid"]
    assert sheet["Q4"].value == "price is missing"


def test_the_summary_has_totals_problems_and_the_reading(book):
    rows = list(book["Summary"].values)
    totals, *_ = records(rows, "Bonds priced")
    assert totals["Bonds priced"] == "2 of 3"
    assert (totals["Market value"], totals["Weighted yield"]) == approx((30_000, 0.16 / 3))
    lines = [row[:2] for row in rows]
    assert ("1 row (4)", "price is missing") in lines
    assert ("maturity", "column 'Maturity'") in lines


def test_the_summary_opens_with_the_verdict_and_totals_each_currency(price, tmp_path):
    report = price(MIXED, output="out.xlsx").report
    rows = list(openpyxl.load_workbook(tmp_path / "out.xlsx")["Summary"].values)
    assert rows[1][0].startswith("Priced 5 of 7 rows")
    assert "4 rows agree and 1 differs" in rows[2][0]
    assert rows[2][0] in report
    euros, dollars, *_ = records(rows, "Currency")
    assert (euros["Currency"], euros["Weighted real yield"]) == ("EUR", "-")
    assert (euros["Market value"], dollars["Market value"]) == approx((500_000, 1_250_000))
    assert (dollars["Weighted yield"], dollars["Weighted real yield"]) == approx((0.04, 0.02))


def test_each_kind_of_row_has_the_look_that_the_legend_shows(price, tmp_path):
    def look(cell):
        return cell.fill.fgColor.rgb, cell.font.italic

    price(MIXED, output="out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    legend = {look(cell): cell.value for cell in book["Legend"]["A"][-3:]}
    assert [legend.get(look(cell)) for cell in book["Bonds"]["A"][1:]] == [
        *(None, None, None, "Amber row", "Grey row", "Red row", None)
    ]


def test_real_yields_are_charted_apart(price, tmp_path):
    price(MIXED, output="out.xlsx")
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    points = records(book["Chart data"].values, "Maturity")[:2]
    assert [(row["Yield"], row["Real yield"]) for row in points] == [
        (approx(0.04), None),
        (None, approx(0.02)),
    ]
    assert [len(chart.series) for chart in book["Summary"]._charts] == [2, 2, 2]


def test_the_charts_show_yields_and_payments_by_year(book):
    assert [chart.tagname for chart in book["Summary"]._charts] == ["scatterChart", "barChart"]
    rows = list(book["Chart data"].values)[1:]
    assert [row[1] for row in rows] == approx([0.04, 0.06, None])
    assert [row[3:] for row in rows] == [(2026, 800, 20_000), (2027, 400, 0), (2028, 200, 10_000)]


def test_other_columns_take_the_tables_decimal_mark(price, tmp_path):
    price("Coupon;Maturity;Price;Duration\n4;2031-01-30;99,5;4,512\n", output="out.xlsx")
    assert openpyxl.load_workbook(tmp_path / "out.xlsx")["Bonds"]["D2"].value == 4.512


def test_without_positions_there_is_one_chart(price, tmp_path):
    price(TABLE, "--column", "position=", output="out.xlsx")
    assert len(openpyxl.load_workbook(tmp_path / "out.xlsx")["Summary"]._charts) == 1


def test_the_workbook_can_be_priced_again(price, book, tmp_path):
    assert price(tmp_path / "out.xlsx").numbers("xb_yield") == approx([0.04, 0.06, None])


def test_a_column_that_shows_its_own_decimal_mark_keeps_it(price, tmp_path):
    table = "FX Bid;Coupon;Maturity;Price\n1.085;2,6;15.08.2034;98,42\n0.985;2,6;15.08.2034;98,42\n"
    price(table, output="out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Bonds"]
    assert [cell.value for cell in sheet["A"]] == ["FX Bid", 1.085, 0.985]


def test_our_workbook_priced_again_gives_the_same_results_to_the_bit(price, tmp_path):
    flags = "--market", "US corporate"
    first = price(PORTFOLIO, *flags).rows
    price(PORTFOLIO, *flags, output="once.xlsx")
    price(tmp_path / "once.xlsx", *flags, output="twice.xlsx")
    again = price(tmp_path / "twice.xlsx", *flags).rows
    assert list(again[0]) == list(first[0])
    for heading in headings.RESULTS:
        assert [row[heading] for row in again] == [row[heading] for row in first]


def test_the_legend_explains_each_added_column(book):
    added = [cell.value for cell in book["Bonds"][1] if cell.value.startswith("xb_")]
    explained = [row["Heading"] for row in records(book["Legend"].values, "Heading")]
    assert explained[: len(added)] == added
    assert set(legend_sheet.RESULTS) == set(headings.RESULTS)


def test_with_no_bond_priced_there_is_still_a_summary(price, tmp_path):
    assert price("Coupon,Maturity,Price\n4,2020-01-30,100\n", output="out.xlsx").status == 1
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert book.sheetnames == ["Bonds", "Summary", "Legend"]


def test_a_column_is_wide_enough_for_a_large_number_far_down(price, tmp_path):
    rows = "4,2031-01-30,100,5\n" * 5001 + "4,2031-01-30,100,-123456789012\n"
    price(f"Coupon,Maturity,Price,Par\n{rows}", output="out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")["Bonds"]
    assert sheet.column_dimensions["D"].width > len("-123,456,789,012")
