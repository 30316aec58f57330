"""One browser tab's way through the app: the work that it has open, and the work that it had before."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from clustering.demos import DEMOS, load_demo
from clustering.graph import Graph
from clustering.methods.registry import DEFAULT_METHOD, METHOD_NAMES, get_method
from clustering.result import Clustering
from clustering.support.caches import Memo
from clustering.workspace import Document, Workspace
from clustering.workspace.commands import AddRun, Command, Run, SetAttributes, ShowRun, State
from clustering.workspace.shelf import Shelf
from pages.parts.state.jobs import Job
from pages.parts.state.requests import Request
from pages.parts.state.source import Source
from pages.parts.state.work import Work


@dataclass(eq=False)
class Visit:
    """`token` is the tab's secret, and `owner` its browser's. Pages change the document through `apply`."""

    token: str
    owner: str
    work: Work
    source: Source | None = None  # the file last offered, whether or not it could be read
    previous: Work | None = None  # the user's own work that a change of graph replaced
    notices: list[str] = field(
        default_factory=list
    )  # warnings that every page shows until they are dismissed
    told: set[str] = field(default_factory=set)  # those that are never to be repeated

    @classmethod
    def on(cls, start: Graph | Workspace, token: str, owner: str) -> Visit:
        visit = cls(token, owner, Work(Shelf.new_name(owner), Document(start)))
        visit._follow_run()
        return visit

    @property
    def state(self) -> State:
        return self.work.document.state

    @property
    def graph(self) -> Graph:
        return self.state.graph

    @property
    def original(self) -> Graph:
        """The graph before it was prepared."""
        return self.state.original

    @property
    def choices(self) -> dict[str, Any]:
        return self.work.choices

    @property
    def scratch(self) -> dict[str, Any]:
        return self.work.scratch

    @property
    def jobs(self) -> dict[str, Job]:
        return self.work.jobs

    @property
    def memo(self) -> Memo:
        return self.work.memo

    @property
    def n_bytes(self) -> int:
        """Roughly the memory that it holds."""
        return sum(part.n_bytes for part in (self.work, self.previous, self.source) if part)

    def set_graph(self, graph: Graph, original: Graph | None = None) -> None:
        """Start afresh on a graph. With `original` it is a preparation of that one, and the settings stay."""
        choices = {**self.choices, "lookup.seeds": []} if original else {}
        self.take_up(Work(Shelf.new_name(self.owner), Document(Workspace(graph, original=original)), choices))

    def open_demo(self, name: str, graph: Graph | None = None) -> None:
        """Start afresh on a demo, with the method that it suggests. Pass `graph` if it is loaded already."""
        self.set_graph(graph or load_demo(name))
        self.source = None
        self.ask(Request.of(DEMOS[name].method, DEMOS[name].parameters))

    def restore(self, saved: Workspace) -> None:
        """Go on with the work in a workspace file."""
        self.take_up(Work(Shelf.new_name(self.owner), Document(saved)))
        self.source = None
        self._follow_run()

    def take_up(self, work: Work) -> None:
        """Go on with other work. The present one becomes `previous`, unless it is only a glance."""
        if work is not self.work:
            self.work.set_aside()
            earlier = None if self.previous is work else self.previous
            self.previous, self.work = earlier if self.work.is_glance else self.work, work

    def go_back(self) -> None:
        """Swap the work with the `previous` one."""
        if self.previous:
            if self.previous.document.state.original is not self.original:
                self.source = None
            self.take_up(self.previous)

    def apply(self, command: Command, *, undoable: bool = True) -> State:
        """Change the document. If that shows another run, the controls follow."""
        return self._changing(lambda: self.work.document.apply(command, undoable=undoable))

    def undo(self) -> State:
        return self._changing(self.work.document.undo)

    def redo(self) -> State:
        return self._changing(self.work.document.redo)

    def set_attributes(self, graph: Graph, original: Graph) -> None:
        """Go on with a graph that differs only in its attributes. The runs stay."""
        self.apply(SetAttributes(graph, original))

    def adopt(self, result: Clustering) -> Run:
        """Show a result: as the run that has it already, or as a new one."""
        known = next((run for run in self.state.runs if run.result.labels is result.labels), None)
        command: Command = ShowRun(known.number) if known else AddRun(result)
        # The first run comes by itself, and would only come again if it were undone.
        run = self.apply(command, undoable=bool(self.state.runs)).current
        self._follow_run()
        assert run
        return run

    @property
    def request(self) -> Request:
        """What the controls of the Clusters page ask for."""
        name = self.choices.get("run.method")
        method = get_method(name if name in METHOD_NAMES else DEFAULT_METHOD)
        values = (
            (p.name, self.choices.get(f"run.{method.name}.{p.name}", p.default)) for p in method.parameters
        )
        return Request(method.name, tuple(values), self.choices.get("run.seed", 0) * method.uses_seed)

    def ask(self, request: Request) -> None:
        """Set those controls."""
        self.choices["run.method"] = request.method
        if get_method(request.method).uses_seed:
            self.choices["run.seed"] = request.seed
        self.choices.update({f"run.{request.method}.{name}": value for name, value in request.parameters})

    def find(self, request: Request) -> Run | None:
        """The run that has answered this request before."""
        return next((run for run in self.state.runs if Request.behind(run.result) == request), None)

    def _changing(self, change: Callable[[], State]) -> State:
        before, state = self.state, change()
        if state.graph is not before.graph:
            self.work.set_aside()
        if state.shown != before.shown:
            self._follow_run()
        return state

    def _follow_run(self) -> None:
        run = self.state.current
        if request := run and Request.behind(run.result):
            self.ask(request)
        self.work.answered = self.request if run else None
