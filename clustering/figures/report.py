"""A clustering as one HTML file to send. Every list has a limit, so that the file stays small."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from clustering.analysis.explain import card, centrality, cluster_names
from clustering.canvas import Scene, Section
from clustering.canvas.bundle import script
from clustering.canvas.page import IN_A_FILE, embedded
from clustering.demos import DEMOS
from clustering.evidence import GRADES
from clustering.figures.curves import curve_charts
from clustering.figures.neighbourhood import boundary_chart, surroundings
from clustering.figures.palette import Colours, chosen_colours, coloured, colours_of
from clustering.graph import Graph
from clustering.layout import KINDS, arrange, force_layout
from clustering.levels import Annotation
from clustering.methods.registry import METHOD_NAMES, get_method
from clustering.reproduce import recipe
from clustering.result import Clustering
from clustering.support.arrays import Floats
from clustering.support.paths import Place, atomically
from clustering.support.progress import Progress, silent
from clustering.support.wording import counted, shortened
from clustering.version import __version__

if TYPE_CHECKING:
    import plotly.graph_objects as go

    from clustering.local import LocalCluster

__all__ = ["report_html", "write_report"]

_MOST_CARDS = 24  # besides those of clusters that the user has named or written a note on
_MOST_ROWS = 500
_MOST_MEMBERS = 200
_MOST_LOOKUP_PICTURES = 12
_HEIGHTS = {"picture": 700, "lookup": 380}  # pixels


def report_html(
    result: Clustering,
    *,
    title: str | None = None,
    names: Mapping[int, str] | None = None,
    positions: Floats | None = None,
    layout: str | None = None,
    colours: Colours | None = None,
    lookups: Iterable[LocalCluster] = (),
    sections: Iterable[Section] = (),
    progress: Progress | None = None,
) -> str:
    """A page that shows and explains a clustering. It opens offline, and prints.

    `names` are the user's own names for some clusters. `positions` and `colours` (from `cluster_colours`)
    say how to draw it; by default it is laid out anew. `layout` is the kind to lay out ("force", "grouped" or
    "file"), or the kind that `positions` are. `lookups` are local clusters in the same graph, and `sections`
    further parts, such as a timeline's.

    >>> import clustering, clustering.demos
    >>> result = clustering.cluster(clustering.demos.load_demo("karate"), "ganc")
    >>> "<title>Karate club</title>" in report_html(result)
    True
    """
    progress, graph = progress or silent, result.graph
    demo = DEMOS.get(graph.origin.name) if graph.origin.kind == "demo" else None
    source = demo.title if demo else graph.origin.name
    title = (title or "").strip() or source

    progress(0.0, "Laying out the graph")
    if positions is None:
        positions, layout = arrange(result, layout, progress=lambda done, step: progress(0.3 * done, step))
    result = _dressed(result, names or {}, colours)
    scene = Scene(result, np.asarray(positions), layout=layout or "", title=title)
    picture = embedded(
        scene, _HEIGHTS["picture"], progress=lambda done, step: progress(0.3 + 0.4 * done, step)
    )
    progress(0.7, "Checking against chance")
    verdict, rows = result.verdict, _rows(result)
    groups = [row for row in rows if row["size"] > 1 and not row["piece"]]
    described = [
        row for at, row in enumerate(groups) if at < _MOST_CARDS or row["cluster"] in result.annotated
    ]
    progress(0.85, "Drawing the curves and lookups")
    curves = [
        {"title": name, "reading": reading, "figure": _plain(figure)}
        for name, reading, figure in curve_charts(result)
    ]
    nearby = [_lookup(graph, near, at < _MOST_LOOKUP_PICTURES) for at, near in enumerate(lookups)]
    page = _template().render(
        title=title,
        source=source,
        credit=demo and demo.credit,
        graph=graph,
        result=result,
        verdict=verdict,
        method=get_method(result.method).title if result.method in METHOD_NAMES else result.method,
        n_groups=int(np.count_nonzero((result.totals.size > 1) & ~result.is_piece)),
        kept_inside=result.totals.inner.sum() / result.totals.volume.sum() if graph.n_edges else None,
        picture=picture,
        limits=IN_A_FILE,
        placing=KINDS.get(layout or "", ""),
        cards=[row | _card(result, row["cluster"]) for row in described],
        rows=rows,
        grades=GRADES,
        notes=_notes(result, {row["cluster"] for row in described}),
        curves=curves,
        lookups=nearby,
        sections=[(each, each.scene and embedded(each.scene, each.height, each.panel)) for each in sections],
        recipe=recipe(result),
        version=__version__,
        canvas=script("page"),
        plotly=_plotly() if curves or any(lookup["boundary"] for lookup in nearby) else "",
    )
    progress(1.0, "Done")
    return page


def write_report(result: Clustering, path: Place, **options: Any) -> None:
    """Write `report_html` to a file. It appears whole or not at all, and never over the graph's own file."""
    with atomically(path, result.graph.origin) as file:
        file.write(report_html(result, **options).encode(errors="replace"))


