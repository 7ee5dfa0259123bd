"""Merged cells: one that spans bonds holds for each, and headings may stand in tiers."""

from collections import defaultdict
from datetime import date
from itertools import islice
from typing import Any

from xlbond.table.files.rows import MAX_TITLE_ROWS, Row, find_headings
from xlbond.table.files.workbooks.sheet import Block, Sheet
from xlbond.table.meaning.cells import as_text, read_amount, tidy
from xlbond.table.meaning.columns import needed_fields_in
from xlbond.table.options import Options


def fill_down(sheet: Sheet, headings_row: int) -> bool:
    """Give a merged cell's value to each of its rows below the headings; whether any took it.

    A row with no figure of its own takes nothing: it is the second line of a bond or of a remark.
    """
    places = {column: place for place, column in enumerate(sheet.columns)}
    starting = defaultdict(list)
    for block in sheet.merged:
        if headings_row <= block.top < block.bottom and block.left in places:
            starting[block.top].append(block)
    last_row = max((block.bottom for blocks in starting.values() for block in blocks), default=-1)
    reaching: dict[Block, Any] = {}  # the value of each block that reaches the row from above
    has_filled = False
    for number, row in enumerate(islice(sheet.rows(), last_row + 1)):
        if row:
            reaching = {block: value for block, value in reaching.items() if number <= block.bottom}
            if reaching and has_figure(row):
                sheet.cells[number].update((block.left, value) for block, value in reaching.items())
                has_filled = True
            values = {block: row[places[block.left]] for block in starting.get(number, ())}
            reaching |= {block: value for block, value in values.items() if value != ""}
    return has_filled


def join_headings(sheet: Sheet, options: Options) -> None:
    """Bring headings in tiers into their lowest row: Price over Bid and Ask gives Price Bid."""
    count, number, _ = find_headings(sheet.rows(), options)
    found = number - 1
    tall = [each for each in sheet.merged if each.top <= found <= each.bottom != each.top]
    if not tall:
        return
    top, bottom = min(each.top for each in tall), max(each.bottom for each in tall)
    tiers = list(islice(sheet.rows(), top, min(bottom + 1, MAX_TITLE_ROWS)))
    if len(tiers) <= bottom - top or any(map(has_figure, tiers)):
        return  # a label beside the table
    columns = sheet.columns
    labels: dict[int, list[str]] = {column: [] for column in columns}
    spans = {(each.top, each.left): range(each.left, each.right + 1) for each in sheet.merged}
    for number, row in enumerate(tiers, top):
        for column, cell in zip(columns, row, strict=False):
            if text := as_text(cell).strip():
                for under in labels.keys() & spans.get((number, column), [column]):
                    labels[under].append(text)
    joined = [" ".join(each) for each in labels.values()]
    lowest = ["".join(each[-1:]) for each in labels.values()]
    choices = (lowest, joined) if found == bottom else (joined, lowest)
    headings = max(choices, key=lambda each: needed_fields_in(each, options))
    if needed_fields_in(headings, options) >= count:
        for number in range(top, bottom):
            sheet.cells[number] = dict.fromkeys(columns, "")
        sheet.cells[bottom] = dict(zip(columns, headings, strict=True))


def has_figure(row: Row) -> bool:
    return any(isinstance(cell, date) or read_amount(tidy(cell), is_price=True) for cell in row)
