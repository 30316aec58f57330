import io
from datetime import timedelta

import numpy as np
import pandas as pd
import pytest

from clustering import InputError, as_graph, read_graph, timeline
from clustering.prepare import prepare
from clustering.support.times import parse_times
from clustering.temporal.windows import cut, default_length

QUICK = {"method": "ganc"}


def triangles(times):
    """Two triangles at each of these times."""
    rows = [(*pair, time) for time in times for pair in ("ab", "bc", "ac", "xy", "yz", "xz")]
    return pd.DataFrame(rows, columns=["source", "target", "time"])


def read(frame):
    return read_graph(io.StringIO(frame.to_csv(index=False)))


@pytest.mark.parametrize(
    ("window", "frequency"), [("1h", "h"), ("day", "D"), ("1W", "W"), ("1M", "M"), ("1Q", "Q"), ("1Y", "Y")]
)
def test_windows_are_the_periods_of_the_calendar(window, frequency):
    span = {"h": 3e5, "D": 3e6}.get(frequency, 1e8)
    stamps = pd.to_datetime(np.random.default_rng(0).integers(1.6e9, 1.6e9 + span, 300), unit="s")
    times = parse_times(stamps)
    windows = cut(times, window)
    first, after = windows.spans(times)
    assert (after == first + 1).all()
    assert (times.axis.column(windows.starts)[first] == stamps.to_period(frequency).start_time).all()


def test_a_length_can_be_written_in_many_ways():
    times = parse_times(["2024-01-03", "2024-03-01"])
    ways = ["7D", "7 days", "168h", 7, "7", timedelta(7), pd.Timedelta("7D"), np.timedelta64(7, "D")]
    assert {tuple(cut(times, way).starts) for way in ways} == {
        tuple(times.extent[0] + 604_800 * np.arange(9))
    }


@pytest.mark.parametrize("window", [0, -1, "soon", "", "1m", "3 parsecs", float("nan"), True])
def test_a_length_that_is_none_is_refused(window):
    with pytest.raises(InputError, match="window"):
        timeline(as_graph(triangles(range(3))), window)


def test_a_step_makes_windows_overlap():
    story = timeline(as_graph(triangles(range(6))), 3, 1, **QUICK)
    assert story.table()["start"].unique().tolist() == [0, 1, 2, 3]
    assert story.records.tolist() == [18] * 4


def test_fractions_fall_in_their_own_window():
    times = parse_times(np.arange(50) / 10)
    assert cut(times, 0.1).spans(times)[0].tolist() == list(range(50))


def test_thousands_of_windows_are_refused_with_a_better_one():
    graph = read(triangles(pd.date_range("2024-01-01", periods=30, freq="73h")))
    with pytest.raises(InputError, match="would give 127,021 windows") as refusal:
        timeline(graph, "1min")
    (remedy,) = refusal.value.remedies.values()
    assert 10 < len(timeline(graph, **remedy, **QUICK).windows) <= 100


def test_the_default_window_is_round_and_has_enough_records():
    rng = np.random.default_rng(0)

    def default(records):
        days = pd.Timestamp("2024-01-01") + pd.to_timedelta(rng.integers(0, 240, records), "D")
        ends = dict(zip(("source", "target"), rng.integers(0, 200, (2, records)), strict=True))
        rows = as_graph(pd.DataFrame({**ends, "time": days})).rows
        return default_length(parse_times(rows.times), rows).written

    assert (default(50_000), default(2_500)) == ("1W", "1M")


def test_day_and_month_are_asked_for_only_when_time_is_used():
    graph = read(triangles(["03/04/2024", "05/04/2024"]))
    with pytest.raises(InputError, match="date_order"):
        timeline(graph, "1M")
    assert len(timeline(graph, "1M", date_order="dmy", **QUICK).windows) == 1
    assert len(timeline(prepare(graph, date_order="mdy"), "1M", **QUICK).windows) == 3


def test_bad_times_leave_a_static_graph_and_are_counted():
    records = triangles(["2024-01-01", "2024-01-02", "2024-01-03"])
    records.loc[[3, 4, 9], "time"] = ["", "", "soon"]
    story = timeline(read(records), **QUICK)
    assert story.graph.n_edges == 6 and story.records.tolist() == [4, 5, 6]
    assert [note[:15] for note in story.notes] == ["Left out 2 rows", "Left out 1 row "]
    with pytest.raises(InputError, match="no dates"):
        timeline(read_graph(io.StringIO("source,target,time\na,b,soon\nb,c,later"), time="time"))
    with pytest.raises(InputError, match="no time"):
        timeline(as_graph(records[["source", "target"]]))


def test_a_stray_date_is_pointed_out():
    graph = read(triangles(["1970-01-01", *pd.date_range("2024-01-01", periods=40).astype(str)]))
    assert any("Nearly all records" in warning for warning in timeline(graph, **QUICK).warnings)


def test_gexf_intervals_put_an_edge_in_every_window_that_they_touch():
    edges = """<edge source="a" target="b" start="2001" end="2003"/><edge source="b" target="c" start="2003"/>
        <edge source="c" target="d"><spells><spell start="2001" end="2001"/><spell start="2004" end="2004"/>
        </spells></edge>"""
    nodes = "".join(f'<node id="{name}"/>' for name in "abcd")
    text = f'<gexf><graph mode="dynamic"><nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>'
    table = timeline(read_graph(io.StringIO(text)), 1, **QUICK).table()
    assert table.groupby("start")["node"].sum().to_dict() == {
        2001: "abcd",
        2002: "ab",
        2003: "abc",
        2004: "bcd",
    }
