"""Find what would keep the add-in from working, and the remedy for each fault."""

import json
import re
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from xlbond.addin import dry_run, environment, failures, files, xlam
from xlbond.addin.settings import Settings, pip
from xlbond.excel.declarations import FUNCTIONS

_INSTALL = "Close Excel and run: xlbond addin install"
_TIMEOUT_SECONDS = 180  # xlwings' DLL waits two minutes for Python


@dataclass(frozen=True)
class Finding:
    """One check's outcome. It is a fault if it has a remedy, unless it is only a warning."""

    fact: str
    remedy: str = ""
    warning: bool = False

    @property
    def is_fault(self) -> bool:
        return bool(self.remedy) and not self.warning


def examine_installed() -> Iterator[Finding]:
    """Check the installed add-in, the Python that it starts, and how it last fared in Excel."""
    path = files.installed_path()
    if not path.exists():
        yield Finding(f"The add-in is not installed: there is no {path}", _INSTALL)
        return
    settings = files.read(path)
    yield Finding(f"The add-in is installed: {path}")
    yield from examine_functions()
    yield from examine(settings, member=xlam.member_called(path))
    yield from examine_excel()


def examine_functions() -> Iterator[Finding]:
    """An add-in that an earlier xlbond built goes on working, but without the newer functions."""
    present = xlam.functions_in(files.installed_path())
    if missing := [each.cell_name for each in FUNCTIONS if each.cell_name not in present]:
        fact = f"The add-in is older than xlbond: it lacks {len(missing)} of the functions"
        yield Finding(f"{fact}, such as {missing[0]}", _INSTALL, warning=True)


def examine_excel() -> Iterator[Finding]:
    """Find what stops the add-in in Excel alone, which no call from here can show."""
    yield from examine_last_failure()
    if not failures.last() and failures.policy_blocks_child_processes():
        fact = "This computer's policy may keep Excel from starting Python"
        yield Finding(fact, f"If Excel says that access is denied: {failures.IF_DENIED}", True)
    yield from examine_trust()


def examine_trust() -> Iterator[Finding]:
    """A script's Excel runs macros unasked, so `check --excel` can pass in spite of these."""
    for setting in failures.settings_against_macros():
        yield Finding(
            f'Office\'s setting "{setting}" is on, and may keep Excel from running the add-in',
            "If XB_ formulas show #NAME?, turn it off under File > Options > Trust Center, or ask "
            "IT to. Or use xlwings Lite: see docs/addin.md.",
            warning=True,
        )


def examine_last_failure() -> Iterator[Finding]:
    if failure := failures.last():
        remedy = "Mend what it names, and any other fault that  xlbond addin doctor  finds."
        retry = "Then restart Excel and calculate an XB_ formula, which clears this record."
        yield Finding(str(failure), f"{failures.IF_DENIED if failure.denied else remedy} {retry}")


def examine(settings: Settings, member: str = "") -> Iterator[Finding]:
    """Check that an add-in with these settings could start Python and get a price from it.

    `member` is the server's method that the add-in calls, if not the default one.
    """
    python = settings.interpreter
    if not Path(python).is_file():
        yield Finding(f"The add-in's Python has moved or was removed: {python}", _INSTALL)
        return
    try:
        report = _dry_run(settings, member)
    except (OSError, ValueError, subprocess.SubprocessError) as error:
        yield Finding(
            f"The add-in's Python does not run: {python}: {error}",
            f"Repair that Python, or install xlbond in another. {_INSTALL}",
        )
        return
    if wrong_build := _wrong_build(python, report["platform"]):
        yield wrong_build
        return
    yield Finding(f"Python runs: {python}")

    parts = list(_examine_parts(settings, report["versions"], report["errors"]))
    yield from parts
    if any(finding.is_fault for finding in parts):
        return
    if report["errors"]:
        yield Finding(
            f"A call through xlwings' DLL failed: {' '.join(report['errors'].values())}",
            f"Ask IT whether {python} may start, and {settings.dlls[-1]} may load. "
            f"If they may, install xlbond in a new virtual environment. {_INSTALL}",
        )
    else:
        yield Finding("A call through xlwings' DLL and COM server gives the right price")


