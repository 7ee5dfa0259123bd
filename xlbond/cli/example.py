"""`xlbond example`: write the sample files to the current folder."""

import argparse
import sys
from pathlib import Path

from xlbond._files import shipped
from xlbond.cli.output import print_lines

_FILES = {
    "portfolio.csv": "a made-up list of bonds",
    "calculator.xlsx": "a bond calculator for Excel 365 or 2024, which needs nothing installed",
}
# The sample's prices are as of this day, and its bonds will not all outlast today.
_NEXT = "xlbond price portfolio.csv --settlement 2026-01-30 --output priced.xlsx"


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser = commands.add_parser(
        "example",
        help="write a sample portfolio and the Excel calculator here",
        description=f"Write {' and '.join(_FILES)} to the current folder. A file that is already "
        "there is kept as it is.",
        epilog="Exit status: 0 if each file was written or kept, 2 if one cannot be written.",
    )
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    for name, about in _FILES.items():
        try:
            _create(Path(name), shipped(f"workbooks/{name}").read_bytes())
        except FileExistsError:
            print_lines([f"Kept {name}, which was already here. Move it away to get the sample."])
        except OSError as error:
            print(f"xlbond example: {name} cannot be written: {error.strerror}", file=sys.stderr)
            return 2
        else:
            print_lines([f"Wrote {name}, {about}."])
    print_lines(["", "Try next:", f"  {_NEXT}"])
    return 0


def _create(path: Path, content: bytes) -> None:
    """A new file, whole or not at all: a later run would keep a part of one."""
    if path.is_symlink() or path.is_dir():  # Windows would follow the one, and deny the other
        raise FileExistsError
    file = path.open("xb")
    try:
        with file:
            file.write(content)
    except BaseException:
        path.unlink()
        raise
