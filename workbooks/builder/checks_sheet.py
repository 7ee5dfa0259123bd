"""Write a sheet of checks: one row a case, with its working to the right."""

from datetime import date
from decimal import Decimal
from typing import Any

from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from workbooks.builder import style, working
from workbooks.builder.cases import Case, Group, Input, Table, Today
from xlbond.check import layout
from xlbond.check.layout import HEADING_ROW, Column
from xlbond.excel import PRICE, CellError
from xlbond.excel.declarations import FUNCTIONS_BY_NAME

WORKED_TOLERANCE = 1e-10
# Later decimals are the source's own floating-point rounding: XLeratorDB's 96.0043799057024 is
# 96.00437990570234 in exact arithmetic.
MAX_DECIMALS = 12
# Excel's solver stops near the root and not on it, so the last digits of a yield are its own.
SOLVED_DECIMALS = 10

# The arguments that are not named as their column is.
_COLUMN_OF = {
    "start_date": "settlement",
    "trade_date": "settlement",
    "date": "settlement",
    "end_date": "maturity",
    "coupon": "rate",
    "discount": "rate",
    "yld": "quote",
    "pr": "quote",
    "issue": "dated",
    "first_interest": "first_coupon",
    "last_interest": "last_coupon",
    "par": "amount",
    "investment": "amount",
    "calc_method": "method",
}
_TYPED = {column.key for column in layout.INPUTS}


def write(sheet: Worksheet, group: Group) -> None:
    """Fill an empty sheet with a group's checks."""
    style.begin(sheet, group.name, group.about)
    bands = _bands(group)
    columns = [column for band in bands.values() for column in band]
    letters = column_letters(group)
    _write_headings(sheet, bands)
    for row, case in enumerate(group.cases, HEADING_ROW + 1):
        _write_row(sheet, row, case, columns, letters)

    longest_basis = max(len(str(_inputs(case).get("basis", ""))) for case in group.cases)
    basis = sheet.column_dimensions[letters["basis"]]
    basis.width = max(basis.width, longest_basis + 3)
    first = HEADING_ROW + 1
    verdict, result, expected = (f"${letters[k]}{first}" for k in ("verdict", "result", "expected"))
    style.green_or_red(
        sheet,
        f"{letters['verdict']}{first}:{letters['verdict']}1048576",
        green=f'IFERROR({verdict}="{layout.PASS}",FALSE)',
        red=f"COUNTA({result},{expected})>0",
    )
    sheet.freeze_panes = f"{letters['function']}{first}"
    sheet.sheet_view.zoomScale = 90
    sheet.print_title_rows = f"{HEADING_ROW}:{HEADING_ROW}"
    sheet.print_area = f"A1:{letters['source']}{sheet.max_row}"


def column_letters(group: Group) -> dict[str, str]:
    """Where each column stands on the group's sheet, by its key."""
    columns = (column for band in _bands(group).values() for column in band)
    return {column.key: get_column_letter(n) for n, column in enumerate(columns, 1)}


def tolerance(expected: Decimal | int | date, most_decimals: int = MAX_DECIMALS) -> float:
    """Half a unit of the last decimal published. A count or a date must match exactly.

    >>> tolerance(Decimal("95.4952")), tolerance(Decimal("96.0043799057024")), tolerance(181)
    (5e-05, 5e-13, 0.0)
    """
    if not isinstance(expected, Decimal):
        return 0.0
    return float(Decimal(5).scaleb(-1 - min(_decimals(expected), most_decimals)))


def _bands(group: Group) -> dict[str, tuple[Column, ...]]:
    used = {key for case in group.cases for key in _inputs(case)}
    others = (column for column in layout.OTHER_INPUTS if column.key in used)
    call = (layout.FUNCTION, *layout.BOND_INPUTS, *others)
    worked = working.needed_for(key for case in group.cases for key in _worked_keys(case))
    return layout.BANDS | {"Call": call} | working.bands(worked)


def _write_headings(sheet: Worksheet, bands: dict[str, tuple[Column, ...]]) -> None:
    number = 0
    for title, band in bands.items():
        fill = style.NAVY if title in layout.BANDS else style.SLATE
        for column in band:
            number += 1
            text = title if column is band[0] else None
            style.put(sheet, HEADING_ROW - 1, number, text, colour=fill, fill=style.PALE, bold=True)
            style.heading(sheet, HEADING_ROW, number, column.heading, column.align, fill)
            sheet.column_dimensions[get_column_letter(number)].width = column.width
    sheet.row_dimensions[HEADING_ROW].height = 30


def _write_row(
    sheet: Worksheet, row: int, case: Case, columns: list[Column], letters: dict[str, str]
) -> None:
    references = {key: f"{letter}{row}" for key, letter in letters.items()}
    values = _values(case, references, letters)
    formats = _formats(case)
    for number, column in enumerate(columns, 1):
        value = values.get(column.key)
        typed = column.key in _TYPED or (
            column.key in ("expected", "tolerance", "annual_yield")
            and not str(value).startswith("=")
        )
        aside = column.key in ("built_in", "source") or column.key in working.COLUMNS
        style.put(
            sheet,
            row,
            number,
            value,
            number_format=formats.get(column.key, column.number_format),
            align=column.align,
            colour=style.INPUT_BLUE if typed else style.GREY if aside else style.BLACK,
            bold=column is layout.VERDICT,
        )


