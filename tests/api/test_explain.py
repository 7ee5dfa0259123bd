from datetime import date
from math import fsum, nan

import pandas as pd
import pytest

import xlbond
from tests import plain
from tests.bonds import IRONCALC, random_bonds


def test_cash_flows_are_the_plain_ones_and_add_up_to_the_dirty_price():
    for bond in random_bonds(400):
        slow = plain.Bond(*bond)
        dates, amounts, factors, values = zip(*xlbond.cash_flows(*bond), strict=True)
        assert list(dates) == slow.period.payments
        assert amounts == pytest.approx(list(map(float, slow.amounts)), rel=1e-14)
        assert factors == pytest.approx(list(map(float, slow.factors)), rel=1e-13)
        assert fsum(values) == pytest.approx(xlbond.dirty_price(*bond), rel=1e-13)


def test_cash_flows_go_straight_into_a_data_frame():
    frame = pd.DataFrame(xlbond.cash_flows(*IRONCALC))
    assert list(frame) == ["date", "amount", "discount_factor", "present_value"]
    assert (len(frame), frame.date[0], frame.amount[9]) == (10, date(2025, 12, 1), 101)


def test_explain_shows_the_working_that_ironcalc_publishes():
    bond = xlbond.explain("17 July 2025", 47635, "2%", 0.03, basis="actual")
    lines = {line[:17].strip(): line[17:].split()[0] for line in str(bond).splitlines()}
    assert (lines["Settlement"], lines["Maturity"]) == ("2025-07-17", "2030-06-01")
    assert [lines[name] for name in ("N", "E", "A", "DSC")] == ["10", "183", "46", "137"]
    assert (lines["Rate"], lines["Basis"], lines["Formula"]) == ("0.02", "1", "compound")
    assert bond.clean_price == pytest.approx(95.4952, abs=5e-5)
    assert bond.accrued_interest == pytest.approx(46 / 183)
    assert bond.dirty_price == pytest.approx(bond.clean_price + 46 / 183)
    assert bond.notes == ()


def test_explain_says_when_the_last_period_formula_applies():
    assert xlbond.explain(*IRONCALC._replace(maturity="2025-12-01")).formula == "last period"


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        ({"rate": 5}, "rate 5 means 500% a year. If you meant 5%, use 0.05."),
        ({"redemption": 1}, "redemption 1 is per 100 of face value"),
        ({"yld": -0.01}, "would refuse this with #NUM!: yld -0.01 must be 0 or more"),
        ({"frequency": 12}, "would refuse this with #NUM!: frequency 12 must be 1, 2 or 4"),
        ({"basis": "GERMAN"}, "would refuse this with #NUM!: basis 5 must be a number from 0 to 4"),
        ({"settlement": "1900-01-05"}, "the previous coupon falls before 1900"),
        ({"settlement": "2025-11-30", "basis": 2}, "DSC is not above 0"),
    ],
)
def test_explain_points_out_the_usual_slips(changes, note):
    [found] = xlbond.explain(*IRONCALC._replace(**changes)).notes
    assert note in found


@pytest.mark.parametrize("function", [xlbond.cash_flows, xlbond.explain])
@pytest.mark.parametrize(
    ("yld", "why"),
    [([0.01, 0.02], "takes one bond"), (nan, "is missing"), (-3, "gives no finite price")],
)
def test_one_whole_bond_is_needed(function, yld, why):
    with pytest.raises(xlbond.BondError, match=f"^yld .*{why}"):
        function(*IRONCALC._replace(yld=yld))
