"""What the controls ask for, and what to call the runs that answer."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from clustering.errors import InputError
from clustering.methods.registry import METHOD_NAMES, get_method
from clustering.parameters import SEED, checked
from clustering.result import Clustering
from clustering.workspace.commands import Run


class Request(NamedTuple):
    """The arguments of one `cluster` call, with every default filled in. All levels answer the same one."""

    method: str
    parameters: tuple[tuple[str, Any], ...]
    seed: int

    @classmethod
    def of(cls, method: str, parameters: Mapping[str, Any] | None = None, seed: int = 0) -> Request:
        given = {name: value for name, value in (parameters or {}).items() if name != "level"}
        return cls(method, tuple(checked(get_method(method).parameters, given, method).items()), seed)

    @classmethod
    def behind(cls, result: Clustering) -> Request | None:
        """None for a consensus, or a saved run whose settings no control can show."""
        try:
            return cls.of(result.method, result.parameters, SEED.check(result.seed))
        except InputError:
            return None


def run_title(run: Run) -> str:
    """Such as "Run 3: Leiden, resolution = 2"."""
    result = run.result
    if result.origin.action == "known groups":
        return f"Known groups: {result.origin.arguments.get('column')}"
    words = [result.method.capitalize()]
    if result.method in METHOD_NAMES:
        method = get_method(result.method)
        words = [method.title] + [
            f"{parameter.name} = {f'{value:.3g}' if isinstance(value, float) else value}"
            for parameter in method.parameters
            if (value := result.parameters.get(parameter.name, parameter.default)) != parameter.default
        ]
        words += [f"seed = {result.seed}"] * bool(result.seed)
    return f"Run {run.number}: {', '.join(words)}{' (edited)' * run.is_edited}"
