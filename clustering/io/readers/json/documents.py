"""JSON and JSON Lines: the text as objects, and which family of formats these belong to."""

import json
import re
from typing import Any

import numpy as np

from clustering.errors import InputError
from clustering.io.assembly.edges import EdgeTable
from clustering.io.readers.json.cx import cx_table, is_cx
from clustering.io.readers.json.neo4j import may_be_neo4j, neo4j_table
from clustering.io.readers.json.node_link import node_link_table
from clustering.io.reading import Reading, fault

_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+(?:"|\\?\Z)', re.DOTALL)
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[]{}"))
_SPACE = re.compile(r"\s*")
_UNREAD = {
    rb'"type"\s*:\s*"FeatureCollection"': "GeoJSON",
    rb'"@type"\s*:\s*"(?:g|tinker):|"(?:out|in)E"\s*:\s*\{': "GraphSON",
}
_START = 2_000


def read_json(text: bytes, reading: Reading) -> EdgeTable:
    document = parsed(text, reading)
    if is_cx(document):
        return cx_table(document, reading)
    if not reading.options["source"] and may_be_neo4j(text) and (table := neo4j_table(document, reading)):
        return table
    try:
        return node_link_table(document, reading)
    except InputError:
        for mark, name in _UNREAD.items():
            if re.search(mark, text[:_START]):
                raise InputError(
                    f"This is {name}, which cannot be read. Save it as GraphML or CSV."
                ) from None
        raise


def parsed(text: bytes, reading: Reading) -> Any:
    """The document, or a list of them if there is one on each line."""
    brackets = np.frombuffer(_STRING.sub(b"", text).translate(None, _NOT_BRACKETS), np.uint8)
    steps = np.where((brackets == ord("[")) | (brackets == ord("{")), np.int8(1), np.int8(-1))
    reading.limit("max_depth", int(np.cumsum(steps, dtype=np.int32).max(initial=0)))
    source, decoder = text.decode().rstrip(), json.JSONDecoder(strict=False)
    documents: list[Any] = []
    at = 0
    try:
        while at < len(source) or not documents:
            space = _SPACE.match(source, at)
            document, at = decoder.raw_decode(source, space.end() if space else at)
            documents.append(document)
    except json.JSONDecodeError as error:
        cause = error.msg[0].lower() + error.msg[1:].removesuffix(" at")
        raise fault(
            error.lineno, f"the JSON is damaged or cut short ({cause}, column {error.colno})."
        ) from error
    except ValueError as error:
        raise InputError("The JSON holds a number with thousands of digits.") from error
    return documents if len(documents) > 1 else documents[0]
