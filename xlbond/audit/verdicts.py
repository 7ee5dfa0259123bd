"""Hold one calculation of a formula against its saved results."""

from collections.abc import Iterator
from functools import cached_property
from typing import TypeAlias

from xlbond.audit.calculation import FormulaRun
from xlbond.audit.search import Place
from xlbond.audit.tolerance import is_residue, same, within_nudges
from xlbond.excel import CellError
from xlbond.excel.values import Cell
from xlbond.spreadsheet.engine import regional
from xlbond.spreadsheet.engine.signatures import PASS_OVER_TEXT
from xlbond.spreadsheet.xlsx.book import Book, Position

Verdict: TypeAlias = bool | str
"""Whether a cell agrees, or else why it is not checked."""

_MAX_NUDGED_CALLS = 50  # each costs two more calculations of the whole formula


class Attempt:
    """A formula under one set of assumptions."""

    def __init__(self, book: Book, place: Place, ours: FormulaRun) -> None:
        self._book = book
        self._saved = book.sheets[place[0]].values
        self._corner = place[1]
        self.ours = ours
        self.nudges: list[tuple[FormulaRun, FormulaRun]] = []

    def plan_nudges(self) -> None:
        """Set up `nudges`, if the tolerance of the calls within might explain a difference."""
        ours = self.ours
        if ours.translation.is_one_call or self._obstacle():
            return
        if all(self._is_same(c) for c in ours.formula.cells(self._corner) if c in self._saved):
            return
        calls = enumerate(ours.translation.bond_calls)
        sites = [site for site, call in calls if not call.declaration.exact]
        if len(sites) > _MAX_NUDGED_CALLS:
            ours.doubt = f"has more than {_MAX_NUDGED_CALLS} bond calls whose rounding may add up"
            return
        for site in sites:
            down, up = (ours.again(ours.assumptions, (site, way)) for way in (-1, 1))
            self.nudges.append((down, up))

    def cells(self) -> Iterator[Position]:
        """The cells that the formula filled, and the first beyond them that it would fill now."""
        yield from self.ours.formula.cells(self._corner)
        if (saved := self.ours.formula.array) and not self._obstacle():
            beyond = (saved.bottom + 1, saved.left), (saved.top, saved.right + 1)
            yield from (cell for cell in beyond if self.value(cell) is not None)

    def value(self, cell: Position, nudged: FormulaRun | None = None) -> Cell:
        row, column = cell[0] - self._corner[0], cell[1] - self._corner[1]
        rows = (nudged or self.ours).result or []
        return rows[row][column] if row < len(rows) and column < len(rows[row]) else None

    def verdict(self, cell: Position) -> Verdict:
        if obstacle := self._obstacle():
            return obstacle
        found = self._is_same(cell) or self._explanation(cell)
        if isinstance(found, str):
            return found
        doubt = self.ours.translation.doubt or self.ours.doubt or self._regional_doubt(cell)
        # Despite a doubt, the same price is no accident. The same 0, text or fallback can be.
        value = self.value(cell)
        is_amount = isinstance(value, float) and not value.is_integer()
        telling = self._is_bond_result(cell) or (is_amount and not self.ours.met_real_value_error)
        return doubt if doubt and not (found and telling) else found

    def may_rest_on_unread_date(self, cell: Position) -> bool:
        ours = self.ours
        return ours.has_date_text and ours.met_real_value_error and not self._is_bond_result(cell)

    def _is_bond_result(self, cell: Position) -> bool:
        return self.ours.translation.is_one_call and isinstance(self.value(cell), float)

    def _is_same(self, cell: Position) -> bool:
        translation, tolerance = self.ours.translation, self.ours.tolerance
        saved, value = self._saved.get(cell), self.value(cell)
        within = tolerance.of_saved(saved)
        if translation.is_one_call:
            within += tolerance.of_call(translation.bond_calls[0], value)
        return same(saved, value, within)

    def _explanation(self, cell: Position) -> Verdict:
        """The verdict on a value that is not the same as the saved one."""
        translation = self.ours.translation
        saved, value = self._saved.get(cell), self.value(cell)
        if saved is CellError.VALUE and translation.refusal:
            return translation.refusal
        if {type(saved), type(value)} == {CellError} and not translation.is_one_call:
            return "gives an error either way, and the engine may pass on another than Excel"
        if regional.same_but_for_commas(saved, value):
            return "writes a number as text, which Excel does by regional settings"
        is_exact = all(call.declaration.exact for call in translation.bond_calls)
        if is_exact and is_residue(saved) and is_residue(value):
            return "is so near 0 that rounding decides it"
        if self._has_close_equation():
            return "tests a calculated amount for equality, which its last digit decides"
        nudges = [(self.value(cell, down), self.value(cell, up)) for down, up in self.nudges]
        explained = within_nudges(saved, value, nudges, self.ours.tolerance.of_saved(saved))
        if explained is None:
            return "has a result that the last digits of a bond call decide"
        if not explained and self._book.rounds_as_displayed and isinstance(saved, float):
            return 'may be rounded, as the workbook has "precision as displayed"'
        if not explained and translation.misread_blank:
            return f"{translation.misread_blank}, which the engine may take otherwise than Excel"
        return explained

    def _regional_doubt(self, cell: Position) -> str | None:
        """For text that the engine may convert. A date with one reading is that, or an error."""
        if self.ours.regional_texts and (
            self._has_ambiguous_text
            or self._saved.get(cell) is CellError.VALUE
            or self.ours.translation.functions & PASS_OVER_TEXT
        ):
            return regional.DOUBT
        return None

    @cached_property
    def _has_ambiguous_text(self) -> bool:
        return not all(map(regional.has_one_reading, self.ours.regional_texts))

    def _has_close_equation(self) -> bool:
        """Whether a test for equality could go either way within the tolerance of a call."""
        ours = self.ours
        return any(
            ours.translation.equates_arrays or nudged.equation_signs() != ours.equation_signs()
            for pair in self.nudges
            for nudged in pair
        )

    def _obstacle(self) -> str | None:
        """Why the calculation says nothing about the saved result."""
        ours = self.ours
        if ours.failure:
            return str(ours.failure)
        if ours.random:
            return f"depends on {ours.random}, whose value when the file was saved is unknown"
        if ours.clock and ours.assumptions.today is None:
            return f"depends on {ours.clock}, and the file does not say when it was saved"
        if ours.engine_failed:
            return "meets an error on the way that Excel might not meet"
        return None
