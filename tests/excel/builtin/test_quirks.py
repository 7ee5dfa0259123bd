"""Where Excel's other functions depart from its PRICE."""

import pytest

from xlbond import excel
from xlbond.excel import CellError


@pytest.mark.parametrize(
    ("settlement", "maturity", "in_excel", "actual"),
    [
        ("2012-02-29", "2015-08-31", 182, 184),
        ("2012-01-01", "2016-02-29", 184, 182),
        ("2030-11-15", "2031-02-28", 181, 181),
        ("2024-12-30", "2030-12-31", 184, 184),
        ("2023-11-15", "2025-02-28", 184, 182),
        ("1950-01-15", "2019-03-31", 181, 182),
    ],
)
def test_coupdays_on_basis_1_has_a_period_of_its_own(settlement, maturity, in_excel, actual):
    assert excel.COUPDAYS(settlement, maturity, 2, 1) == in_excel
    assert excel.COUPDAYS_EXT(settlement, maturity, 2, 1) == actual


def test_coupdaysnc_counts_the_days_and_is_not_e_less_a():
    terms = "2025-07-17", "2030-06-01", 2, 2
    assert excel.COUPDAYSNC(*terms) == 14 + 31 + 30 + 31 + 30 + 1
    assert excel.COUPDAYSNC_EXT(*terms) == 180 - 46


@pytest.mark.parametrize(
    ("bond", "published", "tolerance"),
    [
        # Quoted in LibreOffice bug 129361, and in ExcelFinancialFunctions issue 8.
        (("2019-12-16", "2019-12-30", 0.054, 100, 100, 2, 4), 0.05268806713, 5e-12),
        (("2015-09-21", "2015-10-15", 0.04625, 105.124, 100, 2, 0), -0.67429, 5e-6),
    ],
)
def test_yield_in_the_last_period(bond, published, tolerance):
    assert excel.YIELD(*bond) == pytest.approx(published, abs=tolerance)


def test_yield_in_the_last_period_takes_the_actual_period_on_basis_2():
    paid = 99 + 1 * 46 / 183
    by_hand = (101 - paid) / paid * 2 * 183 / 137
    assert excel.YIELD("2025-07-17", "2025-12-01", 0.02, 99, 100, 2, 2) == pytest.approx(by_hand)


@pytest.mark.parametrize("basis", [0, 4])
def test_yield_with_no_days_left_is_zero(basis):
    assert excel.YIELD("2024-01-30", "2024-01-31", 0.06, 99, 100, 2, basis) == 0


def test_a_date_out_of_range_is_refused_before_a_later_argument_is_read():
    assert excel.COUPDAYS(123456789, True, 4) is CellError.NUM
    assert excel.TBILLEQ(38887, -2, [CellError.NA, "x"]) == [[CellError.NUM] * 2]
    assert excel.COUPDAYS(True, 123456789, 4) is CellError.VALUE


def test_yield_takes_a_rate_of_zero_but_not_a_price_of_zero():
    assert excel.YIELD("2025-06-01", "2027-06-01", 0, 25, 100, 1) == pytest.approx(1)
    assert excel.YIELD("2025-07-01", "2027-06-01", 0.05, 0, 100, 1) is CellError.NUM


def test_a_previous_coupon_before_1900_is_zero_to_two_functions_and_an_error_to_price():
    assert excel.COUPPCD(1, 100, 2) == excel.COUPDAYBS(1, 100, 2) == 0
    assert excel.PRICE(1, 100, 0.05, 0.05, 100, 2) is CellError.NUM


def test_serial_1_is_the_first_of_january_1900():
    assert excel.PRICE(1, 183, 0.0575, 0.065, 100, 2, 0) == pytest.approx(99.63680387409201, 1e-14)
