"""The work on one graph: its document, the settings of the pages, and what is being computed for it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from clustering.demos import DEMOS
from clustering.graph import Graph
from clustering.support.caches import Memo
from clustering.support.wording import counted, shortened
from clustering.workspace import Document
from pages.parts.state.jobs import Job
from pages.parts.state.requests import Request

_FIGURES_KEPT = 32


@dataclass(eq=False)
class Work:
    """`name` is its place on the shelf. The document and `choices`, the values of widgets, are saved.

    `scratch` is the pages' own state, and `memo` keeps figures under keys that include what they show.
    `answered` is what the controls asked for when the run on show was chosen.
    """

    name: str
    document: Document
    choices: dict[str, Any] = field(default_factory=dict)
    answered: Request | None = None
    scratch: dict[str, Any] = field(default_factory=dict)
    jobs: dict[str, Job] = field(default_factory=dict)
    memo: Memo = field(default_factory=lambda: Memo(_FIGURES_KEPT))

    @property
    def is_glance(self) -> bool:
        """Whether this is no more than a look at a demo."""
        state = self.document.state
        is_worked_on = bool(state.lookups or (state.timeline and state.timeline.own_names)) or any(
            run.is_edited for run in state.runs
        )
        return state.graph.origin.kind == "demo" and not is_worked_on

    @property
    def about(self) -> str:
        """Enough to tell it from other work on the same file."""
        state = self.document.state
        counts = {
            "run": len(state.runs),
            "edit": sum(len(run.result.edits) for run in state.runs),
            "lookup": len(state.lookups),
        }
        parts = [graph_size(state.graph), *(counted(count, noun) for noun, count in counts.items() if count)]
        return ", ".join(parts + ["prepared"] * (state.graph is not state.original))

    @property
    def n_bytes(self) -> int:
        """Roughly the memory that it holds."""
        state = self.document.state
        graphs = sum(60 * graph.n_edges + 200 * graph.n_nodes for graph in {state.graph, state.original})
        return graphs + sum(run.n_bytes for run in state.runs)

    def set_aside(self) -> None:
        """Stop its jobs, and let go of all that can be made again."""
        for job in list(self.jobs.values()):
            job.cancel()
        self.jobs, self.scratch, self.memo = {}, {}, Memo(_FIGURES_KEPT)


def graph_title(graph: Graph) -> str:
    origin = graph.origin
    is_demo = origin.kind == "demo" and origin.name in DEMOS
    return DEMOS[origin.name].title if is_demo else shortened(origin.name, 60)


def graph_size(graph: Graph) -> str:
    return f"{counted(graph.n_nodes, 'node')}, {counted(graph.n_edges, 'edge')}"
