"""One cell of a table, as people write it: a gap, an amount or a date."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from functools import lru_cache
from math import isfinite
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from xlbond.core.dates.calendar import to_date
from xlbond.errors import UnreadableError, show
from xlbond.reading.notation import read_32nds, read_fraction
from xlbond.reading.readers import Reader
from xlbond.reading.text import MAX_TEXT_LENGTH, read_number

REMEMBERED = 1 << 15  # distinct cells of a column: more than the days in 80 years

GAPS = frozenset(
    ("", "-", "--", "---", "n/a", "na", "n.a.", "#n/a", "#n/a n/a", "null", "none", "nan", "nat")
) | {"#n/a field not applicable"}

# Full-width letters and digits, dashes, fixed spaces, and what is not seen at all.
_TO_ASCII = {
    **{code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)},
    **str.maketrans("\u2010\u2011\u2013\u2014\u2212\u2019\u00a0\u2009\u202f", "-----'   "),
    **dict.fromkeys((0, 0x200B, 0x200E, 0x200F, 0xFEFF)),
}
_MONEY = "(?:[$€£¥]|USD|EUR|GBP|CHF|CAD|AUD|JPY)"
_DRESSED = re.compile(rf"([-+(]?) ?{_MONEY}? ?(-?)(.*?) ?(%?) ?{_MONEY}?(\)?)", re.DOTALL)
_GROUPED = re.compile(r"([1-9]\d{0,2}([,. '])(?:\d{2,3}\2)*\d{3})(?:(?!\2)([.,])(\d*))?", re.ASCII)
_SIZE = re.compile(r"(?<=\d) ?/ ?[\d,]+ ?(\([\d,]+\))?$")
_PLAIN = re.compile(r"[-0-9.]*")
_TWO_READINGS = re.compile(r"[1-9]\d{0,2}([.,])\d{3}", re.ASCII)
_THREE_PARTS = re.compile(
    r"(\d\d?|[a-z]{3,10})([-/. ]) ?(\d\d?|[a-z]{3,10})(?:\2|,) ?(\d\d|\d{4})"
    r"(?: \d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]m)?)?",
    re.ASCII | re.IGNORECASE,
)
_NANOSECONDS = re.compile(r"(\d{9,10})0{9}", re.ASCII)  # since 1970, as pandas may leave a date
_IN_KANJI = re.compile(r"(\d{4}) ?[年년] ?(\d\d?) ?[月월] ?(\d\d?) ?[日일]")
_DAY_AND_NAME = re.compile(r"^(\d\d?)[-/. ]*([A-Za-z]{3,10})[-/. ]*(?=\d)")  # 15FEB46, 15.Mai2046
_MONTH_NAMES = (  # in English, German, French, Italian, Spanish and Dutch, without accents
    "january januar janvier gennaio enero januari",
    "february februar fevrier febbraio febrero februari",
    "march marz mrz mars marzo maart mrt",
    "april avril aprile abril",
    "may mai maggio mayo mei",
    "june juni juin giugno junio",
    "july juli juillet luglio julio",
    "august aout agosto augustus",
    "september septembre settembre septiembre",
    "october oktober octobre ottobre octubre",
    "november novembre noviembre",
    "december dezember decembre dicembre diciembre",
)
_MONTHS = {
    name[:length]: number
    for number, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, 5, 10)
    if name[:length] != "jui"  # juin or juillet
}
_UNACCENTED = str.maketrans("äéûÄÉÛ", "aeuAEU")


@dataclass(frozen=True)
class Percent:
    """A sheet's number in a percent format: 0.045, which shows as 4.5%."""

    value: float

    def __str__(self) -> str:
        return f"{self.value * 100:.15g}%"


def as_text(cell: Any) -> str:
    """A cell as a text file would hold it."""
    if isinstance(cell, float):
        return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e19 else repr(cell)
    if isinstance(cell, bool):
        return str(cell).upper()
    return "" if cell is None else str(cell)


def unwrapped(text: str) -> str:
    """Exports write ="0123" to make Excel keep text as it is."""
    is_wrapped = len(text) > 2 and text[:2] == '="' and text.find('"', 2) == len(text) - 1
    return text[2:-1] if is_wrapped else text


def tidy(cell: Any) -> Any:
    """None for a gap, text without its padding, and any other value as it is."""
    if not isinstance(cell, str):
        return str(cell) if isinstance(cell, Percent) else None if cell != cell else cell
    text = unwrapped(cell.translate(_TO_ASCII).strip().removeprefix("'")).strip()
    return None if text.lower() in GAPS else text


class Amount(NamedTuple):
    number: float  # as written, so 4.5 for "4.5%"
    has_percent_sign: bool = False
    decimal_mark: str = ""  # the one that this text shows its table to use, if it shows


