"""The file's own figures choose among its readings."""

import random
import shlex
from datetime import date

import pytest
from pytest import approx  # noqa: PT013

from tests.table.helpers import SETTLEMENT, as_csv, made_up
from xlbond.cli import main
from xlbond.table.evidence import sample


def in_percent(bond):
    return round(bond.yld * 100, 4)


def assert_gives(run, bonds):
    assert run.numbers("xb_yield") == approx([bond.yld for bond in bonds], abs=1e-9)
    assert run.numbers("xb_accrued") == approx([bond.accrued for bond in bonds], abs=1e-9)
    assert set(run.checks) == {"agrees"}


@pytest.mark.parametrize(
    ("currency", "market"),
    [
        *((None, "US Treasury"), (None, "Eurobond"), ("USD", "US Treasury"), ("EUR", "Italy")),
        *(("JPY", "Japan"), ("CAD", "Canada"), ("GBP", "UK gilt"), ("SEK", "Sweden")),
    ],
)
def test_the_figures_show_the_market(price, currency, market):
    bonds = list(made_up(market=market))
    rows = [b.row(Ccy=currency, YTM=in_percent(b), Accrued=round(b.accrued, 5)) for b in bonds]
    run = price(as_csv(rows))
    assert_gives(run, bonds)
    assert set(run.texts("xb_market")) == {market}
    assert "doubt" not in run.verdict


def test_a_value_with_accrued_interest_shows_the_frequency_in_any_currency(price):
    bonds = list(made_up(frequency=1, basis=1))
    rows = [b.row(Ccy="PLN", Par=1e6, Value=round((b.price + b.accrued) * 1e4, 2)) for b in bonds]
    assert_gives(price(as_csv(rows)), bonds)


def test_a_government_is_judged_apart_from_its_currencys_companies(price):
    companies, italy = list(made_up(market="Eurobond")), list(made_up(5, market="Italy"))
    names = ["ACME SPA"] * len(companies) + ["ITALY (REPUBLIC OF)"] * len(italy)
    pairs = zip(names, companies + italy, strict=True)
    rows = [b.row(Name=name, Ccy="EUR", Accrued=round(b.accrued, 4)) for name, b in pairs]
    assert_gives(price(as_csv(rows)), companies + italy)


def test_a_flag_beats_the_figures_and_the_rows_then_differ(price):
    rows = [b.row(Accrued=round(b.accrued, 4)) for b in made_up(market="Eurobond")]
    run = price(as_csv(rows), "--market", "US corporate")
    assert set(run.texts("xb_market")) == {"US corporate"}
    assert "differs" in run.checks


def test_figures_that_no_reading_reproduces_change_nothing(price):
    rows = [b.row(Ccy="USD", YTM=in_percent(b) + 0.5) for b in made_up()]
    run = price(as_csv(rows))
    assert (set(run.texts("xb_market")), set(run.checks)) == ({"US corporate"}, {"differs"})


@pytest.mark.parametrize("count", [1, 3, 8])
@pytest.mark.parametrize("error", [0, 0.01, -0.02])
@pytest.mark.parametrize(
    ("name", "currency", "market"),
    [("UST", "USD", "US Treasury"), ("ACME", "USD", "US corporate"), ("ACME", "EUR", "Eurobond")],
)
def test_a_few_rough_yields_do_not_change_what_a_row_is(
    price, name, currency, market, error, count
):
    bonds = list(made_up(count, market=market))
    rows = [b.row(Name=name, Ccy=currency, YTM=round(b.yld * 100 + error, 2)) for b in bonds]
    assert_gives(price(as_csv(rows)), bonds)


def test_no_figures_change_how_often_a_government_pays(price):
    rows = [b.row(Name="UST", Accrued=round(b.accrued, 5)) for b in made_up(frequency=4, basis=1)]
    run = price(as_csv(rows))
    assert run.numbers("xb_accrued") == approx([b.accrued for b in made_up(market="US Treasury")])
    assert "differs" in run.checks


def test_figures_that_annual_coupons_fit_as_well_leave_the_market_in_doubt(price):
    run = price("Coupon,Maturity,Price,Ccy,Accrued\n3.6,2031-09-30,100,PLN,1.20\n")
    assert "A doubt" in run.verdict


