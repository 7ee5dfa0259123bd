"""What is known of the functions in a formula: which are bond functions, how the rest take ranges.

Each parameter has a letter:

    v  one value: a plain formula picks it from a range, and an array formula maps over the range
    r  a range, taken whole
    a  an array: the argument is calculated as in an array formula, even in a plain one
    p  passed on: the argument may become the function's result

The letters after a "*" repeat. A function that is not listed gets every range whole, and the
audit does not rely on the engine's result for it.
"""

import re
from enum import Enum, auto
from functools import lru_cache
from itertools import chain, cycle, islice
from typing import NamedTuple

from xlbond.excel.declarations import FUNCTIONS_BY_NAME, Declaration

# DOLLARDE is left out: the engine rounds away the half in 99.165, for 16 1/2 thirty-seconds.
_BY_PARAMETERS = {
    "*v": """ABS CHAR CONCATENATE DATE DATEVALUE DAY DAYS EDATE EOMONTH EXACT EXP FALSE FIND
        IFERROR IFNA INT ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNONTEXT ISNUMBER ISTEXT LEFT LEN LN
        LOG LOG10 LOWER MID MOD MONTH N NA NOT NOW POWER RAND RANDBETWEEN RIGHT ROUND ROUNDDOWN
        ROUNDUP SEARCH SEQUENCE SIGN SQRT SUBSTITUTE TODAY TRIM TRUE TRUNC UPPER VALUE WEEKDAY
        YEAR DOLLARFR EFFECT NOMINAL""",
    "*r": "AND AVERAGE COLUMN CONCAT COUNT COUNTA MAX MEDIAN MIN OR PRODUCT ROW SUM",
    "*a": "CHOOSECOLS COLUMNS FILTER HSTACK ROWS SUMPRODUCT TAKE TRANSPOSE VSTACK",
    "v*p": "CHOOSE IF",
    "*vp": "IFS",
    "v*r": "SWITCH",
    "a*v": "INDEX",
    "r*v": "LARGE OFFSET SMALL",
    "v*a": "FORECAST FORECAST.LINEAR LOOKUP",
    "vr*v": "HLOOKUP MATCH VLOOKUP XMATCH",
    "vaar*v": "XLOOKUP",
    "*rv": "AVERAGEIF COUNTIF COUNTIFS SUMIF",
    "r*rv": "AVERAGEIFS MAXIFS MINIFS SUMIFS",
    "vv*r": "NETWORKDAYS WORKDAY",
}
_PARAMETERS = {name: kinds for kinds, names in _BY_PARAMETERS.items() for name in names.split()}

# The LAMBDAs of calculator.xlsx. They are not taken for our functions: a workbook's copy may have
# been edited, or be another's of the same name.
CALCULATOR_NAMES = {"BOND.ACCRUED", "BOND.DURATION", "BOND.MDURATION", "BOND.PRICE", "BOND.YIELD"}

