"""The cell functions in xlwings Lite, for Excel on a Mac and on the web.

This module is the package's `xlwings_lite` entry point, so a workbook that lists xlbond in its
requirements has `=XLBOND.PRICE(...)`, `=XLBOND.PRICE_EXT(...)` and so on, with no code.
"""

from collections.abc import Callable, Mapping, Sequence
from inspect import Parameter
from typing import Any

import xlwings

try:
    from xlwings.utils import is_jsnull
except ImportError:
    raise RuntimeError(
        f"xlbond needs xlwings 0.37.3 or later, and this is {xlwings.__version__}. In xlwings "
        "Lite, raise the version on the xlwings line of requirements.txt, and restart Lite."
    ) from None

from xlbond._decorate import RawConverter, decorate, each_cell, for_xlwings
from xlbond.excel import CellError
from xlbond.excel.declarations import FUNCTIONS, Declaration
from xlbond.excel.values import OMITTED

__all__ = ["expose"]

# The errors that Lite can return. Any other would show as text, so it is read as #VALUE!.
_ERRORS = {
    text: CellError(text)
    for text in ("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A")
}
_workbook_dates: dict[str, Any] = {}


def expose(
    namespace: dict[str, Any], *, date1904: bool = False, date_order: str | None = None
) -> None:
    """Define every function in a module, given its `globals()`, for this workbook's dates.

    Lite tells a function nothing about its workbook. Pass `date1904=True` in one on the 1904 date
    system, and `date_order` ("MDY", "DMY" or "YMD") to have text such as 01/05/2014 read.
    """
    dates = {"date1904": date1904, "date_order": date_order}
    _define(namespace, dates)
    # Lite now has each name twice. Whichever it calls must read the dates alike.
    _workbook_dates.update(dates)


def _define(namespace: dict[str, Any], dates: Mapping[str, Any]) -> None:
    for declaration in FUNCTIONS:
        namespace[declaration.name] = _custom_function(declaration, namespace["__name__"], dates)


class _OfficeJsConverter(RawConverter):
    @classmethod
    def read_value(cls, value: object, options: object) -> object:
        return each_cell(_cell, value)


def _cell(value: object) -> object:
    """Office.js sends an error, and some formatted numbers, as an object with a type."""
    if isinstance(value, dict):
        basic = value.get("basicValue", CellError.VALUE)
        return _ERRORS.get(basic, CellError.VALUE) if value.get("type") == "Error" else basic
    return None if is_jsnull(value) else value


def _custom_function(
    declaration: Declaration, module: str, dates: Mapping[str, Any]
) -> Callable[..., Any]:
    def body(values: Sequence[Any]) -> Any:
        # xlwings gives a skipped argument its default, or None if it has none.
        cells = [OMITTED if value is None else value for value in values]
        return each_cell(for_xlwings, declaration.call(*cells, **dates))

    return decorate(
        declaration,
        body,
        module=module,
        parameters={
            argument.name: Parameter.empty if argument.required else OMITTED
            for argument in declaration.arguments
        },
        converter=_OfficeJsConverter,
        namespace="XLBOND",
        # Lite fixes this for a function, not for a call, and yesterday's price must not linger.
        volatile=any(argument.today_if_blank for argument in declaration.arguments),
    )


_define(globals(), _workbook_dates)
