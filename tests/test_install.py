"""A wheel, a git URL and an editable install each find their files from outside the checkout.

xlbond goes into a new virtual environment. Its dependencies and the build backend come from the
environment that runs the tests, so nothing is downloaded.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

from tests.system import require
from tests.workbooks import copies
from workbooks.builder import cases

ROOT = Path(__file__).resolve().parents[1]
PACKAGED = ("pyproject.toml", "README.md", "LICENSE", ".gitignore", "xlbond", "addin", "workbooks")
WORKBOOK = "workbooks/reference.xlsx"


def run(*command, cwd):
    # Git's variables, as a hook sets them, would point its commands at the checkout.
    environment = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "GIT_"))}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "source"
    folder.mkdir()
    for name in PACKAGED:
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, folder / name)
    return folder


def install(requirement, source, folder, *, editable=False):
    """Gives the `xlbond` command, and the folder of the package."""
    home = folder / "environment"
    venv.create(home)
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    # A folder named in a .pth file has its own .pth files ignored, an editable xlbond's among them.
    libraries = {folder for folder in sys.path if Path(folder).name == "site-packages"}
    Path(paths["purelib"], "libraries.pth").write_text("\n".join(libraries))
    python = shutil.which("python", path=paths["scripts"])
    offline = ("--no-index", "--no-deps", "--no-build-isolation", "--ignore-installed")
    wanted = ("--editable", requirement) if editable else (requirement,)
    run(python, "-m", "pip", "install", "--no-cache-dir", *offline, *wanted, cwd=folder)
    if not editable:
        source.rename(folder / "gone")
    return shutil.which("xlbond", path=paths["scripts"]), Path(paths["purelib"], "xlbond").resolve()


def assert_writes_the_examples(xlbond, folder):
    folder.mkdir()
    run(xlbond, "example", cwd=folder)
    for name in ("calculator.xlsx", "portfolio.csv"):
        assert (folder / name).read_bytes() == (ROOT / "workbooks" / name).read_bytes()


def test_the_wheel_is_pure_python_and_passes_check_with_a_line_for_each_group(source, tmp_path):
    # With no other flag, the wheel is built from the source archive, which is so tested too.
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path, source, cwd=tmp_path)
    (wheel,) = tmp_path.glob("xlbond-*-py3-none-any.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert "xlbond/py.typed" in archive.namelist()
    xlbond, package = install(wheel, source, tmp_path)

    assert_writes_the_examples(xlbond, tmp_path / "empty")
    done = run(xlbond, "check", cwd=tmp_path)
    assert done.stderr == ""
    assert [" ".join(line.split()) for line in done.stdout.splitlines()] == [
        f"Calculated {package / '_shipped' / WORKBOOK}",
        "",
        *(f"{group.name} {len(group.cases)} passed, 0 failed" for group in cases.groups()),
        "",
        f"{len(cases.load())} passed, 0 failed",
    ]


def test_an_install_from_a_git_url_runs_check(source, tmp_path):
    git = (require("git"), "-c", "user.name=test", "-c", "user.email=test@example.invalid")
    run(*git, "init", cwd=source)
    run(*git, "add", ".", cwd=source)
    run(*git, "commit", "--no-gpg-sign", "--no-verify", "--message", "Copy", cwd=source)
    xlbond, package = install(f"git+{source.as_uri()}", source, tmp_path)

    assert (package / "_shipped" / WORKBOOK).read_bytes() == (ROOT / WORKBOOK).read_bytes()
    assert_writes_the_examples(xlbond, tmp_path / "empty")
    copies.small().save(tmp_path / "small.xlsx")
    assert run(xlbond, "check", "small.xlsx", cwd=tmp_path).stdout.endswith("5 passed, 0 failed\n")


def test_an_editable_install_writes_the_examples(source, tmp_path):
    xlbond, _ = install(source, source, tmp_path, editable=True)
    assert_writes_the_examples(xlbond, tmp_path / "empty")
