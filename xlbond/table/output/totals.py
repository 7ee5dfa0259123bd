"""The totals of the positions, one set for each currency."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from xlbond.table.valuation import Priced

_MOST_CURRENCIES = 200
_LEAST_NET_SHARE = 0.25


class Total(NamedTuple):
    label: str  # with the currency, if the table has several
    value: float
    decimals: int
    is_rate: bool = False
    currency: str = ""
    key: str = ""  # as Python users get it


_TOTALS = {  # label, decimals, and the sum that it is divided by
    "face_amount": ("Face amount", 2, ""),
    "market_value": ("Market value", 2, ""),
    "yield": ("Weighted yield", 3, "nominal"),
    "real_yield": ("Weighted real yield", 3, "real"),
    "modified_duration": ("Modified duration", 3, "market_value"),
    "dv01": ("DV01", 2, ""),
}


class Totals:
    def __init__(self) -> None:
        self.sums = defaultdict[str, defaultdict[str, float]](lambda: defaultdict(float))

    def add(self, priced: Priced) -> None:
        if "position" not in priced.bonds:
            return
        results, bonds, value = priced.results, priced.bonds, priced.results["xb_market_value"]
        held, is_real = ~np.isnan(value), priced.kinds.are("linker")
        amounts = {
            "face_amount": bonds["position"] * bonds["exchange_rate"],
            "market_value": value,
            "gross": abs(value),
            "nominal": value * ~is_real,
            "real": value * is_real,
            "yield": value * ~is_real * results["xb_yield"],
            "real_yield": value * is_real * results["xb_yield"],
            "modified_duration": value * results["xb_modified_duration"],
            "dv01": results["xb_position_dv01"],
        }
        currencies = set(bonds["currency"][held])
        for currency in currencies:
            if currency in self.sums or len(self.sums) < _MOST_CURRENCIES:
                rows = held & (bonds["currency"] == currency) if len(currencies) > 1 else held
                for name, each in amounts.items():
                    self.sums[currency][name] += float(each[rows].sum())

    def is_hedged(self, currency: str) -> bool:
        """Then a mean that is weighted by value says nothing."""
        sums = self.sums[currency]
        return abs(sums["market_value"]) < _LEAST_NET_SHARE * sums["gross"]

    def listed(self) -> list[Total]:
        found = []
        for currency, sums in sorted(self.sums.items()):
            suffix = f" ({currency or 'no currency given'})" * (len(self.sums) > 1)
            for key in ("dv01",) if self.is_hedged(currency) else _TOTALS:
                label, decimals, weight = _TOTALS[key]
                if not weight or sums[weight]:
                    value = sums[key] / (sums[weight] if weight else 1)
                    is_rate = key.endswith("yield")
                    found.append(Total(label + suffix, value, decimals, is_rate, currency, key))
        return [total for total in found if np.isfinite(total.value)]
