"""Files in the layouts of funds, brokers and desks, against a payment-by-payment model."""

import shlex
from pathlib import Path

import pytest

from tests.table.helpers import read_rows

SAMPLES = {
    "fund-holdings.csv": ("2026-01-30", '--market "US corporate"'),
    "broker-quotes.csv": ("2026-01-30", '--market "US municipal" --column "price=Price Ask"'),
    "gilt-closes.csv": ("2023-12-04", '--market "UK gilt"'),
    "positions.csv": ("2025-12-31", ""),
    "desk-32nds.tsv": ("2026-01-30", '--market "US Treasury"'),
    "euro-semicolons.csv": ("2026-01-30", '--market "Euro government"'),
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_sample_gives_its_expected_results(price, shared, name):
    folder, (settlement, flags) = shared / "inputs" / "tables", SAMPLES[name]
    run = price(folder / name, *shlex.split(flags), settlement=settlement)
    expected = [row for row in read_rows(folder / "expected.csv") if row["file"] == name]
    priced = [row for row in run.rows if row["xb_price"]]
    assert run.status == any(run.problems)
    for ours, theirs in zip(priced, expected, strict=True):
        assert theirs["bond"] in ours.values()
        for heading in ("xb_price", "xb_yield", "xb_accrued", "xb_yield_to_worst"):
            if theirs[heading]:
                assert float(ours[heading]) == pytest.approx(float(theirs[heading]), abs=1e-12)
            else:
                assert not ours.get(heading)


def test_the_shipped_portfolio_is_priced_without_a_remark(price):
    run = price(
        Path(__file__).parents[2] / "workbooks" / "portfolio.csv", "--market", "US corporate"
    )
    assert run.status == 0
    assert "Notes" not in run.report
