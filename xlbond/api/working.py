"""Pickles from released versions look for these here."""

from xlbond.api.explain.explanation import Explanation, QuasiPeriod
from xlbond.api.explain.functions import CashFlow, cash_flows, explain

__all__ = ["CashFlow", "Explanation", "QuasiPeriod", "cash_flows", "explain"]
