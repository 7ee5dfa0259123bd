"""IronCalc, a spreadsheet engine that follows Excel, as a second opinion on random securities."""

import random

import ironcalc
import pytest
from dateutil.relativedelta import relativedelta

from tests.bonds import columns, good_cells, random_bonds, serial
from workbooks.microsoft_examples import EXAMPLES
from xlbond import excel
from xlbond.excel import CellError
from xlbond.excel.declarations import FUNCTIONS_BY_NAME

NAMES = sorted({example.function for example in EXAMPLES})


def in_ironcalc(name, rows):
    model = ironcalc.create("securities", "en", "UTC", "en")
    for row, cells in enumerate(rows, 1):
        model.update_cell_with_formula(0, row, 1, f"={name}({','.join(map(str, cells))})".upper())
    model.evaluate()
    return [model.get_cell_value(0, row, 1) for row in range(1, len(rows) + 1)]


def random_cells(declared, bond, draw):
    """Odd periods from a day to ten years, with dates drawn toward month ends."""
    cells = good_cells(declared, bond)
    settlement = cells.get("settlement", 0)
    earlier = bond.settlement - relativedelta(months=draw.choice([1, 2, 5, 6, 12, 14, 120]))
    earlier += relativedelta(day=draw.choice([1, 15, 28, 29, 30, 31]))
    drawn = {
        "issue": draw.choice([serial(earlier), settlement - draw.randint(1, 400)]),
        "last_interest": serial(earlier),
        "first_interest": serial(bond.maturity + relativedelta(year=bond.settlement.year)),
        "calc_method": draw.random() < 0.5,
        "method": draw.random() < 0.5,
    }
    if "first_coupon" in cells and draw.random() < 0.5:
        terms = cells["maturity"], bond.frequency, bond.basis
        drawn["first_coupon"] = excel.COUPNCD(cells["first_coupon"], *terms)
    if declared.name.startswith("TBILL"):
        drawn["maturity"] = settlement + draw.choice([draw.randint(1, 364), 182, 183, 365, 366])
    return {name: drawn.get(name, value) for name, value in cells.items()}


def is_known_to_differ(name, bond, cells):
    """Where IronCalc is at odds with values from Excel."""
    if name.startswith("TBILL"):  # it refuses 29 February to 1 March of the next year
        from_leap_day = (bond.settlement.month, bond.settlement.day) == (2, 29)
        return from_leap_day and cells["maturity"] - cells["settlement"] == 366
    if name.startswith("ODD") and bond.maturity.day in (29, 30):  # February drags its coupons
        return True
    if not name.startswith("ODDF"):
        return False
    # It prices a first period of exactly E days.
    issue, first = cells["issue"], cells["first_coupon"]
    counted = round(360 * excel.YEARFRAC(issue, first, bond.basis))
    period = excel.COUPDAYS_EXT(cells["settlement"], first, bond.frequency, bond.basis)
    return period == (counted if bond.basis in (0, 4) else first - issue)


@pytest.mark.parametrize("name", NAMES)
def test_ironcalc_gives_the_same(name):
    declared, draw = FUNCTIONS_BY_NAME[name], random.Random(name)
    drawn = [(b, random_cells(declared, b, draw)) for b in random_bonds(500, in_excel=True)]
    rows = [list(cells.values()) for b, cells in drawn if not is_known_to_differ(name, b, cells)]
    theirs, [ours] = in_ironcalc(name, rows), declared.call(*columns(rows))
    assert sum(isinstance(result, float) for result in theirs) > 300
    for cells, our, their in zip(rows, ours, theirs, strict=True):
        if isinstance(their, float):
            assert our == pytest.approx(their, 1e-9, 1e-7 if declared.iterates else 1e-9), cells
        else:  # with no days to divide by, IronCalc has #DIV/0!; Excel's answer is not known
            assert (our, their) in ((CellError.NUM, "#NUM!"), (CellError.NUM, "#DIV/0!")), cells
