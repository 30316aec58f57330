"""The charts of the "How many clusters?" page. A click on any of them asks for that clustering."""

from typing import Any

import streamlit as st

from clustering.analysis.explain import cluster_names
from clustering.figures.curves import READING, curvature_chart, modularity_chart, nassoc_chart
from clustering.figures.hierarchy import dendrogram, size_chart
from clustering.figures.palette import colours_of
from clustering.methods.base import Method
from clustering.methods.registry import all_methods, get_method, methods_tracing
from clustering.result import Clustering
from pages.parts.state.requests import Request, run_title
from pages.parts.state.visit import Visit
from pages.parts.ui.canvas import canvas
from pages.parts.ui.charts import show_chart, take_click
from pages.parts.ui.frame import toolbar
from pages.parts.ui.picture import positions, scene_of
from pages.parts.ui.runs import compute, current_run
from pages.parts.ui.widgets import escape_markdown, parameter_widget, show_warning

_RANGE = ("k_min", "k_max")


def _curvature(visit: Visit) -> None:
    method = methods_tracing("curvature")[0]
    peaks, charts = toolbar(), st.container(gap="xsmall")
    with st.expander("Where to search, and how"):
        settings = _settings(visit, method)
    with charts:
        result = compute(visit, Request.of(method.name, settings), "curvature")
        if not _has_curves(result):
            return
        assert result
        if click := take_click("curvature") or take_click("nassoc"):
            _ask(visit, method, click["x"])
        k = _chosen_k(visit, method.name)
        show_chart(curvature_chart(result, k, 270), "curvature", clickable=True)
        st.caption(f"{READING['curvature']} The shaded range was searched.")
        show_chart(nassoc_chart(result, k, 220), "nassoc", clickable=True)
        st.caption(READING["nassoc"])
    peaks.markdown("Highest peaks:" if result.details["peaks"] else "No peak in this range.", width="content")
    for peak in result.details["peaks"]:
        kind: Any = "primary" if peak == k else "secondary"
        peaks.button(f"k = {peak:,}", type=kind, on_click=_ask, args=(visit, method, peak))


def _modularity(visit: Visit) -> None:
    chart = st.container(gap="xsmall")
    methods = methods_tracing("modularity")
    with st.expander("Where to search, and how"):
        shared = _settings(visit, max(methods, key=lambda method: len(method.parameters)))
    settings = {
        each.name: {p.name: shared[p.name] for p in each.parameters if p.name in shared} for each in methods
    }
    results = {}
    for name in reversed([method.name for method in sorted(methods, key=lambda method: method.cost is None)]):
        with chart:  # those without a cost are nearly linear, and come first
            result = compute(visit, Request.of(name, settings[name]), name)
        if result and result.curves is not None:
            results[name] = result
    results = dict(reversed(results.items()))
    if not results:
        chart.info("There is no curve to show.")
        return
    if (click := take_click("modularity")) and click["curve_number"] < len(results):
        name = list(results)[click["curve_number"]]
        _ask(visit, get_method(name), click["x"], settings[name])
    method = visit.request.method
    titled = {get_method(name).title: result for name, result in results.items()}
    with chart:
        figure = modularity_chart(titled, _chosen_k(visit, *results), 480, get_method(method).title)
        show_chart(figure, "modularity", clickable=True)
        st.caption(READING["modularity"])


def _dendrogram(visit: Visit) -> None:
    method = next(method for method in all_methods() if method.returns.hierarchy)
    result = compute(visit, Request.of(method.name), "hierarchy")
    if _has_curves(result):
        assert result
        if click := take_click("dendrogram"):
            _ask(visit, method, click["x"])
        show_chart(dendrogram(result, _chosen_k(visit, method.name)), "dendrogram", clickable=True)
        st.caption(
            f"The top of {method.title}'s hierarchy: the farther left two branches part, the less they "
            "have in common. Each is named by its best-linked node, with its size."
        )


VIEWS = {"Curvature": _curvature, "Modularity Q": _modularity, "Dendrogram": _dendrogram}


def show_chosen(visit: Visit) -> None:
    """The current clustering, and the quality of each of its clusters."""
    if not (run := current_run(visit)):
        return
    with st.container(gap="xsmall"):
        st.markdown(f"**{escape_markdown(run_title(run))}**  \n{run.result.summary()}")
        if positions(visit, run) is not None:
            canvas(scene_of(visit, run.result), key="chosen", height=470, panel=False)
        st.caption("Click a point on the left to draw it here, and make it the current clustering.")
        for warning in run.result.warnings:
            show_warning(warning)
        result = run.result
        figure = visit.memo(
            ("sizes", run), lambda: size_chart(result, cluster_names(result), colours_of(result))
        )
        show_chart(figure, "sizes")
        st.caption("A dot a cluster: the higher it is, the more of its links stay inside.")


def _settings(visit: Visit, method: Method) -> dict[str, Any]:
    """Widgets for what shapes a method's curve: its range, and its choices among variants."""
    shaping = [parameter for parameter in method.parameters if parameter.name in _RANGE or parameter.choices]
    settings = {}
    for column, parameter in zip(st.columns(len(shaping)), shaping, strict=True):
        with column:
            settings[parameter.name] = parameter_widget(
                visit, parameter, f"curves.{method.name}.{parameter.name}"
            )
    return settings


def _has_curves(result: Clustering | None) -> bool:
    if result and (result.curves is None or result.curves.empty):
        st.info("This graph has too few edges for a curve. Load another on the Graph page.")
        return False
    return result is not None


def _ask(visit: Visit, method: Method, k: float, settings: dict[str, Any] | None = None) -> None:
    visit.ask(Request.of(method.name, (settings or {}) | dict.fromkeys(method.returns.k_from, int(k))))


def _chosen_k(visit: Visit, *methods: str) -> int | None:
    """The k that the controls ask of one of these methods, or that it chose."""
    request = visit.request
    if request.method not in methods:
        return None
    run, asked = visit.find(request), dict(request.parameters)
    return run.result.details.get("k") if run else asked.get("k") or asked.get("k_max")
