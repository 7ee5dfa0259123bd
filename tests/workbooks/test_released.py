"""Users have copies of the reference workbook as commits 688f42a and d77310d shipped it."""

import re
import shutil
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple
from xml.sax.saxutils import escape

import pytest
from openpyxl.utils import coordinate_to_tuple

from tests.workbooks.copies import rewrite
from xlbond.audit import audit
from xlbond.excel import CellError
from xlbond.excel.declarations import FUNCTIONS_BY_NAME


class Release(NamedTuple):
    path: Path
    checks: int
    calls: int  # to our functions, which the audit can judge: the first sheet has some too
    passed_over: list[tuple[str, str]]  # errors from text with digits, such as "ACT/366"


HERE = Path(__file__).parent
RELEASES = {
    "0.1": Release(HERE / "released.xlsx", 396, 395 + 8, [("Errors", "K38")]),
    "0.2": Release(HERE / "released-0.2.xlsx", 447, 446 + 8, [("Errors", "K38")]),
}


@pytest.fixture(scope="module", params=RELEASES)
def release(request):
    return RELEASES[request.param]


@pytest.fixture(scope="module")
def checked(check, release):
    return check(release.path)


def test_every_check_still_passes(checked, release):
    assert (checked.status, checked.lines[-1]) == (0, f"{release.checks} passed, 0 failed")


def test_a_copy_saved_with_those_results_audits_clean(checked, release, tmp_path):
    """It ships with none. Excel's own functions get none here either, for want of Excel."""
    sheets = {f"sheet{n}": cells for n, cells in enumerate(checked.cells.values(), 1)}

    def with_results(part, xml):
        def saved(found):
            place, attributes, formula = found.groups()
            if formula.partition("(")[0] in FUNCTIONS_BY_NAME:
                return found[0]
            value = sheets[Path(part).stem].get(coordinate_to_tuple(place), "")
            if isinstance(value, CellError):
                kind, value = "e", value.value
            elif isinstance(value, bool):
                kind, value = "b", int(value)
            else:
                kind = "str" if isinstance(value, str) else "n"
            result = f"<f>{formula}</f><v>{escape(str(value))}</v>"
            return f'<c r="{place}"{attributes} t="{kind}">{result}</c>'

        xml = xml.replace(' fullCalcOnLoad="1"', "")
        xml = re.sub(r"[-\d]+(?=T[:\d]+Z</dcterms:modified>)", str(datetime.now(UTC).date()), xml)
        return re.sub(r'<c r="(\w+)"([^>]*)><f>([^<]*)</f><v ?(?:/>|></v>)</c>', saved, xml)

    path = shutil.copy(release.path, tmp_path)
    rewrite(path, with_results)
    report = audit(path)
    assert report.differing == []
    assert {note.sheet for note in report.notes} <= {"Securities"}  # where Excel itself is wrong
    passed_over = [(each.sheet, each.cell) for each in report.not_checked if "XB_" in each.formula]
    assert passed_over == release.passed_over
    assert report.agreeing == release.calls
