"""Paths, and writing a file whole or not at all, and never over an input."""

import hashlib
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from clustering.errors import InputError
from clustering.support.origin import Origin

Place = str | os.PathLike[str]


def expanded(path: Place) -> Path:
    """`path` with a leading ~ as the home folder. A file that is merely named ~something stays itself."""
    return Path(os.path.expanduser(path))  # noqa: PTH111 (Path.expanduser raises on such a name)


def check_target(path: Place, origin: Origin | None = None) -> None:
    """Raise an InputError if `path` cannot be written, or is a file that the graph of `origin` came from.

    The graph's file is known by its checksum, so it is safe under any name, link or working directory.
    """
    with _explained(path):
        target = Path(os.path.realpath(expanded(path)))
        if target.is_dir():
            raise InputError(f"{path} is a folder. Give the name of a file.")
        if not target.parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {Path(path).parent}.")
        if origin and target.is_file() and (role := _role(target, origin)):
            raise InputError(f"{path} is {role}, which is never overwritten. Choose another name.")
        if not os.access(target if target.exists() else target.parent, os.W_OK):
            raise InputError(f"Cannot write {path}: permission denied.")


@contextmanager
def atomically(path: Place, origin: Origin | None = None) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once the block has ended well. A link is written through."""
    check_target(path, origin)
    target = Path(os.path.realpath(expanded(path)))
    with _explained(path):
        if target.exists() and not target.is_file():  # a pipe or a device must stay what it is
            with target.open("wb") as file:
                yield file
            return
        draft = target.with_name(f".{secrets.token_hex(8)}.part")
        try:
            with draft.open("xb") as file:
                with suppress(OSError):  # before any content, so that a private file is never open to others
                    shutil.copymode(target, draft)
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


@contextmanager
def _explained(path: Place) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}.") from error


def _role(target: Path, origin: Origin) -> str | None:
    nodes = origin.options.get("nodes")
    with suppress(OSError, ValueError):
        if isinstance(nodes, str) and target.samefile(expanded(nodes)):
            return "the node table"
    if origin.sha256:
        with target.open("rb") as file:
            if hashlib.file_digest(file, "sha256").hexdigest() == origin.sha256:
                return "the input file (or a copy of it)"
    return None
