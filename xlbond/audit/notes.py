"""Find the calls in which Excel itself is wrong, by the second opinions that functions declare."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from xlbond.excel.declarations import Correction, Declaration
from xlbond.excel.values import Cell
from xlbond.spreadsheet.engine.bridge import as_rows, cell_of


class BondCall(NamedTuple):
    """A bond call as it was made, on one bond or on ranges."""

    declaration: Declaration
    values: list[Cell]
    settings: Mapping[str, Any]
    result: Cell

    def corrections(self) -> Iterator[tuple[tuple[int, int], float, Correction]]:
        """Each comes after its bond's row and column, from 0, and Excel's result."""
        ask = self.declaration.correction
        for row, results in enumerate(as_rows(self.result)):
            for column, result in enumerate(results):
                if ask and isinstance(result, float):
                    bond = (cell_of(as_rows(value), row, column, None) for value in self.values)
                    if opinion := ask(*bond, **self.settings):
                        yield (row, column), result, opinion