GIVE_ARRAYS = {"CHOOSECOLS", "FILTER", "HSTACK", "SEQUENCE", "TAKE", "TRANSPOSE", "VSTACK"}
VOLATILE = {"NOW", "RAND", "RANDARRAY", "RANDBETWEEN", "TODAY"}
# They hide an error in their first argument.
ERROR_TRAPS = {"IFERROR", "IFNA", "ISERR", "ISERROR", "ISNA", "ISNUMBER", "ISTEXT"}
MAKE_TEXT = {"CONCAT", "CONCATENATE", "LEFT", "MID", "RIGHT", "SUBSTITUTE", "TEXTJOIN", "TRIM"}
# They may take a number as text.
READ_TEXT = MAKE_TEXT | {"EXACT", "FIND", "LEN", "LOWER", "SEARCH", "UPPER"}
# Each of their "v" parameters is a criterion.
TAKE_CRITERIA = {*_BY_PARAMETERS["*rv"].split(), *_BY_PARAMETERS["r*rv"].split()}
# With text that one region reads as a date and another does not, they give no error to show it.
PASS_OVER_TEXT = {
    *ERROR_TRAPS,
    *TAKE_CRITERIA,
    *_BY_PARAMETERS["*r"].split(),
    *_BY_PARAMETERS["vv*r"].split(),
}
# Their #VALUE! says that the text was not found.
FIND_TEXT = {"FIND", "SEARCH"}
# Like the bond functions, they came from the Analysis ToolPak, and take no range for one value.
REFUSE_RANGES = {"DOLLARFR", "EDATE", "EFFECT", "EOMONTH", "NETWORKDAYS", "NOMINAL", "WORKDAY"}
# The engine takes serial 0, and so a blank, for 31 December 1899. To Excel it is 0 January 1900.
# Each has this many dates.
COUNT_FROM_DATES = {"DAYS": 2, "EDATE": 1, "EOMONTH": 1, "NETWORKDAYS": 2, "WORKDAY": 1}
# They take the nearest match, unless the argument with this index is 0.
NEAREST_MATCH = {"HLOOKUP": 3, "LOOKUP": 3, "MATCH": 2, "VLOOKUP": 3, "XLOOKUP": 4, "XMATCH": 2}
# The engine maps only these over an array.
MAPPED_BY_ENGINE = {"IF", "IFERROR", "IFNA"}
# The index of the argument that gives the result's height; the next gives its width.
SIZED_BY_ARGUMENT = {"EXPAND": 1, "OFFSET": 3, "RANDARRAY": 0, "SEQUENCE": 0}

_STORAGE_PREFIX = re.compile(r"^(?:_XLFN\.|_XLWS\.|_XLUDF\.|_XLETA\.)+")
# Before the name: XB_ for the add-in, perhaps after its module; a namespace for xlwings Lite.
_OUR_NAME = re.compile(r"(?:[\w.]+\.)?XB_(\w+)|(?:_XLL\.|_XLDUDF_)?XLBOND[._](\w+)")


class Mode(Enum):
    """What the place of an expression takes."""

    VALUE = auto()  # one value
    RANGE = auto()  # a range too, though an operator within still takes one value
    ARRAY = auto()  # anything, as in an array formula

    @property
    def wide(self) -> "Mode":
        return Mode.RANGE if self is Mode.VALUE else self

    def of_parameter(self, letter: str) -> "Mode":
        """What a parameter takes, of a function that stands in this place."""
        if self is Mode.ARRAY or letter == "p":
            return self
        return {"v": Mode.VALUE, "r": Mode.RANGE, "a": Mode.ARRAY}[letter]


class BondFunction(NamedTuple):
    declaration: Declaration
    ours: bool  # called by our name, not by Excel's


def plain_name(written: str) -> str:
    """A function's name in capitals, without the marks that the file format adds."""
    return _STORAGE_PREFIX.sub("", written.upper())


def is_listed(name: str) -> bool:
    return name in _PARAMETERS


def parameters(name: str, count: int) -> str:
    """The letters of a function's first parameters."""
    first, _, repeated = _PARAMETERS.get(name, "*r").partition("*")
    return "".join(islice(chain(first, cycle(repeated)), count))


@lru_cache(maxsize=1024)
def bond_function(written: str) -> BondFunction | None:
    """The bond function that a name means, if any.

    >>> [bond_function(name).ours for name in ("[1]!XB_PRICE", "XLBOND.PRICE", "price")]
    [True, True, False]
    """
    name = plain_name(written.rpartition("!")[2])
    if ours := _OUR_NAME.fullmatch(name):
        declaration = FUNCTIONS_BY_NAME.get(ours[1] or ours[2])
        return BondFunction(declaration, True) if declaration else None
    declaration = FUNCTIONS_BY_NAME.get(name.removeprefix("_XLL."))
    return BondFunction(declaration, False) if declaration and declaration.strict else None
