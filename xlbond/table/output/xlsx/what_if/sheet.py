"""The layout of the sheet: the shift and the totals, above a row for each bond."""

from collections import defaultdict
from typing import Any

from xlsxwriter.utility import xl_col_to_name

from xlbond.table.output.summary import Summary
from xlbond.table.output.xlsx.style import (
    GREY,
    HEADING,
    HEADING_HEIGHT,
    LEFT,
    NAVY,
    NO_CURRENCY,
    PALE,
    RIGHT,
    Book,
)
from xlbond.table.output.xlsx.what_if.rows import RESULTS, TERMS, Row, formulas_of

MAX_SHIFT = 1000  # bp
_NAME = "What if"
_REMARKS = (
    "Type a shift in the yellow cell: 100 raises every yield by one percentage point, and -100 "
    "lowers it. To move one bond by more or less, give it an extra shift.",
    "A bond is repriced by the spreadsheet's own PRICE where that follows the bond's rules. "
    "Otherwise, and below a yield of zero, its new price is an estimate.",
)
_SHIFT_ROW = 5  # counted from 0; the first total is beside it
_MOST_FROZEN_ROWS = 10
_INPUT = {"bg_color": "#FFF8DC", "font_color": "#0000FF", "border": 1, "border_color": "#E3D9AE"}
_TILE = {"bg_color": PALE, "valign": "vcenter"}
_FIGURE = {**_TILE, "bold": True, "font_size": 13, "font_color": NAVY}


class WhatIfSheet:
    def __init__(self, book: Book, rows: list[Row], summary: Summary) -> None:
        self._book, self._rows = book, rows
        unpriced = f"Rows that could not be priced are not here: {summary.failed:,}, red on Bonds."
        remarks = *_REMARKS, *[unpriced] * bool(summary.failed)
        self._sheet = book.add_page(_NAME, "What if yields move?", *remarks)
        # A hedged book has no total value in the summary, and a change in % would mean nothing.
        totals = [total for total in summary.totals() if total.key == "market_value"]
        self._long = {total.currency or NO_CURRENCY for total in totals if total.value > 0}
        used = {"own_shift"}.union(*rows)
        self._columns = {name: each for name, each in (RESULTS | TERMS).items() if name in used}
        self._places = {name: place for place, name in enumerate(self._columns)}
        self._values = defaultdict[str, float](float)  # by currency
        for row in rows:
            if "xb_market_value" in row:
                self._values[row.setdefault("currency", NO_CURRENCY)] += row["xb_market_value"]
        self._top = _SHIFT_ROW + max(len(self._values), 1) + 1  # the row of headings
        self._bottom = self._top + len(rows)

    def write(self) -> None:
        sheet, top, bottom = self._sheet, self._top, self._bottom
        self._write_shift()
        for at, currency in enumerate(sorted(self._values), _SHIFT_ROW):
            self._write_total(at, currency)
        if len(self._values) == 1:
            self._define("value_change", "change")
        self._write_bonds()
        sheet.autofilter(top, 0, bottom, len(self._columns) - 1)
        sheet.print_area(0, 0, bottom, self._places["settlement"] - 1)
        sheet.repeat_rows(top)
        if top < _MOST_FROZEN_ROWS:
            sheet.freeze_panes(top + 1, 0)

    def _write_shift(self) -> None:
        sheet, style, place = self._sheet, self._book.style, self._places["own_shift"]
        sheet.set_row(_SHIFT_ROW, 26)
        sheet.write_string(_SHIFT_ROW, 0, "Shift in every yield (bp)", style(**_FIGURE, **LEFT))
        sheet.write_number(_SHIFT_ROW, place, 0, style(**_FIGURE | _INPUT, **RIGHT))
        self._define("shift_bp", "own_shift")
        why = f"Give a number of basis points, from -{MAX_SHIFT:,} to {MAX_SHIFT:,}."
        limits = {"criteria": "between", "minimum": -MAX_SHIFT, "maximum": MAX_SHIFT}
        rule = {"validate": "decimal", **limits, "error_message": why}
        sheet.data_validation(_SHIFT_ROW, place, _SHIFT_ROW, place, rule)
        sheet.data_validation(self._top + 1, place, self._bottom, place, rule)

    def _write_total(self, at: int, currency: str) -> None:
        """Above the columns that it adds up."""
        value, here = self._values[currency], self._cells(at)
        adding = "SUM("
        if len(self._values) > 1:  # not SUMIF, which takes some texts for patterns
            adding = f"SUMPRODUCT(--({self._below('currency')}={here['currency']}),"
        totals: dict[str, tuple[str, Any]] = {
            "currency": ("", currency),
            "xb_market_value": (f"{adding}{self._below('xb_market_value')})", value),
            "new_value": ("{xb_market_value}+{change}", value),
            "change": (f"{adding}{self._below('change')})", 0),
            "share": ("{change}/{xb_market_value}", 0) if currency in self._long else ("", "-"),
        }
        self._sheet.set_row(at, 26)
        for name, (formula, saved) in totals.items():
            if name in self._places:
                label = self._style(name, **_TILE, font_color=GREY)
                self._write(_SHIFT_ROW - 1, name, "", self._columns[name].heading, label)
                self._write(at, name, formula.format_map(here), saved, self._style(name, **_FIGURE))

    def _write_bonds(self) -> None:
        self._sheet.set_row(self._top, HEADING_HEIGHT)
        styles = {}
        for place, (name, column) in enumerate(self._columns.items()):
            self._sheet.set_column(place, place, column.width)
            heading = self._style(name, **HEADING | ({"bg_color": GREY} if name in TERMS else {}))
            self._write(self._top, name, "", column.heading, heading)
            look = _INPUT if name == "own_shift" else {"font_color": GREY} if name in TERMS else {}
            styles[name] = self._style(name, **look)
        for at, row in enumerate(self._rows, self._top + 1):
            here, formulas = self._cells(at), formulas_of(row)
            for name, style in styles.items():
                formula = formulas.get(name, "") if name in row else ""
                self._write(at, name, formula.format_map(here), row.get(name), style)

    def _write(self, at: int, name: str, formula: str, value: Any, style: Any) -> None:
        place = self._places[name]
        if formula:
            self._sheet.write_formula(at, place, formula, style, value)
        elif isinstance(value, str):
            self._sheet.write_string(at, place, value, style)
        else:
            self._sheet.write(at, place, value, style)

    def _style(self, name: str, **look: Any) -> Any:
        shown = self._columns[name].number_format
        return self._book.style(**look, **{**RIGHT, "num_format": shown} if shown else LEFT)

    def _cells(self, at: int) -> dict[str, str]:
        return {name: f"{xl_col_to_name(place)}{at + 1}" for name, place in self._places.items()}

    def _below(self, name: str) -> str:
        letter = xl_col_to_name(self._places[name])
        return f"${letter}${self._top + 2}:${letter}${self._bottom + 1}"

    def _define(self, defined: str, name: str) -> None:
        """A name for that column's cell in the row of the shift."""
        cell = f"${xl_col_to_name(self._places[name])}${_SHIFT_ROW + 1}"
        self._book.writer.define_name(defined, f"='{_NAME}'!{cell}")
