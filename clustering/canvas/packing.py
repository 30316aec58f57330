"""JSON with typed arrays in it, as bytes. js/data/unpack.js reads them.

The bytes are the length of the JSON text (32 bits, little-endian), the text, and then the arrays, each of
which starts at a multiple of eight. In the text an array is ``{"$array": [type, start, length]}``.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from hashlib import sha1
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

_ALIGNMENT = 8  # a Float64Array must start at a multiple of its item's size
_NARROWED = {"int64": "int32", "uint64": "uint32", "bool": "uint8"}  # JavaScript would make BigInts


class Part(NamedTuple):
    """Something that travels by itself, and only to a browser that lacks its `key`."""

    key: str
    packed: bytes

    @classmethod
    def of(cls, content: Any) -> Part:
        packed = pack(content)
        return cls(digest(packed), packed)


def digest(*buffers: Any) -> str:
    """A short key for some bytes or contiguous arrays."""
    hashed = sha1(usedforsecurity=False)
    for buffer in buffers:
        hashed.update(buffer)
    return hashed.hexdigest()[:16]


def pack(content: Any) -> bytes:
    """JSON values, NumPy arrays (which are flattened) and bytes, nested in any way."""
    chunks: list[bytes] = []
    size = 0

    def placed(value: Any) -> Any:
        nonlocal size
        if isinstance(value, np.generic):
            return value.item()
        array = np.frombuffer(value, np.uint8) if isinstance(value, bytes) else value
        if not isinstance(array, np.ndarray):
            raise TypeError(f"{type(value).__name__} cannot be sent to the canvas")
        array = array.astype(_NARROWED.get(array.dtype.name, array.dtype.name), copy=False)
        chunks.append(array.tobytes() + bytes(-array.nbytes % _ALIGNMENT))
        start, size = size, size + len(chunks[-1])
        return {"$array": [array.dtype.name, start, array.size]}

    text = json.dumps(content, default=placed, separators=(",", ":"), allow_nan=False).encode()
    text += b" " * (-(4 + len(text)) % _ALIGNMENT)
    return b"".join([len(text).to_bytes(4, "little"), text, *chunks])


def message_of(view: Mapping[str, Any], parts: Mapping[str, Part], carried: Iterable[str]) -> bytes:
    """A message that names all `parts` by their keys, and holds those that are `carried`."""
    keys = {name: part.key for name, part in parts.items()}
    return pack({"view": view, "keys": keys, "parts": {name: parts[name].packed for name in carried}})


def unpack(packed: bytes) -> Any:
    """What `pack` was given, with bytes as arrays."""
    end = 4 + int.from_bytes(packed[:4], "little")

    def restored(value: dict[str, Any]) -> Any:
        if "$array" not in value:
            return value
        kind, start, length = value["$array"]
        return np.frombuffer(packed, kind, length, end + start)

    return json.loads(packed[4:end], object_hook=restored)


def compact(counts: ArrayLike) -> NDArray[np.unsignedinteger]:
    """Whole numbers from 0, in the narrowest type that holds them."""
    array = np.asarray(counts)
    return array.astype(np.min_scalar_type(int(array.max(initial=0))))
