"""Time the add-in's calls through xlwings' real DLL and COM server, under Wine.

The time is that spent in the DLL and beyond it: starting Python, COM and pricing. Excel's own
share and the VBA's are not in it. It needs Wine and the test dependencies.
"""

import shutil
from statistics import median

from benchmarks.timing import duration, report
from tests.addin.wine import new_windows
from tests.bonds import BOND, PRICE, bond

CALLS, ROWS = 300, 10_000
COLUMN = f"{ROWS:,} rows"


def addin():
    if not shutil.which("wine"):
        print("add-in: not measured, as Wine is not installed")
        return
    # A time of day makes each call new to the add-in's memory, and leaves the price as it is.
    bonds = [bond(settlement=BOND[0] + n / 1000) for n in range(1, CALLS + 1)]
    works = {
        "first call": [("XB_PRICE", BOND)],
        "one bond, XB_PRICE": [("XB_PRICE", each) for each in bonds],
        "one bond, XB_PRICE_EXT": [("XB_PRICE_EXT", each) for each in bonds],
        "one bond, unchanged": [("XB_PRICE", each) for each in bonds[:10]],
        COLUMN: [("XB_PRICE", bond(rate=[[BOND[2]]] * ROWS))] * 3,
    }
    calls = [(work, call) for work in works for call in works[work]]
    with new_windows() as windows:
        built = windows.path(windows.drive / "xlbond.xlam")
        status, output = windows.python("-m", "xlbond", "addin", "build", "--output", built)
        if status:
            raise RuntimeError(output)
        run = windows.calculate([(*call, {"addin": built}) for _, call in calls])

    seconds = {work: [] for work in works}
    for (work, _), result, taken in zip(calls, run.results, run.seconds, strict=True):
        if result != ([[PRICE]] * ROWS if work == COLUMN else PRICE):
            raise RuntimeError(f"The add-in gave a wrong price: {work}.")
        seconds[work].append(taken)
    for work, times in seconds.items():
        report(f"add-in, {work}", duration(median(times)))
