"""The nested levels of a clustering, and what a user has added to it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from clustering.support.arrays import Ints, Labels


@dataclass(frozen=True, eq=False)
class Level:
    """One level: its labels in size order, each cluster's lasting id, and what there is to say of it."""

    labels: Labels
    ids: Ints
    warnings: list[str] = field(default_factory=list)
    details: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Series:
    """Levels, coarsest first, each of which splits clusters of the one before. Ids are unique across them.

    `default` is the place of the level that the method chose. Ids from `next_id` on have never been used.
    """

    levels: tuple[Level, ...]
    default: int
    next_id: int


class Annotation(NamedTuple):
    """A user's own name, "#RRGGBB" colour and note for a cluster. Each is empty where they gave none."""

    name: str = ""
    colour: str = ""
    note: str = ""


class Step(NamedTuple):
    """One entry of a clustering's history: a function's name, its arguments as JSON values, and the level."""

    action: str
    arguments: Mapping[str, Any]
    level: int = 0
    sentence: str = ""


def parents(fine: Labels, coarse: Labels) -> Ints:
    """For each cluster of `fine`, the cluster of `coarse` that it lies in. The two must be nested."""
    found = np.zeros(fine.max(initial=-1) + 1, np.int64)
    found[fine] = coarse
    return found
