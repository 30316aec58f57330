"""Which visit a browser tab belongs to.

A refresh starts a new Streamlit session, so visits are kept on the server, under a random token that the
tab carries in its address.
"""

import secrets
import threading
from collections import OrderedDict
from pathlib import Path
from typing import Any

import psutil
import streamlit as st

from clustering import InputError
from clustering.cli.launch import file_to_open, first_method
from clustering.demos import DEFAULT_DEMO, load_demo
from clustering.graph import Graph
from clustering.io.preview import Preview, preview
from clustering.workspace import Workspace, is_workspace, load_workspace
from pages.parts.state.visit import Request, Source, Visit

_MOST_VISITS = 50
_SHARE_OF_MEMORY = 0.25

_visits: OrderedDict[str, Visit] = OrderedDict()
_lock = threading.Lock()


def current_visit() -> Visit:
    """This tab's visit: the one it has, the one that its address names, or a new one."""
    visit = st.session_state.get("visit") or _visits.get(st.query_params.get("visit", "")) or _new_visit()
    st.session_state["visit"] = visit
    if st.query_params.get("visit") != visit.token:
        st.query_params["visit"] = visit.token
    _remember(visit)
    return visit


def _remember(visit: Visit) -> None:
    """Keep the visit, and let the longest unused ones go. An open tab still holds on to its own."""
    room = _SHARE_OF_MEMORY * psutil.virtual_memory().total
    with _lock:
        _visits[visit.token] = visit
        _visits.move_to_end(visit.token)
        while len(_visits) > 1 and (
            len(_visits) > _MOST_VISITS or sum(kept.n_bytes for kept in _visits.values()) > room
        ):
            _visits.popitem(last=False)


def _new_visit() -> Visit:
    """A visit that opens on the file from the command line, or else on the first demo."""
    given = file_to_open()
    opened = _opened(*given) if given else None
    graph = (opened.graph if isinstance(opened, Preview) else None) or _first_demo()
    visit = Visit(secrets.token_urlsafe(16), graph, graph)
    if isinstance(opened, Workspace):
        visit.restore(opened)
    elif isinstance(opened, InputError):
        visit.scratch |= {"upload error": opened, "opening failed": True}
    elif given and opened:
        visit.source = Source(given[0].name, given[0], dict(given[1]), opened)
        visit.scratch["opening failed"] = opened.graph is None
    if method := first_method():
        visit.ask(Request.of(method))
    return visit


@st.cache_resource(show_spinner=False)
def _first_demo() -> Graph:
    return load_demo(DEFAULT_DEMO)


@st.cache_resource(show_spinner="Reading the file")
def _opened(path: Path, options: dict[str, Any]) -> Preview | Workspace | InputError:
    try:
        return load_workspace(path) if is_workspace(path) else preview(path, **options)
    except InputError as error:
        return error
