"""What the names of columns and attributes say about their meaning."""

import re
from collections.abc import Sequence
from functools import lru_cache

from clustering.errors import InputError, unknown
from clustering.io.assembly.names import tidy

# Each pair of words names the two ends, alone or with the same company: from_id and to_id, Source Node.
_ENDS = [
    pair.split("/")
    for pair in [
        "source/target",
        "from/to",
        "src/dst",
        "src/dest",
        "src/tgt",
        "src/trg",
        "source/destination",
        "source/dest",
        "source/sink",
        "origin/destination",
        "origin/dest",
        "sender/receiver",
        "sender/recipient",
        "caller/callee",
        "start/end",
        "head/tail",
        "parent/child",
        "ego/alter",
        "citing/cited",
        "follower/followee",
        "follower/followed",
        "bait/prey",
        "subject/object",
        "exporter/importer",
        "payer/payee",
        "regulator/target",
        "tf/target",
        "left/right",
        "first/second",
        "quelle/ziel",
        "von/nach",
        "source/cible",
        "origen/destino",
        "origem/destino",
        "van/naar",
    ]
]
_NUMBERED_ENDS = [("1", "2"), ("a", "b"), ("u", "v"), ("i", "j"), ("x", "y"), ("0", "1"), ("one", "two")]
_NODE_WORD_LIST = (
    "node vertex id name user person actor author gene protein interactor item word character member "
    "account page entity city country symbol employee manager friend student teacher customer product "
    "company supplier buyer seller player team paper film movie tag term station airport"
)
_NODE_WORDS = frozenset(_NODE_WORD_LIST.split())
_WEIGHT_LIST = (
    "weight weights value count strength frequency freq score similarity w wt n counts values amount "
    "total volume flow intensity correlation confidence gewicht poids peso anzahl"
)
_WEIGHTS = _WEIGHT_LIST.split()
_NEVER_WEIGHT_LIST = (
    "id ids key index idx no nr code suid date dates time timestamp datetime ts year years yr month day week "
    "hour period created updated start end since until datum jahr zip phone"
)
_NEVER_WEIGHTS = frozenset(_NEVER_WEIGHT_LIST.split())
_DISTANCE_LIST = (
    "distance distances dist length len cost costs km kilometres kilometers miles mileage metres meters "
    "dissimilarity dissimilarities rank pvalue p entfernung distanz distancia afstand"
)
_DISTANCES = frozenset(_DISTANCE_LIST.split())
_JOURNEYS = frozenset(("travel", "driving", "walking", "fare", "fares", "latency"))
_KEYS = ("id", "node", "nodeid", "vertex", "key", "name", "nodename", "sharedname", "label")
_OTHER_HEADINGS = frozenset(("type", "label", "interaction", "relation", "group", "class", "category"))
_TIME_LIST = (
    "t ts time times timestamp date datetime day week month year yr hour period when created sent posted "
    "datum zeit jahr fecha"
)
_TIMES = frozenset(_TIME_LIST.split())
_SPANS = frozenset(("travel", "total", "duration", "spent", "mean", "avg", "birth", "per", "of"))
_ID_WORDS = frozenset(("id", "ids", "no", "nr", "num", "number", "key", "code", "idx", "index", "name"))
# Numbers under headings of two of these sorts count different things. Data too small to tell needs that.
_SORT_LISTS = (
    "user customer person people member author student actor employee patient buyer client voter reviewer "
    "visitor shopper reader player developer director participant attendee legislator senator listener",
    "item product article sku movie film book song track album artist game video app recipe business",
    "event meeting group club team course class project committee board bill repo repository venue",
    "order basket invoice transaction session receipt playlist",
    "paper document doc post publication patent question thread page",
    "tag term word keyword topic category genre skill ingredient",
    "store shop company firm place location hospital school",
    "gene protein",
    "disease drug pathway",
)
_SORTS = {word: sort for sort, listed in enumerate(_SORT_LISTS) for word in listed.split()}
_RELATIVE_LIST = (
    "friend follower followee followed following follows manager boss supervisor mentor parent child contact "
    "neighbour neighbor partner peer other related similar referrer referred reply cited cites reference"
)
_RELATIVES = frozenset(_RELATIVE_LIST.split())
_DESCRIPTIONS = frozenset(("label", "name", "cluster", "community"))
_ROW_KEYS = frozenset(("row", "rowid", "edge", "edgeid", "id", "no", "nr", "n", "key", "idx", "suid"))
_ORDINALS = frozenset(
    ("first", "second", "third", "fourth", "fifth", "st", "nd", "rd", "th", "one", "two", "three")
)
_EVERYDAY = ("start", "left", "first", "head", "subject")  # ends whose words head other things too
_UNORDERED = ("source", "left", "first", "head", "src", "quelle", "start", "bait")


