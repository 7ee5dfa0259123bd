"""Which of several faults YEARFRAC reports, in each way that it is called."""

import pytest

from tests.spreadsheet.saved import Formula, write
from xlbond import excel, udfs
from xlbond.audit import audit
from xlbond.excel import CellError

NA, NUM, REF, VALUE = CellError.NA, CellError.NUM, CellError.REF, CellError.VALUE

BASIS_FIRST = [
    ((REF, 46000, NA), NA),
    ((45000, NA, 7), NUM),
    (("soon", 45000, -1), NUM),
    ((-20, 45000, "abc"), VALUE),
    ((NA, 45000, True), VALUE),
    ((45000, 46000, "2024-01-15"), NUM),  # date text is a serial number, and too high
    ((REF, 46000, "2024-01-15"), NUM),
]
THEN_FROM_THE_LEFT = [((REF, NA, 1), REF), ((-20, NA, 1), NUM), (("soon", -20, 1), VALUE)]
CASES = BASIS_FIRST + THEN_FROM_THE_LEFT


@pytest.mark.parametrize(("cells", "shown"), CASES)
def test_yearfrac_judges_its_basis_and_then_its_dates(cells, shown):
    assert excel.YEARFRAC(*cells) is shown
    assert udfs.YEARFRAC(*cells) == shown.value


def test_each_row_of_a_range_is_judged_alike():
    rows = [*(cells for cells, _ in CASES), (45000, 45180, 2)]
    columns = [[[cell] for cell in column] for column in zip(*rows, strict=True)]
    assert excel.YEARFRAC(*columns) == [*([shown] for _, shown in CASES), [0.5]]


@pytest.mark.parametrize(("cells", "shown"), CASES)
def test_the_audit_raises_no_alarm_at_excels_error(tmp_path, cells, shown):
    book = dict(zip(("A1", "B1", "C1"), cells, strict=True))
    found = audit(write(tmp_path / "a.xlsx", book | {"D1": Formula("YEARFRAC(A1,B1,C1)", shown)}))
    assert (found.checked, len(found.differing)) == (1, 0)


def test_other_functions_come_to_their_basis_last():
    assert excel.DISC(REF, 46000, 99, 100, NA) is REF
    assert excel.DAYS360(REF, 46000, NA) is REF
