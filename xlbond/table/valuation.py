"""Price a table, a batch at a time, with the functions that users call."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlbond.api import callable_bonds, functions, working
from xlbond.errors import BondError
from xlbond.table.files.rows import Batch, Table
from xlbond.table.meaning.fields import Bonds, FieldReader, Problems
from xlbond.table.meaning.layout import Layout

_TERMS = ("frequency", "basis", "market", "dated", "first_coupon", "last_coupon")


@dataclass(frozen=True)
class Priced:
    batch: Batch
    bonds: Bonds
    results: dict[str, NDArray[Any]]  # the added columns, with NaN, NaT or None for no value

    @property
    def is_priced(self) -> NDArray[np.bool_]:
        return np.asarray(~np.isnan(self.results["xb_price"]))


def price_batches(table: Table, layout: Layout) -> Iterator[Priced]:
    reader = FieldReader(layout)
    for batch in table.batches():
        bonds, problems = reader.read(batch)
        _complete(bonds, layout)
        with np.errstate(all="ignore"):
            results = _results(bonds, layout.quote, problems)
        for values in results.values():
            values[list(problems)] = None
        results["xb_problem"] = np.full(len(batch.numbers), None)
        results["xb_problem"][list(problems)] = list(problems.values())
        yield Priced(batch, bonds, {name: results[name] for name in layout.added})


def _complete(bonds: Bonds, layout: Layout) -> None:
    """What is the same for every bond has no dimensions, so that it is read once."""
    bonds.setdefault("redemption", np.array(100.0))
    if layout.options.market:
        bonds.setdefault("market", np.array(layout.market))
    if "first_coupon" in bonds:
        # Once the first coupon is paid, any dated date before it gives the same results.
        first, dated = bonds["first_coupon"], bonds.get("dated", np.datetime64("NaT", "D"))
        is_needless = np.isnat(dated) & (first <= bonds["settlement"])
        bonds["dated"] = np.where(is_needless, first - np.timedelta64(1, "D"), dated)


def _results(bonds: Bonds, quote: str, problems: Problems) -> dict[str, NDArray[Any]]:
    def measure(function: Callable[..., Any], **amounts: NDArray[Any]) -> Any:
        return _measure(function, {**_terms(bonds), **amounts}, problems)

    rate, redemption = bonds["rate"], bonds["redemption"]
    if quote == "price":
        price = bonds["price"].copy()
        yld = measure(functions.bond_yield, rate=rate, price=price, redemption=redemption)
    else:
        yld = bonds["yield"].copy()
        price = measure(functions.price, rate=rate, yld=yld, redemption=redemption)
    accrued = measure(functions.accrued_interest, rate=rate)
    # Duration takes a redemption of 100, and is the same when every payment is scaled to that.
    scaled_rate = rate * (100 / redemption)
    for row in np.flatnonzero(abs(scaled_rate) >= 1).tolist():
        problems.setdefault(
            row, f"redemption {redemption.item(row):g} is less than a year's interest"
        )
        scaled_rate[row] = np.nan
    results = {
        "xb_price": price,
        "xb_yield": yld,
        "xb_accrued": accrued,
        "xb_dirty_price": price + accrued,
        "xb_modified_duration": measure(functions.modified_duration, rate=scaled_rate, yld=yld),
        "xb_dv01": measure(functions.dv01, rate=rate, yld=yld, redemption=redemption),
        "xb_convexity": measure(functions.convexity, rate=rate, yld=yld, redemption=redemption),
    }
    if "call_date" in bonds:
        results["xb_yield_to_worst"], results["xb_worst_date"] = _worst(bonds, price, problems)
    if "position" in bonds:
        results["xb_market_value"] = results["xb_dirty_price"] * bonds["position"] / 100
        results["xb_position_dv01"] = results["xb_dv01"] * bonds["position"] / 100
        overflows = np.isinf(results["xb_market_value"] + results["xb_position_dv01"])
        for row in np.flatnonzero(overflows).tolist():
            problems.setdefault(row, "position is so large that its value overflows")
    return results


def _worst(bonds: Bonds, price: NDArray[Any], problems: Problems) -> tuple[Any, Any]:
    """The yield to worst and its date, for the bonds that have a call."""

    def worst(call_date: Any, call_price: Any, **arguments: Any) -> Any:
        return callable_bonds.yield_to_worst(calls=[(call_date, call_price)], **arguments)

    has_call = ~np.isnat(bonds["call_date"]) & ~np.isnan(bonds["call_price"])
    arguments = {name: bonds[name] for name in ("rate", "redemption", "call_date", "call_price")}
    arguments |= {**_terms(bonds), "price": np.where(has_call, price, np.nan)}
    yld, when, _ = _measure(worst, arguments, problems, wanted=has_call)
    return yld, when


def _terms(bonds: Bonds) -> Bonds:
    return {name: bonds[name] for name in ("settlement", "maturity", *_TERMS) if name in bonds}


def _measure(
    function: Callable[..., Any], arguments: Bonds, problems: Problems, wanted: Any = True
) -> Any:
    """The function's results. Where a bond has none, its problem is the function's own error."""
    results = function(**arguments, errors="coerce")
    failed = np.isnan(results[0] if isinstance(results, tuple) else results) & wanted
    for row in set(np.flatnonzero(failed).tolist()).difference(problems):
        try:
            function(**_one(arguments, row))
            problems[row] = "the bond has no finite result"
        except BondError as error:
            problems[row] = str(error).replace("calls[0] ", "call_")
    return results


def _one(arguments: Bonds, row: int) -> dict[str, Any]:
    values = {name: each.item(row if each.ndim else 0) for name, each in arguments.items()}
    return values | {name: int(values[name]) for name in ("frequency", "basis") if name in values}


def payments_by_year(priced: Priced) -> Iterator[tuple[int, float, float]]:
    """Each payment on each position, if held to maturity: its year, interest and principal."""
    bonds = priced.bonds
    arguments = _terms(bonds) | {name: bonds[name] for name in ("rate", "redemption")}
    for row in np.flatnonzero(~np.isnan(priced.results["xb_market_value"])).tolist():
        bond, hundreds = _one(arguments, row), bonds["position"].item(row) / 100
        *coupons, last = working.cash_flows(**bond, yld=0.0)
        for flow in coupons:
            yield flow.date.year, flow.amount * hundreds, 0.0
        principal = bond["redemption"]
        yield last.date.year, (last.amount - principal) * hundreds, principal * hundreds
