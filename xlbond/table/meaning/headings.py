"""Which column holds which field, by its heading."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from xlbond.errors import show
from xlbond.table.options import Options, TableError


class Names(NamedTuple):
    """The headings of one kind of column, between commas. Case and spacing do not count."""

    usual: str = ""  # one of these wins over the others
    others: str = ""
    beside: str = ""  # words that may stand around the others. One in both lists is a name alone.
    parts: str = ""  # any heading that holds one of these


def _each(firsts: str, seconds: str) -> str:
    return ", ".join(map(" ".join, product(firsts.split(","), seconds.split(","))))


_DATE = "date, dt"
_COUPON = "coupon, cpn, int, interest, payment, pay"
_SIDES = "bid, ask, asked, offer, mid, last, close, clean, buy, sell"
_QUOTED = f"{_SIDES}, closing, eod, market, mkt, high, sale, traded"

FIELDS = {
    "settlement": Names(
        "settlement, settlement date", "settlement, settle, sett, settl, value date, value dt, "
        "valuta", _DATE),
    "maturity": Names(
        "maturity, maturity date", "maturity, mat, mty, matures, redemption date, due date, "
        "fälligkeit, échéance, date d'échéance, scadenza, vencimiento", f"{_DATE}, final, stated, "
        "legal, of, end"),
    "rate": Names(
        "rate, coupon, coupon rate, cpn", "coupon, cpn, coupon rate, cpn rate, int rate, interest "
        "rate, coupon yield, kupon, zinssatz, cedola, cupón, taux", "annual, current, fixed, "
        "nominal, facial"),
    "price": Names(
        "price, clean price", f"price, px, prc, quote, {_SIDES}, end of day, kurs, cours, prix, "
        "prezzo, precio, ultimo, koers", f"{_QUOTED}, current, eval, evaluated, flat, quoted"),
    "yield": Names(
        "yield, ytm, yield to maturity", "yield, yld, ytm, yld ytm, yield to maturity, redemption "
        "yield, gross redemption yield, gry, rendite, rendement", _QUOTED),
    "redemption": Names("redemption", "redemption value, redemption price"),
    "frequency": Names(
        "frequency", "freq, frequency, periodicity, coupons per year, coupons a year, payments per "
        "year, payments a year", f"{_COUPON}, pmt, pymt, code, type, desc"),
    "basis": Names(
        "basis, day count", _each("day, days", "count, cnt") + ", dcc, accrual basis, interest "
        "basis, day basis", f"{_COUPON}, accrual, basis, convention, conv, method, fraction, des, "
        "desc, type, code"),
    "market": Names("market", "market convention"),
    "dated": Names(
        "dated, dated date", "accrual date, accrual dt, acc date, acc dt, accrual start, acc start",
        f"{_DATE}, int, interest"),
    "first_coupon": Names(
        "first coupon, first coupon date", _each("first, 1st", _COUPON), f"{_DATE}, payment, pay"),
    "last_coupon": Names("", "penultimate, last regular, odd last", f"{_COUPON}, {_DATE}"),
    "call_date": Names("call date", "call date, call dt, next call", "next, nxt, first"),
    "call_price": Names("call price", "call price, call px", "next, nxt, first"),
    "position": Names(
        "position, par value, face amount", "par, face, nominal, notional, principal amount, "
        "principal amt, face value, nominal value, position size, holding, nominale, nennwert",
        "position, current, amount, amt, held"),
}  # fmt: skip
# The columns that are added, in order.
MEASURES = (
    *("xb_price", "xb_yield", "xb_accrued", "xb_dirty_price"),
    *("xb_modified_duration", "xb_dv01", "xb_convexity"),
)
WITH_CALLS = ("xb_yield_to_worst", "xb_worst_date")
WITH_POSITIONS = ("xb_market_value", "xb_position_dv01")
RESULTS = (*MEASURES, *WITH_CALLS, *WITH_POSITIONS, "xb_problem")

# Columns that are not priced from, but are worth a note or a place in the report.
_OTHER_COLUMNS = {
    "issue": Names("issued", "issue date, issue dt", "original, first"),
    "last coupon": Names("", _each("last", _COUPON), f"{_DATE}, payment, pay"),  # often last paid
    "kind": Names(parts="type, class, sector, category, product, instrument, kind"),
    "currency": Names("", "currency, ccy, crncy", "market, local"),
    "count": Names("quantity, qty, units"),
    "quantity": Names(
        "quantity, qty, units, amount, size", "shares, par, shares par, par shares, face, "
        "principal, nominal, notional", "held, value, amount, k, m, mn, 000s, 000, thousands, "
        "millions"),
    "name": Names("security, issuer, bond, bezeichnung", parts="name, description"),
    "date": Names("as of", parts="date"),
    "adjustment": Names(
        "side, long short, buy sell, index ratio", "factor", "pool, current, inflation, index"),
    # What may be a field that no heading names.
    "settlement": Names(parts="settl"),
    "frequency": Names("", _each(_COUPON, "s, period, interval, schedule"), _COUPON, "freq"),
    "basis": Names(parts="day count, days count, day cnt, convention, accrual method"),
    "price": Names(parts="price, px"),
}  # fmt: skip
_UNIT = re.compile(r"\(\d\)|per\W*100\b|\b(in|pct|percent|decimal|usd|eur|gbp|chf|cad|aud|jpy)\b")
_LONGEST_HEADING = 100


@lru_cache(maxsize=4096)
def _plain(heading: str) -> str:
    """Letters and digits alone, without accents, a unit or a footnote's mark."""
    words = unicodedata.normalize("NFKD", heading[:_LONGEST_HEADING]).casefold().replace("_", " ")
    return re.sub(r"[^a-z0-9]", "", _UNIT.sub("", words))


