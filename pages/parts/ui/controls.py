"""The controls of a method, made from its declared parameters."""

from collections.abc import Iterable
from typing import Any

import streamlit as st

from clustering.methods.registry import DEFAULT_METHOD, METHOD_NAMES, get_method
from clustering.parameters import SEED, Parameter
from pages.parts.state.visit import Visit
from pages.parts.ui.widgets import parameter_widget, persistent_widget


def method_controls(visit: Visit) -> None:
    """The method, its parameters and the seed. `visit.request` then says what they ask for."""
    with st.container(gap="xxsmall"):
        titles = {name: get_method(name).title for name in METHOD_NAMES}
        name = persistent_widget(
            visit,
            st.selectbox,
            "Method",
            "run.method",
            DEFAULT_METHOD,
            options=METHOD_NAMES,
            format_func=titles.get,
        )
        method = get_method(name)
        ignored = " It ignores the weights." * (visit.graph.is_weighted and not method.uses_weights)
        st.caption(method.when + ignored)
    parameter_controls(visit, method.parameters, f"run.{name}", "run.seed" if method.uses_seed else None)


def parameter_controls(
    visit: Visit, parameters: Iterable[Parameter], prefix: str, seed_key: str | None
) -> dict[str, Any]:
    """A widget for each parameter, with the advanced ones folded away."""
    keys = {parameter: f"{prefix}.{parameter.name}" for parameter in parameters}
    keys |= {SEED: seed_key} if seed_key else {}
    values = {p.name: parameter_widget(visit, p, key) for p, key in keys.items() if not p.advanced}
    if advanced := [parameter for parameter in keys if parameter.advanced]:
        with st.expander("More settings"):
            values |= {p.name: parameter_widget(visit, p, keys[p]) for p in advanced}
    return values
