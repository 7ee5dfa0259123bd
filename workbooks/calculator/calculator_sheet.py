"""The first sheet: one bond's terms, its results, and its price against yield."""

from datetime import date
from typing import Any

from workbooks.calculator import functions_sheet
from workbooks.calculator.page import (
    AMBER,
    BAD,
    DATE,
    GREY,
    HEADING,
    HINT,
    INPUT,
    MONEY,
    NAVY,
    NOTE,
    NUMBER,
    PALE,
    PERCENT,
    PRICE,
    RIGHT_HEADING,
    RULE,
    TEXT,
    Page,
)

# The cells that formulas read, all in column C.
_ROWS = {
    "settlement": 5,
    "maturity": 6,
    "coupon": 7,
    "frequency": 8,
    "basis": 9,
    "redemption": 10,
    "face": 11,
    "known": 14,
    "given_yield": 15,
    "given_price": 16,
    "clean": 20,
    "yld": 21,
    "accrued": 22,
    "dirty": 23,
    "duration": 24,
    "modified": 25,
    "dv01": 26,
    "amount": 27,
}
_CELLS = {name: f"$C${row}" for name, row in _ROWS.items()}
_BOND, _TERMS = "{settlement},{maturity},{coupon}", "{frequency},{basis}"
_MESSAGE = 17  # its row
_SHIFTS = (-300, -200, -100, -50, 0, 50, 100, 200, 300)  # in basis points
_FIRST_SHIFT = 19  # its row

_ALL_WELL = "The inputs fit together."
# The first that holds is shown.
_CHECKS = (
    (
        f"ISERROR({functions_sheet.COPY})",
        "To calculate, open this in Excel 365 or 2024 and enable editing.",
    ),
    ("COUNT({settlement},{maturity})<2", "Enter both dates, as dates."),
    ("{settlement}>={maturity}", "Settlement must be before maturity."),
    ("ISBLANK({coupon})", "Enter the coupon, or 0% for none."),
    ("COUNTA({frequency},{basis})<2", "Pick the frequency and the day count."),
    ('AND({known}="Yield",ISBLANK({given_yield}))', "Enter the yield."),
    ('AND({known}<>"Yield",ISBLANK({given_price}))', "Enter the clean price."),
    ("AND(ISERROR({accrued}),N({frequency})>6)", "A frequency in days needs the day count A/364."),
    ("ISERROR({accrued})", "Check the coupon, the frequency and the day count."),
    ("ISERROR({clean}+{yld})", "Nothing fits: check the yield or price, and the redemption."),
    (
        "MAX(ABS(N({coupon})),ABS({yld}))>=1",
        "The coupon or the yield is 100% or more. Is that meant?",
    ),
    ("MAX({clean},N({redemption}))>=500", "The price and the redemption are per 100. Check them."),
)


def write(page: Page) -> None:
    about = "Type in the yellow cells. It needs Excel 365 or 2024, and no macros or add-in."
    page.begin("Bond calculator", about, (22, 19, 40, 3, 18, 13, 15, 16), 29)
    page.inputs = "{settlement}:{given_price}".format_map(_CELLS)
    _inputs(page)
    _results(page)
    _shifts(page)
    _chart(page)
    scope = "For a fixed-rate bond with regular coupons. Odd coupons, calls and markets' own rules"
    page.put("B29", f"{scope}, such as a gilt's ex-dividend days, need xlbond's add-in.", NOTE)
    page.sheet.set_selection("C5")


def _formula(text: str) -> str:
    return "=" + text.format_map(_CELLS)


def _price_at(yld: str) -> str:
    return f"BOND.PRICE({_BOND},{yld},{{redemption}},{_TERMS})"


def _heading(page: Page, row: int, text: str) -> None:
    page.row(f"B{row}", (text, HEADING), (None, HEADING), (None, HEADING))


