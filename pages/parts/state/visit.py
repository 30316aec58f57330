"""Everything that one user has loaded, chosen and computed."""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from clustering.analysis.comparison import KNOWN_GROUPS
from clustering.analysis.explain import cluster_names
from clustering.demos import DEMOS, load_demo
from clustering.errors import InputError
from clustering.graph import Graph
from clustering.methods.registry import METHOD_NAMES, get_method
from clustering.parameters import SEED, checked
from clustering.result import Clustering
from clustering.support.arrays import Floats, Ints, Labels
from clustering.support.caches import Memo
from clustering.workspace import Workspace

if TYPE_CHECKING:
    from clustering.analysis.reruns import Stability
    from clustering.io.preview import Preview
    from clustering.local import LocalCluster
    from pages.parts.state.jobs import Job

PASTED = "pasted.txt"  # the name under which pasted edges are read

_MOST_RUNS = 40
_MOST_RUN_BYTES = 1e9


class Request(NamedTuple):
    """The arguments of one `cluster` call, with every default filled in."""

    method: str
    parameters: tuple[tuple[str, Any], ...]
    seed: int

    @classmethod
    def of(cls, method: str, parameters: Mapping[str, Any] | None = None, seed: int = 0) -> Request:
        return cls(
            method, tuple(checked(get_method(method).parameters, parameters or {}, method).items()), seed
        )


@dataclass(eq=False)
class Source:
    """A file with its reading options. Only the command line can give a path.

    `preview` is the outcome of reading it with these options, once that has been tried.
    """

    name: str
    content: bytes | Path
    options: dict[str, Any] = field(default_factory=dict)
    preview: Preview | None = None

    def open(self) -> Path | BytesIO:
        if isinstance(self.content, Path):
            return self.content
        file = BytesIO(self.content)
        file.name = self.name
        return file


@dataclass(eq=False)
class Run:
    """A clustering, with what the user added to it. `memo` keeps figures and other things made from it."""

    number: int  # from 1, never reused for the same graph
    result: Clustering
    renamed: dict[int, str] = field(default_factory=dict)
    colours: Ints | None = None
    colours_before: tuple[Labels, Ints] | None = None
    chosen: int | None = None  # the cluster that is highlighted
    trail: list[tuple[str, Ints]] = field(default_factory=list)  # the opened discs of the map: name, clusters
    stability: Stability | None = None
    memo: Memo = field(default_factory=lambda: Memo(16))

    @property
    def title(self) -> str:
        """Such as "Run 3: Leiden, resolution = 2"."""
        result = self.result
        if result.method == KNOWN_GROUPS:
            return f"Known groups: {result.parameters['column']}"
        if result.method not in METHOD_NAMES:
            return f"Run {self.number}: {result.method.capitalize()}"
        method = get_method(result.method)
        changed = [
            f"{parameter.name} = {f'{value:.3g}' if isinstance(value, float) else value}"
            for parameter in method.parameters
            if (value := result.parameters.get(parameter.name, parameter.default)) != parameter.default
        ]
        changed += [f"seed = {result.seed}"] * bool(result.seed)
        return f"Run {self.number}: {', '.join([method.title, *changed])}"

    @property
    def titles(self) -> list[str]:
        """Each cluster's name: the user's, or its three most central members."""
        if self.result.method == KNOWN_GROUPS:
            return list(self.result.details["names"])
        return cluster_names(self.result, self.renamed)

    @property
    def request(self) -> Request:
        return Request(self.result.method, tuple(self.result.parameters.items()), self.result.seed)

    @property
    def n_bytes(self) -> int:
        """Roughly the memory that it holds."""
        graph = self.result.graph
        return 64 * graph.n_nodes + 8 * graph.n_edges * (self.result.lengths is not None)


