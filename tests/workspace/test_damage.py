"""Whatever has happened to a file, it either opens or gives an InputError."""

import io
import json
import zipfile
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from clustering import InputError
from clustering.reproduce import recipe
from clustering.workspace import load_workspace

pytestmark = pytest.mark.sweep

GOOD = Path(__file__).with_name("version-1.atlas").read_bytes()
ENTRIES = {
    name: zipfile.ZipFile(io.BytesIO(GOOD)).read(name)
    for name in zipfile.ZipFile(io.BytesIO(GOOD)).namelist()
}


def with_entry(name, content):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for entry, data in (ENTRIES | {name: content}).items():
            if data is not None:
                archive.writestr(entry, data)
    return io.BytesIO(file.getvalue())


def with_value(path, value):
    manifest = place = json.loads(ENTRIES["workspace.json"])
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return with_entry("workspace.json", json.dumps(manifest))


def with_column(entry, column, values):
    table = pd.read_parquet(io.BytesIO(ENTRIES[f"{entry}.parquet"])).assign(**{column: values})
    return with_entry(f"{entry}.parquet", table.to_parquet())


def paths(value, path=()):
    inner = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, item in inner:
        yield (*path, key)
        yield from paths(item, (*path, key))


def test_a_newer_file_asks_for_an_upgrade():
    newer = json.dumps({"format": "cluster-atlas-workspace", "version": 2})
    with pytest.raises(InputError, match=r"newer Cluster Atlas, in format version 2.*Upgrade"):
        load_workspace(with_entry("workspace.json", newer))


def test_additions_within_a_version_are_ignored():
    assert len(load_workspace(with_value(["runs", 0, "colour"], "red")).runs) == 2
    assert len(load_workspace(with_entry("thumbnail.png", b"")).runs) == 2


@pytest.mark.parametrize("content", [b"", b"source,target\n", GOOD[:100], GOOD[:-30]], ids=len)
def test_another_file_or_a_part_of_one(content):
    with pytest.raises(InputError, match="not a Cluster Atlas workspace"):
        load_workspace(io.BytesIO(content))


def test_a_missing_file(tmp_path):
    with pytest.raises(InputError, match="Cannot open"):
        load_workspace(tmp_path / "gone.atlas")


@pytest.mark.parametrize("entry", ENTRIES)
def test_each_entry_lost_or_cut_short(entry):
    for content in (None, ENTRIES[entry][:-9]):
        with pytest.raises(InputError, match=r"damaged|not a Cluster Atlas workspace"):
            load_workspace(with_entry(entry, content))


def test_a_changed_byte_never_changes_the_work_unnoticed():
    refused = 0
    for place in np.random.default_rng(0).integers(len(GOOD), size=80):
        content = bytearray(GOOD)
        content[place] ^= 0x55
        try:
            work = load_workspace(io.BytesIO(content))
        except InputError:
            refused += 1
        else:
            assert (work.graph.adjacency.sum(), work.runs[0].labels.sum()) == (49, 4)
    assert refused > 60


@pytest.mark.parametrize(
    ("entry", "column", "values", "fault"),
    [
        ("graphs/0/nodes", "name", "same", "same name"),
        ("graphs/0/edges", "target", 8, "wrong end"),
        ("graphs/0/edges", "source", -1, "wrong end"),
        ("graphs/0/edges", "target", 7, "listed twice"),
        ("graphs/0/edges", "weight", 0.0, "not a positive number"),
        ("graphs/0/edges", "weight", np.nan, "incomplete"),
        ("runs/0/labels", "cluster", [0, 2] * 4, "misnumbered"),
        ("runs/0/labels", "cluster", -1, "misnumbered"),
        ("runs/0/labels", "cluster", [[0]] * 8, "nested"),
        ("runs/0/curves", "nassoc", "high", "curves"),
        ("runs/0/merges", "gone", 0, "merges"),
        ("runs/0/merges", "kept", 99, "merges"),
        ("runs/0/leaves", "leaf", [0, 1, 2, 3, 4, 5, 6, 99], "merges"),
        ("positions", "x", np.inf, "position"),
        ("lookups/0/members", "node", list("abcd"), "lookup"),
    ],
)
def test_tables_that_do_not_fit(entry, column, values, fault):
    with pytest.raises(InputError, match=f"damaged.*{fault}"):
        load_workspace(with_column(entry, column, values))


@pytest.mark.parametrize(
    ("path", "value", "fault"),
    [
        (["format"], "other", "another program"),
        (["version"], 0, "version"),
        (["current"], 2, "current run"),
        (["graph"], 5, "graph"),
        (["runs", 0, "graph"], 1, "wrong number of rows"),
        (["runs", 1, "names"], {"2": "Nobody"}, "no cluster"),
    ],
)
def test_a_manifest_that_does_not_fit(path, value, fault):
    with pytest.raises(InputError, match=f"damaged.*{fault}"):
        load_workspace(with_value(path, value))


def test_a_value_of_the_wrong_type_anywhere_is_refused_or_harmless():
    opened = 0
    for path in paths(json.loads(ENTRIES["workspace.json"])):
        with suppress(InputError):
            work = load_workspace(with_value(path, [[]]))
            assert all(len(run.table()) == 2 and recipe(run).python for run in work.runs)
            opened += 1
    assert 0 < opened < 40  # settings and details may hold anything


def test_a_small_file_that_unpacks_to_too_much():
    long_text = with_column("graphs/0/attributes", "team", "x" * 500_000)
    with pytest.raises(InputError, match="more than 2 MB once unpacked"):
        load_workspace(long_text, max_bytes=2_000_000)
    assert load_workspace(long_text).graph.n_nodes == 8
