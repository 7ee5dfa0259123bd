"""The add-in on Windows Python under Wine: the commands, then xlwings' real DLL and COM server.

Excel is the one stand-in: an interpreter runs the VBA of the installed add-in.
"""

import os
import shutil
from contextlib import contextmanager
from dataclasses import replace
from importlib.metadata import version
from unittest.mock import ANY

import pytest

from tests.addin import calls
from tests.addin.wine import new_windows
from tests.bonds import BOND, DAYS_1900_TO_1904, PRICE, bond
from workbooks.builder import cases
from xlbond.addin import files
from xlbond.excel import CellError
from xlbond.excel.declarations import FUNCTIONS, FUNCTIONS_BY_NAME
from xlbond.excel.values import OMITTED

NUM, VALUE, NA = CellError.NUM, CellError.VALUE, CellError.NA
XLWINGS = version("xlwings")
ONE_PRICE = [("XB_PRICE", BOND, {})]


@pytest.fixture(scope="module")
def windows():
    with new_windows() as windows:
        yield windows


@pytest.fixture(scope="module")
def first_install(windows):
    status, output = windows.addin("install")
    assert status == 0, output
    return (windows.xlstart / "xlbond.xlam").read_bytes()


@pytest.fixture
def installed(windows, first_install):
    """Windows as the first install left it."""
    shutil.rmtree(windows.xlstart)
    windows.xlstart.mkdir()
    (windows.xlstart / "xlbond.xlam").write_bytes(first_install)
    windows.ask("forget_failure")
    return windows.xlstart / "xlbond.xlam"


@contextmanager
def without(path):
    away = path.rename(path.with_name("away"))
    try:
        yield away
    finally:
        away.rename(path)


def rebuild(addin, **changes):
    files.write(addin, replace(files.read(addin), **changes))


def another_python(windows, name):
    return shutil.copytree(windows.folder, windows.drive / name, copy_function=os.link)


def faults(windows):
    """Each fault that doctor reports, with its remedy."""
    status, output = windows.addin("doctor")
    lines = output.splitlines()
    found = [f"{line}\n{lines[n + 1]}" for n, line in enumerate(lines) if line.startswith("FAULT")]
    assert status == bool(found), output
    return found


class TestCommands:
    def test_install_builds_for_the_running_python_and_doctor_agrees(self, windows, installed):
        settings = files.read(installed)
        assert settings.interpreter == windows.path(windows.folder / "python.exe")
        assert settings.dll_folder == windows.path(windows.folder)
        status, output = windows.addin("doctor")
        assert status == 0, output
        assert {line[:2] for line in output.splitlines()[:-1]} == {"ok"}
        assert "gives the right price" in output

    def test_uninstall_removes_only_the_add_in(self, windows, installed):
        (other := installed.with_name("PERSONAL.XLSB")).write_text("mine")
        assert windows.addin("uninstall")[0] == 0
        assert list(windows.xlstart.iterdir()) == [other]
        assert "not installed" in faults(windows)[0]
        status, output = windows.addin("uninstall")
        assert (status, "Nothing to remove" in output) == (0, True)

    @pytest.mark.parametrize("action", ["build", "uninstall"])
    def test_an_add_in_that_excel_holds_stays_whole(self, windows, installed, action):
        rebuild(installed, xlbond_version="0.0.1")
        before, path = installed.read_bytes(), windows.path(installed)
        words = ["addin", action, *(["--output", path] if action == "build" else [])]
        status, output = windows.ask("command", words, holding=path)
        assert (status, "Close Excel" in output) == (2, True), output
        assert installed.read_bytes() == before
        assert [path for path in windows.xlstart.parent.rglob("*") if path.is_file()] == [installed]

    def test_doctor_finds_a_python_that_does_not_run(self, windows, installed):
        rebuild(installed, interpreter=windows.path(windows.folder / "LICENSE.txt"))
        assert "does not run" in faults(windows)[0]

    def test_doctor_has_excels_environment_and_not_the_terminals(self, windows, installed):
        needs = "import os; os.environ['APPDATA']; os.environ['SET_IN_THE_TERMINAL']; "
        rebuild(installed, prelude=needs)
        assert "KeyError: 'SET_IN_THE_TERMINAL'" in faults(windows)[0]

    def test_install_refuses_a_python_that_imports_everything_but_cannot_be_called(
        self, windows, installed
    ):
        installed.unlink()
        with without(server := windows.site / "xlbond/addin/server.py"):
            status, output = windows.addin("install")
        assert (status, installed.exists(), server.exists()) == (1, False, True)
        assert "FAULT A call through xlwings' DLL failed: Python process exited" in output

    def test_a_path_and_a_user_outside_the_code_page_are_found(self, windows, installed):
        folder = another_python(windows, "Пётр 株式")
        base = windows.drive / "Пётр O'Neil $(x)"
        (users_site := base / "Python311" / "site-packages").mkdir(parents=True)
        (folder / "Lib/site-packages/xlwings").rename(users_site / "xlwings")
        there = {"folder": folder, "PYTHONUSERBASE": windows.path(base)}  # in place of APPDATA
        status, output = windows.python("-m", "xlbond", "addin", "install", **there)
        assert status == 0, output
        assert windows.calculate(ONE_PRICE).results == [PRICE]

    def test_a_conda_python_finds_its_dlls_without_activation(self, windows, installed):
        """The layout is conda's, with a DLL that NumPy needs in Library/bin. The Python is not."""
        folder = another_python(windows, "conda")
        (folder / "conda-meta").mkdir()
        (dlls := folder / "Library" / "bin").mkdir(parents=True)
        (folder / "libffi-8.dll").rename(dlls / "libffi-8.dll")
        assert windows.python("-c", "import ctypes", folder=folder)[0] == 1
        activated = f"import os, sys; d = os.add_dll_directory({windows.path(dlls)!r}); "
        install = "from xlbond.cli import main; sys.exit(main(['addin', 'install']))"
        status, output = windows.python("-c", activated + install, folder=folder)
        assert status == 0, output  # so the call from Excel's environment gave the price
        assert files.read(installed).interpreter == r"C:\conda\python.exe"

    def test_a_path_that_the_dll_would_expand_is_refused(self, windows, installed, first_install):
        folder = another_python(windows, "a$(b)")
        status, output = windows.python("-m", "xlbond", "addin", "install", folder=folder)
        assert (status, "plainer path" in output) == (2, True), output
        assert installed.read_bytes() == first_install


