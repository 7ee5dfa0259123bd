"""The headings of each kind of column. Letter case, accents, spacing and a unit do not count."""

from itertools import product
from typing import NamedTuple

from xlbond.core.terms import OPTIONAL_TERMS


class Names(NamedTuple):
    """Lists of words, between commas."""

    usual: str = ""  # one of these wins over the others
    others: str = ""
    beside: str = ""  # words that may stand around the others. One in both lists is a name alone.
    parts: str = ""  # any heading that holds one of these,
    unless: str = ""  # and none of these


def _each(firsts: str, seconds: str) -> str:
    return ", ".join(map(" ".join, product(firsts.split(","), seconds.split(","))))


_DATE = "date, dt, datum, data, fecha, de, di, of"
_COUPON = "coupon, cpn, int, interest, payment, pay"
NEUTRAL_SIDES = "mid, close, closing, eod, end of day, last, schluss, clôture, ultimo"
_SIDES = "bid, ask, asked, offer, mid, last, close, clean, buy, sell, geld, brief"
_QUOTED = f"{_SIDES}, {NEUTRAL_SIDES}, market, mkt, high, sale, traded, trade, bond"
_PRICE = "price, px, prc, quote, kurs, preis, cours, prix, prezzo, precio, preço, koers, cena"
_OF_PAR = "of face value, of face, of par, of nominal"
_NOT_OF_THE_BOND = (
    "account, fund, portfolio, etf, client, manager, dealer, broker, counterparty, index, bench, "
    "exchange, country, currency, agency, rating, order, trade, settle, price, yield, user, file"
)

# What a bond is priced from.
TERMS = {
    "settlement": Names(
        "settlement, settlement date", "settlement, settle, sett, settl, value date, value dt, "
        "valuta, règlement, regolamento, liquidación", _DATE),
    "trade_date": Names(
        "trade date", "trade date, trade dt, trading date, date of trade, deal date, close of "
        "business, cob, execution date, handelstag, date de négociation", _DATE),
    "valuation_date": Names(
        "valuation date", _each("valuation, evaluation, eval, price, pricing, quote, quotation, "
        "report, reporting, position, holdings, business, reference, nav, close, closing, "
        "snapshot", "date, dt") + ", as of, as at, updated, last updated, date, datum, fecha, "
        "caldt, date price, datetime price, date of price, date of valuation, stichtag, "
        "bewertungstag, bewertungsdatum, kursdatum, date de valorisation, fecha de valoración, "
        "data referência, data di riferimento, date de cotation, price as of, дата, 基準日, "
        "日付, 估值日", _DATE),
    "maturity": Names(
        "maturity, maturity date", "maturity, mat, mty, matures, redemption date, due date, "
        "fälligkeit, fällig, fälligkeitsdatum, laufzeitende, verfall, échéance, date d'échéance, "
        "maturité, scadenza, vencimiento, vencimento, vervaldatum, einddatum, förfallodag, tmatdt, "
        "погашение, дата погашения, 償還日, 償還期日, 到期日, 到期日期, 만기일",
        f"{_DATE}, final, stated, legal, end, bond, security, am"),
    "rate": Names(
        "rate, coupon, coupon rate, cpn", "coupon, coupons, cpn, coupon rate, cpn rate, int rate, "
        "interest rate, rate of interest, kupon, zins, zinssatz, zinskupon, cedola, "
        "tasso cedolare, cupón, cupom, taux, taux de coupon, taux d'intérêt, rente, kupong, "
        "oprocentowanie, tcouprt, купон, ставка купона, 利率, 表面利率, 票面利率, 표면금리",
        "annual, current, fixed, nominal, facial, stated, bond, security, текущий"),
    "price": Names(
        f"price, clean price, {_each('price', _OF_PAR)}", f"{_PRICE}, {_SIDES}, end of day, "
        "ultimo, cotización, quotazione, corso secco, tdnomprc, цена, 単価, 净价", f"{_QUOTED}, "
        f"{_OF_PAR}, current, eval, evaluated, flat, quoted, local, aktueller, letzter, dernier, "
        "pied de coupon, limpio, ex cupón, ufficiale, excl accrued, excluding accrued, ex accrued, "
        "share, de, индикативная, последняя, 收盘, 估值, 平均値"),
    "yield": Names(
        "yield, ytm, yield to maturity", "yield, yld, ytm, yld ytm, yield to maturity, yld to mat, "
        "yield to mty, redemption yield, gross redemption yield, gry, rendite, rendement, "
        "rendimento, rendimiento, tir, effektivzins, доходность, taux de rendement, taux "
        "actuariel, tra, rendement à maturité, rendement actuariel, effektivverzinsung, effektiv "
        "rente, 到期收益率, 利回り, 単利", f"{_QUOTED}, gross, lordo, effettivo, a scadenza, "
        "индикативная, к погашению, 平均値"),
    "redemption": Names("redemption", "redemption value, redemption price"),
    "frequency": Names(
        "frequency", "freq, frequency, periodicity, coupons per year, coupons a year, payments per "
        "year, payments a year, fréquence, frecuencia, frequenza, frequentie, zinsrhythmus, "
        "tnippy, zinszahlungen pro jahr, периодичность выплаты купонов, 付息频率",
        f"{_COUPON}, pmt, pymt, code, type, desc"),
    "basis": Names(
        "basis, day count", _each("day, days", "count, cnt") + ", dcc, accrual basis, interest "
        "basis, day basis, zinsmethode, zinsusanz", f"{_COUPON}, accrual, basis, convention, conv, "
        "method, fraction, des, desc, type, code"),
    **{name: Names(name) for name in OPTIONAL_TERMS},  # some have more names, below
    "market": Names("market", "market convention"),
    "dated": Names(
        "dated, dated date", "accrual date, accrual dt, acc date, acc dt, accrual start, "
        "acc start, tdatdt", "date, dt, int, interest"),
    "first_coupon": Names(
        "first coupon, first coupon date", _each("first, 1st", _COUPON) + ", tfcpdt",
        "date, dt, payment, pay"),
    "last_coupon": Names("", "penultimate, last regular, odd last", f"{_COUPON}, date, dt"),
    "call_date": Names("call date", "call date, call dt, next call", "next, nxt, first"),
    "call_price": Names("call price", "call price, call px", "next, nxt, first"),
    "position": Names(
        "position, par value, face amount", "par, face, nominal, notional, principal amount, "
        "principal amt, face value, nominal value, position size, holding, nominale, nennwert, "
        "nominalwert, nominal global, valeur nominale, valore nominale, valor nominal, "
        "shares par value", "position, current, amount, amt, held, local, détenu"),
}  # fmt: skip

