"""Past a limit, a call is refused at once. Each runs in a process with capped memory and time."""

import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("resource", reason="this system cannot cap a process's memory")

CAPPED = """
import resource
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
import numpy as np
from xlbond import BondError, excel, price
loop = []
loop.append(loop)
try:
    print({call})
except BondError as error:
    print(error)
"""


@pytest.mark.parametrize(
    ("call", "answer"),
    [
        ("excel.PRICE(45000, 50000, [[0.1]] * 2**20, [[0.1] * 2**14], 100, 2)", "CellError.NUM"),
        ("excel.PRICE(45000, 50000, [[0.1] * 2**14] * 2**20, 0.1, 100, 2)", "CellError.NUM"),
        ("excel.PRICE_EXT(45000, 50000, [[0.1]] * 5001, [[0.1] * 1000])", "CellError.NUM"),
        ("len(excel.PRICE_EXT(45000, 50000, [[0.1]] * 5000, [[0.1] * 1000]))", "5000"),
        ("excel.PRICE('1' * 10**8, 50000, 0.1, 0.1, 100, 2)", "CellError.VALUE"),
        ("excel.EXPLAIN('1 ' * 10**7, 50000)", "longer than 100 characters"),
        ("len(excel.CASHFLOWS(61, 2958465, 0.1, 0.001, 100, 7, 9))", "422630"),
        ("price(45000, 50000, np.ones((2**20, 1)), np.ones(2**14))", "at most 1,000,000,000"),
        ("price(45000, 50000, np.ones((2**15, 1)), np.ones(2**14))", "does not fit in memory"),
        ("price(45000, 50000, [[0.1] * 10**5] * 10**5, 0.1)", "at most 1,000,000,000"),
        ("price(range(10**12), 50000, 0.1, 0.1)", "at most 1,000,000,000"),
        ("price(45000, 50000, loop, 0.1)", "in 16 dimensions"),
        ("price(45000, 50000, [0.1, loop], 0.1)", "rate must be a list or rows of equal length"),
        ("price('1 ' * 10**7, 50000, 0.1, 0.1)", "longer than 100 characters"),
        ("price(45000, 50000, 0.1, 0.1, basis=['A' * 10**8] * 1000)", "longer than 100 characters"),
        ("price(45000, 50000, '1e' + '9' * 98, 0.1)", "must be a finite number"),
        ("price(45000, 50000, 10**5000, 0.1)", "must be a finite number"),
    ],
)
def test_a_call_at_or_past_a_limit_gets_a_short_answer(call, answer):
    done = subprocess.run(
        [sys.executable, "-c", CAPPED.format(call=call)],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert answer in done.stdout
    assert len(done.stdout) < 600