class TestFailuresInExcel:
    def test_a_python_that_is_gone_is_told_once_and_kept_until_one_starts(
        self, windows, installed, first_install
    ):
        rebuild(installed, interpreter=r"C:\gone\python.exe")
        outcome = windows.calculate(ONE_PRICE * 3)
        (message,) = outcome.messages
        assert outcome.results == [VALUE] * 3
        assert r"C:\gone\python.exe" in message
        moved, in_excel = faults(windows)
        assert "has moved" in moved
        assert "Python did not start: Could not create Python process" in in_excel
        assert "Defender" not in message + in_excel

        installed.write_bytes(first_install)
        assert windows.calculate(ONE_PRICE).results == [PRICE]
        rebuild(installed, interpreter=r"C:\gone\python.exe")
        assert faults(windows) == [moved]

    def test_a_python_that_cannot_import_our_functions_leaves_its_own_error(
        self, windows, installed
    ):
        rebuild(installed, prelude="import sys; sys.modules['xlbond.udfs'] = None; ")
        outcome = windows.calculate(ONE_PRICE * 3)
        assert (outcome.results, len(outcome.messages)) == ([VALUE] * 3, 1)
        rebuild(installed, interpreter=r"C:\gone\python.exe")  # spares doctor its own call
        assert "Python said: ModuleNotFoundError: import of xlbond.udfs" in faults(windows)[1]

    def test_access_denied_names_defenders_rule_and_the_ways_round_it(self, windows, installed):
        rebuild(installed, interpreter=windows.path(windows.folder))  # a folder cannot be run
        assert windows.calculate(ONE_PRICE).results == [VALUE]
        for words in ("denied", "creating child processes", "Ask IT", "xlwings Lite"):
            assert words in faults(windows)[1]

    def test_doctor_warns_of_defenders_rule_before_excel_has_met_it(self, windows, installed):
        rebuild(installed, interpreter=r"C:\gone\python.exe")
        for setting, blocks in (("1", True), ("2", False)):  # 2 only writes to a log
            windows.ask("set_policy", setting)
            assert ("note  This computer's policy" in windows.addin("doctor")[1]) is blocks

    def test_doctor_warns_of_a_setting_against_macros_unless_policy_overrides_it(
        self, windows, installed
    ):
        rebuild(installed, interpreter=r"C:\gone\python.exe")
        own = r"Microsoft\Office\16.0\excel\security\trusted locations"
        keys, warned = (own, rf"Policies\{own}"), []
        for key, value in zip(keys, (1, 0), strict=True):
            windows.ask("set_office_setting", key, "alllocationsdisabled", value)
            warned.append("Disable all Trusted Locations" in windows.addin("doctor")[1])
        for key in keys:
            windows.ask("set_office_setting", key, "alllocationsdisabled", None)
        assert warned == [True, False]


