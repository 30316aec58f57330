"""Seeded properties: what was written is read back."""

import csv
import io
import json
import random

import networkx as nx
import pandas as pd
import pytest
import scipy.io

from clustering import Clustering, as_graph
from clustering.export import export_bytes
from tests.io.helpers import edges, read, values, weighted

pytestmark = pytest.mark.sweep

AWKWARD = [
    "007",
    "7",
    "1e3",
    "NA",
    "null",
    "Zoë",
    "李",
    "a b",
    "Li, A",
    "x;y",
    'say "hi"',
    "C#",
    "#go",
    "<b>",
    "R&D",
]
AWKWARD += ["=1+1", "it's", "50%", "a|b", "[1]", "{", "graph", "-1", "a->b", "//", "*Edges"]


def random_network(seed):
    rng = random.Random(seed)
    n = rng.randint(4, len(AWKWARD))
    network = nx.gnm_random_graph(n, rng.randint(n, 2 * n), seed=seed)
    network = nx.relabel_nodes(network, dict(enumerate(rng.sample(AWKWARD, n))))
    for *_, data in network.edges(data=True):
        data["weight"] = rng.choice([float(rng.randint(1, 9)), rng.random(), 10 ** rng.uniform(-9, 9)])
    nx.set_node_attributes(network, {node: rng.randint(0, 3) for node in network}, "team")
    return network


def in_bytes(write):
    def written(network):
        file = io.BytesIO()
        write(network, file)
        return file.getvalue()

    return written


def frame(network):
    lone = [(node, None, None) for node in nx.isolates(network)]
    return pd.DataFrame([*network.edges(data="weight"), *lone], columns=["source", "target", "weight"])


def dot(network):
    name = {node: json.dumps(node, ensure_ascii=False) for node in network}
    links = [f'{name[a]} -- {name[b]} [weight="{weight}"]' for a, b, weight in network.edges(data="weight")]
    return "graph {\n" + "\n".join([*name.values(), *links]) + "}"


def exported(format):
    def written(network):
        graph = as_graph(network)
        places = [[node, -node] for node in range(graph.n_nodes)]
        return export_bytes(Clustering(graph, graph.components, "components"), format, positions=places)

    return written


WRITERS = {
    "csv": lambda network: frame(network).to_csv(),
    "tsv": lambda network: frame(network).to_csv(sep="\t", index=False).encode("utf-16"),
    "german": lambda network: frame(network).to_csv(sep=";", decimal=",", index=False, lineterminator="\r\n"),
    "quoted": lambda network: frame(network).to_csv(sep=" ", index=False, quoting=csv.QUOTE_NONNUMERIC),
    "matrix": lambda network: nx.to_pandas_adjacency(network).to_csv(),
    "parquet": lambda network: frame(network).to_parquet(),
    "xlsx": in_bytes(
        lambda network, file: frame(network).to_excel(
            file, engine="xlsxwriter", engine_kwargs={"options": {"strings_to_formulas": False}}
        )
    ),
    "gml": in_bytes(nx.write_gml),
    "graphml": in_bytes(nx.write_graphml),
    "gexf": in_bytes(nx.write_gexf),
    "node-link": lambda network: json.dumps(nx.node_link_data(network, edges="links")),
    "adjacency": lambda network: json.dumps(nx.adjacency_data(network)),
    "cytoscape": lambda network: json.dumps(nx.cytoscape_data(network)),
    "dot": dot,
    "our graphml": exported("graphml"),
    "our gexf": exported("gexf"),
}


@pytest.mark.parametrize("writer", WRITERS)
def test_what_was_written_is_read_back(writer):
    for seed in range(12):
        network = random_network(seed)
        graph = read(WRITERS[writer](network))
        shown = dict(zip(graph.names, graph.display_names, strict=True))
        assert sorted(shown.values()) == sorted(network), seed
        found = weighted(
            *((shown[one], shown[other], weight) for (one, other), weight in edges(graph).items())
        )
        assert found == pytest.approx(weighted(*network.edges(data="weight")), rel=1e-14), seed
        if "ml" in writer or writer.endswith(("gexf", "link", "scape")):
            teams = {shown[name]: team for name, team in values(graph, "team").items()}
            assert teams == dict(network.nodes(data="team")), seed


def metis(network):
    lists = [
        " ".join(f"{other + 1} {data['weight']}" for other, data in network[node].items()) for node in network
    ]
    return "\n".join([f"{len(network)} {network.size()} 1", *lists, ""])


NUMBERED_WRITERS = {
    "pajek": in_bytes(nx.write_pajek),
    "mtx": in_bytes(lambda network, file: scipy.io.mmwrite(file, nx.to_scipy_sparse_array(network))),
    "array": in_bytes(lambda network, file: scipy.io.mmwrite(file, nx.to_numpy_array(network))),
    "metis": metis,
}


@pytest.mark.parametrize("writer", NUMBERED_WRITERS)
def test_numbered_nodes_are_read_back_in_order(writer):
    for seed in range(12):
        network = nx.convert_node_labels_to_integers(random_network(seed))
        nx.set_node_attributes(network, "a", "team")
        graph = read(NUMBERED_WRITERS[writer](network))
        assert graph.adjacency.toarray() == pytest.approx(nx.to_numpy_array(network), rel=1e-14), seed


@pytest.mark.parametrize("write", [nx.write_edgelist, nx.write_weighted_edgelist, nx.write_adjlist])
def test_the_lists_of_networkx_are_read_back(write):
    for seed in range(20):
        network = nx.convert_node_labels_to_integers(random_network(seed))
        expected = edges(as_graph(network, weight="none" if write is nx.write_adjlist else "weight"))
        assert edges(read(in_bytes(write)(network))) == expected, seed
