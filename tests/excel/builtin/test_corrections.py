"""Where Excel is wrong, the standard value and the formula that gives it."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.bonds import bonds, good_cells
from tests.test_any_input import CELL
from xlbond.excel.declarations import FUNCTIONS, FUNCTIONS_BY_NAME
from xlbond.excel.values import OMITTED

LONG_FIRST = "2001-05-14", "2004-03-31", "2001-03-31", "2003-03-31"
DRIFTING_LAST = "1993-11-30", "1994-01-31", "1992-11-30"
PAST_A_COUPON = "2021-06-01", "2021-12-01", "2022-03-01", 0.025, 5000, 2, 1

# Two years' coupon in 321/365 + 1 years, and the last one a year later, less 44 days accrued.
LONG_FIRST_PRICE = (14 + 107 / 1.03) / 1.03 ** (1 + 321 / 365) - 7 * 44 / 365
# Four quarters accrued, and 62 days of a quarter of 90 to run.
LAST_PRICE = (107 + 1.75 * 62 / 90) / (1 + 0.0075 * 62 / 90) - 7


def opinion(name, *cells, **settings):
    return FUNCTIONS_BY_NAME[name].correction(*cells, **settings)


@pytest.mark.parametrize(
    ("name", "cells", "standard"),
    [
        ("ODDFPRICE", (*LONG_FIRST, 0.07, 0.03, 100, 1, 1), LONG_FIRST_PRICE),
        ("ODDFYIELD", (*LONG_FIRST, 0.07, LONG_FIRST_PRICE, 100, 1, 1), 0.03),
        ("ODDLPRICE", (*DRIFTING_LAST, 0.07, 0.03, 100, 4, 1), LAST_PRICE),
        ("ODDLYIELD", (*DRIFTING_LAST, 0.07, LAST_PRICE, 100, 4, 1), 0.03),
        ("ACCRINT", ("2017-06-01", "2017-12-01", "2017-07-01", 0.33, 3000, 4, 1), 247.5 * 30 / 92),
        ("ACCRINT", (*PAST_A_COUPON, False), 62.5 * 90 / 182),
        # Excel's is negative.
        (
            "ACCRINT",
            ("2020-10-31", "2021-07-31", "2021-02-15", 0.025, 5000, 4, 0, False),
            31.25 * 105 / 90,
        ),
        # The next coupon is on 28 February, which as a maturity would move the 30th to the 31st.
        ("ACCRINT", ("2020-01-01", "2020-08-30", "2022-10-01", 0.1, 100, 2, 1, 0), 5 * 32 / 182),
        ("ACCRINT", ("2021-01-01", "2020-08-01", "2021-03-01", 0.1, 100, 2, 0, 0), 5 * 30 / 180),
        ("DAYS360", ("2024-02-29", "2025-02-28"), 360),
        ("DAYS360", ("2025-02-28", "2024-02-29"), -360),
    ],
)
def test_the_standard_value_is_the_one_worked_by_hand(name, cells, standard):
    assert opinion(name, *cells).value == pytest.approx(standard, rel=1e-12)


def test_a_bill_that_spans_29_february_has_a_year_of_366_days():
    rate = opinion("TBILLEQ", "2020-01-01", "2020-10-27", 0.05).value
    grown = (1 + rate / 2) * (1 + rate * (300 / 366 - 0.5))
    assert grown * (100 - 5 * 300 / 360) == pytest.approx(100)


def test_the_formula_holds_constants_that_are_right_on_either_date_system():
    serials = [(date.fromisoformat(day) - date(1904, 1, 1)).days for day in LONG_FIRST]
    formula = opinion("ODDFPRICE", *serials, "7%", 0.03, 100, 1.9, 1, date1904=True).formula
    assert formula == (
        "=XB_PRICE_EXT(DATE(2001,5,14),DATE(2004,3,31),0.07,0.03,100,1,1,,"
        "DATE(2001,3,31),DATE(2003,3,31))"
    )


def test_the_formula_for_accrued_interest_is_scaled_to_par():
    assert opinion("ACCRINT", *PAST_A_COUPON[:-1], OMITTED, False).formula == (
        "=XB_ACCRUED(DATE(2022,3,1),DATE(2022,6,1),0.025,2,0,,DATE(2021,6,1),DATE(2021,12,1))*50"
    )


def test_the_threshold_is_a_hundredth_per_100_whatever_the_par():
    # Excel divides 90 days by 183 and not 182: 0.135 per 100 for each unit of the rate.
    dates = PAST_A_COUPON[:3]
    assert opinion("ACCRINT", *dates, 0.073, 1e9, 2, 1) is None
    assert opinion("ACCRINT", *dates, 0.075, 1, 2, 1).value == pytest.approx(0.0375 * 272 / 182)


@pytest.mark.parametrize(
    ("name", "cells"),
    [
        ("ODDFPRICE", ("2008-11-11", "2021-03-01", "2008-10-15", "2009-03-01", 0.08, 0.06, 100, 2)),
        ("ODDLYIELD", ("2008-04-20", "2008-06-15", "2007-12-24", 0.0375, 99.875, 100, 2)),
        ("TBILLEQ", ("2021-01-01", "2021-10-27", 0.05)),
        ("DAYS360", ("2024-02-29", "2024-03-31")),
        ("DAYS360", ("2024-02-29", "2025-02-28", True)),
        ("TBILLEQ", (None, 300, 0.5)),
        ("ODDFPRICE", (*LONG_FIRST, -0.07, 0.03, 100, 1, 1)),
        ("ACCRINT", ("9999-01-01", "9999-02-01", "9999-12-01", 0.1, 100, 2, 0, False)),
    ],
)
def test_there_is_none_where_excel_is_right_or_has_no_rival(name, cells):
    assert opinion(name, *cells) is None


@given(st.sampled_from([each for each in FUNCTIONS if each.correction]), st.data())
def test_any_cells_give_none_or_another_number(declared, data):
    cells = good_cells(declared, data.draw(bonds(in_excel=True)))
    cells |= data.draw(st.dictionaries(st.sampled_from(list(cells)), CELL, max_size=2))
    found = declared.correction(*cells.values())
    assert found is None or abs(found.value - declared.call(**cells)) > 0
