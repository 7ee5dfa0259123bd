"""`xlbond check` on users' copies of the reference workbook, calculated by formualizer."""

import os
import shutil
import subprocess
import sys
import zipfile
from datetime import date
from pathlib import Path

import openpyxl
import pytest
from openpyxl.utils.datetime import MAC_EPOCH
from openpyxl.worksheet.formula import ArrayFormula

import xlbond
from tests.workbooks import copies
from tests.workbooks.copies import ERROR, LONG, NEW, PUBLISHED, SHEET, WORKED, at, copy_row
from xlbond._files import shipped
from xlbond.check.layout import BOND_INPUTS, HEADING_ROW
from xlbond.cli import main


@pytest.fixture
def book():
    return copies.small()


@pytest.fixture
def sheet(book):
    return book[SHEET]


@pytest.fixture
def path(tmp_path):
    return tmp_path / "my checks é.xlsx"


@pytest.fixture
def run(book, path, capsys):
    """Save the book and check it: the exit status, the last line and all the output."""

    def save_and_check(save=True):
        if save:
            book.save(path)
        before = path.read_bytes()
        status = main(["check", str(path)])
        assert path.read_bytes() == before
        assert list(path.parent.iterdir()) == [path]
        output = capsys.readouterr().out
        return status, output.splitlines()[-1], output

    return save_and_check


@pytest.fixture
def refusal(capsys):
    def reason(path):
        assert main(["check", str(path)]) == 2
        output, errors = capsys.readouterr()
        assert output == ""
        (line,) = errors.splitlines()
        assert path.name in line
        return line

    return reason


class TestFailures:
    def test_a_changed_expected_value_is_reported_in_full(self, sheet, run):
        sheet[at("expected", LONG)] = 96.0043799057
        sheet[at("tolerance", LONG)] = 1e-12
        status, _, output = run()
        lines = output.splitlines()[2:]
        assert status == 1
        assert lines.pop(4).startswith("       actual    96.004379905702")
        assert lines == [
            "Published prices    4 passed, 1 failed",
            "  FAIL  'Published prices'!A6  XB_PRICE  A 20-year bond, actual/actual",
            "       inputs    settlement 2014-05-01, maturity 2034-06-15, rate 0.025, "
            "yield or price 0.0276, redemption 100, frequency 2, basis 1",
            "       expected  96.0043799057 within 1e-12",
            "",
            "4 passed, 1 failed",
        ]

    @pytest.mark.parametrize(
        ("key", "value"),
        [
            ("expected", 95.4953),
            ("expected", "95.4952"),
            ("expected", None),
            ("tolerance", None),
            ("settlement", date(2025, 7, 18)),
            ("maturity", date(2030, 6, 2)),
            ("rate", 0.0201),
            ("quote", 0.030001),
            ("redemption", 100.001),
            ("frequency", 4),
            ("basis", 2),
        ],
    )
    def test_one_changed_cell_fails_its_row(self, sheet, run, key, value):
        sheet[at(key, PUBLISHED)] = value
        status, last, output = run()
        assert (status, last) == (1, "4 passed, 1 failed")
        assert f"!A{PUBLISHED} " in output

    def test_a_number_where_an_error_is_expected_fails(self, sheet, run):
        sheet[at("rate", ERROR)] = 0.02
        status, _, output = run()
        assert status == 1
        assert "expected  #NUM!\n       actual    95.4952" in output

    def test_a_cells_text_cannot_print_a_line_of_its_own(self, sheet, run):
        sheet[at("basis", PUBLISHED)] = sheet[at("shows", PUBLISHED)] = "x\n5 passed, 0 failed"
        assert "5 passed, 0 failed" not in run()[2].splitlines()

    @pytest.mark.parametrize(
        ("module", "function", "wrong"),
        [("pricing", "clean_price", "right + 1e-9"), ("dates/daycount", "count_days", "right + 1")],
    )
    def test_a_changed_core_fails(self, book, path, tmp_path, module, function, wrong):
        book.save(path)
        package = shutil.copytree(Path(xlbond.__file__).parent, tmp_path / "xlbond")
        with (package / "core" / f"{module}.py").open("a") as source:
            source.write(
                f"\n\ndef {function}(*arguments, _right={function}):\n"
                f"    right = _right(*arguments)\n    return {wrong}\n"
            )
        command = [sys.executable, "-m", "xlbond", "check", path]
        environment = os.environ | {"PYTHONPATH": str(tmp_path)}
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert (done.returncode, done.stderr) == (1, "")
        assert f"!A{LONG} " in done.stdout  # against a published value
        assert f"!A{WORKED} " in done.stdout  # against the sheet's working


