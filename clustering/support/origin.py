"""Where a graph came from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal


@dataclass(frozen=True)
class Origin:
    """Where a graph came from, in enough detail to get it again.

    `options` are those of `read_graph`, and each of `preparation` is the arguments of one `prepare` call.
    """

    kind: Literal["file", "demo", "memory"] = "memory"
    name: str = "graph"
    sha256: str | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    preparation: tuple[Mapping[str, Any], ...] = ()

    def then(self, **step: Any) -> Origin:
        """This origin, followed by one more step of preparation."""
        return replace(self, preparation=(*self.preparation, step))
