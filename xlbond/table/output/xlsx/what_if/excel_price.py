"""Which bonds a spreadsheet's own PRICE can reprice."""

from datetime import date
from typing import NamedTuple

import numpy as np

from xlbond.core import pricing
from xlbond.core.basis import Basis
from xlbond.core.dates.calendar import day_number
from xlbond.core.ops import ARRAYS, Bools, Ints
from xlbond.core.schedule import Schedule, schedule_of
from xlbond.core.terms import Terms
from xlbond.table.output.xlsx.holdings import Holdings

_FIRST_DAY = day_number(date(1900, 3, 1))  # before it, spreadsheets disagree on the calendar


class ExcelTerms(NamedTuple):
    fits: Bools  # whether PRICE gives our price, at any yield that it takes
    frequency: Ints
    basis: Ints


def excel_terms(bonds: Holdings) -> ExcelTerms:
    """No market is named here. A bond fits if a plain one has its price, slope and curvature."""
    own = bonds.schedule()
    frequency, basis = own.terms.frequency, _nearest_basis(own)
    plain = schedule_of(ARRAYS, Terms(bonds["settlement"], bonds["maturity"], frequency, basis))
    amounts = bonds["rate"], bonds["xb_yield"], bonds["redemption"]
    with np.errstate(all="ignore"):
        curvature = pricing.convexity(ARRAYS, plain, *amounts)
        curvature *= pricing.dirty_price(ARRAYS, plain, *amounts)
        pairs = (
            (pricing.clean_price(ARRAYS, plain, *amounts), bonds["xb_price"]),
            (pricing.dv01(ARRAYS, plain, *amounts), bonds["xb_dv01"]),
            (curvature, bonds["xb_convexity"] * bonds["xb_dirty_price"]),
        )
    is_same = np.all([np.isclose(theirs, ours, 1e-11, 0) for theirs, ours in pairs], axis=0)
    is_taken = np.isin(frequency, (1, 2, 4)) & (bonds["rate"] >= 0)
    return ExcelTerms(is_same & is_taken & _programs_agree(plain), frequency, basis)


def _nearest_basis(bond: Schedule) -> Ints:
    """Not Excel's actual/360 or actual/365, on which LibreOffice counts DSC another way."""
    rules = bond.grid.rules
    thirty = np.where(rules.always_moves_31st_end, Basis.EBOND, Basis.BOND)
    return np.where(rules.thirty_day_months, thirty, Basis.ACTUAL).astype(np.int32)


def _programs_agree(bond: Schedule) -> Bools:
    """LibreOffice compounds in the last period. IronCalc lets February shorten earlier months."""
    grid = bond.grid
    pays_in_february = (grid.anchor.month - 1) % np.maximum(grid.step_months, 1) == 0
    is_dragged = pays_in_february & np.isin(grid.coupon_day, (29, 30))
    return (bond.coupons > 1) & ~is_dragged & (bond.previous_coupon >= _FIRST_DAY)
