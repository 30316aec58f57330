"""The attribute values that set a cluster apart from the rest of the graph."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from clustering.graph import Graph
from clustering.graph.modes import MODE_ATTRIBUTES
from clustering.support.arrays import Floats, Ints, Labels
from clustering.support.wording import shortened

_NOT_DESCRIPTIVE = ("label", "x", "y")
_FEWEST = 3
CHANCE = 0.05  # of a false mark, over all that are tried
_LEAST_GAP = 0.15  # between the shares of a value inside and outside
_LEAST_LEAD = 0.4  # P(member > outsider) − P(member < outsider)
_VALUES_A_COLUMN = 2


@dataclass(frozen=True)
class Mark:
    """One way in which a cluster stands out. `strength` runs from 0 to 1.

    For a category, `inside` and `outside` are the shares of nodes that have `value`. For a quantity, `value`
    is "higher" or "lower", and they are medians. Nodes without a value are left out of both.
    """

    attribute: str
    value: str
    inside: float
    outside: float
    strength: float
    sentence: str


class Category(NamedTuple):
    """A column of kinds. A code of −1 is a missing value."""

    name: str
    codes: Labels
    values: list[str]
    counts: Ints

    def marks(self, members: Ints, chance: float) -> list[Mark]:
        codes = self.codes[members]
        present, inside = np.unique(codes[codes >= 0], return_counts=True)
        size, total = int(inside.sum()), int(self.counts.sum())
        if size in (0, total):
            return []
        here, elsewhere = inside / size, (self.counts[present] - inside) / (total - size)
        found = []
        for at in np.argsort(elsewhere - here, kind="stable")[:_VALUES_A_COLUMN]:
            gap, code = float(here[at] - elsewhere[at]), present[at]
            if gap < _LEAST_GAP or inside[at] < _FEWEST:
                continue
            if chance_of_at_least(inside[at], size, self.counts[code], total) * len(present) <= chance:
                value, shares = self.values[code], (float(here[at]), float(elsewhere[at]))
                sentence = (
                    f"{self.name} is {shortened(value, 60)} for {percent(shares[0])} of its members, "
                    f"against {percent(shares[1])} elsewhere."
                )
                found.append(Mark(self.name, value, *shares, gap, sentence))
        return found


class Quantity(NamedTuple):
    """A column of amounts, compared by rank (Mann and Whitney's test) so that outliers do not decide."""

    name: str
    values: Floats
    ranks: Floats

    def marks(self, members: Ints, chance: float) -> list[Mark]:
        outside = ~np.isnan(self.ranks)
        total, members = int(outside.sum()), members[outside[members]]
        size = len(members)
        if min(size, total - size) < _FEWEST:
            return []
        excess = self.ranks[members].mean() - (total + 1) / 2
        spread = np.sqrt(np.nanvar(self.ranks) * (total - size) / (size * (total - 1)))
        lead = float(2 * abs(excess) / (total - size))
        if lead < _LEAST_LEAD or 2 * special.ndtr(-abs(excess) / spread) > chance:
            return []
        outside[members] = False
        here, elsewhere = float(np.median(self.values[members])), float(np.median(self.values[outside]))
        way = "higher" if excess > 0 else "lower"
        sentence = f"{self.name} is {way}: typically {amount(here)}, against {amount(elsewhere)} elsewhere."
        return [Mark(self.name, way, here, elsewhere, lead, sentence)] if here != elsewhere else []


def descriptive_columns(graph: Graph) -> list[Category | Quantity]:
    """The graph's attributes, ready to be compared between a cluster and the rest."""
    return graph.derived("descriptive columns", lambda: _columns(graph))


def _columns(graph: Graph) -> list[Category | Quantity]:
    columns: list[Category | Quantity] = []
    kinds_of_node = graph.unprojected.mode_names is not None
    for name, column in graph.attributes.items():
        if name in _NOT_DESCRIPTIVE or (kinds_of_node and name in MODE_ATTRIBUTES and column.nunique() <= 2):
            continue
        if pd.api.types.is_any_real_numeric_dtype(column):
            values = column.to_numpy(np.float64, na_value=np.nan)
            values = np.where(np.isfinite(values), values, np.nan)
            if not _are_codes(graph, values):
                columns.append(Quantity(str(name), values, pd.Series(values).rank().to_numpy()))
                continue
            column = pd.Series(values).astype("Int64")
        codes, kinds = pd.factorize(column.astype("string").replace("", pd.NA))
        counts = np.bincount(codes[codes >= 0], minlength=len(kinds))
        if counts.max(initial=0) >= _FEWEST:
            columns.append(Category(str(name), codes, kinds.tolist(), counts))
    return columns


def marks(columns: list[Category | Quantity], members: Ints) -> list[Mark]:
    """What marks `members` out by more than chance would, the strongest first."""
    found = [mark for column in columns for mark in column.marks(members, CHANCE / len(columns))]
    return sorted(found, key=lambda mark: -mark.strength)


def _are_codes(graph: Graph, values: Floats) -> bool:
    """Whether whole numbers stand for kinds, as department numbers do, and not for amounts.

    Linked nodes tend to be alike. With amounts, such as ages, the next value is then about as common across
    an edge as the same value. With codes, the next value means nothing.
    """
    known = values[~np.isnan(values)]
    if (known != np.round(known)).any() or np.abs(known).max(initial=0) > 2**53:
        return False
    distinct = np.unique(known)
    sources, targets, _ = graph.edges()
    order = np.where(np.isnan(values), np.nan, np.searchsorted(distinct, values))
    steps = np.abs(order[sources] - order[targets])
    return len(distinct) <= 2 or bool((steps == 0).sum() > 1.5 * (steps == 1).sum())


def chance_of_at_least(found: ArrayLike, drawn: ArrayLike, marked: ArrayLike, total: int) -> Floats:
    """A close upper bound on the hypergeometric tail: its terms fall faster than a geometric series."""

    def log_ways(n: ArrayLike, k: Floats) -> Floats:
        return special.gammaln(np.add(n, 1)) - special.gammaln(k + 1) - special.gammaln(np.subtract(n, k) + 1)

    hits, size, have = (np.asarray(each, np.float64) for each in (found, drawn, marked))
    first = np.exp(log_ways(have, hits) + log_ways(total - have, size - hits) - log_ways(total, size))
    fall = (have - hits) * (size - hits) / ((hits + 1) * (total - have - size + hits + 1))
    return np.where(fall < 1, np.minimum(first / np.maximum(1 - fall, 1e-12), 1), 1)


def percent(share: float) -> str:
    """A share in whole per cent, and never 0% for something."""
    return "under 1%" if 0 < share < 0.005 else f"{share:.0%}"


def amount(value: float) -> str:
    """A number to four digits, or whole if it is larger."""
    if abs(value) >= 10_000:
        return f"{value:,.0f}"
    return f"{value:.4g}"
