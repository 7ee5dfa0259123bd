"""The schedule of a bond with odd first and last coupons, a call, or its market's rules.

It starts as a regular bond's, and each step amends it. A step that no bond needs is skipped.
"""

from dataclasses import replace
from math import nan

from xlbond.core.conventions import Accrual, ExDividend
from xlbond.core.dates.calendar import Date, split
from xlbond.core.dates.daycount import count_days, counts_365_days
from xlbond.core.dates.grid import (
    Grid,
    Period,
    coupon_day_of,
    earned,
    earned_to_end,
    grid_date,
    grid_of,
    holds,
    period_of,
    steps_back_to,
)
from xlbond.core.markets import choices
from xlbond.core.ops import Bools, Floats, Ints, Ops, both, either, is_not
from xlbond.core.schedule import Schedule, regular_schedule
from xlbond.core.terms import AS_MARKET, NO_DATE, Terms

_MOST_DAYS_A_BUSINESS_DAY = 3  # over the week or more of an ex-dividend period


def irregular_schedule_of(xp: Ops, terms: Terms) -> Schedule:
    """It fills in the market's frequency and basis, where `terms` leaves them out."""
    for name in ("frequency", "basis"):
        for usual, has in choices(terms.market, name):
            given = getattr(terms, name)
            setattr(terms, name, either(both(has, given == AS_MARKET), usual, given))
    grid, on_grid = _coupon_grid(xp, terms)
    period = period_of(xp, grid, split(xp, terms.settlement))
    schedule = _redeemed_on(xp, terms.maturity, terms, grid, period)
    schedule.on_grid = on_grid
    return schedule


def called(xp: Ops, bond: Schedule, when: Ints) -> Schedule:
    """The grid stays the bond's own, so a call between coupons ends an odd last period."""
    return _redeemed_on(xp, when, bond.terms, bond.grid, bond.period)


def _coupon_grid(xp: Ops, terms: Terms) -> tuple[Grid, Bools]:
    """The grid of maturity, last coupon or first coupon: the first that holds the coupon dates.

    Those that hold them differ only in their day of the month, so each is anchored on the last.
    """
    maturity = split(xp, terms.maturity)
    last = _given_or(xp, terms.last_coupon, maturity)
    first = _given_or(xp, terms.first_coupon, last)
    grid = grid_of(xp, last, terms.frequency, terms.basis)
    for _, has in choices(terms.market, "avoids_leap_day"):
        is_28_february = (last.day == 28) & (last.month_length < 30)
        grid.avoids_leap_day = both(has, is_28_february & grid.rules.keeps_month_ends)
        grid.coupon_day = either(grid.avoids_leap_day, 31, grid.coupon_day)
    if first is maturity or (last is maturity and not xp.any(is_not(holds(xp, grid, first)))):
        return grid, True
    found = False
    for source in (maturity, last, first):
        tried = replace(grid, coupon_day=coupon_day_of(source, grid.rules))
        fits = holds(xp, tried, first) & holds(xp, tried, last) & holds(xp, tried, source)
        grid.coupon_day = either(fits & is_not(found), tried.coupon_day, grid.coupon_day)
        found = found | fits
    return grid, found


def _given_or(xp: Ops, when: Ints, other: Date) -> Date:
    is_given = when != NO_DATE
    return split(xp, either(is_given, when, other.number)) if xp.any(is_given) else other


def _redeemed_on(xp: Ops, when: Ints, terms: Terms, grid: Grid, period: Period) -> Schedule:
    schedule = regular_schedule(xp, terms, grid, period)
    schedule.redeemed = when
    if xp.any(when != grid.anchor.number):
        _end_oddly(xp, schedule, period_of(xp, grid, split(xp, when)))
    if xp.any(terms.dated != NO_DATE):
        _start_oddly(xp, schedule, when)
    for rule, has in choices(terms.market, "ex_dividend"):
        _go_ex_dividend(xp, schedule, rule, has)
    for accrual, has in choices(terms.market, "accrual"):
        _accrue_by_days(xp, schedule, accrual, has)
    for _, has in choices(terms.market, "rounds_accrued"):
        schedule.rounds_accrued = has
    return schedule


def _end_oddly(xp: Ops, bond: Schedule, end: Period) -> None:
    """The run ends at the last regular coupon. The redemption brings what is earned since."""
    on_grid = end.date.number == end.start.number
    # Steps count back from the anchor, which is the last regular coupon unless a call comes
    # sooner. A last period of exactly one step is a regular one.
    is_one_step_on = on_grid & (end.steps_back == -1)
    last = either(is_one_step_on, -1, xp.maximum(end.steps_back, 0))
    is_odd = is_not(on_grid & (end.steps_back == last))
    bond.tail = bond.last_share = (last - end.steps_back) + end.elapsed

    to_last = xp.as_float(bond.period.steps_back - last)  # below 0 late in a long last period
    bond.whole_coupons, bond.skipped = xp.maximum(to_last, 0.0), xp.minimum(to_last, 0.0)
    bond.coupons = bond.whole_coupons + is_odd
    bond.accrued = bond.elapsed - bond.skipped
    _within(bond, is_odd & (to_last <= 0), grid_date(xp, bond.grid, last).number, end.date.number)