def _inputs(page: Page) -> None:
    def ask(name: str, label: str, start: Any, shown: str, hint: str, **rule: Any) -> None:
        page.row(f"B{_ROWS[name]}", (label, TEXT), (start, INPUT, shown), (hint, HINT))
        if rule:
            page.sheet.data_validation(f"C{_ROWS[name]}", rule)

    def at_least(least: float, message: str) -> dict[str, Any]:
        return {"validate": "decimal", "criteria": ">=", "value": least, "error_message": message}

    def one_of(source: str | list[str]) -> dict[str, Any]:
        return {"validate": "list", "source": source}

    a_date = at_least(10_000, "Enter a date, such as 2032-11-15.")  # a bare year is less
    a_rate = at_least(-1, "Enter a percentage, such as 4.125%.")
    an_amount = at_least(0, "Enter a number, 0 or more.")
    frequencies, bases = one_of(functions_sheet.FREQUENCIES), one_of(functions_sheet.BASES)

    _heading(page, 4, "The bond")
    ask("settlement", "Settlement", date(2026, 1, 15), DATE, "The day the buyer pays", **a_date)
    ask("maturity", "Maturity", date(2035, 11, 15), DATE, "The day the bond is repaid", **a_date)
    ask("coupon", "Coupon", 0.04, PERCENT, "The annual rate", **a_rate)
    hint = "Pick one. A number is the days between coupons"
    ask("frequency", "Frequency", "Semi-annual", "General", hint, **frequencies)
    hint = "Pick one. The Functions sheet explains them"
    ask("basis", "Day count", "ACT/ACT", "General", hint, **bases)
    ask("redemption", "Redemption", 100, "0.000", "Per 100 of face value", **an_amount)
    ask("face", "Face value", 1_000_000, "#,##0", "The amount held or traded", **an_amount)

    _heading(page, 13, "The quote")
    ask(
        "known",
        "Start from",
        "Yield",
        "General",
        "Pick Yield or Price",
        **one_of(["Yield", "Price"]),
    )
    ask("given_yield", "Yield", 0.0425, PERCENT, "It may be zero or negative", **a_rate)
    ask("given_price", "Clean price", 99.5, "0.000###", "A number, or 32nds such as 99-16+")
    unused = {"font_color": "#A6A6A6", "bg_color": "#FFFFFF"}
    for name, test in (("given_yield", '{known}<>"Yield"'), ("given_price", '{known}="Yield"')):
        page.colour_where(f"B{_ROWS[name]}:D{_ROWS[name]}", _formula(test), unused)

    message = f'"{_ALL_WELL}"'
    for test, words in reversed(_CHECKS):
        message = f'IF({test},"{words}",{message})'
    page.put(f"B{_MESSAGE}", _formula(message), {**NOTE, "font_size": 9})
    is_fault = f'=$B${_MESSAGE}<>"{_ALL_WELL}"'
    page.colour_where(f"B{_MESSAGE}:D{_MESSAGE}", is_fault, {**BAD, "bold": True})


