"""Decide for each cell of a bond formula: it agrees, it differs, or it is not checked.

A cell agrees if it does under any assumptions in which the file may have been saved. Most
formulas depend on none, and are calculated once.
"""

from collections.abc import Mapping, Sequence

from xlbond.audit.assumptions import possible
from xlbond.audit.calculation import Calculator
from xlbond.audit.report import Finding, Note, Report
from xlbond.audit.search import Place
from xlbond.audit.verdicts import Attempt, Verdict
from xlbond.excel import CellError
from xlbond.spreadsheet.engine import regional
from xlbond.spreadsheet.errors import UncalculableError
from xlbond.spreadsheet.xlsx.book import Position, address
from xlbond.spreadsheet.xlsx.references import formula_text


def judge(calculator: Calculator, places: Sequence[Place], report: Report) -> None:
    """Add a batch of formulas to the report."""
    cases = [_Case(calculator, key, place) for key, place in enumerate(places)]
    attempts = {key: case.attempts[0] for key, case in enumerate(cases) if case.attempts}
    while attempts:
        _calculate(calculator, attempts)
        attempts = {key: more for key in attempts if (more := cases[key].next_attempt())}
    for case in cases:
        case.add_to(report)


def _calculate(calculator: Calculator, attempts: Mapping[int, Attempt]) -> None:
    calculator.run({key: attempt.ours for key, attempt in attempts.items()})
    for attempt in attempts.values():
        attempt.plan_nudges()
    for turn in range(max(len(attempt.nudges) for attempt in attempts.values())):
        pairs = {key: each.nudges[turn] for key, each in attempts.items() if each.nudges[turn:]}
        for side in (0, 1):
            calculator.run({key: pair[side] for key, pair in pairs.items()})


class _Case:
    """One formula, with the cells that it fills."""

    def __init__(self, calculator: Calculator, key: int, place: Place) -> None:
        self._book = calculator.book
        self._place = place
        self._sheet = self._book.sheets[place[0]]
        self._corner = place[1]
        self._formula = self._sheet.formulas[place[1]]
        self._failure = ""
        self.attempts: list[Attempt] = []
        try:
            self.attempts.append(Attempt(self._book, place, calculator.prepare(key, place)))
        except UncalculableError as failure:
            self._failure = str(failure)

    def next_attempt(self) -> Attempt | None:
        """Another one, while a cell does not agree and other assumptions could change that."""
        done = [attempt.ours for attempt in self.attempts]
        uses_today, has_date_text = bool(self._clock()), any(each.has_date_text for each in done)
        tried = {each.assumptions for each in done}
        every = possible(self._book, uses_today=uses_today, has_date_text=has_date_text)
        untried = [assumptions for assumptions in every if assumptions not in tried]
        if not untried or all(map(self._proof, self._formula.cells(self._corner))):
            return None
        self.attempts.append(Attempt(self._book, self._place, done[0].again(untried[0])))
        return self.attempts[-1]

    def add_to(self, report: Report) -> None:
        if not self.attempts:
            cells = self._formula.cells(self._corner)
        elif self.attempts[0].ours.translation.bond_calls:
            cells = self.attempts[-1].cells()
        else:
            return  # its name hides a bond call only on another sheet
        agreeing: dict[Position, Attempt] = {}
        for cell in cells:
            if cell in self._sheet.unsaved:
                report.not_checked.append(self._finding(cell, "has no saved result"))
            elif proof := self._proof(cell):
                agreeing[cell] = proof
            elif (verdict := self._verdict(cell)) is True:
                agreeing[cell] = self.attempts[0]
            elif verdict is False:
                values = [attempt.value(cell) for attempt in self.attempts]
                ours = next((each for each in values if each is not CellError.VALUE), values[0])
                report.differing.append(self._finding(cell)._replace(ours=ours))
            else:
                report.not_checked.append(self._finding(cell, verdict))
        report.agreeing += len(agreeing)
        self._add_notes(agreeing, report)

    def _proof(self, cell: Position) -> Attempt | None:
        """An attempt whose agreement needs no other to bear it out."""
        for attempt in self.attempts:
            if attempt.verdict(cell) is True and not attempt.may_rest_on_unread_date(cell):
                return attempt
        return None

    def _verdict(self, cell: Position) -> Verdict:
        """For a cell that has no proof."""
        verdicts = [attempt.verdict(cell) for attempt in self.attempts] or [self._failure]
        if True in verdicts:
            return set(verdicts) == {True} or regional.DOUBT
        if reason := next(filter(None, verdicts), None):
            return reason
        if clock := self._clock():  # a file can be saved without being calculated
            return f"depends on {clock}, and was not calculated on the day of saving, or is wrong"
        return False

    def _add_notes(self, agreeing: Mapping[Position, Attempt], report: Report) -> None:
        """A call on ranges has a note for each bond: in its own cell, or else in the first."""
        (top, left), array = self._corner, self._formula.array
        for attempt in dict.fromkeys(agreeing.values()):
            for call in attempt.ours.calls:
                for (row, column), excel, opinion in call.corrections():
                    cell = top + row, left + column
                    cell = cell if array and array.holds(cell) else self._corner
                    if agreeing.get(cell) is attempt:
                        where = self._finding(cell)[:4]
                        report.notes.append(Note(*where, call.declaration.name, excel, *opinion))

    def _clock(self) -> str | None:
        return next(filter(None, (attempt.ours.clock for attempt in self.attempts)), None)

    def _finding(self, cell: Position, reason: str | None = None) -> Finding:
        text, saved = formula_text(self._formula, self._corner), self._sheet.values.get(cell)
        return Finding(self._sheet.name, address(cell), text, saved, reason=reason)
