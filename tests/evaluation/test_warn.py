"""Python warns once of a slip that gives a plausible wrong number, and of nothing else."""

import warnings
from datetime import date

import numpy as np
import pytest

import xlbond
from xlbond import excel

BOND = {"settlement": "2027-04-20", "maturity": "2036-08-31", "rate": 0.04}
FROM_YIELD, FROM_PRICE = BOND | {"yld": 0.05}, BOND | {"price": 99}
BILL = {"settlement": "2025-07-17", "maturity": "2025-08-14"}
ROUTES = pytest.mark.parametrize("copies", [None, 3, 200_000])


def said(function, given, copies=None, **changes):
    """The warnings of a call. In a column, the first of the changes is the last bond's alone."""
    if copies:
        name, value = next(iter(changes.items()))
        column = np.full(copies, given.get(name, value), object)
        column[-1] = value
        changes[name] = column
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        function(**given | changes)
    assert all(each.filename == __file__ and each.category is xlbond.BondWarning for each in caught)
    return [str(each.message) for each in caught]


@ROUTES
@pytest.mark.parametrize(
    ("function", "given", "changes", "words"),
    [
        (xlbond.price, FROM_YIELD, {"rate": 4.125}, "If you meant 4.125%, use 0.04125"),
        (xlbond.price, FROM_YIELD, {"yld": 4.2}, "yld 4.2 means 420% a year"),
        (xlbond.duration, FROM_YIELD, {"yld": 1}, "yld 1 means 100% a year"),
        (xlbond.bill_price, BILL | {"discount": 0.04}, {"discount": 4}, "If you meant 4%"),
        *(
            (xlbond.price, FROM_YIELD, {"redemption": n}, f"use frequency={n}")
            for n in (1, 2, 4, 6, 12)
        ),
        (xlbond.price, FROM_YIELD, {"redemption": 1000}, "redemption 1000 is per 100"),
        (xlbond.bond_yield, FROM_PRICE, {"price": 0.99}, "price 0.99 is per 100"),
        (xlbond.bond_yield, FROM_PRICE, {"price": 990}, "price 990 is per 100"),
        (xlbond.bond_yield, FROM_PRICE, {"price": 501}, "price 501 is per 100"),
        (xlbond.bill_yield, BILL | {"price": 99}, {"price": 0.99}, "price 0.99 is per 100"),
        (xlbond.price, FROM_YIELD, {"settlement": 2027}, "2027 is the Excel serial of 1905-07-19"),
        (xlbond.price, FROM_YIELD, {"settlement": 1900}, "1900 is the Excel serial of 1905-03-14"),
        (xlbond.price, FROM_YIELD, {"settlement": 2200}, "2200 is the Excel serial of 1906-01-08"),
        (xlbond.price, FROM_YIELD, {"last_coupon": "2034-08-30"}, "starts a long last period"),
        (xlbond.price, FROM_YIELD, {"last_coupon": "2027-02-28"}, "not the most recent one"),
        (xlbond.price, FROM_YIELD | {"basis": 0}, {"basis": "30/360 ISDA"}, "the German rule"),
    ],
)
def test_a_likely_slip_warns_once_at_the_callers_line(function, given, changes, words, copies):
    [message] = said(function, given, copies, **changes)
    assert words in message


@ROUTES
@pytest.mark.parametrize(
    ("calls", "words"),
    [
        ([("2026-08-31", 101), ("2027-04-20", 100), (None, 100)], "callable now"),
        ([("2030-08-31", 1.01)], "calls[0] price 1.01 is per 100"),
        ([("2030-08-31", 1010)], "calls[0] price 1010 is per 100"),
    ],
)
def test_a_slip_in_the_calls_warns(calls, words, copies):
    [message] = said(xlbond.yield_to_worst, FROM_PRICE, copies, rate=0.04, calls=calls)
    assert words in message


def test_several_slips_make_one_warning():
    [message] = said(xlbond.price, FROM_YIELD, rate=4, yld=5, redemption=2)
    assert all(words in message for words in ("rate 4", "yld 5", "redemption 2"))


@pytest.mark.parametrize("name", FROM_YIELD)
def test_none_among_other_values_warns(name):
    [message] = said(xlbond.price, FROM_YIELD, **{name: [FROM_YIELD[name], None]}, errors="coerce")
    assert f"None in the list of {name} means" in message


def test_none_among_trade_dates_warns():
    trades = {"trade_date": ["2026-01-30", None], "market": "UK gilt"}
    [message] = said(xlbond.settlement_date, trades)
    assert "None in the list of trade_date means today" in message


@ROUTES
@pytest.mark.parametrize(
    ("changes", "warns"),
    [
        ({"basis": "30/360"}, False),  # 50 days from 28 February, on the US rule too
        ({"basis": "30/360", "market": "US municipal"}, True),  # 52
        ({"basis": "30/360", "settlement": "2027-05-31"}, True),  # 90, and 91
        ({"basis": "30/360 NON-EOM", "settlement": "2027-05-31"}, True),
        ({"basis": "GERMAN", "settlement": "2027-05-31"}, False),
        ({"basis": 5, "settlement": "2027-05-31"}, False),
        ({"basis": "30/360 ISDA", "maturity": "2036-08-15"}, False),
    ],
)
def test_a_basis_with_two_meanings_warns_only_where_they_differ(changes, warns, copies):
    assert len(said(xlbond.price, FROM_YIELD, copies, **changes)) == warns
    notes = xlbond.explain(**FROM_YIELD | changes).notes
    assert any("the German rule" in note for note in notes) == warns


@ROUTES
@pytest.mark.parametrize(
    ("function", "given", "changes"),
    [
        (xlbond.price, FROM_YIELD, {"rate": 0.99, "yld": 0.99, "redemption": 3}),
        (xlbond.price, FROM_YIELD, {"redemption": 0}),
        (xlbond.price, FROM_YIELD, {"settlement": date(1905, 7, 19)}),
        (xlbond.price, FROM_YIELD, {"settlement": 19050719}),
        (xlbond.price, FROM_YIELD, {"last_coupon": "2034-08-31", "dated": None}),
        (xlbond.bond_yield, FROM_PRICE, {"price": 1.5, "rate": 0}),
        (xlbond.bond_yield, FROM_PRICE, {"price": np.nan}),
        (xlbond.bond_yield, FROM_PRICE, {"price": 500}),
        (xlbond.yield_to_worst, FROM_PRICE, {"rate": 0.04, "calls": [(None, None)]}),
        (xlbond.yield_to_worst, FROM_PRICE, {"rate": 0.04, "calls": [("2027-04-21", 100)]}),
    ],
)
def test_ordinary_values_and_gaps_do_not_warn(function, given, changes, copies):
    assert not said(function, given, copies, **changes)


@pytest.mark.parametrize("function", [excel.PRICE_EXT, excel.EXPLAIN])
def test_cells_do_not_warn(function):
    assert not said(function, FROM_YIELD, rate=4.125)
