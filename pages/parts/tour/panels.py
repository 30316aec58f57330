"""What a stop of the tour consists of."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import plotly.graph_objects as go

from clustering import Clustering
from clustering.canvas import Scene
from clustering.support.arrays import Floats
from pages.parts.tour.films import Shot


class Panel(NamedTuple):
    """A chart, a picture or a film, under a heading in Markdown, with its share of the page's width."""

    heading: str
    content: go.Figure | Scene | list[Shot]
    width: float = 1.0
    clickable: bool = False


@dataclass(frozen=True)
class Stop:
    """`result` is the run to open on the explorer's `page`, along with the widgets' `choices` and `seeds`."""

    title: str
    text: str
    panels: list[Panel]
    result: Clustering
    page: str = "Clusters"
    choices: Mapping[str, Any] = field(default_factory=dict)
    seeds: tuple[str, ...] = ()
    positions: Floats | None = None
