"""Declare a Python function: its measure and arguments give its signature and its readers."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, wraps
from inspect import Parameter, Signature
from typing import Any, Literal, TypeAlias

import numpy as np

from xlbond.core.terms import OPTIONAL_TERMS
from xlbond.errors import ShapeError, show
from xlbond.evaluation.calculation import Calculation, Measure
from xlbond.reading import extended_rules
from xlbond.reading.readers import DateSettings, date_settings

# A scalar, a list, an array or a Series. `xlbond/__init__.pyi` types the result to match.
Values: TypeAlias = Any
DateOrder: TypeAlias = Literal["DMY", "MDY", "YMD"] | None
Errors: TypeAlias = Literal["raise", "coerce"]
Request: TypeAlias = tuple[Calculation, Sequence[Any], Errors]  # what `routes.evaluate` takes
Body: TypeAlias = Callable[[Request], Values]

_DEFAULTS = {"redemption": 100, "frequency": None, "basis": None}


def of_a_bond(measure: Measure, *amounts: str, **options: bool) -> Callable[[Body], Any]:
    """A function of a bond: its two dates, these amounts, frequency, basis and optional terms."""
    return public(measure, "settlement", "maturity", *amounts, "frequency", "basis", **options)


def public(measure: Measure, *names: str, coerces: bool = True) -> Callable[[Body], Any]:
    """A function that takes these arguments, and hands them to its body as a `Request`."""
    terms = tuple(OPTIONAL_TERMS) if "basis" in names else ()
    defaults = {name: _DEFAULTS.get(name, Parameter.empty) for name in names}
    keywords = dict.fromkeys((*terms, "date_order")) | ({"errors": "raise"} if coerces else {})
    signature = Signature(
        [Parameter(n, Parameter.POSITIONAL_OR_KEYWORD, default=d) for n, d in defaults.items()]
        + [Parameter(n, Parameter.KEYWORD_ONLY, default=d) for n, d in keywords.items()]
    )
    # By the number of values given by position: the rest, and those that must then be named.
    rests = [dict(list(defaults.items())[n:]) | keywords for n in range(len(names) + 1)]
    required = [{n for n in rest if rest[n] is Parameter.empty} for rest in rests]

    @lru_cache(256)
    def calculation(settings: DateSettings, has_terms: bool, calls: int) -> Calculation:
        """With no optional term, the bond is known to be regular, and takes a shorter way."""
        readers = extended_rules.readers(settings, truncate=False, has_market=has_terms)
        own = [readers[name] for name in names + terms * has_terms if name != "calls"]
        return Calculation(measure, own + extended_rules.call_readers(calls, settings))

    usual = None if "calls" in names else calculation(DateSettings(), False, 0)

    def decorate(body: Body) -> Any:
        @wraps(body, ("__module__", "__name__", "__qualname__", "__doc__"))
        def function(*given: Any, **named: Any) -> Values:
            count = len(given)
            if usual and count == len(names) and not named:
                return body((usual, given, "raise"))
            if count > len(names) or not required[count] <= named.keys() <= rests[count].keys():
                signature.bind(*given, **named)  # it raises Python's own TypeError
            values = [*given, *(rests[count] | named).values()]
            own, optional = values[: len(names)], values[len(names) : len(names) + len(terms)]
            calls = _pairs(own.pop(names.index("calls"))) if "calls" in names else ()
            has_terms = any(term is not None for term in optional)
            order, errors = named.get("date_order"), named.get("errors", "raise")
            settings = DateSettings() if order is None else date_settings(False, order)
            own += [*optional * has_terms, *(value for call in calls for value in call)]
            return body((calculation(settings, has_terms, len(calls)), own, errors))

        vars(function)["__signature__"] = signature
        return function

    return decorate


def _pairs(calls: Any) -> Sequence[Sequence[Any]]:
    if isinstance(calls, np.ndarray) and calls.ndim == 2:
        calls = list(map(list, calls))
    pairs = () if calls is None else list(calls) if isinstance(calls, Iterator) else calls
    if not isinstance(pairs, list | tuple) or not all(
        isinstance(pair, list | tuple) and len(pair) == 2 for pair in pairs
    ):
        raise ShapeError(
            f"calls {show(calls)} must be a list of (date, price) pairs, "
            "such as [('2030-06-01', 101), ('2031-06-01', 100)]"
        )
    return pairs
