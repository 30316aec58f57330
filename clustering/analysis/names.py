"""A name for each cluster: what marks it out, where something does, and else its most central members."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from clustering.analysis.traits import EVENTS, VALUES, Telling, Traits
from clustering.support.arrays import Ints
from clustering.support.wording import shortened

_PARTS = 3  # members, events or words in a name
_LONGEST_PART = 30
# A value claims to speak for the whole cluster. One must cover this share of it, or two together that share.
_COVER = (0.6, 0.75)
_UNTELLING = frozenset(("true", "false", "yes", "none", "other", "unknown", "high", "medium", "low"))
_ANONYMOUS = ("source", "target")  # what the kinds of node are called where the file does not say


def default_names(shown: Sequence[str], starts: Ints, ranked: Ints, tellings: list[Telling]) -> list[str]:
    """`ranked` has cluster c's nodes from `starts[c]`, the most central first. `shown` has their names."""
    marked: dict[int, tuple[str, bool]] = {}
    for telling in reversed(tellings):
        for cluster in np.flatnonzero(np.diff(telling.starts)).tolist():
            if found := _chosen(telling, cluster):
                marked[cluster] = _after(telling.traits, found)
    uses, names = Counter(name for name, _ in marked.values()), []
    stops = np.minimum(starts[:-1] + _PARTS, starts[1:])
    for cluster, (start, stop) in enumerate(zip(starts[:-1].tolist(), stops.tolist(), strict=True)):
        if cluster not in marked:
            names.append(_listed([shown[node] for node in ranked[start:stop].tolist()]))
            continue
        (name, is_code), centre = marked[cluster], shortened(shown[ranked[start]], _LONGEST_PART)
        needs_more = uses[name] > 1 or (is_code and not _is_code(centre))
        names.append(f"{name}, around {centre}" if needs_more else name)
    return names


def _chosen(telling: Telling, cluster: int) -> list[int]:
    """The best few events or words, or one or two values of the best attribute that covers the cluster."""
    if telling.traits.kind is not VALUES:
        return [int(telling.found[at]) for at in telling.of(cluster, _PARTS)]
    by_attribute: dict[str, list[int]] = {}
    for at in telling.of(cluster, len(telling.found)):
        by_attribute.setdefault(telling.traits.sources[telling.found[at]], []).append(at)
    for places in by_attribute.values():
        best = places[: len(_COVER)]
        if telling.inside[best].sum() >= _COVER[len(best) - 1]:
            return [int(trait) for trait in telling.found[best]]
    return []


def _after(traits: Traits, found: list[int]) -> tuple[str, bool]:
    """The name, and whether it is a mere code, which says little even with its attribute before it."""
    texts, source = [traits.texts[trait] for trait in found], traits.sources[found[0]]
    name = (
        " and ".join(shortened(text, _LONGEST_PART) for text in texts)
        if traits.kind is VALUES
        else _listed(texts)
    )
    if traits.kind is VALUES and (_is_code(texts[0]) or texts[0].casefold() in _UNTELLING):
        return f"{shortened(source, _LONGEST_PART)} {name}", True
    if traits.kind is EVENTS and source not in _ANONYMOUS and not any(map(str.isalpha, name)):
        return f"{shortened(source, _LONGEST_PART)} {name}", False
    return name, False


def _is_code(text: str) -> bool:
    """Whether a text is a number, or has a letter or two only. In other scripts two can be a whole word."""
    return text.isascii() and sum(map(str.isalpha, text)) < 3


def _listed(parts: list[str]) -> str:
    """Commas would run names such as "Fox, G" together."""
    parts = [shortened(part, _LONGEST_PART) for part in parts]
    return ("; " if any("," in part for part in parts) else ", ").join(parts)
