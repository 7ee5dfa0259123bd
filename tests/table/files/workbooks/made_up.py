"""Small workbooks. Their bonds are at par on a coupon date, so each yields its coupon."""

import zipfile
from datetime import date

import xlsxwriter

from tests.system import save_with_libreoffice

HEADINGS = ["Name", "Coupon", "Maturity", "Price"]
MATURITY = date(2031, 1, 30)


def bonds(*coupons):
    return [HEADINGS, *([f"Bond {coupon}", coupon, MATURITY, 100] for coupon in coupons)]


def workbook(folder, rows, change=None, *, kind="xlsx", others=None, **options):
    """`change(book, sheet)` is called last. LibreOffice saves any other kind than xlsx."""
    path = folder / "in.xlsx"
    with xlsxwriter.Workbook(path, {"default_date_format": "yyyy-mm-dd", **options}) as book:
        for name, cells in {"First": rows, **(others or {})}.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(cells):
                sheet.write_row(number, 0, row)
        if change:
            change(book, book.worksheets()[0])
    return path if kind == "xlsx" else save_with_libreoffice(path, kind, folder / "office")


def merging(**values):
    """`merging(B2_B4=5)` merges B2:B4, which holds 5."""

    def change(book, sheet):
        for area, value in values.items():
            sheet.merge_range(area.replace("_", ":"), "", book.add_format())
            sheet.write(area.partition("_")[0], value)

    return change


def packed(path, parts):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return path
