"""Values in the trade's notation, and other libraries' columns."""

from datetime import date

import numpy as np
import polars as pl
import pyarrow as pa
import pytest

import xlbond
from tests.bonds import XLERATOR, XLERATOR_PRICE
from xlbond import excel


@pytest.mark.parametrize(
    "changes",
    [
        *(
            {"basis": name}
            for name in ("ACT/ACT", "Actual/Actual (ICMA)", "act_act", "ACTUAL_NON_EOM")
        ),
        *({"frequency": name} for name in ("Semi-Annual", "Semiannually", "SA")),
        *({"rate": text} for text in ("2 1/2%", "2½%")),
        {"settlement": 20140501, "maturity": 20340615.0},
    ],
)
def test_a_value_is_read_alone_in_a_column_and_in_a_cell(changes):
    expected = pytest.approx(XLERATOR_PRICE, abs=1e-10)
    assert xlbond.price(*XLERATOR._replace(**changes)) == expected
    columns = {name: np.array([value] * 30) for name, value in changes.items()}
    assert xlbond.price(*XLERATOR._replace(**columns)) == expected
    assert excel.PRICE_EXT(*XLERATOR._replace(**changes)) == expected
    assert isinstance(excel.PRICE(*XLERATOR._replace(**changes)), excel.CellError)


def test_a_price_may_be_in_32nds():
    written = xlbond.bond_yield(*XLERATOR[:3], ["99-16", "99-16+", "99-162", "99'16", "99:16"])
    meant = [99.5, 99 + 16.5 / 32, 99 + 16.25 / 32, 99.5, 99.5]
    assert written.tolist() == xlbond.bond_yield(*XLERATOR[:3], meant).tolist()


@pytest.mark.parametrize("text", ["1/2M", "1.2M", "-1M"])
def test_punctuation_between_digits_is_not_dropped_from_a_frequency(text):
    with pytest.raises(xlbond.UnreadableError):
        xlbond.price(*XLERATOR._replace(frequency=text))


def test_a_day_count_that_we_lack_is_refused_as_that():
    with pytest.raises(xlbond.UnreadableError, match="a day count that xlbond does not have"):
        xlbond.price(*XLERATOR._replace(basis="ACT/ACT ISDA"))


@pytest.mark.parametrize(("text", "order"), [("05/01/2014", "MDY"), ("01/05/2014", "DMY")])
def test_date_order_settles_text_with_two_readings(text, order):
    bond = XLERATOR._replace(settlement=text)
    assert xlbond.price(*bond, date_order=order) == xlbond.price(*XLERATOR)
    assert xlbond.explain(*bond, date_order=order).settlement == date(2014, 5, 1)
    with pytest.raises(xlbond.BondError, match="date_order"):
        xlbond.price(*bond)


@pytest.mark.parametrize("column", [pl.Series, pa.array, lambda items: pa.chunked_array([items])])
def test_polars_and_arrow_columns_give_back_their_own_kind(column):
    maturities, bases = column([XLERATOR.maturity, None]), column(["ACTUAL", "BOND"])
    prices = xlbond.price(*XLERATOR._replace(maturity=maturities, basis=bases))
    assert type(prices) is type(column([1.0]))
    assert np.asarray(prices) == pytest.approx([XLERATOR_PRICE, np.nan], nan_ok=True)
    coupons = xlbond.coupon_period(XLERATOR.settlement, maturities, market="UK gilt").next_coupon
    assert np.asarray(coupons).tolist() == [date(2014, 6, 15), None]
