"""Currencies and governments, and the markets that they point to."""

from typing import NamedTuple


class Currency(NamedTuple):
    per_dollar: float  # roughly: it only shows which way round a file's FX rates are
    countries: str = ""  # as an ISIN starts
    markets: tuple[str, ...] = ()  # that its bonds may follow
    usual_market: str = ""  # for a bond of which nothing else is known
    signs: str = ""


CURRENCIES = {
    "USD": Currency(
        1, "US", ("US corporate", "US Treasury", "US municipal"), "US corporate", "$"),
    "EUR": Currency(
        0.9, "AT BE CY DE EE ES EU FI FR GR IE IT LT LU LV MT NL PT SI SK",
        ("Eurobond", "Germany", "France", "Euro government", "Italy"), "Eurobond", "€"),
    "CHF": Currency(0.92, "CH", ("Switzerland",), "Switzerland"),
    "GBP": Currency(0.75, "GB", ("UK gilt", "UK gilt Tradeweb"), signs="£"),
    "JPY": Currency(130, "JP", ("Japan",), signs="¥"),
    "CAD": Currency(1.3, "CA", ("Canada",)),
    "AUD": Currency(1.45, "AU", ("Australia",)),
    "SEK": Currency(10, "SE", ("Sweden",)),
    "ZAR": Currency(17, "ZA", ("South Africa",)),
    "INR": Currency(80, "IN", ("India",)),
    "BRL": Currency(5, "BR"), "CLP": Currency(850, "CL"), "CNY": Currency(7, "CN"),
    "COP": Currency(4000, "CO"), "CZK": Currency(22, "CZ"), "DKK": Currency(6.7, "DK"),
    "HKD": Currency(7.8, "HK"), "HUF": Currency(340, "HU"), "IDR": Currency(15000, "ID"),
    "ILS": Currency(3.5, "IL"), "KRW": Currency(1250, "KR"), "MAD": Currency(10, "MA"),
    "MXN": Currency(19, "MX"), "MYR": Currency(4.3, "MY"), "NOK": Currency(10, "NO"),
    "NZD": Currency(1.6, "NZ"), "PEN": Currency(3.7, "PE"), "PHP": Currency(55, "PH"),
    "PLN": Currency(4, "PL"), "RON": Currency(4.5, "RO"), "RUB": Currency(80, "RU"),
    "SGD": Currency(1.35, "SG"), "THB": Currency(34, "TH"), "TRY": Currency(30, "TR"),
}  # fmt: skip
ANY_OTHER_CURRENCY = Currency(10)


class Government(NamedTuple):
    country: str  # as an ISIN starts
    names: str  # its bonds' usual names, which give the market
    hints: str  # a name that starts so is judged with its like, but the market is not given
    first_names: str = ""  # as `names`, but only at the start: a company may have a treasury arm


GOVERNMENTS = {  # by market. Where a name fits two, the first wins.
    "UK gilt": Government(
        "GB", "gilt, gilts, UKT, UKTI, UKGI, UKTB, index-linked treasury stock",
        "United Kingdom, UK, treasury", "UK treasury, treasury stock, treasury stk"),
    "Germany": Government(
        "DE", "Bund, Bunds, Bundesanleihe, Bundesobligation, Bundesschatzanweisung, Bobl, Schatz, "
        "DBR, DBRI, DBREI, BKO, Bubill", "Germany, Deutschland, Bundesrepublik, Bundesrep, OBL"),
    "France": Government("FR", "OAT, OATs, OATi, OATei, FRTR, BTAN, BTF", "France, French"),
    "Italy": Government(
        "IT", "BTP, BTPS, BTPei, buoni del tesoro, buoni poliennali", "Italy, Italia, Italian"),
    "Japan": Government(
        "JP", "JGB, JGBs, JGBi, Japan government, Japanese government, 利付国債, 回利付国債, "
        "利付国庫債券, 中期国債, 長期国債, 超長期国債", "Japan"),
    "Switzerland": Government(
        "CH", "Eidgenossenschaft, Swiss Confederation", "Switzerland, Swiss, Schweiz, Eidg"),
    "Sweden": Government("SE", "SGB, Swedish government, statsobligation", "Sweden"),
    "Canada": Government(
        "CA", "government of Canada, Canada government, Canadian government", "Canada, CAN"),
    "Australia": Government("AU", "ACGB, Australia government, Australian government", "Australia"),
    "South Africa": Government("ZA", "SAGB, South Africa government", "South Africa, RSA"),
    "India": Government("IN", "IGB, GOI, G-Sec, India government, government of India", "India"),
    "US Treasury": Government(
        "US", "UST, TII, TIPS, US treas, US treasury, US treasuries, US tsy, U.S. treasury, United "
        "States treas, United States treasury, T-note, T-bond, T-bill, market based",
        "United States, T", "treasury note, treasury notes, treasury bond, treasury bonds, "
        "treasury bill, treasury bills, treasury CPI"),
}  # fmt: skip
BEFORE_A_COUNTRY = "the, federal, republic, kingdom, commonwealth, government, of"

US_TREASURY_CUSIP, US_BILL_CUSIP = "912", "91279"  # how they start

# The coupons a year and the basis that are tried for a bond in any currency.
OTHER_CONVENTIONS = (2, 1), (1, 1), (1, 4), (2, 3), (1, 3), (2, 0), (4, 1), (4, 0), (12, 1)
