"""Each bond's price, yield and risk, from the functions that users call."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlbond.api import callable_bonds, functions
from xlbond.core.terms import OPTIONAL_TERMS
from xlbond.errors import BondError
from xlbond.evaluation import warn
from xlbond.table.meaning.bonds import Problems
from xlbond.table.meaning.fields import Bonds
from xlbond.table.meaning.kinds import Mask
from xlbond.table.meaning.layout import Layout

Results: TypeAlias = dict[str, NDArray[Any]]

_TERMS = ("settlement", "maturity", "frequency", "basis", *OPTIONAL_TERMS)


class Measurer:
    """Calls a function on the bonds. If one has no result, its problem is the function's error."""

    def __init__(self, bonds: Bonds, problems: Problems | None = None) -> None:
        self.bonds, self._problems = bonds, problems
        self._terms = {name: _once(bonds[name]) for name in _TERMS if name in bonds}

    def __call__(self, function: Callable[..., Any], wanted: Any = True, **amounts: Any) -> Any:
        arguments = self._terms | amounts
        with warn.silence():  # a table has its own notes
            results = function(**arguments, errors="coerce")
            if self._problems is None:
                return results
            first = results[0] if isinstance(results, tuple) else results
            failed = np.isnan(first) & wanted & ~np.isnan(self.bonds["quote"])
            for row in set(np.flatnonzero(failed).tolist()).difference(self._problems):
                try:
                    function(**{k: v.item(row if v.ndim else 0) for k, v in arguments.items()})
                    self._problems[row] = "the bond has no finite result"
                except BondError as error:
                    self._problems[row] = str(error).replace("calls[0] ", "call_")
        return results

    def refuse(self, rows: Mask, why: Callable[[int], str]) -> None:
        for row in np.flatnonzero(rows).tolist() if self._problems is not None else ():
            self._problems.setdefault(row, why(row))  # type: ignore[union-attr]


def _once(values: NDArray[Any]) -> NDArray[Any]:
    """A market or a code that is the same for every bond is read only once."""
    is_shared = values.dtype.kind in "Oi" and len(values) and (values == values[0]).all()
    return values[:1].reshape(()) if is_shared else values


def quotes(measure: Measurer, is_bill: Mask, layout: Layout) -> Results:
    """Price, yield and accrued interest, with the worst of a call and the position's value."""
    bonds = measure.bonds
    quote, paid = bonds["quote"], {name: bonds[name] for name in ("rate", "redemption")}
    is_treasury_bill = is_bill & (bonds["market"] == "US Treasury") if is_bill.any() else is_bill
    accrued = measure(functions.accrued_interest, rate=bonds["rate"])
    if layout.quote == "price":
        price = quote - accrued if layout.is_dirty else quote.copy()
        yld = measure(functions.bond_yield, price=price, **paid)
    else:
        price, yld = measure(functions.price, yld=quote, **paid), quote.copy()
        is_otherwise = is_treasury_bill.copy()
        if is_treasury_bill.any():
            price[is_treasury_bill] = _bill_price(bonds, is_treasury_bill, price)
        if layout.is_to_worst and layout.has_calls:
            worst = _to_worst(measure, callable_bonds.price_to_worst, "yld", quote)[0]
            is_otherwise |= worst < price
            price = np.where(worst < price, worst, price)
        if is_otherwise.any():
            yld = np.where(is_otherwise, measure(functions.bond_yield, price=price, **paid), yld)
    bonds["yield"], yld = yld, yld.copy()
    if is_treasury_bill.any():
        rate = _investment_rate(bonds, is_treasury_bill, price[is_treasury_bill])
        yld[is_treasury_bill] = np.where(np.isnan(rate), yld[is_treasury_bill], rate)
    results = {"xb_price": price, "xb_yield": yld, "xb_accrued": accrued}
    results["xb_dirty_price"] = price + accrued
    if layout.has_calls:
        worst, when, _ = _to_worst(measure, callable_bonds.yield_to_worst, "price", price)
        results["xb_yield_to_worst"], results["xb_worst_date"] = worst, when
    if "position" in bonds:
        results["xb_market_value"] = _of_position(results["xb_dirty_price"], bonds)
    return results


def risk(measure: Measurer, results: Results) -> Results:
    bonds = measure.bonds
    rate, redemption, yld = bonds["rate"], bonds["redemption"], bonds["yield"]
    found = {
        "xb_modified_duration": modified_duration(measure, yld, redemption),
        "xb_dv01": measure(functions.dv01, rate=rate, yld=yld, redemption=redemption),
        "xb_convexity": measure(functions.convexity, rate=rate, yld=yld, redemption=redemption),
    }
    if "position" in bonds:
        found["xb_position_dv01"] = _of_position(found["xb_dv01"], bonds)
        overflows = np.isinf(results["xb_market_value"] + found["xb_position_dv01"])
        measure.refuse(overflows, lambda _: "position is so large that its value overflows")
    return found


def modified_duration(measure: Measurer, yld: NDArray[Any], redemption: NDArray[Any]) -> Any:
    """The function takes a redemption of 100, and is the same when each payment is scaled so."""
    rate = measure.bonds["rate"] * (100 / redemption)
    measure.refuse(
        (abs(rate) >= 1) & ~np.isnan(yld),
        lambda row: f"redemption {redemption[row]:g} is less than a year's interest",
    )
    return measure(functions.modified_duration, rate=np.where(abs(rate) < 1, rate, np.nan), yld=yld)


def _of_position(per_100: NDArray[Any], bonds: Bonds) -> Any:
    return per_100 * bonds["position"] / 100 * bonds["index_ratio"] * bonds["exchange_rate"]


def _to_worst(measure: Measurer, function: Callable[..., Any], name: str, quote: Any) -> Any:
    """The worst value, its date and its redemption, for the bonds that have a call."""

    def worst(call_date: Any, call_price: Any, **arguments: Any) -> Any:
        return function(calls=[(call_date, call_price)], **arguments)

    bonds = measure.bonds
    has_call = ~np.isnat(bonds["call_date"]) & ~np.isnan(bonds["call_price"])
    amounts = {each: bonds[each] for each in ("rate", "redemption", "call_date", "call_price")}
    return measure(worst, has_call, **amounts, **{name: np.where(has_call, quote, np.nan)})


def _investment_rate(bonds: Bonds, rows: Mask, price: NDArray[Any]) -> Any:
    with warn.silence():
        dates = bonds["settlement"][rows], bonds["maturity"][rows]
        return functions.bill_yield(*dates, price, errors="coerce")


def _bill_price(bonds: Bonds, rows: Mask, as_a_bond: NDArray[Any]) -> Any:
    """The price at which the investment rate is the quote, by Newton's method from a bond's."""
    price, step = as_a_bond[rows], 1e-4
    for _ in range(4):
        rate = _investment_rate(bonds, rows, price)
        slope = (_investment_rate(bonds, rows, price + step) - rate) / step
        price = price - np.nan_to_num((rate - bonds["quote"][rows]) / slope)
    return price
