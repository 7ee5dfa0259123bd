import pytest

import xlbond
from tests.bonds import IRONCALC, Bond, serial
from xlbond import excel
from xlbond.excel import CellError
from xlbond.excel.values import OMITTED

CELLS = Bond(*IRONCALC.cells)


def test_cashflows_spills_a_row_a_payment_with_serial_dates():
    rows = [[serial(flow.date), *flow[1:]] for flow in xlbond.cash_flows(*IRONCALC)]
    assert excel.CASHFLOWS(*CELLS) == excel.CASHFLOWS(*([[cell]] for cell in CELLS)) == rows
    assert excel.CASHFLOWS(*IRONCALC, date1904=True) == [[day - 1462, *rest] for day, *rest in rows]


def test_explain_spills_the_working():
    values = {label: value for label, value, _ in excel.EXPLAIN(*CELLS)}
    assert [values[name] for name in ("N", "E", "A", "DSC")] == [10, 183, 46, 137]
    assert values["Settlement"] == CELLS.settlement
    assert values["Clean price"] == pytest.approx(95.4952, abs=5e-5)
    assert "Note" not in values


@pytest.mark.parametrize(
    ("changes", "error", "why"),
    [
        ({"settlement": 50000}, CellError.NUM, "settlement 50000 (2036-11-21) must be before"),
        ({"frequency": 182}, CellError.NUM, "needs basis 9"),
        ({"yld": -3}, CellError.NUM, "gives no finite price"),
        ({"basis": "ACT"}, CellError.VALUE, "basis 'ACT' cannot be read"),
        ({"rate": CellError.REF}, CellError.REF, "rate holds the error #REF!"),
        ({"rate": [[0.01], [0.02]]}, CellError.VALUE, "rate is a range"),
    ],
)
def test_explain_says_in_words_why_a_bond_gives_an_error(changes, error, why):
    cells = CELLS._replace(**changes)
    assert excel.CASHFLOWS(*cells) is error
    [[label, verdict, words]] = excel.EXPLAIN(*cells)
    assert (label, verdict) == ("Error", f"gives {error.value}")
    assert why in words


@pytest.mark.parametrize(
    ("changes", "note"),
    [
        ({"yld": 3}, "If you meant 3%"),
        ({"basis": "ACTUAL"}, "would refuse this with #VALUE!: basis 'ACTUAL'"),
        ({"redemption": None}, "would refuse this with #NUM!: redemption (not given, so 0)"),
        ({"rate": OMITTED}, "would refuse this with #VALUE!: rate is left out"),
    ],
)
def test_explain_ends_with_its_notes(changes, note):
    label, _, words = excel.EXPLAIN(*CELLS._replace(**changes))[-1]
    assert label == "Note"
    assert note in words
