"""Which visit a browser tab belongs to.

A refresh starts a new Streamlit session, so visits are kept on the server, under a random token that the
tab carries in its address. A second token, in a cookie, says which browser's recent work to list.
"""

import re
import secrets
import threading
from collections import OrderedDict
from pathlib import Path
from typing import Any

import psutil
import streamlit as st

from clustering import InputError
from clustering.cli.launch import start_settings
from clustering.demos import DEFAULT_DEMO, load_demo
from clustering.graph import Graph
from clustering.io.preview import Preview, preview
from clustering.workspace import Workspace, is_workspace, load_workspace
from clustering.workspace.shelf import Shelf, home
from pages.parts.state.requests import Request
from pages.parts.state.saving import Saver
from pages.parts.state.source import Source
from pages.parts.state.visit import Visit

_MOST_VISITS = 50
_SHARE_OF_MEMORY = 0.25
_COOKIE = "cluster_atlas_browser"
_COOKIE_SECONDS = 400 * 86_400  # the longest that browsers allow; every visit renews it
_TOKEN = re.compile(r"[\w-]{22}", re.ASCII)

_visits: OrderedDict[str, Visit] = OrderedDict()
_lock = threading.Lock()


def current_visit() -> Visit:
    """This tab's visit: the one it has, the one that its address names, in memory or saved, or a new one."""
    token, owner = st.query_params.get("visit", ""), browser_token()
    visit = st.session_state.get("visit") or _visits.get(token) or _saved_visit(token) or _new_visit()
    st.session_state["visit"], visit.owner = visit, owner
    if token != visit.token:
        st.query_params["visit"] = visit.token
    _remember(visit)
    return visit


@st.cache_resource(show_spinner=False)
def saver() -> Saver | None:
    """The server's one Saver, or None with --no-autosave."""
    if not start_settings().autosave:
        return None
    started = Saver(Shelf(home()))
    started.start()
    return started


def browser_token() -> str:
    """The secret by which this browser's saved work is known."""
    if "browser" not in st.session_state:
        given = str(st.context.cookies.get(_COOKIE))
        st.session_state["browser"] = given if _TOKEN.fullmatch(given) else secrets.token_urlsafe(16)
    return st.session_state["browser"]


def cookie_script() -> str:
    """JavaScript that keeps the browser's token. Streamlit can read cookies, but not set them."""
    cookie = f"{_COOKIE}={browser_token()}; Max-Age={_COOKIE_SECONDS}; Path=/; SameSite=Strict"
    return f'document.cookie = "{cookie}" + (location.protocol === "https:" ? "; Secure" : "");'


def _remember(visit: Visit) -> None:
    """Keep the visit, and let the longest unused ones go. An open tab still holds on to its own."""
    room = _SHARE_OF_MEMORY * psutil.virtual_memory().total
    if saving := saver():
        saving.watch(visit)
    with _lock:
        _visits[visit.token] = visit
        _visits.move_to_end(visit.token)
        while len(_visits) > 1 and (
            len(_visits) > _MOST_VISITS or sum(kept.n_bytes for kept in _visits.values()) > room
        ):
            _visits.popitem(last=False)


def _saved_visit(token: str) -> Visit | None:
    saving = saver()
    if not saving or not (name := saving.shelf.open_in(token)):
        return None
    try:
        with st.spinner("Bringing your work back"):
            work, warning = saving.open(name)
    except InputError:
        visit = _new_visit()
        visit.notices.append("The work that this tab had is damaged on disk, and so are its earlier saves.")
        return visit
    return Visit(token, browser_token(), work, notices=[warning] if warning else [])


def _new_visit() -> Visit:
    """A visit that opens on the file from the command line, or else on the first demo."""
    start = start_settings()
    path = Path(start.file) if start.file else None
    opened = _opened(path, start.options) if path else None
    found = opened.graph if isinstance(opened, Preview) else opened if isinstance(opened, Workspace) else None
    visit = Visit.on(found or _first_demo(), secrets.token_urlsafe(16), browser_token())
    if isinstance(opened, InputError):
        visit.scratch["upload error"] = opened
    elif path and isinstance(opened, Preview):
        visit.source = Source(path.name, path, dict(start.options), opened)
    visit.scratch["opening failed"] = path is not None and found is None
    if start.method:
        visit.ask(Request.of(start.method))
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
