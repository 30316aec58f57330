"""Compile every kernel into numba's disk cache, so that no later click waits: python -m clustering.warmup"""

import atexit
import os
import subprocess
import sys

import numpy as np

from clustering.support.compilation import kernel
from clustering.support.kernel_cache import all_kernel_sources, is_cached

_SOURCES = int(all_kernel_sources()[:15], 16)


@kernel
def _finished() -> int:
    """Compiled last, and keyed on all the others, so its place in the cache says that they are there."""
    return _SOURCES


def warm_up() -> None:
    """Run everything once on a small graph, the most used first."""
    import clustering
    from clustering.analysis.centrality import pagerank_with_priors
    from clustering.generators import lfr
    from clustering.layout import arrange
    from clustering.local import LOCAL_METHODS
    from clustering.measures.diameter import diameters
    from clustering.methods.registry import METHOD_NAMES
    from clustering.prepare import prepare

    graph = lfr()
    result = clustering.cluster(graph)
    for kind in ("grouped", "force"):
        arrange(result, kind)
    result.table()
    pagerank_with_priors(graph, np.arange(graph.n_nodes) // 2)
    for name in LOCAL_METHODS:
        clustering.local_cluster(graph, graph.names[0], name)
    for name in METHOD_NAMES:
        clustering.cluster(graph, name)
    diameters(graph, result.labels)
    clustering.cluster(lfr(mixing=0.9)).judged()
    prepare(graph, link="similarity")
    _finished()


def warm_up_in_background() -> None:
    """If need be, warm up in a process of its own: compiling on a thread would stall the caller's others."""
    if not is_cached(_finished):
        quiet = subprocess.DEVNULL
        process = subprocess.Popen([sys.executable, "-P", "-m", __name__], stdin=quiet, stdout=quiet)
        atexit.register(process.terminate)


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(10)
    warm_up()
