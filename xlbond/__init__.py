"""Bond pricing for Excel and Python, from one core."""

from xlbond.api.callable_bonds import price_to_worst, yield_to_worst
from xlbond.api.explain.functions import cash_flows, explain
from xlbond.api.functions import (
    accrued_interest,
    bill_price,
    bill_yield,
    bond_yield,
    convexity,
    dirty_price,
    duration,
    dv01,
    modified_duration,
    price,
)
from xlbond.api.inflation import index_ratio, reference_index
from xlbond.api.periods import coupon_period, settlement_date
from xlbond.core.basis import Basis
from xlbond.errors import (
    ArgumentError,
    BondError,
    BondWarning,
    OutOfRangeError,
    ShapeError,
    UnreadableError,
)
from xlbond.table.frames import price_table, report_table

__version__ = "0.3.0"

__all__ = [
    "ArgumentError",
    "Basis",
    "BondError",
    "BondWarning",
    "OutOfRangeError",
    "ShapeError",
    "UnreadableError",
    "accrued_interest",
    "bill_price",
    "bill_yield",
    "bond_yield",
    "cash_flows",
    "convexity",
    "coupon_period",
    "dirty_price",
    "duration",
    "dv01",
    "explain",
    "index_ratio",
    "modified_duration",
    "price",
    "price_table",
    "price_to_worst",
    "reference_index",
    "report_table",
    "settlement_date",
    "yield_to_worst",
]
