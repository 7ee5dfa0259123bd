"""A measure, the conditions that its arguments must meet, and their readers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from inspect import signature
from operator import itemgetter
from typing import Any, TypeAlias

from xlbond.core.ops import Bools
from xlbond.core.terms import Terms
from xlbond.reading.input_warnings import slips_of
from xlbond.reading.readers import Reader

# A condition on arguments that are each good on their own: whether it holds, the argument to name
# where it does not, and why. The reason gets each argument as a message quotes it, by name.
Reason: TypeAlias = Callable[[dict[str, str]], str]
Precondition: TypeAlias = tuple[Bools, str, Reason]


@dataclass(frozen=True, slots=True)
class Measure:
    """A function of the core, and what to say where it has no result.

    `compute` takes `xp` and then the arguments, in order. If its next parameter is `schedule`,
    the arguments that are a bond's `Terms` come as that one value.
    """

    compute: Callable[..., Any]
    blamed: str = "settlement"  # the argument to name when there is no finite result
    no_result: str = "gives no result"
    outputs: int = 1  # above 1, `compute` returns a tuple, whose first says if there is a result
    preconditions: Callable[..., Iterable[Precondition]] | None = None  # takes what `compute` takes
    lacks: Callable[..., Bools] | None = None  # the same, less `xp`: where a gap leaves no result


class Calculation:
    """A measure with a reader for each of its arguments."""

    def __init__(self, measure: Measure, readers: Iterable[Reader]) -> None:
        self.measure = measure
        self.readers = tuple(readers)
        self.reads = [reader.read for reader in self.readers]
        self.names = names = [reader.name for reader in self.readers]
        takes_schedule = list(signature(measure.compute).parameters)[1] == "schedule"
        terms = [name for name in Terms.__slots__ if takes_schedule and name in names]
        self.has_terms = "market" in terms  # else the bond is known to be regular
        # Each picks its own from a sequence that has an item for every argument.
        self.terms = _picker([names.index(name) for name in terms])
        self.others = _picker([place for place, name in enumerate(names) if name not in terms])
        places = {name: place for place, name in enumerate(names)}
        self.slips = [slip for name in places for slip in slips_of(name, places)]
        self.watched = [(places[slip.argument], *slip.usual, slip.shows) for slip in self.slips]

    def in_order(self, arguments: Sequence[Any]) -> list[Any]:
        """Each argument's values, from what the measure is given."""
        terms = {name: getattr(arguments[0].terms, name) for name in self.terms(self.names)}
        others = dict(zip(self.others(self.names), arguments[bool(terms) :], strict=True))
        return list(map((terms | others).get, self.names))


def _picker(places: list[int]) -> Callable[[Sequence[Any]], Sequence[Any]]:
    if len(places) > 1:
        return itemgetter(*places)
    return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))
