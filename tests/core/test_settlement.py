"""When a trade settles, against QuantLib's calendars and the published changes of lag."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
import QuantLib as ql

import xlbond
from xlbond import excel

US, LONDON = ql.UnitedStates(ql.UnitedStates.GovernmentBond), ql.UnitedKingdom()


@pytest.mark.parametrize(
    ("market", "calendar", "lag"),
    [
        *((name, US, 1) for name in ("US Treasury", "US corporate", "US municipal")),
        *((name, LONDON, 1) for name in ("UK gilt", "UK gilt Tradeweb")),
        *((name, ql.TARGET(), 2) for name in ("Euro government", "France", "Eurobond")),
        *((name, ql.TARGET(), 2) for name in ("Germany", "Italy")),
        ("Sweden", ql.Sweden(), 2),
        ("Japan", ql.Japan(), 1),
        ("Canada", ql.Canada(), 1),
        ("Australia", ql.Australia(), 2),
        ("South Africa", ql.SouthAfrica(), 3),
    ],
)
def test_a_year_of_trades_settles_as_on_quantlibs_calendar(market, calendar, lag):
    days = [date(2025, 1, 1) + timedelta(n) for n in range(365)]
    expected = [calendar.advance(ql.Date.from_date(day), lag, ql.Days).to_date() for day in days]
    assert xlbond.settlement_date(days, market).tolist() == expected


@pytest.mark.parametrize(
    ("market", "trade", "settles"),
    [
        ("Switzerland", "2025-07-30", "2025-08-04"),  # National Day
        ("Switzerland", "2025-12-22", "2025-12-29"),  # the exchange closes on the 24th too
        ("India", "2025-08-14", "2025-08-18"),  # Independence Day
        ("India", "2019-03-29", "2019-04-02"),  # the banks' annual closing
        ("India", "2025-02-18", "2025-02-20"),  # Shivaji Jayanti
        ("Canada", "2025-11-10", "2025-11-12"),  # the exchange is open on Remembrance Day
        ("Australia", "2022-07-29", "2022-08-03"),  # Sydney's bank holiday
        ("Australia", "2010-12-23", "2010-12-30"),  # T+3, with the 27th and 28th for Christmas
        ("France", "1999-12-28", "2000-01-03"),  # T+3, and TARGET closed on the 31st
        ("UK gilt", "2100-12-24", "2100-12-29"),  # Christmas, in the calendar's last year
    ],
)
def test_a_holiday_is_passed_over(market, trade, settles):
    assert str(xlbond.settlement_date(trade, market)) == settles


@pytest.mark.parametrize(
    ("market", "last_old", "first_new", "settles"),
    [
        ("US corporate", "2017-09-01", "2017-09-05", "2017-09-07"),
        ("US municipal", "2024-05-24", "2024-05-28", "2024-05-29"),
        *(
            (name, *days)
            for name in ("France", "Italy", "Eurobond", "Euro government", "Switzerland", "Sweden")
            for days in (
                ("2014-10-03", "2014-10-06", "2014-10-08"),
                ("2027-10-08", "2027-10-11", "2027-10-12"),
            )
        ),
        ("Germany", "2027-10-08", "2027-10-11", "2027-10-12"),
        ("Japan", "2012-04-20", "2012-04-23", "2012-04-25"),
        ("Japan", "2018-04-27", "2018-05-01", "2018-05-02"),
        ("Canada", "2024-05-24", "2024-05-27", "2024-05-28"),
        ("Australia", "2016-03-04", "2016-03-07", "2016-03-09"),
    ],
)
def test_when_a_lag_shortens_two_days_trades_settle_together(market, last_old, first_new, settles):
    assert list(map(str, xlbond.settlement_date([last_old, first_new], market))) == [settles] * 2


def test_a_trade_on_the_holiday_before_a_change_has_the_old_lag():
    """27 May 2024 was Memorial Day, when Canada had moved to T+1 and the US had not."""
    found = xlbond.settlement_date("2024-05-27", ["US corporate", "Canada"])
    assert list(map(str, found)) == ["2024-05-29", "2024-05-28"]


@pytest.mark.parametrize(
    ("market", "first_trade", "settles"),
    [
        ("US Treasury", "1996-01-01", "1996-01-02"),
        ("US corporate", "1996-01-01", "1996-01-04"),
        ("UK gilt", "1996-01-01", "1996-01-02"),
        ("France", "1999-01-01", "1999-01-06"),
        ("Germany", "2014-10-06", "2014-10-08"),
        ("Switzerland", "2000-01-01", "2000-01-05"),
        ("Sweden", "2000-01-01", "2000-01-05"),
        ("Japan", "1999-01-01", "1999-01-06"),
        ("Canada", "2017-09-05", "2017-09-07"),
        ("Australia", "2000-01-01", "2000-01-06"),  # Monday the 3rd was a holiday
        ("South Africa", "2000-01-01", "2000-01-06"),  # and here too
        ("India", "2005-05-24", "2005-05-25"),
    ],
)
def test_a_markets_oldest_lag_holds_from_its_first_trade_date(market, first_trade, settles):
    days = np.datetime64(first_trade) - np.array([1, 0])
    found = xlbond.settlement_date(days, market, errors="coerce")
    assert list(map(str, found)) == ["NaT", settles]


def test_a_trade_may_settle_on_the_last_day_of_its_calendar():
    assert xlbond.settlement_date("2100-12-30", "UK gilt") == date(2100, 12, 31)


@pytest.mark.parametrize(
    ("trade", "market", "message"),
    [
        ("1995-12-29", "US corporate", "trade_date '1995-12-29' must be from 1996-01-01"),
        ("2014-10-03", "Germany", "must be from 2014-10-06"),
        ("2017-09-01", "Canada", "must be from 2017-09-05"),
        ("2005-05-23", "India", "must be from 2005-05-24"),
        ("2035-12-31", "India", "settle by the end of 2035"),
        ("9999-12-31", "UK gilt", "settle by the end of 2100"),
        ("2026-01-30", "US Treasury auction", "market 'US Treasury auction' has no settlement lag"),
        ("2026-01-30", None, "market None has no settlement lag"),
    ],
)
def test_a_lag_or_calendar_that_is_not_known_is_refused(trade, market, message):
    with pytest.raises(xlbond.OutOfRangeError, match=message):
        xlbond.settlement_date(trade, market)
    trades, names = ["2026-01-30"] * 30 + [trade], ["Japan"] * 30 + [market]
    with pytest.raises(xlbond.OutOfRangeError, match="at position 30"):
        xlbond.settlement_date(trades, names)
    assert np.isnat(xlbond.settlement_date(trades, names, errors="coerce")).nonzero()[0] == [30]
    assert excel.SETTLEMENT(trade, market) is excel.CellError.NUM


def test_a_series_with_markets_mixed_and_a_gap_keeps_its_index():
    trades = pd.Series(["2026-01-30", "2026-01-30", None], index=list("abc"))
    found = xlbond.settlement_date(trades, ["UK gilt", "South Africa", "Japan"])
    assert found.to_dict() == {
        "a": pd.Timestamp("2026-02-02"),
        "b": pd.Timestamp("2026-02-04"),
        "c": pd.NaT,
    }


def test_cells_give_serial_numbers():
    assert excel.SETTLEMENT([[46052], [46055]], [["UK gilt", "France"]]) == [
        [46055, 46056],
        [46056, 46057],
    ]