@pytest.mark.parametrize(
    ("quote", "figure", "flag"), [(100.5, "4.03", "--dirty"), (99.16, "4.11", "--prices 32nds")]
)
def test_one_rounded_yield_raises_a_doubt_and_settles_nothing(price, quote, figure, flag):
    run = price(f"Coupon,Maturity,Price,YTM\n4,2030-11-30,{quote},{figure}\n")
    assert run.numbers("xb_price") == [quote]
    assert flag in run.verdict


def test_prices_that_cannot_be_per_100_are_a_doubt(price):
    assert price("Coupon,Maturity,Price\n4,2031-01-30,985.5\n").checks == ["doubt"]


def test_one_currencys_odd_values_imply_no_fx_rates(price):
    rows = [f"4,2031-01-30,100,1000,{each}" for each in ("USD,1000", "EUR,1000", "CHF,900")]
    run = price("\n".join(["Coupon,Maturity,Price,Par,Ccy,Value", *rows]))
    assert run.checks == ["agrees", "agrees", "differs"]


def in_32nds(bond):
    return f"{int(bond.price)}.{round(bond.price % 1 * 32):02}"


@pytest.mark.parametrize(
    "columns",
    [
        lambda b: {"Price": None, "Bid": b.price - 0.25, "Offer": b.price},
        lambda b: {"Price": None, "Bid": b.price, "Offer": b.price + 0.25},
        lambda b: {"Price": b.price + b.accrued},
        lambda b: {"Price": in_32nds(b)},
        lambda b: {"Price": None, "Bid": 50.01, "Asked": in_32nds(b)},
        lambda b: {"Price": b.price * 10},
        lambda b: {"Price": b.price / 100},
        lambda b: {"Price": b.price * 500, "Denomination": 50_000, "Weight": 1},
    ],
)
def test_the_yields_show_which_price_it_is_and_how_it_is_written(price, columns):
    bonds = list(made_up())
    assert_gives(price(as_csv([b.row(**columns(b), Yield=in_percent(b)) for b in bonds])), bonds)


def test_the_yields_settle_a_unit_that_would_be_asked_for(price):
    table = "Coupon,Maturity,Price,Yield\n0.3,2027-01-30,100,0.3\n0.1,2027-01-30,98,2.132\n"
    assert price(table).numbers("xb_yield") == approx([0.003, 0.02132], abs=1e-5)


@pytest.mark.parametrize(
    ("name", "rate", "check"),
    [("Treasury 0⅛% 2031", 0.00125, ""), ("ACME 12.5% 2031", 0.125, ""), ("ACME", 0.125, "doubt")],
)
def test_a_coupon_in_the_name_settles_its_unit(price, name, rate, check):
    run = price(f"Name,Coupon,Maturity,Price\n{name},0.125,2031-01-30,100\n")
    assert (run.numbers("xb_yield"), run.checks) == (approx([rate]), [check])
    assert ("A doubt in 1 row" in run.verdict) == bool(check)


@pytest.mark.parametrize("is_inverse", [False, True])
@pytest.mark.parametrize("is_converted", [False, True])
def test_values_show_whether_a_price_is_in_the_funds_currency(price, is_converted, is_inverse):
    bonds, rows = list(made_up(6)), []
    for n, b in enumerate(bonds):
        currency, rate = (("MYR", 4.0), ("PEN", 3.2))[n % 2]
        value, fx = (b.price + b.accrued) * 1e4 / rate, 1 / rate if is_inverse else rate
        quote = b.price / rate if is_converted else b.price
        rows.append(b.row(Price=quote, Ccy=currency, FX_Rate=fx, Par=1e6, Market_Value=value))
    run = price(as_csv(rows))
    assert_gives(run, bonds)
    assert run.numbers("xb_market_value") == approx([row["Market Value"] for row in rows])


def test_values_in_one_currency_imply_the_fx_rates(price):
    rows = []
    for currency, rate, market in (("USD", 1, "US corporate"), ("EUR", 1.2, "Eurobond")):
        for b in made_up(4, market=market):
            rows.append(b.row(Ccy=currency, Par=1e4, Value=(b.price + b.accrued) * 100 * rate))
    run = price(as_csv(rows))
    assert run.numbers("xb_market_value") == approx([row["Value"] for row in rows])
    assert f"Market value {sum(row['Value'] for row in rows):,.2f}" in run.words


