"""Rebuild demo_data/wordnet-science.csv, and WordNet's licence beside it.

    apt install wordnet-base
    python scripts/build_wordnet_demo.py [FOLDER OF WORDNET 3.0]

The recipe is section 4.1 of White and Smyth, "A Spectral Clustering Approach to Finding Communities in
Graphs": everything within three steps of "science", less the nodes that are then left with one neighbour.
A node is a word, which stands for each set of synonyms that it heads.
"""

import csv
import sys
from pathlib import Path

import networkx as nx

from clustering.support.bundle import DEMO_DATA

# Antonym, hypernym, hyponym (for verbs: troponym), the three meronyms and holonyms, cause, entailment.
RELATIONS = {"!", "@", "~", "%m", "%s", "%p", "#m", "#s", "#p", ">", "*"}
FILES = {"n": "data.noun", "v": "data.verb", "a": "data.adj", "r": "data.adv"}


def word_graph(folder: Path) -> nx.Graph:
    """The first words of all sets of synonyms, joined where WordNet relates the sets."""
    words, related = {}, []
    for part, name in FILES.items():
        for line in (folder / name).read_text(encoding="ascii").splitlines():
            if line.startswith(" "):
                continue
            fields = line.partition(" | ")[0].split()
            words[part, fields[0]] = fields[4].partition("(")[0].replace("_", " ")
            first = 5 + 2 * int(fields[3], 16)
            for at in range(first, first + 4 * int(fields[first - 1]), 4):
                symbol, offset, other_part = fields[at : at + 3]
                if symbol in RELATIONS:
                    related.append(((part, fields[0]), (other_part, offset)))
    return nx.Graph((words[one], words[other]) for one, other in related if words[one] != words[other])


def licence(folder: Path) -> str:
    """The notice at the head of every data file, without its line numbers."""
    lines = (folder / FILES["n"]).read_text(encoding="ascii").splitlines()
    return "".join(line.strip().partition(" ")[2] + "\n" for line in lines if line.startswith(" "))


def main(folder: Path) -> None:
    if not (folder / FILES["n"]).exists():
        raise SystemExit(f"No WordNet in {folder}. Install wordnet-base, or name its folder.")
    near = nx.ego_graph(word_graph(folder), "science", radius=3)
    near.remove_nodes_from([word for word, degree in near.degree if degree == 1])
    with (DEMO_DATA / "wordnet-science.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows(
            [["source", "target"], *sorted(map(sorted, near.edges))]
        )
    (DEMO_DATA / "WORDNET-LICENSE").write_text(licence(folder), encoding="utf-8")
    print(f"{near.number_of_nodes()} words, {near.number_of_edges()} edges")


if __name__ == "__main__":
    main(Path(sys.argv[1] if len(sys.argv) > 1 else "/usr/share/wordnet"))
