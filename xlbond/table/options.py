"""What a user can say about a table, and the error that asks them to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from xlbond.errors import BondError, show

CHOICES = {
    "price_from": ("price", "yield"),
    "date_order": ("DMY", "MDY", "YMD"),
    "rates": ("percent", "decimal"),
    "prices": ("32nds", "decimal"),
}


class TableError(BondError):
    """The table cannot be used. If an option would settle it, the error names one, with values.

    The likeliest value comes first. `more` holds the table's other open questions.
    """

    def __init__(
        self,
        reason: str,
        option: str = "",
        values: tuple[Any, ...] = (),
        more: tuple["TableError", ...] = (),
    ) -> None:
        super().__init__(reason, option, values, more)  # so that it pickles
        self.reason, self.option, self.values, self.more = reason, option, values, more

    @property
    def questions(self) -> tuple["TableError", ...]:
        return (self, *self.more)

    @property
    def choices(self) -> list[Any]:
        """The values, in the order of the option's help."""
        return [each for each in CHOICES.get(self.option, self.values) if each in self.values]

    def __str__(self) -> str:
        return ". Also, ".join(question._in_python() for question in self.questions)

    def _in_python(self) -> str:
        if self.option == "columns":
            pairs = (value.split("=", 1) for value in self.values)
            ways = [f"columns={ {name: heading or None} }" for name, heading in pairs]
        else:
            ways = [f"{self.option}={value!r}" for value in self.choices]
        return f"{self.reason}; pass {' or '.join(ways)}" if ways else self.reason


@dataclass(frozen=True)
class Options:
    settlement: Any = None
    market: Any = None
    columns: Mapping[str, str | None] = field(default_factory=dict)  # None: use no column
    price_from: str | None = None
    date_order: str | None = None
    rates: str | None = None
    prices: str | None = None
    trade_date: Any = None
    dirty: bool | None = None
    usual_date_order: str | None = None  # Excel's own, for a table that does not show its order
    date1904: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.columns, Mapping) or not all(
            isinstance(heading, str | None) for heading in self.columns.values()
        ):
            raise TableError(f"columns {show(self.columns)} must be like {{'price': 'Ask'}}")
        if self.settlement is not None and self.trade_date is not None:
            raise TableError("give a settlement date or a trade date, and not both")
        if not isinstance(self.dirty, bool | None):
            raise TableError(f"dirty {show(self.dirty)} must be True, False or None")
        for name, choices in CHOICES.items():
            if (value := getattr(self, name)) not in (None, *choices):
                raise TableError(f"{name} {show(value)} must be one of {', '.join(choices)}")
