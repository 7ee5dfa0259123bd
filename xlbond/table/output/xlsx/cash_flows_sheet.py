"""What the positions pay, month by month, if each is held to maturity."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from math import ceil
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlbond.core.cashflows import coupons
from xlbond.core.dates.calendar import in_month, split, to_date
from xlbond.core.ops import ARRAYS, SCALARS
from xlbond.core.schedule import bond_of
from xlbond.table.output.xlsx import charts
from xlbond.table.output.xlsx.holdings import Holdings
from xlbond.table.output.xlsx.style import HEADING, HEADING_HEIGHT, LEFT, NO_CURRENCY, RIGHT, Book

MAX_YEARS = 100  # listed month by month; one row has all that is later
_NAME, _HEADINGS_ROW = "Cash flows", 5
_CHARTED_MONTHS = 24
_BESIDE = {"x_offset": 20, "object_position": 3}  # a filter neither moves nor squeezes a chart
_PAYMENTS_AT_ONCE = 200_000


class Payment(NamedTuple):
    month: date  # its first day
    interest: float
    principal: float
    is_rest: bool = False  # it has all the later months too


class CashFlows:
    def __init__(self) -> None:
        # By currency, and by month number: the interest and the principal.
        self._sums = defaultdict[str, defaultdict[int, list[float]]](
            lambda: defaultdict(lambda: [0.0, 0.0])
        )
        self._bonds = Counter[str]()
        self.are_scaled = False  # by an FX rate or an index ratio

    def add(self, holdings: Holdings, currencies: Iterable[str]) -> None:
        """Of the currencies that have totals."""
        held = holdings.only(np.nan_to_num(holdings["per_point"]) != 0)
        self.are_scaled |= bool(np.any((held["exchange_rate"] != 1) | (held["index_ratio"] != 1)))
        for currency in currencies:
            for bonds in _of_like_length(held.only(held["currency"] == currency)):
                self._bonds[currency] += len(bonds)
                schedule, per_point = bonds.schedule(), bonds["per_point"]
                dates, _, shares = coupons(schedule)
                interest = shares * bond_of(schedule, bonds["rate"]).coupon * per_point
                self._add(currency, 0, dates, interest)
                self._add(currency, 1, bonds["maturity"], bonds["redemption"] * per_point)

    def _add(self, currency: str, kind: int, dates: NDArray[Any], amounts: NDArray[Any]) -> None:
        is_paid = amounts != 0
        sums = np.bincount(split(ARRAYS, dates[is_paid]).month, amounts[is_paid])
        for month in np.flatnonzero(sums).tolist():
            self._sums[currency][month][kind] += sums.item(month)

    def by_month(self) -> dict[str, list[Payment]]:
        """Every month from a currency's first payment to its last. The commonest one is first."""
        names = sorted(self._sums, key=lambda name: (-self._bonds[name], name))
        unnamed = NO_CURRENCY if len(names) > 1 else ""
        return {name or unnamed: list(_every_month(self._sums[name])) for name in names}


def _of_like_length(bonds: Holdings) -> Iterator[Holdings]:
    """Groups that fit in memory, where each bond takes the room of the one with most coupons."""
    counts = bonds.schedule().coupons if bonds else []
    lengths = 2 ** np.ceil(np.log2(counts))
    for length in np.unique(lengths):
        rows, size = np.flatnonzero(lengths == length), ceil(_PAYMENTS_AT_ONCE / length)
        for start in range(0, len(rows), size):
            yield bonds.only(rows[start : start + size])


def _every_month(sums: dict[int, list[float]]) -> Iterator[Payment]:
    def first_day(month: int) -> date:
        return to_date(in_month(SCALARS, month, 1).number)

    first, last = min(sums), max(sums)
    end = (first // 12 + MAX_YEARS + 1) * 12  # a January
    for month in range(first, min(last + 1, end)):
        interest, principal = sums.get(month, (0.0, 0.0))
        yield Payment(first_day(month), interest, principal)
    if last >= end:
        interest, principal = np.sum([sums[month] for month in sums if month >= end], 0).tolist()
        yield Payment(first_day(end), interest, principal, is_rest=True)


def write_cash_flows(book: Book, payments: dict[str, list[Payment]], are_scaled: bool) -> None:
    sheet = book.add_page(
        _NAME,
        "Cash flows by month",
        "What the positions pay after settlement, if no bond is called or sold.",
        "A payment is in the month of its coupon date, even if a holiday delays it.",
        *["FX rates and index ratios stay as the file has them."] * are_scaled,
    )
    headings = ["Month", "Interest", "Principal", "Total", "Running total"]
    headings += ["Currency"] * any(payments)
    sheet.set_portrait()
    sheet.set_column(0, len(headings) - 1, 17)
    sheet.set_row(_HEADINGS_ROW, HEADING_HEIGHT)
    for place, heading in enumerate(headings):
        side = RIGHT if 1 <= place <= 4 else LEFT
        sheet.write_string(_HEADINGS_ROW, place, heading, book.style(**HEADING, **side))
    row = _HEADINGS_ROW
    for place, (currency, months) in enumerate(payments.items()):
        if place < charts.MAX_CURRENCIES:
            count = min(len(months), _CHARTED_MONTHS)
            title = f"The first {count} months" if count < len(months) else "By month"
            chart = charts.payments(book, title, currency, _NAME, row + 1, count, 0, "mmm yy")
            chart.set_size({"width": 640, "height": 330})
            sheet.insert_chart(_HEADINGS_ROW + 2 + 18 * place, len(headings), chart, _BESIDE)
        row = _write_months(book, sheet, row, currency, months)
    sheet.autofilter(_HEADINGS_ROW, 0, row, len(headings) - 1)
    sheet.freeze_panes(_HEADINGS_ROW + 1, 0)
    sheet.repeat_rows(_HEADINGS_ROW)


def _write_months(book: Book, sheet: Any, row: int, currency: str, months: list[Payment]) -> int:
    """Below that row, with a line above each year. Gives the last row."""
    running = 0.0
    for month, interest, principal, is_rest in months:
        row, running = row + 1, running + interest + principal
        starts_year = month.month == 1 or month == months[0].month
        line = {"top": 1, "top_color": "#C5CCD6"} if starts_year else {}
        shown = 'yyyy" and later"' if is_rest else "mmm yyyy"
        sheet.write_datetime(row, 0, month, book.style(num_format=shown, **LEFT, **line))
        money = book.style(num_format='#,##0;-#,##0;"-"', **RIGHT, **line)
        sheet.write_row(row, 1, [interest, principal, interest + principal, running], money)
        if currency:
            sheet.write_string(row, 5, currency, book.style(**LEFT, **line))
    return row
