"""Files as they are saved, files that cannot be used, and the CSV that is written."""

import csv
import io
import tracemalloc
from datetime import date

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx  # noqa: PT013

from tests.system import save_with_libreoffice
from xlbond.cli import main

HEADINGS = "Name,Coupon,Maturity,Price\n"
BOND = "Rhône,4,2031-01-30,100\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize(
    ("separator", "ending"), [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\n")]
)
def test_any_usual_encoding_and_separator(price, encoding, separator, ending):
    run = price((HEADINGS + BOND).replace(",", separator).replace("\n", ending).encode(encoding))
    assert (run.rows[0]["Name"], run.numbers("xb_yield")) == ("Rhône", approx([0.04]))


def test_an_encoding_can_be_named(price):
    table = (HEADINGS + BOND.replace("Rhône", "Łódź")).encode("cp1250")
    assert price(table, "--encoding", "cp1250").rows[0]["Name"] == "Łódź"


def test_titles_blank_rows_and_footers_are_left_out_and_named(price):
    run = price(f"A fund\nAs of,today\n\n{HEADINGS}{BOND},,,\n{BOND}\nTotal,4,,200\nNo advice\n")
    assert (run.status, len(run.rows)) == (0, 2)
    assert "the row 'Total 4 200' and 1 more" in run.report


def test_a_last_row_without_a_price_is_no_footer(price):
    assert price(f"{HEADINGS}{BOND}Late,,2031-01-30,\n").problems == ["", "rate is missing"]


