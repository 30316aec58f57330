"""The one document that holds the work on a graph."""

import threading
from typing import NamedTuple

from clustering.graph import Graph
from clustering.workspace.commands import MOST_RUN_BYTES, Command, Place, Run, State
from clustering.workspace.model import Workspace

_MOST_STEPS = 200  # to undo; fewer where their clusterings would take more memory than the runs may


class _Step(NamedTuple):
    title: str
    state: State


class Document:
    """A graph and the work on it, changed only by the commands of `clustering.workspace.commands`.

    `state` is the work as it stands. `revision` rises with every change, undo and redo included, so that
    whoever saves or caches can tell. Any thread may use it.

    >>> import clustering, clustering.demos, clustering.edit
    >>> from clustering.workspace.commands import AddRun, Edit
    >>> document = Document(clustering.demos.load_demo("karate"))
    >>> run = document.apply(AddRun(clustering.cluster(document.state.graph, "ganc", k=3))).current
    >>> document.apply(Edit(run.number, clustering.edit.merge(run.result, [1, 2]))).current.result.n_clusters
    2
    >>> document.undo().current.result.n_clusters
    3
    """

    def __init__(self, start: Graph | Workspace) -> None:
        self._state = _state_of(start if isinstance(start, Workspace) else Workspace(start))
        self._revision = 0
        self._done: list[_Step] = []
        self._undone: list[_Step] = []
        self._lock = threading.Lock()

    @property
    def state(self) -> State:
        return self._state

    @property
    def revision(self) -> int:
        return self._revision

    @property
    def to_undo(self) -> str | None:
        """The title of the step that `undo` would take back."""
        return next((step.title for step in self._done[-1:]), None)

    @property
    def to_redo(self) -> str | None:
        return next((step.title for step in self._undone[-1:]), None)

    def apply(self, command: Command, *, undoable: bool = True) -> State:
        """Carry out a command. One that raises changes nothing.

        What the user did not ask for, such as the first layout, is not `undoable`: it joins the last step.
        """
        with self._lock:
            state = command(self._state)
            if state is not self._state:
                if undoable:
                    self._done.append(_Step(command.title, self._state))
                    self._undone.clear()
                    self._forget_old_steps()
                self._become(state)
            return state

    def undo(self) -> State:
        """Take back the last step, if there is one."""
        return self._step(self._done, self._undone)

    def redo(self) -> State:
        """Take the step that was last undone again, if there is one."""
        return self._step(self._undone, self._done)

    def workspace(self) -> Workspace:
        """The work as it stands, ready to save."""
        state = self._state
        numbers = [run.number for run in state.runs]
        return Workspace(
            graph=state.graph,
            runs=[run.result for run in state.runs],
            current=None if state.shown is None else numbers.index(state.shown),
            positions=state.positions,
            lookups=list(state.lookups),
            original=None if state.original is state.graph else state.original,
            layout=state.layout,
            timeline=state.timeline,
            numbers=numbers,
        ).mirror_names()

    def _become(self, state: State) -> None:
        self._state = state
        self._revision += 1

    def _step(self, source: list[_Step], sink: list[_Step]) -> State:
        with self._lock:
            if source:
                title, state = source.pop()
                sink.append(_Step(title, self._state))
                self._become(state)
            return self._state

    def _forget_old_steps(self) -> None:
        largest = max((run.n_bytes for run in self._state.runs), default=16 * self._state.graph.n_nodes)
        del self._done[: -int(max(10, min(_MOST_STEPS, MOST_RUN_BYTES // max(largest, 1))))]


def _state_of(workspace: Workspace) -> State:
    runs = tuple(map(Run, workspace.run_numbers(), workspace.named_runs()))
    state = State(
        graph=workspace.graph,
        original=workspace.original or workspace.graph,
        runs=runs,
        shown=None if workspace.current is None else runs[workspace.current].number,
        lookups=tuple(workspace.lookups),
        timeline=workspace.timeline,
    )
    return state if workspace.positions is None else Place(workspace.positions, workspace.layout)(state)
