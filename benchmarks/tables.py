"""`xlbond price` from CSV to CSV, against pandas' reading and writing, and a QuantLib loop."""

import contextlib
import io
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import QuantLib as ql

from benchmarks.timing import report, report_faster, report_slower, side_by_side
from tests.peers import QuantLibBond
from xlbond import cli, price_table

SETTLEMENT = pd.Timestamp("2026-01-30")
MEASURES = ["xb_yield", "xb_accrued", "xb_modified_duration", "xb_convexity"]


def holdings(count):
    """Ordinary bonds as a fund lists them, with up to 30 years to run and prices to match."""
    random = np.random.default_rng(2026)
    days, coupon = random.integers(400, 10_958, count), random.integers(4, 64, count) / 8
    yld = random.uniform(2, 7, count)
    discount = (1 + yld / 200) ** (-days / 182.6)
    return pd.DataFrame(
        {
            "CUSIP": [f"{number:06}AB{number % 10}" for number in range(count)],
            "Name": [f"ISSUER {number % 5000}" for number in range(count)],
            "Coupon": coupon,
            "Maturity": (SETTLEMENT + pd.to_timedelta(days, "D")).strftime("%m/%d/%Y"),
            "Price": (100 * (coupon / yld * (1 - discount) + discount)).round(4),
            "Par Value": random.integers(1, 5000, count) * 1000,
        }
    )


def command(source, target):
    flags = "--settlement", str(SETTLEMENT.date()), "--market", "US Treasury"
    return ["price", str(source), *flags, "--output", str(target)]


def quantlib_measures(bonds):
    for coupon, maturity, price, position in bonds:
        bond = QuantLibBond(SETTLEMENT, maturity, coupon / 100, 100.0, 2, 1)
        yld, accrued = bond.bond_yield(price), bond.accrued_interest()
        duration = bond.duration(yld, ql.Duration.Modified)
        value = (price + accrued) * position / 100
        yield yld, accrued, duration, bond.convexity(yld), value, value * duration / 1e4


def peak_megabytes(arguments):
    program = (
        "import sys; from xlbond.cli import main; main(sys.argv[1:]);"
        "print(open('/proc/self/status').read().partition('VmHWM:')[2].split()[0])"
    )
    return (
        int(subprocess.check_output([sys.executable, "-c", program, *arguments]).split()[-1]) / 1024
    )


def tables(count=1_000_000, sample=10_000):
    with TemporaryDirectory() as folder:
        source, tenth, target, copy = (Path(folder, f"{name}.csv") for name in "abcd")
        bonds = holdings(count)
        bonds.to_csv(source, index=False)
        bonds.head(count // 10).to_csv(tenth, index=False)
        few = bonds.head(sample).assign(Maturity=lambda each: pd.to_datetime(each.Maturity))
        few = few[["Coupon", "Maturity", "Price", "Par Value"]].to_numpy().tolist()

        def ours():
            with contextlib.redirect_stdout(io.StringIO()):
                assert cli.main(command(source, target)) == 0

        def in_memory():
            price_table(bonds, SETTLEMENT, "US Treasury")

        def with_pandas():
            pd.read_csv(source)
            priced.to_csv(copy, index=False)

        def with_quantlib():
            return np.array(list(quantlib_measures(few)))

        ours()
        priced = pd.read_csv(target, float_precision="round_trip", low_memory=False)
        # QuantLib's coupon dates differ from ours for some maturities after the 27th.
        alike = np.array([maturity.day < 28 for _, maturity, _, _ in few])
        theirs = with_quantlib()[alike, : len(MEASURES)]
        np.testing.assert_allclose(priced[MEASURES].head(sample)[alike], theirs, 1e-7, 1e-9)

        works = ours, in_memory, with_pandas, with_quantlib
        seconds, frame, pandas, quantlib = side_by_side(*works, rounds=3)
        report_slower(f"CSV of {count:,} / pandas read and write", seconds, pandas)
        report_faster("the same, a bond / QuantLib loop", seconds / count, quantlib / sample)
        report_faster("price_table, a bond / QuantLib loop", frame / count, quantlib / sample)
        if sys.platform == "linux":
            large, small = (peak_megabytes(command(each, target)) for each in (source, tenth))
            report("CSV, peak memory / a tenth of the rows", f"{large:.0f} MB", f"{small:.0f} MB")