def _start_oddly(xp: Ops, bond: Schedule, redeemed: Ints) -> None:
    """Interest accrues from the dated date, and no grid date pays before the first coupon."""
    terms, grid = bond.terms, bond.grid
    is_dated = terms.dated != NO_DATE
    start = period_of(xp, grid, split(xp, either(is_dated, terms.dated, terms.settlement)))
    first_date = either(terms.first_coupon != NO_DATE, terms.first_coupon, start.end.number)
    first = steps_back_to(xp, grid, split(xp, first_date))
    later_periods = start.steps_back - 1 - first
    is_odd = is_dated & ((start.date.number != start.start.number) | (later_periods != 0))
    within = is_odd & (terms.settlement < first_date)
    is_paid = within & (first_date <= redeemed)

    not_whole = within * xp.minimum(bond.period.steps_back - first, bond.whole_coupons)
    bond.whole_coupons = bond.whole_coupons - not_whole
    bond.skipped = bond.skipped + not_whole
    bond.coupons = bond.coupons - not_whole + is_paid
    to_end = earned_to_end(xp, grid, start)
    bond.first_share = is_paid * (to_end + later_periods)
    bond.accrued = xp.where(within, earned(xp, grid, start, to_end, bond.period), bond.accrued)
    called_first = within & is_not(is_paid)
    if xp.any(called_first):
        interest = earned(xp, grid, start, to_end, period_of(xp, grid, split(xp, redeemed)))
        bond.last_share = xp.where(called_first, interest, bond.last_share)
        bond.coupons = xp.where(called_first, 1.0, bond.coupons)
    # The first payment is as far away as its share is unearned, and the later ones follow it.
    unearned = xp.where(is_paid, bond.first_share, bond.last_share) - bond.accrued
    bond.delay = within * (unearned - xp.where(is_paid, bond.run_time - 1.0, bond.last_time))
    bond.elapsed = bond.elapsed - bond.delay
    _within(bond, within, terms.dated, xp.minimum(first_date, redeemed))


def _within(bond: Schedule, within: Bools, start: Ints, end: Ints) -> None:
    """Settlement is in an odd period, from `start` to `end`."""
    bond.in_odd_period = bond.in_odd_period | within
    bond.previous_coupon = either(within, start, bond.previous_coupon)
    bond.next_coupon = either(within, end, bond.next_coupon)


def _go_ex_dividend(xp: Ops, bond: Schedule, rule: ExDividend, has: Bools) -> None:
    """The seller keeps the next coupon, and accrued interest is less by the whole of it."""
    settlement, due = bond.terms.settlement, bond.next_coupon
    is_ex = both(has, due - settlement < rule.days * _MOST_DAYS_A_BUSINESS_DAY)
    is_ex = xp.amend(
        is_ex, is_ex, lambda xp, day, due: day > rule.last_day(xp, due), settlement, due
    )
    loses_whole_coupon = is_ex & is_not(bond.in_odd_period)
    lost_last = (is_ex & (bond.coupons == 1.0)) * bond.last_share
    lost_first = is_ex * bond.first_share
    bond.whole_coupons = bond.whole_coupons - loses_whole_coupon
    bond.skipped = bond.skipped + loses_whole_coupon
    bond.first_share = bond.first_share - lost_first
    bond.last_share = bond.last_share - lost_last
    bond.accrued = bond.accrued - (loses_whole_coupon + lost_first + lost_last)
    bond.ex_dividend = bond.ex_dividend | is_ex


def _accrue_by_days(xp: Ops, bond: Schedule, accrual: Accrual, has: Bools) -> None:
    has = both(has, counts_365_days(bond.grid.rules))
    accrued = xp.where(has, accrual.days(xp, bond) / 365.0 * bond.per_year, bond.accrued)
    bond.over_share, bond.accrued = bond.over_share + (accrued - bond.accrued), accrued


def next_ex_dividend_date(xp: Ops, bond: Schedule) -> Floats:
    """NaN in a market that has none."""
    found = nan
    for rule, has in choices(bond.terms.market, "ex_dividend"):
        found = xp.amend(has, found, rule.last_day, bond.next_coupon)
    return found


def coupon_days(xp: Ops, bond: Schedule) -> tuple[Ints, Floats]:
    """A and E. In an odd period, they count from its own start and to its own end."""
    if not xp.any(bond.in_odd_period):
        return bond.accrued_days, bond.period_days
    start, rules = split(xp, bond.previous_coupon), bond.grid.rules
    accrued_days = count_days(xp, start, bond.period.date, rules)
    days = xp.as_float(count_days(xp, start, split(xp, bond.next_coupon), rules))
    return (
        either(bond.in_odd_period, accrued_days, bond.accrued_days),
        xp.where(bond.in_odd_period, days, bond.period_days),
    )
