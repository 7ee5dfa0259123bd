"""Run `xlbond price` on a file made for the test."""

import csv
import io
from datetime import date
from typing import NamedTuple

import xlbond

SETTLEMENT = "2026-01-30"


class Run(NamedTuple):
    status: int
    report: str
    error: str
    rows: list  # of the CSV output, by heading

    def numbers(self, heading):
        return [float(row[heading]) if row[heading] else None for row in self.rows]

    def texts(self, heading):
        return [row[heading] for row in self.rows]

    @property
    def problems(self):
        return self.texts("xb_problem")

    @property
    def checks(self):
        """The first word of each."""
        return [check.partition(";")[0].partition(":")[0] for check in self.texts("xb_check")]

    @property
    def words(self):
        return " ".join(self.report.split())

    @property
    def verdict(self):
        return self.words.partition("How it was read")[0]

    def refused(self, *words):
        """Whether it stopped with one line that has these words, and wrote nothing."""
        is_one_line = self.error.count("\n") == 1 and not self.report and not self.rows
        return self.status == 2 and is_one_line and all(word in self.error for word in words)


def read_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def as_csv(rows):
    """Dictionaries with the same keys, as a file's text."""
    file = io.StringIO()
    writer = csv.DictWriter(file, rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return file.getvalue()


def made_up(count=12, settlement=SETTLEMENT, **terms):
    """Bonds with their true figures on these terms, from which a test makes a vendor's file."""
    for n in range(count):
        maturity = date(int(settlement[:4]) + 1 + n * 7 % 23, 1 + n * 5 % 12, 3 + n * 11 % 25)
        bond = settlement, maturity, (12 + n * 13 % 41) / 800
        price = round(xlbond.price(*bond, 0.03 + n % 7 / 300, **terms) * 32) / 32
        yield Bond(
            str(maturity),
            round(bond[2] * 100, 3),
            price,
            xlbond.bond_yield(*bond, price, **terms),
            xlbond.accrued_interest(*bond, **terms),
        )


class Bond(NamedTuple):
    maturity: str
    coupon: float  # in percent
    price: float
    yld: float
    accrued: float

    def row(self, **more):
        """A keyword's underscores are spaces in its heading, and None leaves a column out."""
        cells = {"Coupon": self.coupon, "Maturity": self.maturity, "Price": self.price, **more}
        return {key.replace("_", " "): cell for key, cell in cells.items() if cell is not None}
