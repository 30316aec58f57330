"""Walking through XML an element at a time, without entities, the network or the whole tree in memory."""

import io
import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any

from clustering.io.assembly.attributes import inferred, truth
from clustering.io.reading import Reading, fault

Element = Any

_LAST_COUNTED_LINE = 65_535  # libxml2 keeps an element's line in 16 bits
_READ_AS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("int", "integer", "long", "short", "byte", "biginteger"), int),
    **dict.fromkeys(("float", "double", "real", "bigdecimal"), float),
    "boolean": truth,
}


def elements(text: bytes, wanted: frozenset[str], reading: Reading) -> Iterator[tuple[str, Element]]:
    """Each finished element with a `wanted` name, in any namespace. It is emptied once it has been seen."""
    from lxml import etree

    start = len(text) - len(text.lstrip())
    if b"<!DOCTYPE" in text and (at := text.find(b"<!ENTITY")) >= 0:
        raise fault(
            text.count(b"\n", 0, at) + 1, "the file defines an XML entity, and those are never expanded."
        )
    if start:  # blank lines may not stand before the declaration, which has done its work by now
        text = re.sub(rb"<\?xml[^>]*>", b"", text, count=1)
    walk = etree.iterparse(
        io.BytesIO(text),
        events=("start", "end"),
        encoding="utf-8",
        resolve_entities=False,
        load_dtd=False,
        no_network=True,
        huge_tree=True,  # yEd embeds pictures; depth and entities are checked here
        remove_comments=True,
        remove_pis=True,
    )
    depth, deepest = 0, reading.options["max_depth"]
    try:
        for event, element in walk:
            if event == "start":
                depth += 1
                if depth > deepest:
                    reading.limit("max_depth", depth, line_of(element))
                continue
            depth -= 1
            if (name := _local(element.tag)) in wanted:
                yield name, element
                element.clear()
                before = element.getprevious()
                if before is not None and name_of(before) in wanted:
                    element.getparent().remove(before)
    except etree.XMLSyntaxError as error:
        if "depth" in str(error.msg):  # the parser has a limit of its own, above the highest of ours
            reading.limit("max_depth", deepest + 1, error.lineno)
        cause = re.sub(r", line \d+.*", "", str(error.msg), flags=re.DOTALL).strip()
        raise fault(error.lineno or None, f"the XML is damaged or cut short ({cause}).") from error


def name_of(element: Element) -> str:
    """An element's name without its namespace."""
    return _local(element.tag) if element is not None and isinstance(element.tag, str) else ""


def line_of(element: Element) -> int | None:
    line = element.sourceline
    return line if line and line < _LAST_COUNTED_LINE else None


def typed(text: str | None, kind: str | None) -> Any:
    """A value as its declared type. What does not fit that type stays text; with no type, it is inferred."""
    if text is None or not text.strip():
        return None
    if kind is None:
        return inferred(text.strip())
    try:
        value = _READ_AS.get(kind, str)(text)
    except ValueError:
        value = None
    return inferred(text.strip()) if value is None else value


@lru_cache(256)
def _local(tag: str) -> str:
    return tag.rpartition("}")[2].lower()
