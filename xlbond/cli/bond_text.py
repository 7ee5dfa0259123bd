"""What `xlbond bond` prints: flags and percent, where Python speaks of arguments and decimals.

`typed` holds what was given on the command line, by the name of its Python argument.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from math import isfinite
from typing import Any, NamedTuple

import xlbond
from xlbond.api.callable_bonds import Worst
from xlbond.api.explain.explanation import Explanation
from xlbond.core.terms import DATE_TERMS
from xlbond.errors import ArgumentError, BondError, show

Typed = Mapping[str, Any]
_Row = tuple[str, object, str]  # a label, its value, and a remark

_DAY_COUNTS = {0: "30/360 US", 1: "ACT/ACT"}  # the trade would not know them as BOND and ACTUAL
_FLAGS = {"rate": "--coupon", "yld": "--yield"}
_ARGUMENT = re.compile(r"\b(?:[a-z]+_(?:coupon|order|date)|(?<=needs )dated|frequency(?==))\b=?")
_CALL = re.compile(r"calls\[(\d+)\] ")
_AS_DECIMAL = re.compile(r"\b(rate|yld) \S+ means (\S+%) a year\. If you meant \S+, use \S+\.")
_LIKE_A_DECIMAL = 0.002  # a smaller rate that came with no % sign may have been meant as a decimal


class Figures(NamedTuple):
    working: Explanation
    price: float  # as it was given, if it was
    duration: float
    modified_duration: float
    dv01: float
    convexity: float
    worst: Worst[date, float] | None  # a yield if a price was given, and else a price


def flag_of(argument: str) -> str:
    return _FLAGS.get(argument, "--" + argument.replace("_", "-"))


def _noun(argument: str) -> str:
    return "The " + flag_of(argument).removeprefix("--")


def error(fault: BondError, typed: Typed) -> str:
    if not isinstance(fault, ArgumentError):
        return _reworded(str(fault))
    argument, shown, reason, _ = fault.args
    if call := _CALL.match(argument):
        subject = (
            f"--call {show('='.join(typed['calls'][int(call[1])]))}: its {argument.split()[1]}"
        )
    elif argument == "settlement" and "trade_date" in typed:
        subject = f"--trade-date {show(typed['trade_date'])} settles on {shown}, which"
    elif argument == "market" and "market" not in typed:
        subject = "--market is not given, so the trade"
    elif argument == "yld" and "price" in typed:
        subject = f"the yield at --price {show(typed['price'])}"
    else:
        subject = f"{flag_of(argument)} {show(typed[argument]) if argument in typed else shown}"
    return f"{subject} {_reworded(reason)}"


def _reworded(words: str) -> str:
    words = _AS_DECIMAL.sub(lambda m: f"{_noun(m[1])} is {m[2]} a year. Check it.", words)
    words = _ARGUMENT.sub(lambda m: flag_of(m[0].replace("=", " ")), words)
    words = _CALL.sub(lambda m: f"call {int(m[1]) + 1}'s ", words)
    return words.replace(" (see Basis)", "").replace("yld", "yield")


def notes(working: Explanation, typed: Typed, warned: Iterable[str]) -> list[str]:
    found = [note for note in working.notes if not note.startswith("Excel's PRICE")]
    for warning in warned:  # one warning may hold several notes
        for note in found:
            warning = warning.replace(note, "").strip()
        found += [warning] if warning else []
    found = list(map(_reworded, found))
    for name, rate in ("rate", working.rate), ("yld", working.yld):
        is_an_eighth = name == "rate" and _percent(rate) == 0.125  # the usual coupon of a TIPS
        if (
            name in typed
            and "%" not in typed[name]
            and not is_an_eighth
            and 0 < abs(rate) < _LIKE_A_DECIMAL
        ):
            read, meant = f"{_percent(rate):g}", f"{_percent(100 * rate):g}"
            found.append(f"{_noun(name)} is read as {read}%. For {meant}%, write {meant}.")
    return [*found, *_as_a_bill(working)]


def _as_a_bill(working: Explanation) -> Iterator[str]:
    """A bill and a short STRIPS have the same terms, and yields that differ."""
    if working.rate == 0 and (working.market or "").startswith("US Treasury"):
        dates = working.settlement, working.maturity
        if isfinite(rate := xlbond.bill_yield(*dates, working.clean_price, errors="coerce")):
            yield (
                "This is priced as a STRIPS. A bill's discount rate and investment rate follow "
                f"other rules: at this price, its investment rate is {rate:z.3%}."
            )


def _percent(rate: float) -> float:
    return float(f"{100 * rate:.15g}")


def _assumptions(working: Explanation, typed: Typed) -> list[str]:
    found = []
    if "settlement" not in typed and "trade_date" not in typed:
        found.append("Settlement is today. For another day, give --settlement or --trade-date.")
    if working.market is None:
        found.append("There is no --market, so the yield is on the street method, as in Excel.")
        usual = {"frequency": "2 coupons a year", "basis": "the US 30/360 day count"}
        found += [f"There is no --{n}, so it has {usual[n]}." for n in usual if n not in typed]
    return found


def lines(figures: Figures, typed: Typed, notes: list[str]) -> Iterator[str]:
    working, worst = figures.working, figures.worst
    yield from _bullets("Assumed", _assumptions(working, typed))
    yield from _table("Bond", _terms(working, typed))
    yield from _table("To maturity" if worst else "Results", _results(figures, typed))
    if worst:
        yield from _table("To worst", _to_worst(working, worst, typed))
    if typed["explain"]:
        yield from ("Working, with rates as decimals", *(f"  {s}" for s in _steps(working)), "")
    yield from _bullets("Notes", notes)
    yield "Prices, accrued interest and DV01 are per 100 of face value."


def _bullets(heading: str, items: list[str]) -> list[str]:
    return [heading, *(f"  - {item}" for item in items), ""] if items else []


def _table(heading: str, rows: Iterable[_Row]) -> list[str]:
    cells = (f"  {label:<19}{value!s:>12}  {remark}".rstrip() for label, value, remark in rows)
    return [heading, *cells, ""]


def _steps(working: Explanation) -> list[str]:
    return str(replace(working, notes=())).splitlines()


def _terms(working: Explanation, typed: Typed) -> Iterator[_Row]:
    yield "Coupon", f"{_percent(working.rate):.10g}%", ""
    yield "Maturity", working.maturity, ""
    trade = typed.get("trade_date")
    yield "Settlement", working.settlement, f"for a trade on {trade}" if trade else ""
    yield "Market", working.market or "none", f"{working.method} method"
    in_days = working.frequency % 7 == 0
    yield "Frequency", working.frequency, "days between coupons" if in_days else "a year"
    day_count = _DAY_COUNTS.get(working.basis, working.basis.name.replace("_NON_", " NON-"))
    yield "Basis", working.basis.value, day_count
    yield "Redemption", f"{working.redemption:.10g}", ""
    for term in DATE_TERMS:
        if day := getattr(working, term):
            yield term.replace("_", " ").capitalize(), day, ""
    yield "Next coupon", working.next_coupon, ""


def _results(figures: Figures, typed: Typed) -> Iterator[_Row]:
    working = figures.working
    yield (
        "Clean price",
        f"{figures.price:.6f}",
        f"given as {typed['price']}" if "price" in typed else "",
    )
    yield (
        "Yield",
        f"{100 * working.yld:z.6f}%",
        f"given as {typed['yld']}" if "yld" in typed else "",
    )
    yield "Accrued interest", f"{working.accrued_interest:z.6f}", ""
    yield "Dirty price", f"{figures.price + working.accrued_interest:.6f}", ""
    at_par = "" if working.redemption == 100 else "as if redeemed at 100"
    yield "Macaulay duration", f"{figures.duration:.6f}", ", ".join(filter(None, ("years", at_par)))
    yield "Modified duration", f"{figures.modified_duration:.6f}", at_par
    yield "DV01", f"{figures.dv01:.6f}", "the fall in price if the yield rises by 0.01%"
    yield "Convexity", f"{figures.convexity:.6f}", ""


def _to_worst(working: Explanation, worst: Worst[date, float], typed: Typed) -> Iterator[_Row]:
    if "price" in typed:
        yield "Yield to worst", f"{100 * worst.value:z.6f}%", ""
    else:
        yield "Price to worst", f"{worst.value:.6f}", "clean"
        yield "Dirty price", f"{worst.value + working.accrued_interest:.6f}", ""
    end = "maturity" if worst.date == working.maturity else "called"
    yield "Worst date", worst.date, f"{end} at {worst.redemption:.10g}"


def as_json(figures: Figures, typed: Typed, notes: list[str]) -> dict[str, Any]:
    working, worst = figures.working, figures.worst
    terms = "maturity", "settlement", "market", "method", "frequency", "basis", "redemption"
    found = {
        "coupon_percent": _percent(working.rate),
        **{name: getattr(working, name) for name in (*terms, *DATE_TERMS, "next_coupon")},
        "price": figures.price,
        "yield_percent": _percent(working.yld),
        "accrued_interest": working.accrued_interest,
        "dirty_price": figures.price + working.accrued_interest,
        **{n: getattr(figures, n) for n in ("duration", "modified_duration", "dv01", "convexity")},
    }
    if worst:
        if "price" in typed:
            found["yield_to_worst_percent"] = _percent(worst.value)
        else:
            found["price_to_worst"] = worst.value
        found |= {"worst_date": worst.date, "worst_redemption": worst.redemption}
    found |= {"assumptions": _assumptions(working, typed), "notes": notes}
    if typed["explain"]:
        found["working"] = _steps(working)
    return {key: str(value) if isinstance(value, date) else value for key, value in found.items()}
