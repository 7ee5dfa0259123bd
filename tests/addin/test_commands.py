"""What the commands do on any system. test_wine.py runs them on Windows Python."""

import re
import site
import subprocess
import sys
import sysconfig
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path

import pytest
from pyopenvba import ExcelFile

from xlbond.addin import AddinError, doctor, files
from xlbond.addin.settings import Settings, pip
from xlbond.cli import main


def build(path):
    return main(["addin", "build", "--output", str(path)])


def test_build_writes_an_add_in_for_this_python_and_its_xlwings(tmp_path):
    target = tmp_path / "new folder" / "Zoë's.xlam"
    assert build(target) == 0
    assert files.read(target).interpreter == sys.executable
    with ExcelFile(target) as addin:
        assert f'Lib "xlwings64-{version("xlwings")}.dll"' in addin.get_module("PythonProcess")
    assert list(target.parent.iterdir()) == [target]


@pytest.mark.skipif(sys.platform == "win32", reason="this Python is one that Excel can start")
def test_off_windows_build_says_that_excel_cannot_start_this_python(tmp_path, capsys):
    assert build(tmp_path / "a.xlam") == 0
    assert "cannot start that Python" in capsys.readouterr().out


def test_build_replaces_an_add_in_of_ours(tmp_path, settings):
    files.write(tmp_path / "a.xlam", settings)
    assert build(tmp_path / "a.xlam") == 0
    assert files.read(tmp_path / "a.xlam").interpreter == sys.executable


def test_build_refuses_a_name_that_excel_would_not_load(tmp_path, capsys):
    assert build(tmp_path / "book.xlsx") == 2
    assert "must end in .xlam" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_build_gives_one_line_for_a_place_it_cannot_write(tmp_path, capsys):
    (tmp_path / "file").touch()
    (tmp_path / "folder.xlam").mkdir()
    assert build(tmp_path / "file" / "a.xlam") == build(tmp_path / "folder.xlam") == 2
    assert len(capsys.readouterr().err.splitlines()) == 2


@pytest.mark.parametrize("kind", ["empty", "text", "another add-in", "cut short", "damaged"])
def test_a_file_that_is_not_ours_is_neither_replaced_nor_removed(tmp_path, xlam, settings, kind):
    target, ours = tmp_path / "xlbond.xlam", xlam.read_bytes()
    ExcelFile.create_new(target).close()
    inside_vba = ours.index(b"xl/vbaProject.bin") + 100
    content = {
        "empty": b"",
        "text": b"notes",
        "another add-in": target.read_bytes(),
        "cut short": ours[:3000],
        "damaged": ours[:inside_vba] + bytes(200) + ours[inside_vba + 200 :],
    }[kind]
    target.write_bytes(content)
    with pytest.raises(AddinError, match="not an add-in that xlbond built"):
        files.write(target, settings)
    with pytest.raises(AddinError, match="not an add-in that xlbond built"):
        files.remove(target)
    assert target.read_bytes() == content


def test_no_draft_is_ever_in_xlstart(tmp_path, settings, monkeypatch):
    monkeypatch.setenv("APPDATA", str(tmp_path))
    seen, xlstart = [], files.installed_path().parent
    monkeypatch.setattr("os.fsync", lambda _: seen.append(list(xlstart.iterdir())))
    files.write(files.installed_path(), settings)
    assert seen == [[]]
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [xlstart / "xlbond.xlam"]


@pytest.mark.skipif(sys.platform == "win32", reason="this is Windows")
@pytest.mark.parametrize("action", ["install", "uninstall", "doctor"])
def test_off_windows_the_commands_say_what_to_use_instead(action, capsys):
    assert main(["addin", action]) == 2
    assert "xlwings Lite" in capsys.readouterr().err


def test_the_users_own_packages_are_searched_only_if_they_are_now(monkeypatch):
    users = site.getusersitepackages()
    monkeypatch.setattr(sys, "path", [path for path in sys.path if path != users])
    assert Settings.of_this_python().flags == "-I"
    sys.path.append(users)
    assert Settings.of_this_python().flags == "-E -P -S"


@pytest.mark.parametrize("name", ["Zoë O'Neil", '"$(x)" 𠮷田\\'])
def test_the_users_own_folder_is_named_in_text_that_the_dll_leaves_alone(monkeypatch, name):
    monkeypatch.setattr(site, "USER_BASE", name)
    monkeypatch.setattr(sys, "path", [*sys.path, site.getusersitepackages()])
    settings = Settings.of_this_python()
    assert settings.prelude.isascii()
    assert not {'"', "$"} & set(settings.prelude)
    code = settings.prelude + "import xlwings; print(ascii(site.getuserbase()))"
    command = [sys.executable, *settings.flags.split(), "-c", code]
    assert subprocess.check_output(command, text=True).strip() == ascii(name)


