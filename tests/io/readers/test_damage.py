"""Damage only ever gives a sound graph or an InputError."""

import random

import pytest

from clustering.io.options import FORMATS
from tests.io.readers.fuzzing import CORPUS, TABLES, check, damaged
from tests.io.samples import FILES

pytestmark = pytest.mark.sweep


@pytest.mark.parametrize("name", CORPUS)
def test_damaged_files(name):
    rng = random.Random(name)
    for _ in range(40 if name in FILES else 15):
        check(damaged(CORPUS[name], rng))


@pytest.mark.parametrize(
    "options",
    [*({"format": f} for f in FORMATS), *({"table": t} for t in ("matrix", "points", "neighbours"))],
    ids=str,
)
def test_any_file_can_be_forced_through_any_reader(options):
    for data in (*FILES.values(), TABLES["matrix"], TABLES["spaces"], b"", b"\n", b"1"):
        check(data, **options)
