"""The graph that is loaded: its size and notes, a node table to join on, and its preparation."""

from typing import Any

import streamlit as st

from clustering import Graph, InputError
from clustering.figures.overview import degree_chart
from clustering.io.nodes import join_nodes
from clustering.prepare import prepare
from clustering.prepare.options import TRIMMINGS
from pages.parts.state.source import Source
from pages.parts.state.visit import Visit
from pages.parts.state.work import graph_title
from pages.parts.ui.charts import show_chart
from pages.parts.ui.frame import go_to
from pages.parts.ui.widgets import escape_markdown, parameter_widget, show_error


def show_facts(visit: Visit) -> None:
    graph = visit.graph
    with st.container(border=True):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(f"##### {escape_markdown(graph_title(graph))}", width="stretch")
            if st.button("See its clusters", type="primary", icon=":material/arrow_forward:"):
                go_to("Clusters")
        figures = {
            "Nodes": f"{graph.n_nodes:,}",
            "Weighted edges" if graph.is_weighted else "Edges": f"{graph.n_edges:,}",
            "Components": f"{graph.n_components:,}",
            "Mean degree": f"{graph.degrees.mean():,.1f}",
        }
        with st.container(horizontal=True, horizontal_alignment="distribute"):
            for label, figure in figures.items():
                st.metric(label, figure, width="content")
        if "degree chart" not in visit.scratch:
            visit.scratch["degree chart"] = degree_chart(graph)
        show_chart(visit.scratch["degree chart"], "degrees")
        facts = graph.notes
        if graph.n_components > 1:
            facts.append(f"The largest component has {int((graph.components == 0).sum()):,} of the nodes.")
        if len(graph.attributes.columns):
            facts.append(f"Node attributes: {', '.join(map(str, graph.attributes.columns[:30]))}.")
        if facts:
            st.markdown("\n".join(f"- {escape_markdown(fact)}" for fact in facts))


def offer_node_table(visit: Visit) -> None:
    with st.expander("Add a node table: labels, attributes, known groups"):
        st.caption("A row a node, with its name in one column. Your runs stay.")
        file = st.file_uploader("Node table", key="node table", label_visibility="collapsed")
        key = st.text_input("Column with the names", placeholder="found by itself")
        if st.button("Join it on", disabled=file is None) and file:
            try:
                _join(visit, Source(file.name, file.getvalue()), key.strip() or None)
            except InputError as error:
                show_error(error)
            else:
                st.rerun()


def _join(visit: Visit, table: Source, key: str | None) -> None:
    graph = original = join_nodes(visit.original, table.open(), node_key=key)
    for step in _steps(visit):
        graph = prepare(graph, **step)
    if graph.names == visit.graph.names:
        visit.set_attributes(graph, original)
    else:
        visit.set_graph(graph, original)


def offer_preparation(visit: Visit) -> None:
    prepared = visit.graph is not visit.original
    with st.expander("Prepare the graph: trim it, or ignore its weights", expanded=prepared):
        applied = {name: value for step in _steps(visit) for name, value in step.items()}
        settings, columns = {}, [*st.columns(3), *st.columns(2)]
        for column, option in zip(columns, TRIMMINGS, strict=True):
            visit.choices.setdefault(f"prepare.{option.name}", applied.get(option.name, option.default))
            with column:
                settings[option.name] = parameter_widget(visit, option, f"prepare.{option.name}")
        row = st.container(horizontal=True, gap="xsmall")
        changed = {name: value for name, value in settings.items() if value} != applied
        if row.button("Apply", disabled=not changed):
            try:
                _go_on_with(visit, prepare(visit.original, **settings))
            except InputError as error:
                show_error(error)
        if row.button("Back to the whole graph", disabled=not prepared):
            visit.choices.update({f"prepare.{option.name}": option.default for option in TRIMMINGS})
            _go_on_with(visit, visit.original)


def _steps(visit: Visit) -> list[Any]:
    """The preparation that leads from the visit's original graph to the one in use."""
    return list(visit.graph.origin.preparation[len(visit.original.origin.preparation) :])


def _go_on_with(visit: Visit, graph: Graph) -> None:
    if visit.previous and visit.previous.document.state.graph is graph:
        visit.go_back()
        visit.choices.update({f"prepare.{option.name}": option.default for option in TRIMMINGS})
    else:
        visit.set_graph(graph, visit.original)
    st.rerun()
