from calendar import monthrange
from datetime import date

import numpy as np
import pytest

from xlbond.core.dates import calendar
from xlbond.core.ops import ARRAYS, SCALARS


def test_every_day_from_1600_to_9999_is_placed_as_numpy_places_it():
    days = np.arange(calendar.FIRST_DAY, calendar.LAST_DAY + 1, dtype=np.int32)
    dates = np.datetime64("1899-12-30") + days
    months = dates.astype("M8[M]")
    placed = calendar.split(ARRAYS, days)
    month, day, length = placed.month, placed.day, placed.month_length
    assert np.array_equal(month - month[0], (months - months[0]).astype(int))
    assert np.array_equal(day, (dates - months).astype(int) + 1)
    following = (months + np.timedelta64(1, "M")).astype("M8[D]")
    assert np.array_equal(length, (following - months).astype(int))
    assert np.array_equal(calendar.in_month(ARRAYS, month, day).number, days)


@pytest.mark.parametrize("year", [1600, 1899, 1900, 2000, 2023, 2024, 2100, 2299, 2300, 9999])
def test_a_day_past_the_end_of_a_month_is_its_last_day(year):
    for month in range(1, 13):
        number = calendar.split(SCALARS, calendar.day_number(date(year, month, 15))).month
        last = calendar.to_date(calendar.in_month(SCALARS, number, 31).number)
        assert last == date(year, month, monthrange(year, month)[1])
