"""What each row is, and which market it points to."""

import pytest
from pytest import approx  # noqa: PT013

import xlbond
from tests.table.helpers import SETTLEMENT

HEADINGS = "Name,Type,Coupon,Maturity,Price,Par\n"
BOND = "ACME,,4,2031-01-30,100,1000\n"


@pytest.mark.parametrize(
    ("row", "kind", "outcome"),
    [
        ("CASH AMERICA INTL,,5,2031-01-30,99", "bond", "priced"),
        ("ACME,Cash,5,2031-01-30,99", "bond", "priced"),  # a broker's type of account
        ("BILL HOLDINGS,,5,2031-01-30,99", "bond", "priced"),
        ("CPI PROPERTY GROUP,,5,2031-01-30,99", "bond", "priced"),
        ("POOL CORP,,5,2031-01-30,99", "bond", "priced"),
        ("TOTAL CAPITAL SA,,5,2031-01-30,99", "bond", "priced"),
        ("ACME,,0,2031-01-30,80", "zero", "priced"),
        ("ACME STRIP,,,2031-01-30,80", "zero", "priced"),
        ("ACME,,,2031-01-30,80", "bond", "problem"),
        ("ACME NOTE,,,,80", "bond", "problem"),
        ("UKTB 04/26,Bills,N/A,2026-04-30,99", "bill", "priced"),
        ("ACME,Index-linked,1,2031-01-30,99", "linker", "priced"),
        ("BTP€i 2031,Inflation,1,2031-01-30,99", "linker", "priced"),
        ("ACME PERP,,5,2031-01-30,99", "perpetual", "problem"),
        ("ACME,,5,9999-12-31,99", "perpetual", "problem"),
        ("Total Heating Oil,,5,Perpetual,99", "perpetual", "problem"),
        ("Total Heating Oil,,5,,99", "bond", "problem"),
        ("ACME FRN,,5,2031-01-30,99", "floater", "problem"),
        ("ACME,Variabel,5,2031-01-30,99", "floater", "problem"),
        ("FNMA 30YR,MBS Pass-Through,5,2051-01-30,99", "pool", "problem"),
        ("FNMA 30YR,Agency Fixed Rate,5,2051-01-30,99", "pool", "problem"),
        ("EUR CASH,,0,-,100", "cash", "left out"),
        ("SWEEP,Money Market,3.6,-,1", "cash", "left out"),
        ("APPLE INC,,,,250", "other", "left out"),
        ("QUILL TOTAL BOND ETF,,,,75", "other", "left out"),
        ("US 10YR NOTE MAR 26,Futures,0,2026-03-20,112", "other", "left out"),
        ("Weighted Average,,4,2031-01-30,99", "total", "left out"),
        ("Zwischensumme,,,,", "total", "left out"),
        ("Total Corporates,,,,", "total", "left out"),
    ],
)
def test_a_rows_words_and_values_give_its_kind(price, row, kind, outcome):
    run = price(f"{HEADINGS}{BOND}{row},700\n{BOND}")
    found = run.rows[1]
    assert found["xb_kind"] == kind
    assert (bool(found["xb_price"]), bool(found["xb_problem"])) == (
        outcome == "priced",
        outcome == "problem",
    )
    assert run.status == (outcome == "problem")
    assert outcome == "priced" or "1 row (3)" in run.words or "row 3 is a total" in run.words


def test_a_row_that_sums_those_above_is_a_total_and_one_that_does_not_is_a_bond(price):
    def nameless(position):
        return f",,4,2031-01-30,100,{position}\n"

    section = BOND * 3 + nameless(3000)
    run = price(HEADINGS + section * 2 + nameless(6000) + BOND + nameless(1000))
    assert [n for n, kind in enumerate(run.texts("xb_kind")) if kind == "total"] == [3, 7, 8]
    assert "Face amount 8,000.00" in run.words


def test_a_total_may_come_first_or_in_a_later_batch(price, monkeypatch):
    total = ",,4,2031-01-30,100,9000\n"
    assert "Face amount 9,000.00" in price(HEADINGS + total + BOND * 9).words
    monkeypatch.setattr("xlbond.table.files.rows.BATCH_CELLS", 24)
    assert "Face amount 9,000.00" in price(HEADINGS + BOND * 9 + total).words


def test_the_oil_company_is_no_total(price):
    run = price(f"{HEADINGS}{BOND}TOTAL,,5,2031-01-30,99,400\nTotal,,4.3,2031-01-30,99.7,1400\n")
    assert run.texts("xb_kind") == ["bond", "bond", "total"]


