"""How often a generated table gives its graph, a question, or another graph.

    python -m benchmarks.tables [--tables 2000] [--first 0] [--show wrong]

A question counts as such only if one of its answers gives the graph, in at most two steps.
"""

import argparse
import io
from collections import Counter
from collections.abc import Mapping
from typing import Any

from benchmarks.harness.report import print_table
from benchmarks.inputs.random_tables import Case, Edges, random_table
from clustering import Graph, InputError, read_graph

OUTCOMES = ("right", "question", "refused", "wrong")


def _edges(graph: Graph) -> Edges:
    names = graph.names
    return {
        frozenset((names[one], names[other])): weight
        for one, other, weight in zip(*graph.edges(), strict=True)
    }


def outcome(case: Case, options: Mapping[str, Any] | None = None, steps: int = 2) -> str:
    """One of OUTCOMES. Right means the same pairs with the same weights."""
    try:
        return (
            "right" if _edges(read_graph(io.StringIO(case.text), **options or {})) == case.edges else "wrong"
        )
    except InputError as error:
        ways = [{**(options or {}), **remedy} for remedy in error.remedies.values()] if steps else []
    return "question" if any(outcome(case, way, steps - 1) in OUTCOMES[:2] for way in ways) else "refused"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--tables", type=int, default=2_000, help="How many tables to generate.")
    parser.add_argument("--first", type=int, default=0, help="The first seed.")
    parser.add_argument("--show", choices=OUTCOMES, help="Print the start of each table with this outcome.")
    arguments = parser.parse_args()
    counts: dict[str, Counter[str]] = {}
    for seed in range(arguments.first, arguments.first + arguments.tables):
        found = outcome(case := random_table(seed))
        for group in (case.shape, f"~{case.headings} headings", "~~all"):
            counts.setdefault(group, Counter())[found] += 1
        if found == arguments.show:
            print(f"Seed {seed}, {case.shape}:", *case.text.splitlines()[:5], "", sep="\n")
    rows = [
        [group.lstrip("~"), tally.total(), *(f"{tally[name] / tally.total():.1%}" for name in OUTCOMES)]
        for group, tally in sorted(counts.items())
    ]
    print_table(["tables", "number", *OUTCOMES], rows)


if __name__ == "__main__":
    main()
