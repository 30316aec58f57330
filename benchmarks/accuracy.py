"""Auto beside igraph's Leiden and Infomap, by agreement with known groups.

python -m benchmarks.accuracy [real] [planted] [weighted] [others] [--seeds N]
"""

import argparse
import random
from collections.abc import Callable, Iterator, Mapping

import numpy as np
from sklearn.metrics import adjusted_mutual_info_score

import clustering
from benchmarks.harness.report import print_table
from benchmarks.inputs.families import OTHERS, PLANTED, REAL, WEIGHTED, Known
from benchmarks.inputs.graphs import to_igraph

_PARTS = {"real": REAL, "planted": PLANTED, "weighted": WEIGHTED, "others": OTHERS}


def agreement_rows(graphs: Mapping[str, Callable[[], Known]], seeds: int) -> Iterator[list[object]]:
    """Each contender's mean AMI over the seeds, a row a graph, and then the means over the graphs."""
    means = []
    for name, build in graphs.items():
        graph, groups = build()
        peer, scores = to_igraph(graph), []
        for seed in range(seeds):
            random.seed(seed)  # igraph draws from Python's generator
            ours = clustering.cluster(graph, seed=seed)
            levels = [adjusted_mutual_info_score(groups, level.labels) for level in ours.levels]
            leiden = peer.community_leiden("modularity", weights="weight", n_iterations=-1).membership
            infomap = peer.community_infomap("weight", trials=1).membership
            peers = (adjusted_mutual_info_score(groups, labels) for labels in (leiden, infomap))
            scores.append([levels[ours.level], max(levels), *peers])
        means.append(np.mean(scores, axis=0))
        yield [name, *means[-1]]
    yield ["**mean**", *np.mean(means, axis=0)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(_PARTS)}; by default all")
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    if not set(arguments.parts) <= set(_PARTS):
        parser.error(f"the parts are {', '.join(_PARTS)}")
    for part in arguments.parts or _PARTS:
        header = [f"AMI, {part}", "Auto", "Its best level", "Leiden", "Infomap"]
        print_table(header, agreement_rows(_PARTS[part], arguments.seeds))


if __name__ == "__main__":
    main()
