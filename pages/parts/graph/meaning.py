"""What makes two nodes belong together: the question on the Graph page, and its hint beside the clusters."""

from typing import Any, NamedTuple

import streamlit as st

from clustering import Graph
from clustering.graph.modes import SIDES
from clustering.prepare.records import ignored_signs
from clustering.support.wording import counted, shortened
from pages.parts.graph.preparing import applied, ask, carry_out, use_signs
from pages.parts.state.visit import Visit
from pages.parts.ui.widgets import escape_markdown

_HIDDEN = "meaning.hint hidden"


class Answer(NamedTuple):
    """`button` is the answer in a word or two. `link` and `project` are the settings of `prepare`."""

    title: str
    sentence: str
    button: str
    link: str | None = None
    project: str | None = None

    @property
    def settings(self) -> dict[str, Any]:
        return {"link": self.link, "project": self.project, "nearest": None}


def answers(graph: Graph) -> list[Answer]:
    """The answers that suit a graph as it was read. The first leaves it as it is."""
    if graph.link or graph.projection or graph.points or not graph.n_edges:
        return []
    if graph.modes is not None and graph.mode_names:
        return _for_two_kinds([f"“{shortened(name, 24)}”" for name in graph.mode_names])
    is_open = graph.rows.directed is None  # the file does not say, and no pair is listed both ways
    if graph.arcs is None and not is_open:
        return [
            Answer("They are linked", "Groups have many edges inside, and few between them.", "Any link"),
            Answer("They play the same role", "They have the same neighbours.", "Same role", "similarity"),
        ]
    caveat = " Only if each row runs from its first name to its second." * is_open
    found = [
        Answer("They are linked", "Every link counts, whichever way it runs.", "Any link"),
        Answer(
            "They answer each other", "Only pairs that are linked both ways count.", "Both ways", "mutual"
        ),
        Answer(
            "Things circulate among them",
            f"Whatever follows the links tends to stay in the group.{caveat}",
            "Flow",
            "flow",
        ),
        Answer(
            "They play the same role",
            f"They send to and receive from the same others, linked or not.{caveat}",
            "Same role",
            "similarity",
        ),
    ]
    has_mutual = graph.arcs is not None and graph.arcs.nnz > graph.n_edges
    return [answer for answer in found if has_mutual or answer.link != "mutual"]


def _for_two_kinds(kinds: list[str]) -> list[Answer]:
    together = f"A cluster holds both {kinds[0]} and {kinds[1]} nodes."
    return [Answer("They are linked", together, "Both kinds")] + [
        Answer(
            f"They share {other} nodes",
            f"Only the {kept} nodes are clustered. The rarer what they share, the more it counts.",
            f"Only {kept}",
            project=side,
        )
        for side, kept, other in zip(SIDES, kinds, reversed(kinds), strict=True)
    ]


def _chosen(visit: Visit) -> int | None:
    settings = applied(visit)
    wanted = settings.get("link"), settings.get("project")
    offered = enumerate(answers(visit.original))
    return next((at for at, answer in offered if (answer.link, answer.project) == wanted), None)


def ask_what_belongs_together(visit: Visit) -> None:
    if not (offered := answers(visit.original)):
        return
    with st.container(border=True, gap="xsmall"):
        question = "What makes two nodes belong together?"
        st.markdown(f"##### {question}")
        place = st.container()
        carry_out(visit, "meaning")
        st.session_state["meaning"] = _chosen(visit)
        place.radio(
            question,
            range(len(offered)),
            format_func=lambda at: escape_markdown(offered[at].title),
            captions=[escape_markdown(answer.sentence) for answer in offered],
            key="meaning",
            label_visibility="collapsed",
            on_change=lambda: ask(visit, offered[st.session_state["meaning"]].settings, "meaning"),
        )
        if (opposed := visit.graph.opposed) is not None:
            foes = counted(opposed.nnz // 2, "negative edge pushes its", "negative edges push their")
            st.caption(f"Besides, {foes} ends apart.")
        _offer_signs(visit)


def _offer_signs(visit: Visit) -> None:
    if count := ignored_signs(visit.original):
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            st.caption(f"The minus sign of {counted(count, 'row')} is being ignored.", width="content")
            st.button("Push their ends apart", on_click=use_signs, args=(visit,))


def hint_at_other_meanings(visit: Visit) -> None:
    """A line on what these clusters make of the file's direction, kinds or signs, and the other answers."""
    graph, at = visit.original, _chosen(visit)
    has_choice = at is not None and (at > 0 or graph.modes is not None or graph.arcs is not None)
    if not visit.choices.get(_HIDDEN) and (has_choice or ignored_signs(graph)):
        _show_hint(visit, at if has_choice else None)
    carry_out(visit, "meaning")


def _show_hint(visit: Visit, at: int | None) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="other meanings"):
        if at is not None:
            offered = answers(visit.original)
            st.caption(escape_markdown(_state(visit.original, offered[at], at == 0)), width="content")
            for answer in (*offered[:at], *offered[at + 1 :]):
                st.button(
                    escape_markdown(answer.button),
                    help=escape_markdown(f"{answer.title}. {answer.sentence}"),
                    on_click=ask,
                    args=(visit, answer.settings, "meaning"),
                )
        _offer_signs(visit)
        st.button(
            "Hide",
            type="tertiary",
            help="The same choice stays on the Graph page.",
            on_click=visit.choices.update,
            args=({_HIDDEN: True},),
        )


def _state(graph: Graph, answer: Answer, is_plain: bool) -> str:
    if not is_plain:
        return f"Nodes are together here if {answer.title[0].lower()}{answer.title[1:]}. Group instead by:"
    if graph.modes is not None:
        return "There are two kinds of node, and these clusters treat them alike. Cluster instead:"
    return "The links have a direction, and these clusters ignore it. Group instead by:"
