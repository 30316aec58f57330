"""Generated tables of known graphs give that graph or a question."""

import io
from collections import Counter

import pytest

from benchmarks.inputs.random_tables import random_table
from benchmarks.tables import outcome
from clustering import read_graph

pytestmark = pytest.mark.sweep


def test_nearly_every_table_gives_its_graph_or_a_question_that_leads_to_it():
    found = Counter(outcome(random_table(seed)) for seed in range(5000, 5200))
    assert found["right"] >= 160
    assert found["wrong"] + found["refused"] <= 3, found


def test_ticks_beside_ids_are_no_matrix_for_being_square():
    rows = [
        f"{100 + at}," + ",".join("1" if (at + club) % 3 == 0 else "" for club in range(5)) for at in range(6)
    ]
    graph = read_graph(io.StringIO("\n".join(["Member,Chess,Choir,Drama,Judo,Rowing", *rows])))
    assert (graph.n_nodes, graph.n_edges) == (11, 10)
