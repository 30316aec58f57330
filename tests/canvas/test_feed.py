"""What Python sends to a canvas, and what it makes of the letters that come back."""

import shutil
import subprocess
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

import clustering
from clustering import InputError, cluster, edit, generators
from clustering.canvas import Feed, Scene
from clustering.canvas.excerpt import Limits
from clustering.canvas.packing import pack, unpack
from clustering.canvas.page import embedded
from clustering.demos import load_demo


@pytest.fixture(scope="module")
def ring():
    return cluster(clustering.as_graph(nx.ring_of_cliques(6, 5)), "ganc", k=6)


def scene_of(subject, **more):
    count = getattr(subject, "graph", subject).n_nodes
    return Scene(subject, np.column_stack([np.arange(count), np.zeros(count)]), **more)


def opened(message):
    whole = unpack(message)
    return whole["view"], {name: unpack(part.tobytes()) for name, part in whole["parts"].items()}


def letter(*events, wishes=None, missing=()):
    numbered = [{"number": number, "kind": kind, "arguments": details} for number, kind, details in events]
    return {"sender": "a", "number": 1, "wishes": wishes or {}, "events": numbered, "missing": missing}


def test_arrays_come_back_as_they_went():
    content = {"odd": np.arange(3, dtype=np.uint8), "next": [np.linspace(0, 1, 5)], "text": "é\ud800"}
    back = unpack(pack(content))
    assert back["odd"].tolist() == [0, 1, 2] and back["text"] == content["text"]
    assert np.array_equal(back["next"][0], content["next"][0])


def test_only_what_changed_is_sent(ring):
    feed = Feed()

    def sent(result):
        return set(opened(feed.message(scene_of(result), {}))[1])

    assert sent(ring) == {"graph", "layout", "clusters", "style"}
    assert sent(ring) == set()
    assert sent(edit.rename(ring, 0, "Mine")) == {"style"}
    assert sent(edit.merge(ring, [0, 1])) == {"clusters", "style"}
    feed.receive(letter(missing=["graph"]), {})
    assert sent(ring) == {"graph"}


def test_an_event_that_comes_twice_is_handled_once_and_a_refusal_is_shown(ring):
    feed, heard = Feed(), []

    def refuse():
        raise InputError("Not that.")

    handlers = {"level": lambda level: heard.append(level), "undo": refuse}
    feed.receive(letter((1, "level", {"level": 4})), handlers)
    feed.receive(letter((1, "level", {"level": 4}), (2, "undo", {})), handlers)
    view, _ = opened(feed.message(scene_of(ring), handlers))
    assert heard == [4]
    assert view["receipt"]["events"] == 2
    assert view["notice"] == {"number": 2, "text": "Not that.", "refused": True}


def test_directions_signs_and_kinds_of_node_travel():
    arcs = {("a", "b"), ("b", "a"), ("c", "b"), ("a", "d")}
    graph = opened(Feed().message(scene_of(clustering.as_graph(nx.DiGraph(sorted(arcs)))), {}))[1]["graph"]
    ends = [[graph["names"][node] for node in graph[side]] for side in ("sources", "targets")]
    edges = list(zip(*ends, graph["kinds"], strict=True))
    assert {(a, b) for a, b, kind in edges if kind & 1} | {(b, a) for a, b, kind in edges if kind & 2} == arcs

    camps = generators.camps(2, 20, 6)
    kinds = opened(Feed().message(scene_of(camps), {}))[1]["graph"]["kinds"]
    assert np.count_nonzero(kinds & 4) == camps.opposed.nnz // 2 > 0
    women = opened(Feed().message(scene_of(load_demo("southern-women")), {}))[1]["graph"]
    assert sorted(np.bincount(women["modes"])) == [14, 18]


def test_past_the_limit_nodes_are_fetched_by_region_and_by_name(ring):
    feed, scene = Feed(whole=Limits(12, 1000)), scene_of(ring)
    view, parts = opened(feed.message(scene, {}))
    assert not view["complete"]
    assert np.bincount(ring.labels[parts["graph"]["numbers"]]).tolist() == [2] * 6
    assert parts["clusters"][ring.level]["sizes"].tolist() == [5] * 6

    wishes = {"graphKey": view["graphKey"], "region": [2.5, -1, 8.5, 1], "query": "29"}
    feed.receive(letter(wishes=wishes), {})
    view, parts = opened(feed.message(scene, {}))
    assert view["complete"]
    assert parts["graph"]["numbers"].tolist() == [3, 4, 5, 6, 7, 8, 29]
    assert "the 12 nodes" in embedded(scene, 500, limits=Limits(12, 1000)).left_out[0]


def test_positions_must_suit_the_graph(ring):
    for positions in (np.zeros((3, 2)), np.full((30, 2), np.nan)):
        with pytest.raises(InputError, match="an x and a y"):
            Scene(ring, positions)


def test_corrections_in_a_notebook_can_be_read_from_python(ring):
    view, events = clustering.explore(ring, "grouped"), []

    def do(kind, **details):
        events.append((len(events) + 1, kind, details))
        view._handle_custom_msg(letter(events[-1]), [])

    first, second = ring.ids[:2].tolist()
    do("merge", clusters=[first, second], level=ring.level)
    do("rename", cluster=first, name="Both", level=ring.level)
    assert view.result.n_clusters == 5 and view.result.annotated[0].name == "Both"
    do("select", nodes=[], clusters=[first])
    assert set(view.selected) == ring.communities()[0] | ring.communities()[1]
    do("positions", nodes=[3], positions=[7, 8])
    assert view.positions[3].tolist() == [7, 8]
    do("split", cluster=second, level=ring.level)
    assert opened(view._message)[0]["notice"]["text"] == "That cluster is no longer there."
    for _ in range(4):
        do("undo")
    assert np.array_equal(view.result.labels, ring.labels) and not ring.is_edited
    do("lookup", nodes=[2])
    assert "2" in view.lookup.members
    with pytest.raises(InputError, match="not a Graph"):
        clustering.explore(ring.graph)


@pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")
def test_the_javascript_units():
    files = sorted(Path(__file__).parent.glob("js/*.test.js"))
    done = subprocess.run(["node", "--test", *files], capture_output=True, text=True, check=False)
    assert files and done.returncode == 0, done.stdout