# What says which kind of row it is, and what it is worth.
CLUES = {
    "name": Names(
        "", "security, issuer, bond, issue, ticker, title, instrument, holding, holdings, "
        "bezeichnung, titel, emittent, anleihe, wertpapier, nom, libellé, émetteur, titre, nombre, "
        "emisor, título, nome, titolo, emittente, descrizione, descripción, naam, omschrijving, "
        "denominazione, descrição, navn, namn, nazwa, наименование, бумага, 銘柄名, 债券简称, "
        "债券名称, 종목명", "", "name, description, security desc, issue desc",
        _NOT_OF_THE_BOND + ", type, period"),
    "type": Names(
        "", "art, gattung, anlageklasse, sektor, secteur, nature, tipo, tipologia, soort", "",
        "type, class, sector, category, product, kind", _NOT_OF_THE_BOND),
    "identifier": Names(
        "", "identifier, id, symbol, code, secid", "security, bond, instrument", "isin, cusip"),
    "currency": Names(
        _each("market, local, bond, security, issue, denomination", "currency, ccy, crncy")
        + ", marktwährung", "currency, ccy, crncy, cur, curr, währung, whg, devise, divisa, "
        "moneda, moeda, munt, valuta, trading base currency, waluta, валюта, 币种",
        "code, iso, trading, of issue, principal, face value, nominal"),
    "fx_rate": Names(
        "", "fx, fx rate, exchange rate, wechselkurs, devisenkurs, taux de change, cambio", "spot"),
    "index_ratio": Names(
        "", "index ratio, idx ratio, inflation factor, inflation ratio, index factor, cpi ratio, "
        "indexation coefficient, indexverhältniszahl, coefficiente di indicizzazione, tdidxratio",
        "current, inflation"),
    "factor": Names("", "factor", "pool, current"),
}  # fmt: skip

