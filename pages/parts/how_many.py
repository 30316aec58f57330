"""The charts of the "How many clusters?" page. A click on any of them asks for that clustering."""

from typing import Any

import streamlit as st

from clustering.figures.curves import READING, curvature_chart, modularity_chart, nassoc_chart
from clustering.figures.hierarchy import dendrogram, size_chart
from clustering.methods.registry import get_method
from clustering.result import Clustering
from pages.parts.clusters.map import LEGIBLE_NODES, show_whole
from pages.parts.state.runs import colours, compute, current_run
from pages.parts.state.visit import Request, Visit
from pages.parts.ui.charts import show_chart, take_click
from pages.parts.ui.frame import toolbar
from pages.parts.ui.widgets import escape_markdown, parameter_widget, show_warning

_Q_METHODS = ("spectral-1", "spectral-2", "newman")


def _curvature(visit: Visit) -> None:
    peaks, charts = toolbar(), st.container(gap="xsmall")
    with st.expander("Where to search, and how"):
        settings = _settings(visit, "ganc", ("k_min", "k_max", "curvature"))
    with charts:
        result = compute(visit, Request.of("ganc", settings), "curvature")
        if not _has_curves(result):
            return
        assert result
        if click := take_click("curvature") or take_click("nassoc"):
            _ask_ganc(visit, click["x"])
        k = _chosen_k(visit, "ganc")
        show_chart(curvature_chart(result, k, 270), "curvature", clickable=True)
        st.caption(f"{READING['curvature']} The shaded range was searched.")
        show_chart(nassoc_chart(result, k, 220), "nassoc", clickable=True)
        st.caption(READING["nassoc"])
    peaks.markdown("Highest peaks:" if result.details["peaks"] else "No peak in this range.", width="content")
    for peak in result.details["peaks"]:
        kind: Any = "primary" if peak == k else "secondary"
        peaks.button(f"k = {peak:,}", type=kind, on_click=_ask_ganc, args=(visit, peak))


def _modularity(visit: Visit) -> None:
    chart = st.container(gap="xsmall")
    with st.expander("Where the spectral methods search, and how"):
        settings = _settings(visit, "spectral-1", ("k_min", "k_max", "embedding"))
    results = {}
    for name in reversed(_Q_METHODS):  # the quickest first
        with chart:
            result = compute(visit, Request.of(name, {} if name == "newman" else settings), name)
        if result and result.curves is not None:
            results[name] = result
    results = {name: results[name] for name in _Q_METHODS if name in results}
    if not results:
        chart.info("There is no curve to show.")
        return
    if (click := take_click("modularity")) and click["curve_number"] < len(results):
        name, k = list(results)[click["curve_number"]], int(click["x"])
        # Spectral-2 reaches k by splitting, so it has to start where the curve did.
        at_k = {"spectral-1": settings | {"k_min": k, "k_max": k}, "spectral-2": settings | {"k_max": k}}
        visit.ask(Request.of(name, at_k.get(name, {"k": k})))
    method = visit.request.method
    titled = {get_method(name).title: result for name, result in results.items()}
    with chart:
        figure = modularity_chart(titled, _chosen_k(visit, *results), 480, get_method(method).title)
        show_chart(figure, "modularity", clickable=True)
        st.caption(READING["modularity"])


def _dendrogram(visit: Visit) -> None:
    result = compute(visit, Request.of("ganc"), "hierarchy")
    if _has_curves(result):
        assert result
        if click := take_click("dendrogram"):
            _ask_ganc(visit, click["x"])
        show_chart(dendrogram(result, _chosen_k(visit, "ganc")), "dendrogram", clickable=True)
        st.caption(
            "The top of GANC's hierarchy: the farther left two branches part, the less they have in common. "
            "Each is named by its best-linked node, with its size."
        )


VIEWS = {"Curvature": _curvature, "Modularity Q": _modularity, "Dendrogram": _dendrogram}


def show_chosen(visit: Visit) -> None:
    """The current clustering, and the quality of each of its clusters."""
    if not (run := current_run(visit)):
        return
    with st.container(gap="xsmall"):
        st.markdown(f"**{escape_markdown(run.title)}**  \n{run.result.summary()}")
        show_whole(visit, run, "chosen", (480, 470), visit.graph.n_nodes > LEGIBLE_NODES)
        st.caption("Click a point on the left to draw it here, and make it the current clustering.")
        for warning in run.result.warnings:
            show_warning(warning)
        figure = run.memo(
            ("sizes", *run.renamed.items()), lambda: size_chart(run.result, run.titles, colours(visit, run))
        )
        show_chart(figure, "sizes")
        st.caption("A dot a cluster: the higher it is, the more of its links stay inside.")


def _settings(visit: Visit, method: str, names: tuple[str, ...]) -> dict[str, Any]:
    declared = {parameter.name: parameter for parameter in get_method(method).parameters}
    settings = {}
    for column, name in zip(st.columns(len(names)), names, strict=True):
        with column:
            settings[name] = parameter_widget(visit, declared[name], f"curves.{method}.{name}")
    return settings


def _has_curves(result: Clustering | None) -> bool:
    if result and (result.curves is None or result.curves.empty):
        st.info("This graph has too few edges for a curve. Load another on the Graph page.")
        return False
    return result is not None


def _ask_ganc(visit: Visit, k: float) -> None:
    visit.ask(Request.of("ganc", {"k": int(k)}))


def _chosen_k(visit: Visit, *methods: str) -> int | None:
    """The k that the controls ask of one of these methods, or that it chose."""
    request = visit.request
    if request.method not in methods:
        return None
    run, asked = visit.find(request), dict(request.parameters)
    return run.result.details.get("k") if run else asked.get("k") or asked.get("k_max")
