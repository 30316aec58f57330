"""What an alluvial chart of a timeline shows: which clusters, in which order, and what flows between them."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from clustering.support.arrays import Ints
from clustering.temporal.story import Timeline

MOST_BANDS = 24  # more are thinner than a pointer can hit; the other clusters share one band


class Alluvial(NamedTuple):
    """Band b, from the top, is the cluster `clusters[b]`, where −1 stands for all that have no band.

    `sizes` has a row a window and a column a band. A row of `flows` is a window, the band that some nodes
    left since the last window with records, the band that they are in now, and their number.
    """

    clusters: Ints
    sizes: Ints
    flows: Ints


def alluvial(story: Timeline, most: int = MOST_BANDS) -> Alluvial:
    """The chart of the `most` clusters with the most members over all windows."""
    moves, k = story.changes, story.n_clusters
    largest = np.argsort(-story.sizes.sum(axis=0), kind="stable")[:most]
    traffic = sparse.csr_array((np.ones(len(moves)), (moves["from"], moves["to"])), shape=(k, k))
    among = traffic[largest][:, largest].toarray()
    clusters = np.append(largest[_side_by_side(among + among.T)], np.full(int(k > most), -1))
    band = np.full(k, len(largest))
    band[clusters[: len(largest)]] = np.arange(len(largest))

    windows, _, ids = story.entries
    sizes = np.zeros((len(story.windows), len(clusters)), np.int64)
    np.add.at(sizes, (windows, band[ids]), 1)
    busy = np.flatnonzero(sizes.any(axis=1))
    flows = pd.DataFrame({"window": moves["window"], "from": band[moves["from"]], "to": band[moves["to"]]})
    flows = flows[flows["from"] != flows["to"]].groupby(["window", "from", "to"]).size().reset_index()
    table = flows.to_numpy(np.int64).reshape(-1, 4)
    # A node that was away for a while may come from a band that is no longer there.
    before = busy[np.searchsorted(busy, table[:, 0]) - 1]
    return Alluvial(clusters, sizes, table[sizes[before, table[:, 1]] > 0])


def _side_by_side(traffic: np.ndarray) -> list[int]:
    """An order that keeps near those that exchange members: rows are joined, the busiest pair first."""
    rows = {band: [band] for band in range(len(traffic))}
    first, second = np.nonzero(np.triu(traffic))
    for pair in np.argsort(-traffic[first, second], kind="stable"):
        one, other = sorted(
            next(key for key, row in rows.items() if band in row) for band in (first[pair], second[pair])
        )
        if one != other:
            upper, lower = rows[one], rows.pop(other)
            ways = [[*a, *b] for a in (upper, upper[::-1]) for b in (lower, lower[::-1])]
            distances = np.abs(np.subtract.outer(*[np.arange(len(ways[0]))] * 2))
            rows[one] = min(ways, key=lambda way: (traffic[np.ix_(way, way)] * distances).sum())
    return [band for row in rows.values() for band in row]
