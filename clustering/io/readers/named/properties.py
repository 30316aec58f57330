"""Attributes in braces, as Python and Cypher print them: {'weight': 3} and {name: "Ann"}. Nothing is run."""

import re
from typing import Any

from clustering.io.assembly.attributes import inferred
from clustering.io.reading import Reading

STRING = r"""(?:"(?:[^"\\]++|\\.)*+"|'(?:[^'\\]++|\\.)*+'|`[^`]*+`)"""

_SIGN = re.compile(rf"{STRING}|[\[\](){{}},:]", re.DOTALL)
_WRAPPED = re.compile(r"(?:(?:np|numpy)\.\w+|Decimal|date|datetime|localdatetime)\(([^(),]*)\)")
_WORDS = {"true": True, "false": False, "none": None, "null": None}


def properties(text: str, reading: Reading, line: int | None) -> dict[str, Any]:
    """The pairs in the outer braces. A value with brackets of its own stays text."""
    values: dict[str, Any] = {}
    depth, start, key = 0, 0, None
    for sign in _SIGN.finditer(text):
        mark = sign[0]
        if mark in "[({":
            depth += 1
            reading.limit("max_depth", depth, line)
            start = sign.end() if depth == 1 else start
        elif depth == 1 and mark == ":" and key is None:
            key, start = str(_value(text[start : sign.start()])), sign.end()
        elif depth == 1 and mark in ",}":
            if key is not None:
                values[key] = _value(text[start : sign.start()])
            key, start = None, sign.end()
        depth -= mark in "])}"
    return values


def _value(text: str) -> Any:
    text = text.strip()
    if wrapped := _WRAPPED.fullmatch(text):
        text = wrapped[1]
    if len(text) > 1 and text[0] == text[-1] and text[0] in "\"'`":
        return re.sub(r"""\\(["'\\])""", r"\1", text[1:-1])
    return _WORDS[text.lower()] if text.lower() in _WORDS else inferred(text)
