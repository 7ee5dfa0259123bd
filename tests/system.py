"""Find and run the system programs that some tests need: Wine and LibreOffice."""

import shutil
import subprocess
from pathlib import Path

import pytest


def require(program: str) -> str:
    """The path of a program on PATH."""
    return shutil.which(program) or pytest.skip(f"{program} is not installed")


def save_with_libreoffice(source: Path, kind: str, folder: Path, *options: str) -> Path:
    """Open a file, and save it as a `kind` file under `folder`, which also gets the profile."""
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    convert = ["--headless", *options, "--convert-to", kind, "--outdir", folder / "saved", source]
    command = [require("soffice"), profile, *convert]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return folder / "saved" / f"{source.stem}.{kind}"