@cache
def _words(listed: str) -> set[str]:
    return set(map(_plain, listed.split(","))) - {""}


@cache
def _pattern(names: Names) -> re.Pattern[str]:
    usual, others, beside, parts = map(_words, names)
    around, stems = f"({'|'.join(beside)})*", others - beside
    forms = [*usual, *others, *(f".*{part}.*" for part in parts)]
    return re.compile("|".join(forms + [f"{around}({'|'.join(stems)}){around}"] * bool(stems)))


def headed(headings: Sequence[str], names: Names) -> list[int]:
    return [n for n, each in enumerate(headings) if _pattern(names).fullmatch(_plain(each))]


def says_percent(heading: str) -> bool:
    return re.search("%|percent|pct", heading, re.IGNORECASE) is not None


def other_columns(headings: Sequence[str], kind: str) -> list[int]:
    return headed(headings, _OTHER_COLUMNS[kind])


def candidates(headings: Sequence[str], field: str, options: Options) -> list[int]:
    """The columns that may hold a field. One that the user named for another field does not."""
    if field in options.columns:
        name = options.columns[field]
        return [] if name is None else _named(headings, name)
    taken = {n for name in options.columns.values() if name for n in _named(headings, name)}
    free = [(n, _plain(heading)) for n, heading in enumerate(headings) if n not in taken]
    usual = [n for n, name in free if name in _words(FIELDS[field].usual) or headings[n] == field]
    return usual or [n for n in headed(headings, FIELDS[field]) if n not in taken]


def _named(headings: Sequence[str], name: str) -> list[int]:
    def loose(text: str) -> list[str]:
        return unicodedata.normalize("NFKC", text).casefold().split()

    return [n for n, heading in enumerate(headings) if heading == name] or [
        n for n, heading in enumerate(headings) if loose(heading) == loose(name)
    ]


def needed_fields_in(row: Sequence[object], options: Options) -> int:
    """How many a row names of a maturity, a rate, and a price or yield: headings name all 3."""
    texts = [cell for cell in row if isinstance(cell, str)]
    maturity, rate, price, yld = (
        bool(candidates(texts, field, options)) for field in ("maturity", "rate", "price", "yield")
    )
    return maturity + rate + (price or yld)


def find_columns(headings: Sequence[str], options: Options) -> dict[str, int]:
    """The column of each field that is used. With a "price", a "yield" is only compared."""
    listed = ", ".join(show(each.strip()) for each in headings[:40] if each.strip())
    for field, name in options.columns.items():
        if field not in FIELDS:
            raise TableError(f"{show(field)} is not a field; the fields are {', '.join(FIELDS)}")
        if name is not None and not _named(headings, name):
            raise TableError(f"no column is headed {show(name)}; the headings are {listed}")

    found = {field: candidates(headings, field, options) for field in FIELDS}
    quote = options.price_from or ("yield" if found["yield"] and not found["price"] else "price")
    for field in ("maturity", "rate", quote):
        if not found[field]:
            what = "a clean price or a yield" if field == "price" else f"the {field}"
            what = f"the {field}" if options.price_from else what
            reason = f"no heading names {what}, among {listed}"
            raise TableError(reason, "columns", (f"{field}=HEADING",))

    unused = {
        "price": quote == "yield",
        "yield": quote == "price" and len(found["yield"]) > 1,
        "settlement": options.settlement is not None,
        "call_date": not found["call_price"],
        "call_price": not found["call_date"],
    }
    found = {field: places for field, places in found.items() if places and not unused.get(field)}
    for field, places in found.items():
        names = [" ".join(headings[place].split()) for place in places]
        if len(set(names)) < len(names):
            raise TableError(f"two columns for the {field} have the same heading; rename one")
        if len(names) > 1:
            reason = f"{' and '.join(map(show, names))} could each be the {field}"
            raise TableError(reason, "columns", tuple(f"{field}={name}" for name in names))
    return {field: place for field, [place] in found.items()}
