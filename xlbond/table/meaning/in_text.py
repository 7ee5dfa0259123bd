"""Terms and dates that stand among other words: in a bond's name, or in a title."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from xlbond.table.meaning.cells import REMEMBERED, as_text, date_readings, read_amount, tidy
from xlbond.table.words.phrases import Phrases, words_of
from xlbond.table.words.rows import OF_A_TITLES_DATE

_MONTH = r"[^\W\d_]{3,10}"
_DATE = re.compile(
    rf"(?<![\d/])(?<!\d\.)(?=((?P<iso>\d{{4}}([-/.])\d\d\3\d\d)|\d\d?([-/.])\d\d?\4(?:\d{{4}}|\d\d)"
    rf"|\d\d?[-/. ]{{0,2}}{_MONTH}[-/.,]? ?(?:\d{{4}}|\d\d)|\b{_MONTH}[ /-]\d\d?[,/ -] ?\d{{4}})"
    r"(?![\d%]|[.,]\d))"
)
_FRACTION = r"(?:\d\d?[ -]+)?\d\d?/\d\d?(?![\d/])|(?:\d\d? ?)?[¼-¾⅛-⅞]"
_WITH_SIGN = re.compile(rf"(?<![\d.,/])({_FRACTION}|\d\d?(?:[.,]\d+)?|\.\d+) ?%")
_BARE = re.compile(rf"(?<!\S)({_FRACTION}|\d\d?[.,]\d+|\.\d+|\d\d?(?= +\0))(?![^\s\0])")
_BEFORE_A_CALL = re.compile(r"(?i)\b(call\w*|put|dated|dtd|issued?)\W*$")
_TITLE_WORDS = Phrases(OF_A_TITLES_DATE)
_LONGEST_TEXT = 300


def _dates_in(text: str) -> Iterator[tuple[int, str]]:
    """Each date, with where it starts."""
    end = 0
    for match in _DATE.finditer(text):
        if match.start() >= end and (match["iso"] or date_readings(match[1])):
            end = match.end(1)
            yield match.start(), match[1]


@lru_cache(REMEMBERED)
def terms_in(name: Any) -> dict[str, str]:
    """The "rate" and the "maturity" in a name, as cells of their own would hold them.

    >>> terms_in("T 4 1/8 11/15/32"), terms_in("3¼% Treasury Gilt 2032")
    ({'maturity': '11/15/32', 'rate': '4 1/8%'}, {'rate': '3¼%'})
    """
    text = as_text(tidy(name))[:_LONGEST_TEXT]
    terms: dict[str, str] = {}
    for start, day in list(_dates_in(text)):
        if not _BEFORE_A_CALL.search(text[:start]):
            terms.setdefault("maturity", day)
        text = text.replace(day, "\0" * len(day))
    coupon = _WITH_SIGN.search(text) or _BARE.search(text)
    amount = read_amount(coupon[1]) if coupon else None
    if coupon and amount and amount.number < 30:
        terms["rate"] = f"{coupon[1]}%"
    return terms


def terms_in_names(columns: Sequence[Sequence[Any]], term: str) -> list[str]:
    """For each row, from the first of its names that has it."""
    found = [[terms_in(name).get(term, "") for name in names] for names in columns]
    return [next(filter(None, each), "") for each in zip(*found, strict=True)]


def date_in_titles(
    titles: Iterable[Sequence[Any]], footer: Iterable[Sequence[Any]]
) -> tuple[str, Any] | None:
    """The field that the table's own date stands for, and that date as a cell.

    >>> date_in_titles([["Inception Date", "Jul 22, 2002"], ["Holdings as of Jan 2, 2026"]], [])
    ('valuation_date', 'Jan 2, 2026')
    """
    found: dict[str | None, set[str]] = {}
    for rows, needs_words in ((titles, False), (footer, True)):
        for row in rows:
            text, end = " ".join(as_text(tidy(cell)) for cell in row)[:_LONGEST_TEXT], 0
            for start, day in _dates_in(text):
                fields = _TITLE_WORDS.meanings(words_of(text[end:start])[-8:])
                field = min(fields, key=list(OF_A_TITLES_DATE).index, default=None)
                if field or not needs_words:
                    found.setdefault("" if "" in fields else field, set()).add(day)
                end = start
        for field in ("settlement", "trade_date", "valuation_date", None):
            if len(found.get(field, ())) == 1:
                return field or "valuation_date", min(found[field])
    return None
