"""Charts against k, the number of clusters. Every point that can be chosen has its k as x."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from clustering.errors import InputError
from clustering.figures.palette import HUES
from clustering.figures.theme import CLEAR, GREY, chart, escape_plotly, translucent
from clustering.result import Clustering

READING = {
    "curvature": "A high peak marks a natural number of clusters: one fewer loses much, "
    "and one more gains little.",
    "nassoc": "Each cluster adds the share of its links that stay inside it, so look for the point where the "
    "curve stops following the dotted line of perfect clusters.",
    "modularity": "Higher is better: the top of each curve is the number of clusters that its "
    "method would pick.",
}

_MOST_POINTS = 400
_LINEAR_UP_TO = 120
_PEAK = HUES[5]
_SYMBOLS = ("circle", "square", "triangle-up", "diamond")


def curve_charts(result: Clustering) -> list[tuple[str, str, go.Figure]]:
    """Each curve that the result's method traced: a title, how to read it, and the chart."""
    traced, k = () if result.curves is None else result.curves.columns, result.details.get("k")
    charts = []
    if "curvature" in traced:
        charts.append(("Curvature", READING["curvature"], curvature_chart(result, k)))
    if "nassoc" in traced:
        charts.append(("Normalised association", READING["nassoc"], nassoc_chart(result, k)))
    if "modularity" in traced:
        chart_of_q = modularity_chart({result.method: result}, k)
        charts.append(("Modularity Q", READING["modularity"], chart_of_q))
    return charts


def curvature_chart(result: Clustering, chosen: int | None = None, height: int = 300) -> go.Figure:
    """GANC's curvature, with its top peaks marked and the range that was searched shaded."""
    peaks = result.details.get("peaks", [])
    points = _around_the_search(result, "curvature", [*peaks, chosen])
    top = points[points["k"].isin(peaks)]
    marks = _line(top, "curvature", "Peak", _PEAK) | {
        "mode": "markers+text",
        "text": _spaced_labels(top, points),
        "textposition": "top center",
        "textfont": {"color": _PEAK, "size": 13, "weight": "bold"},
        "marker": {"color": _PEAK, "size": 10, "symbol": "diamond"},
    }
    low, high = result.details.get("k_min", 1), result.details.get("k_max", np.inf)
    searched = _line(points[points["k"].between(low, high)], "curvature", "Curvature", HUES[0])
    everywhere = _line(points, "curvature", "Curvature", translucent(GREY, 0.4))
    traces = [_ring(points, "curvature", chosen), everywhere, searched, marks]
    figure = _against_k(traces, points["k"], "Curvature", height)
    # Outside the search the bends can be far larger, and would flatten those that matter.
    scaled_to = points["curvature"][points["k"].between(low, high) | (points["k"] == chosen)]
    if len(scaled_to):
        least, most = min(scaled_to.min(), 0), max(scaled_to.max(), 1e-3)
        figure.update_yaxes(range=[least - 0.06 * (most - least), most + 0.16 * (most - least)])
        shade = translucent(HUES[4], 0.12)
        figure.add_vrect(low - 0.4, min(high, points["k"].max()) + 0.4, fillcolor=shade, line_width=0)
    return figure


def nassoc_chart(result: Clustering, chosen: int | None = None, height: int = 300) -> go.Figure:
    """NAssoc at each level of GANC's hierarchy, under the line NAssoc = k of perfect clusters."""
    points = _around_the_search(result, "nassoc", [*result.details.get("peaks", []), chosen])
    perfect = {"x": points["k"], "y": points["k"], "mode": "lines", "hoverinfo": "skip"}
    traces = [
        perfect | {"line": {"color": GREY, "dash": "dot", "width": 1}},
        _ring(points, "nassoc", chosen),
        _line(points, "nassoc", "NAssoc", HUES[2]),
    ]
    figure = _against_k(traces, points["k"], "NAssoc", height)
    if _is_wide(points["k"]):
        figure.update_yaxes(type="log", dtick=1)
    elif len(points):
        figure.update_yaxes(range=[0, 1.15 * points["nassoc"].max()])
    return figure


