"""A real bond's terms at the edge: what is refused, what a gap means, and what is shown."""

import copy
import inspect
import pickle
from datetime import date
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import xlbond
from xlbond import excel
from xlbond.core.terms import OPTIONAL_TERMS
from xlbond.excel import CellError

BOND = {"settlement": "2024-01-12", "maturity": "2027-03-07", "rate": 0.0375, "yld": 0.04}
GILT = {"market": "UK gilt", "dated": "2024-01-11", "first_coupon": "2024-09-07"}


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"market": "Mars"}, "market 'Mars' cannot be read; it must be one of .*'UK gilt'"),
        ({"market": 1}, "market 1 must be one of"),
        ({"first_coupon": "2024-09-07"}, "first_coupon '2024-09-07' needs dated"),
        ({"dated": "2024-02-01"}, "settlement '2024-01-12' must not be before dated '2024-02-01'"),
        (GILT | {"first_coupon": "2023-09-07"}, "'2023-09-07' must be after dated '2024-01-11'"),
        (GILT | {"first_coupon": "2027-09-07"}, "must not be after maturity '2027-03-07'"),
        (GILT | {"first_coupon": "2024-09-08"}, "would fit: 2024-09-07 and 2025-03-07"),
        (GILT | {"last_coupon": "2026-12-01"}, "would fit: 2024-06-01 and 2024-12-01"),
        (GILT | {"last_coupon": "2024-03-07"}, "must not be before first_coupon '2024-09-07'"),
        (GILT | {"dated": "2023-09-07", "first_coupon": "2023-09-07"}, "must be after dated"),
        ({"dated": "2023-09-07", "last_coupon": "2023-09-07"}, "last_coupon .* be after dated"),
        ({"last_coupon": 2026}, "last_coupon 2026 must be .* is taken for a year or a price"),
        (GILT | {"maturity": "2030-02-28", "first_coupon": "2024-08-27"}, "29 and 2024-08-28"),
        ({"last_coupon": "2027-03-07"}, "last_coupon '2027-03-07' must be before maturity"),
    ],
)
def test_terms_that_do_not_fit_are_refused_with_their_dates(terms, message):
    with pytest.raises(xlbond.BondError, match=message):
        xlbond.price(**BOND | terms)
    many = BOND | {"yld": np.full(30, 0.04)}
    with pytest.raises(xlbond.BondError, match="at position 0"):
        xlbond.price(**many | terms)
    assert np.isnan(xlbond.price(**many | terms, errors="coerce")).all()
    assert isinstance(excel.PRICE_EXT(**BOND | terms), CellError)


@pytest.mark.parametrize(
    ("calls", "message"),
    [
        ([("2027-03-08", 100)], r"calls\[0\] date '2027-03-08' must not be after maturity"),
        ([("2025-03-07", 100), ("2026-03-07", 0)], r"calls\[1\] price 0 must be above 0"),
        ([(100, 45723)], r"calls\[0\] date 100 must be a date"),
        (([45723, 46088], [101, 100]), r"calls\[0\] price 46088 .* the date comes first"),
        (("2025-03-07", 100), r"must be a list of \(date, price\) pairs"),
    ],
)
def test_bad_calls_are_refused(calls, message):
    with pytest.raises(xlbond.BondError, match=message):
        xlbond.price_to_worst(**BOND, calls=calls)


@pytest.mark.parametrize(
    ("settlement", "day", "basis"), [("2025-11-29", "12-01", 2), ("2025-12-30", "12-31", 0)]
)
def test_a_call_with_no_days_to_go_is_passed_over_if_it_gains(settlement, day, basis):
    bond, call = (settlement, f"2030-{day}", 0.05), [(f"2025-{day}", 100)]
    worst = xlbond.yield_to_worst(*bond, 97, call, basis=basis)
    assert worst.value == xlbond.bond_yield(*bond, 97, basis=basis)
    with pytest.raises(xlbond.BondError, match="the basis counts no days to it"):
        xlbond.yield_to_worst(*bond, 103, call, basis=basis)


