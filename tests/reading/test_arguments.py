"""Defaults, bases, frequencies and amounts, and what a bad one gets."""

import pickle
import re
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from math import inf, isnan, nan

import numpy as np
import pytest

import xlbond
from tests.bonds import XLERATOR, XLERATOR_PRICE, Bond
from xlbond import Basis, BondError

# The names on XLeratorDB's PRICE page, by basis.
NAMES = [
    *("BOND", "ACTUAL", "A360", "A365", "30E/360 (ISDA), 30E/360, ISDA, 30E/360 ISDA, EBOND"),
    *("30/360, 30/360 ISDA, GERMAN", "NL/ACT", "NL/365", "NL/360", "A/364"),
    *("BOND NON-EOM", "ACTUAL NON-EOM", "A360 NON-EOM", "A365 NON-EOM"),
    "30E/360 NON-EOM, 30E/360 ICMA NON-EOM, EBOND NON-EOM",
    "30/360 NON-EOM, 30/360 ISDA NON-EOM, GERMAN NON-EOM",
    *("NL/ACT NON-EOM", "NL/365 NON-EOM", "NL/360 NON-EOM", "A/364 NON-EOM"),
]


@pytest.mark.parametrize(("number", "names"), list(enumerate(NAMES)))
def test_a_basis_is_a_number_a_name_in_any_case_and_spacing_or_a_member(number, names):
    forms = [number, float(number), str(number), f" {number} ", Basis(number), np.int8(number)]
    for name in names.split(", "):
        forms += [name, name.lower(), f" {name.replace(' ', '  ')}\t", name.replace(" ", "")]
    for form in forms:
        assert xlbond.explain(*XLERATOR._replace(basis=form)).basis == number, form
    expected = xlbond.price(*XLERATOR._replace(basis=number))
    assert set(xlbond.price(*XLERATOR._replace(basis=forms))) == {expected}


def test_none_takes_each_default():
    in_ten_years = date.today() + timedelta(3653)
    bond = xlbond.explain(None, in_ten_years, None, None, None, None, None)
    understood = bond.settlement, bond.rate, bond.yld, bond.redemption, bond.frequency, bond.basis
    assert understood == (date.today(), 0, 0, 100, 2, 0)
    assert xlbond.explain("2000-01-01", None, 0, 0).maturity == date.today()
    assert xlbond.price(*XLERATOR[:4]) == xlbond.price(*XLERATOR[:4], 100, 2, 0)
    listed = xlbond.price(*XLERATOR._replace(redemption=[None, 100]))
    assert listed == pytest.approx([XLERATOR_PRICE] * 2)


def test_a_price_has_no_default():
    with pytest.raises(BondError, match="price None has no default"):
        xlbond.bond_yield(*XLERATOR._replace(yld=None))


@pytest.mark.parametrize(
    "rate", [Decimal("0.025"), Fraction(1, 40), np.float64(0.025), "0.025", "2.5%", "25e-3"]
)
def test_any_real_number_is_an_amount(rate):
    price = xlbond.price(*XLERATOR._replace(rate=rate))
    assert type(price) is float
    assert price == pytest.approx(XLERATOR_PRICE, abs=1e-12)


