"""The document and its commands."""

import random
from io import BytesIO

import numpy as np
import pandas as pd
import pytest

import clustering
from clustering import InputError, edit
from clustering.figures.palette import colours_of
from clustering.workspace import Document, Workspace, load_workspace, save_workspace
from clustering.workspace import commands as do
from clustering.workspace.folder import SaveFolder
from tests.edits import described, nested_result, random_edit


def started():
    result = nested_result()
    return Document(Workspace(result.graph, [result], 0))


def random_command(state, rng):
    graph, run = state.graph, rng.choice(state.runs)
    lookup = clustering.local_cluster(graph, [rng.choice(graph.names[:4])])
    marked = graph.replace(attributes=pd.DataFrame({"mark": [rng.random()] * graph.n_nodes}))
    makers = [
        lambda: do.AddRun(clustering.cluster(graph, "ganc", k=rng.randint(2, 9))),
        lambda: do.ShowRun(run.number),
        lambda: do.ShowLevel(run.number, rng.randrange(len(run.result.levels))),
        *[lambda: do.Edit(run.number, random_edit(run.result, rng))] * 4,
        lambda: do.Place(np.full((graph.n_nodes, 2), rng.random()), rng.choice(["force", "grouped"])),
        lambda: do.KeepLookup(lookup),
        lambda: do.DropLookup(lookup),
        lambda: do.SetAttributes(marked, marked),
    ]
    return rng.choice(makers)()


def reopened(workspace):
    save_workspace(workspace, file := BytesIO())
    return load_workspace(file)


@pytest.mark.parametrize("seed", range(10))
def test_any_commands_can_be_undone_redone_saved_and_opened(seed, tmp_path):
    rng, document, folder = random.Random(seed), started(), SaveFolder(tmp_path)
    history = [described(document.workspace())]
    for _ in range(16):
        revision = document.revision
        if len(history) > 1 and rng.random() < 0.15:
            document.undo()
            history.pop()
        elif document.state is not document.apply(random_command(document.state, rng)):
            history.append(described(document.workspace()))
        else:
            continue
        assert document.revision == revision + 1
        folder.save(document.workspace(), {})

    assert described(Document(reopened(document.workspace())).workspace()) == history[-1]
    assert described(Document(SaveFolder(tmp_path).open().workspace).workspace()) == history[-1]
    for earlier in history[-2::-1]:
        document.undo()
        assert described(document.workspace()) == earlier
    assert document.to_undo is None
    for later in history[1:]:
        document.redo()
        assert described(document.workspace()) == later


def test_an_edited_run_is_never_evicted():
    document = started()
    plain = document.state.current.result
    document.apply(do.Edit(1, edit.note(plain, 0, "Keep this")))
    for _ in range(do.MOST_RUNS + 5):
        document.apply(do.AddRun(plain))
    assert [run.number for run in document.state.runs] == [1, *range(8, do.MOST_RUNS + 7)]


def test_colours_stay_with_their_clusters_through_an_edit():
    document = started()
    before = document.apply(do.AddRun(document.state.current.result)).current.result
    after = document.apply(do.Edit(2, edit.merge(before, [4, 5]))).current.result
    was = dict(zip(before.ids, colours_of(before), strict=True))
    assert colours_of(after) == [was[each] for each in after.ids]


def test_a_command_that_fails_changes_nothing():
    document = started()
    plain = document.state.current.result
    document.apply(do.Edit(1, edit.rename(plain, 0, "First")))
    state, revision = document.state, document.revision
    for command in (do.Edit(1, edit.merge(plain, [0, 1])), do.ShowRun(9), do.Place(np.zeros((3, 2)))):
        with pytest.raises(InputError):
            document.apply(command)
    assert (document.state, document.revision) == (state, revision)


def test_documents_share_no_positions():
    result, positions = nested_result(), np.zeros((60, 2))
    document = Document(Workspace(result.graph, positions=positions))
    positions[0] = 1
    assert not document.state.positions.any() and not document.state.positions.flags.writeable


def test_names_can_be_changed_in_the_workspace_or_in_its_runs():
    result = nested_result()
    work = reopened(Workspace(result.graph, [result], names={0: {0: "A", 1: "B", 2: "C"}}))
    work.names[0][0] = "Changed"
    del work.names[0][1]
    assert reopened(work).names == {0: {0: "Changed", 2: "C"}}

    work = reopened(work)
    work.runs[0] = edit.merge(edit.rename(work.runs[0], 2, "Edited"), [4, 5])
    assert reopened(work).names == {0: {1: "Changed", 3: "Edited"}}
