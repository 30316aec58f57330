"""This browser's recent work, to open again or to forget."""

import time

import streamlit as st

from clustering.errors import InputError
from clustering.support.wording import duration
from clustering.workspace.shelf import MOST_BYTES, Piece
from pages.parts.state.saving import Saver
from pages.parts.state.sessions import browser_token, saver
from pages.parts.state.visit import Visit
from pages.parts.ui.frame import go_to
from pages.parts.ui.widgets import escape_markdown, show_error

_UNFOLDED = 4
_KEPT = (
    "Your graphs and your work on them are saved as you go, on the disk of the machine that runs the app. "
    f"Only this browser lists them. Past {MOST_BYTES / 1e9:.0f} GB, the oldest go."
)


def show_recent_work(visit: Visit) -> None:
    saving = saver()
    if saving is None:
        st.caption(
            "Nothing is kept on disk (`--no-autosave`). To keep your work, download it on the Share page."
        )
        return
    if pieces := [piece for piece in saving.shelf.of_owner(browser_token()) if piece.name != visit.work.name]:
        st.markdown("##### Recent work")
        for piece in pieces[:_UNFOLDED]:
            _offer(visit, saving, piece)
        if older := pieces[_UNFOLDED:]:
            with st.expander(f"{len(older):,} more"):
                for piece in older:
                    _offer(visit, saving, piece)
    trouble = saving.trouble(visit.work)
    st.caption(f"This work is not being saved: {escape_markdown(trouble)}." if trouble else _KEPT)


def _offer(visit: Visit, saving: Saver, piece: Piece) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        age = time.time() - piece.saved
        about = " · ".join(filter(None, [piece.about, f"{duration(age)} ago" if age >= 120 else "just now"]))
        st.markdown(f"**{escape_markdown(piece.title)}**  \n:gray[{escape_markdown(about)}]", width="stretch")
        is_wanted = st.button("Open", key=f"open {piece.name}")
        with st.popover("Forget", type="tertiary", key=f"forget {piece.name}"):
            st.caption("This deletes the saved graph and the work on it. Your own files stay.")
            st.button("Delete it", key=f"delete {piece.name}", on_click=saving.forget, args=(piece.name,))
    if is_wanted:
        try:
            with st.spinner("Opening it"):
                work, warning = saving.open(piece.name)
        except InputError as error:
            show_error(error)
            return
        visit.take_up(work)
        visit.source = None
        visit.notices += [warning] if warning else []
        go_to("Clusters")