class TestAUsersCopy:
    def test_added_rows_count_wherever_they_are(self, sheet, run):
        copy_row(sheet, WORKED, NEW, rate=0.0725, basis=3)
        copy_row(sheet, PUBLISHED, 2000)
        assert run()[:2] == (0, "7 passed, 0 failed")

    def test_a_failure_in_a_hidden_row_far_below_is_found(self, sheet, run):
        copy_row(sheet, PUBLISHED, 2000, expected=95)
        sheet.row_dimensions[2000].hidden = True
        status, last, output = run()
        assert (status, last) == (1, "5 passed, 1 failed")
        assert "!A2000 " in output

    @pytest.mark.parametrize(
        ("changes", "reason"),
        [
            ({"verdict": "PASS"}, "the verdict is typed in"),
            ({"verdict": None}, "it has no verdict"),
            ({"verdict": '="PASS"'}, "reads no cell of its own row"),
            ({"verdict": f"=A{PUBLISHED}"}, "reads no cell of its own row"),
            ({"verdict": f"={at('result', NEW)}>0"}, "neither PASS nor FAIL"),
            ({"verdict": f"={at('result', NEW)}/0"}, "neither PASS nor FAIL"),
            ({"verdict": f'=IF({at("result", NEW)}>0,"","")'}, "neither PASS nor FAIL"),
            ({"result": 95.4952}, "the result is typed in"),
            ({"result": None}, "it has no result"),
            ({"result": "=XB_PRISE(1)"}, "actual    #NAME?"),
            (
                {"rate": "=[1]Rates!A1", "expected": f"=100+{at('rate', NEW)}"},
                "could not be calculated",
            ),
            ({"verdict": None, "result": None, "expected": None}, "it has no verdict"),
        ],
    )
    def test_a_row_that_checks_nothing_fails(self, sheet, run, changes, reason):
        copy_row(sheet, PUBLISHED, NEW, **changes)
        status, last, output = run()
        assert (status, last) == (1, "5 passed, 1 failed")
        assert reason in output

    def test_a_typed_pass_alone_fails(self, sheet, run):
        sheet[at("verdict", NEW)] = " pass"
        assert run()[:2] == (1, "5 passed, 1 failed")

    def test_a_users_own_verdict_formula_decides(self, sheet, run):
        formula = f'=IF(ABS({at("difference", NEW)})<1,"PASS","FAIL")'
        copy_row(sheet, PUBLISHED, NEW, expected=95, verdict=formula)
        assert run()[:2] == (0, "6 passed, 0 failed")

    def test_notes_under_the_table_are_no_checks(self, sheet, run):
        sheet[at("verdict", NEW + 1)] = "Our desk's bonds"
        sheet[at("shows", NEW + 2)] = "Agreed with the custodian"
        sheet[at("rate", NEW + 3)] = " "
        assert run()[:2] == (0, "5 passed, 0 failed")

    def test_nor_is_one_in_a_users_own_column_for_the_market(self, sheet, run):
        sheet[f"BZ{HEADING_ROW}"], sheet[f"BZ{NEW}"] = "Market", "All are euro bonds"
        assert run()[:2] == (0, "5 passed, 0 failed")

    def test_a_copied_sheet_is_a_new_group(self, book, sheet, run):
        book.copy_worksheet(sheet).title = "Desk's 債券"
        status, last, output = run()
        assert (status, last) == (0, "10 passed, 0 failed")
        assert "\nDesk's 債券" in output

    def test_columns_are_found_by_their_headings(self, book, run):
        own = book.create_sheet("Own")
        own.append([None, " EXPECTED", "Xlbond", "verdict\xa0"])
        own.append([None, 181, "=XB_COUPDAYS(40568,40862,2,1)", '=IF(B2=C2,"PASS","FAIL")'])
        own.append([None, 181, "=XB_COUPDAYS(40568,40862,2,1)"])
        status, last, output = run()
        assert (status, last) == (1, "6 passed, 1 failed")
        assert "'Own'!D3" in output

    def test_a_title_above_the_table_and_a_column_before_it(self, sheet, run):
        sheet[at("expected", PUBLISHED)] = 95
        sheet.move_range(sheet.dimensions, rows=3, cols=1, translate=True)
        sheet["A1"] = "Month-end review"
        _, last, output = run()
        assert last == "4 passed, 1 failed"
        assert f"!B{PUBLISHED + 3} " in output

    def test_one_array_formula_may_fill_the_results_of_several_rows(self, sheet, run):
        copy_row(sheet, WORKED, NEW, rate=0.08, result=None)
        ranges = ",".join(f"{at(c.key, WORKED)}:{at(c.key, NEW)}" for c in BOND_INPUTS)
        first, last = at("result", WORKED), at("result", NEW)
        sheet[first] = ArrayFormula(f"{first}:{last}", f"=XB_PRICE({ranges})")
        assert run()[:2] == (0, "6 passed, 0 failed")

    def test_a_renamed_heading_hides_no_failure(self, book, sheet, run):
        other = book.copy_worksheet(sheet)
        other[at("verdict", PUBLISHED - 1)] = "Outcome"
        other[at("expected", PUBLISHED)] = 95
        assert run()[:2] == (1, "9 passed, 1 failed")

    def test_1904_dates_pass_and_are_printed_right(self, book, sheet, run):
        book.epoch = MAC_EPOCH
        sheet[at("expected", PUBLISHED)] = 95
        _, last, output = run()
        assert last == "4 passed, 1 failed"
        assert "settlement 2025-07-17, maturity 2030-06-01" in output