def words(name: str) -> list[str]:
    """The words of a column name, in lower case: FromNodeId is from, node, id."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200]).casefold())


@lru_cache(maxsize=1024)
def pairing(one: str, other: str) -> float:
    """The odds that two headings name a source and a target, in that order. 0 if they say nothing."""
    first, second = words(one), words(other)
    differing = [[a, b] for a, b in zip(first, second, strict=False) if a != b]
    if len(first) != len(second) or len(differing) != 1:
        return 0
    company = set(first) & set(second) - {"id"}
    if company & (_NEVER_WEIGHTS - _ID_WORDS | {*_WEIGHTS, "port"} - {"n", "w"}):
        return 0  # start_date and end_date are no nodes
    if (pair := differing[0]) in _ENDS:
        if pair[0] in _EVERYDAY:
            return 0 if company == {"name"} else 3
        return (3.5 if company - {"node", "name", "vertex"} else 6) + 0.5 * (pair in _ENDS[:2])
    if tuple(pair) in _NUMBERED_ENDS:
        return 3 if company & _NODE_WORDS else 2 * (not is_unnamed(one))
    return 1.5 * bool(
        company & _NODE_WORDS and pair[::-1] not in _ENDS and tuple(pair[::-1]) not in _NUMBERED_ENDS
    )


@lru_cache(maxsize=1024)
def series(heading: str) -> tuple[str, ...] | None:
    """What Friend 1, Friend 2 and Third friend have in common. None for a heading that is not counted."""
    parts = words(heading)
    counts = [
        part.isdigit() or part in _ORDINALS or (len(part) == 1 < len(parts) and part in "abcdef")
        for part in parts
    ]
    rest = tuple(part for part, counting in zip(parts, counts, strict=True) if not counting)
    return rest if any(counts) and not is_unnamed(heading) else None


def is_of_one_end(name: str, ends: Sequence[str], names: Sequence[str]) -> bool:
    """Whether a heading has a twin for the other end: home_score, beside home_team and away_team."""
    one, other = words(ends[0]), words(ends[-1])
    sides = [(a, b) for a, b in zip(one, other, strict=False) if a != b]
    if len(one) != len(other) or len(sides) != 1:
        return False
    swap = dict((sides[0], sides[0][::-1]))
    twin = [swap.get(word, word) for word in words(name)]
    return twin != words(name) and twin in map(words, names)


def in_common(one: str, other: str) -> str:
    """The words that two headings share: class, of class_i and class_j."""
    return " ".join(word for word in words(one) if word in words(other))


def plain(name: str) -> str:
    return "".join(words(name))


def end_columns(names: Sequence[str], strictly: bool = False) -> tuple[int, int] | None:
    """The columns named as source and target. `strictly` leaves out names that could as well be nodes."""
    split = [tuple(words(name)) for name in names]
    where = {parts: column for column, parts in reversed(list(enumerate(split)))}
    shortest_first = sorted(where, key=lambda parts: (len(parts) > 1, "id" not in parts, len(parts)))
    for one, other in [*_ENDS, *([] if strictly else _NUMBERED_ENDS)]:
        matches = [
            (parts, partner)
            for parts in shortest_first
            if one in parts and (partner := tuple(other if p == one else p for p in parts)) in where
        ]
        for parts, partner in matches:
            company = set(parts) - {one}
            if company - {"id"} and (company - {"id"}) & (_NEVER_WEIGHTS | {*_WEIGHTS[:9], "port"}):
                continue  # start_date and end_date are no nodes
            if [one, other] in _ENDS[:11] or (company & _NODE_WORDS) or len(names) <= 3:
                return where[parts], where[partner]
            if [one, other] in _ENDS and one not in ("start", "left", "first"):
                return where[parts], where[partner]
    return None


def weight_column(names: Sequence[str]) -> int | None:
    """The column whose name most clearly says that it holds weights."""
    split = [words(name) for name in names]
    for wanted in _WEIGHTS:
        if [wanted] in split:
            return split.index([wanted])
        if wanted == "weight" and ["edge", "weight"] in split:
            return split.index(["edge", "weight"])
    for wanted in ("weight", "combined", "count", "strength", "score", "similarity", "frequency", "amount"):
        for column, parts in enumerate(split):
            if wanted in parts and may_be_weight(names[column]):
                return column
    return None


def may_be_weight(name: str) -> bool:
    """False for the name of an id, a date or a distance."""
    parts = words(name)
    return not (_NEVER_WEIGHTS | _DISTANCES).intersection(parts) and plain(name) not in ("edgeid", "rowid")


def is_distance(name: str) -> bool:
    return bool(_DISTANCES.intersection(words(name)))


def heads_distances(text: str) -> bool:
    """Whether a matrix's corner, title or file name says that less means closer."""
    return bool((_DISTANCES - {"p", "len", "length"} | _JOURNEYS).intersection(words(text)))