@pytest.mark.parametrize("each", [1, 1000])
def test_a_quantity_is_the_position_if_it_gives_the_values(price, each):
    rows = [b.row(Qty=5000 / each, Current_Value=b.price * 50) for b in made_up(3)]
    assert "Face amount 15,000.00" in price(as_csv(rows)).words


def test_a_price_from_a_value_is_clean_with_a_doubt(price):
    table = 'Coupon,Maturity,Par Value,Market Value\n3.6,2031-01-20,"2,000","1,982"\n'
    run = price(table)
    assert run.numbers("xb_price") == approx([99.1])
    assert run.checks == ["doubt"]
    assert "see --dirty" in run.verdict
    assert price(table, "--no-dirty").checks == [""]
    assert price(table, "--no-dirty").numbers("xb_price") == approx([99.1])
    assert price(table, "--dirty").numbers("xb_price") == approx([99])


@pytest.mark.parametrize(
    ("heading", "flags", "clean"),
    [
        ("Price", ["--dirty"], 99.9),
        ("Full Price", [], 99.9),
        ("Full Price", ["--column", "price=Full Price"], 99.9),
        ("Full Price", ["--no-dirty"], 100),
    ],
)
def test_a_dirty_price_loses_its_accrued_interest(price, heading, flags, clean):
    run = price(f"Coupon,Maturity,{heading}\n3.6,2031-01-20,100\n", *flags)
    assert run.numbers("xb_price") == approx([clean])


@pytest.mark.parametrize("flags", [[], ["--column", "yield=YTW"]])
def test_a_yield_to_worst_gives_the_price_to_worst(price, flags):
    table = "Coupon,Maturity,YTW,Call Date,Call Price\n4,2036-01-30,0,{}\n"
    assert price(table.format("2028-01-30,101"), *flags).numbers("xb_price") == approx([109])
    assert price(table.format(","), *flags).checks == ["doubt"]


class TestSettlement:
    """A coupon of 3.65% since 20 January earns 0.01 a day. 30 January 2026 is a Friday."""

    BOND = "Coupon,Maturity,Price,Basis{}\n3.65,2031-01-20,100,ACT/365{}\n"

    def days(self, run):
        return round(run.numbers("xb_accrued")[0] * 100)

    @pytest.mark.parametrize(
        ("heading", "market", "days"),
        [
            *(("As Of", "US Treasury", 10), ("Stichtag", "Germany", 10)),
            *(("Trade Date", "US Treasury", 13), ("Close of Business Date", "Germany", 14)),
        ],
    )
    def test_a_trade_settles_later_and_a_valuation_at_once(self, price, heading, market, days):
        table = "Prices as of 2026-01-22\n" + self.BOND.format(f",{heading}", ",2026-01-30")
        assert self.days(price(table, "--market", market, settlement=None)) == days

    @pytest.mark.parametrize(
        "title",
        [
            'Inception Date,"Jul 22, 2002"\nFund Holdings as of,"Jan 30, 2026"',
            "Fondsposition per,30.Jan.2026",
            "Closing prices on 30 January 2026",
            "Stand: 30.01.2026",
        ],
    )
    def test_a_titles_date_is_used_and_kept_in_the_output(self, price, tmp_path, title):
        run = price(f"{title}\n{self.BOND.format('', '')}", settlement=None)
        assert self.days(run) == 10
        assert price((tmp_path / "out.csv").read_bytes(), settlement=None).rows == run.rows

    def test_the_flags_beat_the_table_and_exclude_each_other(self, price):
        table = self.BOND.format(",As Of", ",2026-01-22")
        flags = "--trade-date", SETTLEMENT, "--market", "Eurobond"
        assert self.days(price(table)) == 10
        assert self.days(price(table, *flags, settlement=None)) == 14
        assert price(table, *flags).refused("not both")

    def test_a_lag_with_no_market_is_a_doubt(self, price):
        run = price(self.BOND.format("", ""), "--trade-date", SETTLEMENT, settlement=None)
        assert (self.days(run), run.checks) == (13, ["doubt"])

    def test_a_date_in_either_order_is_a_doubt_and_no_refusal(self, price):
        run = price(self.BOND.format(",As Of", ",01/02/2026"), settlement=None)
        assert (self.days(run), run.checks) == (12, ["doubt"])

    def test_the_figures_show_a_lag_after_the_valuation(self, price):
        bonds = list(made_up(settlement="2026-02-03", market="Eurobond"))
        rows = [b.row(Ccy="EUR", Price_Date=SETTLEMENT, Accrued=round(b.accrued, 4)) for b in bonds]
        assert_gives(price(as_csv(rows), settlement=None), bonds)

    @pytest.mark.parametrize("column", [None, "2019-09-18"])
    def test_the_yields_show_the_day_of_an_old_file(self, price, column):
        bonds = list(made_up(20, "2019-09-18", market="US Treasury"))
        rows = [b.row(Price=in_32nds(b), Yield=in_percent(b), Weekday=column) for b in bonds]
        run = price(as_csv(rows), settlement=None)
        assert_gives(run, bonds)
        assert ("settles on 2019-09-18" in run.verdict) == (column is None)

    def test_a_day_that_the_yields_show_only_roughly_is_offered_and_not_taken(self, price):
        bonds = enumerate(made_up(8, "2019-09-18"))
        rows = [b.row(Yield=round(b.yld * 100 + (-1) ** n * 0.012, 3)) for n, b in bonds]
        verdict = price(as_csv(rows), settlement=None).verdict
        assert "settles today" in verdict
        assert "--settlement 2019-" in verdict

    def test_todays_yields_are_priced_today(self, price):
        bonds = list(made_up(settlement=str(date.today())))
        run = price(as_csv([b.row(Yield=in_percent(b)) for b in bonds]), settlement=None)
        assert_gives(run, bonds)
        assert "settles today" in run.verdict


