"""All the work that the app keeps on disk: a SaveFolder for each piece, within a limit on their size."""

import hashlib
import json
import os
import re
import secrets
import shutil
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_data_path

from clustering.support.paths import expanded
from clustering.workspace.folder import SaveFolder, make_private_folder, write_private

MOST_BYTES = 2_000_000_000
MOST_PIECES = 200

_NAME = re.compile("([0-9a-f]{32})-[0-9a-f]{16}")
_LABEL = "label.json"


class Piece(NamedTuple):
    """One piece of work. A `glance` is a demo that nobody has worked on: it is not listed, and goes first."""

    name: str
    title: str = "Saved work"
    about: str = ""
    glance: bool = False
    saved: float = 0.0


def home() -> Path:
    """The folder that holds all that the app keeps."""
    given = os.environ.get("CLUSTER_ATLAS_HOME")
    return expanded(given).absolute() if given else user_data_path("cluster-atlas", appauthor=False)


class Shelf:
    """Owners and tabs are known by secret tokens, of which only checksums reach the disk."""

    def __init__(self, path: Path, most_bytes: int = MOST_BYTES, most_pieces: int = MOST_PIECES) -> None:
        self._pieces, self._tabs = path / "work", path / "tabs"
        self._most_bytes, self._most_pieces = most_bytes, most_pieces

    @staticmethod
    def new_name(owner: str) -> str:
        return f"{_digest(owner)}-{secrets.token_hex(8)}"

    def folder(self, name: str) -> SaveFolder:
        return SaveFolder(self._pieces / name)

    def label(self, piece: Piece) -> None:
        """Say what a piece is, after saving it."""
        write_private(self._pieces / piece.name / _LABEL, json.dumps(piece[1:4]).encode())

    def of_owner(self, owner: str) -> list[Piece]:
        """The owner's work, newest first."""
        return [piece for piece in self._all(_digest(owner)) if not piece.glance]

    def point(self, tab: str, name: str) -> None:
        """Remember which piece a tab has open."""
        make_private_folder(self._tabs)
        write_private(self._tabs / _digest(tab), name.encode())

    def open_in(self, tab: str) -> str | None:
        """The name of the piece that a tab had open, if it is still kept."""
        return self._pointed_at(self._tabs / _digest(tab))

    def forget(self, name: str) -> None:
        if _NAME.fullmatch(name):
            shutil.rmtree(self._pieces / name, ignore_errors=True)

    def make_room(self, newest: str) -> bool:
        """Forget glances and then the oldest work, down to the limits. False if `newest` is past them."""
        if (size := self._size(newest)) > self._most_bytes:
            self.forget(newest)
            return False
        others = sorted(
            (piece for piece in self._all() if piece.name != newest), key=lambda each: each.glance
        )
        for count, piece in enumerate(others, 2):
            size += self._size(piece.name)
            if size > self._most_bytes or count > self._most_pieces:
                self.forget(piece.name)
        for file in self._tabs.glob("[0-9a-f]" * 32):
            if not self._pointed_at(file):
                file.unlink(missing_ok=True)
        return True

    def _pointed_at(self, file: Path) -> str | None:
        with suppress(OSError, ValueError):
            if _NAME.fullmatch(name := file.read_text()) and (self._pieces / name).is_dir():
                return name
        return None

    def _all(self, prefix: str = "") -> list[Piece]:
        pieces = []
        with suppress(OSError):
            for path in self._pieces.glob(f"{prefix}*"):
                if _NAME.fullmatch(path.name):
                    with suppress(OSError):
                        pieces.append(Piece(path.name, *_label_in(path), path.stat().st_mtime))
        return sorted(pieces, key=lambda piece: -piece.saved)

    def _size(self, name: str) -> int:
        with suppress(OSError):
            return sum(file.stat().st_size for file in (self._pieces / name).iterdir())
        return 0


def _label_in(path: Path) -> tuple[str, str, bool]:
    """A missing or damaged label does not hide the work."""
    with suppress(OSError, ValueError, TypeError):
        title, about, glance = json.loads((path / _LABEL).read_bytes())
        return str(title), str(about), bool(glance)
    return Piece("")[1:4]


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()[:32]
