"""Print pip constraints that hold each requirement in pyproject.toml to its lower bound."""

import re
import sys
import tomllib
from pathlib import Path

project = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
for requirement in (*project["dependencies"], *project["optional-dependencies"]["test"]):
    found = re.match(r"([\w.-]+)[^;]*?[>=~]= *([\w.]+)[^;]*(;.*)?", requirement)
    if not found:
        sys.exit(f"pyproject.toml: {requirement!r} needs a lower bound, such as >=1.2")
    print("{}=={}{}".format(*found.groups("")))
