"""A write that fails or is stopped leaves no traceback and no file of ours."""

import os
import signal
import subprocess
import sys
from functools import partial

import pytest

resource = pytest.importorskip("resource", reason="limits and signals are POSIX's")

# The command, which signals itself once it has written some rows.
SIGNALLED = """
import contextlib, os, sys
from xlbond.cli import main, price

def show(stage, done, total):
    if stage == "Pricing":
        os.kill(os.getpid(), int(sys.argv[1]))

price.progress_bar = lambda: contextlib.nullcontext(show)
sys.exit(main(sys.argv[2:]))
"""


@pytest.fixture
def run(tmp_path):
    """Gives the exit status, standard error, and the files that the run left."""
    (tmp_path / "in.csv").write_text("Coupon,Maturity,Price\n" + "4,2031-01-30,100\n" * 5)

    def run(output, start=("-m", "xlbond"), stdout=subprocess.DEVNULL, **more):
        command = [sys.executable, "-B", *start, "price", tmp_path / "in.csv"]
        command += ["--settlement", "2026-01-30", "--output", tmp_path / output]
        more |= {"env": os.environ | {"TMPDIR": str(tmp_path)}, "text": True}
        done = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, check=False, **more)
        return done.returncode, done.stderr, {each.name for each in tmp_path.iterdir()} - {"in.csv"}

    return run


@pytest.mark.parametrize(("output", "room"), [("a.csv", 100), ("a.xlsx", 100), ("a.xlsx", 6000)])
def test_a_full_disk_gets_one_line(run, output, room):
    limit = resource.RLIMIT_FSIZE, (room, room)
    status, error, left = run(output, preexec_fn=lambda: resource.setrlimit(*limit))
    assert (status, error.count("\n"), left) == (2, 1, set()), error
    assert "cannot write" in error


def test_a_reader_that_has_gone_does_not_fail_the_run(run):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing) as pipe:
        assert run("a.csv", stdout=pipe) == (0, "", {"a.csv"})


@pytest.mark.parametrize("output", ["a.csv", "a.xlsx"])
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_to_end_leaves_no_file(run, output, name):
    number = int(signal.Signals[name])
    usual = partial(signal.signal, number, signal.SIG_DFL)
    assert run(output, ("-c", SIGNALLED, str(number)), preexec_fn=usual) == (
        128 + number,
        "",
        set(),
    )


def test_under_nohup_a_hangup_is_still_ignored(run):
    ignore = partial(signal.signal, signal.SIGHUP, signal.SIG_IGN)
    start = "-c", SIGNALLED, str(int(signal.SIGHUP))
    assert run("a.csv", start, preexec_fn=ignore) == (0, "", {"a.csv"})
