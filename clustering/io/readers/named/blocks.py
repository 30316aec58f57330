"""Lists in blocks, each of a node and then a line for every neighbour: LGL, and networkx's multiline form."""

import re
from collections.abc import Iterator

from clustering.io.assembly.collector import Records
from clustering.io.assembly.edges import EdgeTable
from clustering.io.grids.cells import is_number
from clustering.io.readers.named.properties import properties
from clustering.io.reading import Reading, fault, quoted
from clustering.support.wording import counted

_SAMPLE_BYTES = 20_000
_COUNT = re.compile(r"(.*[^ \t,;|])([ \t]+|[,;|])([0-9]{1,9})")


def is_lgl(text: bytes, by_name: bool) -> bool:
    """Whether “# name” heads blocks of a name and perhaps a weight. An edge list can have comments, too."""
    rows = [content.split() for _, content in _lines(_sample(text))]
    if not rows or not rows[0][0].startswith("#"):
        return False
    if by_name:
        return any(row[0].startswith("#") and len("".join(row)) > 1 and len(row) <= 2 for row in rows)
    owners: list[str] = []
    pairs: list[frozenset[str]] = []
    for row in rows:
        if row[0] == "#" and len(row) == 2:
            owners.append(row[1])
        elif owners and (len(row) == 1 or (len(row) == 2 and is_number(row[1]))):
            pairs.append(frozenset((owners[-1], row[0])))
        else:
            return False
    neighbours = {row[0] for row in rows if row[0] != "#"}
    is_large = len(text) > _SAMPLE_BYTES  # so that the blocks at its start need not meet
    meet = not neighbours.isdisjoint(owners) or (is_large and len(owners) > 10)
    no_edge_list = not all(len(row) == 2 and row[0].isdecimal() for row in rows if row[0] != "#")
    return 1 < len(owners) == len(set(owners)) and meet and (no_edge_list or len(set(pairs)) == len(pairs))


def read_lgl(text: bytes, reading: Reading) -> EdgeTable:
    records, owner = Records(reading), None
    names: dict[str, None] = {}
    for line, content in _lines(text.decode()):
        cells = content.removeprefix("#").split()
        if content.startswith("#") and len(cells) == 1:
            owner = cells[0]
        elif content.startswith("#") and owner is None:  # a remark at the top
            continue
        elif owner is None or content.startswith("#") or len(cells) > 2:
            raise fault(line, f"LGL expects “# name”, or a name and a weight, not {quoted(content)}.")
        else:
            records.edge(owner, cells[0], {"weight": cells[1]} if len(cells) > 1 else {}, line)
        names[cells[0]] = None
    for name in names:
        records.node(name, {})
    return records.table()


def is_multiline(text: bytes) -> bool:
    """Whether each line of a name and a count is followed by that many lines of one neighbour."""
    owners: set[str] = set()
    neighbours: set[str] = set()
    left, braces = 0, False
    for _, content in _without_comments(_sample(text)):
        if left:
            name, brace, _ = content.partition("{")
            is_word = not re.search(r"[ \t,;|]", name := name.rstrip(" \t,;|"))
            if brace and is_word and name:  # which no edge list has
                return True
            if not brace and not is_word:
                return False
            neighbours.add(name)
            left, braces = left - 1, braces or bool(brace)
        elif (count := _COUNT.fullmatch(content)) and count[1] not in owners:
            owners.add(count[1])
            left = int(count[3])
        else:
            return False
    # A plain adjacency list starts only one line with each name.
    return len(owners) > 1 and not neighbours.isdisjoint(owners) and (not left or len(text) > _SAMPLE_BYTES)


def read_multiline(text: bytes, reading: Reading) -> EdgeTable:
    records = Records(reading)
    records.directed = None
    owner, separator, left, first = "", " ", 0, 0
    has_braces = b"{" in text
    for line, content in _without_comments(text.decode()):
        if left:
            name, brace, rest = content.partition("{")
            if brace:
                if not rest.endswith("}"):
                    raise fault(line, "“{” is never closed. The file seems to be cut short.")
                values = properties(brace + rest, reading, line)
                name = name.rstrip().removesuffix(separator)
            else:
                name, _, weight = content.partition(separator)
                values = {"weight": weight} if weight else {}
                if weight and has_braces:  # then this is the next node and its count
                    raise _too_few(first, owner, left)
            records.edge(owner, name, values, line)
            left -= 1
        elif count := _COUNT.fullmatch(content):
            owner, separator, left, first = count[1], count[2][0], int(count[3]), line
            records.node(owner, {}, line)
        else:
            raise fault(line, f"a node and the number of its neighbours are expected, not {quoted(content)}.")
    if left:
        raise _too_few(first, owner, left)
    return records.table()


def _too_few(line: int, owner: str, left: int) -> Exception:
    return fault(line, f"{quoted(owner)} lacks {counted(left, 'line')} of neighbours. The list is cut short.")


def _sample(text: bytes) -> str:
    start = text[:_SAMPLE_BYTES].rpartition(b"\n")[0] if len(text) > _SAMPLE_BYTES else text
    return start.decode()


def _lines(text: str) -> Iterator[tuple[int, str]]:
    return ((at, content) for at, line in enumerate(text.split("\n"), 1) if (content := line.strip()))


def _without_comments(text: str) -> Iterator[tuple[int, str]]:
    """networkx starts with “#command”, “# date” and “# name”. Further down, a name may start with #."""
    at_top = True
    for line, content in _lines(text):
        at_top = at_top and content.startswith("#")
        if not at_top and not content.startswith("# "):
            yield line, content
