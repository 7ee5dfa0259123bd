"""`price_table`: a pandas or Polars frame in, and the same with the results out."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import TYPE_CHECKING, Any, Generic, Literal, NamedTuple, TypeVar, cast

import numpy as np

if TYPE_CHECKING:
    from xlbond.table.files.rows import Table
    from xlbond.table.output.summary import Summary

Frame = TypeVar("Frame")

_ARGUMENTS = {name: f"`{name}`" for name in ("settlement", "market", "rates", "prices")}
_ARGUMENTS |= {"date-order": "`date_order`", "column": "`columns`", "dirty": "`dirty=True`"}


class TableReport(NamedTuple, Generic[Frame]):
    """What `report_table` gives."""

    table: Frame  # as `price_table` gives it
    verdict: list[str]  # the lines that `xlbond price` starts with
    # By currency, which is "" if the table names none: "face_amount", "market_value", "yield",
    # "real_yield", "modified_duration" and "dv01", of which any may be missing.
    totals: dict[str, dict[str, float]]


def price_table(
    frame: Frame,
    settlement: Any = None,
    market: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    *,
    price_from: Literal["price", "yield"] | None = None,
    date_order: Literal["DMY", "MDY", "YMD"] | None = None,
    rates: Literal["percent", "decimal"] | None = None,
    prices: Literal["32nds", "decimal"] | None = None,
    trade_date: Any = None,
    dirty: bool | None = None,
) -> Frame:
    """A copy of a table of bonds, with each one's price, yield and risk in `xb_` columns.

    Args:
        frame: A pandas or Polars DataFrame or an Arrow table, with a maturity, a coupon rate, and a
            price or a yield. Columns are found by their usual headings.
        settlement: One date for every bond. None takes the table's own, or else today.
        market: The market of each bond that does not name its own.
        columns: The heading of any field, as in {"price": "Ask"}. A heading of None uses no column.
        price_from: Which to start from, where there is both a "price" (the default) and a "yield".
        date_order: The order of dates such as 01/02/2030, where no date shows it.
        rates: The unit of the rates and yields that have no % sign, where they do not show it.
        prices: Whether 99.16 is 99 and 16 32nds, as newspapers print it, where all prices could be.
        trade_date: In place of `settlement`: each bond settles by its market's lag.
        dirty: Whether the prices include accrued interest. None goes by the table's evidence.

    A bad row has no results, and its reason in `xb_problem`. `xb_check` says whether a row agrees
    with the table's own yield, accrued interest, duration and value. A table that cannot be used
    raises a `BondError`. The logger "xlbond" is told how it was read, at level INFO, and what
    deserves a second look, at level WARNING. `report_table` also gives the verdict and the totals.

    >>> import pandas as pd
    >>> bonds = pd.DataFrame({"Coupon": ["4 1/8", 5], "Maturity": "15-Nov-32", "Price": [100, 0]})
    >>> priced = price_table(bonds, "2026-05-15", "US Treasury")
    >>> print(priced.xb_yield.round(9).tolist(), priced.xb_problem[1])
    [0.04125, nan] price 0 must be above 0, per 100 of face value
    """
    return report_table(
        frame, settlement, market, columns, price_from=price_from, date_order=date_order,
        rates=rates, prices=prices, trade_date=trade_date, dirty=dirty,
    ).table  # fmt: skip


def report_table(
    frame: Frame,
    settlement: Any = None,
    market: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    *,
    price_from: Literal["price", "yield"] | None = None,
    date_order: Literal["DMY", "MDY", "YMD"] | None = None,
    rates: Literal["percent", "decimal"] | None = None,
    prices: Literal["32nds", "decimal"] | None = None,
    trade_date: Any = None,
    dirty: bool | None = None,
) -> TableReport[Frame]:
    """The table that `price_table` gives for the same arguments, with the verdict and the totals.

    >>> import pandas as pd
    >>> bonds = pd.DataFrame({"Coupon": [4], "Maturity": "2031-01-30", "Price": 99, "Par": 1000})
    >>> report = report_table(bonds.assign(Currency="USD"), "2026-01-30")
    >>> report.verdict[0], report.totals["USD"]["market_value"]
    ('Priced 1 of 1 row.', 990.0)
    """
    # Imported here, so that `import xlbond` does not wait for them.
    import narwhals.stable.v2 as nw

    from xlbond.table.evidence.inference import infer_layout
    from xlbond.table.options import Options, TableError
    from xlbond.table.output.summary import Summary
    from xlbond.table.output.verdict import verdict
    from xlbond.table.valuation import price_batches

    choices = price_from, date_order, rates, prices, trade_date, dirty
    options = Options(settlement, market, columns or {}, *choices)
    try:
        given = nw.from_native(cast(Any, frame), eager_only=True)
    except TypeError:
        kind = type(frame).__name__
        raise TableError(f"frame is a {kind}; it must be a pandas or Polars DataFrame") from None
    except nw.exceptions.DuplicateError:
        raise TableError("two columns have the same heading; rename one") from None
    table = _as_table(given)
    layout = infer_layout(table, options)
    summary, batches = Summary(table, layout), []
    for priced in price_batches(table, layout):
        batches.append(priced.results)
        summary.add(priced)
    _log(summary)
    totals: dict[str, dict[str, float]] = {}
    for total in summary.totals():
        totals.setdefault(total.currency, {})[total.key] = total.value

    added = []
    for name in layout.added:
        values = np.concatenate([results[name] for results in batches])
        added.append(_as_series(name, values, given.implementation))
    kept = {given.columns[place] for place in layout.kept}
    earlier = [name for name in given.columns if name not in kept]
    priced_frame = cast(Frame, given.drop(earlier).with_columns(added).to_native())
    return TableReport(priced_frame, list(map(_in_python, verdict(summary))), totals)


def _log(summary: "Summary") -> None:
    import logging

    from xlbond.table.output.description import decisions
    from xlbond.table.output.verdict import assumptions

    log = logging.getLogger("xlbond")
    for name, how in decisions(summary.layout, summary.groups):
        log.info("%s: %s", name, how)
    notes = summary.notes("columns={{{!r}: HEADING}}")
    for line in (*assumptions(summary), *notes):
        log.warning("%s", _in_python(line))


def _in_python(line: str) -> str:
    """Advice names the command's flags, and these are their arguments."""
    line = re.sub(r"--(settlement|prices) (\d[\w-]+)", r'`\1="\2"`', line)
    return re.sub("--([a-z-]+)", lambda flag: _ARGUMENTS.get(flag[1], flag[0]), line)


