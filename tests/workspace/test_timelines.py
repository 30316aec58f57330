import io
import json
import zipfile
from functools import cache

import pytest

from clustering import InputError, timeline
from clustering.demos import load_demo
from clustering.workspace import Document, Workspace, load_workspace, save_workspace
from clustering.workspace.commands import NameInTimeline, SetAttributes, SetTimeline
from clustering.workspace.folder import SaveFolder


@cache
def story():
    return timeline(load_demo("reorganisation"), "4W", method="ganc").renamed(1, "Mine")


def saved():
    file = io.BytesIO()
    save_workspace(Workspace(story().graph, timeline=story()), file)
    return io.BytesIO(file.getvalue())


def test_a_timeline_comes_back_from_a_file_and_from_autosave(tmp_path):
    SaveFolder(tmp_path).save(Workspace(story().graph, timeline=story()), {})
    for work in (load_workspace(saved()), SaveFolder(tmp_path).open().workspace):
        again = work.timeline
        assert all(table.equals(story().tables()[name]) for name, table in again.tables().items())
        assert (again.settings, again.names[1], again.summary()) == (
            story().settings,
            "Mine",
            story().summary(),
        )


@pytest.mark.parametrize(
    "damage",
    [
        {"events": [{"window": 99, "kind": "born", "before": [], "after": [0]}]},
        {"events": [{"window": 1, "kind": "merged", "before": [0], "after": []}]},
        {"names": {"999": "Nobody"}},
        {"length": "soon"},
        {"axis": {}},
        {"settings": {}},
        {"members": "timeline/windows.parquet"},
    ],
)
def test_a_damaged_timeline_is_refused(damage):
    file = io.BytesIO()
    with zipfile.ZipFile(saved()) as whole, zipfile.ZipFile(file, "w") as broken:
        for name in whole.namelist():
            content = whole.read(name)
            if name == "workspace.json":
                manifest = json.loads(content)
                content = json.dumps(manifest | {"timeline": manifest["timeline"] | damage})
            broken.writestr(name, content)
    with pytest.raises(InputError, match="damaged"):
        load_workspace(file)


def test_names_outlast_another_window_and_a_node_table_and_can_be_undone():
    graph = story().graph
    document = Document(Workspace(graph, timeline=story()))
    other = document.apply(SetTimeline(timeline(graph, "3W", method="ganc"))).timeline

    def members(of):
        return set(of.tables()["members"].query("name == 'Mine' and window == 0")["node"])

    assert members(other) == members(story())
    document.apply(NameInTimeline(0, "Yours"))
    joined = graph.replace(attributes=graph.attributes.assign(floor=1))
    kept = document.apply(SetAttributes(joined, joined)).timeline
    assert kept.graph is joined and kept.names[0] == "Yours"
    assert [document.undo().timeline for _ in range(3)][1:] == [other, story()]
    with pytest.raises(InputError, match="other nodes"):
        Document(load_demo("karate")).apply(SetTimeline(story()))
