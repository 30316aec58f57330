"""Each paper's figures beside ours: python -m benchmarks.papers.

Exits with status 1 if a figure misses what is required of it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from sklearn.metrics import adjusted_rand_score

from benchmarks.harness.report import print_table
from benchmarks.inputs.graphs import cond_mat, labelled, lfr
from clustering import Clustering, Graph, cluster, generators
from clustering.demos import load_demo

_RUNS = 100
_ORDERS = 50


class Figure(NamedTuple):
    method: str
    what: str
    paper: str
    ours: object
    required: str = ""
    met: bool = True


def at_least(method: str, what: str, paper: str, ours: float, least: float) -> Figure:
    return Figure(method, what, paper, ours, f"≥ {least:g}", ours >= least)


def exactly(method: str, what: str, paper: int, ours: int) -> Figure:
    return Figure(method, what, str(paper), ours, f"= {paper}", ours == paper)


def within(method: str, what: str, paper: str, ours: float, margin: float) -> Figure:
    return Figure(method, what, paper, ours, f"± {margin:g}", abs(ours - float(paper)) <= margin)


def mean_nassoc(graph: Graph, method: str, k: int, **options: object) -> float:
    return cluster(graph, method, 0, None, k=k, **options).nassoc / k


def reordered(graph: Graph, method: str) -> list[Clustering]:
    """The method's results under random orders of the nodes, which break its ties differently."""
    orders = (np.random.default_rng(seed).permutation(graph.n_nodes) for seed in range(_ORDERS))
    return [cluster(graph.subgraph(order), method) for order in orders]


def cohen() -> Iterator[Figure]:
    for name, graph in (("30 groups of 30", generators.groups()), ("4-cliques", generators.linked_cliques())):
        for method, least in (("barycentric", 96), ("spring", 90)):
            found = (cluster(graph, method, seed).labels for seed in range(_RUNS))
            exact = sum(adjusted_rand_score(graph.attributes["group"], labels) == 1 for labels in found)
            yield at_least(method, f"{name}: exact recoveries in {_RUNS} runs", "100", exact, least)
    clique = generators.groups(1, 30, inside=1)
    whole = sum(cluster(clique, "barycentric", seed).n_clusters == 1 for seed in range(_RUNS))
    yield at_least("barycentric", f"a clique of 30: whole in {_RUNS} runs", "cut by chance", whole, _RUNS)
    graph, planted = lfr(100_000, 0.3)
    agreement = adjusted_rand_score(planted, cluster(graph, "barycentric").labels)
    yield at_least("barycentric", "LFR(100,000, 0.3): ARI", "–", agreement, 0.99)
    for name in ("email-Eu-core", "polblogs"):
        sizes = cluster(labelled(name)[0], "barycentric").totals.size
        yield Figure("barycentric", f"{name}: share of the largest cluster", "–", sizes[0] / sizes.sum())


def tabatabaei_coates_rabbat() -> Iterator[Figure]:
    first, second = cluster(generators.ring_of_cliques(24, 5), "ganc").details["peaks"][:2]
    yield exactly("ganc", "ring of 24 cliques: highest peak", 24, first)
    yield exactly("ganc", "ring of 24 cliques: next peak", 12, second)
    karate, books, football = (labelled(name)[0] for name in ("karate", "polbooks", "football"))
    yield exactly("ganc", "karate: chosen k", 3, cluster(karate, "ganc").n_clusters)
    yield within("ganc", "karate: NAssoc/k at k = 2", "0.872", mean_nassoc(karate, "ganc", 2), 0.001)
    yield exactly("ganc", "polbooks: chosen k", 2, cluster(books, "ganc").n_clusters)
    yield within("ganc", "polbooks: NAssoc/k at k = 3", "0.88", mean_nassoc(books, "ganc", 3), 0.005)
    yield Figure("ganc", "football: chosen k", "13", cluster(football, "ganc").n_clusters)
    ks, counts = np.unique([each.n_clusters for each in reordered(football, "ganc")], return_counts=True)
    tally = ", ".join(f"{k} ({count}×)" for k, count in zip(ks, counts, strict=True))
    yield Figure("ganc", f"football: chosen k in {_ORDERS} node orders", "13", tally)
    yield Figure("ganc", "football: NAssoc/k at k = 11", "0.704", mean_nassoc(football, "ganc", 11))

    authors = cond_mat()
    for k, paper in ((2121, "0.784"), (526, "0.902"), (82, "0.957"), (37, "0.970")):
        yield within("ganc", f"Cond-Mat: NAssoc/k at k = {k}", paper, mean_nassoc(authors, "ganc", k), 0.002)
    for k, paper in ((82, "0.784"), (2121, "0.669")):
        for local_search, note in ((True, ""), (False, ", no local search")):
            ours = mean_nassoc(authors, "multilevel", k, local_search=local_search)
            yield at_least("multilevel", f"Cond-Mat: NAssoc/k at k = {k}{note}", paper, ours, float(paper))

    small = (("karate", karate, 2), ("polbooks", books, 3), ("football", football, 11))
    for normalisation, papers in (
        ("meila-shi", ("0.869", "0.88", "0.696")),
        ("ng-jordan-weiss", ("0.872", "0.82", "0.701")),
    ):
        for (name, graph, k), paper in zip(small, papers, strict=True):
            ours = mean_nassoc(graph, "spectral", k, normalisation=normalisation)
            yield Figure("spectral", f"{name}, {normalisation}: NAssoc/k at k = {k}", paper, ours)


def white_smyth() -> Iterator[Figure]:
    football = labelled("football")[0]
    for result, k, q, least in (
        (cluster(football, "spectral-1", k_max=25), "11", "0.602", 0.6),
        (cluster(football, "spectral-2", k_max=25), "10", "0.553", 0.55),
        (cluster(football, "newman"), "6", "0.556", 0.545),
    ):
        yield Figure(result.method, "football: k", k, result.n_clusters)
        yield at_least(result.method, "football: Q", q, result.modularity, least)
    qs = [each.modularity for each in reordered(football, "newman")]
    yield Figure(
        "newman", f"football: Q in {_ORDERS} node orders", "0.556", f"{min(qs):.3f} to {max(qs):.3f}"
    )
    yield Figure("spectral-1", "karate: k and Q", "–", _k_and_q(cluster(labelled("karate")[0], "spectral-1")))
    science = load_demo("wordnet-science")
    for embedding, paper in (("transition", "12, 0.696"), ("normalised-q", "alike"), ("plain-q", "lower")):
        result = cluster(science, "spectral-1", k_max=50, embedding=embedding)
        yield Figure("spectral-1", f'WordNet "science", {embedding}: k and Q', paper, _k_and_q(result))


def _k_and_q(result: Clustering) -> str:
    return f"{result.n_clusters}, {result.modularity:.3f}"


def slides() -> Iterator[Figure]:
    graph = generators.spirals()
    agreement = adjusted_rand_score(graph.attributes["group"], cluster(graph, "spectral", k=2).labels)
    yield at_least("spectral", "two spirals: ARI", "–", agreement, 1)


def main() -> None:
    figures = [*cohen(), *tabatabaei_coates_rabbat(), *white_smyth(), *slides()]
    rows = ((*figure[:4], figure.required + ("" if figure.met else " MISSED")) for figure in figures)
    print_table(["Method", "Figure", "Paper", "Ours", "Required"], rows)
    raise SystemExit(not all(figure.met for figure in figures))


if __name__ == "__main__":
    main()
