from datetime import UTC, date, datetime, timedelta, timezone

import numpy as np
import pandas as pd
import pytest

import xlbond
from tests.bonds import XLERATOR, XLERATOR_PRICE
from xlbond.reading import text

FIRST_OF_MAY_2014 = [
    date(2014, 5, 1),
    datetime(2014, 5, 1, 23, 59, 59),
    datetime(2014, 5, 1, 23, 30, tzinfo=timezone(timedelta(hours=-8))),
    datetime(2014, 5, 1, tzinfo=UTC),
    np.datetime64("2014-05-01"),
    np.datetime64("2014-05-01T23:59:59.999999999"),
    np.datetime64("2014-05-01T23", "h"),
    pd.Timestamp("2014-05-01 23:30", tz="America/Los_Angeles"),
    *(41760, 41760.99, np.int32(41760), np.float32(41760), "41760"),
    *("2014-05-01", " 2014-05-01 ", "2014/5/1", "2014.05.01", "20140501", "2014-05-01 18:00:00"),
    *("1 May 2014 5pm", "May 1, 2014 11:30:05.25 PM", "Thu May  1 10:00:00 2014", "01May2014"),
    *(
        "20140501T120000",
        "2014-05-01 10:00:00+01",
        "2014-05-01T10:00:00Z",
        "Thu, 01 May 2014 10:00:00 +0200",
    ),
    *("2014-05-01T23:30:00-08:00", "1 May 2014", "May 1, 2014", "01-MAY-2014", "Thu 1st May 2014"),
]


def price(settlement):
    return xlbond.price(settlement, *XLERATOR[1:])


@pytest.mark.parametrize("settlement", FIRST_OF_MAY_2014, ids=repr)
def test_every_form_of_a_date_is_read_alone_and_in_a_column(settlement):
    published = pytest.approx(XLERATOR_PRICE, abs=1e-12)
    assert price(settlement) == published
    for column in (list, np.array, pd.Series):
        assert list(price(column([settlement] * 2))) == [published] * 2


def test_one_list_may_mix_the_forms():
    assert price(FIRST_OF_MAY_2014) == pytest.approx(XLERATOR_PRICE, abs=1e-12)


@pytest.mark.parametrize("written", ["13/05/2014", "05/13/2014", "13.5.2014", "5-13-2014"])
def test_numbers_with_one_reading_are_read(written):
    assert price(written) == price(date(2014, 5, 13))


def test_equal_day_and_month_have_one_reading():
    assert price("05/05/2014") == price(date(2014, 5, 5))


def test_a_time_before_1970_belongs_to_its_own_day():
    assert price(np.array(["1969-12-31T12:00"], "M8[ns]"))[0] == price(date(1969, 12, 31))


@pytest.mark.parametrize(
    ("settlement", "why"),
    [
        ("01/05/2014", "ambiguous.*'2014-01-05' or '2014-05-01'"),
        ("1.5.2014", "ambiguous"),
        ("May 2014", "missing its day"),
        ("2014-05", "missing its day"),
        ("2014", "missing its day and month"),
        ("1 May", "missing its year"),
        ("12:30", "missing its day and month and year"),
        ("1 May 14", "century"),
        ("140501", "century"),
        ("1-15 May 2014", "not just one day"),
        ("4.25 May 2014", "not just one day"),
        ("4.5 May 2014", "not just one day"),
        ("2014-05-01/2015-06-01", "not just one day"),
        ("2014-05-01 - 2015", "not just one day"),
        ("1 May 2014 2015", "not just one day"),
        ("2014-05T10", "not just one day"),
        ("Friday 1 May 2014", "weekday"),
        ("2nd Fri May 2014", "weekday"),
        ("-1", "serial from 1"),
        ("2014-02-30", "not a date"),
        ("2014-13-01", "not a date"),
        ("2014/13/01", "not a date"),
        ("20141301", "not a date"),
        ("today", "not a date"),
        ("", "not a date"),
        (True, "cannot be read"),
        (b"2014-05-01", "cannot be read"),
        (timedelta(41760), "cannot be read"),
        (np.timedelta64(41760, "D"), "cannot be read"),
        (np.datetime64("2014-05"), "unit"),
        (20140532, "serial from 1 to 2958465"),
        (0, "serial from 1"),
        (60, "not 60"),
        (date(1599, 12, 31), "from 1600"),
        (np.datetime64("1599-12-31"), "from 1600"),
        (np.datetime64("12014-05-01"), "to 9999"),
    ],
    ids=repr,
)
def test_a_date_without_one_reading_is_refused_saying_why(settlement, why):
    with pytest.raises(xlbond.BondError, match=f"^settlement .*{why}"):
        price(settlement)
    for column in (list, np.array):
        with pytest.raises(xlbond.BondError, match=f"^settlement .* at position 0 .*{why}"):
            price(column([settlement] * 2))


def test_serials_before_march_1900_follow_excels_numbering():
    assert price([1, 59, 61]).tolist() == price(["1900-01-01", "1900-02-28", "1900-03-01"]).tolist()


@pytest.mark.parametrize("unit", ["D", "s", "us", "ns"])
def test_nat_gives_nan_in_every_unit(unit):
    prices = price(np.array(["2014-05-01", "NaT"], f"M8[{unit}]"))
    assert prices == pytest.approx([XLERATOR_PRICE, np.nan], nan_ok=True)


def test_big_endian_dates_are_read():
    assert price(np.array(["2014-05-01"], ">M8[D]")) == pytest.approx([XLERATOR_PRICE])


def test_a_column_of_iso_text_is_not_parsed_row_by_row(monkeypatch):
    days = np.datetime64("2000-01-01") + np.arange(5000)
    expected = price(days)
    monkeypatch.setattr("xlbond.reading.readers.read_date", None)
    texts = days.astype(str)
    for column in (texts, texts.tolist(), pd.Series(texts), pd.Series(texts, dtype="category")):
        assert np.array_equal(price(column), expected)


def test_a_gap_or_a_slip_in_an_iso_column_does_not_make_it_a_parse_a_row(monkeypatch):
    texts = (np.datetime64("2000-01-01") + np.arange(5000)).astype(str).tolist()
    expected = price(texts)
    texts[0], texts[7], texts[9], texts[11] = "", np.nan, "2000-02-30", "12 Jan 2000"
    expected[[0, 7, 9]] = np.nan
    parsed = []

    def read_date(written, order):
        parsed.append(written)
        return text.read_date(written, order)

    monkeypatch.setattr("xlbond.reading.readers.read_date", read_date)
    np.testing.assert_array_equal(xlbond.price(texts, *XLERATOR[1:], errors="coerce"), expected)
    assert len(parsed) <= 3
