"""Rewrite a formula from a file as one that the engine calculates as Excel would.

Names, LET and LAMBDA are written out, and every reference becomes a plain range. A formula that is
no array formula gets Excel's implicit intersection.
"""

import re
from collections.abc import Sequence
from itertools import groupby

from xlbond.spreadsheet import limits
from xlbond.spreadsheet.engine import signatures
from xlbond.spreadsheet.engine.bond_calls import bond_call, engine_call
from xlbond.spreadsheet.engine.bridge import engine_has
from xlbond.spreadsheet.engine.draft import Draft, Piece, Translation, broadcast
from xlbond.spreadsheet.engine.names import Binding, Names, Scope
from xlbond.spreadsheet.engine.signatures import Mode
from xlbond.spreadsheet.errors import TooLargeError, UncalculableError
from xlbond.spreadsheet.xlsx.book import Area, Book, Position
from xlbond.spreadsheet.xlsx.references import a1_area, split_sheet, split_span, table_area
from xlbond.spreadsheet.xlsx.syntax import Call, Chain, Constant, Join, Node, Operand, parse

_STEP_COST = 50  # what one node counts toward MAX_WRITTEN_OUT, beside its text
_COMPARISONS = {"=", "<>", "<", "<=", ">", ">="}
_SHORT_CONSTANT = re.compile(r'[\d.]{1,15}|"[^"]*"')


def translate(book: Book, sheet: int, position: Position, key: int, audit: bool) -> Translation:
    """Translate a cell's formula; its callbacks carry `key`.

    For an `audit`, Excel's bond functions become ours too, and cells give their saved values.
    """
    draft = Draft(book, sheet, position, key, audit)
    formula, translation = draft.formula, draft.translation
    scope = Scope((position[0] - formula.origin[0], position[1] - formula.origin[1]), sheet, {})
    tree = parse(formula.text)
    piece = _Translator(draft).node(tree, scope, Mode.ARRAY if formula.array else Mode.VALUE)
    translation.text = "=" + draft.callback("RESULT", draft.values(piece))
    if isinstance(tree, Call) and isinstance(tree.function, str):
        is_bond_call = signatures.bond_function(tree.function) is not None
        translation.is_one_call = is_bond_call and len(translation.bond_calls) == 1
    return translation


