"""The reference index and the index ratio of an index-linked bond."""

from collections.abc import Mapping
from typing import Any

from xlbond.api.declarations import DateOrder, Errors, Values
from xlbond.errors import ShapeError, show
from xlbond.evaluation import measures
from xlbond.evaluation.calculation import Calculation
from xlbond.evaluation.routes import evaluate
from xlbond.reading import extended_rules
from xlbond.reading.containers import is_series
from xlbond.reading.price_index import read_index
from xlbond.reading.readers import date_settings


def reference_index(
    date: Values, index: Any, *, date_order: DateOrder = None, errors: Errors = "raise"
) -> Values:
    """The reference index on a date, for TIPS and for gilts with a three-month lag.

    `index` is a mapping or a pandas Series from a month ("2022-03", or a date in it) to its value.
    The result lies between the values of the third and second months before, to 5 decimals.

    >>> reference_index("2022-06-30", {"2022-03": 287.504, "2022-04": 289.109})
    289.0555
    """
    return _evaluate({"date": date}, index, date_order, errors)


def index_ratio(
    date: Values,
    index: Any,
    base: Values,
    *,
    date_order: DateOrder = None,
    errors: Errors = "raise",
) -> Values:
    """The reference index over the bond's `base`, to 5 decimals. Real amounts times it are cash.

    >>> index_ratio("2022-06-30", {"2022-03": 287.504, "2022-04": 289.109}, base=282.3464)
    1.02376
    """
    return _evaluate({"date": date, "base": base}, index, date_order, errors)


def _evaluate(given: dict[str, Any], index: Any, date_order: Any, errors: Errors) -> Values:
    if not isinstance(index, Mapping) and not is_series(index):
        raise ShapeError(
            f"index {show(index)} must be a mapping or a pandas Series from each month to its "
            "value, such as {'2022-03': 287.504, '2022-04': 289.109}"
        )
    settings = date_settings(False, date_order)
    measure = measures.of_index(read_index(index.items(), settings), "base" in given)
    readers = map(extended_rules.readers(settings, truncate=False).__getitem__, given)
    return evaluate(Calculation(measure, readers), list(given.values()), errors)
