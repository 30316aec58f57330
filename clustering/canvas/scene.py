"""What a canvas is asked to show."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from clustering.canvas.packing import Part
from clustering.errors import InputError
from clustering.graph import Graph
from clustering.result import Clustering
from clustering.support.arrays import Floats

if TYPE_CHECKING:
    from clustering.local import LocalCluster


@dataclass(frozen=True, eq=False)
class Extension:
    """One more JavaScript module, whose default export the canvas calls with its controls and `data`.

    `data` holds JSON values and one-dimensional NumPy arrays, which arrive as typed arrays. The controls
    are described in js/extension.js.
    """

    source: str
    data: Mapping[str, Any]

    @cached_property
    def part(self) -> Part:
        return Part.of({"source": self.source, "data": self.data})


@dataclass(frozen=True, eq=False)
class Scene:
    """A clustering, or a bare graph, with a position for each node.

    `layout` is the kind of the positions ("force", "grouped" or "file"), and `layouts` are the kinds to
    offer. `confidence` has a value from 0 to 1 for each node. `undo` and `redo` say in words what these
    would do, and are empty when there is nothing to do. `title` names saved pictures. Without
    `labels` no node or cluster is named until the user asks for that.

    A new `lookup` is framed. `selected` (a cluster's id) and `colour_by` ("cluster", "confidence",
    "potential", "length" or "attribute:NAME") take effect when they change, and the user is free in between.
    """

    subject: Clustering | Graph
    positions: Floats
    _: KW_ONLY
    layout: str = ""
    layouts: Sequence[str] = ()
    lookup: LocalCluster | None = None
    confidence: Floats | None = None
    selected: int | None = None
    colour_by: str = ""
    undo: str = ""
    redo: str = ""
    title: str = ""
    labels: bool = True
    extension: Extension | None = None

    def __post_init__(self) -> None:
        if np.shape(self.positions) != (self.graph.n_nodes, 2) or not np.isfinite(self.positions).all():
            raise InputError(
                f"The positions need an x and a y, both finite, for each of {self.graph.n_nodes:,} nodes."
            )

    @property
    def result(self) -> Clustering | None:
        return self.subject if isinstance(self.subject, Clustering) else None

    @property
    def graph(self) -> Graph:
        return self.subject.graph if isinstance(self.subject, Clustering) else self.subject
