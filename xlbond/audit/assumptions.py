"""What a result can depend on that no cell holds: the day, and how the region reads a date."""

from typing import NamedTuple

from xlbond.spreadsheet.xlsx.book import Book

UNREAD = "unread"  # the region writes dates in another form or language, so the text is #VALUE!
_DATE_ORDERS = None, "MDY", "DMY", UNREAD  # None reads only the dates that have one reading
_TIME_ZONES = 0, -1, 1  # the file has the day in UTC


class Assumptions(NamedTuple):
    today: float | None  # None if the file does not say when it was saved
    date_order: str | None


def likeliest(book: Book) -> Assumptions:
    return Assumptions(book.day_saved, _DATE_ORDERS[0])


def possible(book: Book, *, uses_today: bool, has_date_text: bool) -> list[Assumptions]:
    """Those that may give a formula different results, from the likeliest on."""
    saved = book.day_saved
    days = [saved + shift for shift in _TIME_ZONES] if saved and uses_today else [saved]
    orders = _DATE_ORDERS if has_date_text else _DATE_ORDERS[:1]
    return [Assumptions(day, order) for day in days for order in orders]
