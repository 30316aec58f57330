"""The cluster picture in pyvis: nodes can be dragged, and physics switched on."""

from pathlib import Path
from typing import Any

import numpy as np

from clustering.figures.scene import Scene
from clustering.figures.theme import GREY, INK, PLATE, translucent

MOST_DRAGGABLE = 3_000  # nodes; the canvas that pyvis draws on is slow beyond that

_OPTIONS = {
    "nodes": {"shape": "dot", "borderWidth": 0, "font": {"size": 11, "color": GREY}},
    "edges": {"smooth": False, "width": 1},
    "layout": {"improvedLayout": False},
    "interaction": {"tooltipDelay": 100},
    "physics": {"enabled": False, "stabilization": False, "solver": "forceAtlas2Based"},
    "captions": {"plate": PLATE, "ink": INK},
}


def draggable(scene: Scene) -> str:
    """A self-contained HTML page of the scene.

    The node and edge lists are filled directly, since pyvis's `add_edge` is quadratic, and the template is
    our own, since pyvis's fetches from the internet and treats tooltips as HTML.
    """
    from jinja2 import FileSystemLoader
    from pyvis.network import Network  # slow to import: it loads IPython

    network = Network(cdn_resources="in_line")
    network.nodes = _nodes(scene)
    opacity = scene.edge_opacity(0), scene.edge_opacity(1)
    network.edges = [
        {"from": source, "to": target, "color": translucent(scene.palette[shade], opacity[shade > 0])}
        for (source, target), shade in zip(scene.edges.tolist(), scene.edge_shades.tolist(), strict=True)
    ]
    network.options = _OPTIONS
    network.templateEnv.loader = FileSystemLoader([Path(__file__).parent / "templates", network.template_dir])
    network.path = "draggable.html"
    return str(network.generate_html())


def _nodes(scene: Scene) -> list[dict[str, Any]]:
    scale = scene.scale
    pixels = (scene.points - scene.points.mean(axis=0)) * [scale, -scale]
    nodes = [
        {
            "id": number,
            "x": round(x, 1),
            "y": round(y, 1),
            "size": round(float(scene.diameters[number]) / 2, 1),
            "color": translucent(scene.palette[scene.shades[number]], scene.opacities[number]),
            "title": f"{scene.names[number]}\nCluster {scene.clusters[number]}",
            "cluster": int(scene.clusters[number]),
        }
        for number, (x, y) in enumerate(pixels.tolist())
    ]
    for caption in scene.captions:
        nodes[caption.node]["plate" if caption.plate else "label"] = caption.text.partition("\n")[0]
        if caption.plate:  # where it stands, from the middle of its cluster, which it follows
            middle = np.median(scene.points[scene.clusters == scene.clusters[caption.node]], axis=0)
            across, up = ((caption.x, caption.y) - middle) * scale
            nodes[caption.node]["offset"] = [round(across), -round(up + caption.lift)]
    return nodes
