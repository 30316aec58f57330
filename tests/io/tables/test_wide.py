"""Tables with far more columns than are weighed."""

import io

import networkx as nx

from clustering.io.assembly import edges
from clustering.io.preview import preview

SPARE = 600
ROWS = [
    (["from", "to"], [f"note {at}" for at in range(SPARE)]),
    *(([f"n{a}", f"n{b}"], ["some words"] * SPARE) for a, b in nx.karate_club_graph().edges),
]


def previewed(rows, **options):
    return preview(io.StringIO("\n".join(map(",".join, rows))), **options)


def test_trying_the_readings_leaves_the_spare_columns_alone(monkeypatch):
    packed, compacted = [], edges.compacted
    monkeypatch.setattr(edges, "compacted", lambda *given: packed.append(1) or compacted(*given))
    seen = previewed(ends + spare for ends, spare in ROWS)
    assert (seen.offers[0].nodes, seen.offers[0].edges) == (34, 78)
    assert len(seen.graph.records.columns) == 2 + SPARE
    assert len(packed) < 2 * SPARE


def test_ends_beyond_the_weighed_columns_are_read_once_named():
    rows = [spare + ends for ends, spare in ROWS]
    assert "What is one row?" in str(previewed(rows).error)
    graph = previewed(rows, source="from", target="to").graph
    assert (graph.n_nodes, graph.n_edges) == (34, 78)