@dataclass(eq=False)
class Visit:
    """One user's work. `choices` holds the values of widgets, and the `Request` among them."""

    token: str
    graph: Graph
    original: Graph  # before preparation
    source: Source | None = None  # the file last offered, whether or not it could be read
    runs: list[Run] = field(default_factory=list)
    current: Run | None = None
    answered: Request | None = None  # the request at the time when `current` was set
    positions: Floats | None = None
    lookups: list[LocalCluster] = field(default_factory=list)
    seeds: list[str] = field(default_factory=list)  # the names of the nodes to look up
    lookup: LocalCluster | None = None  # their cluster, which is not among the kept `lookups`
    previous: Visit | None = None  # the user's own work that a change of graph replaced
    choices: dict[str, Any] = field(default_factory=dict)
    scratch: dict[str, Any] = field(default_factory=dict)  # pages' own state, dropped with the graph
    jobs: dict[str, Job] = field(default_factory=dict)

    def set_graph(self, graph: Graph, original: Graph | None = None) -> None:
        """Start afresh on a graph. With `original` it is a preparation of that one, and the method stays."""
        for job in self.jobs.values():
            job.cancel()
        if self.is_worth_keeping:
            self.previous = replace(self, choices=dict(self.choices), scratch={}, jobs={}, previous=None)
            if self.source and self.source.preview is None:
                self.previous.source = None  # that is the file which is now taking over
        self.graph, self.original = graph, original or graph
        self.runs, self.lookups, self.seeds, self.scratch, self.jobs = [], [], [], {}, {}
        self.current = self.answered = self.positions = self.lookup = None
        if original is None:
            self.choices = {}

    @property
    def is_worth_keeping(self) -> bool:
        """Whether this is more than a look at a demo."""
        return self.graph.origin.kind != "demo" or bool(self.lookups) or any(run.renamed for run in self.runs)

    def go_back(self) -> None:
        """Swap the work with the `previous` one."""
        if earlier := self.previous:
            self.previous = None
            self.set_graph(earlier.graph)
            vars(self).update(vars(earlier), previous=self.previous)

    def set_attributes(self, graph: Graph, original: Graph) -> None:
        """Go on with a graph that differs only in its attributes. The runs stay."""
        self.graph, self.original, self.scratch = graph, original, {}
        for run in self.runs:
            run.result, run.memo, run.stability = replace(run.result, graph=graph), Memo(16), None

    @property
    def all_lookups(self) -> list[LocalCluster]:
        return self.lookups + ([self.lookup] if self.lookup and self.lookup not in self.lookups else [])

    def open_demo(self, name: str, graph: Graph | None = None) -> None:
        """Start afresh on a demo, with the method that it suggests. Pass `graph` if it is loaded already."""
        self.set_graph(graph or load_demo(name))
        self.source = None
        self.ask(Request.of(DEMOS[name].method, DEMOS[name].parameters))

    @property
    def request(self) -> Request:
        """What the controls of the Clusters page ask for."""
        method = get_method(self.choices.get("run.method", "auto"))
        values = (
            (p.name, self.choices.get(f"run.{method.name}.{p.name}", p.default)) for p in method.parameters
        )
        return Request(method.name, tuple(values), self.choices.get("run.seed", 0) * method.uses_seed)

    def ask(self, request: Request) -> None:
        """Set those controls."""
        self.choices["run.method"] = request.method
        if get_method(request.method).uses_seed:
            self.choices["run.seed"] = request.seed
        self.choices |= {f"run.{request.method}.{name}": value for name, value in request.parameters}

    def find(self, request: Request) -> Run | None:
        """The run that has answered this request before."""
        return next((run for run in self.runs if run.request == request), None)

    def add(self, result: Clustering) -> Run:
        """The run for a result, entered in the list if it is new. The oldest unnamed runs make room."""
        if known := next((run for run in self.runs if run.result is result), None):
            return known
        self.runs.append(Run(self.runs[-1].number + 1 if self.runs else 1, result))
        spare = [run for run in self.runs[:-1] if run is not self.current and not run.renamed]
        while spare and (len(self.runs) > _MOST_RUNS or sum(r.n_bytes for r in self.runs) > _MOST_RUN_BYTES):
            self.runs.remove(spare.pop(0))
        return self.runs[-1]

    def adopt(self, result: Clustering) -> Run:
        """Make a result the current one, and set the controls to match."""
        run, before = self.add(result), self.current
        if run.colours is None and before and before.colours is not None:
            run.colours_before = before.result.labels, before.colours
        with suppress(InputError):  # a consensus, or a saved run whose settings no control can show
            self.ask(Request.of(result.method, result.parameters, SEED.check(result.seed)))
        self.current, self.answered = run, self.request
        return run

    def workspace(self) -> Workspace:
        """The work, ready to save."""
        return Workspace(
            graph=self.graph,
            runs=[run.result for run in self.runs],
            current=self.runs.index(self.current) if self.current else None,
            names={place: dict(run.renamed) for place, run in enumerate(self.runs) if run.renamed},
            positions=self.positions,
            lookups=self.all_lookups,
            original=None if self.original is self.graph else self.original,
        )

    def restore(self, saved: Workspace) -> None:
        """Replace the work with a saved one."""
        self.set_graph(saved.graph)
        self.original, self.source = saved.original or saved.graph, None
        self.positions, self.lookups = saved.positions, list(saved.lookups)
        self.runs = [Run(n + 1, result, dict(saved.names.get(n, {}))) for n, result in enumerate(saved.runs)]
        if saved.current is not None:
            self.adopt(saved.runs[saved.current])

    @property
    def n_bytes(self) -> int:
        """Roughly the memory that it holds."""
        graphs = sum(60 * graph.n_edges + 200 * graph.n_nodes for graph in {self.graph, self.original})
        upload = self.source.content if self.source else b""
        held = (
            graphs + sum(run.n_bytes for run in self.runs) + (self.previous.n_bytes if self.previous else 0)
        )
        return held + (len(upload) if isinstance(upload, bytes) else 0)
