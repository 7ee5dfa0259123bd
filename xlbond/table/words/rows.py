"""Words that say what a row is, how often it pays, and what the date in a title is."""

# In a name or a type. `meaning/kinds.py` weighs them with the row's values, since a company may
# be called Cash America or Bill Holdings.
IN_NAME_OR_TYPE = {
    "zero": "zero, strip, strips, stripped, zc, nullkupon, zerobond, ctz",
    "bill": "bill, bills, tbill, tbills, uktb, bubill, btf, bot, letras",
    "linker": "tips, ust tii, treasury tip, treas tip, ust tip, tsy tip, linker, linkers, infl, "
    "inflation, index linked, idx lkd, indexed, i l, il gilt, il treasury, cpi note, cpi bond, "
    "cpi linked, rpi linked, treasury cpi, real return, ukti, ukgi, oati, oatei, oat i, btpei, "
    "btp i, btp italia, dbri, dbrei, spgei, spgbei, sgbi, acgbi, canrrb, jgbi, udibono, udibonos, "
    "inflationsindexiert, inflationsindexierte, indexée, indicizzato, indicizzati",
    "perpetual": "perp, perpetual, perpetuals, undated, irredeemable, open end, perpétuelle, "
    "perpetuo, perpetua, ewig, unbefristet, endlos",
    "floater": "frn, frns, float, floater, floaters, floating, flt, fltg, variable rate, var rate, "
    "vrdn, sofr, euribor, libor, sonia, saron, cct, ccteu, taux variable, tasso variabile, флоатер",
    "fixed at first": "fxd frn, fix to float, fixed to float, fixed to floating, variable",
    "pool": "mbs, rmbs, cmbs, umbs, cmo, remic, tba, gnma, ginnie mae, fgold, pass through, pass "
    "thru, mortgage backed, asset backed, fnma pool, fhlmc pool, fn pool, fannie mae pool, "
    "freddie mac pool, mortgage pool, fnma 30yr, fnma 20yr, fnma 15yr, fhlmc 30yr, fhlmc 20yr, "
    "fhlmc 15yr, fhlmc gold",
    "cash": "cash, csh, money market, mmf, margin, liquidity, barmittel, kasse, bargeld, "
    "geldmarkt, liquidités, trésorerie, liquidità, efectivo",
    "fund": "etf, etfs, fund, funds, fnd, fonds, equity, equities, shares, common stock, aktie, "
    "aktien, actions, option, options",
    "bond": "bond, bonds, note, notes, nts, bds, debenture, fixed income, anleihe, obligation",
    "uneven": "sinking, sinkable, sinker, amortizing, amortising, step, stepped, pik, stufenzins",
}
AT_START = {
    "linker": "tii",  # later in a name, it is a bank's Tier II
    "treasury": "treasury, treasuries",  # of the government whose currency it is in
}
IN_TYPE = {
    "floater": "variable, variabel, variabile, flottant",
    "pool": "abs, clo, pool, pools",
    "derivative": "future, futures, swap, swaps, forward, forwards, fx, cds, irs, warrants",
}
YES = "yes", "y", "true", "ja", "oui", "si"  # under a heading such as TIPS

TOTAL = (
    "total, totals, subtotal, subtotals, sum, average, averages, avg, summe, gesamt, gesamtsumme, "
    "zwischensumme, insgesamt, durchschnitt, totale, totaal, totales, totaux, somme, moyenne, "
    "suma, итого, всего, 合計, 合计"
)
BESIDE_TOTAL = (
    "grand, sub, sous, weighted, wtd, portfolio, account, fund, net, assets, holdings, positions, "
    "investments, securities, bonds, market, value, all, of, and, général, generale"
)

# In a title. A date with none of these words counts if it is the titles' only one.
OF_A_TITLES_DATE = {
    "trade_date": "trade date, close of business, cob, handelstag",
    "settlement": "settlement, settle, settles, settling, value date, valuta",
    "valuation_date": "as of, as at, as on, asof, valuation, price date, prices, downloaded, "
    "stand, stichtag, per, au, al",
    "": "inception, launch, launched, since, maturity, maturing, due, issued, auflage, from",
}

# The lengths of a period that `reading.notation` does not have, by the coupons a year.
PERIODS = {
    1: "year, jahr, jährlich, an, année, annuel, annuelle, anno, annuale, año, anual, jaar, "
    "jaarlijks",
    2: "half year, halbjahr, halbjährlich, semestre, semestriel, semestrielle, semestrale, "
    "semestral, halfjaar, halfjaarlijks",
    4: "quartal, vierteljahr, vierteljährlich, trimestre, trimestriel, trimestrielle, trimestrale, "
    "trimestral, kwartaal",
    12: "month, monat, monatlich, mois, mensuel, mensuelle, mese, mensile, mes, mensual, maand, "
    "maandelijks",
}
MONTHS = (
    "m, mo, mth, mths, month, months, monat, monate, mois, mese, mesi, mes, meses, maand, maanden"
)
