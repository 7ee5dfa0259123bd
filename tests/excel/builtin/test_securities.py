"""Excel's functions on odd coupons, accrued interest, single payments and day counts."""

from datetime import date

import pytest
from dateutil.relativedelta import relativedelta
from hypothesis import given
from hypothesis import strategies as st

from tests.bonds import bonds, good_cells, serial
from workbooks.microsoft_examples import EXAMPLES
from xlbond import excel
from xlbond.core.dates.calendar import split
from xlbond.core.ops import SCALARS
from xlbond.excel import CellError
from xlbond.excel.builtin.stepping import ChainedDates
from xlbond.excel.declarations import FUNCTIONS_BY_NAME
from xlbond.excel.values import OMITTED

NUM, VALUE = CellError.NUM, CellError.VALUE
LAST_SERIAL = 2958465


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.function)
def test_microsofts_example(example):
    declared = FUNCTIONS_BY_NAME[example.function]
    tolerance = {"YEARFRAC": 5e-9, "ODDFYIELD": 1e-12}.get(example.function, 0)  # printed, solved
    expected = pytest.approx(float(example.expected), rel=1e-13, abs=tolerance)
    assert declared.call(*example.inputs) == expected


# The values from Excel below are quoted from the rustsheet project's notes and tests.


@pytest.mark.parametrize(
    ("issue", "basis", "in_excel"),
    [
        ("2023-07-01", 1, 99.1193),
        ("2023-07-01", 4, 99.1185),
        # Long by their days, and so discounted for a whole period too many.
        ("2023-06-30", 2, 96.2098),
        ("2023-06-30", 3, 96.2158),
        # Exactly E days.
        ("2023-07-01", 0, NUM),
        ("2023-07-04", 2, NUM),
    ],
)
def test_a_first_period_is_short_or_long_by_its_days_and_may_not_be_neither(issue, basis, in_excel):
    price = excel.ODDFPRICE(
        "2023-08-01", "2024-06-30", issue, "2023-12-31", 0.05, 0.06, 100, 2, basis
    )
    assert price == pytest.approx(in_excel, abs=5e-5)


@pytest.mark.parametrize(
    ("maturity", "in_excel"), [("2025-02-28", 98.9344), ("2025-02-27", NUM), ("2024-08-31", NUM)]
)
def test_the_first_coupon_must_be_a_coupon_date_before_maturity(maturity, in_excel):
    price = excel.ODDFPRICE("2024-02-01", maturity, "2024-01-01", "2024-08-31", 0.05, 0.06, 100, 2)
    assert price == pytest.approx(in_excel, abs=5e-5)


@pytest.mark.parametrize(
    ("price", "in_excel"), [(1, 3.9188814666622176), (1000, -0.19969492032817104)]
)
def test_oddfyield_finds_yields_far_from_par_and_below_zero(price, in_excel):
    found = excel.ODDFYIELD(43831, 47484, 43800, 44013, 0.05, price, 100, 2, 0)
    assert found == pytest.approx(in_excel, rel=1e-10)


@pytest.mark.parametrize(
    ("name", "cells", "in_excel"),
    [
        ("YEARFRAC", (33752, None), 33268 / 360),
        ("YEARFRAC", (59, 27182), 74.25555555555556),
        ("YEARFRAC", (48344, 1, 1), 132.35660175388034),
        ("ACCRINTM", (0, 366, 0.1, 1000, 0), 100.27777777777777),
        ("DISC", (0, 366, 95, 100, 4), 0.05),
        ("INTRATE", (0, 43466, 1000, 1100), 0.0008403165192222404),
        ("PRICEDISC", (0, 43466, 0.05, 100), -495.0138888888889),
        ("PRICEMAT", (59, 400, 0, 0.05, 0.06, 0), 99.07605454704901),
        ("TBILLYIELD", (0, 366, 98), 0.020073603211776512),
        ("TBILLYIELD", (0, 367, 98), NUM),
        ("TBILLEQ", (0, 366, 0.1), 0.11013984535998977),
        ("ACCRINT", (61, 182, 122, 0.05, 1000, 4), NUM),  # a period from 31 December 1899
        ("ACCRINT", (92, 182, "9990-06-30", 0.05, 1000, 4), 404512.3611111111),
    ],
)
def test_a_blank_date_and_early_1900_count_on_excels_calendar(name, cells, in_excel):
    function = getattr(excel, name)
    expected = NUM if in_excel is NUM else pytest.approx(in_excel, rel=1e-13)
    assert function(*cells) == expected
    assert function([cells[0]] * 2, *cells[1:]) == [[expected] * 2]


def test_a_bill_from_29_february_may_run_to_1_march():
    prices = excel.TBILLPRICE("2024-02-29", ["2025-03-01", "2025-03-02"], 0.1)
    assert prices == [[pytest.approx(89.83333333333333), NUM]]


