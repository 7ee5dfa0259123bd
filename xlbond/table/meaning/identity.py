"""What a row's name, type, identifier and currency say that it is."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from itertools import dropwhile
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlbond.core.markets import MARKETS
from xlbond.reading.notation import plain
from xlbond.table.files.rows import Batch
from xlbond.table.meaning.cells import REMEMBERED, as_text, joined, tidy
from xlbond.table.meaning.layout import NO_MARKET, Group, Layout
from xlbond.table.words import countries, rows
from xlbond.table.words.countries import ANY_OTHER_CURRENCY, CURRENCIES, GOVERNMENTS
from xlbond.table.words.phrases import Phrases, words_of

# What one cell says: pairs such as ("word", "floater") and ("country", "DE").
_Clues: TypeAlias = frozenset[tuple[str, str]]
_NOTHING: _Clues = frozenset()
_NAMED: _Clues = frozenset({("word", "named")})

_WORDS = Phrases(
    {("word", word): phrases for word, phrases in rows.IN_NAME_OR_TYPE.items()}
    | {("government", market): each.names for market, each in GOVERNMENTS.items()}
    | {("word", "total"): rows.TOTAL}
)
_TYPE_WORDS = Phrases({("word", word): phrases for word, phrases in rows.IN_TYPE.items()})
_AT_START = Phrases(
    {("hint", market): each.hints for market, each in GOVERNMENTS.items()}
    | {("government", market): each.first_names for market, each in GOVERNMENTS.items()}
    | {("word", word): phrases for word, phrases in rows.AT_START.items()}
)
_ANY_FIRST_WORD = frozenset(_WORDS.first_words | _AT_START.first_words)
_BEFORE_A_COUNTRY = frozenset(words_of(countries.BEFORE_A_COUNTRY))
_CURRENCY_OF = {
    key: code
    for code, each in CURRENCIES.items()
    for key in (code, *each.countries.split(), *each.signs)
}
_SIGNS = [key for key in _CURRENCY_OF if len(key) != 2]
_SIGN = re.compile("|".join(rf"(?<![A-Z]){re.escape(sign)}(?![A-Z])" for sign in _SIGNS))
_ANY_SIGN = re.compile(f"[{re.escape(''.join(_SIGNS))}]")  # a quick test of a whole column
ISIN = re.compile(r"\b[A-Z]{2}[A-Z0-9]{9}[0-9]\b")
_MARKET_NAMED = {plain(name): name for name in MARKETS}


class Identity(NamedTuple):
    # Keys of the lists in `words/rows.py`, "total", "named" if it has a name or an identifier,
    # and "identified" if it has a CUSIP or an ISIN.
    words: frozenset[str]
    currency: str  # that the file gives it, or else empty
    group: Group


@dataclass(frozen=True)
class Identities:
    """Those of a batch's rows. A few serve thousands of rows."""

    distinct: list[Identity]
    which: NDArray[np.intp]

    def each(self, value: Callable[[Identity], Any], dtype: Any = object) -> NDArray[Any]:
        return np.array(list(map(value, self.distinct)), dtype)[self.which]

    def say(self, word: str) -> NDArray[np.bool_]:
        return self.each(lambda identity: word in identity.words, bool)


