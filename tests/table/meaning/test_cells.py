"""One cell, and one heading, however it is written."""

import re
from contextlib import suppress
from datetime import date
from decimal import Decimal
from math import isfinite, isnan

import pytest
from hypothesis import given
from hypothesis import strategies as st

from xlbond import BondError
from xlbond.reading.readers import DateReader, DateSettings
from xlbond.table.meaning.cells import plain_numbers, read_amount, read_day, tidy
from xlbond.table.meaning.columns import candidates
from xlbond.table.options import Options
from xlbond.table.words.headings import FIELDS

DATES = DateReader("maturity", DateSettings())
NEAR_MISSES = st.text("0123456789.,-+/%'() $e⅛:", max_size=12) | st.text(max_size=12)


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        *[("1,234,567.5", 1234567.5), ("1.234.567,5", 1234567.5), ("1 234,5", 1234.5)],
        *[("1'234'567", 1234567), ("12,34,567", 1234567), ("(1,250.00)", -1250), ("-$5", -5)],
        *[
            ("€ 98,42", 98.42),
            ("\uff19\uff19.\uff15", 99.5),
            ("\u22120.5", -0.5),
            ("1.5E+06", 1.5e6),
        ],
        *[('="4.5"', 4.5), ("'4.5", 4.5), ("99-16+", 99.515625), (Decimal("4.25"), 4.25)],
    ],
)
def test_an_amount_is_read(cell, number):
    assert read_amount(tidy(cell), is_price=True).number == number


@pytest.mark.parametrize(
    "cell", ["1,2,3", "1.2.3", "99-32", "(5", "--5", "5M", "inf", "1_000", "41/8", True, 10**400]
)
def test_what_is_no_amount_is_not_read(cell):
    assert read_amount(tidy(cell), is_price=True) is None


@given(st.integers(-(10**12), 10**12), st.sampled_from([",.", ".,", " ,", "'."]))
def test_thousands_and_cents_are_read_in_each_countrys_marks(cents, marks):
    text = f"{Decimal(cents) / 100:,.2f}".translate(str.maketrans(",.", marks))
    assert read_amount(text).number == cents / 100


@given(NEAR_MISSES)
def test_any_text_gives_a_finite_amount_or_none(text):
    amount = read_amount(tidy(text), is_price=True)
    assert amount is None or isfinite(amount.number)


@given(st.lists(st.text("0123456789.-", max_size=6) | NEAR_MISSES, min_size=1, max_size=2))
def test_the_quick_route_reads_what_the_careful_one_does(cells):
    numbers = plain_numbers(cells)
    for number, cell in zip([] if numbers is None else numbers, cells, strict=False):
        assert tidy(cell) is None if isnan(number) else number == read_amount(cell, ".").number


FORMS = {
    "DMY": [
        "%d/%m/%Y",
        "%d.%m.%Y",
        "%d-%m-%Y 00:00:00",
        "%d/%m/%y",
        "%d-%b-%y",
        "%d%b%Y",
        "%d %B %Y",
    ],
    "MDY": ["%m/%d/%Y", "%m/%d/%Y 12:00:00 AM", "%m-%d-%y", "%b %d, %Y", "%Y-%m-%d", "%Y%m%d"],
    "YMD": ["%y/%m/%d", "%Y/%m/%d", "%Y.%m.%d", "%d-%b-%Y"],
}


@given(
    st.dates(date(2000, 1, 1), date(2099, 12, 31)),
    st.sampled_from([(order, form) for order, forms in FORMS.items() for form in forms]),
)
def test_a_date_is_read_back_in_its_order(when, written):
    order, form = written
    assert read_day(when.strftime(form), order, DATES) == (when, "%y" in form)


@given(st.text("0123456789/-. Feb", max_size=11), st.sampled_from([None, *FORMS]))
def test_a_date_is_refused_or_has_the_numbers_in_its_text(text, order):
    numbers = {int(digits) for digits in re.findall(r"\d+", text)}
    with suppress(BondError):
        when, _ = read_day(text, order, DATES)
        assert len(numbers) == 1 or {when.day, when.year % 100} <= {n % 100 for n in numbers}


HEADINGS = {
    "rate": ["Coupon (%)", "CPN", "Interest Rate", "coupon_rate", "Kupon", "Coupon in %"],
    "maturity": ["Maturity Date", "MATURITY_DT", "Redemption Date", "Fälligkeit", "Maturity*"],
    "price": ["Clean Price", "PX_LAST", "Price (USD)", "Ask", "Last Sale Price", "Price per $100"],
    "yield": ["YTM (%)", "Yield to Maturity", "YLD_YTM_MID", "yld", "Ask Yield"],
    "position": ["Par Value", " PositionNotional ", "Face Amount", "Nominal", "Par (000s)"],
    "frequency": ["Pmt Freq", "CPN_FREQ", "Coupon Frequency Code"],
    "basis": ["Day Count Fraction", "Interest Day Count", "DAY_CNT_DES"],
    "settlement": ["Settlement Dt", "Settle Date"],
    "last_coupon": ["last_coupon", "Penultimate Coupon Date"],
    "dirty_price": ["Dirty Price", "PX_DIRTY_MID", "All-in price"],
    "worst_yield": ["Yield to Worst (%)", "YTW", "Ask yield to worst"],
    "value": ["Market Value (USD)", "Mkt Val (Market Value)", "Kurswert"],
    "valuation_date": ["As of Date", "EvaluationDate", "Stichtag", "DATETIME_PRICE"],
    "trade_date": ["Trade Date", "Close of Business Date"],
    None: [
        *("Current Yield", "Issue Date", "Fund Name", "Account Type", "Spread Duration"),
        *("Last Coupon Date", "Previous Coupon", "Next Coupon", "Years to Maturity", "Issue Price"),
        *("Price Change", "Notional Value", "Purchase Price", "xb_price"),
    ],
}


@pytest.mark.parametrize("field", HEADINGS)
def test_a_heading_names_one_field_at_most(field):
    for heading in HEADINGS[field]:
        found = [name for name in FIELDS if candidates([heading], name, Options())]
        assert found == ([field] if field else []), heading


@given(
    st.lists(st.sampled_from(HEADINGS[None]) | st.text("xyz%() é\n\0", max_size=9)), st.randoms()
)
def test_fields_are_found_in_any_order_and_case_among_other_headings(others, random):
    fields = ["rate", "maturity", "price", "position"]
    wanted = {field: f" {random.choice(HEADINGS[field]).swapcase()}\n" for field in fields}
    headings = [*wanted.values(), *others]
    random.shuffle(headings)
    for field, heading in wanted.items():
        assert candidates(headings, field, Options()) == [headings.index(heading)]