def test_the_microsoft_store_python_is_refused(monkeypatch):
    monkeypatch.setattr(sys, "base_prefix", str(Path("Program Files", "WindowsApps", "Python")))
    assert "Microsoft Store" in doctor.unfit_python().fact


@pytest.mark.parametrize(("platform", "build"), [("win32", "32-bit"), ("win-arm64", "ARM")])
def test_install_asks_for_the_x64_build_of_python(monkeypatch, platform, build):
    monkeypatch.setattr(sysconfig, "get_platform", lambda: platform)
    assert f"{build} build of Python, and the add-in needs the x64" in doctor.unfit_python().fact


class TestDiagnosis:
    """What doctor makes of a dry run's report. test_wine.py has real dry runs."""

    @pytest.fixture
    def faults(self, settings, tmp_path, monkeypatch):
        settings = replace(settings, interpreter=sys.executable, dll_folder=str(tmp_path))
        for dll in settings.dlls:
            dll.touch()

        def faults(platform="win-amd64", errors=(), **versions):
            versions = {"xlwings": "9.8.7", "xlbond": "1.2.3"} | versions
            report = {"platform": platform, "versions": versions, "errors": dict(errors)}
            monkeypatch.setattr(doctor, "_dry_run", lambda *_: report)
            found = doctor.examine(settings)
            return [f"{each.fact} {each.remedy}" for each in found if each.is_fault]

        assert faults() == []
        return faults

    @pytest.mark.parametrize(
        ("report", "words"),
        [
            ({"xlbond": "1.0"}, "xlbond is now 1.0, but .* built for 1.2.3 .*addin install"),
            ({"xlwings": "9.9"}, "xlwings is now 9.9, but .* built for 9.8.7 .*addin install"),
            ({"errors": {"call": "", "pythoncom": "gone"}}, "pywin32 .*gone.*reinstall pywin32"),
            ({"errors": {"call": "", "xlbond.udfs": "gone"}}, "xlbond does not load: gone"),
            ({"errors": {"call": "refused"}}, "DLL failed: refused Ask IT"),
        ],
    )
    def test_each_fault_has_its_own_remedy(self, faults, report, words):
        (fault,) = faults(**report)
        assert re.search(words, fault)

    def test_an_upgrade_of_xlbond_is_no_fault_and_hides_none(self, faults):
        assert faults(xlbond="1.10.0") == []
        (fault,) = faults(xlbond="1.10.0", errors={"call": "refused"})
        assert "DLL failed: refused" in fault

    @pytest.mark.parametrize("bits", [32, 64])
    def test_a_missing_dll_is_installed_again(self, faults, tmp_path, bits):
        (tmp_path / f"xlwings{bits}-9.8.7.dll").unlink()
        (fault,) = faults()
        assert re.search("DLL is missing.*--force-reinstall --no-deps xlwings==9.8.7", fault)

    @pytest.mark.parametrize("platform", ["win32", "win-arm64"])
    def test_the_wrong_build_of_python_is_not_told_to_reinstall(self, faults, tmp_path, platform):
        (tmp_path / "xlwings64-9.8.7.dll").unlink()
        (fault,) = faults(platform, errors={"call": "no DLL"})
        assert ("needs the x64 build" in fault, "reinstall" in fault) == (True, False)


def test_a_command_that_would_overrun_the_dlls_buffer_is_refused(monkeypatch):
    monkeypatch.setattr(site, "USER_BASE", "株" * 200)
    monkeypatch.setattr(sys, "path", [*sys.path, site.getusersitepackages()])
    with pytest.raises(AddinError, match="too long"):
        Settings.of_this_python()


def test_the_commands_do_not_import_xlwings():
    code = "import sys, xlbond.cli, xlbond.addin.doctor; sys.exit('xlwings' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_a_remedy_quotes_the_interpreter_only_where_it_must():
    assert pip(r"C:\venv\python.exe", ".") == r"C:\venv\python.exe -m pip install ."
    assert pip(r"C:\a b\python.exe", ".") == r'"C:\a b\python.exe" -m pip install .'


@pytest.mark.parametrize(("serve", "status"), [("None", 0), ("1 / 0", 1)])
def test_the_server_never_runs_the_exit_hook_with_which_xlwings_ends_excel(serve, status):
    code = f"""
import atexit, xlwings, xlbond.addin.server
atexit.register(print, "the hook ran", flush=True)
xlwings.serve = lambda class_id: {serve}
xlbond.addin.server.serve("id")
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (status, "")
    assert ("ZeroDivisionError" in done.stderr) == bool(status)