def read_amount(cell: Any, decimal_marks: str = ".,", *, is_price: bool = False) -> Amount | None:
    """A tidy cell's number. In "1,500" or "1.500", a mark among `decimal_marks` is decimal.

    >>> [read_amount(text).number for text in ("1.500.000,25", "($2,000.50)", "98,42", "4 1/8%")]
    [1500000.25, -2000.5, 98.42, 4.125]
    """
    if isinstance(cell, Real | Decimal) and not isinstance(cell, bool):
        with suppress(OverflowError):
            return Amount(float(cell)) if isfinite(cell) else None
    if not isinstance(cell, str) or len(cell) > MAX_TEXT_LENGTH:
        return None
    match = _DRESSED.fullmatch(cell)
    assert match is not None  # every part of it is optional
    opening, minus, digits, percent, closing = match.groups()
    if (opening == "(") != (closing == ")") or (opening and minus) or digits[:1] in "+-":
        return None
    mark, grouped = "", _GROUPED.fullmatch(digits)
    if unsure := _TWO_READINGS.fullmatch(digits):
        digits = digits.replace(unsure[1], "." if unsure[1] in decimal_marks else "")
    elif is_price and (ticks := read_32nds(digits)) is not None:
        digits = str(ticks)
    elif grouped:
        mark = grouped[3] or {",": ".", ".": ","}.get(grouped[2], "")
        digits = f"{grouped[1].replace(grouped[2], '')}.{grouped[4] or ''}"
    else:
        mark = "," if "," in digits else "." if "." in digits else ""
    number = read_number(digits.replace(",", "."), percent=False)
    if number is None:
        number = read_fraction(digits)
    if number is None or not isfinite(number):
        return None
    return Amount(-number if minus or opening in ("-", "(") else number, bool(percent), mark)


def without_size(price: Any) -> Any:
    """A broker may put the size on offer after a price, as in "98.500/250(10)"."""
    return _SIZE.sub("", price) if isinstance(price, str) else price


def pointed_32nds(number: float) -> float | None:
    """A price as newspapers print a Treasury's: 99.162 for 99-162.

    >>> pointed_32nds(99.16), pointed_32nds(99.162), pointed_32nds(99.5)
    (99.5, 99.5078125, None)
    """
    text = f"{number:.3f}"
    return read_32nds(text.replace(".", "-")) if float(text) == number else None


def joined(cells: Sequence[Any], separator: str = "") -> str | None:
    """A column as one text, to be searched at once. None unless every cell is text."""
    try:
        return separator.join(cells)
    except TypeError:
        return None


def plain_numbers(cells: Sequence[Any]) -> NDArray[np.float64] | None:
    """What `read_amount` gives, at a tenth of the cost, if each cell is a bare number or empty."""
    if (text := joined(cells)) is None:
        if not set(map(type, cells)) <= {float, int, type(None)}:
            return None
    elif not _PLAIN.fullmatch(text):
        return None
    elif not all(cells):
        cells = [cell or None for cell in cells]
    with suppress(ValueError, OverflowError):
        numbers = np.array(cells, np.float64)
        return None if np.isinf(numbers).any() else numbers
    return None


def amounts(cells: Sequence[Any], decimal_marks: str) -> NDArray[np.float64]:
    """A column's numbers as they are written, with NaN for any other cell."""
    is_quick = "." in decimal_marks or joined(cells) is None
    if is_quick and (plain := plain_numbers(cells)) is not None:
        return plain
    return np.array([_amount_or_nan(cell, decimal_marks) for cell in cells], np.float64)


@lru_cache(REMEMBERED, typed=True)
def _amount_or_nan(cell: Any, decimal_marks: str) -> float:
    amount = read_amount(tidy(cell), decimal_marks)
    return np.nan if amount is None else amount.number


class Day(NamedTuple):
    when: date
    lacks_century: bool = False  # then it stands in the 2000s


@lru_cache(REMEMBERED)
def date_readings(cell: Any) -> dict[str, Day]:
    """What a tidy cell such as "07/12/30" means in each order that makes a date of it.

    >>> sorted(date_readings("13/05/2031")), sorted(date_readings("7/12/30"))
    (['DMY'], ['DMY', 'MDY', 'YMD'])
    """
    if not isinstance(cell, str):
        return {}
    if match := _IN_KANJI.fullmatch(cell):
        day = _day(*match.groups())
        return dict.fromkeys(("DMY", "MDY", "YMD"), day) if day else {}
    match = _THREE_PARTS.fullmatch(_DAY_AND_NAME.sub(r"\1-\2-", cell.translate(_UNACCENTED)))
    if match is None:
        return {}
    first, second, third = match[1], match[3], match[4]
    readings = {
        "DMY": _day(third, second, first),
        "MDY": _day(third, first, second),
        "YMD": _day(first, second, third) if len(first) <= 2 == len(third) else None,
    }
    return {order: day for order, day in readings.items() if day}


def _day(year: str, month: str, day: str) -> Day | None:
    try:
        number = int(month) if month.isdigit() else _MONTHS[month.lower()]
        return Day(date(int(year) + 2000 * (len(year) < 4), number, int(day)), len(year) < 4)
    except (KeyError, ValueError):
        return None


def orders_of(cell: Any) -> dict[str, Day]:
    """The readings of a date in numbers alone. A short year is first only if it cannot be last."""
    readings = date_readings(cell)
    if not readings or re.search(r"[^\W\d]{3}", cell):
        return {}
    return {order: day for order, day in readings.items() if order != "YMD"} or readings


def read_day(cell: Any, order: str | None, reader: Reader) -> Day:
    """A tidy cell's date. The reader takes every form that needs no order and no century."""
    readings = date_readings(cell)
    if order in readings:
        return readings[order]
    if order and orders_of(cell):
        raise UnreadableError(reader.name, show(cell), f"is not a date in {order} order")
    if stamp := _NANOSECONDS.fullmatch(as_text(cell)):
        return Day(date(1970, 1, 1) + timedelta(seconds=int(stamp[1])))
    day = readings.get("DMY") or readings.get("MDY")
    return day or Day(to_date(reader.read(cell)))