@pytest.mark.parametrize("release", calls.RELEASES)
class TestReleases:
    @pytest.fixture
    def released(self, windows, installed, release):
        """It was built for this folder, and names the DLLs of the xlwings of its day."""
        shutil.copy(calls.RELEASES[release][0], installed)
        for bits, dll in zip((32, 64), files.read(installed).dlls, strict=True):
            if not (named := windows.folder / dll.name).exists():
                shutil.copy(windows.folder / f"xlwings{bits}-{XLWINGS}.dll", named)
        return installed

    def test_its_add_in_calculates_against_this_package(self, windows, released, release):
        formulas = calls.of_release(release)
        dates = {"date1904": True, "date_order": 1}
        outcome = windows.calculate([(f.cell_name, values, dates) for f, values in formulas])
        assert outcome.python_errors == outcome.messages == []
        for (function, values), result in zip(formulas, outcome.results, strict=True):
            assert result == near(function.call(*values, date1904=True, date_order="DMY"))

    def test_doctor_knows_it_and_install_replaces_it(
        self, windows, released, release, first_install
    ):
        output = windows.addin("doctor")[1]
        lacks_functions = calls.RELEASES[release][1] < len(FUNCTIONS)
        assert ("note  The add-in is older than xlbond" in output) is lacks_functions
        assert "ok    A call through xlwings' DLL and COM server gives the right price" in output
        assert windows.addin("install")[0] == 0
        assert released.read_bytes() == first_install

    def test_uninstall_removes_it(self, windows, released):
        assert (windows.addin("uninstall")[0], released.exists()) == (0, False)


