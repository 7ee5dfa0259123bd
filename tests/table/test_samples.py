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


THREE = [4.5669, 5.0557, 4.0814]
# Yields in percent, None for a row without one, and words of the report or of the output.
LISTS = {
    "annual-euro.csv": (None, "Eurobond", "3 rows agree", "2.67123", "3.57534", "1.38082"),
    "treasuries-by-cusip.csv": ([3.9237, 3.6877, 3.9298], "US Treasury"),
    "valuation-date.csv": ([2.3564, 2.9287, 3.5627],),
    "trade-date.csv": ([4.2069], "0.9002"),
    "perpetuals.csv": ([None, None, 4.7428], "2 have a problem", "perpetual"),
    "unmarked-sinker.csv": (None, "2 rows agree and 1 differs", "differs: duration"),
    "linkers.csv": ([1.6522, 1.7876, 1.9273], "333,197.78"),
    "blank-coupons.csv": ([3.6831, 3.8509, 3.8347], "'bill'", "'zero'"),
    "cash-and-new-issue.csv": ([4.5669, None, 6], "'cash'"),
    "total-with-averages.csv": (None, "Face amount 3,500,000.00"),
    "issuer-named-total.csv": ([4.5669, None], "1 has a problem", "'perpetual'"),
    "price-in-fund-currency.csv": (None, "6.509%", "3.844%", "8.650%", "Market value 2,613,"),
    **dict.fromkeys(("price-per-bond.csv", "headings.csv", "price-and-size.csv"), (THREE,)),
    "bid-and-ask.csv": (THREE,),
    "denominations.csv": (THREE, "taken for denominations"),
    "terms-in-name.csv": ([None, *THREE[:2]], "'other'"),
    "coupon-in-name.csv": ([4.0938, 4.7160, 4.8023], "UK gilt"),
    "dirty-price.csv": ([4.2026],),
    "yield-to-worst.csv": (None, "109.8227"),
    "thousands.csv": (None, "1,003,593.75"),
    "low-coupon.csv": (None, "3.681%"),
    "low-yields.csv": (None, "A doubt in 2 rows"),
    "hedged.csv": (None, "Totals DV01"),
    "three-currencies.csv": (None, "value (USD)", "value (JPY)", "value (EUR)"),
    "serials-1904.xlsx": (None, "0.047117"),
    "merged-cells.xlsx": (None, "0.00834"),
    "never-calculated.xlsx": (None, "1 has a problem", "no saved value"),
    "stray-cell.xlsx": (None, "Priced 1 of 1"),
    "stray-cell-on-another-sheet.xlsx": (None, "Priced 3 of 3"),
    "huge-date.xlsx": (None, "Priced"),
    "windows-1250.csv": (None, "Česká spořitelna", "Łódź"),
}


@pytest.mark.parametrize("name", LISTS)
def test_a_list_is_read_with_no_flag_but_its_date(price, shared, name):
    yields, *words = LISTS[name]
    flags = ["--market", "US Treasury"] * (name == "trade-date.csv")
    settlement = None if name.endswith("-date.csv") else "2026-01-30"
    run = price(shared / "inputs" / "lists" / name, *flags, settlement=settlement)
    assert run.status == any("a problem" in each for each in words)
    assert [each for each in words if each not in run.words + str(run.rows)] == []
    if yields:
        found = [each and each * 100 for each in run.numbers("xb_yield")]
        assert found == pytest.approx(yields, abs=5e-5)
