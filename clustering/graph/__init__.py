"""The graph that everything else works on, and the records that it was made of."""

from clustering.graph.core import Graph, Points
from clustering.graph.modes import Projection
from clustering.graph.rows import Rows
from clustering.support.origin import Origin

__all__ = ["Graph", "Origin", "Points", "Projection", "Rows"]
