"""Visits, jobs and saving, without Streamlit."""

import threading

import networkx as nx
import pytest

import clustering
from clustering import InputError, edit
from clustering.workspace.commands import Edit
from clustering.workspace.shelf import Shelf
from pages.parts.state.jobs import MOST_THREADS, Job
from pages.parts.state.requests import Request, run_title
from pages.parts.state.saving import Saver
from pages.parts.state.visit import Visit
from tests.edits import described


@pytest.fixture
def visit():
    made = Visit.on(clustering.as_graph(nx.karate_club_graph()), "tab", "ann")
    for k in (2, 3):
        made.adopt(clustering.cluster(made.graph, "ganc", k=k))
    return made


def test_the_controls_follow_undo_and_redo(visit):
    visit.undo()
    assert visit.request == visit.work.answered == Request.of("ganc", {"k": 2})
    assert visit.undo().current.number == 1  # the first run is no step
    visit.redo()
    assert visit.choices["run.ganc.k"] == 3


def test_the_same_settings_lead_back_to_the_edited_run(visit):
    visit.apply(Edit(1, edit.rename(visit.state.run(1).result, 0, "Ours")))
    found = visit.find(Request.of("ganc", {"k": 2}))
    assert run_title(visit.adopt(found.result)) == "Run 1: GANC, k = 2 (edited)"
    assert len(visit.state.runs) == 2


def test_own_work_is_set_aside_and_a_glance_is_not(visit):
    own = visit.work
    visit.open_demo("karate")
    visit.open_demo("caveman")
    assert visit.previous is own
    visit.go_back()
    assert (visit.work, visit.previous) == (own, None)


def test_jobs_wait_for_a_free_thread_and_can_be_cancelled_meanwhile():
    gate, threads = threading.Event(), set()

    def work(progress):
        threads.add(threading.current_thread())
        return gate.wait(60)

    jobs = [Job(number, work) for number in range(3 * MOST_THREADS)]
    jobs[-1].cancel()
    gate.set()
    assert all(job.finished.wait(60) for job in jobs)
    assert len(threads) <= MOST_THREADS
    assert [job.value for job in jobs] == [True] * (len(jobs) - 1) + [None]


def test_a_job_stops_at_its_next_report_and_keeps_its_error():
    def endless(progress):
        while True:
            progress(0.5, "Going")

    job = Job("key", endless)
    job.cancel()
    assert job.finished.wait(60) and (job.value, job.error) == (None, None)

    def greedy(progress):
        raise MemoryError

    job = Job("key", greedy)
    assert job.finished.wait(60) and isinstance(job.error, InputError)


def watching(visit, path):
    saver = Saver(Shelf(path))
    saver.watch(visit)
    saver.flush()
    return saver


def test_another_server_finds_the_work_and_the_settings(visit, tmp_path):
    saver = watching(visit, tmp_path)
    visit.choices.update({"lookup.seeds": ["3"], "not json": object()})
    saver.flush()
    later = Saver(Shelf(tmp_path))
    work, warning = later.open(later.shelf.open_in("tab"))
    assert described(work.document.workspace()) == described(visit.work.document.workspace())
    assert (work.choices["lookup.seeds"], work.answered, warning) == (["3"], visit.request, None)
    assert later.open(work.name)[0] is work


def test_forgotten_work_stays_forgotten(visit, tmp_path):
    saver, name = watching(visit, tmp_path), visit.work.name
    visit.open_demo("karate")
    saver.forget(name)
    saver.flush()
    assert saver.shelf.of_owner("ann") == [] and visit.previous is None


def test_a_folder_that_cannot_be_written_is_told_once_and_tried_again(visit, tmp_path, capsys):
    (tmp_path / "home").write_text("a file is in the way")
    saver = watching(visit, tmp_path / "home")
    visit.undo()
    saver.flush()
    assert saver.trouble(visit.work) and capsys.readouterr().err.count("cannot save") == 1
    (tmp_path / "home").unlink()
    visit.redo()
    saver.flush()
    assert not saver.trouble(visit.work) and len(saver.shelf.of_owner("ann")) == 1
