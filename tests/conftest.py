import gc
import os
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=200,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")

# Many tests start a Python. Each would compile xlbond again, and start threads that nothing uses.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
os.environ["OPENBLAS_NUM_THREADS"] = "1"

NO_SHARED = "other people's data is not at ../shared: see docs/test-data.md"


@pytest.hookimpl(tryfirst=True)
def pytest_cmdline_main(config):
    """A run of the whole suite uses every core, unless `-n` says otherwise."""
    is_whole = not config.option.file_or_dir and not hasattr(config, "workerinput")
    if is_whole and getattr(config.option, "numprocesses", 0) is None:
        vars(config.option).update(numprocesses="auto", maxprocesses=4, dist="loadfile")


def pytest_collection_finish():
    """The garbage collector would otherwise walk every imported library again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


def pytest_sessionfinish(session):
    """With XLBOND_FORBID_SKIPS=1, a skip fails the run, unless it is for want of ../shared."""
    if os.environ.get("XLBOND_FORBID_SKIPS") != "1" or hasattr(session.config, "workerinput"):
        return
    terminal = session.config.pluginmanager.get_plugin("terminalreporter")
    for report in terminal.stats.get("skipped", ()):
        if NO_SHARED not in str(report.longrepr):
            terminal.write_line(f"\nXLBOND_FORBID_SKIPS=1, and {report.nodeid} skipped", red=True)
            session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def shared():
    """The folder of other people's data, which is not in this repository."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not folder.is_dir():
        pytest.skip(NO_SHARED)
    return folder


@pytest.fixture(scope="session")
def recorded(shared):
    """The values that Excel computed."""
    return shared / "recorded"