# The file's own results, which ours are checked against.
FIGURES = {
    "worst_yield": Names("", "ytw, yield to worst, yld to worst, worst yield", f"{_QUOTED}, yld"),
    "real_yield": Names("", "real yield, real ytm, real yield to maturity", _QUOTED),
    "dirty_price": Names(
        "", _each("dirty, full, gross, invoice, all-in", "price, px") + ", 全价", _QUOTED,
        "dirty, with accrued, incl accrued, including accrued, plus accrued, inkl stückzins, "
        "plein coupon, tel quel, sucio", "value, mv, amount, wert, yield, change"),
    "accrued": Names(
        "", "accrued, accr int, acc int, accrued coupon, int acc, ai, stückzinsen, stückzins, "
        "marchzins, coupon couru, intérêts courus, rateo, cupón corrido, opgelopen rente, "
        "aufgelaufene zinsen, upplupen ränta, tdaccint, нкд, 应计利息",
        "interest, int, amount, amt, income, local, lordo"),
    "duration": Names(
        _each("modified, mod, modifizierte", "duration, dur") + ", mdur, sensibilité",
        "duration, dur, duración, tdduratn, дюрация, 修正久期", "modified, mod, macaulay, mac, "
        "effective, eff, modificata, to worst, to maturity, years, yrs, лет, дней"),
    "value": Names(
        "market value", "market value, mkt value, mkt val, market val, mv, value, current value, "
        "fair value, marktwert, kurswert, valeur de marché, valorisation, valor de mercado, "
        "controvalore, valore di mercato, marktwaarde, marknadsvärde, valeur boursière, 市值",
        "total, position, holding, base, local, clean, dirty, full, traded"),
    "weight": Names(
        "", "weight, weights, weighting, gewichtung, gewicht, poids, peso, of net assets, of nav, "
        "of fund, of funds, of portfolio, of account, of assets", "portfolio, market"),
}  # fmt: skip
FIELDS = TERMS | CLUES | FIGURES

# Columns that count only where the evidence shows it, or are worth a note.
OTHER_COLUMNS = {
    "issue": Names("issued", "issue date, issue dt", "original, first"),
    "last coupon": Names("", _each("last", _COUPON), "date, dt, payment, pay"),  # often last paid
    "denomination": Names(
        "nominal, nominal value, face value, nennwert, nominale, valeur nominale, valor nominal, "
        "valore nominale, denomination, stückelung, initial face value"),
    "quantity": Names(
        "quantity, qty, units, amount, size", "quantity, qty, shares, par, shares par, par shares, "
        "face, principal, nominal, notional, balance, quantité, anzahl, stück, bestand, cantidad, "
        "quantità, aantal", "held, value, amount, current, k, m, mn"),
    "base currency": Names("", _each("base, fund, portfolio, reporting", "currency, ccy")),
    "date": Names("as of", parts="date"),
    "not of the bond": Names(parts=_NOT_OF_THE_BOND),
    "side": Names("side, long short, buy sell"),
    # What may be a field that no heading names.
    "settlement": Names(parts="settl"),
    "frequency": Names(
        "", _each(_COUPON, "s, period, interval, schedule"), f"{_COUPON}, name", "freq"),
    "period": Names(  # a frequency, if its column has such words
        parts="coupon period, interest period, payment period, zinsperiode, zinszahlung, freq, "
        "périodicité coupon, periodicità cedola, período pago",
        unless="reset, refix, call, put, sink, compound, princip, amort, rembours, report"),
    "months": Names(parts="period, month, monat, mesi"),  # of a frequency
    "basis": Names(parts="day count, days count, day cnt, convention, accrual method"),
    "yield": Names(
        parts="yield, rendite", unless="cur, income, running, flat, change, chg, spread, call, "
        "put, sink, cost, book, purchase, dividend, coupon, bench, curve, tax, contrib, prev, "
        "date, type"),
    "maturity": Names(
        parts="maturit, maturid, mature date, fällig, échéance, scadenza, vencim, verval, förfall, "
        "udløb, wykup, redemption date, repayment date, date de remboursement, rückzahlung",
        unless="type, yield, rend, year, days, term, time, remain, resid, bucket, band, average, "
        "wal, amount, call"),
    "rate": Names(
        parts="coupon, cpn, kupon, zinssatz, cedol, cupón, cupão, interest rate",
        unless="type, typ, art, freq, fréq, dat, next, last, first, prev, accr, cour, corrido, "
        "period, per year, day, amount, income, pay, number, nombre, count, termin, price, prix, "
        "precio, spread, step"),
    "price": Names(
        parts="price, px, kurs, preis, prix, prezzo, precio", unless="call, put, issue, change, "
        "chg, date, time, source, cost, purchase, prev, open, low, conver, strike, type, currency, "
        "redemption, adjusted, full, gross, wechsel, devisen, index"),
}  # fmt: skip

# Words in the heading of a position that say how many one stands for.
MULTIPLES = {1e3: "000, 000s, thousands, thousand, k, tsd", 1e6: "millions, million, mm, mn, mio"}
UNITS = "in, pct, percent, percentage, decimal, per annum, p a, per 100"

# The columns that are added, in order.
MEASURES = (
    *("xb_price", "xb_yield", "xb_accrued", "xb_dirty_price"),
    *("xb_modified_duration", "xb_dv01", "xb_convexity"),
)
WITH_CALLS = ("xb_yield_to_worst", "xb_worst_date")
WITH_POSITIONS = ("xb_market_value", "xb_position_dv01")
CHECKS = ("xb_kind", "xb_market", "xb_check")
RESULTS = (*MEASURES, *WITH_CALLS, *WITH_POSITIONS, "xb_problem", *CHECKS)
