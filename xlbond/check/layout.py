"""The columns of a sheet of checks, and the formulas that give each row its verdict.

In a formula, `{key}` stands for this row's cell in the column with that key. The formulas
keep to the functions of Excel 2007, and none needs array entry.
"""

from dataclasses import dataclass

PASS, FAIL = "PASS", "FAIL"
HEADING_ROW = 4

DATE = "yyyy\\-mm\\-dd"
PERCENT = "0.00##%"
LONG_NUMBER = "0.000000000000"
LONG_PERCENT = "0.0000000000%"

# The name of a cell on the first sheet that is TRUE while the add-in gives numbers.
ADDIN_ANSWERS = "Addin_answers"


@dataclass(frozen=True)
class Column:
    key: str
    heading: str
    width: float
    number_format: str = "General"
    formula: str = ""
    align: str = "right"


# An add-in that is missing or cannot start gives errors too, which must not pass as the
# expected one. The comparison does not read the Difference cell, which a user may clear.
VERDICT = Column(
    "verdict",
    "Verdict",
    9,
    formula="IF(IFERROR(IF(ISERROR({expected}),"
    f"AND({ADDIN_ANSWERS},"
    "ERROR.TYPE({result})=ERROR.TYPE({expected})),"
    "AND(COUNT({result},{expected},{tolerance})=3,ABS({result}-{expected})<={tolerance})),"
    f'FALSE),"{PASS}","{FAIL}")',
    align="center",
)
SHOWS = Column("shows", "What it shows", 50, align="left")
FUNCTION = Column("function", "Function", 21, align="left")
BOND_INPUTS = (
    Column("settlement", "Settlement", 12, DATE),
    Column("maturity", "Maturity", 12, DATE),
    Column("rate", "Rate", 9, PERCENT),
    Column("quote", "Yield or price", 14, PERCENT),
    Column("redemption", "Redemption", 12),
    Column("frequency", "Frequency", 11),
    Column("basis", "Basis", 8),
)
# A sheet has only those of these that its rows use.
OTHER_INPUTS = (
    Column("market", "Market", 20),
    Column("dated", "Dated or issue", 12, DATE),
    Column("first_coupon", "First coupon", 12, DATE),
    Column("last_coupon", "Last coupon", 12, DATE),
    Column("amount", "Par or investment", 12),
    Column("base", "Base index", 12),
    Column("method", "Method", 9),
)
INPUTS = (*BOND_INPUTS, *OTHER_INPUTS)
RESULT = Column("result", "xlbond", 19)
BUILT_IN = Column("built_in", "Excel's own function", 19)
EXPECTED = Column("expected", "Expected", 21)
TOLERANCE = Column("tolerance", "Tolerance", 10, "0E+00;0E+00;0")
DIFFERENCE = Column(
    "difference",
    "Difference",
    11,
    "0.0E+00;-0.0E+00;0",
    'IF(COUNT({result},{expected})=2,{result}-{expected},"")',
)
SOURCE = Column("source", "Expected value from", 46, align="left")

# Each band is a title over a run of columns.
BANDS = {
    "Check": (VERDICT, SHOWS),
    "Call": (FUNCTION, *INPUTS),
    "Comparison": (RESULT, BUILT_IN, EXPECTED, TOLERANCE, DIFFERENCE, SOURCE),
}
COLUMNS = tuple(column for band in BANDS.values() for column in band)
