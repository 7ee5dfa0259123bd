"""`xlbond example` writes the samples, and overwrites nothing. See test_install.py too."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from xlbond.cli import main

SAMPLES = Path(__file__).parents[2] / "workbooks"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def is_sample(name):
    return Path(name).read_bytes() == (SAMPLES / name).read_bytes()


def test_it_writes_both_files_and_the_command_that_it_suggests_works(capsys):
    assert main(["example"]) == 0
    assert sorted(filter(is_sample, os.listdir())) == ["calculator.xlsx", "portfolio.csv"]
    lines = capsys.readouterr().out.splitlines()
    assert [line.split(",")[0] for line in lines[:2]] == [
        "Wrote portfolio.csv",
        "Wrote calculator.xlsx",
    ]
    assert main(lines[-1].split()[1:]) == 0


def test_a_file_that_is_there_is_kept_and_the_other_is_still_written(capsys):
    Path("portfolio.csv").write_text("mine")
    assert main(["example"]) == 0
    assert Path("portfolio.csv").read_text() == "mine"
    assert is_sample("calculator.xlsx")
    assert capsys.readouterr().out.startswith("Kept portfolio.csv")


@pytest.mark.skipif(os.name == "nt", reason="a symbolic link needs a privilege on Windows")
def test_a_dangling_link_and_a_folder_are_kept(capsys):
    Path("portfolio.csv").symlink_to("elsewhere.csv")
    Path("calculator.xlsx").mkdir()
    assert main(["example"]) == 0
    assert sorted(os.listdir()) == ["calculator.xlsx", "portfolio.csv"]
    assert capsys.readouterr().out.count("Kept") == 2


@pytest.mark.skipif(os.name == "nt", reason="Windows has no limit on a file's size to set")
def test_a_failed_write_is_one_line_and_leaves_no_part_of_a_file():
    program = (
        "import resource, sys; from xlbond.cli import main; "
        "resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)); sys.exit(main(['example']))"
    )
    environment = os.environ | {"PYTHONPATH": str(SAMPLES.parent)}
    done = subprocess.run(
        [sys.executable, "-c", program], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 2
    assert done.stderr == "xlbond example: calculator.xlsx cannot be written: File too large\n"
    assert os.listdir() == ["portfolio.csv"]