def identify(batch: Batch, layout: Layout) -> Identities:
    which, distinct = np.zeros(len(batch.numbers), np.intp), [_NOTHING]
    for column in map(list, _clues(batch, layout)):
        kinds = list(dict.fromkeys(column))
        if len(kinds) == 1:
            distinct = [clues | kinds[0] for clues in distinct]
            continue
        places = {clues: place for place, clues in enumerate(kinds)}
        own = np.fromiter(map(places.__getitem__, column), np.intp, len(column))
        pairs, which = np.unique(which * len(kinds) + own, return_inverse=True)
        distinct = [distinct[n // len(kinds)] | kinds[n % len(kinds)] for n in pairs.tolist()]
    return Identities([_identity(clues, layout) for clues in distinct], which)


def _clues(batch: Batch, layout: Layout) -> Iterator[Iterable[_Clues]]:
    """A column of them for each of the table's columns that has any."""
    for field, read in (("name", _in_name), ("type", _in_type), ("currency", _in_currency)):
        for place in layout.clues.get(field, ()):
            yield map(read, batch.column(place))
    for place in layout.clues.get("identifier", ()):
        yield map(_in_identifier, _telling_parts(batch.column(place)))
    if "market" in layout.places:
        yield map(partial(_in_market, "market"), batch.column(layout.places["market"]))
    for place, heading in enumerate(layout.headings):
        if heading == "xb_market":
            yield map(partial(_in_market, "earlier"), batch.column(place))
        elif len(words := words_of(heading)) < 4 and (said := _words_of_kinds(words)):
            yield [said if str(c).lower() in rows.YES else _NOTHING for c in batch.column(place)]
    for place in (layout.places[name] for name in ("position", "price") if name in layout.places):
        cells = batch.column(place)
        whole = joined(cells) or " ".join(cell for cell in cells if isinstance(cell, str))
        if _ANY_SIGN.search(whole) and _SIGN.search(whole):
            yield map(_in_amount, cells)
        elif signs := _in_amount(layout.headings[place]):
            yield [signs] * len(cells)


def says_no_coupon(name: Any) -> bool:
    return not _in_name(name).isdisjoint({("word", "zero"), ("word", "bill")})


def _words_of_kinds(words: list[str]) -> _Clues:
    return frozenset(clue for clue in _WORDS.meanings(words) if clue[0] == "word")


@lru_cache(REMEMBERED)
def _in_name(cell: Any) -> _Clues:
    if (name := tidy(cell)) is None:
        return _NOTHING
    words = words_of(as_text(name))
    if _ANY_FIRST_WORD.isdisjoint(words):
        return _NAMED
    start = list(dropwhile(lambda word: word in _BEFORE_A_COUNTRY or word.isdigit(), words))
    clues = _WORDS.meanings(words) | _AT_START.meanings(start, at_start=True)
    return _NAMED | clues if clues else _NAMED


@lru_cache(REMEMBERED)
def _in_type(cell: Any) -> _Clues:
    words = words_of(as_text(cell))
    first = {each for each in _AT_START.meanings(words, at_start=True) if each[0] != "hint"}
    return frozenset(_WORDS.meanings(words) | _TYPE_WORDS.meanings(words) | first)


@lru_cache(REMEMBERED)
def _in_currency(cell: Any) -> _Clues:
    text = as_text(tidy(cell)).upper()
    if re.fullmatch("[A-Z]{3}", text):
        return frozenset({("currency", text)})
    known = currency_in(text) or currency_in(text[:3])  # "EURO"
    return frozenset({("currency", known or text[:20])} if text else ())


@lru_cache(REMEMBERED)
def _in_amount(cell: Any) -> _Clues:
    currency = currency_in(as_text(cell))
    return frozenset({("sign", currency)} if currency else ())


def currency_in(text: str) -> str:
    """The currency that a code or a sign in an amount or a heading names, or else empty."""
    found = _SIGN.search(text.replace("US$", "$"))
    return _CURRENCY_OF[found[0]] if found else ""


def _telling_parts(cells: Sequence[Any]) -> list[str]:
    """Identifiers are all different, so each is cut down to what may say something."""
    whole = joined(cells)
    texts = cells if whole and whole.isalnum() else [as_text(tidy(cell)) for cell in cells]
    if max(map(len, texts), default=0) > 12:
        texts = [found[0] if (found := ISIN.search(text)) else text for text in texts]
    treasury = countries.US_TREASURY_CUSIP
    return [
        text
        if treasury in text or text[-1:].isalpha()
        else text[:2] + "?" * 10
        if len(text) == 12
        else "?" * len(text)
        for text in texts
    ]


@lru_cache(REMEMBERED)
def _in_identifier(text: str) -> _Clues:
    clues, cusip = set(_NAMED if text else ()), text
    if len(text) == 8 and text.startswith(countries.US_TREASURY_CUSIP):
        cusip += "?"  # it lacks its check digit
    elif text[-1:].isalpha():  # a ticker, or a word such as Total
        return _NAMED | ({("word", "total")} & _WORDS.meanings(words_of(text)))
    if len(text) == 12 and text[:2].isalpha():
        clues.add(("country", text[:2].upper()))
        cusip = text[2:11] if text[:2].upper() == "US" else "?" * 9
    if len(cusip) == 9:
        clues.add(("word", "identified"))
        if cusip.startswith(countries.US_TREASURY_CUSIP):
            clues.add(("cusip", "US Treasury"))
        if cusip.startswith(countries.US_BILL_CUSIP):
            clues.add(("word", "bill"))
    return frozenset(clues)


def market_named(cell: Any) -> str:
    return _MARKET_NAMED.get(plain(as_text(tidy(cell))), "")


@lru_cache(REMEMBERED)
def _in_market(source: str, cell: Any) -> _Clues:
    market = market_named(cell)
    return frozenset({(source, market)} if market not in ("", NO_MARKET) else ())


def is_a_country(market: str) -> bool:
    return market in GOVERNMENTS and market in GOVERNMENTS[market].hints.split(", ")


def _currency_of(market: str) -> str:
    return next((code for code, each in CURRENCIES.items() if market in each.markets), "")


def _identity(clues: _Clues, layout: Layout) -> Identity:
    said = dict(sorted(clues))
    country = said.get("country", "")
    of_country, sign = _CURRENCY_OF.get(country, ""), said.get("sign", "")
    if sign == "USD" and of_country in ("CAD", "AUD", "NZD", "HKD", "SGD", "MXN"):  # their $ too
        sign = of_country
    currency = said.get("currency", sign)

    def fits(market: str) -> bool:
        return currency in ("", _currency_of(market)) and country in (
            "",
            GOVERNMENTS[market].country,
        )

    def governments(source: str) -> list[str]:
        return [market for market in GOVERNMENTS if (source, market) in clues and fits(market)]

    government = next(iter(governments("cusip") + governments("government")), "")
    likely = currency or _currency_of(government) or of_country
    if not government and ("word", "treasury") in clues:
        own = [market for market in GOVERNMENTS if _currency_of(market) == likely]
        government = own[0] if len(own) == 1 and fits(own[0]) else ""
    stated = said.get("market", "")
    if is_a_country(stated):
        agrees = likely == _currency_of(stated) or not (likely or layout.markets_are_countries)
        stated = stated if agrees else ""
    stated = stated or (layout.market if layout.options.market else "")
    usual = CURRENCIES.get(likely, ANY_OTHER_CURRENCY).usual_market
    market = stated or said.get("earlier") or government or usual or NO_MARKET
    issuer = government or next(iter(governments("hint")), "")
    words = frozenset(word for source, word in clues if source == "word")
    return Identity(words, currency, Group(likely, issuer, market, bool(stated)))
