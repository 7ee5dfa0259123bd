"""The notes under an explanation: likely slips, and what Excel would refuse."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

from xlbond.core.dates.calendar import day_number, to_date
from xlbond.core.schedule import Schedule
from xlbond.errors import ArgumentError
from xlbond.evaluation import measures, one_bond, warn
from xlbond.evaluation.calculation import Calculation
from xlbond.reading import excel_rules, input_warnings
from xlbond.reading.readers import DateSettings, Reader

_EXCELS_ARGUMENTS = "settlement", "maturity", "rate", "yld", "redemption", "frequency", "basis"


def fault_in(reader: Reader, value: Any) -> str | None:
    """What is wrong with one argument on its own."""
    try:
        reader.read(value)
    except ArgumentError as error:
        return str(error)
    return None


def excel_refusals(
    previous_coupon: date,
    cells: Sequence[Any],
    settings: DateSettings,
    fault_in: Callable[[Reader, Any], str | None] = fault_in,
) -> list[str]:
    """Why Excel's PRICE, given these cells, would not give the price that was explained."""
    readers = list(map(excel_rules.readers(settings).__getitem__, _EXCELS_ARGUMENTS))
    if faults := list(filter(None, map(fault_in, readers, cells))):
        return faults
    try:
        one_bond.evaluate(Calculation(measures.PRICE, readers), cells)
    except ArgumentError as error:
        return [str(error)]
    if cells[0] is None or day_number(previous_coupon) <= excel_rules.DAY_ZERO:
        return ["the previous coupon falls before 1900 (a blank settlement is day 0, not today)"]
    return []


def excel_notes(refusals: list[str], shown: str) -> list[str]:
    return [f"Excel's PRICE and XB_PRICE would refuse this with {shown}: {r}." for r in refusals]


def likely_slips(price: Calculation, given: Sequence[Any], schedule: Schedule) -> list[str]:
    """What Python warns of, and some less certain signs."""
    rate, yld, _ = price.others(one_bond.read(price, given))
    notes = list(warn.of_one_bond(price, given))
    for name, value in (("rate", rate), ("yld", yld)):
        if abs(value) >= 0.5:
            notes.append(input_warnings.as_percent(name, value))
    if schedule.tail > 2:
        last = to_date(schedule.terms.last_coupon)
        notes.append(input_warnings.LONG_LAST_PERIOD.format("last_coupon", last))
    if schedule.ex_dividend:
        notes.append(
            f"The bond is ex-dividend: the seller keeps the coupon of "
            f"{to_date(schedule.next_coupon)}, so accrued interest is negative."
        )
    if schedule.days_to_next_coupon <= 0 and not schedule.in_odd_period:
        notes.append(
            "DSC is not above 0: on this basis the days accrued fill the whole period, "
            "though the next coupon is still to come."
        )
    return list(dict.fromkeys(notes))