def _as_table(frame: Any) -> "Table":
    from xlbond.table.files.rows import BATCH_CELLS, Batch, Table

    def batches() -> Iterator[Batch]:
        for start in range(0, len(frame) or 1, BATCH_CELLS):  # an empty frame has columns too
            yield batch(frame[start : start + BATCH_CELLS], start)

    def batch(rows: Any, start: int) -> Batch:
        numbers = range(start, start + len(rows))
        column = cache(lambda place: _cells(rows.get_column(names[place])))
        return Batch(numbers, len(names), column)

    names = frame.columns
    return Table(list(map(str, names)), batches)


def _cells(series: Any) -> Sequence[Any]:
    """Python's own values, each of which can be hashed, with None for a gap."""
    import narwhals.stable.v2 as nw

    if series.dtype == nw.Datetime:
        stamps = series.dt.replace_time_zone(None).to_numpy()  # the date on the local clock
        return list(stamps.astype("datetime64[D]").tolist())
    cells: list[Any] = series.to_list()
    for row in np.flatnonzero(series.is_null().to_numpy()).tolist():
        cells[row] = None
    try:
        hash(tuple(cells))
    except TypeError:
        return [cell if cell is None else str(cell) for cell in cells]
    return cells


def _as_series(name: str, values: Any, backend: Any) -> Any:
    """A column in which no value is the library's own gap: NaN in pandas, and null elsewhere."""
    import narwhals.stable.v2 as nw

    if backend.is_pandas_like():
        if values.dtype.kind == "O":
            return nw.from_native(
                backend.to_native_namespace().Series(values, name=name, dtype="string"),
                series_only=True,
            )
        values = values.astype("datetime64[s]") if values.dtype.kind == "M" else values
        return nw.new_series(name, values, backend=backend)
    if values.dtype.kind == "f":
        return nw.new_series(name, values, backend=backend).fill_nan(None)
    dtype = nw.Date() if values.dtype.kind == "M" else nw.String()
    return nw.new_series(name, values.tolist(), dtype, backend=backend)
