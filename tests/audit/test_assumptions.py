"""What a file leaves open: the day, the region, and the digits past the tenth."""

import pytest

from tests.spreadsheet.saved import CALL, PRICE, Formula, array
from xlbond.excel import CellError

ON_TODAY = [
    "PRICE(TODAY(),B1,C1,D1,100,2)",
    "PRICE(NOW(),B1,C1,D1,100,2)",
    "PRICE(WORKDAY(TODAY()-1,1),B1,C1,D1,100,2)+0",
    "XB_PRICE_EXT(,B1,C1,D1)",
    "SUM(XB_PRICE_EXT(Z8:Z9,B1,C1,D1))/2",
]


@pytest.mark.parametrize("text", ON_TODAY)
@pytest.mark.parametrize("day", [14, 15, 16])
def test_today_is_the_day_of_saving_in_any_time_zone(verdict, text, day):
    formula = array(text, None, "H1")
    assert verdict(formula, PRICE + 5e-10, saved_at=f"2008-02-{day}T12:00:00Z") == "agrees"


@pytest.mark.parametrize("text", ON_TODAY)
def test_a_result_of_another_day_is_no_difference(verdict, text):
    formula = array(text, None, "H1")
    assert "day of saving" in verdict(formula, PRICE, saved_at="2008-02-20T12:00:00Z")
    assert "does not say when" in verdict(formula, PRICE)


def test_today_follows_1904_dates(verdict):
    more = {"saved_at": "2008-02-15T12:00:00Z", "settings": 'date1904="1"'}
    assert verdict(ON_TODAY[0], PRICE, {"B1": 43054 - 1462}, **more) == "agrees"


def test_today_and_the_order_of_a_date_are_tried_together(verdict):
    text = 'COUPDAYSNC(TODAY(),"01/03/2010",2,1)'  # from 15 February to 1 March 2008
    assert verdict(text, 15, saved_at="2008-02-16T01:00:00Z") == "agrees"


@pytest.mark.parametrize(
    ("settlement", "maturity"),
    [
        ("2/15/2008", "11/15/2017"),
        ("15.02.2008", "15.11.2017"),
        ("15-Feb-2008", "November 15, 2017"),
        ("2008/02/15", 43054),
        ("39493", "43054"),
    ],
)
@pytest.mark.parametrize("text", [CALL, f"IFERROR({CALL},0)", "XB_PRICE_EXT(A1,B1,C1,D1)"])
def test_dates_with_one_reading_are_checked(is_checked, text, settlement, maturity):
    assert is_checked(text, cells={"A1": settlement, "B1": maturity})


@pytest.mark.parametrize(
    "settlement",
    ['"2/15/2008"', 'DATEVALUE("2/15/2008")', "P1+0", "INDEX(P1:P2,1)", "INDEX(P1:P2,2)"],
)
def test_a_date_with_one_reading_may_pass_through_the_formula(verdict, is_checked, settlement):
    text, cells = f"PRICE({settlement},B1,C1,D1,100,2)", {"P1": "2/15/2008", "P2": "15/2/2008"}
    assert is_checked(text, cells=cells)
    assert "regional" in verdict(text, CellError.VALUE, cells)


@pytest.mark.parametrize("text", ["COUPNCD(A1,P1,1)", 'COUPNCD(A1,"03/04/2010",1)+0'])
def test_an_ambiguous_date_agrees_in_either_order_and_differs_in_none(verdict, text):
    march_4, april_3 = 39511, 39541
    verdicts = [verdict(text, day, {"P1": "03/04/2010"}) for day in (march_4, april_3, 39512)]
    assert verdicts == ["agrees", "agrees", "differs"]


def test_one_date_settles_the_order_of_another_in_the_same_call(report):
    cells = {"A1": "2/15/2008", "P1": "03/04/2010", "H1": Formula("COUPNCD(A1,P1,1)", 39541)}
    [found] = report(cells).differing
    assert found.ours == 39511


def test_a_range_of_text_dates_is_judged_cell_by_cell(report):
    formula = array("XB_COUPNCD(A1,P1:P3,1)", 39541, "H1:H3")
    dates = {"P1": "03/04/2010", "P2": "03/04/2011", "P3": "never"}
    found = report({**dates, "H1": formula, "H2": 39542, "H3": CellError.VALUE})
    assert (found.agreeing, [each.cell for each in found.differing]) == (2, ["H2"])


@pytest.mark.parametrize("date", ["2/15/2008", "15 February 2008"])
def test_a_region_may_not_read_a_date_at_all(verdict, date):
    assert "regional" in verdict(CALL, CellError.VALUE, {"A1": date})
    assert "regional" in verdict(f"IFERROR({CALL},99.5)", 99.5, {"A1": date})


@pytest.mark.parametrize(
    ("text", "saved", "expected"),
    [
        (CALL, 94.63436162, "agrees"),
        (CALL, 94.63436163, "differs"),
        (CALL, 94.6343616, "differs"),
        (f"{CALL}*10000", 946343.6162, "agrees"),
        (f"{CALL}*10000", 946343.6163, "differs"),
        (f"{CALL}*2", 189.2687232, "agrees"),
        (f"ROUND({CALL}*10^9,0)", 94634361620, "agrees"),
        (f"ROUND({CALL}*10^9,0)", 94634361625, "differs"),
        ("COUPDAYBS(A1,B1,2)/7", 12.85714286, "agrees"),
        ("COUPDAYBS(A1,B1,2)/7", 12.85714285, "differs"),
    ],
)
def test_a_file_of_ten_digit_results_agrees_to_ten_digits(verdict, text, saved, expected):
    assert verdict(text, saved, {"Z1": 1 / 3}) == expected


def test_one_longer_result_shows_that_a_file_keeps_all_digits(verdict):
    assert verdict(f"{CALL}*2", 189.2687232, {"Z1": Formula("1/3", 1 / 3)}) == "differs"


@pytest.mark.parametrize("price", ["P1", "SUM(P1:P2)"])
def test_ten_digit_inputs_were_exact_when_the_result_was_calculated(verdict, price):
    rounded, typed = {"P1": Formula("300.1/3", 100.0333333)}, {"P1": 100.0333333}
    text, right = f"TBILLYIELD(A1,A1+1,{price}-1/20)", (100 / (300.1 / 3 - 0.05) - 1) * 360
    saved = float(f"{right:.10g}")
    assert [verdict(text, saved, cells) for cells in (rounded, typed)] == ["agrees", "differs"]
    assert verdict(text, round(saved + 1e-6, 10), rounded) == "differs"
    assert verdict(f"{CALL}-{price}", round(PRICE - 300.1 / 3, 9), rounded) == "agrees"
