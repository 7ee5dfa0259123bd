"""The second sheet: the published examples of PRICE, as live checks."""

from decimal import Decimal

from workbooks.builder import cases
from workbooks.calculator.page import (
    BAD,
    DATE,
    GOOD,
    HEADING,
    NOTE,
    NUMBER,
    RIGHT_HEADING,
    TEXT,
    Page,
)

_COUNT = 7  # they open the reference workbook: one from IronCalc's page, six from XLeratorDB's
_FIRST = 7  # row
_LAST = _FIRST + _COUNT - 1
_INPUTS = {
    "Settlement": DATE,
    "Maturity": DATE,
    "Coupon": "0.00%",
    "Yield": "0.0000%",
    "Redemption": "General",
    "Frequency": "General",
    "Basis": "General",
}
_MOST_DECIMALS = 10


def write(page: Page) -> None:
    about = "BOND.PRICE, worked out here, beside the prices that others have published."
    page.begin(
        "Published examples", about, (36, 13, 13, 10, 11, 13, 12, 8, 17, 17, 9, 25), _LAST + 2
    )
    tested = "This file was tested in IronCalc, and not in Excel. Use it only if all of them agree."
    page.put("B3", tested, NOTE)
    page.inputs = f"$C${_FIRST}:$I${_LAST}"
    passed = f'COUNTIF(L{_FIRST}:L{_LAST},"OK")'
    page.put("B4", f'={passed}&" of {_COUNT} examples agree"', {"bold": True, "indent": 1})
    page.colour_where("B4", f"={passed}={_COUNT}", GOOD)
    page.colour_where("B4", f"={passed}<{_COUNT}", BAD)

    numbers = [(text, RIGHT_HEADING) for text in (*_INPUTS, "Published", "BOND.PRICE", "Check")]
    page.row(f"B{_FIRST - 1}", ("Example", HEADING), *numbers, ("Source", HEADING))
    examples = [case for case in cases.load() if case.function == "PRICE_EXT"][:_COUNT]
    for row, case in enumerate(examples, _FIRST):
        assert isinstance(case.expected, Decimal)
        decimals = min(-int(case.expected.as_tuple().exponent), _MOST_DECIMALS)
        inputs = zip(case.cells, _INPUTS.values(), strict=True)
        call = f"BOND.PRICE({','.join(f'{column}{row}' for column in 'CDEFGHI')})"
        check = f'IF(ABS(K{row}-J{row})<=0.5*10^-{decimals},"OK","Differs")'
        page.row(
            f"B{row}",
            (case.shows, TEXT),
            *((value, NUMBER, shown) for value, shown in inputs),
            (
                float(case.expected),
                NUMBER,
                "0." + "0" * decimals + "_0" * (_MOST_DECIMALS - decimals),
            ),
            (f"={call}", NUMBER, "0." + "0" * _MOST_DECIMALS),
            (f'=IFERROR({check},"Error")', NUMBER),
            (case.source, TEXT),
        )
    page.colour_where(f"L{_FIRST}:L{_LAST}", f'=L{_FIRST}="OK"', GOOD)
    page.colour_where(f"L{_FIRST}:L{_LAST}", f'=L{_FIRST}<>"OK"', BAD)
    page.put(
        f"B{_LAST + 2}",
        "OK means that the two prices agree to each published decimal that is shown.",
        NOTE,
    )