def test_the_order_of_the_rows_changes_no_result_though_the_sample_is_small(price, monkeypatch):
    monkeypatch.setattr(sample, "ROWS_A_CURRENCY", 5)
    monkeypatch.setattr("xlbond.table.files.rows.BATCH_CELLS", 60)
    bonds = [*made_up(30, market="Eurobond"), *made_up(30, market="US Treasury")]
    rows = [b.row(Name=n, Accrued=round(b.accrued, 4)) for n, b in enumerate(bonds)]
    found = []
    for seed in range(6):
        random.Random(seed).shuffle(rows)
        found.append(sorted(price(as_csv(rows)).rows, key=lambda row: row["Name"]))
    assert all(each == found[0] for each in found)


@pytest.mark.parametrize("output", ["again.csv", "again.xlsx"])
def test_our_own_output_gives_the_same_results(price, tmp_path, output):
    table = """Holdings as of 30/01/2026
Name,Coupon,Maturity,Price,Par (000s),Dated,Call Date,Call Price,Ccy
WREN PERP,4,31/12/9999,99,10,,01/02/2030,100,EUR
NEW,5,03/02/2031,100,20,03/02/2026,,,USD
US TREASURY BILL,,30/04/2026,99.1,30,,,,USD
CASH,,,100,5,,,,USD
"""
    first = price(table, settlement=None)
    price(table, settlement=None, output=output)
    again = price(tmp_path / output, settlement=None)
    added = [name for name in first.rows[0] if name.startswith("xb_")]
    assert [again.texts(name) for name in added] == [first.texts(name) for name in added]
    assert "earlier run, in" not in again.verdict


def test_a_second_run_keeps_the_market_and_says_when_results_change(price, tmp_path):
    first = price("Coupon,Maturity,Price\n4,2031-01-20,99\n", "--market", "UK gilt")
    output = (tmp_path / "out.csv").read_bytes()
    assert price(output).rows == first.rows
    assert "differ from those of the earlier run" in price(output, settlement="2026-03-02").verdict


def test_one_refusal_asks_everything_and_ends_with_a_command_that_works(price, tmp_path, capsys):
    source = tmp_path / "it's $HOME `here`.csv"
    source.write_text('Coupon,Maturity,Bid ($),"Ask ""Px"""\n0.3,01/02/2031,99,100\n')
    run = price(source, "--market", "UK gilt")
    assert run.refused("could each be the price", "--rates percent or", "--date-order DMY or")
    words = shlex.split(run.error[run.error.rindex("xlbond price") :])
    assert main(words[1:]) == 0
    assert "UK gilt" in capsys.readouterr().out
    assert shlex.quote(str(source)) in run.error
