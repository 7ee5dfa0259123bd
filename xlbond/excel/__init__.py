"""The cell functions: they take what cells hold and return what cells show.

A range is a list of rows. A bad value gives a `CellError`, never an exception. Each function also
takes the workbook's `date1904` setting and Excel's `date_order` ("MDY", "DMY" or "YMD").
"""

from typing import TYPE_CHECKING

# Importing a module declares its functions, in the order in which they are listed everywhere.
# isort: off
from xlbond.excel.builtin import regular  # noqa: F401
from xlbond.excel.extended import bonds, callable_bonds, explain, tables  # noqa: F401
from xlbond.excel.builtin import odd_first, odd_last, accrual  # noqa: F401
from xlbond.excel.builtin import one_payment, year_fractions  # noqa: F401
from xlbond.excel.extended import settlement, inflation  # noqa: F401

# isort: on
from xlbond.excel.declarations import FUNCTIONS, CellFunction
from xlbond.excel.values import CellError

__all__ = ["CellError"]
__all__ += [declaration.name for declaration in FUNCTIONS]
globals().update({declaration.name: declaration.call for declaration in FUNCTIONS})

if TYPE_CHECKING:

    def __getattr__(name: str) -> CellFunction: ...
