"""A clustering as one HTML file to send. Every list has a limit, so that the file stays small."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import plotly.graph_objects as go
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from plotly.offline import get_plotlyjs

from clustering.analysis.explain import card, centrality, cluster_names
from clustering.demos import DEMOS
from clustering.figures.cluster_map import cluster_map, map_note
from clustering.figures.curves import curve_charts
from clustering.figures.neighbourhood import boundary_chart, neighbourhood, surroundings
from clustering.figures.palette import cluster_colours, hex_colours
from clustering.figures.picture import draw
from clustering.figures.scene import build_scene, drawing
from clustering.figures.theme import GREY
from clustering.graph import Graph
from clustering.layout.map import map_level
from clustering.methods.registry import METHOD_NAMES, get_method
from clustering.reproduce import recipe
from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints
from clustering.support.paths import Place, atomically
from clustering.support.progress import Progress, silent
from clustering.support.wording import counted, shortened
from clustering.version import __version__

if TYPE_CHECKING:
    from clustering.local import LocalCluster

__all__ = ["report_html", "write_report"]

_MOST_DRAWN = 5_000  # nodes; a larger graph gets the cluster map
_MOST_CARDS = 24
_MOST_ROWS = 500
_MOST_MEMBERS = 200
_MOST_LOOKUP_PICTURES = 12
_PICTURE_SIZE = (940, 620)


def report_html(
    result: Clustering,
    *,
    title: str | None = None,
    names: Mapping[int, str] | None = None,
    positions: Floats | None = None,
    colours: Ints | None = None,
    lookups: Iterable[LocalCluster] = (),
    progress: Progress | None = None,
) -> str:
    """A page that shows and explains a clustering. It opens offline, and prints.

    `names` are the user's own names for some clusters. `positions` and `colours` (from `cluster_colours`)
    say how to draw it; by default it is laid out anew. `lookups` are local clusters in the same graph.

    >>> import clustering, clustering.demos
    >>> result = clustering.cluster(clustering.demos.load_demo("karate"), "ganc")
    >>> "<title>Karate club</title>" in report_html(result)
    True
    """
    progress, graph = progress or silent, result.graph
    demo = DEMOS.get(graph.origin.name) if graph.origin.kind == "demo" else None
    source = demo.title if demo else graph.origin.name

    progress(0.0, "Naming the clusters")
    titles = cluster_names(result, names)
    progress(0.2, "Drawing the picture")
    picture, colours = _picture(result, titles, positions, colours)
    progress(0.6, "Describing the clusters")
    rows = _rows(result, titles, colours)
    groups = [row for row in rows[:_MOST_CARDS] if row["size"] > 1]
    cards = [row | _card(result, row["cluster"], names) for row in groups]
    progress(0.8, "Drawing the curves and lookups")
    curves = [
        {"title": name, "reading": reading, "figure": _embedded(figure)}
        for name, reading, figure in curve_charts(result)
    ]
    nearby = [_lookup(graph, near, at < _MOST_LOOKUP_PICTURES) for at, near in enumerate(lookups)]
    page = _template().render(
        title=(title or "").strip() or source,
        source=source,
        credit=demo and demo.credit,
        graph=graph,
        result=result,
        method=get_method(result.method).title if result.method in METHOD_NAMES else result.method,
        n_groups=int(np.count_nonzero(result.totals.size > 1)),
        kept_inside=result.totals.inner.sum() / result.totals.volume.sum() if graph.n_edges else None,
        picture=picture,
        cards=cards,
        rows=rows,
        curves=curves,
        lookups=nearby,
        recipe=recipe(result),
        version=__version__,
        plotly=get_plotlyjs(),
    )
    progress(1.0, "Done")
    return page


def write_report(result: Clustering, path: Place, **options: Any) -> None:
    """Write `report_html` to a file. It appears whole or not at all, and never over the graph's own file."""
    with atomically(path, result.graph.origin) as file:
        file.write(report_html(result, **options).encode(errors="replace"))


def _picture(
    result: Clustering, titles: list[str], positions: Floats | None, colours: Ints | None
) -> tuple[dict[str, Any], Ints]:
    """The nodes or the cluster map, and the colours that the rest of the page must match."""
    if is_map := result.graph.n_nodes > _MOST_DRAWN:
        colours, level = cluster_colours(result) if colours is None else colours, map_level(result)
        figure, note = cluster_map(result, level, colours, titles, _PICTURE_SIZE), map_note(level)
    else:
        positions, colours = drawing(result, positions, colours)
        scene = build_scene(
            result, positions, colours, measure=None, titles=titles, node_names=True, size=_PICTURE_SIZE
        )
        figure, note = draw(scene), scene.note
    return {"figure": _embedded(figure), "is_map": is_map, "note": note}, colours


def _embedded(figure: go.Figure) -> dict[str, Any]:
    """A figure as plain data, drawn in SVG: WebGL prints blank or blurred, and some machines forbid it."""
    plain = json.loads(figure.to_json())
    for trace in plain["data"]:
        trace["type"] = trace["type"].removesuffix("gl")
    return plain


def _rows(result: Clustering, titles: list[str], colours: Ints) -> list[dict[str, Any]]:
    table = result.table().head(_MOST_ROWS)
    tints = np.where(table["size"] > 1, hex_colours(colours[:_MOST_ROWS]), GREY)
    return table.assign(name=titles[:_MOST_ROWS], colour=tints).to_dict("records")


def _card(result: Clustering, cluster: int, names: Mapping[int, str] | None) -> dict[str, Any]:
    nodes = np.flatnonzero(result.labels == cluster)
    central = nodes[np.argsort(-centrality(result)[nodes].astype(np.float32), kind="stable")[:_MOST_MEMBERS]]
    return {
        "about": card(result, cluster, names, top=3),
        "members": [result.graph.display_names[node] for node in central.tolist()],
    }


def _lookup(graph: Graph, near: LocalCluster, drawn: bool) -> dict[str, Any]:
    note = surroundings(graph, [near]).note  # also refuses a lookup from another graph
    members = [graph.display_names[graph.index[name]] for name in near.members[:_MOST_MEMBERS]]
    return {
        "near": near,
        "seeds": members[: len(near.seeds)],
        "members": members,
        "picture": _embedded(neighbourhood(graph, [near], (520, 360))) if drawn else None,
        "note": note,
        "boundary": _embedded(boundary_chart(near)) if drawn and near.curve else None,
        "recipe": recipe(near, graph),
    }


def _template() -> Any:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"counted": counted, "number": _number, "settings": _settings, "short": shortened}
    return environment.get_template("report.html")


def _number(value: float, form: str = ",") -> str:
    return format(value, form) if np.isfinite(value) else "–"


def _settings(values: Mapping[str, Any]) -> str:
    return ", ".join(f"{name} = {'automatic' if value is None else value}" for name, value in values.items())
