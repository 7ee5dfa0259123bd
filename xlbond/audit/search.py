"""Find the formulas that may call a bond function, themselves or through defined names."""

from collections import defaultdict
from functools import lru_cache

from xlbond.spreadsheet.engine.signatures import CALCULATOR_NAMES, bond_function
from xlbond.spreadsheet.xlsx.book import Book, Position
from xlbond.spreadsheet.xlsx.syntax import words

Place = tuple[int, Position]
"""A sheet's index, and a cell on it."""


def bond_formulas(book: Book) -> list[Place]:
    """Their places, in reading order. It goes by words, so it finds unparsable formulas too."""
    names = _bond_names(book)

    @lru_cache(maxsize=1024)
    def is_wanted(formula: str) -> bool:
        return any(
            word.lower() in names or _is_bond_call(word, called) for word, called in words(formula)
        )

    return sorted(
        (index, position)
        for index, sheet in enumerate(book.sheets)
        for position, formula in sheet.formulas.items()
        if is_wanted(formula.text)
    )


def _is_bond_call(word: str, called: bool) -> bool:
    """A function that is handed to MAP or its kin is saved with `_xleta.` and no brackets."""
    return (called or word.lower().startswith("_xleta.")) and bond_function(word) is not None


def _bond_names(book: Book) -> set[str]:
    """The names that hide a bond call, in any scope and however indirectly, or are the
    calculator's."""
    users = defaultdict(list)
    pending = [name.lower() for name in CALCULATOR_NAMES]
    for (_, name), formula in book.names.items():
        for word, called in words(formula):
            users[word.lower()].append(name)
            if _is_bond_call(word, called):
                pending.append(name)
    found = set()
    while pending:
        found.add(name := pending.pop())
        pending += users.pop(name, [])
    return found
