"""The Python lines and the command that give a result again, from its file onwards."""

from __future__ import annotations

import json
import shlex
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from clustering.edit import EDITS
from clustering.errors import InputError
from clustering.graph import Graph, Origin
from clustering.methods.registry import METHOD_NAMES, get_method
from clustering.parameters import LEVEL, Parameter
from clustering.prepare import PREPARE_OPTIONS
from clustering.result import Clustering
from clustering.support.flags import DEMO_PREFIX, flags

if TYPE_CHECKING:
    from clustering.local import LocalCluster

__all__ = ["Recipe", "recipe"]


class Recipe(NamedTuple):
    """`python` leaves its answer in ``result``. `command` is quoted for a POSIX shell.

    Both look for a file under its own name, in the current folder. A graph that was made in memory has no
    command, and its lines start from a variable ``graph``. Nor has an edited result, or a consensus. Labels
    that came from elsewhere have neither.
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
    made, origin = result.origin, result.graph.origin
    is_consensus = made.action == "consensus"
    source = made.arguments if is_consensus else vars(result)
    method, parameters, seed = source.get("method"), source.get("parameters", {}), source.get("seed", 0)
    if method not in METHOD_NAMES or not all(step.action in EDITS for step in result.edits):
        return Recipe(None, None)
    declared = (*get_method(method).parameters, *[LEVEL] * (is_consensus or not result.edits))
    settings = _settings(method, declared, parameters, seed)
    lines = [f"result = clustering.cluster({_arguments(['graph'], settings)})"]
    if is_consensus:
        lines.append(f"result = clustering.stability(result, {_literal(source.get('reruns'))}).consensus")
    lines += _edit_lines(result)
    python = _python(origin, lines, ["from clustering import edit"] * result.is_edited)
    return Recipe(python, _command("run", origin, settings) if len(lines) == 1 else None)


def _edit_lines(result: Clustering) -> Iterator[str]:
    level = result.nested.default
    for step in result.edits:
        if step.level != level:
            yield f"result = result.levels[{(level := step.level)}]"
        yield f"result = edit.{step.action}({_arguments(['result'], step.arguments)})"
    if result.edits and result.level != level:
        yield f"result = result.levels[{result.level}]"


def _of_lookup(lookup: LocalCluster, graph: Graph) -> Recipe:
    from clustering.local import LOCAL_METHODS  # brings in the local kernels

    if lookup.method not in LOCAL_METHODS:
        return Recipe(None, None)
    declared = LOCAL_METHODS[lookup.method].parameters
    settings = _settings(lookup.method, declared, lookup.parameters, lookup.seed)
    seeds = _literal(list(lookup.seeds))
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
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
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