def _values(case: Case, references: dict[str, str], letters: dict[str, str]) -> dict[str, Any]:
    """What each cell of the row holds, by column."""
    declaration = FUNCTIONS_BY_NAME[case.function]
    inputs = _inputs(case)
    worked = working.needed_for(_worked_keys(case))
    values: dict[str, Any] = {
        column.key: "=" + column.formula.format_map(references)
        for column in (*layout.COLUMNS, *(working.COLUMNS[key] for key in worked))
        if column.formula
    }
    values |= {key: _content(cell) for key, cell in inputs.items()}
    values |= {"shows": case.shows, "function": declaration.cell_name, "source": case.source}

    arguments = [
        cell.name if isinstance(cell, Table) else references[key] for key, cell in inputs.items()
    ]
    surplus = [str(cell) for cell in case.cells[len(inputs) :]]
    if case.over_range:
        # Each range starts at the heading, so it keeps its meaning when a row is copied down.
        ranges = [f"{letters[key]}${HEADING_ROW}:{references[key]}" for key in inputs]
        call = f"INDEX({declaration.cell_name}({','.join(ranges)}),ROWS({ranges[0]}),1)"
    else:
        call = f"{declaration.cell_name}({','.join(arguments + surplus)})"
    values["result"] = "=" + (case.pick or "{}").format(call, **references)
    if _built_in_applies(case):
        values["built_in"] = f"={_base_name(case)}({','.join(arguments)})"

    if case.expected is None:
        # Were the working's own error passed on, the same error from xlbond would be a PASS.
        values["expected"] = f'=IFERROR({references[_measure(case)]},"no value")'
        values["tolerance"] = WORKED_TOLERANCE
    else:
        values["expected"] = _content(case.expected)
        if not isinstance(case.expected, CellError):
            decimals = (
                SOLVED_DECIMALS if declaration.strict and declaration.iterates else MAX_DECIMALS
            )
            values["tolerance"] = tolerance(case.expected, decimals)
    if "solved_yield" in worked:
        values["annual_yield"] = case.trial_yield
    return values


def _formats(case: Case) -> dict[str, str]:
    """The number formats that depend on the case, by column."""
    if measure := _measure(case):
        shown = working.COLUMNS[measure].number_format
    elif isinstance(case.expected, Decimal):
        shown = "0." + "0" * min(_decimals(case.expected) + 2, MAX_DECIMALS)
    else:
        shown = layout.DATE if isinstance(case.expected, date) else "General"
    formats = dict.fromkeys(("result", "built_in", "expected"), shown)
    if isinstance(case.expected, Decimal):
        decimals = _decimals(case.expected)
        percent = shown.endswith("%")
        formats["expected"] = "0." + ("0" * (decimals - 2) + "%" if percent else "0" * decimals)
    if any(argument.name == "pr" for argument in FUNCTIONS_BY_NAME[case.function].arguments):
        formats["quote"] = "General"
    for key in ("settlement", "maturity"):
        if isinstance(_inputs(case).get(key), int | float):
            formats[key] = "General"
    return formats


def _inputs(case: Case) -> dict[str, Input]:
    """The case's arguments by column. One past the function's last has no column."""
    names = (argument.name for argument in FUNCTIONS_BY_NAME[case.function].arguments)
    return {_COLUMN_OF.get(name, name): cell for name, cell in zip(names, case.cells, strict=False)}


def _content(value: Input | Decimal) -> float | str | date | Table | None:
    if isinstance(value, Today):
        return f"=TODAY(){value.offset:+d}"
    if isinstance(value, CellError):
        return str(value.value)  # openpyxl stores an error's text as that error
    return float(value) if isinstance(value, Decimal) else value


def _built_in_applies(case: Case) -> bool:
    declaration = FUNCTIONS_BY_NAME[case.function]
    required = sum(argument.required for argument in declaration.arguments)
    if declaration.strict:
        # Excel refuses to open a file in which a built-in has the wrong number of arguments.
        return required <= len(case.cells) <= len(declaration.arguments)
    return (
        case.function == "PRICE_EXT"
        and len(case.cells) == len(layout.BOND_INPUTS)
        and isinstance(PRICE(*case.inputs), float)
    )


def _worked_keys(case: Case) -> list[str]:
    """The columns of the working that the row shows. Published numbers get it too."""
    inputs = _inputs(case)
    has_text = any(isinstance(cell, str) for key, cell in inputs.items() if key != "basis")
    no_trial = _base_name(case) == "YIELD" and case.trial_yield is None
    if isinstance(case.expected, CellError) or (case.expected and (has_text or no_trial)):
        return []
    if not _measure(case) or any(column.key in inputs for column in layout.OTHER_INPUTS):
        return []  # it knows regular bonds only
    return [_measure(case), "clean"] if "quote" in inputs else [_measure(case)]


def _measure(case: Case) -> str:
    return case.measure or working.MEASURES.get(_base_name(case), "")


def _base_name(case: Case) -> str:
    return case.function.removesuffix("_EXT")


def _decimals(number: Decimal) -> int:
    return -int(number.as_tuple().exponent)