@pytest.mark.parametrize(("issuers", "kind"), [("ABC", "perpetual"), ("AAB", "bond")])
def test_a_far_31_december_that_three_issuers_share_is_no_maturity(price, issuers, kind):
    rows = "".join(f"{each} BANK,,5,2079-12-31,99,1\n" for each in issuers)
    assert set(price(HEADINGS + rows).texts("xb_kind")) == {kind}


def test_a_perpetual_is_priced_to_its_call(price):
    table = "Name,Coupon Type,Coupon,Maturity,Yield,Call Date,Call Price\n"
    run = price(table + "A PERP,Variable,4,,0,2028-01-30,101\nB PERP,,4,,0,2025-01-30,100\n")
    assert run.numbers("xb_price") == approx([109, None])


def test_a_treasury_bills_yield_is_its_investment_rate_both_ways(price):
    rate = (100 / 99 - 1) * 365 / 90
    table = "CUSIP,Coupon,Maturity,{}\n912797ZZ1,,2026-04-30,{}\n"
    assert price(table.format("Price", 99)).numbers("xb_yield") == approx([rate])
    assert price(table.format("Yield", rate * 100)).numbers("xb_price") == approx([99], rel=1e-12)


def test_a_linker_is_valued_by_its_ratio_and_its_yield_is_kept_apart(price):
    rows = "A,4,2031-01-30,100,1000,\nB,1,2031-01-30,100,1000,1.5\nC TIPS,2,2031-01-30,100,1000,\n"
    run = price("Name,Coupon,Maturity,Price,Par,Index Ratio\n" + rows)
    assert run.numbers("xb_market_value") == approx([1000, 1500, None])
    assert "value 2,500.00 Weighted yield 4.000% Weighted real yield 1.000%" in run.words


def test_a_new_issue_is_priced_at_its_dated_date(price):
    run = price("Coupon,Maturity,Price,Dated Date\n6,2031-02-03,100,2026-02-03\n")
    assert run.numbers("xb_yield") == approx([0.06])
    assert run.rows[0]["xb_check"].startswith("note: priced at its dated date")


@pytest.mark.parametrize(
    ("name", "identifier", "currency", "market"),
    [
        ("NOTE", "91282CZZ1", "", "US Treasury"),
        ("NOTE", "US91282CZZ10", "", "US Treasury"),
        ("UST 4 01/31", "", "USD", "US Treasury"),
        ("4% Treasury Gilt 2031", "", "", "UK gilt"),
        ("BTP 4%", "IT0009999991", "EUR", "Italy"),
        ("JGB 370", "", "JPY", "Japan"),
        ("JGB 370", "", "USD", "US corporate"),
        ("TREASURY BOND", "AU0009999991", "", "Australia"),
        ("ACME", "AU0009999991", "", "none"),
        ("TREASURY NOTE", "", "USD", "US Treasury"),
        ("ACME TREASURY NOTE", "", "USD", "US corporate"),
        ("ITALY", "", "EUR", "Eurobond"),
        ("ACME", "DE0009999991", "", "Eurobond"),
        ("ACME", "", "CHF", "Switzerland"),
        ("ACME", "", "", "none"),
    ],
)
def test_what_a_row_is_gives_its_market(price, name, identifier, currency, market):
    table = "Name,Identifier,Currency,Coupon,Maturity,Price\n"
    run = price(f"{table}{name},{identifier},{currency},4,2031-03-15,99\n")
    assert run.texts("xb_market") == [market]
    expected = xlbond.bond_yield(SETTLEMENT, "2031-03-15", 0.04, 99, market=market)
    assert run.numbers("xb_yield") == [expected]
    assert run.checks == ["doubt" if identifier and market == "none" else ""]


@pytest.mark.parametrize("other", ["Japan", "Brazil"])
def test_a_country_is_a_market_only_if_the_currency_agrees(price, other):
    rows = ["Canada,CAD", "Canada,USD", f"{other},USD"]
    table = "Market,Ccy,Coupon,Maturity,Price\n" + "".join(f"{r},4,2031-03-15,99\n" for r in rows)
    assert price(table).texts("xb_market") == ["Canada", "US corporate", "US corporate"]


