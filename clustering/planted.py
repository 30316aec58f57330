"""Records over time with known groups, for demos, tests and benchmarks."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd
from numpy.random import Generator

from clustering.graph import Graph
from clustering.io import as_graph
from clustering.support.arrays import Ints, Labels, grouped


def planted_records(groups: Sequence[Labels], degree: float, mixing: float, rng: Generator) -> pd.DataFrame:
    """The columns source, target and time, where window i runs from the time i up to i + 1.

    `groups[i]` has each node's group in that window, or −1 while it is away. A node has `degree` records a
    window on average. The share `mixing` of them go to anyone, and the rest to its own group.
    """
    parts = []
    for window, labels in enumerate(groups):
        there = np.flatnonzero(labels >= 0)
        if len(there):
            sources, targets = _pairs(labels[there], round(len(there) * degree / 2), mixing, rng)
            times = window + np.sort(rng.random(len(sources)))
            parts.append(pd.DataFrame({"source": there[sources], "target": there[targets], "time": times}))
    records = pd.concat(parts, ignore_index=True)
    return records[records["source"] != records["target"]].reset_index(drop=True)


def _pairs(labels: Labels, count: int, mixing: float, rng: Generator) -> tuple[Ints, Ints]:
    starts, members = grouped(labels)
    sources, anyone = rng.integers(len(labels), size=(2, count))
    mates = members[rng.integers(starts[labels[sources]], starts[labels[sources] + 1])]
    return sources, np.where(rng.random(count) < mixing, anyone, mates)


def merge_and_split(k: int, size: int, windows: int = 12) -> list[Labels]:
    """k groups of `size`. Groups 0 and 1 merge a third of the way, and group 2 splits at two thirds."""
    groups = np.tile(np.repeat(np.arange(k), size), (windows, 1))
    groups[windows // 3 :, size : 2 * size] = 0
    groups[2 * windows // 3 :, 2 * size : 2 * size + size // 2] = k
    return list(groups)


def reorganisation(seed: int = 0) -> Graph:
    """Sixteen weeks of messages in a made-up company, with a merge, a birth, a split and an end."""
    sizes = {"Sales": 30, "Marketing": 22, "Platform": 26, "Mobile": 20, "Support": 28}
    sizes |= {"Finance": 18, "Launch": 16, "Research": 18}
    teams = np.repeat(list(sizes), list(sizes.values()))
    team = {name: number for number, name in enumerate(sizes)}
    weeks = np.tile(np.repeat(np.arange(len(sizes)), list(sizes.values())), (16, 1))
    weeks[4:, teams == "Marketing"] = team["Sales"]
    weeks[:7, teams == "Research"] = -1
    weeks[:10, teams == "Mobile"] = team["Platform"]
    weeks[13:, teams == "Launch"] = -1
    weeks[6:, np.flatnonzero(teams == "Support")[:3]] = team["Finance"]
    weeks[13:, np.flatnonzero(teams == "Launch")[:4]] = team["Support"]

    rng = np.random.default_rng(seed)
    records = planted_records(list(weeks), degree=12, mixing=0.1, rng=rng)
    week, share = np.divmod(records["time"].to_numpy(), 1)
    day, hours = np.divmod(share * 5, 1)  # Monday to Friday, from nine to five
    minutes = ((7 * week + day) * 24 + 9 + 8 * hours) * 60
    records["time"] = np.datetime64("2024-01-08T00:00", "s") + minutes.astype("timedelta64[m]")
    first = "Ada Ben Cleo Dev Eli Fay Gus Hana Ivo Jun Kai Lena Milo Nia Omar Pia Quin Rosa Sami Tess"
    names = rng.permutation([f"{name} {initial}." for name, initial in product(first.split(), "BDHKMRSTW")])
    graph = as_graph(records.assign(source=names[records["source"]], target=names[records["target"]]))
    hired = dict(zip(names, teams, strict=False))
    return graph.replace(attributes=pd.DataFrame({"hired into": [hired[name] for name in graph.names]}))
