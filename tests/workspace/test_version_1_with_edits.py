"""A file that release 1.1.0 saved, with the keys that it added to version 1. Never write it anew."""

import hashlib
from pathlib import Path

import pytest

from clustering.workspace import load_workspace

FILE = Path(__file__).with_name("version-1-with-edits.atlas")


@pytest.fixture(scope="module")
def work():
    return load_workspace(FILE)


def test_the_file_is_untouched():
    digest = "3ab51a8f7a221f091ed37a5c8e04a98ff90a7cc7ee6e0f7c5e0177d34c344cfe"
    assert hashlib.sha256(FILE.read_bytes()).hexdigest() == digest


def test_records_and_signs(work):
    records = work.graph.records
    assert len(records) == 60
    assert records.iloc[-1].tolist() == ["Ann", "Pat", -3, "2024-01-08", "text"]
    assert work.graph.opposed.data.tolist() == [6, 6]


def test_levels_ids_and_edits(work):
    (run,) = work.runs
    assert (run.level, [level.ids.tolist() for level in run.levels]) == (1, [[4, 5], [0, 1, 2, 3, 6]])
    assert run.members(4) == ["Pat"]
    assert [step.action for step in run.edits] == ["rename", "recolour", "note", "move"]
    own = run.annotated[0]
    assert (own.name, own.colour, own.note) == ("The A team", "#112233", "Ask Ann.")


def test_layout_and_timeline(work):
    assert (work.layout, work.positions[-1].tolist()) == ("force", [30, 31])
    assert (len(work.timeline.table()), work.timeline.names[0]) == (32, "Early birds")
