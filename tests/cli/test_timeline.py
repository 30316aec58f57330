import numpy as np
import pandas as pd
import pytest

from clustering import read_graph, timeline
from clustering.planted import merge_and_split, planted_records

QUICK = "timeline log.csv --method ganc --window 1D"


@pytest.fixture(autouse=True)
def log(atlas, tmp_path):
    """Six days of records, from 1 March 2024, with the day first."""
    records = planted_records(merge_and_split(4, 16, 6), 16, 0.05, np.random.default_rng(0))
    records["time"] = [f"{int(time) + 1:02}/03/2024" for time in records["time"]]
    records.to_csv(tmp_path / "log.csv", index=False)


def test_the_tables_are_the_librarys(atlas):
    outcome = atlas(f"{QUICK} --date-order dmy -o out.csv -o out.xlsx")
    story = timeline(read_graph("log.csv"), "1D", method="ganc", date_order="dmy")
    assert outcome.status == 0 and story.sentences()[0] in outcome.err
    sheets = pd.read_excel("out.xlsx", sheet_name=None, engine="openpyxl", dtype={"node": str})
    for name, table in story.tables().items():
        file = pd.read_csv("out.csv" if name == "members" else f"out-{name}.csv", dtype={"node": str})
        assert list(file) == list(table) == list(sheets[name.title()])
        assert len(file) == len(table) == len(sheets[name.title()]) > 0
    members = pd.read_csv("out.csv", dtype={"node": str}, parse_dates=["start"])
    assert members[list(story.table())].to_numpy().tolist() == story.table().to_numpy().tolist()


def test_a_workspace_keeps_its_timeline_until_another_is_asked_for(atlas):
    first = atlas(f"{QUICK} --date-order dmy").table()
    atlas(f"{QUICK} --date-order dmy -o work.atlas")
    assert atlas("timeline work.atlas").table().equals(first)
    assert atlas("timeline work.atlas --window 3D --method ganc").table()["window"].max() == 1
    assert "merged" in atlas("timeline work.atlas --only events").table()["kind"].tolist()


def test_mistakes_come_with_the_flags_that_mend_them(atlas):
    assert "Day first: 1 Mar 2024: --date-order dmy" in atlas(QUICK).mistake()
    assert "--window 1D" in atlas("timeline log.csv --date-order dmy --window 1min").mistake()
    assert "no time" in atlas("timeline ring.csv").mistake()
    assert "never overwritten" in atlas(f"{QUICK} -o log.csv").mistake()


def test_reports_hold_the_timeline(atlas, tmp_path):
    told = atlas(f"{QUICK} --date-order dmy -o direct.html -o work.atlas").err
    assert atlas("report work.atlas --method ganc -o saved.html").status == 0
    merge = next(line.strip() for line in told.splitlines() if "merged into" in line)
    assert all(merge in (tmp_path / name).read_text("utf-8") for name in ("direct.html", "saved.html"))
