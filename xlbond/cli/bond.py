"""`xlbond bond`: one bond's price, yield and risk."""

import argparse
import json
import re
import sys
import warnings
from math import isfinite
from typing import Any, NoReturn

import xlbond
from xlbond.cli import bond_text
from xlbond.cli.bond_text import Figures, flag_of
from xlbond.cli.output import print_lines, printable
from xlbond.core.terms import DATE_TERMS, OPTIONAL_TERMS
from xlbond.errors import BondError, BondWarning
from xlbond.reading.notation import read_32nds, read_fraction
from xlbond.reading.readers import DATE_ORDERS
from xlbond.reading.text import MAX_TEXT_LENGTH, read_number


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    parser: Any = commands.add_parser(
        "bond",
        help="price one bond, or find its yield",
        description="Find one bond's price, yield, accrued interest and risk. For example: xlbond "
        'bond --maturity 2032-11-15 --coupon 4.125 --price 99-16+ --market "US Treasury"',
        epilog="Exit status: 0 if the bond was priced, and 2 if not.",
    )
    parser.error = _refuse  # argparse would print the whole usage first
    parser._negative_number_matcher = re.compile(r"-[^-a-zA-Z]")  # or -0.25% would be a flag

    add = parser.add_argument
    add("--maturity", metavar="DATE", required=True, help="such as 2032-11-15")
    percent = {"metavar": "PERCENT", "type": _checked_percent}
    add("--coupon", dest="rate", required=True, **percent, help='4.125, 4.125%% or "4 1/8"')
    quote = parser.add_mutually_exclusive_group(required=True).add_argument
    quote("--price", help="the clean price per 100 of face value, such as 99.5 or 99-16+")
    quote("--yield", dest="yld", **percent, help="such as 4.2 or -0.25%%")
    day = parser.add_mutually_exclusive_group().add_argument
    day("--settlement", metavar="DATE", help="the day the buyer pays (default: today)")
    day("--trade-date", metavar="DATE", help="the day of the trade; the market sets the settlement")
    add(
        "--frequency", help="coupons a year, or a word such as annual (default: the market's, or 2)"
    )
    add("--basis", help='the day count, such as ACT/ACT (default: the market\'s, or "30/360 US")')
    add("--redemption", metavar="PRICE", help="the amount repaid per 100 (default: 100)")
    for term, about in OPTIONAL_TERMS.items():
        words = about[0].lower() + about[1:].rstrip(".")
        add(flag_of(term), metavar="DATE" if term in DATE_TERMS else "NAME", help=words)
    calls = {"dest": "calls", "metavar": "DATE=PRICE", "type": _call, "action": "append"}
    add("--call", **calls, help="such as 2030-06-01=100; give it once for each call")
    add("--date-order", type=str.upper, choices=DATE_ORDERS[1:], help="as in 01/02/2030")
    add("--explain", action="store_true", help="also show each step from the terms to the price")
    add("--json", action="store_true", help="print the figures as JSON, with all their digits")
    parser.set_defaults(run=run)


def _complain(message: str) -> None:
    print(printable(f"xlbond bond: {message}"), file=sys.stderr)


def _refuse(message: str) -> NoReturn:
    _complain(message.removeprefix("argument "))
    raise SystemExit(2)


def _checked_percent(text: str) -> str:
    """The text stays as it was typed, for a message to quote."""
    _decimal(text)
    return text


def _decimal(percent: str) -> float:
    text = percent.replace("\N{MINUS SIGN}", "-").strip().removesuffix("%")
    if (fraction := read_fraction(text.removeprefix("-"))) is not None:
        return (-fraction if text.startswith("-") else fraction) / 100
    number = read_number(f"{text}%", percent=True) if len(text) <= MAX_TEXT_LENGTH else None
    if number is None or not isfinite(number):
        raise argparse.ArgumentTypeError(f"{percent!r} must be a percentage, like 4.125 or 4 1/8")
    return number


def _call(text: str) -> tuple[str, str]:
    day, _, price = map(str.strip, text.partition("="))
    if not (day and price):
        raise argparse.ArgumentTypeError(
            f"{text!r} must be a date and a price, like 2030-06-01=100"
        )
    return day, price


def run(arguments: argparse.Namespace) -> int:
    typed = {name: text for name, text in vars(arguments).items() if text is not None}
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", BondWarning)
            figures = _calculate(arguments)
    except BondError as error:
        _complain(bond_text.error(error, typed))
        return 2
    warned = (str(each.message) for each in caught if each.category is BondWarning)
    notes = bond_text.notes(figures.working, typed, warned)
    if arguments.json:
        print_lines(json.dumps(bond_text.as_json(figures, typed, notes), indent=2).splitlines())
    else:
        print_lines(bond_text.lines(figures, typed, notes))
    return 0


def _calculate(given: argparse.Namespace) -> Figures:
    settlement = given.settlement
    if given.trade_date is not None:
        settlement = xlbond.settlement_date(
            given.trade_date, given.market, date_order=given.date_order
        )
    bond = settlement, given.maturity, _decimal(given.rate)
    terms = {n: getattr(given, n) for n in ("frequency", "basis", *OPTIONAL_TERMS, "date_order")}
    redeemed = {**terms, "redemption": given.redemption}

    if given.price is None:
        yld = _decimal(given.yld)
        price = xlbond.price(*bond, yld, **redeemed)
        worst = given.calls and xlbond.price_to_worst(*bond, yld, given.calls, **redeemed)
    else:
        yld = xlbond.bond_yield(*bond, given.price, **redeemed)
        price = float(given.price if (in_32nds := read_32nds(given.price)) is None else in_32nds)
        worst = given.calls and xlbond.yield_to_worst(*bond, price, given.calls, **redeemed)
    return Figures(
        working=xlbond.explain(*bond, yld, **redeemed),
        price=price,
        duration=xlbond.duration(*bond, yld, **terms),
        modified_duration=xlbond.modified_duration(*bond, yld, **terms),
        dv01=xlbond.dv01(*bond, yld, **redeemed),
        convexity=xlbond.convexity(*bond, yld, **redeemed),
        worst=worst,
    )
