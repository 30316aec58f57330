"""What a method declares, and what it hands back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

from clustering.parameters import Parameter
from clustering.support.arrays import Labels

if TYPE_CHECKING:
    import pandas as pd

    from clustering.hierarchy import Hierarchy
    from clustering.measures.coherence import EdgeLengths


@dataclass
class Outcome:
    """A method's raw result. Labels are non-negative, in any order. See `Clustering` for the rest.

    `coarser` and `finer` are its other levels, each list coarsest first. They nest with one another and with
    `labels`. Their labels and warnings are their own, and their details are added to this one's.
    """

    labels: Labels
    warnings: list[str] = field(default_factory=list)
    curves: pd.DataFrame | None = None
    hierarchy: Hierarchy | None = None
    lengths: EdgeLengths | None = None
    details: dict[str, Any] = field(default_factory=dict)
    coarser: list[Outcome] = field(default_factory=list)
    finer: list[Outcome] = field(default_factory=list)


class Cost(NamedTuple):
    """A forecast of a run, good to a small factor."""

    seconds: float
    memory: float  # bytes


class Returns(NamedTuple):
    """What a method's results have beside their labels, so that a page can ask without knowing the method.

    `curves` are the columns of `Clustering.curves` beside k. Setting each parameter of `k_from` to a k of
    those curves gives the clustering at that point.
    """

    curves: tuple[str, ...] = ()
    k_from: tuple[str, ...] = ("k",)
    hierarchy: bool = False
    lengths: bool = False
    levels: bool = False
    verdict: bool = False  # the details "why" and "evidence"


@dataclass(frozen=True)
class Method:
    """One way to cluster a whole graph.

    ``run(graph, seed, progress, **parameters)`` gets checked parameters and a graph with at least one edge,
    perhaps in several components. ``cost(graph, **parameters)`` must be instant; a method whose work is
    nearly linear in the edges needs none. `uses_signs` says that negative edges push their ends apart.
    """

    name: str
    title: str
    when: str
    run: Callable[..., Outcome]
    parameters: tuple[Parameter, ...] = ()
    uses_weights: bool = True
    uses_seed: bool = True
    cost: Callable[..., Cost] | None = None
    uses_signs: bool = False
    returns: Returns = field(default_factory=Returns)
