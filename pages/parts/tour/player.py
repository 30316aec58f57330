"""Playing a film, or stepping through it."""

import time

import streamlit as st

from pages.parts.state.visit import Visit
from pages.parts.tour.films import Shot
from pages.parts.ui.canvas import canvas
from pages.parts.ui.frame import toolbar
from pages.parts.ui.widgets import escape_markdown, persistent_widget

_SHOT_SECONDS = 1.3


def show_film(visit: Visit, shots: list[Shot], key: str) -> None:
    """A Play button, a slider and the caption, over the canvas."""
    step = f"tour.shot.{key}"
    is_playing = visit.scratch.get("playing") == key

    def toggle() -> None:
        visit.scratch["playing"], visit.scratch["shot shown"] = None if is_playing else key, time.monotonic()
        if not is_playing and visit.choices.get(step) == len(shots):
            visit.choices[step] = 1

    @st.fragment(run_every=_SHOT_SECONDS if is_playing else None)
    def frame() -> None:
        if is_playing and time.monotonic() > visit.scratch["shot shown"] + _SHOT_SECONDS / 2:
            if visit.choices[step] == len(shots):
                visit.scratch["playing"] = None
                st.rerun()
            visit.choices[step] += 1
            visit.scratch["shot shown"] = time.monotonic()
        with toolbar():
            label, icon = ("Pause", "pause") if is_playing else ("Play", "play_arrow")
            if st.button(label, icon=f":material/{icon}:", key=f"play {key}", on_click=toggle):
                st.rerun()  # the whole page, which starts or stops the timer
            look = {"min_value": 1, "max_value": len(shots), "label_visibility": "collapsed", "width": 170}
            shot = shots[persistent_widget(visit, st.slider, "Step", step, 1, **look) - 1]
            st.markdown(f"**{escape_markdown(shot.caption)}**", width="stretch")
        canvas(shot.scene, key=key, panel=False)

    frame()
