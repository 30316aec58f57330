"""A file that a visitor has offered."""

from __future__ import annotations

from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from clustering.io.preview import Preview

PASTED = "pasted.txt"  # the name under which pasted edges are read


@dataclass(eq=False)
class Source:
    """A file with its reading options. Only the command line can give a path.

    `preview` is the outcome of reading it with these options, once that has been tried.
    """

    name: str
    content: bytes | Path
    options: dict[str, Any] = field(default_factory=dict)
    preview: Preview | None = None

    @property
    def n_bytes(self) -> int:
        return len(self.content) if isinstance(self.content, bytes) else 0

    def open(self) -> Path | BytesIO:
        if isinstance(self.content, Path):
            return self.content
        file = BytesIO(self.content)
        file.name = self.name
        return file
