"""What a bond's terms need in order to fit together, and what to say where they do not."""

from collections.abc import Iterable, Iterator
from dataclasses import astuple, replace
from functools import partial
from itertools import chain

import numpy as np

from xlbond.core import bills
from xlbond.core.basis import Basis
from xlbond.core.calls import each_call
from xlbond.core.dates.calendar import month_name, to_date
from xlbond.core.dates.grid import frequency_suits_basis
from xlbond.core.inflation import PriceIndex
from xlbond.core.irregular import irregular_schedule_of
from xlbond.core.markets import ROWS, choices, settlement_date
from xlbond.core.ops import ARRAYS, Bools, Floats, Ints, Ops, both, is_not
from xlbond.core.schedule import Schedule, schedule_of
from xlbond.core.terms import NO_DATE, Terms
from xlbond.evaluation.calculation import Precondition
from xlbond.reading.extended_rules import NO_PRICE, call_names

_BEFORE_MATURITY = "must be before maturity {maturity}".format_map
_BY_MATURITY = "must not be after maturity {maturity}".format_map


def schedule_and_preconditions(
    xp: Ops, terms: Terms, has_terms: bool
) -> tuple[Schedule, Iterable[Precondition]]:
    schedule = (irregular_schedule_of if has_terms else schedule_of)(xp, terms)
    suits = frequency_suits_basis(terms.frequency, terms.basis)
    needs: tuple[Precondition, ...] = (
        (terms.settlement < terms.maturity, "settlement", _BEFORE_MATURITY),
        (suits, "frequency", lambda _: _needs_a_year_of_weeks(terms)),
    )
    return schedule, chain(needs, _of_optional_terms(schedule)) if has_terms else needs


def _needs_a_year_of_weeks(terms: Terms) -> str:
    weeks = "week" if terms.frequency == 7 else f"{terms.frequency // 7} weeks"
    return (
        f"means a coupon every {weeks} and needs basis 9 ('A/364') or 19; "
        f"got basis {terms.basis} ({Basis(terms.basis).names[0]!r})"
    )


def _of_optional_terms(schedule: Schedule) -> Iterator[Precondition]:
    """`NO_DATE` is before every date, so it meets each condition that it be early enough."""
    terms = schedule.terms
    dated, first, last = terms.dated, terms.first_coupon, terms.last_coupon
    no_first, no_last = first == NO_DATE, last == NO_DATE
    why = "needs dated, the date from which its interest accrues"
    yield no_first | (dated != NO_DATE), "first_coupon", why.format_map
    why = "must not be before dated {dated}, when interest starts to accrue"
    yield dated <= terms.settlement, "settlement", why.format_map
    yield no_first | (dated < first), "first_coupon", "must be after dated {dated}".format_map
    yield first <= terms.maturity, "first_coupon", _BY_MATURITY
    why = "must be before maturity {maturity}: it is the last regular coupon, before an odd period"
    yield last < terms.maturity, "last_coupon", why.format_map
    yield no_last | (dated < last), "last_coupon", "must be after dated {dated}".format_map
    why = "must not be before first_coupon {first_coupon}"
    yield no_last | (first <= last), "last_coupon", why.format_map
    for rule, has in choices(terms.market, "ex_dividend"):
        if rule.calendar is None:
            why = "makes each period no longer than the ex-interest days of market {market}"
            yield is_not(both(has, terms.frequency == 7)), "frequency", why.format_map
    yield schedule.on_grid, "first_coupon", partial(_off_the_grid, terms)


def _off_the_grid(terms: Terms, quoted: dict[str, str]) -> str:
    name = "maturity" if terms.last_coupon == NO_DATE else "last_coupon"
    first = terms.first_coupon
    days = np.arange(max(first - 366, terms.dated + 1), min(first + 366, getattr(terms, name)) + 1)
    tried = Terms(*np.broadcast_arrays(*astuple(replace(terms, first_coupon=days))))
    fitting = days[irregular_schedule_of(ARRAYS, tried).on_grid]
    nearest = [*fitting[fitting < first][-1:], *fitting[fitting > first][:1]]
    hint = ". If the last period is odd too, give last_coupon" if name == "maturity" else ""
    return (
        f"is not a whole number of coupon periods before {name} {quoted[name]}, at frequency "
        f"{terms.frequency}; the nearest that would fit: "
        f"{' and '.join(str(to_date(day)) for day in nearest)}{hint}"
    )


def of_calls(xp: Ops, schedule: Schedule, *amounts: Floats) -> Iterator[Precondition]:
    _rate, _quote, _redemption, *calls = amounts
    for place, (is_live, when, price) in enumerate(each_call(schedule, calls)):
        date_name, price_name = call_names(place)
        yield when <= schedule.terms.maturity, date_name, _BY_MATURITY
        yield is_not(is_live) | (price != 0.0), price_name, "must be above 0".format_map


def call_lacks_price(schedule: Schedule, *amounts: Floats) -> Bools:
    _rate, _quote, _redemption, *calls = amounts
    lacks = False
    for is_live, _, price in each_call(schedule, calls):
        lacks = lacks | (is_live & (price == NO_PRICE))
    return lacks


def of_bill(xp: Ops, settlement: Ints, maturity: Ints, quote: Floats) -> Iterator[Precondition]:
    yield settlement < maturity, "settlement", _BEFORE_MATURITY
    why = "must be at most a year after settlement {settlement}, for a bill"
    yield maturity <= bills.months_after(xp, settlement, 12), "maturity", why.format_map


def of_trade(xp: Ops, trade_date: Ints, market: Ints) -> Iterator[Precondition]:
    settles = False
    for _, has in choices(market, "settlement"):
        settles = settles | has
    why = "has no settlement lag; name a market in which bonds trade, such as 'US Treasury'"
    yield settles, "market", why.format_map
    day = settlement_date(xp, trade_date, market)
    yield day == day, "trade_date", partial(_lag_not_known, market)


def _lag_not_known(market: int, quoted: dict[str, str]) -> str:
    settlement = ROWS[market].settlement
    assert settlement is not None
    return (
        f"must be from {settlement.lags[0][0]}, and settle by the end of "
        f"{settlement.calendar.last_year}: the lag and the holidays of market {quoted['market']} "
        "are known only for those days. Give the settlement date itself"
    )


def of_index(index: PriceIndex, xp: Ops, day: Ints, *base: Floats) -> Iterator[Precondition]:
    months = index.months_for(xp, day)

    def why(_: dict[str, str]) -> str:
        lacking = sorted({month_name(month) for month in months if not index.has(xp, month)})
        return f"needs the index of {' and '.join(lacking)}, which is missing"

    yield index.has(xp, months[0]) & index.has(xp, months[1]), "date", why
