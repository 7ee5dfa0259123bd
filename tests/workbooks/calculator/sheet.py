"""Call the functions of the committed calculator.xlsx, in IronCalc."""

import io
import re
import zipfile
from functools import cache
from xml.sax.saxutils import escape

from workbooks.calculator.book import in_ironcalc
from xlbond._files import shipped
from xlbond.excel.values import ERRORS_BY_TEXT, OMITTED, CellError

CALCULATOR = shipped("workbooks/calculator.xlsx")

# IronCalc knows only the 1900 system. These stand in for its date functions, as they are in a
# workbook on the 1904 system, where serial 0 is day 1462 and no earlier day has a serial.
_DAY = "IF(_xlpm.n<0,#NUM!,_xlpm.n+1462)"
_SERIAL = "_xlfn.LET(_xlpm.s,{}-1462,IF(_xlpm.s<0,#NUM!,_xlpm.s))".format
_IN_1904 = {
    **{part: f"_xlpm.n,{part}({_DAY})" for part in ("YEAR", "MONTH", "DAY")},
    **{f: f"_xlpm.n,_xlpm.k,{_SERIAL(f'{f}({_DAY},_xlpm.k)')}" for f in ("EDATE", "EOMONTH")},
    "DATE": f"_xlpm.y,_xlpm.m,_xlpm.d,{_SERIAL('DATE(_xlpm.y,_xlpm.m,_xlpm.d)')}",
    "DATEVALUE": f"_xlpm.t,{_SERIAL('DATEVALUE(_xlpm.t)')}",
}


@cache
def _on_the_1904_system():
    def amend(names):
        calls = re.sub(rf"\b({'|'.join(_IN_1904)})\(", r"MAC.\1(", names[0])
        return calls + "".join(
            f'<definedName name="MAC.{name}">_xlfn.LAMBDA({escape(body)})</definedName>'
            for name, body in _IN_1904.items()
        )

    file = io.BytesIO()
    with zipfile.ZipFile(CALCULATOR) as old, zipfile.ZipFile(file, "w") as new:
        for part in old.namelist():
            new.writestr(
                part, re.sub("<definedName .*</definedName>", amend, old.read(part).decode())
            )
    return file.getvalue()


def enter(model, sheet, row, column, value):
    if isinstance(value, CellError):
        model.update_cell_with_formula(sheet, row, column, f"={value.value}")
    elif isinstance(value, bool):
        model.update_cell_with_bool(sheet, row, column, value)
    elif isinstance(value, str):
        model.update_cell_with_text(sheet, row, column, value)
    elif value is None or value is OMITTED:
        model.clear_cell_contents(sheet, row, column)
    else:
        model.update_cell_with_number(sheet, row, column, value)


class Sheet:
    """A row for each call: the arguments in cells, and the function on those cells.

    The workbook's own sheets are gone, as they are where the names have been copied to.
    """

    def __init__(self, function, rows, *, date1904=False):
        self.model = in_ironcalc(_on_the_1904_system() if date1904 else CALCULATOR.read_bytes())
        self.model.add_sheet("Calls")
        while len(self.model.get_worksheets_properties()) > 1:
            self.model.delete_sheet(0)
        self._rows = range(1, len(rows) + 1)
        for row, values in zip(self._rows, rows, strict=True):
            for column, value in enumerate(values, 1):
                enter(self.model, 0, row, column, value)
            cells = ("" if v is OMITTED else f"{'ABCDEFG'[n]}{row}" for n, v in enumerate(values))
            self.model.update_cell_with_formula(0, row, 8, f"={function}({','.join(cells)})")

    def calculate(self):
        self.model.evaluate()
        return self

    def results(self):
        values = (self.model.get_cell_value(0, row, 8) for row in self._rows)
        return [ERRORS_BY_TEXT.get(value, value) for value in values]
