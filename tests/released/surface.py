"""What version 0.2 (commit d77310d) made public, which includes all of version 0.1 (688f42a).

Lines may be added here, and none may be changed. A signature is written as in a `def`.
"""


def _each(names, value):
    return dict.fromkeys(names.split(), value)


def _bond(amounts, last="errors='raise'"):
    terms = "market=None, dated=None, first_coupon=None, last_coupon=None, date_order=None"
    return f"settlement, maturity, {amounts} frequency=None, basis=None, *, {terms}, {last}"


PYTHON = {
    **_each("price dirty_price dv01 convexity", _bond("rate, yld, redemption=100,")),
    **_each("cash_flows explain", _bond("rate, yld, redemption=100,", last="")),
    **_each("duration modified_duration", _bond("rate, yld,")),
    "bond_yield": _bond("rate, price, redemption=100,"),
    "accrued_interest": _bond("rate,"),
    "coupon_period": _bond(""),
    "price_to_worst": _bond("rate, yld, calls, redemption=100,"),
    "yield_to_worst": _bond("rate, price, calls, redemption=100,"),
    "bill_price": "settlement, maturity, discount, *, date_order=None, errors='raise'",
    "bill_yield": "settlement, maturity, price, *, date_order=None, errors='raise'",
}
PRICE_TABLE = (
    "frame, settlement=None, market=None, columns=None, *, "
    "price_from=None, date_order=None, rates=None, prices=None"
)
EXPOSE = "namespace, *, date1904=False, date_order=None"

# Each class in `xlbond.__all__`, and one that it derives from.
CLASSES = {
    "Basis": "int",
    "BondError": "ValueError",
    "BondWarning": "UserWarning",
    **_each("ArgumentError ShapeError", "BondError"),
    **_each("UnreadableError OutOfRangeError", "ArgumentError"),
}
PICKLED = {
    "xlbond.errors": " ".join(CLASSES.keys() - {"Basis"}),
    "xlbond.core.basis": "Basis",
    "xlbond.excel.values": "CellError",
    "xlbond.api.functions": "CouponPeriod",  # in version 0.1
    "xlbond.api.periods": "CouponPeriod",
    "xlbond.api.working": "CashFlow Explanation QuasiPeriod",
    "xlbond.api.callable_bonds": "Worst",
    "xlbond.table.options": "TableError",
}

PERIOD = "previous_coupon next_coupon coupons accrued_days period_days days_to_next_coupon"
CASH_FLOW = "date amount discount_factor present_value"
WORST = "value date redemption"
QUASI_PERIOD = "coupon start end days period_days"
EXPLANATION = (
    f"settlement maturity rate yld redemption frequency basis {PERIOD} formula dirty_price "
    "accrued_interest clean_price notes market method dated first_coupon last_coupon quasi_periods "
    "ex_dividend_date ex_dividend first_time treasury_time"
)

# Each market's coupons a year, basis and method.
MARKETS = {
    "none": (2, 0, "street"),
    "US corporate": (2, 0, "street"),
    "US municipal": (2, None, "street"),  # its day count is a matter of results, not of names
    "US Treasury": (2, 1, "street"),
    "US Treasury auction": (2, 1, "Treasury"),
    "UK gilt": (2, 1, "ICMA"),
    "Euro government": (1, 1, "ICMA"),
}
# The members of `Basis` in the order of their numbers, with their names.
BASES = {
    "BOND": ["BOND"],
    "ACTUAL": ["ACTUAL"],
    "A360": ["A360"],
    "A365": ["A365"],
    "EBOND": ["30E/360 (ISDA)", "30E/360", "ISDA", "30E/360 ISDA", "EBOND"],
    "GERMAN": ["30/360", "30/360 ISDA", "GERMAN"],
    "NL_ACT": ["NL/ACT"],
    "NL_365": ["NL/365"],
    "NL_360": ["NL/360"],
    "A364": ["A/364"],
    "BOND_NON_EOM": ["BOND NON-EOM"],
    "ACTUAL_NON_EOM": ["ACTUAL NON-EOM"],
    "A360_NON_EOM": ["A360 NON-EOM"],
    "A365_NON_EOM": ["A365 NON-EOM"],
    "EBOND_NON_EOM": ["30E/360 NON-EOM", "30E/360 ICMA NON-EOM", "EBOND NON-EOM"],
    "GERMAN_NON_EOM": ["30/360 NON-EOM", "30/360 ISDA NON-EOM", "GERMAN NON-EOM"],
    "NL_ACT_NON_EOM": ["NL/ACT NON-EOM"],
    "NL_365_NON_EOM": ["NL/365 NON-EOM"],
    "NL_360_NON_EOM": ["NL/360 NON-EOM"],
    "A364_NON_EOM": ["A/364 NON-EOM"],
}
CELL_ERRORS = {
    "NULL": ("#NULL!", 2000),
    "DIV0": ("#DIV/0!", 2007),
    "VALUE": ("#VALUE!", 2015),
    "REF": ("#REF!", 2023),
    "NAME": ("#NAME?", 2029),
    "NUM": ("#NUM!", 2036),
    "NA": ("#N/A", 2042),
    "GETTING_DATA": ("#GETTING_DATA", 2043),
    "SPILL": ("#SPILL!", 2045),
    "CONNECT": ("#CONNECT!", 2046),
    "BLOCKED": ("#BLOCKED!", 2047),
    "UNKNOWN": ("#UNKNOWN!", 2048),
    "FIELD": ("#FIELD!", 2049),
    "CALC": ("#CALC!", 2050),
    "BUSY": ("#BUSY!", 2051),
}


