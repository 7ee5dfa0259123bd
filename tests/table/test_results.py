"""The results, the rows without any, and the totals."""

from datetime import date

import pytest
from pytest import approx  # noqa: PT013

import xlbond
from tests.table.helpers import SETTLEMENT


def test_each_measure_of_a_bond_with_two_payments_left(price):
    run = price("Coupon,Maturity,Yield,Freq,Redemption,Par\n6,2027-07-30,5,Annual,110,2000\n")
    values = {time: amount / 1.05**time for time, amount in {0.5: 6, 1.5: 116}.items()}
    dirty = sum(values.values())
    slope = sum(time * value for time, value in values.items()) / 1.05
    bend = sum(time * (time + 1) * value for time, value in values.items()) / 1.05**2
    expected = {
        **{"xb_price": dirty - 3, "xb_yield": 0.05, "xb_accrued": 3, "xb_dirty_price": dirty},
        **{"xb_modified_duration": slope / dirty, "xb_dv01": slope / 1e4},
        **{"xb_convexity": bend / dirty, "xb_market_value": dirty * 20},
        "xb_position_dv01": slope / 1e4 * 20,
    }
    assert list(run.rows[0])[6:] == [*expected, "xb_problem", "xb_kind", "xb_market", "xb_check"]
    assert {name: run.numbers(name)[0] for name in expected} == approx(expected, rel=1e-12)


def test_a_call_gives_the_worst_and_a_gap_none(price):
    calls = ["2027-01-30,100", "2027-01-30,120", "--,--", "2027-01-30,", "2032-01-30,100"]
    rows = "".join(f"4,2031-01-30,104,{call}\n" for call in calls)
    run = price("Coupon,Maturity,Price,Call Date,Call Price\n" + rows)
    assert run.numbers("xb_yield_to_worst") == approx([0, run.numbers("xb_yield")[1], *[None] * 3])
    assert [row["xb_worst_date"] for row in run.rows] == ["2027-01-30", "2031-01-30", "", "", ""]
    assert [bool(problem) for problem in run.problems] == [False] * 4 + [True]
    assert run.problems[4].startswith("call_date 2032-01-30 must not be after maturity")
    assert "1 row (5): a call has only its date or its price" in run.report


@pytest.mark.parametrize("gap", ["", " ", "-", "--", "N/A", "null", "#N/A"])
def test_a_gap_never_takes_a_default(price, gap):
    good = {"settlement": SETTLEMENT, "maturity": "2031-01-30", "rate": "4", "price": "100"}
    good |= {"redemption": "100", "frequency": "2", "basis": "0", "position": "1"}
    rows = [good, *({**good, name: gap} for name in good)]
    run = price("\n".join(map(",".join, [good, *(row.values() for row in rows)])), settlement=None)
    assert run.problems == ["", *(f"{name} is missing" for name in list(good)[:-1]), ""]
    assert run.status == 1
    assert all(not row["xb_accrued"] for row in run.rows if row["xb_problem"])


@pytest.mark.parametrize("other", ["100", "99-16"])
def test_a_price_of_0_is_no_quote(price, other):
    run = price(f"Coupon,Maturity,Price\n4,2031-01-31,0\n4,2031-01-31,{other}\n")
    assert run.problems == ["price '0' must be above 0, per 100 of face value", ""]


@pytest.mark.parametrize(
    "change",
    [
        *({"maturity": date(2025, 1, 1)}, {"maturity": "Soon"}, {"frequency": "3"}),
        *({"frequency": 182}, {"basis": "ACT/ACT ISDA"}, {"dated": date(2032, 6, 1)}),
    ],
)
def test_a_problem_is_what_the_function_says(price, change):
    bond = {"maturity": date(2031, 1, 30), "rate": 0.04, "price": 99.0, **change}
    with pytest.raises(xlbond.BondError) as error:
        xlbond.bond_yield(date.fromisoformat(SETTLEMENT), **bond)
    run = price(",".join(bond) + "\n" + ",".join(map(str, bond.values())))
    assert run.problems == [str(error.value)]


def test_a_redemption_that_is_not_per_100_is_a_problem(price):
    run = price("Coupon,Maturity,Price,Redemption\n0,2031-01-30,99,1\n20,2031-01-30,99,15\n")
    assert run.problems == [
        "redemption '1' is too small to be per 100 of face value",
        "redemption 15 is less than a year's interest",
    ]


def test_each_kind_of_problem_is_reported_once(price):
    rows = [f"4,20{year}-01-30,100" for year in range(10, 18)] + ["4,2031-01-30,"]
    report = price("\n".join(["Coupon,Maturity,Price", *rows])).report
    assert report.count("must be before maturity") == report.count("price is missing") == 1
    assert "8 rows (2, 3, 4, 5, 6, ...)" in report


def test_totals_weigh_the_priced_positions_by_value(price):
    rows = "0,2028-01-30,0,300,USD\n10,2027-01-30,10,100,USD\n5,2030-01-30,,999,USD\n"
    report = " ".join(
        price(
            "Coupon,Maturity,Yield,Face,Ccy\n" + rows, "--market", "Euro government"
        ).report.split()
    )
    duration = (300 * 2 + 100 / 1.1) / 400
    assert (
        f"Face amount 400.00 Market value 400.00 Weighted yield 2.500% "
        f"Modified duration {duration:.3f} DV01 0.07"
    ) in report


def test_a_priced_file_can_be_priced_again(price, tmp_path):
    first = price("Name,Coupon,Maturity,Price\n=A,4,2031-01-30,99\n")
    assert price((tmp_path / "out.csv").read_bytes()).rows == first.rows
