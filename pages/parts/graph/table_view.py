"""A table on the Graph page: what one row is, what each column is, and names that may be one node."""

import streamlit as st

from clustering.io.preview import Preview
from clustering.io.reading import Offer
from clustering.support.wording import counted, shortened
from pages.parts.graph.changes import change, with_role
from pages.parts.state.visit import Visit
from pages.parts.ui.widgets import escape_markdown

_ROLES = {
    "edges": {"source": "One end", "target": "Other end", "weight": "Weight", "time": "Time"},
    "neighbours": {"source": "Node", "target": "Neighbour", "weight": "Weight", "time": "Time"},
    "groups": {"target": "Names", "weight": "Weight", "time": "Time"},
    "memberships": {"source": "Member", "target": "Group"},
}
_SHOWN_ROWS = 4
_MOST_COLUMNS = 24  # each is a widget
_COLUMN_PIXELS = 136
_SHOWN_SETS = 8

_STYLE = """<style>
.st-key-columns { overflow-x: auto; padding-bottom: 6px; }
[class*="st-key-role-"] { border-radius: 8px; padding: 6px 6px 2px; border-top: 3px solid rgb(var(--role));
    background: rgb(var(--role) / 0.1); --role: 150 150 150; flex-shrink: 0; }
[class*="st-key-role-source"], [class*="st-key-role-target"] { --role: 59 130 246; }
[class*="st-key-role-weight"] { --role: 217 119 6; }
[class*="st-key-role-time"] { --role: 22 163 74; }
[class*="st-key-role-"] label p { font-weight: 600; white-space: nowrap; }
[class*="st-key-role-"] [data-testid=stText] * { white-space: pre; overflow: hidden; text-overflow: ellipsis;
    font-size: 0.82rem; line-height: 1.6; padding-left: 2px; }
</style>"""


def offer_readings(visit: Visit, read: Preview) -> None:
    """The ways in which the table could be read, with the present one chosen. An open question has none."""
    offers = read.offers

    def is_taken(offer: Offer) -> bool:
        return all(read.used.get(name) == value for name, value in offer.options.items())

    taken = [at for at, offer in enumerate(offers) if is_taken(offer) and not is_asking(read)]
    st.session_state["read.row"] = max(taken, key=lambda at: len(offers[at].options), default=None)
    unset = dict.fromkeys(("source", "target", "split", "weight", "time", "kinds"))
    st.radio(
        "**What is one row?**",
        range(len(offers)),
        key="read.row",
        format_func=lambda at: escape_markdown(offers[at].caption),
        captions=[escape_markdown(_outcome(offer)) for offer in offers],
        on_change=lambda: change(visit, unset | dict(offers[st.session_state["read.row"]].options)),
    )


def is_asking(read: Preview) -> bool:
    """Whether the only trouble is that the table can be read in several ways."""
    ways = [offer.options for offer in read.offers]
    return bool(
        read.error and read.error.remedies and all(way in ways for way in read.error.remedies.values())
    )


def _outcome(offer: Offer) -> str:
    if offer.nodes is None or offer.edges is None:
        return "Choose it to see what it gives."
    counts = f"{counted(offer.nodes, 'node')} and {counted(offer.edges, 'edge')}"
    if offer.rows:
        counts += f" in the first {offer.rows:,} rows"
    pairs = [f"{shortened(one, 24)} ↔ {shortened(other, 24)}" for one, other in offer.examples]
    return counts + (f", such as {'; '.join(pairs)}" if pairs else "")


def show_columns(visit: Visit, read: Preview) -> None:
    """The first rows, with each column's role above it as a choice."""
    assert read.rows is not None
    table, columns = read.used.get("table", ""), list(read.rows.columns)
    if table not in _ROLES or len(columns) > _MOST_COLUMNS or not read.roles.keys() <= {*columns}:
        st.dataframe(read.rows.head(_SHOWN_ROWS + 1), hide_index=True, row_height=28)
        return
    titles = {**_ROLES[table], "": "Other"}

    def assign(column: str, key: str) -> None:
        change(visit, with_role(table, columns, read.roles, column, st.session_state[key] or None))

    st.html(_STYLE)
    with st.container(horizontal=True, wrap=False, gap="xsmall", key="columns"):
        for at, column in enumerate(columns):
            key, role = f"read.column.{at}", read.roles.get(column, "")
            st.session_state[key] = role if role in titles else ""
            with st.container(width=_COLUMN_PIXELS, gap="xsmall", key=f"role-{role or 'none'}-{at}"):
                label = escape_markdown(shortened(column, 17))
                st.selectbox(
                    label,
                    titles,
                    key=key,
                    format_func=titles.__getitem__,
                    on_change=assign,
                    args=(column, key),
                )
                st.text(
                    "\n".join(shortened(cell, 18) or "\u2009" for cell in read.rows[column].head(_SHOWN_ROWS))
                )


def offer_merging(visit: Visit, read: Preview) -> None:
    """Names that look like one node typed twice, with one step to merge them and one to part them again."""
    merged, sets = read.used.get("merge_names"), read.lookalikes
    lines = ["  =  ".join(shortened(name, 40) for name in names[:5]) for names in sets]
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(
                "**These look-alike names were merged**"
                if merged
                else "**These names look like one node typed twice**",
                width="stretch",
            )
            label = "Keep them apart" if merged else "Merge them"
            st.button(label, on_click=change, args=(visit, {"merge_names": None if merged else True}))
        st.container(height=190 if len(lines) > _SHOWN_SETS else "content", border=False).text(
            "\n".join(lines)
        )