def test_a_call_with_no_days_to_go_is_passed_over_if_it_pays_just_the_price():
    worst = xlbond.yield_to_worst("2025-12-30", "2030-12-31", 0.05, 100, [("2025-12-31", 100)])
    assert worst == (pytest.approx(0.05), date(2030, 12, 31), 100)


def test_the_price_of_a_call_that_has_passed_may_be_zero():
    calls = [("2024-06-01", 0), ("2025-12-01", 99)]
    assert xlbond.yield_to_worst(*CALLABLE, calls).value == pytest.approx(0.02)


def test_a_call_with_a_date_and_no_price_has_no_result():
    calls = [(["2025-03-07", None], np.nan)]
    unknown, not_callable = xlbond.price_to_worst(**BOND, calls=calls).value
    assert np.isnan(unknown)
    assert not_callable == xlbond.price(**BOND)


@pytest.mark.parametrize("gap", [None, np.nan, pd.NaT, pd.NA, ""])
@pytest.mark.parametrize("column", [list, pd.Series])
def test_a_gap_in_a_term_means_that_the_bond_has_none(gap, column):
    terms = {name: column([value, gap] * 20) for name, value in GILT.items()}
    expected = [xlbond.price(**BOND, **GILT), xlbond.price(**BOND)] * 20
    assert list(xlbond.price(**BOND, **terms)) == expected


def test_a_market_gives_the_frequency_and_basis_that_are_left_out():
    def period_days(**terms):
        return xlbond.coupon_period("2024-01-12", "2027-03-07", **terms).period_days

    assert period_days(market=" euro  GOVERNMENT") == 366
    assert period_days(market="Euro government", frequency=2) == 182
    assert period_days(market="Euro government", basis=0) == 360


def test_explain_shows_the_method_and_the_quasi_periods():
    working = xlbond.explain(**BOND, **GILT)
    assert (working.method, working.ex_dividend, working.notes) == ("ICMA", False, ())
    assert working.quasi_periods == (
        (date(2024, 9, 7), date(2023, 9, 7), date(2024, 3, 7), 56, 182),
        (date(2024, 9, 7), date(2024, 3, 7), date(2024, 9, 7), 184, 184),
    )
    assert working.first_time == pytest.approx(1 + 55 / 182)
    assert "56 of 182 days, 2023-09-07 to 2024-03-07" in str(working)
    assert ["Method", "ICMA"] in [row[:2] for row in excel.EXPLAIN(**BOND, **GILT)]


def test_explain_counts_a_whole_quasi_period_of_a_long_last_coupon_as_one():
    """On actual/360, its 184 days earn one coupon, as any regular period does."""
    working = xlbond.explain(**BOND, basis=2, last_coupon="2026-07-15")
    assert working.quasi_periods == (
        (date(2027, 3, 7), date(2026, 7, 15), date(2027, 1, 15), 180, 180),
        (date(2027, 3, 7), date(2027, 1, 15), date(2027, 7, 15), 51, 180),
    )


def test_explain_says_when_a_gilt_is_ex_dividend():
    working = xlbond.explain("2023-12-04", "2032-06-07", 0.0425, 0.04, market="UK gilt")
    assert working.accrued_interest == pytest.approx(-2.125 * 3 / 183)
    assert "ex-dividend: the seller keeps the coupon of 2023-12-07" in str(working)


@pytest.mark.parametrize("year", [2050, 9999])
def test_explain_notes_a_last_coupon_that_may_be_the_most_recent_one(year):
    bond = f"{year - 5}-01-12", f"{year}-12-31", 0.05, 0.04
    [note] = xlbond.explain(*bond, last_coupon=f"{year - 6}-11-01").notes
    assert "not the most recent one" in note


