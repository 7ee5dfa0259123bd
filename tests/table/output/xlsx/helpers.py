"""Tables of random bonds, and a priced workbook's cells as saved or as recalculated."""

import csv
import io

import ironcalc
import openpyxl

from tests.system import save_with_libreoffice

# Each bond is at par on a coupon date, so its yield is its coupon.
MIXED = """Name,Currency,Coupon,Maturity,Price,YTM,Par,Index Ratio
Alder 4,USD,4,2028-01-30,100,4,1000000,
TII 2,USD,2,2027-01-30,100,2,200000,1.25
TII 1,USD,1,2029-01-30,100,1,300000,
Basalt 3,EUR,3,2028-01-30,100,5,400000,
Cash,USD,,,,,50000,
Cobalt FRN,USD,5,2029-01-30,100,,60000,
Driftwood 3,EUR,3,2027-01-30,100,3,100000,
"""
# A dollar fund's values show which way its FX rates go.
CONVERTED = """Name,Currency,Coupon,Maturity,Price,Par,FX Rate,Market Value (USD)
Alder 4,USD,4,2028-01-30,100,1000000,1,1000000
Basalt 3,EUR,3,2027-01-30,100,400000,0.8,500000
Driftwood 3,EUR,3,2027-01-30,100,80000,0.8,100000
"""


def as_table(bonds, **columns):
    """CSV with a row for each `RealBond`, priced from its yield. Pass `--rates decimal`."""
    text = io.StringIO()
    writer = csv.writer(text)
    names = {"yld": "yield", "last_coupon": "last regular coupon"}
    writer.writerow(["Name", *(names.get(name, name) for name in bonds[0]._fields), *columns])
    for place, bond in enumerate(bonds):
        writer.writerow([f"Bond {place}", *bond, *(each[place] for each in columns.values())])
    return text.getvalue()


def records(rows, first_heading):
    """The rows below that heading, each by its headings."""
    rows = list(rows)
    top = [row[0] for row in rows].index(first_heading)
    return [dict(zip(rows[top], row, strict=True)) for row in rows[top + 1 :]]


class WhatIf:
    """The cells of a What if sheet."""

    def __init__(self, book, rows):
        self.rows = [[None if cell == "" else cell for cell in row] for row in rows]
        self.bonds = records(self.rows, "Holding")
        self.names = {}
        for name, defined in book.defined_names.items():
            [(_, address)] = defined.destinations
            cell = book["What if"][address]
            self.names[name] = self.rows[cell.row - 1][cell.column - 1]
        labels, *totals = self.rows[4 : -len(self.bonds) - 2]
        self.totals = [dict(zip(labels, row, strict=True)) for row in totals]

    def column(self, heading):
        return [bond[heading] for bond in self.bonds]


def saved(path):
    book = openpyxl.load_workbook(path, data_only=True)
    return WhatIf(book, book["What if"].values)


def in_libreoffice(path, shift, **cells):
    """openpyxl keeps no formula's value, so LibreOffice has to work out every one."""
    book, edited = openpyxl.load_workbook(path), path.with_name("edited.xlsx")
    for address, value in _edits(book, shift, cells):
        book["What if"][address] = value
    book.save(edited)
    return saved(save_with_libreoffice(edited, "xlsx", path.parent))


def in_ironcalc(path, shift, **cells):
    book, model = openpyxl.load_workbook(path), ironcalc.load_from_xlsx(str(path), "en", "UTC")
    sheet, index = book["What if"], book.sheetnames.index("What if")
    for address, value in _edits(book, shift, cells):
        model.set_user_input(index, sheet[address].row, sheet[address].column, str(value))
    model.evaluate()
    rows = [[model.get_cell_value(index, cell.row, cell.column) for cell in row] for row in sheet]
    return WhatIf(book, rows)


def _edits(book, shift, cells):
    [(_, address)] = book.defined_names["shift_bp"].destinations
    return [(address, shift), *cells.items()]
