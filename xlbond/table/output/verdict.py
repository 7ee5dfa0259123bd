"""What the user should read before any number."""

from collections.abc import Iterator

from xlbond.errors import show
from xlbond.table.meaning.layout import NO_MARKET, Layout
from xlbond.table.output.description import PRICE_FORMS, counted
from xlbond.table.output.summary import Summary

_LEFT_OUT = {
    "cash": ("row of cash", "rows of cash"),
    "total": ("total", "totals"),
    "other": ("row that is not a bond", "rows that are not bonds"),
}


def verdict(summary: Summary) -> list[str]:
    layout = summary.layout
    parts = _day(layout), _outcome(summary), _totals(summary), _surprises(layout), _doubts(summary)
    return [line for part in parts for line in part]


def assumptions(summary: Summary) -> list[str]:
    """The lines of the verdict that say what may have been misread."""
    return [*_day(summary.layout), *_surprises(summary.layout), *_doubts(summary)]


def _day(layout: Layout) -> Iterator[str]:
    is_given = layout.options.settlement is not None or layout.options.trade_date is not None
    if "date column" in layout.reasons:
        heading = layout.heading(layout.places[layout.dated_by])
        yield (
            f"No heading names the table's date. Its figures fit the dates in {heading}, so "
            "those are used. Give --settlement to change that."
        )
    elif not is_given and layout.dated_by not in layout.places:
        used, advice = f"today, {layout.day}", "Give --settlement to change it."
        if "day" in layout.reasons:
            used = f"on {layout.day}: its yields fit that very day, and not today"
        elif day := layout.reasons.get("likely day"):
            advice = (
                "But its yields are of an earlier day, which they show only roughly. Find the "
                f"true one, and give it as in --settlement {day}."
            )
        yield f"The table has no date, so it settles {used}. {advice}"


def _outcome(summary: Summary) -> Iterator[str]:
    line = f"Priced {summary.priced:,} of {counted(summary.rows, 'row', 'rows')}."
    if summary.failed:
        line += f" {counted(summary.failed, 'has', 'have')} a problem."
    if left_out := [counted(n, *_LEFT_OUT[kind]) for kind, n in summary.left_out.items() if n]:
        line += f" Left out: {', '.join(left_out)}."
    yield line
    if summary.agree or summary.differ:
        agree = (
            counted(summary.agree, "row agrees", "rows agree") if summary.agree else "none agrees"
        )
        differ = counted(summary.differ, "differs", "differ") if summary.differ else "none differs"
        line = f"Against the file's own figures, {agree} and {differ}."
        if (gap := summary.usual_yield_gap()) is not None:
            line += f" The usual gap in yield is {gap:,.2f} bp."
        yield line
    elif summary.priced:
        yield "The file has no yield, accrued interest, duration or value to check the results by."


def _totals(summary: Summary) -> Iterator[str]:
    def within(currency: str) -> str:
        return f" in {currency}" if currency else ""

    layout, currencies = summary.layout, sorted(summary.positions.sums)
    if shares := [f"{share:.1%}{within(code)}" for code, share in summary.cover().items()]:
        yield f"Of the file's value, the totals cover {', '.join(shares)}."
    for code, excess in summary.excess().items():
        if abs(excess) > 0.05:
            yield (
                f"The total value{within(code)} is {abs(excess):.0%} "
                f"{'above' if excess > 0 else 'below'} the file's for the same rows. "
                "Check the rows that differ in value before you use the totals."
            )
    is_converted = "fx_rate" in layout.clues or bool(layout.exchange)
    if is_converted and currencies:
        source = "that the file's values imply" if layout.exchange else "that the file gives"
        into = layout.base_currency or "the fund's currency"
        rest = " A bond with no rate is totalled in its own currency." * (len(currencies) > 1)
        yield f"Values are in {into}, at the FX rates {source}.{rest}"
    elif len(currencies) > 1:
        yield "No FX rates are given, so each currency has its own totals."
    for currency in filter(summary.positions.is_hedged, currencies):
        yield (
            f"Long and short positions{within(currency)} net to under a quarter of their gross "
            "value, so only the DV01 is totalled."
        )
    if summary.table.other_sheets:
        names = ", ".join(map(show, summary.table.other_sheets))
        yield f"Other sheets have bonds too, and were not read: {names}. See --sheet."


def _surprises(layout: Layout) -> Iterator[str]:
    """Readings of the prices that nobody asked for, and that no heading states."""
    if layout.is_dirty and "dirty" in layout.reasons:
        yield "The prices include accrued interest, as the file's own figures show."
    if layout.price_form not in ("per 100", "value") and layout.options.prices != "32nds":
        yield f"The file's prices are taken to be {PRICE_FORMS[layout.price_form]}."


def _doubts(summary: Summary) -> Iterator[str]:
    layout = summary.layout
    unknown = [g for g in summary.groups if g.market == NO_MARKET and not g.currency]
    count = sum(summary.groups[g] for g in unknown if g not in layout.conventions)
    defaults = {"frequency": "2 coupons a year", "basis": "30/360"}
    if count and (lacking := [v for k, v in defaults.items() if k not in layout.places]):
        whose = f" of {counted(count, 'bond', 'bonds')}" * (count < summary.priced)
        yield (
            f"Nothing shows the market{whose}, so the default is used: "
            f"{' and '.join(lacking)}, as for a US corporate bond. Give --market to change it."
        )
    for rows in summary.remarks("doubt"):
        yield f"A doubt in {rows.where}: {rows.text}."
    if summary.changed.count:
        yield (
            f"Results differ from those of the earlier run, in {summary.changed.where}."
            " A file does not keep its flags: if its cells are the same, give them again."
        )
