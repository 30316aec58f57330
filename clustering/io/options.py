"""The options of `read_graph`. The command's flags and the Graph page's widgets come from here."""

from dataclasses import replace

from clustering.io.source.catalogue import FORMATS
from clustering.parameters import Parameter
from clustering.points import NEIGHBOURS

SEPARATORS = {"comma": ",", "tab": "\t", "semicolon": ";", "bar": "|", "space": " "}

MARKS = {"semicolon": ";", "comma": ",", "bar": "|", "space": " ", "line": "\n", "and": " and "}

TABLES = ("edges", "neighbours", "groups", "memberships", "matrix", "points")

NO_WEIGHT = "none"


def _limit(name: str, default: int | None, label: str, help: str, high: int | None = None) -> Parameter:
    return Parameter(name, int, default, label, help, low=1, high=high, advanced=True)


LIMITS = (
    _limit("max_edges", 100_000_000, "Most edges", "Refuse a file with more edges than this.", 10**9),
    _limit("max_nodes", 50_000_000, "Most nodes", "Refuse a file with more nodes than this.", 10**9),
    _limit("max_megabytes", 4_000, "Largest file", "Refuse a file of more megabytes, packed or unpacked."),
    _limit(
        "max_expansion",
        200,
        "Most expansion",
        "Refuse a file that unpacks to, or declares, this many times its own size. Small results are exempt.",
    ),
    _limit(
        "max_memory",
        None,
        "Most memory",
        "Refuse a file that would take more megabytes to read. By default, those that this machine has free.",
    ),
    _limit("max_depth", 100, "Deepest nesting", "Refuse a file that is nested more deeply than this.", 250),
)

# Every value is plain JSON. `nodes` alone is a path, which a page must never take from its visitor.
READ_OPTIONS: tuple[Parameter, ...] = (
    Parameter("format", str, None, "Format", "The file's format. Its content decides.", choices=(*FORMATS,)),
    Parameter("member", str, None, "File in the archive", "Which file of a zip archive holds the graph."),
    Parameter("sheet", str, None, "Sheet", "Which sheet of a workbook holds the graph, by name or number."),
    Parameter("encoding", str, None, "Encoding", "Such as utf-8 or cp1252. Change it if accents look wrong."),
    Parameter(
        "separator",
        str,
        None,
        "Separator",
        f"What stands between the columns: {', '.join(SEPARATORS)}, or any one character.",
    ),
    Parameter("header", int, None, "Header line", "The line with the column names; 0 if none.", low=0),
    Parameter(
        "table",
        str,
        None,
        "The table holds",
        "What one row is. edges: an edge. neighbours: a node and its neighbours. groups: names that are all "
        "joined to each other. memberships: someone, with ticks under what they belong to. matrix: a row of "
        "a matrix. points: coordinates, to be joined to the nearest.",
        choices=TABLES,
    ),
    Parameter("source", str, None, "Source column", "One end of each edge: a name, or a number from 1."),
    Parameter(
        "target",
        str,
        None,
        "Target column",
        "The other end of each edge: a name, or a number from 1. For neighbours, groups and memberships, "
        "several with commas between them.",
    ),
    Parameter(
        "split",
        str,
        None,
        "Between names in a cell",
        f"What parts several names in one cell: {', '.join(MARKS)}, any other mark, or none.",
    ),
    Parameter(
        "weight",
        str,
        None,
        "Weight column",
        f"The column or edge attribute with the weights, or {NO_WEIGHT}. "
        "Weights are strengths, not distances: more means closer.",
    ),
    Parameter(
        "time", str, None, "Time column", "The column or edge attribute with each edge's time, or none."
    ),
    Parameter(
        "kinds",
        str,
        None,
        "Kinds of node",
        "two: the ends are different things, so user 7 is not item 7. one: a name is one node at either end.",
        choices=("one", "two"),
    ),
    Parameter(
        "values",
        str,
        None,
        "The numbers are",
        "strengths: more means closer. distances: less means closer. correlations: from -1 to 1.",
        choices=("strengths", "distances", "correlations"),
    ),
    Parameter(
        "decimal", str, None, "Decimal mark", "point reads 1.5, comma reads 1,5.", choices=("point", "comma")
    ),
    Parameter(
        "bad_weights",
        str,
        "error",
        "Bad weights",
        "For negative, infinite or non-numeric ones: stop, drop the edge, count it as 1, drop its sign, "
        "or keep a negative one as opposition.",
        choices=("error", "drop", "one", "abs", "oppose"),
    ),
    Parameter(
        "count_repeats",
        bool,
        False,
        "Count repeats as weight",
        "In a file without weights, a pair that is listed three times gets the weight 3.",
    ),
    Parameter(
        "merge_names",
        bool,
        False,
        "Merge look-alike names",
        "Make one node of names that differ only in case, spacing, width or a final full stop.",
    ),
    replace(
        NEIGHBOURS,
        default=None,
        help=f"For points ({NEIGHBOURS.default} by default), distances and correlations: "
        "how many of its nearest each node is joined to.",
    ),
    Parameter(
        "cutoff",
        float,
        None,
        "Cutoff",
        "Keep only distances up to this, or correlations of at least this.",
    ),
    Parameter(
        "coordinates",
        str,
        None,
        "Coordinate columns",
        "For points: the columns to measure distance in, with commas between them.",
    ),
    Parameter("nodes", str, None, "Node table", "A table of labels and attributes to join on, a row a node."),
    Parameter("node_key", str, None, "Name column", "The column of the node table that names the nodes."),
    Parameter(
        "node_match",
        str,
        None,
        "Names are",
        "Whether the node table names the nodes by their ids or by their labels, where both would fit.",
        choices=("id", "label"),
    ),
    *LIMITS,
)
