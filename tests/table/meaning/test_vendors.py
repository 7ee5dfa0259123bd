"""The ways of brokers, exchanges and data vendors, each in a small made-up table."""

import pytest
from pytest import approx  # noqa: PT013


@pytest.mark.parametrize(
    "headings",
    [
        "coupon,repayment_date,price,ytm",
        "Coupon,Mature Date,Share Price,Yield",
        '"Текущий купон, %",Погашение,"Индикативная цена, %","Индикативная доходность, %"',
        "票面利率(%),到期日期,收盘净价,到期收益率",
        "Kupong,Förfallodatum,Kurs,Effektiv rente",
        "Cedola,Scadenza,Prezzo,Rendimento effettivo a scadenza lordo",
    ],
)
def test_each_vendors_headings_give_the_terms_and_the_figure(price, headings):
    run = price(f"{headings}\n4,2031-01-30,100,4.00\n")
    assert run.numbers("xb_yield") == approx([0.04])
    assert run.checks == ["agrees"]


@pytest.mark.parametrize(
    ("heading", "accrued"), [("Fréquence de paiement", 3.0), ("Reset Frequency", 1.0)]
)
def test_a_frequency_among_other_words_counts_unless_it_is_of_something_else(
    price, heading, accrued
):
    run = price(f"Coupon,Maturity,Price,{heading}\n4,2031-04-30,100,Annual\n")
    assert run.numbers("xb_accrued") == approx([accrued])


def test_a_coupon_in_a_name_may_start_with_its_point(price):
    run = price("Investment Name,Share Price\nACME NOTE .625 01/30/32 01/30/22,100\n")
    assert run.numbers("xb_yield") == approx([0.00625])


@pytest.mark.parametrize("unit", [1, 100])
def test_a_blank_coupon_is_0_only_where_the_files_yield_shows_it(price, unit):
    zero = f"{100 / 1.02**10:.4f}"  # 4% for five years
    rows = [("4", 100), ("4", 100), ("", zero), ("N/A", 95)]
    lines = [f"{coupon},2031-01-30,{quote},{0.04 * unit}\n" for coupon, quote in rows]
    run = price("Coupon,Maturity,Price,Yield\n" + "".join(lines))
    assert run.texts("xb_kind") == ["bond", "bond", "zero", "bond"]
    assert run.numbers("xb_yield")[2] == approx(0.04, abs=1e-6)
    assert "the file's yield shows that it is 0" in run.texts("xb_check")[2]
    assert run.problems == ["", "", "", "rate is missing"]


def test_a_treasury_bill_may_be_quoted_by_its_discount_rate(price):
    run = price(
        "Name,Coupon,Maturity,Price\n"
        "US TREASURY BILL,0,2026-04-30,3.6\n"  # 90 days
        "US TREASURY BILL,0,2026-04-30,99.1\n"
        "US TREASURY STRIP,0,2056-02-15,22\n"
        "ACME BILL,0,2026-04-30,3.6\n"
    )
    assert run.numbers("xb_price") == approx([99.1, 99.1, 22, 3.6])
    assert ["discount rate" in each for each in run.texts("xb_check")] == [1, 0, 0, 0]


@pytest.mark.parametrize(
    ("name", "maturity", "is_noted"),
    [
        ("UNITED STATES TREAS NTS", "2033-07-15", True),
        ("UNITED STATES TREAS NTS", "2028-07-15", False),  # may be a 3-year note
        ("UNITED STATES TREAS NTS", "2033-08-15", False),
        ("ACME", "2033-07-15", False),
    ],
)
def test_a_treasury_that_is_due_when_only_tips_are_is_noted(price, name, maturity, is_noted):
    run = price(f"Name,Coupon,Maturity,Price\n{name},1.375,{maturity},96\n")
    assert ("TIPS" in run.texts("xb_check")[0]) == is_noted


@pytest.mark.parametrize(
    ("name", "identifier", "kind", "market"),
    [
        ("TII 1 3/8 07/15/33", "", "linker", "US Treasury"),
        ("ACME BANK TII BDS", "INE000A00000", "bond", "none"),
        ("SPGEI 07/33", "ES0000000000", "linker", "Eurobond"),
        ("2% Index-linked Treasury Stock 2033", "GB0000000000", "linker", "UK gilt"),
        ("", "912810ZZ", "bond", "US Treasury"),
    ],
)
def test_tickers_and_short_cusips_say_what_a_row_is(price, name, identifier, kind, market):
    run = price(f"Name,ISIN,Coupon,Maturity,Price\n{name},{identifier},2,2033-08-15,96\n")
    assert (run.rows[0]["xb_kind"], run.rows[0]["xb_market"]) == (kind, market)


