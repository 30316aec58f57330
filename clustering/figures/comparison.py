"""Charts that compare clusterings: where the nodes flow between two, and a sweep of one parameter."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from clustering.analysis.comparison import Comparison
from clustering.figures.palette import HUES, hex_colours
from clustering.figures.theme import GREY, chart, escape_plotly, translucent
from clustering.support.arrays import Ints
from clustering.support.wording import counted, shortened

SWEEP_MEASURES = {
    "misclassified": "Misclassified nodes",
    "clusters": "Clusters",
    "modularity": "Modularity Q",
}

_MOST_A_SIDE = 16


def flow_diagram(
    comparison: Comparison,
    titles: tuple[Sequence[str], Sequence[str]],
    colours: tuple[Ints | Sequence[str], Ints | Sequence[str]],
) -> go.Figure:
    """The first's clusters on the left, the second's on the right, and a band for the nodes they share."""
    flows, names, tints, ends = comparison.flows, list[str](), list[str](), {}
    for side, title, colour in zip(("first", "second"), titles, colours, strict=True):
        clusters, places = np.unique(flows[side], return_inverse=True)
        ends[side] = len(names) + np.minimum(places, _MOST_A_SIDE)
        shown = clusters[:_MOST_A_SIDE]
        names += [escape_plotly(shortened(title[cluster], 36)) for cluster in shown]
        tints += hex_colours(np.asarray(colour)[shown])
        if len(shown) < len(clusters):
            names.append(counted(len(clusters) - len(shown), "smaller cluster"))
            tints.append(GREY)
    bands = flows.assign(**ends).groupby(["first", "second"], as_index=False)["nodes"].sum()
    sankey = {
        "type": "sankey",
        "valueformat": ",d",
        "node": {"label": names, "color": tints, "pad": 14, "thickness": 14, "line": {"width": 0}},
        "link": {
            "source": bands["first"],
            "target": bands["second"],
            "value": bands["nodes"],
            "color": [translucent(tints[source], 0.35) for source in bands["first"]],
        },
    }
    return chart([sankey], int(np.clip(20 * len(names), 320, 600)), margin={"l": 8, "r": 8, "t": 12, "b": 20})


def sweep_chart(runs: pd.DataFrame, measure: str, parameter: str, height: int = 280) -> go.Figure:
    """One of SWEEP_MEASURES from `sweep`: the mean at each value, in a band from the least to the most."""
    spread = runs.groupby("value", sort=False)[measure].agg(["min", "mean", "max"])
    values = spread.index
    numeric = pd.api.types.is_any_real_numeric_dtype(values)
    x = values.tolist() if numeric else [str(value) for value in values]
    edge = {"x": x, "mode": "lines", "line": {"width": 0}, "hoverinfo": "skip"}
    style = {"misclassified": ".1%", "clusters": ",.4~r", "modularity": ".3f"}[measure]
    traces = [
        edge | {"y": spread["min"]},
        edge | {"y": spread["max"], "fill": "tonexty", "fillcolor": translucent(HUES[4], 0.25)},
        {"x": x, "y": spread["mean"], "mode": "lines+markers", "line": {"color": HUES[0]}, "name": "mean"},
    ]
    scale = "category" if not numeric else "log" if 0 < 15 * values.min() <= values.max() else "linear"
    return chart(
        traces,
        height,
        showlegend=False,
        xaxis={"title": {"text": parameter}, "type": scale, "tickvals": x},
        yaxis={"title": {"text": SWEEP_MEASURES[measure]}, "tickformat": style, "rangemode": "tozero"},
    )
