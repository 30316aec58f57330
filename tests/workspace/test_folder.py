"""Saving as the work changes: what is written, kills, damage, a full disk, and the limits of the shelf."""

import errno
import os
import random
import stat
import subprocess
import sys
import time

import pytest

from clustering import InputError, edit
from clustering.workspace import Workspace
from clustering.workspace.folder import SaveFolder
from clustering.workspace.shelf import Piece, Shelf, home
from tests.edits import nested_result

SAVING_FOR_EVER = """
import itertools, sys
from pathlib import Path
import numpy as np
from clustering.workspace import Workspace
from clustering.workspace.folder import SaveFolder

folder = SaveFolder(Path(sys.argv[1]))
work, settings, _ = folder.open()
for step in itertools.count(settings["step"] + 1):
    work.positions = np.full((60, 2), float(step))
    folder.save(work, {"step": step})
    print(step, flush=True)
"""


def saved(path, *names):
    folder, result = SaveFolder(path), nested_result()
    for step, name in enumerate(names):
        result = edit.rename(edit.move(result, [str(step)]), 0, name)
        folder.save(Workspace(result.graph, [result], 0), {"step": step})
    return folder


def test_a_small_change_does_not_write_the_graph_again(tmp_path, monkeypatch):
    saved(tmp_path, "first")
    folder = SaveFolder(tmp_path)  # as after a restart
    work, tables = folder.open().workspace, set(tmp_path.glob("*.parquet"))
    monkeypatch.setattr("clustering.workspace.storage.write_graph", lambda *_: pytest.fail("written again"))
    work.runs[0] = edit.rename(work.runs[0], 0, "second")
    folder.save(work, {})
    assert set(tmp_path.glob("*.parquet")) == tables
    assert SaveFolder(tmp_path).open().workspace.names == {0: {0: "second"}}


def test_old_saves_go(tmp_path):
    saved(tmp_path / "few", *"abc"), saved(tmp_path / "many", *"abcdefghijklmno")
    assert len(list((tmp_path / "many").iterdir())) <= len(list((tmp_path / "few").iterdir())) + 3


@pytest.mark.skipif(os.name == "nt", reason="Windows has no modes")
def test_only_the_owner_can_read_it(tmp_path):
    saved(tmp_path / "home" / "work", "first")
    assert {stat.S_IMODE(path.stat().st_mode) for path in tmp_path.rglob("*")} == {0o700, 0o600}


@pytest.mark.sweep
def test_a_kill_at_any_moment_leaves_the_last_finished_save_or_the_next(tmp_path):
    saved(tmp_path, "first")
    rng = random.Random(0)
    for _ in range(5):
        command = [sys.executable, "-c", SAVING_FOR_EVER, tmp_path]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
            said = process.stdout.readline()
            time.sleep(rng.uniform(0, 0.1))
            process.kill()
            last = int((said + process.stdout.read()).split()[-1])
        work, settings, n_damaged = SaveFolder(tmp_path).open()
        assert settings["step"] in (last, last + 1) and n_damaged == 0
        assert (work.positions == settings["step"]).all() and work.names == {0: {0: "first"}}


@pytest.mark.parametrize("kind", ["json", "parquet"])
@pytest.mark.parametrize(
    "harm", [lambda file: file.write_bytes(file.read_bytes()[:-9] + b"123456789"), os.remove]
)
def test_a_damaged_save_falls_back_on_the_one_before(tmp_path, kind, harm):
    folder = saved(tmp_path, "good")
    work, before = folder.open().workspace, set(tmp_path.iterdir())
    work.runs[0] = edit.rename(edit.merge(work.runs[0], [0, 1]), 0, "lost")
    folder.save(work, {"step": 1})
    harm(min(set(tmp_path.glob(f"*.{kind}")) - before))
    assert SaveFolder(tmp_path).open().workspace.names == {0: {0: "good"}}
    folder.save(work, {"step": 1})
    assert SaveFolder(tmp_path).open().workspace.names == {0: {0: "lost"}}


def test_nothing_whole_is_an_error(tmp_path):
    saved(tmp_path, "first")
    for file in tmp_path.glob("*.parquet"):
        file.write_bytes(b"")
    with pytest.raises(InputError, match="damaged"):
        SaveFolder(tmp_path).open()


def test_a_full_disk_leaves_the_last_save_and_no_litter(tmp_path, monkeypatch):
    folder = saved(tmp_path, "first")
    work, before = folder.open().workspace, set(tmp_path.iterdir())
    work.runs[0] = edit.merge(work.runs[0], [0, 1])

    def full(handle):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match="No space"):
        folder.save(work, {})
    assert set(tmp_path.iterdir()) == before


def shelved(shelf, owner, title, glance=False):
    name = shelf.new_name(owner)
    path = saved(shelf.folder(name).path, "first").path
    shelf.label(Piece(name, title, "", glance))
    os.utime(path, (moment := len(title), moment))  # the longer the title, the newer
    return name


def test_each_owner_has_their_own_list(tmp_path):
    shelf = Shelf(tmp_path)
    old, _, _ = shelved(shelf, "ann", "a"), shelved(shelf, "ann", "aa"), shelved(shelf, "bo", "b")
    shelved(shelf, "ann", "demo", glance=True)
    shelf.point("a secret tab", old)
    assert [[piece.title for piece in shelf.of_owner(who)] for who in ("ann", "bo", "")] == [
        ["aa", "a"],
        ["b"],
        [],
    ]
    assert (shelf.open_in("a secret tab"), shelf.open_in("../other")) == (old, None)
    shelf.forget(old)
    assert [piece.title for piece in shelf.of_owner("ann")] == ["aa"] and not shelf.open_in("a secret tab")


def test_glances_and_then_the_oldest_make_room(tmp_path):
    shelf = Shelf(tmp_path)
    names = [shelved(shelf, "ann", "x" * age, glance=age == 3) for age in (1, 2, 3, 4)]
    size = sum(file.stat().st_size for file in shelf.folder(names[0]).path.iterdir())
    assert Shelf(tmp_path, most_pieces=3).make_room(names[-1])
    assert [shelf.folder(name).path.exists() for name in names] == [True, True, False, True]
    assert Shelf(tmp_path, most_bytes=int(2.5 * size)).make_room(names[-1])
    assert [piece.title for piece in shelf.of_owner("ann")] == ["xxxx", "xx"]
    assert not Shelf(tmp_path, most_bytes=size // 2).make_room(names[-1])
    assert [piece.title for piece in shelf.of_owner("ann")] == ["xx"]


def test_the_home_can_be_moved(tmp_path, monkeypatch):
    monkeypatch.setenv("CLUSTER_ATLAS_HOME", str(tmp_path))
    assert home() == tmp_path
