"""Saving every visit's work in the background, and finding it again after a restart."""

import atexit
import sys
import threading
import time
from collections.abc import Hashable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any
from weakref import WeakKeyDictionary

from clustering.errors import InputError
from clustering.workspace import Document
from clustering.workspace.folder import SaveFolder
from clustering.workspace.shelf import Piece, Shelf
from pages.parts.state.requests import Request
from pages.parts.state.visit import Visit
from pages.parts.state.work import Work, graph_title

_LOOK_SECONDS = 0.25
_RETRY_SECONDS = 30  # after a failure, in case someone has made room
_WRITERS = 3  # so that one visitor's large graph does not hold up the others' changes
_FELL_BACK = "The last save of this work was damaged, so this is the one before. Check your latest changes."


@dataclass(eq=False)
class _Entry:
    """How far one piece of work is saved."""

    folder: SaveFolder
    seen: Hashable = None
    trouble: str | None = None
    tried: float = 0.0
    writing: Future[None] | None = None
    lock: threading.Lock = field(default_factory=threading.Lock)


class Saver:
    """Watches visits for as long as they live. It compares revisions, so no page has to ask for a save."""

    def __init__(self, shelf: Shelf) -> None:
        self.shelf = shelf
        self._visits: WeakKeyDictionary[Visit, str | None] = WeakKeyDictionary()  # where each tab points
        self._entries: WeakKeyDictionary[Work, _Entry] = WeakKeyDictionary()
        self._lock = threading.RLock()

    def start(self) -> None:
        threading.Thread(target=self._keep_looking, name="atlas-saver", daemon=True).start()
        atexit.register(self.flush)

    def watch(self, visit: Visit) -> None:
        with self._lock:
            self._visits.setdefault(visit, None)

    def flush(self) -> None:
        """Save all that has changed, and wait for it."""
        for work, entry in self._watched():
            self._save(work, entry)

    def trouble(self, work: Work) -> str | None:
        """Why this work is not being saved, if it is not."""
        with self._lock:
            return self._entries[work].trouble if work in self._entries else None

    def open(self, name: str) -> tuple[Work, str | None]:
        """A piece of work, and a warning if it is not the latest. Tabs that open the same piece share it."""
        if work := self._in_memory(name):
            return work, None
        folder = self.shelf.folder(name)
        workspace, settings, n_damaged = folder.open()
        work = Work(name, Document(workspace), settings)
        if run := work.document.state.current:
            work.answered = Request.behind(run.result) or Visit("", "", work).request
        with self._lock:
            if other := self._in_memory(name):
                return other, None
            self._entries[work] = _Entry(folder, None if n_damaged else _version(work))
        return work, _FELL_BACK if n_damaged else None

    def forget(self, name: str) -> None:
        """Delete a piece of work. A tab that still has it open saves it again only once it changes."""
        work = self._in_memory(name)
        entry = self._entries[work] if work else _Entry(self.shelf.folder(name))
        with entry.lock:
            entry.seen, entry.trouble = work and _version(work), None
            self.shelf.forget(name)
        with self._lock:
            for visit in self._visits:
                visit.previous = None if visit.previous is work else visit.previous

    def _in_memory(self, name: str) -> Work | None:
        with self._lock:
            return next((work for work in self._entries if work.name == name), None)

    def _watched(self) -> list[tuple[Work, _Entry]]:
        with self._lock:
            works = {work for visit in self._visits for work in (visit.work, visit.previous) if work}
            for work in works - set(self._entries):
                self._entries[work] = _Entry(self.shelf.folder(work.name))
            return [(work, self._entries[work]) for work in works]

    def _keep_looking(self) -> None:
        with ThreadPoolExecutor(_WRITERS, "atlas-writer") as writers:
            while self._look(writers):
                time.sleep(_LOOK_SECONDS)

    def _look(self, writers: ThreadPoolExecutor) -> bool:
        for work, entry in self._watched():
            is_free = entry.writing is None or entry.writing.done()
            if is_free and (_is_due(work, entry) or (not entry.trouble and self._new_tabs(work))):
                try:
                    entry.writing = writers.submit(self._save, work, entry)
                except RuntimeError:  # Python is shutting down, and `flush` does the rest
                    return False
        return True

    def _new_tabs(self, work: Work) -> list[Visit]:
        with self._lock:
            return [visit for visit, name in self._visits.items() if visit.work is work and name != work.name]

    def _save(self, work: Work, entry: _Entry) -> None:
        with entry.lock:
            try:
                if _is_due(work, entry):
                    entry.seen, entry.tried = _version(work), time.monotonic()
                    self._write(work, entry.folder)
                    entry.trouble = None
                for visit in self._new_tabs(work):
                    self.shelf.point(visit.token, work.name)
                    with self._lock:
                        self._visits[visit] = work.name
            except Exception as error:  # whatever it is, the user must hear that nothing is being saved
                reason = str(getattr(error, "strerror", None) or error).rstrip(".")
                if not entry.trouble:
                    print(
                        f"Warning: cannot save work in {entry.folder.path.parent}: {reason}.", file=sys.stderr
                    )
                entry.trouble = reason

    def _write(self, work: Work, folder: SaveFolder) -> None:
        workspace = work.document.workspace()
        folder.save(workspace, _settings(work))
        self.shelf.label(Piece(work.name, graph_title(workspace.graph), work.about, work.is_glance))
        if not self.shelf.make_room(work.name):
            raise InputError("it is larger than the room that the app may take on disk")


def _is_due(work: Work, entry: _Entry) -> bool:
    return entry.seen != _version(work) or (
        bool(entry.trouble) and time.monotonic() > entry.tried + _RETRY_SECONDS
    )


def _version(work: Work) -> Hashable:
    return work.document.revision, repr(_settings(work))


def _settings(work: Work) -> dict[str, Any]:
    """The choices that JSON gives back unchanged. The others' widgets start from their defaults."""
    return {key: value for key, value in work.choices.copy().items() if _is_json(value)}


def _is_json(value: object) -> bool:
    if isinstance(value, list):
        return all(map(_is_json, value))
    if isinstance(value, dict):
        return all(isinstance(key, str) and _is_json(item) for key, item in value.copy().items())
    return value is None or isinstance(value, str | int | float)
