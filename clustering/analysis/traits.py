"""What the members of a cluster have in common: an event, an attribute's value, or a word in their labels.

All three are traits that a node has or lacks. One product of sparse matrices counts each trait in each
cluster, so the work follows the size of the graph, however many clusters there are.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from clustering.analysis.marks import CHANCE, Category, chance_of_at_least, descriptive_columns
from clustering.graph import Graph
from clustering.support.arrays import Floats, Ints, Labels, Mask

_LIFT = 2.0  # a trait that marks a cluster out is at least this many times as common in it as elsewhere
_WORD_OR_BREAK = re.compile(r"[^\W\d_]{3,}|\n")  # shorter runs of letters are initials and codes


class Kind(NamedTuple):
    """What it takes for a trait of one kind to mark a cluster out."""

    share: float  # of the members must have it
    fewest: int  # members must have it
    is_tested: bool  # against chance


# The clusters were found from the events, so a test against chance would say nothing of those.
EVENTS = Kind(0.1, 2, False)
VALUES = Kind(0.25, 3, True)
WORDS = Kind(0.3, 3, True)


class Traits(NamedTuple):
    """`holders` has a row a node and a column a trait. Only the nodes in `eligible` could have any."""

    kind: Kind
    holders: sparse.csr_array
    texts: Sequence[str]
    sources: Sequence[str]  # for each trait, its attribute or its kind of node
    eligible: Mask


class Telling(NamedTuple):
    """The traits that mark clusters out. Those of cluster c run from `starts[c]`, the most telling first."""

    traits: Traits
    starts: Ints
    found: Ints
    inside: Floats  # the share of the members that have each
    outside: Floats  # and of the other nodes

    def of(self, cluster: int, top: int) -> range:
        return range(self.starts[cluster], min(self.starts[cluster] + top, self.starts[cluster + 1]))


def telling_traits(graph: Graph, labels: Labels) -> list[Telling]:
    """For each kind of trait that the graph has, those that mark each cluster out. Events come first."""
    kinds = graph.derived("traits", lambda: [_events(graph), _values(graph), _words(graph)])
    return [_telling(traits, labels) for traits in kinds if traits and traits.holders.nnz]


def _telling(traits: Traits, labels: Labels) -> Telling:
    kind, k, nodes = traits.kind, int(labels.max()) + 1, np.flatnonzero(traits.eligible)
    members = sparse.csr_array((np.ones(len(nodes)), (labels[nodes], nodes)), shape=(k, len(labels)))
    counts, sizes, total = (members @ traits.holders).tocoo(), members.sum(axis=1), len(nodes)
    have, size, everywhere = counts.data, sizes[counts.row], counts.sum(axis=0)[counts.col]
    inside, outside = have / size, (everywhere - have) / np.maximum(total - size, 1)
    fair = (have >= kind.fewest) & (inside >= kind.share) & (inside >= _LIFT * outside) & (size < total)
    kept = np.flatnonzero(fair)
    if kind.is_tested:
        tests = np.count_nonzero(sizes >= kind.fewest) * len(traits.texts)
        kept = kept[chance_of_at_least(have[kept], size[kept], everywhere[kept], total) * tests <= CHANCE]
    # A trait's term in the divergence of the cluster from the whole graph: common here, and rare elsewhere.
    gain = inside[kept] * np.log(inside[kept] * total / everywhere[kept])
    kept = kept[np.lexsort((counts.col[kept], -gain, counts.row[kept]))]
    starts = np.searchsorted(counts.row[kept], np.arange(k + 1))
    return Telling(traits, starts, counts.col[kept], inside[kept], outside[kept])


def _events(graph: Graph) -> Traits | None:
    """The nodes of the other kind: those projected away, or else the targets."""
    names, projection = graph.unprojected.mode_names, graph.projection
    if names is None:
        return None
    if projection is not None:
        links, shown = projection.memberships, projection.event_names
        eligible, kind = np.ones(graph.n_nodes, bool), names[projection.side == "source"]
    elif graph.modes is not None:
        links, shown, eligible, kind = graph.adjacency, list(graph.display_names), graph.modes == 0, names[1]
    else:
        return None
    return Traits(EVENTS, (links > 0).astype(np.float32), shown, [kind] * len(shown), eligible)


def _values(graph: Graph) -> Traits | None:
    columns = [column for column in descriptive_columns(graph) if isinstance(column, Category)]
    if not columns:
        return None
    blocks, texts, sources = [], [], []
    for column in columns:
        nodes = np.flatnonzero(column.codes >= 0)
        holders, common = _common(nodes, column.codes[nodes], graph.n_nodes, VALUES)
        blocks.append(holders)
        texts += [column.values[code] for code in common]
        sources += [column.name] * len(common)
    return Traits(VALUES, sparse.hstack(blocks, format="csr"), texts, sources, np.ones(graph.n_nodes, bool))


def _words(graph: Graph) -> Traits | None:
    """Words count as one whatever their case, and are spelt as they first were."""
    text = "\n".join([name.replace("\n", " ") for name in graph.display_names])
    codes, spellings = pd.factorize(np.array(_WORD_OR_BREAK.findall(f"\n{text}"), object))
    words = pd.factorize(np.array([word.casefold() for word in spellings], object))[0]
    nodes, is_word = np.cumsum(codes == 0) - 1, codes > 0
    if not is_word.any():
        return None
    holders, common = _common(nodes[is_word], words[codes[is_word]], graph.n_nodes, WORDS)
    texts = spellings[np.unique(words, return_index=True)[1][common]].tolist()
    return Traits(WORDS, holders, texts, ["label"] * len(texts), np.ones(graph.n_nodes, bool))


def _common(nodes: Ints, codes: Ints, n_nodes: int, kind: Kind) -> tuple[sparse.csr_array, Ints]:
    """Nodes by traits, for the traits that enough nodes have, and the codes of those."""
    holders = sparse.csr_array((np.ones(len(nodes), bool), (nodes, codes)), shape=(n_nodes, codes.max() + 1))
    common = np.flatnonzero(holders.sum(axis=0) >= kind.fewest)
    return holders[:, common].astype(np.float32), common
