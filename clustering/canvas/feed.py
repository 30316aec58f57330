"""The conversation with one canvas in one browser, whatever carries it.

A message to the browser names the key of each part, and carries those that the browser has not had. A
letter from the browser has its wishes, and every numbered event that no message has acknowledged. So either
may be lost or come twice. js/data/mailbox.js is the other end.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any

import numpy as np
from cachetools import LRUCache

from clustering.canvas import contents
from clustering.canvas.excerpt import EXCERPT, WHOLE, Excerpt, Limits, excerpt
from clustering.canvas.packing import Part, digest, message_of
from clustering.canvas.parts import clusters_key, graph_key, parts_of, view_of
from clustering.canvas.scene import Scene
from clustering.errors import InputError
from clustering.result import Clustering
from clustering.support.caches import Memo

Handlers = Mapping[str, Callable[..., object]]
"""A function for each kind of event to offer. docs/canvas.md lists the kinds and their keyword arguments.

Text that a handler returns is shown on the canvas for a moment, and so is an InputError that it raises.
"""

_HELD = 3  # parts of each name that a browser is taken to hold still; it keeps more
_PATIENCE = 0.15  # seconds that a message waits for what is worked out aside

_aside = ThreadPoolExecutor(2, thread_name_prefix="canvas")  # so that a card need not wait for grades


class Feed:
    """Makes the messages for one canvas, and reads its letters.

    Canvases in one page share their parts, so their feeds can share `held`, which starts as an empty dict.
    """

    def __init__(self, held: dict[str, LRUCache[str, bool]] | None = None, whole: Limits = WHOLE) -> None:
        self._held = {} if held is None else held
        self._whole = whole
        self._wishes: Mapping[str, Any] = {}
        self._sender, self._handled, self._letters = "", 0, 0
        self._notice: dict[str, Any] | None = None
        self._tasks: dict[str, tuple[Hashable, Future[Part]]] = {}
        self._excerpts = Memo(2)

    def receive(self, letter: Mapping[str, Any], handlers: Handlers) -> bool:
        """Note the browser's wishes, and handle each new event. True if there was one."""
        if letter["sender"] != self._sender:
            self._sender, self._handled, self._notice = letter["sender"], 0, None
        self._wishes, self._letters = letter["wishes"], letter["number"]
        for name in letter["missing"]:
            self._held.pop(name, None)
        events = [event for event in letter["events"] if event["number"] > self._handled]
        for event in events:
            self._handled = event["number"]
            if handler := handlers.get(event["kind"]):
                self._handle(handler, event["arguments"])
        return bool(events)

    def _handle(self, handler: Callable[..., object], arguments: dict[str, Any]) -> None:
        if "positions" in arguments:
            arguments = arguments | {"positions": np.reshape(arguments["positions"], (-1, 2))}
        try:
            said, refused = handler(**arguments), False
        except InputError as error:
            said, refused = str(error), True
        if isinstance(said, str) and said:
            self._notice = {"number": self._handled, "text": said, "refused": refused}

    def message(self, scene: Scene, handlers: Handlers, **options: Any) -> bytes:
        """What the browser needs to show this scene. `options` are those of `View` in js/data/types.js."""
        shown = self._excerpt(scene)
        parts = parts_of(scene, shown.nodes if shown else None)
        later = self._later(scene.result) if scene.result else {}
        wait(later.values(), _PATIENCE)
        ready = {name: task.result() for name, task in later.items() if task.done()}
        parts |= ready
        view = view_of(scene) | options
        view |= {
            "events": list(handlers),
            "live": True,
            "complete": shown is None or shown.complete,
            "working": len(ready) < len(later),
            "receipt": {"sender": self._sender, "events": self._handled, "letters": self._letters},
            "notice": self._notice,
        }
        return message_of(view, parts, [name for name, part in parts.items() if self._is_new(name, part)])

    def _is_new(self, name: str, part: Part) -> bool:
        held = self._held.setdefault(name, LRUCache(_HELD))
        is_new = part.key not in held
        held[part.key] = True
        return is_new

    def _excerpt(self, scene: Scene) -> Excerpt | None:
        graph = scene.graph
        if self._whole.admit(graph):
            return None
        wishes = self._wishes if self._wishes.get("graphKey") == graph_key(graph) else {}
        region, query = wishes.get("region"), wishes.get("query", "")
        limits = Limits(*map(min, EXCERPT, self._whole))
        where = digest(np.ascontiguousarray(scene.positions))
        key = (graph_key(graph), where, str(region), query, id(scene.lookup))
        return self._excerpts(key, lambda: excerpt(scene, limits, region, query))

    def _later(self, result: Clustering) -> dict[str, Future[Part]]:
        """What would slow the first picture. The browser asks for it once a result has stayed a moment."""
        key, wishes = clusters_key(result), self._wishes
        if wishes.get("clustersKey") != key:
            return {}
        level, card = result.levels[min(wishes["level"], len(result.levels) - 1)], wishes.get("card")
        wanted: dict[str, tuple[Hashable, Callable[[], Any]]] = {}
        if card is not None:
            wanted["cards"] = (card, lambda: contents.cards_content(result, [card]))
        wanted["names"] = (None, lambda: contents.names_content(result))
        wanted["insight"] = (level.level, lambda: contents.insight_content([level]))
        return {name: self._task(name, (key, which), build) for name, (which, build) in wanted.items()}

    def _task(self, name: str, key: Hashable, build: Callable[[], Any]) -> Future[Part]:
        known = self._tasks.get(name)
        if known is None or known[0] != key:
            if known:
                known[1].cancel()
            self._tasks[name] = known = (key, _aside.submit(lambda: Part.of(build())))
        return known[1]
