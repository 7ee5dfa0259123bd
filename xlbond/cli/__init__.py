"""The `xlbond` command. A subcommand's module parses, calls and prints."""

import argparse
import io
import sys
from collections.abc import Sequence

from xlbond import __version__
from xlbond.cli import addin, audit, bond, check, example, price
from xlbond.cli.output import discard_output


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    if sys.stdout is None:  # it was closed
        sys.stdout = io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        # A sheet's name may hold letters that the console's code page lacks.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    parser = argparse.ArgumentParser(
        prog="xlbond", description="Bond pricing for Excel and Python, from one core."
    )
    parser.add_argument("--version", action="version", version=f"xlbond {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in (price, bond, example, check, audit, addin):
        command.register(commands)
    arguments = parser.parse_args(argv)
    try:
        status: int = arguments.run(arguments)
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if error.filename is not None:  # each command words the faults of its own files
            raise
        discard_output()
        print(f"xlbond: the report cannot be written: {error.strerror}", file=sys.stderr)
        return 2
    return status
