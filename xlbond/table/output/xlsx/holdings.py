"""The bonds of a batch that have results, in the core's terms, for the sheets that reprice them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlbond.core.dates.calendar import UNIX_EPOCH
from xlbond.core.irregular import irregular_schedule_of
from xlbond.core.markets import MARKETS
from xlbond.core.ops import ARRAYS
from xlbond.core.schedule import Schedule
from xlbond.core.terms import DATE_TERMS, NO_DATE, Terms
from xlbond.table.valuation import Priced

_MARKETS = {name: number for number, name in enumerate(MARKETS)}


@dataclass(frozen=True)
class Holdings:
    """An array for each of the batch's terms and results, and for these:

    row        its place in the batch
    differs    whether it differs from the file's own figures
    per_point  what 1 of its price is worth, in its "currency"; NaN if it has no value
    """

    columns: dict[str, NDArray[Any]]

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]

    def __len__(self) -> int:
        return len(self["row"])

    def only(self, rows: Any) -> "Holdings":
        return Holdings({name: values[rows] for name, values in self.columns.items()})

    def schedule(self) -> Schedule:
        terms = Terms(**{name: self[name].astype(np.int32) for name in Terms.__slots__})
        return irregular_schedule_of(ARRAYS, terms)


def rows_that_differ(priced: Priced) -> NDArray[np.bool_]:
    """From the file's own figures."""
    differences = [remark.rows for remark in priced.remarks if remark.level == "differs"]
    return np.asarray(np.any([np.zeros_like(priced.agrees), *differences], axis=0))


def holdings_in(priced: Priced) -> Holdings:
    count = len(priced.is_priced)
    given: dict[str, Any] = {"row": np.arange(count), "xb_market_value": np.full(count, np.nan)}
    given["differs"] = rows_that_differ(priced)
    each = Holdings(given | priced.bonds | priced.results).only(priced.is_priced).columns
    no_dates = np.full(len(each["row"]), np.datetime64("NaT", "D"))
    for name in ("settlement", "maturity", *DATE_TERMS, "call_date"):
        dates = each.get(name, no_dates)
        each[name] = np.where(np.isnat(dates), NO_DATE, dates.astype(np.int64) + UNIX_EPOCH)
    each["market"] = np.array([_MARKETS[name] for name in each["market"]], int)
    each["per_point"] = each["xb_market_value"] / each["xb_dirty_price"]
    return Holdings(each)