@pytest.mark.usefixtures("installed")
class TestBridge:
    def test_every_function_gives_what_the_cell_function_gives(self, windows):
        formulas = [(function, calls.typical(function)) for function in FUNCTIONS]
        formulas.append((FUNCTIONS_BY_NAME["BONDS"], [calls.ODD_TABLE, BOND[0]]))
        # Each function's reference cases too: a few singly, and then all as columns in one call.
        for function in FUNCTIONS:
            width = len(function.arguments)
            bonds = [
                [*case.inputs, *[OMITTED] * (width - len(case.inputs))]
                for case in cases.load()
                if FUNCTIONS_BY_NAME[case.function] is function and len(case.inputs) <= width
            ]
            formulas += [(function, inputs) for inputs in bonds[:: len(bonds) // 5 + 1]]
            if len(bonds) > 1 and not (function.spills or any(a.whole for a in function.arguments)):
                columns = zip(*bonds, strict=True)
                ranges = [[[None if c is OMITTED else c] for c in column] for column in columns]
                formulas.append((function, ranges))
        outcome = windows.calculate([(f.cell_name, inputs, {}) for f, inputs in formulas])
        assert outcome.python_errors == outcome.messages == []
        for (function, inputs), result in zip(formulas, outcome.results, strict=True):
            assert result == near(function.call(*inputs, date_order="MDY")), (function.name, inputs)

    def test_a_new_bond_is_one_round_trip_and_an_unchanged_one_is_none(self, windows):
        other = ("XB_PRICE", bond(settlement=BOND[0] + 0.5), {})
        outcome = windows.calculate([*ONE_PRICE, other, *ONE_PRICE])
        assert (outcome.results, outcome.round_trips[1:]) == ([PRICE] * 3, [1, 0])

    def test_a_python_that_has_ended_is_started_again(self, windows):
        outcome = windows.calculate([*ONE_PRICE, ("XB_PRICE_EXT", BOND, {"end_python": True})])
        assert (outcome.results, outcome.messages) == ([PRICE] * 2, [])
        assert outcome.round_trips[1] == 3  # the call that fails, the start, and the call again

    def test_an_upgrade_on_disk_is_not_loaded_under_a_running_excel(self, windows):
        assert windows.calculate(ONE_PRICE).results == [PRICE]
        with without(udfs := windows.site / "xlbond/udfs.py"):
            udfs.write_text("raise RuntimeError('half written')")
            assert windows.calculate(ONE_PRICE).results == [PRICE]

    def test_an_exception_in_python_is_kept_and_the_call_is_not_made_again(
        self, windows, installed
    ):
        rebuild(installed, prelude="import xlbond.udfs; del xlbond.udfs.PRICE_EXT; ")
        outcome = windows.calculate([("XB_PRICE_EXT", BOND, {}), *ONE_PRICE])
        assert (outcome.results, len(outcome.python_errors)) == ([VALUE, PRICE], 1)
        rebuild(installed, interpreter=r"C:\gone\python.exe")
        assert "XB_PRICE_EXT failed" in faults(windows)[1]
        assert "has no attribute 'PRICE_EXT'" in faults(windows)[1]

    def test_every_kind_of_value_crosses_com_and_the_decorators(self, windows):
        in_1904 = bond(settlement=BOND[0] - DAYS_1900_TO_1904, maturity=BOND[1] - DAYS_1900_TO_1904)
        tall = 70_000  # more rows than Transpose takes
        checks = [
            ("XB_PRICE", BOND, {}, PRICE),
            *(("XB_PRICE", bond(rate=error), {}, error) for error in CellError),
            ("XB_PRICE", bond(rate=[[e] for e in CellError]), {}, [[e] for e in CellError]),
            *(("XB_PRICE_EXT", bond(rate=v), {}, VALUE) for v in ("", "#N/A", True, False, "株")),
            ("XB_PRICE_EXT", bond(redemption=[["", None, True]]), {}, [[VALUE, PRICE, VALUE]]),
            ("XB_PRICE_EXT", bond(redemption=OMITTED, frequency=None), {}, PRICE),
            ("XB_PRICE", bond(rate=OMITTED), {}, VALUE),
            ("XB_EXPLAIN", bond(rate=NA), {}, [["Error", "gives #N/A", ANY]]),
            ("XB_PRICE", bond(rate=None, yld=0), {}, 100),
            ("XB_PRICE", bond(rate=[0.025, -1]), {}, [[PRICE, NUM]]),
            (
                "XB_PRICE",
                bond(rate=[0.025, -1], yld=[[0.0276], [NA]]),
                {},
                [[PRICE, NUM], [NA, NA]],
            ),
            ("XB_PRICE", bond(rate=[[0.025]] * tall), {}, [[PRICE]] * tall),
            ("XB_PRICE", in_1904, {"date1904": True}, PRICE),
            ("XB_PRICE", bond(settlement="01/05/2014"), {"date_order": 1}, PRICE),
        ]
        outcome = windows.calculate([check[:3] for check in checks])
        assert outcome.python_errors == outcome.messages == []
        for (*formula, expected), result in zip(checks, outcome.results, strict=True):
            assert result == expected, formula

    @pytest.mark.parametrize(
        ("flags", "prelude"), [("-I", ""), ("-E -P -S", "import site; site.main(); ")]
    )
    def test_a_workbook_and_its_folder_cannot_choose_what_runs(
        self, windows, installed, configured_folder, flags, prelude
    ):
        rebuild(installed, flags=flags, prelude=prelude + "'a server of its own'; ")
        for program in ("python.exe", f"xlwings64-{XLWINGS}.dll"):
            (configured_folder / program).write_text("not a program")
        folder = f"Z:{configured_folder}"
        there = {"folder": folder, "variables": {"PYTHONPATH": folder}}
        outcome = windows.calculate([("XB_PRICE", BOND, {"workbook": "book.xlsx"})], **there)
        assert outcome.results == [PRICE]
        assert not (configured_folder / "ran").exists()

    def test_without_our_flags_that_folder_would_be_obeyed(
        self, windows, installed, configured_folder
    ):
        rebuild(installed, flags="")
        assert windows.calculate(ONE_PRICE, folder=f"Z:{configured_folder}").results == [VALUE]
        assert (configured_folder / "ran").exists()


def test_xlwings_own_decorators_hold_the_help_for_each_argument(windows):
    assert windows.ask("help_in_the_decorators") == {
        f.name: [f.summary, *(argument.help for argument in f.arguments)] for f in FUNCTIONS
    }


def test_the_32_bit_dll_exports_the_name_that_the_vba_declares(windows):
    """This Wine cannot run it."""
    assert b"\0XLPyDLLActivateAuto\0" in (windows.folder / f"xlwings32-{XLWINGS}.dll").read_bytes()


def near(value):
    """Windows Python has another NumPy and another maths library."""
    if isinstance(value, list):
        return [near(item) for item in value]
    return pytest.approx(value, rel=1e-11, abs=1e-11) if isinstance(value, float) else value