def _results(page: Page) -> None:
    def show(name: str, label: str, formula: str, shown: str, hint: str, **look: Any) -> None:
        cells = (label, {**TEXT, **look}), (_formula(formula), {**NUMBER, **look}, shown)
        page.row(f"B{_ROWS[name]}", *cells, (hint, {**HINT, **look, "bold": False}))

    chief = {"bold": True, "bg_color": PALE}
    from_price = f"BOND.YIELD({_BOND},{{given_price}},{{redemption}},{_TERMS})"
    yld = f'IF({{known}}="Yield",{{given_yield}}+0,{from_price})'
    at_yield = f"({_BOND},{{yld}},{_TERMS})"
    fall = f"({_price_at('{yld}-0.0001')}-{_price_at('{yld}+0.0001')})/2"

    _heading(page, _ROWS["clean"] - 1, "Results")
    show(
        "clean",
        "Clean price",
        _price_at("{yld}"),
        PRICE,
        "BOND.PRICE, per 100 of face value",
        **chief,
    )
    show("yld", "Yield", yld, "0.0000%", "To maturity. From a price, it is BOND.YIELD", **chief)
    accrued = f"BOND.ACCRUED({_BOND},{_TERMS})"
    show("accrued", "Accrued interest", accrued, PRICE, "BOND.ACCRUED, per 100 of face value")
    show("dirty", "Dirty price", "{clean}+{accrued}", PRICE, "Clean price plus accrued interest")
    hint = "BOND.DURATION, in years, if redeemed at 100"
    show("duration", "Macaulay duration", f"BOND.DURATION{at_yield}", "0.0000", hint)
    hint = "BOND.MDURATION, if redeemed at 100"
    show("modified", "Modified duration", f"BOND.MDURATION{at_yield}", "0.0000", hint)
    hint = "The value lost if the yield rises 1 basis point"
    show("dv01", "DV01", f"{fall}*{{face}}/100", MONEY, hint)
    hint = "The face value at the dirty price"
    show("amount", "Amount to pay", "{dirty}*{face}/100", MONEY, hint, **chief)


def _shifts(page: Page) -> None:
    headings = "If the yield moves", "Yield", "Clean price", "Gain or loss"
    page.row(f"F{_FIRST_SHIFT - 1}", *((text, RIGHT_HEADING) for text in headings))
    for row, shift in enumerate(_SHIFTS, _FIRST_SHIFT):
        look = NUMBER if shift else {**NUMBER, "bold": True, "bg_color": PALE}
        page.row(
            f"F{row}",
            (shift, look, '+0" bp";-0" bp";"no move"'),
            (_formula(f"{{yld}}+F{row}/10000"), look, PERCENT),
            (_formula(_price_at(f"G{row}")), look, "0.000"),
            (_formula(f"(H{row}-{{clean}})*{{face}}/100"), look, "+#,##0;-#,##0;0"),
        )


def _chart(page: Page) -> None:
    def points(first: int, last: int) -> dict[str, str]:
        columns = ("categories", "G"), ("values", "H")
        return {key: f"={page.sheet.name}!${c}${first}:${c}${last}" for key, c in columns}

    def axis(title: str, shown: str) -> dict[str, Any]:
        return {
            "name": title,
            "name_font": {"color": GREY, "size": 9, "bold": False},
            "num_font": {"color": GREY, "size": 9},
            "num_format": shown,
            "label_position": "low",  # clear of the curve, where yields are negative
            "line": {"none": True},
            "major_tick_mark": "none",
            "major_gridlines": {"visible": True, "line": {"color": "#EDEDED"}},
        }

    chart = page.book.add_chart({"type": "scatter", "subtype": "smooth"})
    curve = points(_FIRST_SHIFT, _FIRST_SHIFT + len(_SHIFTS) - 1)
    chart.add_series({"name": "Clean price", **curve, "line": {"color": NAVY, "width": 2}})
    here = _FIRST_SHIFT + _SHIFTS.index(0)
    dot = {"type": "circle", "size": 9, "fill": {"color": AMBER}, "border": {"color": AMBER}}
    label = {"value": True, "num_format": "0.000", "position": "above"}
    label["font"] = {"color": AMBER, "bold": True}
    chart.add_series(
        {
            "name": "Now",
            **points(here, here),
            "marker": dot,
            "line": {"color": AMBER},
            "data_labels": label,
        }
    )
    chart.set_title({"none": True})
    chart.set_legend({"none": True})
    chart.set_x_axis(axis("Yield", "0.0%"))
    chart.set_y_axis(axis("Clean price", "General"))
    chart.set_chartarea({"border": {"color": RULE}})
    chart.set_size({"width": 454, "height": 312})
    page.row("F4", ("Price against yield", HEADING), *[(None, HEADING)] * 3)
    page.sheet.insert_chart("F5", chart, {"description": "The clean price against the yield"})