def test_a_row_that_an_unquoted_comma_has_shifted_is_not_priced(price):
    run = price("Maturity,Coupon,Price\n2031-01-30,4,100,\n2031-01-30,4,5,100\n")
    assert run.problems == ["", "the row has more cells than there are headings"]
    assert run.rows[1][""] == "100"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "it is empty"),
        ("\n , \n", "it is empty"),
        (HEADINGS, "no bonds"),
        (BOND, "add a row of headings"),
        ("Name,Coupon,Price\nA,4,100", "no heading names the maturity"),
        (HEADINGS + BOND + "Name,Price,Maturity,Coupon\n" + BOND, "row 3 has headings too"),
        (HEADINGS + '"' + BOND * 3, "line 2 opens a quote"),
        ("<html><table>", "web page"),
        (b"PK\x03\x04 and no more", "cannot be read as a workbook"),
        (b"\xd0\xcf\x11\xe0 and no more", "cannot be read as a workbook"),
        (HEADINGS.strip() + ",x" * 1000, "1,000 columns"),
        (HEADINGS + "x" * 140_000 + BOND, "131,072 characters"),
        (HEADINGS + "x," * 600_000, "1,000,000 characters"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_a_file_that_cannot_be_used_gets_one_line(price, tmp_path, content, words):
    assert price(content).refused(words)
    assert [path.name for path in tmp_path.iterdir()] == ["in.csv"]


def test_a_missing_file_or_a_folder_gets_one_line(price, tmp_path):
    assert price(tmp_path / "none.csv").refused("none.csv: it cannot be read")
    assert price(tmp_path).refused("folder")


@pytest.mark.parametrize(
    ("output", "words"),
    [("in.csv", "is the input"), ("no/out.csv", "cannot write"), ("a.txt", ".xlsx")],
)
def test_an_output_that_cannot_be_written_gets_one_line(price, tmp_path, output, words):
    assert price(HEADINGS + BOND, output=output).refused(words)
    assert (tmp_path / "in.csv").read_text("utf-8") == HEADINGS + BOND


def test_a_link_to_the_input_is_the_input(price, tmp_path):
    (tmp_path / "in.csv").touch()
    (tmp_path / "link.csv").hardlink_to(tmp_path / "in.csv")
    assert price(HEADINGS + BOND, output="link.csv").refused("is the input")


def test_a_failure_midway_leaves_the_earlier_output(price, tmp_path):
    (tmp_path / "out.xlsx").write_text("earlier")
    assert price(HEADINGS + BOND + "x" * 40_000 + BOND, output="out.xlsx").refused("32,767")
    assert (tmp_path / "out.xlsx").read_text() == "earlier"
    assert len(list(tmp_path.iterdir())) == 2


def test_more_bonds_than_a_sheet_holds_are_refused(price, monkeypatch):
    monkeypatch.setattr("xlbond.table.output.xlsx.workbook.MAX_ROWS", 2)
    assert price(HEADINGS + BOND * 3, output="out.xlsx").refused("must be .csv")


def test_text_is_kept_as_written_and_is_no_formula(price):
    kept = ["007", " padded ", 'a "b", c', "two\nlines", "-1,250.00", "--", "-", "+5%", "-1E-05"]
    formulas = ["=1+1", '="007"', "@SUM(1)", "+A1", "-2+3", "\t=1"]
    file = io.StringIO()
    rows = [[name, 4, "2031-01-30", 100] for name in kept + formulas]
    csv.writer(file).writerows([["=Name", "Coupon", "Maturity", "Price"], *rows])
    names = [row["'=Name"] for row in price(file.getvalue()).rows]
    assert names == kept + [f"'{name}" for name in formulas]


def test_a_files_text_cannot_steer_the_terminal(price):
    report = price(HEADINGS + BOND.replace("Rhône", "\x1b[2J[red]x")).report
    assert r"\x1b[2J[red]x" in report


def test_memory_does_not_grow_with_the_rows(tmp_path, monkeypatch):
    monkeypatch.setattr("xlbond.table.files.rows.BATCH_CELLS", 2000)

    def peak(rows):
        (tmp_path / "in.csv").write_text(HEADINGS + (BOND + "A,4,-,1\n") * (rows // 2), "utf-8")
        tracemalloc.start()
        main(["price", str(tmp_path / "in.csv"), "--output", str(tmp_path / "out.csv")])
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    peak(12_000)  # which imports what is needed, and fills Python's own lists of spare objects
    assert peak(12_000) < 1.2 * peak(3000)


CELLS = st.sampled_from(
    ["", "4", "0", "-5", "1e308", "1e-320", "99-16", "2031-01-30", "9999-12-31", "1600-01-01"]
) | st.sampled_from(["29-Feb-00", "13/1/31", "ACT/ACT", "UK gilt", "SA", '"', "\0", "5%", "1,5"])


@settings(max_examples=60, suppress_health_check=list(HealthCheck))
@given(
    st.lists(st.dictionaries(st.integers(0, 12), CELLS, max_size=3), min_size=1, max_size=6),
    st.sampled_from(["price", "yield"]),
    st.sampled_from(["out.csv", "out.csv", "out.xlsx"]),
)
def test_any_row_gets_results_or_a_reason(price, changes, quote, output):
    good = {"settlement": "2026-01-30", "maturity": "2031-01-30", "rate": "4", quote: "9"}
    good |= {"redemption": "100", "frequency": "2", "basis": "0", "position": "1"}
    good |= {
        "market": "US Treasury",
        "dated": "",
        "first_coupon": "",
        "call_date": "",
        "call_price": "99",
    }
    rows = [[change.get(n, cell) for n, cell in enumerate(good.values())] for change in changes]
    run = price("\n".join(map(";".join, [good, *rows])), settlement=None, output=output)
    assert run.status in (0, 1) or run.refused()
    assert all(bool(row["xb_problem"]) != bool(row["xb_convexity"]) for row in run.rows)


def workbook(path, sheets, formats=None):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for address, number_format in (formats or {}).items():
            sheet[address].number_format = number_format
    book.save(path)
    return path


def sheet_of(*coupons):
    bonds = [[None, "007", coupon, date(2031, 1, 30), 100] for coupon in coupons]
    return [[], [None, "Title"], [None, "Id", "Coupon (%)", "Maturity", "Price"], *bonds]


def test_a_percent_format_settles_its_own_cell(price, tmp_path):
    formats = {"C5": "0.00%", "C6": '0.00"%"', "E4": "0%"}
    rows = sheet_of(4.5, 0.03, 0.5)
    rows[3][4] = 1
    run = price(workbook(tmp_path / "in.xlsx", {"Bonds": rows}, formats))
    assert run.numbers("xb_yield") == approx([0.045, 0.03, 0.005])
    assert list(run.rows[1].values())[:4] == ["007", "3%", "2031-01-30", "100"]


@pytest.mark.parametrize(
    ("cell", "formats", "text", "status"),
    [("#REF!", {}, "#REF!", 1), ("#N/A", {}, "#N/A", 0), (7, {"D300": "0000"}, "0007", 0)],
)
def test_a_sheets_errors_and_leading_zeros_are_kept(price, tmp_path, cell, formats, text, status):
    bond = [4, date(2031, 1, 30), 100]
    rows = [["Coupon", "Maturity", "Price", "Par"], *[bond] * 298, [*bond, cell]]
    run = price(workbook(tmp_path / "in.xlsx", {"Bonds": rows}, formats))
    assert (run.rows[-1]["Par"], run.status) == (text, status)


@pytest.mark.parametrize("kind", ["xls", "ods"])
def test_other_kinds_of_workbook_are_read(price, tmp_path, kind):
    path = workbook(tmp_path / "in.xlsx", {"Bonds": sheet_of(4.5, 3)})
    run = price(save_with_libreoffice(path, kind, tmp_path / "saved"))
    assert (run.rows[0]["Id"], run.numbers("xb_yield")) == ("007", approx([0.045, 0.03]))


def test_dates_that_a_spreadsheet_has_half_converted_are_noted(price, tmp_path):
    rows = sheet_of(4, 4, 4)
    rows[3][3], rows[4][3] = "15/01/2031", date(2031, 2, 1)
    run = price(workbook(tmp_path / "in.xlsx", {"Bonds": rows}))
    assert "1 row (5): a real date among dates in text" in run.report
