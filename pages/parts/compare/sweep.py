"""A sweep of one parameter of the current run."""

from typing import Any

import numpy as np
import streamlit as st

from clustering import InputError
from clustering.analysis.reruns import sweep
from clustering.figures.comparison import SWEEP_MEASURES, sweep_chart
from clustering.methods.registry import METHOD_NAMES, get_method
from clustering.parameters import Parameter
from clustering.workspace.commands import Run
from pages.parts.compare.pairs import known_runs
from pages.parts.state.requests import run_title
from pages.parts.state.visit import Visit
from pages.parts.ui.background import background, slow_warning
from pages.parts.ui.charts import show_chart
from pages.parts.ui.widgets import escape_markdown, persistent_widget, show_error

_STEPS = 7


def show_sweep(visit: Visit, run: Run) -> None:
    result = run.result
    method = get_method(result.method) if result.method in METHOD_NAMES else None
    tunable = {p.label: p for p in (method.parameters if method else ()) if p.kind in (int, float)}
    if not method or not tunable:
        st.info(
            f"{escape_markdown(run_title(run))} has no number to tune. Add a run of another method above."
        )
        return
    st.caption(f"How much does one setting matter to {escape_markdown(run_title(run))}?")
    references = {run_title(other): other for other in [*known_runs(visit), run]}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        parameter = tunable[
            persistent_widget(
                visit,
                st.selectbox,
                "Parameter",
                "sweep.parameter",
                next(iter(tunable)),
                options=list(tunable),
            )
        ]
        usual = ", ".join(f"{value:g}" for value in _usual_values(parameter, visit.graph.n_nodes))
        text = persistent_widget(
            visit, st.text_input, "Values", f"sweep.{method.name}.{parameter.name}", usual
        )
        against = persistent_widget(
            visit,
            st.selectbox,
            "Count errors against",
            "sweep.against",
            next(iter(references)),
            options=list(references),
        )
        trials = 1
        if method.uses_seed:
            trials = persistent_widget(
                visit,
                st.number_input,
                "Seeds at each",
                "sweep.trials",
                5,
                min_value=1,
                max_value=100,
                width=130,
            )
        key = (run, parameter.name, text, against, trials)
        if st.button("Run the sweep", type="primary"):
            visit.scratch["sweep asked"] = key
    if visit.scratch.get("sweep asked") != key:
        return
    try:
        values = _values(parameter, text)
    except InputError as error:
        show_error(error)
        return
    table = background(
        visit,
        "sweep",
        key,
        lambda progress: sweep(result, parameter.name, values, references[against].result, trials, progress),
        "Sweeping",
        slow_warning(len(values) * trials * result.seconds),
    )
    if table is not None:
        for column, measure in zip(st.columns(len(SWEEP_MEASURES)), SWEEP_MEASURES, strict=True):
            with column:
                show_chart(sweep_chart(table, measure, parameter.label, 360), measure)
        st.caption(
            "Lines are means over the seeds, and bands their range. Where a line is flat, the setting "
            "hardly matters."
        )


def _usual_values(parameter: Parameter, n_nodes: int) -> list[float]:
    low, high = parameter.usual or (2, 50)
    if parameter.name.startswith("k"):
        high = max(low, min(high, n_nodes // 2))
    steps = np.geomspace(low, high, _STEPS) if low > 0 else np.linspace(low, high, _STEPS)
    return sorted({round(step) if parameter.kind is int else float(f"{step:.2g}") for step in steps.tolist()})


def _values(parameter: Parameter, text: str) -> list[Any]:
    try:
        numbers = sorted({float(word) for word in text.replace(",", " ").split()})
    except ValueError:
        numbers = []
    if not numbers:
        raise InputError("Values must be numbers with commas between them, such as 1, 2, 5, 10.")
    return [parameter.check(number) for number in numbers]