@pytest.mark.parametrize(
    "name",
    [
        "MALLOW FOODS 4.12500% 11/15/2032",
        "T 4 1/8 11/15/32",
        "ORAFP 4 ⅛ 11/15/32",
        '"US NOTE, 4.125%, 15-NOV-2032"',
        "ACME 4.125 15Nov2032",
        '"ACME 4,125% 15.11.2032"',
        "ACME CALLABLE 05/15/30 4.125% DUE 11/15/32",
        "ACME 2032-11-15 4.125%",
    ],
)
def test_the_name_gives_the_terms_that_no_column_does(price, name):
    expected = xlbond.bond_yield(SETTLEMENT, "2032-11-15", 0.04125, 99)
    run = price(f"Description,Price\n{name},99\n", "--market", "US corporate")
    assert run.numbers("xb_yield") == approx([expected])


@pytest.mark.parametrize(
    ("period", "frequency"), [("6 Monate", 2), ("Jahr", 1), ("3 mois", 4), ("semestrale", 2)]
)
@pytest.mark.parametrize("heading", ["Frequency", "NAME_COUPON_PERIOD"])
def test_a_frequency_may_be_the_length_of_a_period(price, heading, period, frequency):
    run = price(f"Coupon,Maturity,Yield,{heading}\n0,2027-01-30,4,{period}\n")
    assert run.numbers("xb_price") == approx([100 / (1 + 0.04 / frequency) ** frequency])


def test_a_price_may_be_followed_by_a_size_and_a_date_be_in_nanoseconds(price):
    run = price("Coupon,Maturity,Ask price/Quantity (min)\n4,1927497600000000000,100.000/250(10)\n")
    assert run.numbers("xb_yield") == approx([0.04])


@pytest.mark.parametrize(
    ("heading", "cells", "total"),
    [
        ("Face Value", ["1000", "100000"], None),
        ("Face Value", ["1000", "25000"], "26,000.00"),
        ("Face Value,Weight", ["1000,1", "100000,99"], "101,000.00"),
        ("Par ($000s)", ["1", "25"], "26,000.00"),
        ("Nominal in millions", ["1", "2.5"], "3,500,000.00"),
    ],
)
def test_a_position_is_told_from_a_denomination_and_scaled(price, heading, cells, total):
    rows = "".join(f"4,2031-01-30,100,{cell}\n" for cell in cells)
    words = price(f"Coupon,Maturity,Price,{heading}\n{rows}").words
    assert (f"Face amount {total}" if total else "taken for denominations") in words
    assert ("Totals" in words) == bool(total)


def test_a_bare_30_360_has_no_february_rule_on_a_municipal_and_is_noted_where_it_matters(price):
    rows = ["2036-08-31,US municipal", "2036-08-31,US corporate", "2036-08-15,US corporate"]
    table = "Maturity,Market,Coupon,Price,Day Count\n" + "".join(
        f"{r},3.6,99,30/360\n" for r in rows
    )
    run = price(table, settlement="2027-04-20")
    assert run.numbers("xb_accrued") == approx([0.52, 0.50, 0.65])
    assert (run.checks[0], run.checks[2]) == ("note", "")


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Coupon (annual %);Maturity (dd/mm/yyyy);Price (clean)", "4;30/01/2031;100"),
        ("Taux du coupon;Type de coupon;Date d'échéance finale;Cours", "4;Fixe;30/01/2031;100"),
        ("Cedola annua;Data scadenza;Prezzo ufficiale;Valuta", "4;30/01/2031;100;USD"),
        ("Coupon;Maturity;Maturity Date;Ask Price;Ask %", "4;5.0;2031-01-30;1000;100"),
    ],
)
def test_a_heading_among_other_words_counts_if_its_column_has_such_values(price, headings, cells):
    run = price(
        f"Bonds by maturity, coupon and price\n{headings};As of\n{cells};{SETTLEMENT}\n",
        settlement=None,
    )
    assert run.numbers("xb_yield") == approx([0.04])


def test_names_are_found_under_any_heading_and_a_total_among_identifiers(price):
    rows = "A,4,2031-01-30,99,1\nB PERP,4,2079-12-31,99,1\nTOTAL,4,2031-01-30,99,2\n"
    terms = ",Coupon,Maturity,Price,Par\n"
    assert price(f"Label{terms}{rows}").texts("xb_kind") == ["bond", "perpetual", "total"]
    assert price(f"CUSIP{terms}{rows}").texts("xb_kind") == ["bond", "bond", "total"]


def test_a_list_of_bills_and_strips_needs_no_coupons(price):
    run = price(
        "Name,Maturity,Price\nT-BILL,2026-04-30,99\nUST STRIP,2031-02-15,82\nA,2031-02-15,9\n"
    )
    assert run.problems == ["", "", "rate is missing from the name"]