@pytest.mark.parametrize("prefix", ["[1]!", "_xludf."])
class TestAsExcelSavesIt:
    def test_saved_failures_are_not_believed(self, book, path, run, prefix):
        copies.save_as_excel_does(book, path, prefix, "FAIL")
        with zipfile.ZipFile(path) as archive:
            xml = archive.read("xl/worksheets/sheet2.xml").decode()
        assert prefix + "XB_PRICE(" in xml
        assert '<f t="shared" si="0"/><v>FAIL</v>' in xml
        assert run(save=False)[:2] == (0, "5 passed, 0 failed")

    def test_saved_passes_are_not_believed(self, book, sheet, path, run, prefix):
        copy_row(sheet, PUBLISHED, NEW, rate=0.03)
        copies.save_as_excel_does(book, path, prefix, "PASS")
        assert run(save=False)[:2] == (1, "5 passed, 1 failed")


class TestFilesThatCannotBeChecked:
    def test_a_missing_file(self, path, refusal):
        assert "no such file" in refusal(path).lower()

    def test_a_folder(self, tmp_path, refusal):
        assert "folder" in refusal(tmp_path)

    @pytest.mark.parametrize("content", [b"", b"settlement,maturity\n"])
    def test_a_file_that_is_no_workbook(self, path, refusal, content):
        path.write_bytes(content)
        assert "not an .xlsx" in refusal(path) or "empty" in refusal(path)

    def test_a_workbook_cut_short(self, path, refusal):
        path.write_bytes(shipped("workbooks/reference.xlsx").read_bytes()[:50_000])
        assert "damaged" in refusal(path)

    def test_a_workbook_about_something_else(self, path, refusal):
        other = openpyxl.Workbook()
        other.active.append(["Pupil", "Mark", "Verdict"])
        other.active.append(["A", 70, '=IF(B2>50,"PASS","FAIL")'])
        other.save(path)
        assert "has no checks" in refusal(path)

    def test_a_copy_saved_as_values_full_of_passes(self, book, path, refusal):
        copies.save_as_excel_does(book, path, "", "PASS")
        openpyxl.load_workbook(path, data_only=True).save(path)
        assert "without formulas" in refusal(path)

    def test_a_copy_with_every_row_deleted(self, book, sheet, path, refusal):
        sheet.delete_rows(PUBLISHED, 5)
        book.save(path)
        assert "has no checks" in refusal(path)