BAD = [
    ("settlement", date(2034, 6, 15), "2034-06-15", "must be before maturity 2034-06-15"),
    ("settlement", 50000, "50000 (2036-11-21)", "must be before maturity"),
    ("maturity", "soon", "'soon'", "is not a date; write it like '2014-05-01'"),
    ("rate", "2,5", "'2,5'", "cannot be read; it must be a finite number"),
    ("rate", True, "True", "cannot be read"),
    ("rate", 1j, "1j", "cannot be read"),
    ("rate", date(2020, 1, 1), "2020-01-01", "cannot be read"),
    ("rate", Basis.A360, "<Basis.A360: 2>", "cannot be read"),
    ("rate", inf, "inf", "must be a finite number"),
    ("rate", "nan", "'nan'", "cannot be read"),
    ("yld", -2, "-2", "gives no finite price: 1 + yld/f must be above 0"),
    ("yld", -7.5, "-7.5", "gives no finite price"),
    ("yld", -1.9999999999, "-1.9999999999", "gives no finite price"),
    ("redemption", -1, "-1", "must be a finite number, 0 or more"),
    ("redemption", "100%", "'100%'", "cannot be read"),
    ("rate", 1e308, "1e+308", "is too large to give a result"),
    ("basis", "100%", "'100%'", "cannot be read"),
    ("frequency", 3, "3", "must be 1, 2, 4, 6 or 12 coupons a year"),
    ("frequency", 2.5, "2.5", "must be 1, 2, 4, 6 or 12"),
    ("frequency", 2**32 + 2, "4294967298", "must be 1, 2, 4, 6 or 12"),
    ("frequency", 182, "182", "means a coupon every 26 weeks and needs basis 9 ('A/364') or 19"),
    ("basis", 20, "20", "must be a whole number from 0 to 19, or a name"),
    ("basis", -0.5, "-0.5", "must be a whole number"),
    ("basis", 1.5, "1.5", "must be a whole number"),
    ("basis", "ACT/363", "'ACT/363'", "cannot be read; it must be a whole number from 0 to 19"),
]


@pytest.mark.parametrize(("argument", "value", "shown", "why"), BAD)
def test_an_error_names_the_argument_its_value_and_what_is_accepted(argument, value, shown, why):
    with pytest.raises(BondError, match="^" + re.escape(f"{argument} {shown} {why}")) as raised:
        xlbond.price(*XLERATOR._replace(**{argument: value}))
    assert isinstance(raised.value, ValueError)
    pickle.dumps(raised.value.__context__)  # as Dask does
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (type(copy), str(copy)) == (type(raised.value), str(raised.value))


@pytest.mark.parametrize(("argument", "value", "shown", "why"), BAD)
def test_in_an_array_it_gives_the_position_or_with_coerce_a_nan(argument, value, shown, why):
    good = getattr(XLERATOR, argument)
    bond = XLERATOR._replace(**{argument: [good, value, good]})
    with pytest.raises(BondError, match=re.escape(f"{argument} {shown} at position 1 {why}")):
        xlbond.price(*bond)
    expected = [XLERATOR_PRICE, nan, XLERATOR_PRICE]
    assert xlbond.price(*bond, errors="coerce") == pytest.approx(expected, nan_ok=True)
    assert isnan(xlbond.price(*XLERATOR._replace(**{argument: value}), errors="coerce"))


@pytest.mark.parametrize("argument", Bond._fields)
def test_nan_gives_nan_for_that_bond_alone(argument):
    assert isnan(xlbond.price(*XLERATOR._replace(**{argument: nan})))
    prices = xlbond.price(*XLERATOR._replace(**{argument: [nan, getattr(XLERATOR, argument)]}))
    assert prices == pytest.approx([nan, XLERATOR_PRICE], nan_ok=True)


def test_a_missing_value_does_not_hide_a_bad_one():
    for yld in (nan, [nan]):
        with pytest.raises(BondError, match=r"^basis 20"):
            xlbond.price(*XLERATOR._replace(yld=yld, basis=20))


def test_errors_takes_two_words():
    with pytest.raises(BondError, match="errors 'ignore' must be 'raise' or 'coerce'"):
        xlbond.price(*XLERATOR, errors="ignore")


def test_a_column_of_basis_names_reads_each_name_once(monkeypatch):
    read = []
    monkeypatch.setattr(
        "xlbond.reading.readers.read_number", lambda text, percent: read.append(text)
    )
    xlbond.price(*XLERATOR._replace(basis=np.array(["ACTUAL", "BOND"] * 50_000)))
    assert set(read) == {"ACTUAL", "BOND"}
    assert len(read) < 20
