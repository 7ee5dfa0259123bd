"""What a heading such as "Last Coupon Date" means.

To most vendors it is the coupon last paid, which pricing does not need. To some it is our
`last_coupon`: the last regular one, before an odd period up to maturity. Only its dates can tell.
"""

from dataclasses import replace

import numpy as np

from xlbond.table.files.rows import Table
from xlbond.table.meaning.columns import other_columns
from xlbond.table.meaning.layout import Layout
from xlbond.table.options import TableError
from xlbond.table.valuation import price_batches

_LONGEST_LAST_PERIOD = np.timedelta64(731, "D")


def with_odd_last_coupons(table: Table, layout: Layout) -> Layout:
    """The layout, with such a column as `last_coupon` if it cannot be the coupon last paid."""
    found = set(other_columns(layout.headings, "last coupon")).difference(layout.places.values())
    if len(found) != 1 or "last_coupon" in (*layout.places, *layout.options.columns):
        return layout
    [place] = found
    trial = replace(layout, places={**layout.places, "last_coupon": place})
    is_to_come = moves_coupons = matters = False
    for odd, plain in zip(price_batches(table, trial), price_batches(table, layout), strict=True):
        settlement, last = odd.bonds["settlement"], odd.bonds["last_coupon"]
        if (odd.bonds["maturity"] - last > _LONGEST_LAST_PERIOD).any():
            return layout
        changes = {
            name: bool((abs(odd.results[name] - plain.results[name]) > 1e-9).any())
            for name in ("xb_accrued", "xb_price", "xb_yield")
        }
        is_to_come |= bool(((settlement < last) & (last < odd.bonds["maturity"])).any())
        moves_coupons |= changes["xb_accrued"]
        matters |= any(changes.values())
    if is_to_come and moves_coupons:
        return trial
    if matters and (is_to_come or moves_coupons):
        heading = " ".join(layout.headings[place].split())
        reason = (
            f"{layout.heading(place)} may be the coupon last paid, which is not needed, or the "
            "last regular one before an odd period"
        )
        raise TableError(reason, "columns", ("last_coupon=", f"last_coupon={heading}"))
    return layout