def _dressed(result: Clustering, names: Mapping[int, str], colours: Colours | None) -> Clustering:
    """`result` with the caller's names and colours as its own."""
    if not names and colours is None:
        return result
    ids, titles, annotations = result.ids.tolist(), cluster_names(result, names), dict(result.annotations)
    for cluster in names:
        annotations[ids[cluster]] = annotations.get(ids[cluster], Annotation())._replace(name=titles[cluster])
    palette = dict(coloured(result).palette) | dict(zip(ids, chosen_colours(result, colours), strict=False))
    return replace(result, annotations=annotations, palette=palette)


def _plain(figure: go.Figure) -> dict[str, Any]:
    """A figure as plain data, drawn in SVG: WebGL prints blank or blurred, and some machines forbid it."""
    plain = json.loads(figure.to_json())
    for trace in plain["data"]:
        trace["type"] = trace["type"].removesuffix("gl")
    return plain


def _plotly() -> str:
    """Several megabytes, so a report has them only if it has charts."""
    from plotly.offline import get_plotlyjs

    return get_plotlyjs()


def _rows(result: Clustering) -> list[dict[str, Any]]:
    table = result.table().assign(name=cluster_names(result), colour=colours_of(result), id=result.ids)
    return table.sort_values("piece", kind="stable").head(_MOST_ROWS).to_dict("records")


def _card(result: Clustering, cluster: int) -> dict[str, Any]:
    nodes = np.flatnonzero(result.labels == cluster)
    central = nodes[np.argsort(-centrality(result)[nodes].astype(np.float32), kind="stable")[:_MOST_MEMBERS]]
    return {
        "about": card(result, cluster, top=3),
        "members": [result.graph.display_names[node] for node in central.tolist()],
    }


def _notes(result: Clustering, with_cards: set[int]) -> list[dict[str, Any]]:
    """The notes that no card shows: those on other levels, and on small pieces."""
    return [
        {"name": cluster_names(level)[cluster], "id": level.ids[cluster], "note": annotation.note}
        for level in result.levels
        for cluster, annotation in level.annotated.items()
        if annotation.note and not (level is result and cluster in with_cards)
    ]


def _lookup(graph: Graph, near: LocalCluster, drawn: bool) -> dict[str, Any]:
    around = surroundings(graph, [near])  # also refuses a lookup from another graph
    members = [graph.display_names[graph.index[name]] for name in near.members[:_MOST_MEMBERS]]
    scene = Scene(around.part, force_layout(around.part), lookup=near) if drawn else None
    return {
        "near": near,
        "seeds": members[: len(near.seeds)],
        "members": members,
        "picture": scene and embedded(scene, _HEIGHTS["lookup"], panel=False),
        "boundary": _plain(boundary_chart(near)) if drawn and near.curve else None,
        "n_drawn": int(around.inside.sum()),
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
