from datetime import date

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from clustering.errors import InputError
from clustering.support.times import parse_times


def stamps(times):
    return pd.DatetimeIndex(times.axis.column(times.starts))


@pytest.mark.parametrize(
    ("form", "precision"),
    [
        ("%Y-%m-%d %H:%M:%S", "s"),
        ("%Y-%m-%dT%H:%M:%SZ", "s"),
        ("%Y/%m/%d", "D"),
        ("%d/%m/%Y %H:%M", "min"),
        ("%m/%d/%Y %I:%M:%S %p", "s"),
        ("%d.%m.%y", "D"),
        ("%m/%d/%y", "D"),
        ("%d-%b-%y", "D"),
        ("%B %d, %Y at %I%p", "h"),
        ("%a, %d %b %Y %H:%M:%S -0700 (PDT)", "s"),
        ("%a %b %d %H:%M:%S +0000 %Y", "s"),
        ("%d/%b/%Y:%H:%M:%S +0100", "s"),
        ("%Y%m%d", "D"),
        ("%Y%m%d%H%M%S", "s"),
        ("%Y年%m月%d日", "D"),
    ],
)
def test_what_strftime_writes_is_read_back(form, precision):
    moments = pd.to_datetime(np.random.default_rng(0).integers(1.6e9, 1.7e9, 200), unit="s")
    assert (stamps(parse_times(moments.strftime(form))) == moments.floor(precision)).all()


@pytest.mark.parametrize(
    ("column", "first"),
    [
        (["2024-03", "2024-04"], "2024-03-01"),
        (["Mar-24"], "2024-03-01"),
        (["Q2 2024"], "2024-04-01"),
        (["2024-W02"], "2024-01-08"),
        (["3. März 2024"], "2024-03-03"),
        (["March 3rd, 2024"], "2024-03-03"),
        ([date(2024, 3, 3), None], "2024-03-03"),
        ([1709424000, 0], "2024-03-03"),
        (["1709424000000"], "2024-03-03"),
        (pa.chunked_array([["2024-03-03"]]).dictionary_encode(), "2024-03-03"),
        (pd.to_datetime(["2024-03-03 09:00"]).tz_localize("Asia/Tokyo"), "2024-03-03 09:00"),
    ],
)
def test_other_forms_of_a_date(column, first):
    assert stamps(parse_times(column))[0] == pd.Timestamp(first)


def test_years_numbers_and_times_of_day_stay_what_they_are():
    for column, kind, values in [
        (["1998", "2004"], "year", [1998, 2004]),
        ([0, 31220], "number", [0, 31220]),
        (["1,5", "2"], "number", [1.5, 2]),
        (["08:30", "1:15 pm"], "clock", [30600, 47700]),
    ]:
        times = parse_times(column)
        assert (times.axis.kind, times.starts.tolist()) == (kind, values)


def test_time_zones_are_brought_to_the_commonest():
    times = parse_times(["2024-03-03 09:00+01:00", "2024-03-03 10:00+01:00", "2024-03-03 09:00-05:00"])
    assert stamps(times).hour.tolist() == [9, 10, 15]


@pytest.mark.parametrize("column", [["03/04/2024", "05/04/2024"], ["03/04/2024", "13/04/2024", "04/13/2024"]])
def test_day_and_month_are_never_guessed(column):
    with pytest.raises(InputError, match="date_order") as raised:
        parse_times(column)
    read = {caption: stamps(parse_times(column, **fix))[0] for caption, fix in raised.value.remedies.items()}
    assert read == {
        "Day first: 3 Apr 2024": pd.Timestamp("2024-04-03"),
        "Month first: 4 Mar 2024": pd.Timestamp("2024-03-04"),
    }


def test_rows_without_a_time_are_counted():
    times = parse_times(["2024-01-01", "", None, "soon", "2024-02-30", "2024-01-02"])
    assert times.rows.tolist() == [0, 5]
    assert times.notes == (
        "Left out 2 rows without a time.",
        "Left out 2 rows whose time could not be read, such as 'soon'.",
    )


@pytest.mark.parametrize("column", [["red", "green"], [None], [np.nan], [], ["[,]"], ["[]"]])
def test_a_column_without_any_time_is_refused(column):
    with pytest.raises(InputError, match="no dates"):
        parse_times(column)


def test_intervals_are_there_from_start_to_end():
    times = parse_times(["<[2001, 2003]; [2007, ]>", "[2002, 2004)", "2005; 2009", "", "[, 2001]"])
    there = {
        year: np.flatnonzero(times.between(year, year)).tolist() for year in (2001, 2003, 2004, 2005, 2050)
    }
    assert there == {2001: [0, 4], 2003: [0, 1], 2004: [], 2005: [2], 2050: [0]}


def test_an_end_includes_its_whole_day_month_or_year():
    times = parse_times(["2024-01-31 23:00", "2024-02-01 00:00", "2024-12-31 10:00", "2025-01-01 00:00"])
    ends = ["2024-01-31", date(2024, 1, 31), "2024-01", "2024-02-01 00:00", "2024-Q1", 2024]
    assert [times.between(end=end).sum() for end in ends] == [1, 1, 1, 2, 2, 3]
    with pytest.raises(InputError, match="after the end"):
        times.between("2025", "2024")
    with pytest.raises(InputError, match="not a time"):
        times.between("soon")