def test_a_coupon_period_becomes_a_frame_with_the_index_given():
    maturities = pd.Series(["2027-03-07", "2030-06-07"], index=["a", "b"])
    frame = xlbond.coupon_period("2024-01-12", maturities, market=["UK gilt", None]).to_frame()
    assert frame.coupons.to_dict() == {"a": 7, "b": 13}
    assert frame.method.tolist() == ["ICMA", "street"]
    assert frame.ex_dividend_date.tolist() == [pd.Timestamp("2024-02-27"), pd.NaT]
    assert len(xlbond.coupon_period("2024-01-12", "2027-03-07").to_frame()) == 1
    assert len(xlbond.coupon_period("2024-01-12", "2027-03-07", [[1], [2]], [0, 1]).to_frame()) == 4


def test_cells_take_the_terms_after_basis():
    terms = None, None, None, *GILT.values()
    assert excel.PRICE_EXT(*BOND.values(), *terms) == xlbond.price(**BOND, **GILT)
    assert excel.COUPDAYS_EXT(BOND["settlement"], BOND["maturity"], *terms[1:]) == 56 + 184
    first = excel.CASHFLOWS(*BOND.values(), *terms)[0]
    assert first[:2] == [45542, pytest.approx(1.875 * (1 + 56 / 182))]


CALLABLE = "2025-06-01", "2035-06-01", 0.04, 100


def test_cells_take_the_calls_as_two_columns():
    calls = [["2030-06-01", 100], [None, ""], [45992, 99]]
    assert excel.YIELDWORST(*CALLABLE, calls) == pytest.approx(0.02)
    assert excel.WORSTDATE(*CALLABLE, calls) == 45992
    assert excel.PRICEWORST(*CALLABLE[:3], [[0.02], [0.0]], calls) == [[pytest.approx(100)], [101]]
    assert excel.YIELDWORST(*CALLABLE) == pytest.approx(0.04)


@pytest.mark.parametrize(
    ("calls", "shown"),
    [
        (45992, CellError.VALUE),
        ([[45992], [99]], CellError.VALUE),
        ([["Date", "Price"], [45992, 99]], CellError.VALUE),
        ([[45992, None]], CellError.NUM),
        ([["2036-01-01", 100]], CellError.NUM),
        ([[CellError.NA, 100]], CellError.NA),
        (CellError.REF, CellError.REF),
    ],
)
def test_bad_calls_in_cells(calls, shown):
    assert excel.YIELDWORST(*CALLABLE, calls) is shown
    assert excel.WORSTDATE(*CALLABLE, calls) is shown


def test_calls_that_may_be_one_for_each_bond_are_refused():
    maturities, calls = [["2035-06-01"], ["2036-06-01"]], [[45992, 99], [46992, 100]]
    assert excel.YIELDWORST("2025-06-01", maturities, 0.04, 100, calls) is CellError.VALUE


def test_a_changed_copy_of_a_coupon_period_keeps_its_method_and_ex_dividend_date():
    gilt = xlbond.coupon_period("1999-05-24", "2015-12-07", market="UK gilt")
    for other in (gilt._replace(coupons=1), copy.copy(gilt), pickle.loads(pickle.dumps(gilt))):
        assert (other.method, other.ex_dividend_date) == ("ICMA", date(1999, 5, 26))
    assert gilt._replace(coupons=1).coupons == 1
    assert (gilt._replace(method="other").method, gilt.method) == ("other", "ICMA")


def test_every_face_follows_the_declared_terms():
    stub = (Path(xlbond.__file__).parent / "__init__.pyi").read_text(encoding="utf-8")
    for name in OPTIONAL_TERMS:
        assert f"    {name}: _Kind" in stub
        assert hasattr(xlbond.explain(**BOND), name)
        for function in (xlbond.price, xlbond.explain, xlbond.yield_to_worst, excel.PRICE_EXT):
            assert name in inspect.signature(function).parameters


@pytest.mark.parametrize("function", [xlbond.price, xlbond.cash_flows])
@pytest.mark.parametrize("value", ["UK gilt", None])
def test_a_misspelt_term_is_refused(function, value):
    with pytest.raises(TypeError, match="unexpected keyword argument 'markets'"):
        function(**BOND, markets=value)