def modularity_chart(
    results: Mapping[str, Clustering], chosen: int | None = None, height: int = 300, of: str | None = None
) -> go.Figure:
    """Q against k for runs by title; trace i is run i. `chosen` is ringed on the curve `of`, or all."""
    curves = {title: _curve(result, "modularity") for title, result in results.items()}
    best = {title: int(c["k"].iloc[c["modularity"].argmax()]) for title, c in curves.items() if len(c)}
    searched = [result.details.get("k_max", 0) for result in results.values()]
    last = max(20, chosen or 0, *searched, *(2 * k for k in best.values()))
    lines, rings, ks = [], [], []
    for place, (title, curve) in enumerate(curves.items()):
        points = _thinned(curve[curve["k"] <= last], "modularity", [best.get(title), chosen])
        name = f"{title} (best at {best[title]:,})" if title in best else title
        lines.append(_line(points, "modularity", name, HUES[place % len(HUES)]))
        lines[-1]["showlegend"] = True
        lines[-1]["marker"]["symbol"] = _SYMBOLS[place % len(_SYMBOLS)]
        rings += [_ring(points, "modularity", chosen)] * (of in (None, title))
        ks.append(points["k"])
    return _against_k(lines + rings, pd.concat(ks), "Modularity Q", height)


def _curve(result: Clustering, measure: str) -> pd.DataFrame:
    if result.curves is None or measure not in result.curves:
        raise InputError(f"The method {result.method} traces no {measure} against k.")
    return result.curves[["k", measure]].dropna()


def _around_the_search(result: Clustering, measure: str, keep: Sequence[int | None]) -> pd.DataFrame:
    curve = _curve(result, measure)
    last = max(1.3 * result.details.get("k_max", np.inf) + 4, *(k or 0 for k in keep))
    return _thinned(curve[curve["k"] <= last], measure, keep)


def _thinned(curve: pd.DataFrame, measure: str, keep: Sequence[int | None]) -> pd.DataFrame:
    """Few enough points to draw: the highest in each narrow band of k, so that no peak is lost."""
    if len(curve) <= _MOST_POINTS:
        return curve
    bands = (np.log(curve["k"]) / np.log(curve["k"].max()) * _MOST_POINTS).astype(int)
    return curve[curve.index.isin(curve[measure].groupby(bands).idxmax()) | curve["k"].isin(keep)]


def _spaced_labels(peaks: pd.DataFrame, points: pd.DataFrame) -> list[str]:
    """Each peak's k, left blank where a higher peak's label would collide with it."""
    along = np.log if _is_wide(points["k"]) else np.asarray
    x = along(peaks["k"].to_numpy(float)) / max(along(float(points["k"].to_numpy().max(initial=2))), 1e-9)
    y = peaks["curvature"].to_numpy() / max(peaks["curvature"].max(), 1e-9)
    crowded = (abs(x[:, None] - x) < 0.06) & (abs(y[:, None] - y) < 0.25) & (y[:, None] < y)
    return ["" if hidden else f"{k:,}" for k, hidden in zip(peaks["k"], crowded.any(axis=1), strict=True)]


def _line(points: pd.DataFrame, measure: str, name: str, colour: str) -> dict[str, Any]:
    return {
        "x": points["k"].to_numpy(np.int32),
        "y": points[measure].to_numpy(),
        "name": escape_plotly(name),
        "mode": "lines+markers",
        "line": {"color": colour, "width": 1.5},
        "marker": {"color": colour, "size": 7 if len(points) <= 60 else 3},
        "hovertemplate": "k = %{x:,}<br>%{y:.3f}<extra>%{fullData.name}</extra>",
    }


def _ring(points: pd.DataFrame, measure: str, k: int | None) -> dict[str, Any]:
    point = points[points["k"] == k]
    marker = {"size": 19, "color": CLEAR, "line": {"color": GREY, "width": 2.5}}
    return {"x": point["k"], "y": point[measure], "mode": "markers", "marker": marker, "hoverinfo": "skip"}


def _is_wide(ks: pd.Series) -> bool:
    return bool(len(ks) and ks.max() > _LINEAR_UP_TO and ks.max() > 8 * ks.min())


def _against_k(traces: list[dict[str, Any]], ks: pd.Series, title: str, height: int) -> go.Figure:
    axis: dict[str, Any] = {"title": {"text": "Number of clusters, k", "standoff": 6}, "tickformat": ",d"}
    if _is_wide(ks):
        steps = (1, 2, 5) if ks.max() < 5_000 else (1,)
        axis |= {"type": "log", "tickvals": [step * 10**power for power in range(9) for step in steps]}
    elif len(ks) and ks.max() - ks.min() < 12:
        axis["dtick"] = 1
    steady = {"marker": {"opacity": 1}}  # or a click would fade every other point
    traces = [{"type": "scatter", "showlegend": False, "unselected": steady} | trace for trace in traces]
    return chart(traces, height, xaxis=axis, yaxis={"title": {"text": title}})