def _optional(names):
    return " ".join(f"{name}=None" for name in names.split())


def _strict(amounts):
    return f"settlement maturity {amounts} basis=0 |"


def _extended(amounts):
    first = _optional(f"settlement maturity {amounts} basis")
    return f"{first} | {_optional('market dated first_coupon last_coupon')}"


_ON_BOTH_RULES = {
    "PRICE": "rate yld redemption frequency",
    "YIELD": "rate pr redemption frequency",
    **_each("DURATION MDURATION", "coupon yld frequency"),
    **_each("COUPPCD COUPNCD COUPNUM COUPDAYS COUPDAYBS COUPDAYSNC", "frequency"),
}
# The cell functions. The bar marks where a UDF takes `date1904` and `date_order`.
CELLS = {
    **{name: _strict(amounts) for name, amounts in _ON_BOTH_RULES.items()},
    **{f"{name}_EXT": _extended(amounts) for name, amounts in _ON_BOTH_RULES.items()},
    **_each("DIRTYPRICE DV01 CONVEXITY", _extended("rate yld redemption frequency")),
    **_each("CASHFLOWS EXPLAIN", _extended("rate yld redemption frequency")),
    "ACCRUED": _extended("rate frequency"),
    **_each("YIELDWORST WORSTDATE", _extended("rate pr calls redemption frequency")),
    "PRICEWORST": _extended("rate yld calls redemption frequency"),
    "BILLPRICE": "settlement=None maturity=None discount=None |",
    "BILLYIELD": "settlement=None maturity=None pr=None |",
    "BONDS": "table settlement=None market=None |",
    "ODDFPRICE": _strict("issue first_coupon rate yld redemption frequency"),
    "ODDFYIELD": _strict("issue first_coupon rate pr redemption frequency"),
    "ODDLPRICE": _strict("last_interest rate yld redemption frequency"),
    "ODDLYIELD": _strict("last_interest rate pr redemption frequency"),
    "ACCRINT": "issue first_interest settlement rate par frequency basis=0 calc_method=True |",
    "ACCRINTM": "issue settlement rate par basis=0 |",
    "PRICEDISC": _strict("discount redemption"),
    **_each("DISC YIELDDISC", _strict("pr redemption")),
    "INTRATE": _strict("investment redemption"),
    "RECEIVED": _strict("investment discount"),
    "PRICEMAT": _strict("issue rate yld"),
    "YIELDMAT": _strict("issue rate pr"),
    **_each("TBILLPRICE TBILLEQ", "settlement maturity discount |"),
    "TBILLYIELD": "settlement maturity pr |",
    "YEARFRAC": "start_date end_date basis=0 |",
    "DAYS360": "start_date end_date method=False |",
}

TABLE_FIELDS = (
    "settlement maturity rate price yield redemption frequency basis market dated first_coupon "
    "last_coupon call_date call_price position"
)
TABLE_RESULTS = (
    "xb_price xb_yield xb_accrued xb_dirty_price xb_modified_duration xb_dv01 xb_convexity "
    "xb_yield_to_worst xb_worst_date xb_market_value xb_position_dv01 xb_problem"
)

AUDIT_REPORT = "file error checked agreeing differing not_checked notes"
AUDIT_ENTRIES = {
    "differing": "sheet cell formula saved ours",
    "not_checked": "sheet cell formula saved reason",
    "notes": "sheet cell formula saved function excel standard standard_formula",
}
