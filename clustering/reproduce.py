"""The Python lines and the command that give a result again, from its file onwards."""

from __future__ import annotations

import json
import shlex
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from clustering.errors import InputError
from clustering.graph import Graph, Origin
from clustering.methods.registry import METHOD_NAMES, get_method
from clustering.parameters import Parameter
from clustering.prepare import PREPARE_OPTIONS
from clustering.result import Clustering
from clustering.support.flags import DEMO_PREFIX, flags

if TYPE_CHECKING:
    from clustering.local import LocalCluster

__all__ = ["Recipe", "recipe"]


class Recipe(NamedTuple):
    """`python` leaves its answer in ``result``. `command` is quoted for a POSIX shell.

    Both look for a file under its own name, in the current folder. A graph that was made in memory has no
    command, and its lines start from a variable ``graph``. Labels that no method made have neither.
    """

    python: str | None
    command: str | None


def recipe(result: Clustering | LocalCluster, graph: Graph | None = None) -> Recipe:
    """How to get a clustering or a lookup again. A lookup does not know its `graph`, so give that too.

    >>> import clustering, clustering.demos
    >>> recipe(clustering.cluster(clustering.demos.load_demo("karate"), "ganc", k=2)).command
    'cluster-atlas run demo:karate --method ganc --k 2'
    """
    if isinstance(result, Clustering):
        return _of_clustering(result)
    if graph is None:
        raise InputError("Give the graph in which the lookup was made: recipe(lookup, graph).")
    return _of_lookup(result, graph)


def _of_clustering(result: Clustering) -> Recipe:
    if result.method not in METHOD_NAMES:
        return Recipe(None, None)
    settings = _settings(result.method, get_method(result.method).parameters, result.parameters, result.seed)
    origin = result.graph.origin
    lines = [f"result = clustering.cluster({_arguments(['graph'], settings)})"]
    return Recipe(_python(origin, lines), _command("run", origin, settings))


def _of_lookup(lookup: LocalCluster, graph: Graph) -> Recipe:
    from clustering.local import LOCAL_METHODS  # brings in the local kernels

    if lookup.method not in LOCAL_METHODS:
        return Recipe(None, None)
    declared = LOCAL_METHODS[lookup.method].parameters
    settings = _settings(lookup.method, declared, lookup.parameters, lookup.seed)
    seeds = f"[{', '.join(map(_literal, lookup.seeds))}]"
    lines = [f"result = clustering.local_cluster({_arguments(['graph', seeds], settings)})"]
    return Recipe(_python(graph.origin, lines), _command("local", graph.origin, settings, lookup.seeds))


def _settings(
    method: str, declared: Iterable[Parameter], given: Mapping[str, Any], seed: int
) -> dict[str, Any]:
    changed = {p.name: given[p.name] for p in declared if given.get(p.name, p.default) != p.default}
    return {"method": method, **changed, **({"seed": seed} if seed else {})}


def _python(origin: Origin, last: list[str], imports: Iterable[str] = ()) -> str:
    head, lines = ["import clustering", *imports], []
    if origin.kind == "demo":
        head.append("from clustering.demos import load_demo")
        lines.append(f"graph = load_demo({_literal(origin.name)})")
    elif origin.kind == "file":
        lines.append(
            f"graph = clustering.read_graph({_arguments([_literal(_path(origin))], origin.options)})"
        )
    else:
        lines.append("# Start with your own graph in the variable graph.")
    if origin.preparation:
        head.append("from clustering.prepare import prepare")
        lines += [f"graph = prepare({_arguments(['graph'], step)})" for step in origin.preparation]
    return "\n".join([*head, "", *lines, *last])


def _arguments(first: list[str], named: Mapping[str, Any]) -> str:
    """A workspace can come from anyone, so even a setting's name is not trusted to be harmless."""
    return ", ".join(
        first
        + [
            f"{name}={_literal(value)}"
            if name.isidentifier()
            else f"**{{{_literal(name)}: {_literal(value)}}}"
            for name, value in named.items()
        ]
    )


def _literal(value: object) -> str:
    if isinstance(value, str) and value.isprintable():
        return json.dumps(value, ensure_ascii=False)
    return repr(value)


def _path(origin: Origin) -> str:
    """The file's name, kept from reading as a flag, a home folder or a demo."""
    return f"./{origin.name}" if origin.name.startswith(("-", "~", DEMO_PREFIX)) else origin.name


def _command(verb: str, origin: Origin, settings: Mapping[str, Any], nodes: Iterable[str] = ()) -> str | None:
    if origin.kind == "memory":
        return None
    names = [DEMO_PREFIX + origin.name if origin.kind == "demo" else _path(origin), *nodes]
    options = [*flags(origin.options), *_preparation_flags(origin), *flags(settings)]
    if any(name.startswith("-") for name in names):
        return shlex.join(["cluster-atlas", verb, *options, "--", *names])
    return shlex.join(["cluster-atlas", verb, *names, *options])


def _preparation_flags(origin: Origin) -> list[str]:
    """The steps in one round where their order allows it, and with --then between them where not."""
    place = {option.name: at for at, option in enumerate(PREPARE_OPTIONS)}
    words: list[str] = []
    reached = -1
    for step in origin.preparation:
        places = [place.get(name, -1) for name in step]
        if words and min(places, default=-1) <= reached:
            words.append("--then")
        words += flags(step)
        reached = max(places, default=-1)
    return words
