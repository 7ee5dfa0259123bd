"""Write an output whole or not at all, and never over the input."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from xlbond.table.options import TableError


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
        try:
            with draft.open("xb") as file:
                if target.exists():
                    shutil.copymode(target, draft)
                yield file
            draft.replace(target)
        finally:
            if draft.exists():
                draft.unlink()
    except OSError as error:
        if error.filename == str(source):
            raise
        raise TableError(f"cannot write {path}: {error.strerror}") from None
