"""Edges in notations other than columns: a -> b, ("a", "b"), and a b {'weight': 2}."""

import re
from collections.abc import Callable

import numpy as np
import pyarrow.compute as pc

from clustering.io.grids.grid import Grid, Table
from clustering.io.grids.splitting import lines_of
from clustering.io.reading import Reading, fault, quoted

_ARROW = re.compile("<?--?>|→|↔| --? ".encode())
_WITH_DICTIONARY = r"^\s*(?P<source>[^\s,;]+)[\s,;]+(?P<target>[^\s,;]+)[\s,;]+(?P<data>\{.*\})\s*$"
_DICTIONARY_KEY = re.compile(rb"[{ ]'([\w -]{1,50})': ")
_ITEM = rb"""'[^'\n]*+'|"[^"\n]*+"|[^\s'"(),]++"""
_TUPLE = re.compile(rb"\( *+((?:%s)(?: *+, *+(?:%s))++) *+\)" % (_ITEM, _ITEM))


def tabulating(sample: str) -> Callable[[bytes], bytes] | None:
    """What makes columns between tabs of a text like `sample`, if it is written with arrows or tuples."""
    if _has_arrows(sample):
        return lambda text: _ARROW.sub(b"\t", text)
    rest, tuples = _TUPLE.subn(b"", sample.encode())
    return _from_tuples if tuples and not rest.strip(b"[], \t\n") else None


def _from_tuples(text: bytes) -> bytes:
    def row(match: re.Match[bytes]) -> bytes:
        items = re.findall(_ITEM, match[1])
        return b"\t".join(item[1:-1] if item[0] in b"'\"" else item for item in items) + b"\0"

    rows = _TUPLE.sub(row, re.sub(rb"^\s*+\[", b"", text.rstrip(b"] \t\n")))
    return re.sub(rb"\0[\], \t]*+\n?", b"\n", rows)


def _has_arrows(sample: str) -> bool:
    """Whether each line is two names with an arrow between them, as people type edges."""
    rows = [_ARROW.split(line) for line in sample.encode().split(b"\n") if line.strip()]
    weighted = all(re.fullmatch(rb"\s*\S+\s+[\d.]+\s*", row[-1]) for row in rows)
    return all(len(row) == 2 for row in rows) and not weighted and not re.search("[,;\t]", sample)


def has_dictionaries(sample: str) -> bool:
    return bool(re.match(_WITH_DICTIONARY.replace(".*", "('.*)?"), sample.strip().partition("\n")[0]))


def with_dictionaries(text: bytes, reading: Reading) -> Table:
    """Lines such as: a b {'weight': 2}. Each key becomes a column."""
    lines = lines_of(text)
    numbers = np.flatnonzero(~np.asarray(pc.match_substring_regex(lines, r"^\s*(#[^{]*)?$")))
    parts = pc.extract_regex(lines.take(numbers), _WITH_DICTIONARY)
    if parts.null_count:
        at = int(numbers[np.asarray(parts.is_null()).argmax()])
        raise fault(at + 1, f"expected two names without spaces and a {{...}}, not {quoted(lines[at])}.")
    keys = [key.decode() for key in dict.fromkeys(_DICTIONARY_KEY.findall(text))][:50]
    cells = [parts.field("source"), parts.field("target")]
    for key in keys:
        value = rf"""[{{ ]'{key}': (?:[\w.]+\()?['"]?(?P<value>[^,}})'"]*)"""
        cells.append(pc.struct_field(pc.extract_regex(parts.field("data"), value), "value").fill_null(""))
    table = Table(Grid(cells, lambda row: int(numbers[row]) + 1), ["source", "target", *keys])
    table.show(reading)
    return table
