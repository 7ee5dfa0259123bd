"""The two rules that `.ci/run` adds: no test may skip, and every lower bound is tried."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PASSES = "def test_passes(): pass\n"
NEEDS_SHARED = "def test_data(shared): pass\n"
SKIPS = "import pytest\ndef test_skips(): pytest.skip('no Wine')\n"
MODULE_SKIPS = "import pytest\npytest.importorskip('not_installed')\n"


@pytest.mark.parametrize(
    ("source", "forbid", "workers", "status"),
    [
        (SKIPS, "", 0, 0),
        (SKIPS, "1", 0, 1),
        (MODULE_SKIPS, "1", 1, 1),
        (NEEDS_SHARED, "1", 1, 0),
    ],
    ids=["allowed", "a test", "a module", "for want of data"],
)
def test_a_forbidden_skip_fails_the_run(tmp_path, source, forbid, workers, status):
    (tests := tmp_path / "clone" / "tests").mkdir(parents=True)
    shutil.copy(ROOT / "tests" / "conftest.py", tests)
    (tests / "test_a.py").write_text(PASSES)
    (tests / "test_b.py").write_text(source)
    command = sys.executable, "-m", "pytest", f"-n{workers}", "tests"
    environment = os.environ | {"XLBOND_FORBID_SKIPS": forbid}
    done = subprocess.run(command, cwd=tests.parent, env=environment, capture_output=True)
    assert b"1 passed, 1 skipped" in done.stdout
    assert done.returncode == status


def lowest(folder, dependencies, for_tests):
    project = f"[project]\ndependencies = {dependencies}\noptional-dependencies.test = {for_tests}"
    (folder / "pyproject.toml").write_text(project)
    command = sys.executable, ROOT / ".ci" / "lowest.py"
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_each_requirement_is_held_to_its_lower_bound(tmp_path):
    done = lowest(tmp_path, ["a-b<3,>=2.1; os_name != 'nt'", "c==6.5.0"], ["d[e,f]>=1,<2"])
    assert done.stdout.splitlines() == ["a-b==2.1; os_name != 'nt'", "c==6.5.0", "d==1"]


def test_a_requirement_with_no_lower_bound_is_refused(tmp_path):
    done = lowest(tmp_path, [], ["d<2; python_version >= '3.11'"])
    assert (done.returncode, "needs a lower bound" in done.stderr) == (1, True)
