"""Finding nodes by name or label: exactly, as one types, or as a guess at what was meant."""

from difflib import SequenceMatcher

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from clustering.errors import InputError
from clustering.graph import Graph
from clustering.support.wording import shortened

_SHORTLIST = 300
_ALIKE = 0.6
_LONGEST_QUERY = 40


def node_number(graph: Graph, node: object, node_match: str | None = None) -> int:
    """The node with this name, or else the only one with this label. Otherwise an InputError with hints.

    With `node_match` as "label", labels come first.
    """
    name = str(node)
    if node_match != "label" or not _labelled(graph, name):
        # Where nodes are named by their numbers, there is no need to build the index.
        number = int(name) if name.isdecimal() and len(name) < 12 else graph.n_nodes
        if number < graph.n_nodes and graph.names[number] == name:
            return number
        if name in graph.index:
            return graph.index[name]
    if len(labelled := _labelled(graph, name)[:5]) == 1:
        return labelled[0]
    shown, near = graph.display_names, search(graph, name, 5)
    hints = [
        repr(graph.names[other]) + ("" if shown[other] == graph.names[other] else f" ({shown[other]})")
        for other in labelled or near
    ]
    fault = "Several nodes have the label" if labelled else "The graph has no node named"
    hint = f" Did you mean {' or '.join(hints)}?" if hints else ""
    raise InputError(f"{fault} {shortened(name, 80)!r}.{hint}")


def rival_warning(graph: Graph, node: object, found: int) -> str | None:
    """A warning if `node` was taken as the name of `found`, and is the label of another node instead."""
    name = str(node)
    if graph.keys is not graph.names and not isinstance(node, str):  # the source's own key leaves no doubt
        return None
    if graph.display_names[found] == name or not (rivals := _labelled(graph, name)):
        return None
    return (
        f"{name!r} is ambiguous. It was taken as the id of the node with the label "
        f"{graph.display_names[found]!r}, but it is also the label of the node {graph.names[rivals[0]]!r}. "
        'Set node_match to "label" for that one, or to "id".'
    )


def _labelled(graph: Graph, label: str) -> list[int]:
    if graph.display_names is graph.names:
        return []
    labels = graph.derived("labels", lambda: pd.Index(graph.display_names, dtype=object))
    return labels.get_indexer_for(pd.Index([label], dtype=object)).tolist() if label in labels else []


def search(graph: Graph, text: str, limit: int = 10) -> list[int]:
    """The nodes whose name or label best matches `text`, whatever its case and accents.

    Whole matches come first, then those that start with the text, then those that contain it; each with the
    best-connected nodes first. If there are none, the nearest spellings stand in.
    """
    query = _folded(pa.array([text.strip().encode(errors="replace").decode()]))[0].as_py()
    if not query or not graph.n_nodes:
        return []
    words = graph.derived("search words", lambda: _words(graph))
    rows = np.flatnonzero(_contain(words, query))
    if len(rows):
        found = words.take(rows)
        partial = pc.not_equal(found, query).to_numpy(zero_copy_only=False)
        starts = pc.starts_with(found, query).to_numpy(zero_copy_only=False)
        rows = rows[np.lexsort((-graph.degrees[rows % graph.n_nodes], ~starts, partial))]
    else:
        rows = np.array(_spelt_alike(words, query[:_LONGEST_QUERY]), np.int64)
    return list(dict.fromkeys((rows[: 2 * limit] % graph.n_nodes).tolist()))[:limit]


def _words(graph: Graph) -> pa.Array:
    """Every name, followed by every label if there are labels."""
    labels = () if graph.display_names is graph.names else graph.display_names
    return _folded(pa.array([*graph.names, *labels], pa.large_string()))


def _folded(words: pa.Array) -> pa.Array:
    if not pc.all(pc.string_is_ascii(words)).as_py():
        words = pc.replace_substring_regex(pc.utf8_normalize(words, "NFKD"), r"[\x{300}-\x{36f}]", "")
    return pc.utf8_lower(words)


def _contain(words: pa.Array, part: str) -> np.ndarray:
    return pc.match_substring(words, part).to_numpy(zero_copy_only=False)


def _spelt_alike(words: pa.Array, query: str) -> list[int]:
    """Rows of words that resemble the query. Shared pairs of letters make a shortlist for difflib."""
    shared = -0.3 * np.abs(pc.utf8_length(words).to_numpy() - len(query))
    for pair in sorted({query[at : at + 2] for at in range(len(query))}):
        shared += _contain(words, pair)
    rows = np.argsort(-shared, kind="stable")[:_SHORTLIST]
    likeness = {
        row: SequenceMatcher(None, query, word[: 2 * _LONGEST_QUERY]).ratio()
        for row, word in zip(rows.tolist(), words.take(rows).to_pylist(), strict=True)
    }
    return sorted((row for row in likeness if likeness[row] >= _ALIKE), key=lambda row: -likeness[row])