def is_measure(name: str) -> bool:
    return weight_column([name]) == 0 or is_distance(name)


def is_description(name: str) -> bool:
    return plain(name) in _DESCRIPTIONS


def is_row_key(name: str) -> bool:
    return plain(name) in _ROW_KEYS


def is_index(name: str) -> bool:
    """Whether a heading is blank, or what pandas or R call the numbers of the rows."""
    return bool(re.fullmatch(r"(unnamed: 0(\.\d+)*|x(\.\d+)?|\.\.\.\d+|level_0|index|#)?", name.lower()))


def is_relative(name: str) -> bool:
    return any(word.removesuffix("s") in _RELATIVES or word in _RELATIVES for word in words(name))


def names_someone(name: str, any_key: bool) -> bool:
    """Whether a heading is that of people. With `any_key`, the like of ID will do."""
    parts = words(name)
    return (
        plain(name) in ("name", "yourname", "respondent")
        or _SORTS.get("".join(subject(name))) == 0
        or (any_key and bool(_ID_WORDS.intersection(parts) or is_node_word(name)))
    )


def names_several(name: str) -> bool:
    """Whether a heading is a plural such as Authors or Friends."""
    stems = {word[:-1] for word in words(name) if word.endswith("s")}
    return bool(
        stems & {*_NODE_WORDS, *_SORTS, *_RELATIVES, "recipient", "target", "link", "connection", "hashtag"}
    )


def key_column(names: Sequence[str]) -> int | None:
    """The column whose name says that it identifies nodes."""
    plains = [plain(name) for name in names]
    return next((plains.index(key) for key in _KEYS if key in plains), None)


def is_heading(cell: str) -> bool:
    """Whether a cell is a word that heads columns, and hardly ever names a node."""
    word = plain(cell)
    return (len(word) > 2 and (word in _WEIGHTS or word in _KEYS or word in _OTHER_HEADINGS)) or word == "id"


def is_node_word(cell: str) -> bool:
    return any(word in _NODE_WORDS or word in _SORTS for word in words(cell))


def is_unnamed(name: str) -> bool:
    """Whether a heading is blank, or one that pandas or R made up."""
    return bool(
        re.fullmatch(r"(unnamed: \d+(\.\d+)*|x(\.\d+)?|\.\.\.\d+|level_0|index|\d+|v\d+)?", name.lower())
    )


def is_time(name: str) -> bool:
    parts = set(words(name))
    return bool(parts & _TIMES) and not parts & (_SPANS | {"id"}) and parts != {"times"}


def subject(name: str) -> list[str]:
    """The words for what a column holds: user, for userId."""
    parts = [word for word in words(name) if word not in _ID_WORDS]
    return [word[:-2] if word.endswith("id") and word[:-2] in _SORTS else word for word in parts]


def names_ids(name: str) -> bool:
    return subject(name) != words(name)


def name_different_things(one: str, other: str) -> bool:
    """Whether two headings could stand for two kinds of node, unlike from and to, or user and friend."""
    first, second = set(subject(one)), set(subject(other))
    if is_unnamed(one) or is_unnamed(other) or not first or not second or first & second:
        return False
    return not end_columns([one, other]) and not is_relative(one) and not is_relative(other)


def are_different_kinds(one: str, other: str) -> bool | None:
    """True if two headings surely name different kinds of thing, and None if their words leave it open."""
    first, second = (
        {_SORTS.get(word, _SORTS.get(word.removesuffix("s"))) for word in subject(name)} - {None}
        for name in (one, other)
    )
    return bool(first and second and first.isdisjoint(second)) or None


def have_direction(one: str, other: str) -> bool:
    """Whether two headings say who acts on whom. Undirected edges have a source and a target too."""
    first, second = words(one), words(other)
    return any(a in first and b in second and a not in _UNORDERED for a, b in _ENDS)


def several(given: str, names: Sequence[str]) -> tuple[int, ...]:
    """The columns in a list with commas between them."""
    whole = tidy(given).casefold() in map(str.casefold, names)
    return tuple(
        dict.fromkeys(chosen(part, names, "column") for part in ([given] if whole else given.split(",")))
    )


def chosen(given: str, names: Sequence[str], kind: str) -> int:
    """Where `given` is in `names`: by name, by name in any case, or by its number from 1."""
    wanted = tidy(given)
    if wanted in names:
        return names.index(wanted)
    folded = [name.casefold() for name in names]
    if wanted.casefold() in folded:
        return folded.index(wanted.casefold())
    if re.fullmatch("[0-9]{1,9}", wanted):
        if 1 <= int(wanted) <= len(names):
            return int(wanted) - 1
        raise InputError(f"There is no {kind} number {wanted}. They are counted from 1 to {len(names)}.")
    raise unknown(kind, given, names[:50])
