"""What run, local and report have in common: a graph to load, a method with its flags, and files to write."""

import argparse
import io
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any, Protocol

from clustering.cli.console import Console
from clustering.cli.parsing import Parser, described, placeholder, wrapped
from clustering.demos import DEMOS, load_demo
from clustering.errors import InputError, unknown
from clustering.io import read_graph
from clustering.io.options import READ_OPTIONS
from clustering.parameters import SEED, Parameter
from clustering.prepare import PREPARE_OPTIONS, prepare
from clustering.support.flags import DEMO_PREFIX, flag
from clustering.support.paths import check_target, expanded
from clustering.support.wording import counted
from clustering.workspace import Workspace, is_workspace, load_workspace
from clustering.workspace.storage import EXTENSION

_DEFAULT_METHOD = "auto"


class _Method(Protocol):
    @property
    def when(self) -> str: ...
    @property
    def parameters(self) -> tuple[Parameter, ...]: ...


class _Then(argparse.Action):
    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        namespace.prepared, namespace.preparing = [*namespace.prepared, namespace.preparing], {}


class GraphParser(Parser):
    """A parser with FILE, and the flags for reading, preparing and one method.

    `shared` are the settings that every method takes. Only the chosen method is imported,
    unless the help or a hint has to speak of the others.
    """

    def __init__(
        self,
        command: str,
        usage: str,
        description: str,
        methods: Sequence[str],
        get: Callable[[str], _Method],
        shared: tuple[Parameter, ...] = (SEED,),
    ) -> None:
        super().__init__(command, f"cluster-atlas {command} {usage}", wrapped(description))
        self._methods, self._get, self._shared = methods, get, shared
        self.add_argument(
            "file",
            metavar="FILE",
            help=f"A graph file, a saved workspace, - for standard input, or {DEMO_PREFIX}NAME.",
        )
        self.add_argument(
            "--method", metavar="M", help=f"One of the methods below. Default: {_DEFAULT_METHOD}."
        )
        self.add_argument(
            "-q", "--quiet", action="store_true", help="Show no notes or progress, only warnings."
        )

    def read(self, words: Sequence[str]) -> argparse.Namespace:
        first = Parser("", "", "")
        first.prog = self.prog
        first.add_argument("--method", default=_DEFAULT_METHOD)
        method = first.parse_known_args([word for word in words if word not in ("-h", "--help")])[0].method
        if method not in self._methods:
            raise unknown("method", method, self._methods)
        self._method = method
        self.settings.add("method")
        chosen = self._get(method)
        self.add_settings(
            "parameters", f"--method {method}", (*chosen.parameters, *self._shared), chosen.when
        )
        self.add_settings(
            "reading", "reading FILE", READ_OPTIONS, "Whatever is not given is worked out from the file."
        )
        group = self.add_settings(
            "preparing", "preparing the graph", PREPARE_OPTIONS, "Applied in this order."
        )
        group.add_argument(
            "--then",
            action=_Then,
            dest="prepared",
            nargs=0,
            default=[],
            help="Apply the steps so far, and start another round of them.",
        )
        return super().read(words)

    def explain_flag(self, word: str) -> str:
        owners = [
            name for name in self._methods if word in (flag(p.name) for p in self._get(name).parameters)
        ]
        if owners:
            return f"the method {self._method} has no {word}. It goes with --method {' or '.join(owners)}"
        return super().explain_flag(word)

    def format_help(self) -> str:
        lines = ["other methods, and their flags:"]
        for name in self._methods:
            if name != self._method:
                method = self._get(name)
                lines += ["", wrapped(method.when, f"  {name:<22}", 24)]
                for parameter in method.parameters:
                    usage = f"{flag(parameter.name)} {placeholder(parameter)}"
                    lines.append(wrapped(described(parameter), f"    {usage:<19} ", 24))
        self.epilog = "\n".join([*lines, "", "demos:", wrapped(", ".join(DEMOS), "  ", 2)]).replace(
            "%(", "%%("
        )
        return super().format_help()


@contextmanager
def console_for(parser: Parser, arguments: argparse.Namespace) -> Iterator[Console]:
    """The console of one command. Errors that pass through speak of flags, not of Python arguments."""
    console = Console(arguments.quiet, parser.settings)
    try:
        yield console
    except InputError as error:
        raise InputError(console.reworded(str(error)), remedies=error.remedies) from error


def load(arguments: argparse.Namespace, targets: Sequence[str], console: Console) -> Workspace:
    """FILE, read and prepared. The targets are checked first, so that no long run ends in a refusal."""
    for target in targets:
        check_target(target)
        for role, given in (("input file", arguments.file), ("node table", arguments.reading.get("nodes"))):
            with suppress(OSError, RuntimeError):  # the second is for ~name, where there is no such user
                if given and expanded(target).samefile(expanded(given)):
                    raise InputError(
                        f"{target} is the {role}, which is never overwritten. Choose another name."
                    )

    work = _open(arguments.file, arguments.reading, console)
    graph = work.graph
    for step in (*arguments.prepared, arguments.preparing):
        if step:
            graph = console.during("Preparing the graph", partial(prepare, graph, **step))
    if graph is not work.graph:
        work = Workspace(graph, original=work.original or work.graph)
    for target in targets:
        check_target(target, graph.origin)
    console.tell(f"{graph.origin.name}: {counted(graph.n_nodes, 'node')}, {counted(graph.n_edges, 'edge')}.")
    console.notes(graph.notes)
    return work


def _open(file: str, options: Mapping[str, Any], console: Console) -> Workspace:
    if file == "-":
        piped = io.BytesIO(sys.stdin.buffer.read())
        return Workspace(read_graph(piped, progress=console.progress, **options))
    is_demo = file.startswith(DEMO_PREFIX) or (file in DEMOS and not Path(file).is_file())
    is_saved = Path(file).suffix.lower() == f".{EXTENSION}" or is_workspace(file)  # even a damaged one
    if not is_demo and not is_saved:
        return Workspace(read_graph(file, progress=console.progress, **options))
    if options:
        what = "a demo" if is_demo else "a workspace"
        raise InputError(f"{flag(next(iter(options)))} is for reading a graph file, and {file} is {what}.")
    return Workspace(load_demo(file.removeprefix(DEMO_PREFIX))) if is_demo else load_workspace(file)
