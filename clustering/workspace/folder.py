"""A workspace in a folder, to save often: each save writes only what is new, and the last few are kept.

The format is that of a workspace file, unpacked. Every file is named after its checksum, so none is ever
rewritten and damage shows. A save is complete the moment that its manifest appears.
"""

import hashlib
import os
import re
import tempfile
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from clustering.errors import InputError
from clustering.workspace.archive import Damaged, Reader, Writer, from_json, require, to_json
from clustering.workspace.model import Workspace
from clustering.workspace.storage import explained, read_workspace, write_workspace

_SAVES_KEPT = 3
_TABLE = re.compile(r"[0-9a-f]{32}\.parquet")
_DRAFT = ".part"

_Records = dict[int, tuple[object, Any]]  # by the id of what was written: that thing, and its record


class Opened(NamedTuple):
    """A save, and how many newer ones were passed over as damaged."""

    workspace: Workspace
    settings: dict[str, Any]
    n_damaged: int


class SaveFolder:
    """The saves of one document, readable by their owner alone. One thread at a time may use it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._records: _Records = {}

    def save(self, workspace: Workspace, settings: Mapping[str, Any]) -> None:
        """Add a save, with settings that are JSON values. If this raises, the earlier saves are whole."""
        make_private_folder(self.path)
        earlier, out = self._manifests(), _FolderWriter(self.path, self._records)
        try:
            content = to_json({**write_workspace(out, workspace), "settings": settings}).encode()
            # Never before the last save, whatever has happened to the clock.
            moment = max([time.time_ns(), *(int(file.name[:20]) + 1 for file in earlier)])
            write_private(self.path / f"{moment:020}-{_checksum(content)}.json", content)
            self._records = out.records
        finally:
            self._tidy()

    def open(self) -> Opened:
        """The newest save that is whole. An InputError if there is none."""
        error = InputError("This work is no longer kept.")
        for n_damaged, file in enumerate(self._manifests()):
            try:
                with explained():
                    source = _FolderReader(self.path)
                    manifest = from_json(_checked_bytes(file))
                    workspace = read_workspace(source, manifest)
                    self._records = source.records
                    return Opened(workspace, dict(manifest["settings"]), n_damaged)
            except InputError as fault:
                error = fault
        raise error

    def _manifests(self) -> list[Path]:
        """Newest first."""
        return sorted(self.path.glob("[0-9]" * 20 + "-*.json"), reverse=True)

    def _tidy(self) -> None:
        """Delete older saves, the tables that only they used, and whatever a crash has left."""
        with suppress(OSError):
            manifests = self._manifests()
            used = {
                name for file in manifests[:_SAVES_KEPT] for name in _TABLE.findall(file.read_text("latin-1"))
            }
            unused = [file for file in self.path.glob("*.parquet") if file.name not in used]
            for file in (*manifests[_SAVES_KEPT:], *unused, *self.path.glob(f"*{_DRAFT}")):
                file.unlink(missing_ok=True)


def make_private_folder(path: Path) -> None:
    if not path.is_dir():
        make_private_folder(path.parent)
        path.mkdir(mode=0o700, exist_ok=True)


def write_private(path: Path, content: bytes | memoryview) -> None:
    """Write a file whole or not at all, for its owner alone."""
    handle, draft = tempfile.mkstemp(_DRAFT, dir=path.parent)
    try:
        with os.fdopen(handle, "wb") as file:
            file.write(content)
            file.flush()
            os.fsync(handle)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def _checksum(content: bytes | memoryview) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def _checked_bytes(file: Path) -> bytes:
    content = file.read_bytes()
    if not file.stem.endswith(_checksum(content)):
        with suppress(OSError):
            file.unlink()  # or a later save would take it for the table that it is about to write
        raise Damaged("a part of it has changed on disk")
    return content


class _FolderWriter(Writer):
    def __init__(self, path: Path, earlier: _Records) -> None:
        self._path, self._earlier = path, earlier
        self.records: _Records = {}

    def once(self, thing: object, write: Callable[[], Any]) -> Any:
        _, record = self._earlier.get(id(thing), (None, None))
        if record is None or not all((self._path / name).exists() for name in _TABLE.findall(str(record))):
            record = write()
        self.records[id(thing)] = thing, record
        return record

    def _store(self, entry: str, content: memoryview) -> str:
        file = self._path / f"{_checksum(content)}.parquet"
        if not file.exists():
            write_private(file, content)
        return file.name


class _FolderReader(Reader):
    def __init__(self, path: Path) -> None:
        self._path = path
        self.records: _Records = {}

    def made(self, thing: Any, record: Any) -> Any:
        self.records[id(thing)] = thing, record
        return thing

    def _entry(self, name: str, growth: int = 1) -> bytes:
        require(_TABLE.fullmatch(name), f"{name} is missing")
        return _checked_bytes(self._path / name)

    def _spend(self, size: int) -> None:
        """This is the user's own work, which has fitted in memory before."""
