"""Work that cannot be interrupted is watched from another thread."""

import threading

import networkx as nx
import pytest

import clustering
from clustering.export import export
from clustering.methods import baselines
from clustering.support.progress import watched


class Cancelled(Exception):
    pass


def cancel_once(started):
    def progress(done, step):
        if started.is_set():
            raise Cancelled

    return progress


def test_reports_come_in_order_on_the_callers_thread_and_errors_pass():
    heard = []

    def work(report):
        for share in (0.25, 0.5):
            report(share, "Working")
        return "done"

    assert watched(work, lambda done, step: heard.append((done, threading.get_ident()))) == "done"
    assert [each for each in dict.fromkeys(heard) if each[0]] == [
        (share, threading.get_ident()) for share in (0.25, 0.5)
    ]
    with pytest.raises(ZeroDivisionError):
        watched(lambda report: 1 / 0, lambda done, step: None)


def test_leiden_is_cancelled_while_its_library_is_still_busy(monkeypatch):
    started, released = threading.Event(), threading.Event()
    monkeypatch.setattr(baselines, "leiden_labels", lambda *_: (started.set(), released.wait(60)))
    with pytest.raises(Cancelled):
        clustering.cluster(clustering.as_graph(nx.path_graph(4)), "leiden", progress=cancel_once(started))
    released.set()


def test_label_propagation_reports_from_inside_networkx_and_keeps_its_labels():
    network, shares = nx.gnm_random_graph(3000, 4000, seed=0), []
    graph = clustering.as_graph(network)
    result = clustering.cluster(graph, "label-propagation", 3, lambda done, step: shares.append(done))
    assert any(0.3 < share < 1 for share in shares)
    same = nx.empty_graph(graph.n_nodes)
    same.add_edges_from(zip(*(ends.tolist() for ends in graph.edges()[:2]), strict=True))
    for group in nx.community.fast_label_propagation_communities(same, seed=3):
        for part in nx.connected_components(same.subgraph(group)):
            assert (result.labels == result.labels[min(part)]).sum() == len(part)


def test_a_cancelled_export_leaves_no_file(tmp_path, monkeypatch):
    started, released = threading.Event(), threading.Event()
    monkeypatch.setattr(
        "clustering.export.formats.write_tables", lambda *_: (started.set(), released.wait(60))
    )
    result = clustering.cluster(clustering.as_graph(nx.path_graph(4)))
    with pytest.raises(Cancelled):
        export(result, tmp_path / "out.csv", cancel_once(started))
    released.set()
    assert not list(tmp_path.iterdir())
