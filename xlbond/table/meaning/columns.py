"""Which columns may hold each field, by their headings."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache

from xlbond.errors import show
from xlbond.table.options import Options, TableError
from xlbond.table.words.countries import CURRENCIES
from xlbond.table.words.headings import FIELDS, MULTIPLES, OTHER_COLUMNS, RESULTS, UNITS, Names
from xlbond.table.words.phrases import Phrases, words_of

QUOTES = ("price", "yield", "dirty_price", "worst_yield", "real_yield")  # best first

_UNITS = ", ".join([UNITS, *CURRENCIES]).lower().replace(", ", "|")
_UNIT = re.compile(rf"\b({_UNITS})\b|(?<=\w)(percent|pct)$")
_MULTIPLES = Phrases(MULTIPLES)
_ASIDE = re.compile(r"\((.*?)\)|\[(.*?)\]")
_LONGEST_HEADING, _MOST_WORDS = 100, 6


@lru_cache(maxsize=4096)
def _plain(heading: str) -> str:
    """Letters and digits alone, without a unit or a footnote's mark. Latin ones, if it has any."""
    words = _UNIT.sub("", " ".join(words_of(re.sub(r"\(\d\)", "", heading[:_LONGEST_HEADING]))))
    return re.sub(r"[^a-z0-9]", "", words) or words.replace(" ", "")


@cache
def _words(listed: str) -> set[str]:
    return set(map(_plain, listed.split(","))) - {""}


@cache
def _pattern(names: Names) -> re.Pattern[str]:
    usual, others, beside, parts, unless = map(_words, names)
    around, stems = f"({'|'.join(beside)})*", others - beside
    without = "".join(f"(?!.*{word})" for word in unless)
    forms = [*usual, *others, *(f"{without}.*{part}.*" for part in parts)]
    forms += [f"{around}({'|'.join(stems)}){around}"] * bool(stems)
    return re.compile("|".join(forms) or "(?!)")


@lru_cache(maxsize=4096)
def _is_one_of(heading: str, names: Names) -> bool:
    """A heading may be said twice, as in "Qty (Quantity)", or go on, as in "Price/Quantity"."""
    forms = [heading, *re.findall(r"(?i)^(.*(?:price|px)) ?/ ?(?:quantity|qty|size)", heading)]
    fits = _pattern(names).fullmatch
    if aside := _ASIDE.search(heading[:_LONGEST_HEADING]):
        forms += [aside[0]] if fits(_plain(heading[: aside.start()])) else []
    return heading not in RESULTS and any(fits(_plain(form)) for form in forms)


def headed(headings: Sequence[str], names: Names) -> list[int]:
    return [place for place, heading in enumerate(headings) if _is_one_of(heading, names)]


def other_columns(headings: Sequence[str], kind: str) -> list[int]:
    return headed(headings, OTHER_COLUMNS[kind])


def says_percent(heading: str) -> bool:
    return re.search("%|percent|pct", heading, re.IGNORECASE) is not None


def multiple_in(heading: str) -> float:
    """What 1 stands for.

    >>> multiple_in("Par ($000s)"), multiple_in("Face, millions"), multiple_in("Par")
    (1000.0, 1000000.0, 1.0)
    """
    return max(_MULTIPLES.meanings(words_of(heading)), default=1.0)


def candidates(headings: Sequence[str], field: str, options: Options) -> list[int]:
    """The columns that may hold a field, of the best kind that there is."""
    return next(filter(None, tiers(headings, field, options)), [])


def tiers(headings: Sequence[str], field: str, options: Options) -> list[list[int]]:
    """Those with a usual name, then the others; but none that was named for another field."""
    if field in options.columns:
        name = options.columns[field]
        return [[] if name is None else _named(headings, name)]
    taken = {n for name in options.columns.values() if name for n in _named(headings, name)}
    found = headed(headings, FIELDS[field])
    usual = headed(headings, Names(FIELDS[field].usual))
    usual += [n for n, each in enumerate(headings) if each == field and n not in usual]
    if field == "value":  # "Market Value %" is a weight
        taken |= {n for n in found if says_percent(headings[n])}
    by_tier = [usual, [n for n in found if n not in usual]]
    if field in ("maturity", "rate") and not found:  # a heading that has the word among others
        hinted = other_columns(headings, field)
        by_tier.append([n for n in hinted if len(words_of(headings[n])) <= _MOST_WORDS])
    if field in ("position", "value"):
        bare = [_without_multiple(each) if multiple_in(each) > 1 else "" for each in headings]
        by_tier.append(headed(bare, FIELDS[field]))
    return [[n for n in tier if n not in taken] for tier in by_tier]


def _without_multiple(heading: str) -> str:
    words = words_of(heading.lower().replace("000s", "000"))
    return " ".join(word for word in words if multiple_in(word) == 1)


def _named(headings: Sequence[str], name: str) -> list[int]:
    def loose(text: str) -> list[str]:
        return unicodedata.normalize("NFKC", text).casefold().split()

    return [n for n, heading in enumerate(headings) if heading == name] or [
        n for n, heading in enumerate(headings) if loose(heading) == loose(name)
    ]


def needed_fields_in(row: Sequence[object], options: Options, *, or_name: bool = True) -> int:
    """How many a row names of a maturity, a rate and a quote. A name may stand in for one."""
    texts = [cell for cell in row if isinstance(cell, str)]

    def has(field: str) -> bool:
        return bool(candidates(texts, field, options))

    has_quote, terms = any(map(has, QUOTES)), has("maturity") + has("rate")
    count = has_quote + (terms or (or_name and has_quote and has("name")))
    return min(count, sum(map(bool, texts)))


def listed(headings: Sequence[str]) -> str:
    return ", ".join(show(each.strip()) for each in headings[:40] if each.strip())


def require_named_columns(headings: Sequence[str], options: Options) -> None:
    for field, name in options.columns.items():
        if field not in FIELDS:
            raise TableError(f"{show(field)} is not a field; the fields are {', '.join(FIELDS)}")
        if name is not None and not _named(headings, name):
            reason = f"no column is headed {show(name)}; the headings are {listed(headings)}"
            raise TableError(reason)
