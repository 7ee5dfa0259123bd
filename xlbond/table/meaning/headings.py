"""Which column holds which field, by its heading."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from xlbond.errors import show
from xlbond.table.options import Options, TableError

_SIDE = (
    "(bid|ask|asked|offer|mid|last|close|closing|eod|clean|market|mkt|high|buy|sell|sale|traded)*"
)
_COUPON = "(coupon|cpn|int|interest)(payment|pay)?"

# For each field, its usual names and a pattern for its others, in the form that `_plain` gives.
FIELDS = {
    "settlement": (
        "settlement settlementdate",
        "(settlement|settle|sett|settl|value)(date|dt)|settle|valuta",
    ),
    "maturity": (
        "maturity maturitydate",
        "(final|stated|legal)?(maturity|mat|mty)(date|dt)?|matures|(redemption|due)date"
        "|dateofmaturity|(end)?falligkeit|(dated)?echeance|scadenza|vencimiento",
    ),
    "rate": (
        "rate coupon couponrate cpn",
        "(annual|current|fixed)?((coupon|cpn)(rate)?|(int|interest)rate)|couponyield"
        "|kupon|zinssatz|cedola|cupon|taux(nominal|facial)?",
    ),
    "price": (
        "price cleanprice",
        f"(current|eval|evaluated|flat|quoted)?{_SIDE}(price|px|prc|quote){_SIDE}(per100)?"
        "|bid|ask|asked|offer|mid|last|close|clean|buy|sell"
        "|endofday|kurs|cours|prix|prezzo|precio|ultimo|koers",
    ),
    "yield": (
        "yield ytm yieldtomaturity",
        f"{_SIDE}(yield|yld|ytm|yldytm|yieldtomaturity|(gross)?redemptionyield|gry){_SIDE}"
        "|rendite|rendement",
    ),
    "redemption": ("redemption", "redemption(value|price)"),
    "frequency": (
        "frequency",
        f"({_COUPON}|payment|pay|pmt|pymt)?(freq|frequency|periodicity)(code|type|desc)?"
        "|(coupons|payments)(per|a)year",
    ),
    "basis": (
        "basis daycount",
        f"({_COUPON}|accrual)?days?(count|cnt)(basis|convention|conv|method|fraction|des|desc)?"
        "(type|code)?|dcc|(accrual|interest|day)basis",
    ),
    "market": ("market", "marketconvention"),
    "dated": ("dated dateddate", "(int|interest)?(accrual|acc)(start)?(date|dt)|accrualstart"),
    "first_coupon": (
        "firstcoupon firstcoupondate",
        f"(first|1st)({_COUPON}|payment|pay)(date|dt)?",
    ),
    "last_coupon": ("", f"(penultimate|lastregular|oddlast){_COUPON}(date|dt)?"),
    "call_date": ("calldate", "(next|nxt|first)?call(date|dt)|nextcall"),
    "call_price": ("callprice", "(next|nxt|first)?call(price|px)"),
    "position": (
        "position parvalue faceamount",
        "(position|current)?((par|face|nominal|notional)(amount|amt|held)?|principal(amount|amt))"
        "|(face|nominal)value|positionsize|holding|nominale|nennwert",
    ),
}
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
    "issue": "(original|first)?issue(date|dt)|issued",
    "last coupon": f"last{_COUPON}(date|dt)?",  # in most files, the one that was last paid
    "kind": ".*(type|class|sector|category|product|instrument|kind)",
    "currency": "(market|local)?(currency|ccy|crncy)",
    "count": "quantity|qty|units",
    "quantity": "quantity|qty|units|shares(par|held)?|parshares|amount|size|notionalvalue|principal"
    "|(par|face|principal|nominal|notional)(value|amount)?(k|m|mm|mn|000s?|thousands|millions)",
    "name": ".*(name|description)|security|issuer|bond|bezeichnung",
    "date": ".*date.*|asof",
    "adjustment": "side|longshort|buysell|(pool|current|inflation|index)?factor|indexratio",
    # What may be a field that no heading names.
    "settlement": ".*settl.*",
    "frequency": f".*freq.*|({_COUPON}|payment)(s|period|interval|schedule)",
    "basis": ".*(day(s?count|cnt)|convention|accrualmethod).*",
    "price": ".*(price|px).*",
}
_UNIT = re.compile(r"\(\d\)|\bper\W*100\b|\b(in|pct|percent|decimal|usd|eur|gbp|chf|cad|aud|jpy)\b")
_LONGEST_HEADING = 100


@lru_cache(maxsize=4096)
def _plain(heading: str) -> str:
    """Letters and digits alone, without accents, a unit or a footnote's mark."""
    words = unicodedata.normalize("NFKD", heading[:_LONGEST_HEADING]).casefold().replace("_", " ")
    return re.sub(r"[^a-z0-9]", "", _UNIT.sub("", words))


def says_percent(heading: str) -> bool:
    return re.search("%|percent|pct", heading, re.IGNORECASE) is not None


def other_columns(headings: Sequence[str], kind: str) -> list[int]:
    return [
        n for n, each in enumerate(headings) if re.fullmatch(_OTHER_COLUMNS[kind], _plain(each))
    ]


def candidates(headings: Sequence[str], field: str, options: Options) -> list[int]:
    """The columns that may hold a field. One that the user named for another field does not."""
    if field in options.columns:
        name = options.columns[field]
        return [] if name is None else _named(headings, name)
    taken = {n for name in options.columns.values() if name for n in _named(headings, name)}
    free = [(n, _plain(heading)) for n, heading in enumerate(headings) if n not in taken]
    usual = [n for n, name in free if name in FIELDS[field][0].split() or headings[n] == field]
    return usual or [n for n in by_other_names(headings, field) if n not in taken]


def by_other_names(headings: Sequence[str], field: str) -> list[int]:
    return [n for n, each in enumerate(headings) if re.fullmatch(FIELDS[field][1], _plain(each))]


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
