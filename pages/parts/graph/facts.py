"""The graph that is loaded: its size and notes, a node table to join on, and its preparation."""

from typing import Any

import streamlit as st

from clustering import InputError
from clustering.figures.overview import degree_chart
from clustering.io.nodes import join_nodes
from clustering.prepare import prepare
from clustering.prepare.options import MEANINGS, TRIMMINGS
from pages.parts.graph.filters import offer_filters
from pages.parts.graph.meaning import ask_what_belongs_together
from pages.parts.graph.preparing import applied, ask, carry_out, changed, start_over, steps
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
        facts = graph.notes
        if graph.n_components > 1:
            facts.append(f"The largest component has {int((graph.components == 0).sum()):,} of the nodes.")
        if len(graph.attributes.columns):
            facts.append(f"Node attributes: {', '.join(map(str, graph.attributes.columns[:30]))}.")
        if facts:
            st.markdown("\n".join(f"- {escape_markdown(fact)}" for fact in facts))
    ask_what_belongs_together(visit)
    fold = st.expander("How many neighbours the nodes have", key="degree fold", on_change="rerun")
    if fold.open:  # Plotly takes the browser seconds to load
        with fold:
            show_chart(visit.memo("degree chart", lambda: degree_chart(graph)), "degrees")


def offer_node_table(visit: Visit) -> None:
    with st.expander("Add a node table: labels, attributes, known groups"):
        st.caption("A row a node, with its name in one column. Your runs stay.")
        file = st.file_uploader("Node table", key="node table", label_visibility="collapsed")
        key = st.text_input("Column with the names", placeholder="found by itself")
        is_asked = st.button("Join it on", disabled=file is None)
        options = visit.scratch.pop("node table options", {})
        if file and (is_asked or options):
            try:
                _join(visit, Source(file.name, file.getvalue()), {"node_key": key.strip() or None, **options})
            except InputError as error:
                show_error(error)
                for caption, remedy in error.remedies.items():
                    way = {"node table options": options | dict(remedy)}
                    if remedy.keys() <= {"node_key", "node_match"}:
                        st.button(escape_markdown(caption), on_click=visit.scratch.update, args=(way,))
            else:
                st.rerun()


def _join(visit: Visit, table: Source, options: dict[str, Any]) -> None:
    graph = original = join_nodes(visit.original, table.open(), **options)
    for step in steps(visit):
        graph = prepare(graph, **step)
    if graph.names == visit.graph.names:
        visit.set_attributes(graph, original)
    else:
        visit.set_graph(graph, original)


def offer_preparation(visit: Visit) -> None:
    now = applied(visit)
    is_trimmed = bool(now.keys() - {option.name for option in MEANINGS})
    with st.expander("Prepare the graph: filter it, trim it, or ignore its weights", expanded=is_trimmed):
        settings, columns = offer_filters(visit.original, now), [*st.columns(3), *st.columns(2)]
        for column, option in zip(columns, TRIMMINGS, strict=True):
            visit.choices.setdefault(f"prepare.{option.name}", now.get(option.name, option.default))
            with column:
                settings[option.name] = parameter_widget(visit, option, f"prepare.{option.name}")
        row = st.container(horizontal=True, gap="xsmall")
        if row.button("Apply", disabled=changed(visit, settings) == now):
            ask(visit, settings, "filters")
        if row.button("Back to the whole graph", disabled=visit.graph is visit.original):
            start_over(visit, "filters")
        carry_out(visit, "filters")
