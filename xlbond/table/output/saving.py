"""Write an output whole or not at all, and never over the input."""

import os
import secrets
import shutil
import signal
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from xlbond.table.options import TableError

_ENDING_SIGNALS = [each for each in signal.Signals if each.name in ("SIGTERM", "SIGHUP")]


@contextmanager
def whole_file(path: Path, source: Path) -> Iterator[IO[bytes]]:
    """A file that takes its place at `path` once the block has ended well."""
    target = Path(os.path.realpath(path))
    if target.exists():
        if target.samefile(source):
            raise TableError(f"the output {path} is the input; give it another name")
        if not target.is_file() or not os.access(target, os.W_OK):
            raise TableError(f"cannot write {path}: it is read-only, or no file")
    draft = target.with_name(f".xlbond-{secrets.token_hex(6)}.tmp")
    try:
        with _signals_as_exits(), ExitStack() as undo:
            undo.callback(_remove, draft)
            with draft.open("xb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                yield file
            draft.replace(target)
    except OSError as error:
        if error.filename == str(source):
            raise
        raise TableError(f"cannot write {path}: {error.strerror}") from None


def _remove(draft: Path) -> None:
    if draft.exists():  # on a read-only disk, unlinking fails even where there is no file
        draft.unlink()


@contextmanager
def _signals_as_exits() -> Iterator[None]:
    """Python dies at these signals with no cleaning up. One that is ignored or handled stays so."""
    is_main = threading.current_thread() is threading.main_thread()
    taken = [n for n in _ENDING_SIGNALS if is_main and signal.getsignal(n) == signal.SIG_DFL]

    def leave(number: int, frame: object) -> None:
        for each in taken:  # a second signal must not cut the cleaning short
            signal.signal(each, signal.SIG_IGN)
        raise SystemExit(128 + number)

    try:
        for each in taken:
            signal.signal(each, leave)
        yield
    finally:
        for each in taken:
            signal.signal(each, signal.SIG_DFL)
