"""Run every benchmark, or those named. A wrong answer stops the run."""

import argparse
import os
import platform
from importlib.metadata import version

from benchmarks import (
    addin_calls,
    audit_scaling,
    calculator,
    pricing,
    real_bonds,
    tables,
    xlsx_output,
)
from benchmarks.timing import report


def audit():
    audit_scaling.measure()


BENCHMARKS = {
    each.__name__: each
    for each in (
        *(pricing.one_bond, pricing.arrays, pricing.threads),
        *(real_bonds.real_bonds, real_bonds.markets, pricing.ranges, pricing.ten_million),
        *(pricing.scenarios, pricing.text_columns, pricing.importing, audit),
        *(tables.tables, xlsx_output.xlsx_output, addin_calls.addin, calculator.calculator),
    )
}


def main():
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    names = parser.parse_args().names or BENCHMARKS
    if unknown := set(names).difference(BENCHMARKS):
        parser.error(f"no benchmark is named {min(unknown)!r}; choose from {', '.join(BENCHMARKS)}")
    os.environ["XLBOND_THREADS"] = "1"  # as every peer has one
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "QuantLib", "ironcalc"))
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print(libraries, end="\n\n")
    report("work / peer", "ours", "peer", "ratio")
    for name in names:
        BENCHMARKS[name]()


if __name__ == "__main__":
    main()
