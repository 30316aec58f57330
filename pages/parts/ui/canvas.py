"""The canvas as a Streamlit component."""

from typing import Literal

import streamlit as st

from clustering.canvas import Feed, Handlers, Scene
from clustering.canvas.bundle import script

_HELD = "canvas-parts-held"
_OUTDATED = "canvas-outdated-the-page"


def canvas(
    scene: Scene,
    *,
    key: str,
    on: Handlers | None = None,
    height: int | Literal["fill"] = "fill",
    panel: bool = True,
    link: str = "",
) -> None:
    """Show a scene. The camera and the user's settings are remembered under `key`, across pages too.

    `on` has a handler for each kind of event to offer. Handlers run as widget callbacks do, before the
    page's script. `height` is in pixels, or fills the rest of the window. Without `panel` the canvas is
    compact. Canvases with the same `link` share their camera and hover.
    """
    state, handlers = st.session_state, on or {}
    feed = state.setdefault(f"canvas-feed-{key}", Feed(state.setdefault(_HELD, {})))
    state[_OUTDATED] = False

    def read_letter() -> None:
        if (letter := state[key].get("letter")) and feed.receive(letter, handlers):
            state[_OUTDATED] = True

    # A wish for a card or for more nodes reruns this much only. An event reruns the page.
    @st.fragment
    def mounted() -> None:
        if state[_OUTDATED]:
            st.rerun()
        component = st.components.v2.component(
            "cluster_atlas_canvas", js=script("streamlit"), isolate_styles=False
        )
        message = feed.message(scene, handlers, name=key, height=height, panel=panel, link=link)
        component(key=key, data=message, on_letter_change=read_letter)

    mounted()
