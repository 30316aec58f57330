"""Damage valid files at random. Each must give a sound graph or an InputError.

The tests do a short run. For a long one, which also reports the files that take long:

    python -m tests.io.readers.fuzzing [--minutes 5] [--seed 1]
"""

import argparse
import gzip
import random
import re
import time
import traceback
import warnings
from collections import Counter
from itertools import count, cycle
from pathlib import Path

from clustering.io.preview import preview
from tests.io.helpers import upload
from tests.io.readers.dialects import DIALECTS
from tests.io.samples import FILES, PACKED, unzipped, zipped

TABLES = {
    "matrix": b",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n",
    "spaces": b"# a b\n1 2 3\n2 3 4\n3 1\n",
    "lists": b'from,to,date\na,"b; c",2020-01-02\nb,c,2020-01-03\nc,"a; d",2020-01-04\n',
    "amounts": b"payer;payee;amount\na;b;$1.200,50\nb;c;$7\n",
    "ticks": b"name,choir,chess\nann,x,\nbo,x,x\ncy,,x\n",
    "dictionaries": b"a b {'weight': 2}\nb c {}\n",
    "arrows": b"a -> b\nb -> c\n",
    "markdown": b"| from | to |\n|---|---|\n| a | b |\n",
}
CORPUS = FILES | PACKED | DIALECTS | TABLES
PIECES = [
    *(bytes([sign]) for sign in b"\"'`\n\r\t ,;|![]{}()<>&#%*-\\=:\x00\xff"),
    *(b"", b"0", b"-1", b"9" * 9, b"9" * 25, b"1e999", b"null", b"true", b"[]", b"{}", b"nan", b"\\ud800"),
    *("é²٣".encode(), b"\xff\xff\xff\x7f", b"\0\0\0\0"),
]
_SLOW_SECONDS = 3


def damaged(data, rng, most_repeats=2):
    """`data` with a few faults. A packed file mostly has them inside, unseen by its checksum."""
    if data.startswith(b"\x1f\x8b") and rng.random() < 0.5:
        return gzip.compress(damaged(gzip.decompress(data), rng, most_repeats), mtime=0)
    if data.startswith(b"PK") and rng.random() < 0.8:
        parts = unzipped(data)
        name = rng.choice([name for name in parts if not re.search("theme|docProps", name)])
        return zipped(parts | {name: damaged(parts[name], rng, most_repeats)})
    in_place = b"\0" in data and rng.random() < 0.9  # a binary file whose parts have moved is refused at once
    for _ in range(rng.randint(1, 3)):
        spans = [
            word.span()
            for word in re.finditer(rng.choice([rb'"\w*"|\w+', rb"[^\n]*\n", rb"[^\0\xff]"]), data)
        ]
        start = rng.randrange(len(data) + 1)
        start, stop = rng.choice(
            [(start, start + rng.choice([0, 1, 5, 40])), *rng.sample(spans, min(2, len(spans)))]
        )
        elsewhere = data[slice(*rng.choice(spans or [(0, 0)]))]
        repeated = rng.choice([data[start:stop], rng.choice(PIECES)]) * rng.choice([2, most_repeats])
        piece = rng.choice(
            [rng.choice(PIECES), rng.choice(PIECES), repeated[:400_000], elsewhere, rng.randbytes(1)]
        )
        stop = start + len(piece) if in_place else stop
        data = data[:start] + piece + (data[stop:] if rng.random() < 0.97 else b"")
    return data


def check(data, name=None, **options):
    """Read `data`, and assert that the outcome is sound. Returns whether it was a graph."""
    seen = preview(upload(data, name), **options)
    assert (seen.graph is None) != (seen.error is None)
    if (graph := seen.graph) is None:
        return False
    matrix = graph.adjacency
    assert len(set(graph.names) - {""}) == matrix.shape[0] == len(graph.attributes)
    assert (matrix != matrix.T).nnz == 0 and not matrix.diagonal().any()
    assert ((matrix.data > 0) & (matrix.data < float("inf"))).all()
    assert len(graph.records) >= graph.n_edges
    return True


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--minutes", type=float, default=5, help="of processor time")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="a pattern for the names of the files to damage")
    parser.add_argument("--keep", type=Path, default=Path("fuzzing"), help="the folder for files that fail")
    arguments = parser.parse_args()
    warnings.simplefilter("error", RuntimeWarning)
    names = [name for name in CORPUS if re.search(arguments.only, name)]
    formats = {name: preview(upload(CORPUS[name])).used["format"] for name in names}
    outcomes, faults = Counter(), set()
    for number, name in zip(count(), cycle(names)):
        if time.process_time() > 60 * arguments.minutes:
            break
        rng, fault = random.Random(f"{arguments.seed} {number}"), None
        data = damaged(CORPUS[name], rng, rng.choice([3] * 9 + [30_000]))
        options = {"format": formats[name]} if rng.random() < 0.3 else {}
        start = time.process_time()  # damaging a large file can take longer than reading it
        try:
            outcomes["graphs" if check(data, **options) else "refusals"] += 1
            if time.process_time() - start > _SLOW_SECONDS:
                fault = f"{name} is slow"
        except Exception as error:
            places = [
                at for at in traceback.extract_tb(error.__traceback__) if "site-packages" not in at.filename
            ]
            fault = f"{type(error).__name__} at {Path(places[-1].filename).name}:{places[-1].lineno}"
        outcomes["faults"] += bool(fault)
        if fault and fault not in faults:
            faults.add(fault)
            arguments.keep.mkdir(exist_ok=True)
            (path := arguments.keep / f"{arguments.seed}-{number}").write_bytes(data)
            print(f"{path} ({name}, {options}): {fault}", flush=True)
    print(dict(outcomes))
    return bool(faults)


if __name__ == "__main__":
    raise SystemExit(main())
