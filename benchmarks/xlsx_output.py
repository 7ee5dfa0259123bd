"""`xlbond price` from CSV to xlsx, against pandas' writing of the Bonds sheet's cells alone."""

import contextlib
import io
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from benchmarks.tables import command, holdings, peak_megabytes
from benchmarks.timing import report, report_slower, side_by_side
from xlbond import cli


def xlsx_output(count=100_000):
    with TemporaryDirectory() as folder:
        source, third, text = (Path(folder, f"{name}.csv") for name in "abc")
        target, copy = Path(folder, "ours.xlsx"), Path(folder, "theirs.xlsx")
        bonds = holdings(count)
        bonds.to_csv(source, index=False)
        bonds.head(count // 3).to_csv(third, index=False)

        def ours(output=target):
            with contextlib.redirect_stdout(io.StringIO()):
                assert cli.main(command(source, output)) == 0

        def with_pandas():
            priced.to_excel(copy, index=False, engine="xlsxwriter")  # its quicker engine

        ours(text)
        priced = pd.read_csv(text, parse_dates=["Maturity"], float_precision="round_trip")
        seconds, pandas = side_by_side(ours, with_pandas, rounds=3)
        written = (pd.read_excel(each, engine="calamine") for each in (target, copy))
        pd.testing.assert_frame_equal(*written, rtol=1e-14, atol=0)

        report_slower(f"CSV of {count:,} to xlsx / pandas' to_excel", seconds, pandas)
        if sys.platform == "linux":
            large, small = (peak_megabytes(command(each, target)) for each in (source, third))
            report("xlsx, peak memory / a third of the rows", f"{large:.0f} MB", f"{small:.0f} MB")
