"""Cash flows by month."""

from collections import defaultdict
from datetime import datetime

import openpyxl
import pytest
from pytest import approx  # noqa: PT013

import xlbond
from tests.plain_real import random_real_bonds
from tests.table.output.xlsx.helpers import CONVERTED, MIXED, as_table, records
from xlbond.table.files import rows
from xlbond.table.output.xlsx import cash_flows_sheet


@pytest.fixture
def months(price, tmp_path):
    def run(*arguments, **options):
        assert price(*arguments, **options, output="out.xlsx").status < 2
        return records(openpyxl.load_workbook(tmp_path / "out.xlsx")["Cash flows"].values, "Month")

    return run


def test_every_month_is_listed_from_the_first_payment_to_the_last(months):
    table = "Coupon,Maturity,Price,Par\n4,2026-09-15,100,20000\n6,2026-05-31,100,-5000\n"
    assert [tuple(row.values()) for row in months(table)] == [
        (datetime(2026, month, 1), *map(approx, amounts))
        for month, *amounts in [
            (3, 400, 0, 400, 400),
            (4, 0, 0, 0, 400),
            (5, -150, -5000, -5150, -4750),
            *((month, 0, 0, 0, -4750) for month in (6, 7, 8)),
            (9, 400, 20_000, 20_400, 15_650),
        ]
    ]


def test_a_gilt_bought_ex_dividend_lacks_that_coupon(months):
    listed = months("Coupon,Maturity,Price,Par\n4,2026-08-07,100,20000\n", "--market", "UK gilt")
    assert [(row["Month"].month, row["Total"]) for row in listed] == [(8, approx(20_400))]


def test_currencies_are_kept_apart_and_a_linker_pays_at_its_index_ratio(months):
    paid = [row for row in months(MIXED) if row["Total"]]
    assert [(row["Currency"], f"{row['Month']:%Y-%m}", row["Total"]) for row in paid] == [
        ("EUR", "2027-01", approx(12_000 + 103_000)),
        ("EUR", "2028-01", approx(412_000)),
        ("USD", "2026-07", approx(20_000 + 2500)),
        ("USD", "2027-01", approx(20_000 + 252_500)),
        ("USD", "2027-07", approx(20_000)),
        ("USD", "2028-01", approx(1_020_000)),
    ]
    assert paid[2]["Running total"] == paid[2]["Total"]


def test_with_fx_rates_every_payment_is_in_the_funds_currency(months):
    totals = [row["Total"] for row in months(CONVERTED) if row["Total"]]
    assert totals == approx([20_000, 20_000 + 618_000, 20_000, 1_020_000])


def test_the_months_add_up_each_bonds_cash_flows_across_batches(months, monkeypatch):
    monkeypatch.setattr(rows, "BATCH_CELLS", 1000)
    monkeypatch.setattr(cash_flows_sheet, "_PAYMENTS_AT_ONCE", 100)
    bonds = [each for each in random_real_bonds(400) if 2014 < each.settlement.year < 2040]
    bonds = [each._replace(market=each.market or "US corporate") for each in bonds]
    positions = [1500 * (place + 1) for place in range(len(bonds))]
    expected = defaultdict(float)
    for bond, position in zip(bonds, positions, strict=True):
        for flow in xlbond.cash_flows(**bond.keywords()):
            expected[flow.date.replace(day=1)] += flow.amount * position / 100
    listed = months(as_table(bonds, position=positions), "--rates", "decimal", settlement=None)
    totals = {row["Month"].date(): row["Total"] for row in listed if row["Total"]}
    assert totals == approx({month: total for month, total in expected.items() if total}, 1e-12)


def test_one_row_has_what_is_paid_after_a_hundred_years(months):
    *_, before, rest = months("Coupon,Maturity,Price,Par\n4,2150-12-15,100,20000\n")
    assert (before["Month"], before["Interest"]) == (datetime(2126, 12, 1), approx(400))
    assert (rest["Interest"], rest["Principal"]) == approx((24 * 800, 20_000))
