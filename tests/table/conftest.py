import pytest

from tests.table.helpers import SETTLEMENT, Run, read_rows
from xlbond.cli import main


@pytest.fixture
def price(tmp_path, capsys):
    """`price(text, bytes or path, *flags)`."""

    def run(content, *flags, settlement=SETTLEMENT, output="out.csv"):
        source, target = tmp_path / "in.csv", tmp_path / output
        if isinstance(content, str | bytes):
            source.write_bytes(content.encode() if isinstance(content, str) else content)
        else:
            source = content
        (tmp_path / "out.csv").unlink(missing_ok=True)
        flags = [*flags, *(["--settlement", settlement] if settlement else [])]
        status = main(["price", str(source), *flags, "--output", str(target)])
        has_rows = output == "out.csv" and target.exists()
        return Run(status, *capsys.readouterr(), read_rows(target) if has_rows else [])

    return run


def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.parent.name in ("table", "meaning", "evidence", "files"):
            item.add_marker(pytest.mark.filterwarnings("error::xlbond.BondWarning"))
