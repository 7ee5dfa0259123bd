"""`xlbond bond`: flags and percent in, the public functions' figures out."""

import json
import re
import shlex
from datetime import date
from pathlib import Path

import pytest

import xlbond
from tests.bonds import XLERATOR_PRICE
from xlbond.cli import main
from xlbond.core.markets import MARKETS
from xlbond.core.terms import OPTIONAL_TERMS

BOND = "--maturity 2032-11-15 --coupon 4.125"
DATED = f"{BOND} --settlement 2026-01-30"
MANUAL = Path(__file__).parents[2] / "docs" / "one-bond.md"


@pytest.fixture
def run(capsys):
    """Gives the exit status, the output and the errors."""

    def command(flags):
        try:
            status = main(["bond", *shlex.split(flags)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return command


@pytest.fixture
def figures(run):
    def command(flags):
        status, output, errors = run(f"{flags} --json")
        assert (status, errors) == (0, "")
        return json.loads(output)

    return command


def test_a_published_price_and_its_yield_give_each_other(figures):
    bond = "--settlement 2014-05-01 --maturity 2034-06-15 --coupon 2.5 --basis ACT/ACT"
    assert figures(f"{bond} --yield 2.76")["price"] == pytest.approx(XLERATOR_PRICE, abs=1e-10)
    assert figures(f"{bond} --price {XLERATOR_PRICE}")["yield_percent"] == pytest.approx(2.76)


def test_the_treasurys_example_of_a_long_first_coupon(figures):
    """31 CFR 356, Appendix B, II.C."""
    found = figures(
        "--settlement 1990-03-01 --dated 1990-03-01 --first-coupon 1990-11-15 --coupon 8.5 "
        "--maturity 1995-05-15 --yield 8.53 --market 'US Treasury auction'"
    )
    assert found["price"] == pytest.approx(99.805118, abs=5e-7)


@pytest.mark.parametrize("market", MARKETS)
def test_each_figure_is_that_of_the_python_function_in_every_market(figures, market):
    found = figures(f"{DATED} --price 99-16+ --redemption 101 --market '{market}'")
    bond = "2026-01-30", "2032-11-15", 0.04125
    yld = xlbond.bond_yield(*bond, 99.515625, 101, market=market)
    accrued = xlbond.accrued_interest(*bond, market=market)
    right = {
        **{"price": 99.515625, "yield_percent": 100 * yld},
        **{"accrued_interest": accrued, "dirty_price": 99.515625 + accrued},
        "duration": xlbond.duration(*bond, yld, market=market),
        "modified_duration": xlbond.modified_duration(*bond, yld, market=market),
        "dv01": xlbond.dv01(*bond, yld, 101, market=market),
        "convexity": xlbond.convexity(*bond, yld, 101, market=market),
    }
    assert {name: found[name] for name in right} == pytest.approx(right, rel=1e-13)
    found = figures(f"{DATED} --yield 4.2 --market '{market}'")
    assert found["dirty_price"] == pytest.approx(
        xlbond.dirty_price(*bond, 0.042, market=market), abs=1e-11
    )


@pytest.mark.parametrize(
    ("text", "percent"),
    [
        *((text, 4.125) for text in ("4.125", "4.125%", "4.125 %", "4 1/8", "4 1/8%", "4⅛")),
        *((text, -0.25) for text in ("-0.25", "-0.25%", "-.25%", "-1/4", "\N{MINUS SIGN}0.25%")),
        ("0", 0),
        ("0.05", 0.05),
    ],
)
def test_coupon_and_yield_are_percent_with_or_without_the_sign(run, figures, text, percent):
    flags = f"{DATED} --coupon '{text}' --yield '{text}'"
    found = figures(flags)
    assert (found["coupon_percent"], found["yield_percent"]) == (percent, percent)
    assert re.search(rf"Coupon +{percent}%\n.*Yield +{percent:.6f}%", run(flags)[1], re.S)


def test_calls_give_the_yield_or_the_price_to_worst_with_its_date(figures):
    bond = "--settlement 2025-06-01 --maturity 2035-06-01 --coupon 4"
    calls = "--call 2030-06-01=100 --call 2025-12-01=99"
    # Called in half a year, 100 paid brings 99 and a coupon of 2.
    found = figures(f"{bond} {calls} --price 100")
    assert found["yield_to_worst_percent"] == pytest.approx(2)
    assert (found["worst_date"], found["worst_redemption"]) == ("2025-12-01", 99)
    assert found["yield_percent"] == pytest.approx(4)
    assert figures(f"{bond} {calls} --yield 2")["price_to_worst"] == pytest.approx(100)


def test_a_trade_settles_after_the_markets_holidays(figures):
    """Friday 16 January 2026 is before Martin Luther King Day."""
    found = figures(f"{BOND} --price 99 --trade-date 2026-01-16 --market 'US Treasury'")
    assert (found["settlement"], found["assumptions"]) == ("2026-01-20", [])


def test_what_is_assumed_is_said_before_the_figures(run, figures):
    flags = "--maturity 2999-01-01 --coupon 4 --price 99 --frequency annual"
    before, found = date.today(), figures(flags)
    assert before <= date.fromisoformat(found["settlement"]) <= date.today()
    said = run(flags)[1].partition("\nBond\n")[0]
    assert all(words in said for words in ("today", "no --market", "US 30/360"))
    assert "--frequency" not in said


def test_every_term_of_a_bond_is_a_flag(run):
    assert all(f"--{term.replace('_', '-')} " in run("--help")[1] for term in OPTIONAL_TERMS)


def test_explain_adds_the_working(run, figures):
    working = str(xlbond.explain("2026-01-30", "2032-11-15", 0.04125, 0.042)).splitlines()
    assert figures(f"{DATED} --yield 4.2 --explain")["working"] == working
    assert working[-1] in run(f"{DATED} --yield 4.2 --explain")[1]
    assert working[-1] not in run(f"{DATED} --yield 4.2")[1]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("flags", "note"),
    [
        ("--yield 420", "The yield is 420% a year. Check it."),
        ("--yield 0.042", "The yield is read as 0.042%. For 4.2%, write 4.2."),
        ("--yield 4 --redemption 2", "use --frequency 2."),
        ("--price 995", "price 995 is per 100 of face value"),
        ("--price 99 --call 2030-01-01=1", "call 1's price 1 is per 100"),
        ("--price 99 --call 2020-01-01=100", "needs its next possible call date"),
        ("--price 99 --basis 30/360 --settlement 2026-03-31", "German rule"),
        ("--price 99 --market 'UK gilt' --settlement 2026-05-12", "ex-dividend"),
    ],
)
def test_a_warning_is_a_plain_note_that_is_given_once(run, figures, flags, note):
    [found] = figures(f"{DATED} {flags}")["notes"]
    assert note in found
    assert f"Notes\n  - {found}\n" in run(f"{DATED} {flags}")[1]


@pytest.mark.parametrize("market", ["US Treasury", "US Treasury auction"])
def test_what_may_be_a_bill_gets_its_investment_rate_in_a_note(figures, market):
    """The 13-week bill of 17 April 2008, whose published investment rate is 1.078%."""
    bill = f"--settlement 2008-04-17 --coupon 0 --price 99.732056 --market '{market}' --maturity"
    [note] = figures(f"{bill} 2008-07-17")["notes"]
    assert note.endswith("its investment rate is 1.078%.")
    assert figures(f"{bill} 2009-07-17")["notes"] == []


@pytest.mark.parametrize("name", ["30/360 US", "ACT/ACT", "GERMAN", "BOND NON-EOM"])
def test_the_day_count_is_shown_by_a_name_that_the_flag_takes(run, name):
    assert re.search(rf"Basis +\d+  {name}\n", run(f"{DATED} --price 99 --basis '{name}'")[1])


def test_an_ordinary_bond_has_no_note_even_at_a_negative_yield(figures):
    assert figures(f"{DATED} --yield -0.05%")["notes"] == []


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (DATED, "--price --yield is required"),
        (f"{DATED} --price 99 --yield 4", "--yield: not allowed with argument --price"),
        (f"{DATED} --price 99 --trade-date 2026-01-29", "--trade-date: not allowed"),
        ("--price 99 --coupon 4", "required: --maturity"),
        *((f"{DATED} --yield {bad}", f"--yield: '{bad}' must") for bad in ("nan", "4,2", "1e999")),
        (f"{DATED} --yield=--1/8", "--yield: '--1/8' must"),
        (f"{DATED} --yield -300", "--yield '-300' gives no finite price: 1 + yield/f"),
        (f"{DATED} --price 99-33", "--price '99-33' cannot be read"),
        (f"{DATED} --price 99 --market Atlantis", "--market 'Atlantis'"),
        (f"{DATED} --price 99 --first-coupon 2026-05-15", "'2026-05-15' needs --dated"),
        (f"{DATED} --price 99 --maturity 01/02/2030", "give --date-order DMY or MDY"),
        (
            f"{DATED} --price 99 --call 2030-01-01",
            "--call: '2030-01-01' must be a date and a price",
        ),
        (
            f"{DATED} --price 99 --call 2030-01-01=100 --call 2040-01-01=9",
            "'2040-01-01=9': its date",
        ),
        ("--maturity 2020-01-01 --coupon 4 --price 99", "--settlement (not given, so 20"),
        (
            f"{BOND} --price 99 --trade-date 2026-01-16",
            "--market is not given, so the trade has no",
        ),
        (f"{BOND} --price 99 --trade-date never --market 'US Treasury'", "--trade-date 'never'"),
        (
            f"{BOND} --price 99 --trade-date 2032-11-12 --market 'US Treasury'",
            "--trade-date '2032-11-12' settles on 2032-11-15, which must be before maturity",
        ),
        (f"{DATED} --price '9\n9'", r"--price '9\n9'"),
    ],
)
def test_an_error_is_one_line_that_names_the_flag(run, flags, words):
    status, output, errors = run(flags)
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert errors.startswith("xlbond bond: ")
    assert words in errors


def test_the_date_order_settles_every_date(figures):
    found = figures(
        "--trade-date 02/03/2026 --maturity 01/02/2036 --call 01/02/2031=100 --date-order dmy "
        "--coupon 5 --price 110 --market 'US corporate'"
    )
    dates = [found[name] for name in ("settlement", "maturity", "worst_date")]
    assert dates == ["2026-03-03", "2036-02-01", "2031-02-01"]


def test_the_manual_shows_what_the_command_prints(run):
    examples = re.findall(
        r"```console\n\$ xlbond bond (.*?)\n(.*?)```", MANUAL.read_text("utf-8"), re.S
    )
    assert len(examples) > 3
    for flags, shown in examples:
        pattern = ".*".join(map(re.escape, shown.split("...\n")))
        assert re.fullmatch(pattern, "".join(run(flags)[1:]), re.S), flags
