"""Print a command's report, and its progress."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from xlbond.excel import CellError

_SECONDS_BEFORE_BAR = 1.0


def print_lines(lines: Iterable[str]) -> None:
    """A reader that stops early, as `head` does, leaves the command's exit status as it is."""
    try:
        for line in lines:
            print(printable(line))
        sys.stdout.flush()
    except BrokenPipeError:
        discard_output()


def discard_output() -> None:
    """After a failed write, Python would fail again on flushing at exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def printable(line: str) -> str:
    """Keep a workbook's text from breaking the line or steering the terminal."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)


def shown(value: object, empty: str = "blank") -> str:
    """A cell's value. Text keeps its quotes, so that "95.5" is not taken for the number."""
    match value:
        case None:
            return empty
        case bool():
            return str(value).upper()
        case int() | float():
            return f"{value:.15g}"
        case CellError():
            return str(value.value)
    return f'"{value}"'


@contextmanager
def progress_bar() -> Iterator[Callable[[str, int, int], None]]:
    """Gives `show(stage, done, total)`, to call now and then.

    A bar appears on standard error if that is a terminal and the work takes long.
    """
    if not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True, redirect_stdout=False)
    task, due = bar.add_task(""), time.monotonic() + _SECONDS_BEFORE_BAR

    def show(stage: str, done: int, total: int) -> None:
        bar.update(task, description=stage, completed=done, total=total)
        if time.monotonic() >= due:
            bar.start()

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()