def _examine_parts(
    settings: Settings, versions: dict[str, str], errors: dict[str, str]
) -> Iterator[Finding]:
    python = settings.interpreter
    pywin32 = errors.get("pywintypes") or errors.get("pythoncom") or errors.get("win32api")
    if pywin32:
        yield Finding(
            f"pywin32 is missing or broken: {pywin32}",
            f"Close Excel and run: {pip(python, '--force-reinstall pywin32')}",
        )
    else:
        yield Finding("pywin32 loads")

    reinstall_xlwings = "Close Excel and run: " + pip(
        python, f"--force-reinstall --no-deps xlwings=={settings.xlwings_version}"
    )
    if "xlwings" in errors:
        yield Finding(f"xlwings does not load: {errors['xlwings']}", reinstall_xlwings)
        return
    xlwings = _same_version("xlwings", settings.xlwings_version, versions["xlwings"])
    yield xlwings
    if not xlwings.remedy:  # an upgrade takes the old DLLs with it
        missing = ", ".join(str(dll) for dll in settings.dlls if not dll.is_file())
        if missing:
            yield Finding(f"xlwings' DLL is missing: {missing}", reinstall_xlwings)
        else:
            yield Finding(f"xlwings' DLLs are in {settings.dll_folder}")

    if "xlbond.udfs" in errors:
        yield Finding(
            f"xlbond does not load: {errors['xlbond.udfs']}",
            f"In xlbond's source folder, run: {pip(python, '.')}  If it loads in a terminal, it "
            "needs a variable that Excel lacks: set that for your Windows account.",
        )
    else:
        # A later xlbond still answers this add-in. An earlier one may lack what it calls.
        built_for, found = settings.xlbond_version, versions["xlbond"]
        upgraded = _numbers(found) > _numbers(built_for)
        yield replace(_same_version("xlbond", built_for, found), warning=upgraded)


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)]


def unfit_python() -> Finding | None:
    """Why no add-in can be installed for the running Python, whatever packages it has."""
    if "WindowsApps" in Path(sys.base_prefix).parts:
        return Finding(
            "This Python is from the Microsoft Store, which hides the files it writes from Excel",
            "Install xlbond in a Python from python.org",
        )
    return _wrong_build(sys.executable, sysconfig.get_platform())


def _wrong_build(python: str, platform: str) -> Finding | None:
    if platform == "win-amd64":
        return None
    build = {"win32": "32-bit", "win-arm64": "ARM"}.get(platform, platform)
    return Finding(
        f"This is the {build} build of Python, and the add-in needs the x64 build: {python}",
        'Install python.org\'s "Windows installer (64-bit)", also for a 32-bit Excel or an ARM '
        f"computer, and install xlbond in that. {_INSTALL}",
    )


def _same_version(package: str, built_for: str, found: str) -> Finding:
    if found == built_for:
        return Finding(f"{package} is {found}, as when the add-in was built")
    return Finding(f"{package} is now {found}, but the add-in was built for {built_for}", _INSTALL)


def _dry_run(settings: Settings, member: str) -> dict[str, Any]:
    """The report of `dry_run`, from a Python that is started as Excel would start it."""
    program = "import runpy, sys; runpy.run_path(sys.argv.pop(1), run_name='__main__')"
    python = [settings.interpreter, *settings.flags.split(), "-c", settings.prelude + program]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        report, output = Path(folder, "report"), Path(folder, "output")
        # A file, because a pipe would be held open by any program that Python's start-up spawns.
        with output.open("wb") as file:
            done = subprocess.run(
                [*python, dry_run.__file__, report, settings.dlls[-1], settings.command, member],
                env=environment.of_excel(),
                stdin=subprocess.DEVNULL,
                stdout=file,
                stderr=file,
                timeout=_TIMEOUT_SECONDS,
            )
        if not report.exists():
            said = " ".join(output.read_text(errors="replace").split())[-300:]
            raise ValueError(said or f"exit status {done.returncode}")
        return dict(json.loads(report.read_text()))