class _Translator:
    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._book = draft.book
        self._names = Names(draft.book, draft.position)
        self._depth = self._written = 0

    def node(self, node: Node, scope: Scope, mode: Mode) -> Piece:
        self._depth += 1
        if self._depth > limits.MAX_DEPTH + 1:
            raise UncalculableError("is nested too deeply, or uses a name that refers to itself")
        match node:
            case Operand():
                piece = self._operand(node.text, scope)
            case Constant():
                many = node.rows * node.columns > 1
                piece = Piece(node.text, None, many, node.rows, node.columns)
            case Call():
                piece = self._call(node, scope, mode)
            case Chain():
                piece = self._chain(node, scope, mode)
            case Join():
                piece = self._join(node, scope)
        self._depth -= 1
        self._written += _STEP_COST + len(piece.text)
        if self._written > limits.MAX_WRITTEN_OUT:
            raise TooLargeError("is too long once its names are written out")
        return self._draft.one_value(piece) if mode is Mode.VALUE else piece

    def _operand(self, text: str, scope: Scope) -> Piece:
        draft = self._draft
        sheet, rest = split_sheet(text, self._book)
        if area := a1_area(rest, draft.sheet if sheet is None else sheet, scope.offset):
            return draft.reference(area)
        if rest.startswith("#"):
            return Piece(rest)
        if span := split_span(text):
            return self.node(Join(":", Operand(span[0]), Operand(span[1])), scope, Mode.RANGE)
        if binding := self._names.find(text, scope):
            binding.piece = binding.piece or self.node(binding.node, binding.scope, binding.mode)
            return binding.piece
        if area := table_area(rest, self._book, draft.sheet, draft.position):
            return draft.reference(area)
        raise UncalculableError(f"uses the name {text}, which is not defined")

    def _join(self, node: Join, scope: Scope) -> Piece:
        draft = self._draft
        left, right = (self.node(end, scope, Mode.RANGE) for end in (node.left, node.right))
        a, b = left.area, right.area
        if node.operator == ":" and not (a and b):
            text = f"{draft.whole(left)}:{draft.whole(right)}"
            draft.read_whole_sheets()
            return Piece(text, many=True)
        if not (a and b) or a.sheet != b.sheet:
            raise UncalculableError("joins ranges that are not plain references to one sheet")
        first, last = (min, max) if node.operator == ":" else (max, min)
        top, bottom = first(a.top, b.top), last(a.bottom, b.bottom)
        area = Area(a.sheet, top, first(a.left, b.left), bottom, last(a.right, b.right))
        return draft.reference(area) if min(area.rows, area.columns) > 0 else Piece("#NULL!")

    def _chain(self, node: Chain, scope: Scope, mode: Mode) -> Piece:
        draft = self._draft
        narrow = Mode.ARRAY if mode is Mode.ARRAY else Mode.VALUE
        pieces = [  # an array constant stays whole in a plain formula too, as in OR(A1={1,2})
            self.node(item, scope, mode if isinstance(item, Constant) else narrow)
            for item in node.items
            if not isinstance(item, str)
        ]
        many, joins = any(piece.many for piece in pieces), "&" in node.items
        texts = [f"({p.text})" if p.has_operators else draft.values(p) for p in pieces]
        measured = draft.measured_with_text if many and joins else draft.measured
        operands = iter(measured(texts, pieces))
        items = [item if isinstance(item, str) else next(operands) for item in node.items]
        sides = [self._joined(list(run)) for _, run in groupby(items, _COMPARISONS.__contains__)]
        if len(sides) > 1 and not many:
            sides[::2] = map(self._to_15_digits, sides[::2])
        if {"=", "<>"} & set(sides[1::2]) and any("XLBOND.BOND(" in side for side in sides):
            if many:
                draft.translation.equates_arrays = True
            else:
                sides[::2] = draft.equated(sides[::2])
        text = "".join(sides)
        if joins:
            return broadcast(draft.watched(text), pieces)
        return broadcast(text, pieces)._replace(has_operators=True)

    def _joined(self, items: list[str]) -> str:
        """Operands and operators, of which none binds more loosely than &."""
        runs = ["".join(run) for _, run in groupby(items, "&".__eq__)]
        if len(runs) > 1:
            runs[::2] = map(self._to_15_digits, runs[::2])
        return "".join(runs)

    def _to_15_digits(self, text: str) -> str:
        """To Excel, 0.1+0.2 equals 0.3 and reads "0.3". To the engine it would not."""
        return text if _SHORT_CONSTANT.fullmatch(text) else self._draft.callback("DIGITS", text)

    def _call(self, node: Call, scope: Scope, mode: Mode) -> Piece:
        draft, written, arguments = self._draft, node.function, node.arguments
        if not isinstance(written, str):
            return self._apply(written, arguments, scope, mode)
        name = signatures.plain_name(written)
        if bond := signatures.bond_function(written):
            name = bond.declaration.name
            if not bond.ours and written.upper() != name:
                draft.doubt(f"calls {written}, which may not be Excel's function")
            if bond.ours or draft.audit:
                pieces = [self.node(each, scope, mode.wide) for each in arguments]
                return bond_call(draft, bond, pieces, mode)
        if name == "LET" and len(arguments) % 2:
            for parameter, value in zip(arguments[:-1:2], arguments[1::2], strict=True):
                scope = scope.with_parameter(parameter, Binding(value, scope, mode.wide))
            return self.node(arguments[-1], scope, mode)
        if name == "SINGLE" and len(arguments) == 1:
            return draft.one_value(self.node(arguments[0], scope, mode.wide))
        if name == "ANCHORARRAY" and len(arguments) == 1:
            return self._spill(self.node(arguments[0], scope, Mode.RANGE).area)
        if engine_has(name):
            kinds = signatures.parameters(name, len(arguments))
            pieces = [
                self.node(each, scope, mode.of_parameter(kind))
                for kind, each in zip(kinds, arguments, strict=True)
            ]
            return engine_call(draft, name, pieces)
        if self._names.find(written, scope):
            try:
                return self._apply(Operand(written), arguments, scope, mode)
            except UncalculableError:
                if name not in signatures.CALCULATOR_NAMES:
                    raise
                raise UncalculableError(
                    f"calls {name}, a LAMBDA that xlbond does not run"
                ) from None
        raise UncalculableError(f"uses {name}, which xlbond cannot calculate")

    def _apply(self, function: Node, values: Sequence[Node], scope: Scope, mode: Mode) -> Piece:
        """Write out a call to a LAMBDA."""
        definition, inner = self._names.find_lambda(function, scope)
        if len(definition.arguments) != len(values) + 1:
            raise UncalculableError("calls a LAMBDA with another number of arguments than it has")
        for parameter, value in zip(definition.arguments, values, strict=False):
            inner = inner.with_parameter(parameter, Binding(value, scope, mode.wide))
        return self.node(definition.arguments[-1], inner, Mode.ARRAY)

    def _spill(self, anchor: Area | None) -> Piece:
        formula = anchor and self._book.sheets[anchor.sheet].formulas.get(anchor.corner)
        if not formula or not formula.array:
            raise UncalculableError("reads the spill of a cell that has none saved")
        return self._draft.reference(formula.array)
