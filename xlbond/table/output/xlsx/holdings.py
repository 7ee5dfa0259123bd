"""The bonds of a batch that have results, in the core's terms, for the sheets that reprice them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlbond.core.calendar import UNIX_EPOCH
from xlbond.core.irregular import irregular_schedule_of
from xlbond.core.markets import MARKETS
from xlbond.core.ops import ARRAYS
from xlbond.core.schedule import Schedule
from xlbond.core.terms import AS_MARKET, DATE_TERMS, NO_DATE, NO_MARKET, Terms
from xlbond.table.valuation import Priced

_DATES = "settlement", "maturity", *DATE_TERMS


@dataclass(frozen=True)
class Holdings:
    """An array for each term, each result and these:

    row        its place in the batch
    currency   that of the total which it belongs to
    per_point  what 1 of its price is worth there; NaN if it is in no total
    """

    columns: dict[str, NDArray[Any]]

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]

    def __len__(self) -> int:
        return len(self["row"])

    def only(self, rows: Any) -> "Holdings":
        return Holdings({name: values[rows] for name, values in self.columns.items()})

    def schedule(self) -> Schedule:
        terms = {name: self[name] for name in Terms.__slots__}
        return irregular_schedule_of(ARRAYS, Terms(**terms))


def holdings_in(priced: Priced) -> Holdings:
    count = len(priced.is_priced)
    given: dict[str, Any] = {
        "row": np.arange(count),
        "currency": np.array("", object),
        "xb_market_value": np.nan,
        **dict.fromkeys(_DATES, np.datetime64("NaT", "D")),
        **{"frequency": AS_MARKET, "basis": AS_MARKET, "market": list(MARKETS)[NO_MARKET]},
        **priced.bonds,
        **priced.results,
    }
    each = {name: np.broadcast_to(given[name], count)[priced.is_priced] for name in given}
    for name in each.keys() & {*_DATES, "call_date"}:
        days = each[name].astype(np.int64) + UNIX_EPOCH
        each[name] = np.where(np.isnat(each[name]), NO_DATE, days).astype(np.int32)
    places = {name: place for place, name in enumerate(MARKETS)}
    each["market"] = np.array([places[name] for name in each["market"].tolist()])
    for name in ("frequency", "basis", "market"):
        each[name] = each[name].astype(np.int32)
    each["per_point"] = each["xb_market_value"] / each["xb_dirty_price"]
    return Holdings(each)
