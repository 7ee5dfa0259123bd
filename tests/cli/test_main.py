"""The `xlbond` command as a whole, run as a user runs it."""

import os
import subprocess
import sys
from pathlib import Path
from unittest.mock import Mock

import pytest

import xlbond
from tests.workbooks import copies
from xlbond.check import verdicts
from xlbond.cli import main
from xlbond.spreadsheet.errors import WorkbookError


def run(*arguments, python=(), **environment):
    command = [sys.executable, *python, "-m", "xlbond", *map(str, arguments)]
    return subprocess.run(command, env=os.environ | environment, capture_output=True, text=True)


def test_version():
    done = run("--version")
    assert (done.returncode, done.stdout) == (0, f"xlbond {xlbond.__version__}\n")


def test_help_lists_check_without_loading_the_workbook_libraries():
    done = run("--help", python=["-X", "importtime"])
    assert done.returncode == 0
    assert "calculate the reference workbook" in done.stdout
    assert not {"formualizer", "openpyxl", "xlwings"} & set(done.stderr.split())


def test_help_for_check_gives_the_flag_and_the_exit_status():
    done = run("check", "--help")
    assert done.returncode == 0
    assert "--excel" in done.stdout
    assert "Exit status" in done.stdout


@pytest.mark.parametrize("arguments", [(), ("price",), ("check", "a.xlsx", "b.xlsx")])
def test_a_wrong_command_line_exits_2_with_the_usage(arguments):
    done = run(*arguments)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith("usage: xlbond")


def test_check_in_a_checkout_takes_the_checkouts_workbook(monkeypatch):
    """test_install.py calculates that workbook, once: it takes seconds."""
    monkeypatch.setattr(verdicts, "check", check := Mock(side_effect=WorkbookError("stop")))
    assert main(["check"]) == 2
    (path,) = check.call_args.args
    assert (
        path.read_bytes() == (Path(__file__).parents[2] / "workbooks/reference.xlsx").read_bytes()
    )


@pytest.mark.parametrize("zone", ["EAST-14", "WEST+12"])  # one is always on another day than UTC
def test_the_sheet_and_the_functions_agree_on_today_in_any_time_zone(tmp_path, zone):
    book = copies.small()
    sheet = book[copies.SHEET]
    call = sheet[copies.at("result", copies.WORKED)]
    call.value = call.value.replace("XB_PRICE(", "XB_PRICE_EXT(")
    sheet[copies.at("settlement", copies.WORKED)] = None
    sheet[copies.at("maturity", copies.WORKED)] = "=TODAY()+1000"
    sheet[copies.at("basis", copies.WORKED)] = 1
    book.save(tmp_path / "today.xlsx")
    assert run("check", tmp_path / "today.xlsx", TZ=zone).returncode == 0


def test_a_console_that_lacks_a_sheets_letters_still_gets_the_report(tmp_path):
    book = copies.small()
    book.copy_worksheet(book[copies.SHEET]).title = "債券"
    book.save(tmp_path / "copy.xlsx")
    done = run("check", tmp_path / "copy.xlsx", PYTHONIOENCODING="ascii")
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "10 passed, 0 failed")


@pytest.mark.parametrize(
    "command", ["bond --maturity 2099-11-15 --coupon 4 --price 99", "price t.csv"]
)
@pytest.mark.parametrize(("redirection", "status", "lines"), [(">/dev/full", 2, 1), (">&-", 0, 0)])
def test_a_report_that_cannot_be_written_gives_no_traceback(
    tmp_path, command, redirection, status, lines
):
    if not Path("/dev/full").exists():
        pytest.skip("this system has no device that is always full")
    (tmp_path / "t.csv").write_text("Coupon,Maturity,Price\n4,2099-11-15,99\n")
    script = f'"$0" -m xlbond {command} {redirection}'
    done = subprocess.run(["sh", "-c", script, sys.executable], cwd=tmp_path, capture_output=True)
    assert (done.returncode, len(done.stderr.splitlines())) == (status, lines)
