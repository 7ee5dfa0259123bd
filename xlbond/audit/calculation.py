"""Calculate bond formulas with our core, each from the saved values of the cells that it reads."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from functools import partial
from itertools import pairwise
from typing import Any

from xlbond.audit.assumptions import UNREAD, Assumptions, likeliest
from xlbond.audit.notes import BondCall
from xlbond.audit.precedents import Precedents
from xlbond.audit.search import Place
from xlbond.audit.tolerance import Tolerance
from xlbond.excel.declarations import Declaration
from xlbond.excel.values import OMITTED, Cell, CellError
from xlbond.spreadsheet.engine import regional
from xlbond.spreadsheet.engine.bridge import Rows, as_rows, fill, from_engine, has_value_error
from xlbond.spreadsheet.engine.callbacks import Run
from xlbond.spreadsheet.engine.translation import translate
from xlbond.spreadsheet.engine.workspace import Workspace
from xlbond.spreadsheet.errors import UncalculableError
from xlbond.spreadsheet.xlsx.book import Book, Formula

_TIME_OF_DAY = {"TODAY": 0.0, "NOW": 0.5}  # any will do for a bond function, which drops it


@dataclass(kw_only=True)
class FormulaRun(Run):
    formula: Formula
    tolerance: Tolerance
    assumptions: Assumptions
    nudge: tuple[int, int] | None = None  # a bond call to move by its tolerance, and which way
    random: str | None = None  # the function that gave it a random number
    clock: str | None = None  # what gave it today's date
    has_date_text: bool = False  # a bond call was given a date that not every region reads alike
    calls: list[BondCall] = field(default_factory=list)  # those that may get a correction

    def again(self, assumptions: Assumptions, nudge: tuple[int, int] | None = None) -> "FormulaRun":
        """The same formula, not yet calculated."""
        return FormulaRun(
            self.translation,
            self.date1904,
            regional_texts=set(self.regional_texts),
            formula=self.formula,
            tolerance=self.tolerance,
            assumptions=assumptions,
            nudge=nudge,
        )

    def equation_signs(self) -> dict[float, list[int]]:
        """For each test for equality, which of two numbers in it was the larger."""
        return {
            equation: [
                (a > b) - (a < b)
                for a, b in pairwise(map(from_engine, sides))
                if isinstance(a, float) and isinstance(b, float)
            ]
            for equation, sides in self.equations.items()
        }

    def volatile(self, function: str, value: Any) -> Any:
        if function not in _TIME_OF_DAY:
            self.random = f"{function}()"
            return value
        self.clock = f"{function}()"
        today = self.assumptions.today
        return value if today is None else today + _TIME_OF_DAY[function]

    def bond(self, site: int, values: list[Cell]) -> Cell:
        function = self.translation.bond_calls[site]
        declaration = function.declaration
        if declaration.uses_today(values) and not self._table_has_dates(declaration, values):
            self.clock = "today's date, for a date that is blank"
            values = _with_today(declaration, values, self.assumptions.today)
        cells = (cell for value in values for row in as_rows(value) for cell in row)
        texts = set(filter(regional.may_convert, cells))
        dates = set(filter(regional.is_date, texts))
        self.has_date_text |= bool(dates)
        if self.assumptions.date_order == UNREAD:
            values = _replaced(values, dates.__contains__, CellError.VALUE)
        result = declaration.call(*values, **self._settings)
        # The extended functions read all other text themselves, and alike in every region.
        if texts - dates and (declaration.strict or has_value_error(result)):
            self.doubt = regional.DOUBT
        if declaration.correction:
            self.calls.append(BondCall(declaration, values, self._settings, result))
        if self.nudge and self.nudge[0] == site:
            return self.tolerance.nudged(function, result, self.nudge[1])
        return result

    def keep(self, result: Rows) -> Cell:
        saved = self.formula.array
        if saved is None and len(result) * len(result[0]) > 1:
            self.doubt = "takes one value from an array that it works out"
        # One row and one column more than were saved are enough to show that a spill has grown.
        rows, columns = (saved.rows + 1, saved.columns + 1) if saved else (1, 1)
        self.result = [row[:columns] for row in fill(self.formula, result)[:rows]]
        return 0

    @property
    def _settings(self) -> dict[str, Any]:
        order = self.assumptions.date_order
        return {"date1904": self.date1904, "date_order": None if order == UNREAD else order}

    def _table_has_dates(self, declaration: Declaration, values: list[Cell]) -> bool:
        """Whether a blank date stands for a table's own: if so, today gives another result."""
        if not any(argument.whole for argument in declaration.arguments):
            return False
        call = partial(declaration.call, **self._settings)
        return call(*values) != call(*_with_today(declaration, values, date.today()))


def _with_today(declaration: Declaration, values: list[Cell], today: Cell) -> list[Cell]:
    return [
        _replaced(value, (None, OMITTED).__contains__, today) if argument.today_if_blank else value
        for argument, value in zip(declaration.arguments, values, strict=True)
    ]


def _replaced(value: Cell, is_wanted: Callable[[Cell], bool], other: Cell) -> Cell:
    if isinstance(value, list):
        return [_replaced(each, is_wanted, other) for each in value]
    return other if is_wanted(value) else value


class Calculator:
    """Formulas go in by batches, each under a key that is its place in the batch."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self._workspace = Workspace(book)
        self._precedents = Precedents(book, self._workspace)

    def prepare(self, key: int, place: Place) -> FormulaRun:
        """Raises `UncalculableError` for a formula that cannot be calculated."""
        translation = translate(self.book, *place, key, audit=True)
        self._precedents.supply(translation)
        return FormulaRun(
            translation,
            self.book.date1904,
            regional_texts=self._precedents.regional_texts(translation),
            formula=self.book.sheets[place[0]].formulas[place[1]],
            tolerance=self._precedents.tolerance(translation),
            assumptions=likeliest(self.book),
        )

    def run(self, calculations: Mapping[int, FormulaRun]) -> None:
        """Give each calculation its `result` or its `failure`."""
        workspace, sheet = self._workspace, self._workspace.spare_sheet
        for key, calculation in calculations.items():
            try:
                workspace.set_formula(sheet, (key + 1, 1), key, calculation)
            except UncalculableError as failure:
                calculation.failure = failure
        workspace.evaluate()
        if calculations:
            workspace.set_column(sheet, 1, {key + 1: 0.0 for key in calculations})