@pytest.mark.parametrize("cells", [",,,,5000", ",,,98.5,", ",,98.500/250(10),,"])
def test_a_last_row_with_any_price_or_quantity_is_no_footer(price, cells):
    table = f"Name,Coupon,Maturity,Price,Ask,Qty\nACME,4,2031-01-30,99,100,10\nBOLT,{cells}\n"
    assert price(table).texts("Name") == ["ACME", "BOLT"]


@pytest.mark.parametrize(
    ("heading", "periods", "figures", "accrued"),
    [
        ("Coupon Periodicity", (6, 12), ("", ""), [0.9, 1.95]),
        ("Frequency", (6, 12), (0.9, 1.95), [0.9, 1.95]),
        ("Frequency", (12, 12), (2.7, 1.95), [2.7, 1.95]),
        ("Frequency", (6, 12), ("", ""), [0.3, 0.15]),
        ("Coupon Periodicity", (6, 2), ("", ""), [0.3, 0.15]),
    ],
)
def test_a_frequency_is_in_months_if_its_heading_or_the_figures_show_it(
    price, heading, periods, figures, accrued
):
    cells = zip(("2031-04-30", "2031-07-15"), periods, figures, strict=True)
    rows = [f"3.6,{maturity},100,{period},{figure}\n" for maturity, period, figure in cells]
    run = price(f"Coupon,Maturity,Price,{heading},Accrued\n" + "".join(rows))
    assert run.numbers("xb_accrued") == approx(accrued)
    assert ("months between" in run.texts("xb_check")[0]) == (accrued[1] == 1.95)


@pytest.mark.parametrize(
    ("name", "sector", "currency", "market"),
    [
        ("Treasury 4% 2031", "", "GBP", "UK gilt"),
        ("SWEDEN (KINGDOM OF)", "Treasuries", "SEK", "Sweden"),
        ("SPAIN (KINGDOM OF)", "Treasuries", "EUR", "Eurobond"),
        ("ACME TREASURY PLC", "", "GBP", "none"),
        ("Treasury 4% 2031", "", "", "none"),
        ("第350回利付国債", "", "", "Japan"),
    ],
)
def test_a_treasury_is_of_the_one_government_that_has_its_currency(
    price, name, sector, currency, market
):
    run = price(
        f"Name,Sector,Ccy,Coupon,Maturity,Price\n{name},{sector},{currency},4,2031-08-20,96"
    )
    assert run.texts("xb_market") == [market]


@pytest.mark.parametrize(
    ("heading", "markets"),
    [("Issuer", ["Switzerland", "Eurobond"]), ("Ref", ["Switzerland", "Eurobond"]),
     ("Fund", ["none", "none"])],
)  # fmt: skip
def test_an_isin_is_known_by_its_form(price, heading, markets):
    rows = [f"4,2031-01-30,100,Acme | {isin} | B0\n" for isin in ("CH0000000011", "FR0000000022")]
    assert price(f"Coupon,Maturity,Price,{heading}\n" + "".join(rows)).texts("xb_market") == markets


def test_a_date_may_be_in_kanji(price):
    run = price("利率,償還日,単価\n4,2031年4月3日,100\n4,2031-04-03,100\n4,2031年2月30日,100\n")
    assert run.numbers("xb_accrued") == approx([1.3, 1.3, None])


@pytest.mark.parametrize(("heading", "rate"), [("Current coupon", 0.04), ("Other", 0.05)])
def test_a_coupon_yield_is_the_coupon_only_where_no_other_column_is(price, heading, rate):
    run = price(f"Coupon Yield,{heading},Maturity,Price\n5,4,2031-01-30,100\n")
    assert run.numbers("xb_yield") == approx([rate])


def test_a_blank_frequency_or_basis_is_its_markets_only_if_that_is_stated(price):
    rows = "3.65,2034-02-01,98,EUR,Germany,,\n3.65,2034-02-01,98,EUR,,,\n"
    run = price(f"Coupon,Maturity,Price,Ccy,Market,Frequency,Day Count\n{rows}")
    assert run.numbers("xb_accrued") == approx([3.63, None])
    assert "no frequency is given" in run.texts("xb_check")[0]
    assert "is missing" in run.problems[1]


def test_a_value_in_whole_numbers_may_be_half_of_one_out(price):
    rows = "4,2031-01-30,97.35,25,24\n4,2031-01-30,97.35,25,26\n"
    assert price(f"Coupon,Maturity,Price,Par,Market Value\n{rows}").checks == ["agrees", "differs"]


def test_a_funds_holdings_are_its_names(price):
    run = price(
        "SEDOL,HOLDINGS,Coupon,Maturity,Price\nB0,United States Treasury Note,4,2031-02-15,99"
    )
    assert run.texts("xb_market") == ["US Treasury"]