# The rest follow from the rules in docs/securities.md.


@pytest.mark.parametrize(
    ("name", "argument", "too_early"),
    [
        ("ODDFPRICE", "settlement", "issue"),
        ("ODDFYIELD", "first_coupon", "settlement"),
        ("ODDLPRICE", "settlement", "last_interest"),
        ("ODDLYIELD", "maturity", "settlement"),
        ("ACCRINT", "settlement", "issue"),
        ("PRICEMAT", "settlement", "issue"),
        ("YIELDMAT", "maturity", "settlement"),
        *((name, "maturity", "settlement") for name in ("PRICEDISC", "DISC", "RECEIVED")),
        *((name, "maturity", "settlement") for name in ("TBILLPRICE", "TBILLYIELD", "TBILLEQ")),
    ],
)
def test_dates_must_come_strictly_in_order(name, argument, too_early):
    declared = FUNCTIONS_BY_NAME[name]
    cells = good_cells(declared)
    dates = [cells[argument], cells[too_early], cells[too_early] - 1]
    [[good, same_day, day_before]] = declared.call(**cells | {argument: dates})
    assert (type(good), same_day, day_before) == (float, NUM, NUM)


@pytest.mark.parametrize(
    ("name", "argument"),
    [("ODDFPRICE", "issue"), ("ODDLPRICE", "last_interest"), ("ACCRINT", "issue")],
)
def test_coupons_do_not_accrue_from_a_blank(name, argument):
    declared = FUNCTIONS_BY_NAME[name]
    assert declared.call(**good_cells(declared) | {argument: None}) is NUM


def test_no_days_to_run_give_a_price_but_no_rate():
    dates = "2024-01-30", "2024-01-31"
    assert excel.PRICEDISC(*dates, 0.05, 100) == 100
    assert excel.DISC(*dates, 99, 100) is excel.INTRATE(*dates, 99, 100) is NUM
    assert excel.ACCRINTM(dates[0], dates[0], 0.05, 100) == 0


def test_a_discount_may_not_use_up_a_bill_or_an_investment():
    assert excel.TBILLPRICE(1000, 1100, 4) is excel.TBILLEQ(1000, 1100, 4) is NUM
    assert excel.RECEIVED(1000, 1360, 100, 1, 2) is NUM


def test_a_skipped_par_is_1000_and_a_blank_one_is_refused():
    dates = "2024-01-01", "2024-07-01"
    assert excel.ACCRINTM(*dates, 0.1, [OMITTED, None]) == [[50, NUM]]


def test_days360_takes_any_number_or_the_word_for_its_method():
    methods = [None, 0, "false", 0.0001, -2, True, "TRUE", "abc", " TRUE"]
    counts = excel.DAYS360("2025-01-01", "2025-01-31", methods)
    assert counts == [[30, 30, 30, 29, 29, 29, 29, VALUE, VALUE]]


def test_days360_rounds_to_the_second_and_takes_true_for_a_date():
    assert excel.DAYS360(45992, [46000.9999, 46000.999999]) == [[8, 9]]
    assert excel.DAYS360(False, True) == 1
    assert excel.DAYS360(1, LAST_SERIAL + 0.999999) is NUM


def test_eight_thousand_years_of_odd_period_still_give_the_result():
    # Quarters from the 15th on 30/360 are all 90 days, so the years can be counted by hand.
    first, last = date(1901, 1, 15), date(9999, 10, 15)
    settlement = first + relativedelta(years=8000)
    assert excel.ACCRINT(first, last, settlement, 0.05, 100, 4) == pytest.approx(8000 * 5)
    odd_last = excel.ODDLPRICE(settlement, last, first, 0.05, 0, 100, 4)
    assert odd_last == pytest.approx(100 + 98.75 * 5)
    odd_first = excel.ODDFPRICE(settlement, last, first, date(9999, 7, 15), 0.05, 0, 100, 4)
    assert odd_first == pytest.approx(100 + 98.75 * 5)


@given(bonds(in_excel=True), st.sampled_from([-1, 1]), st.integers(1, 40))
def test_a_chain_is_each_date_stepped_from_the_one_before(bond, direction, count):
    step = direction * 12 // bond.frequency
    dates = [bond.maturity]
    for _ in range(count):
        dates.append(dates[-1] + relativedelta(months=step))
    days = list(map(serial, dates))
    chain = ChainedDates(split(SCALARS, days[0]), step)
    assert [chain.date(SCALARS, steps).number for steps in range(count + 1)] == days
    assert chain.steps_short_of(SCALARS, days[-1]) == count - 1
    assert chain.steps_short_of(SCALARS, days[-1] + direction) == count
