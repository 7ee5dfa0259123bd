"""Declare a cell function once, for `help()`, the UDFs, the VBA, the wizard and the audit."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from inspect import Parameter, Signature
from typing import Any, Literal, NamedTuple, TypeAlias

from xlbond.core.ops import Floats, Ops
from xlbond.evaluation.calculation import Calculation, Measure, Precondition
from xlbond.excel.arguments import Argument, readers_of, with_defaults
from xlbond.excel.calculation import Result, calculate
from xlbond.excel.ranges import as_range
from xlbond.excel.values import OMITTED
from xlbond.reading.readers import DateReader, DateSettings, date_settings

CellFunction: TypeAlias = Callable[..., Result]
Body: TypeAlias = Callable[[list[Any], DateSettings], Result]


class Correction(NamedTuple):
    """The market's answer to a call that Excel gets wrong, and the formula that gives it."""

    value: float
    formula: str


@dataclass(frozen=True)
class Declaration:
    name: str
    summary: str
    arguments: tuple[Argument, ...]
    call: CellFunction
    strict: bool = False  # Excel has a function of this name, and this one follows its rules
    spills: bool = False  # one bond gives a table
    exact: bool = False  # the result is a date or a count
    iterates: bool = False  # the result is found by a solver
    added_later: int = 0  # of its last arguments, how many its first release lacked
    # It takes what `call` takes, for one bond, and gives None where Excel is right.
    correction: Callable[..., Correction | None] | None = None

    @property
    def cell_name(self) -> str:
        """Excel's own function always wins a bare name, so ours have a prefix."""
        return f"XB_{self.name}"

    @property
    def settings_at(self) -> int:
        """Where the UDF takes `date1904` and `date_order`: before any argument added since."""
        names = [argument.name for argument in self.arguments]
        if "basis" in names and not self.strict:
            return names.index("basis") + 1
        return len(names) - self.added_later

    def uses_today(self, values: Sequence[Any]) -> bool:
        """Whether a call with these positional values depends on today's date."""
        for place, argument in enumerate(self.arguments):
            if argument.today_if_blank:
                block = as_range(values[place] if place < len(values) else None)
                if block and any(cell is None or cell is OMITTED for cell in block.cells):
                    return True
        return False


FUNCTIONS: list[Declaration] = []
FUNCTIONS_BY_NAME: dict[str, Declaration] = {}


def declare(
    *arguments: Argument,
    gives: Literal["amount", "count", "date"] = "amount",
    preconditions: Callable[..., Iterable[Precondition]] | None = None,
    **traits: Any,
) -> Callable[[Callable[..., Floats]], CellFunction]:
    """Make a cell function of its mathematics, which is written as a `Measure`'s `compute`.

    Its name is the function's, and the first line of its docstring is the help in Excel. Ranges
    broadcast, and a result that is not finite is #NUM!. `traits` are fields of `Declaration`.
    """

    def decorate(compute: Callable[..., Floats]) -> CellFunction:
        @cache
        def calculation(settings: DateSettings) -> Calculation:
            readers = readers_of(arguments, settings)
            made = Calculation(Measure(compute, preconditions=preconditions), readers)
            if gives == "date":
                made.measure = _as_serial(made.measure, readers[0])
            return made

        def body(given: list[Any], settings: DateSettings) -> Result:
            given = with_defaults(arguments, given)
            return calculate(calculation(settings), given, strict=traits.get("strict", False))

        return _register(compute, body, arguments, exact=gives != "amount", **traits)

    return decorate


def declare_on_cells(*arguments: Argument, **traits: Any) -> Callable[[Body], CellFunction]:
    """The same for a function that reads its own cells: it takes their list and the settings.

    An argument that the formula skips is `OMITTED`: see `with_defaults`.
    """
    return lambda body: _register(body, body, arguments, **traits)


def _as_serial(measure: Measure, dates: Any) -> Measure:
    def compute(xp: Ops, *values: Any) -> Floats:
        return DateReader.serial(dates, xp, measure.compute(xp, *values))

    return replace(measure, compute=compute)


def _register(
    described: Callable[..., Any], body: Body, arguments: tuple[Argument, ...], **traits: Any
) -> CellFunction:
    name = described.__name__
    cells = [
        Parameter(a.name, Parameter.POSITIONAL_OR_KEYWORD, default=a.default) for a in arguments
    ]
    defaults = [argument.default for argument in arguments]
    fewest = sum(argument.required for argument in arguments)

    def function(
        *given: Any, date1904: Any = False, date_order: Any = None, **named: Any
    ) -> Result:
        if named or not fewest <= len(given) <= len(cells):
            try:
                bound = Signature(cells).bind(*given, **named)
            except TypeError as error:
                raise TypeError(f"{name}(): {error}") from None
            bound.apply_defaults()
            given = bound.args
        return body([*given, *defaults[len(given) :]], date_settings(date1904, date_order))

    settings = [
        Parameter("date1904", Parameter.KEYWORD_ONLY, default=False),
        Parameter("date_order", Parameter.KEYWORD_ONLY, default=None),
    ]
    function.__signature__ = Signature(cells + settings)  # type: ignore[attr-defined]
    function.__annotations__ = {}
    function.__name__ = function.__qualname__ = name
    function.__module__ = described.__module__
    summary, _, rest = (described.__doc__ or "").partition("\n")
    helps = "".join(f"\n    {argument.name}: {argument.help}" for argument in arguments)
    function.__doc__ = f"{summary}\n{helps}\n{rest}"

    FUNCTIONS_BY_NAME[name] = Declaration(name, summary, arguments, function, **traits)
    FUNCTIONS.append(FUNCTIONS_BY_NAME[name])
    return function
