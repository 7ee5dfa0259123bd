"""Long lists of quotes with no date, name or currency, as newspapers print them."""

from datetime import date

import pytest

import xlbond
from tests.table.helpers import as_csv, made_up


def treasuries(day, level, count=200):
    for n in range(count):
        year, month = day.year + 1 + n % 7 + n // 170 * 20, 1 + n * 5 % 12
        maturity = date(year, month + 1, 1) - date.resolution if month < 12 else date(year, 12, 31)
        bond = day, maturity, (1 + n * 13 % 29) / 800
        price = round(xlbond.price(*bond, level + n % 7 / 900, market="US Treasury") * 128) / 128
        yld = xlbond.bond_yield(*bond, price, market="US Treasury")
        cells = maturity, round(bond[2] * 100, 3), price, round(yld * 100, 3)
        yield dict(zip(("Maturity", "Coupon", "Asked", "Asked yield"), cells, strict=True))


@pytest.mark.parametrize(
    ("day", "level"),
    [(date(2017, 2, 7), 0.01), (date(2021, 10, 7), 0.002), (date(2019, 3, 5), 0.02)],
)
def test_the_day_and_the_day_count_are_found_together(price, day, level):
    run = price(as_csv(list(treasuries(day, level))), settlement=None)
    assert f"settles on {day}" in run.verdict
    assert set(run.texts("xb_market")) == {"US Treasury"}


def test_a_first_coupon_with_no_dated_date_does_not_hide_the_day(price):
    rows = [
        b.row(Yield=round(b.yld * 100, 5), First_Coupon=f"2015{b.maturity[4:]}")
        for b in made_up(20, "2019-09-18")
    ]
    assert "settles on 2019-09-18" in price(as_csv(rows), settlement=None).verdict
