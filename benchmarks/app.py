"""The whole app in a real browser: python -m benchmarks.app [file] [start] [cancel] [visitors]."""

import gzip
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import psutil

from benchmarks.harness.report import print_table
from benchmarks.inputs import graphs
from tests.browser.driver import DRAWN, App, Server, start_browser

Line = list[str]

_CANCELLED = ("Leiden", "Label propagation", "Spectral-1")
_SAYS_CANCELLED = "document.body.textContent.includes(': cancelled.')"
_VISITORS = 5
_CHANGES = 100  # for each figure, shared among the visitors
_CHANGE = """((level, [one, other]) => [
    () => atlas.emit("rename", { level, cluster: one, name: `Name ${value}` }),
    () => atlas.emit("note", { level, cluster: other, note: `Note ${value}` }),
    () => atlas.emit("merge", { level, clusters: [one, other] }),
    () => atlas.emit("undo"),
][value % 4]())(state.level, model.level.ids)"""


def _times_to_pictures(browser: Any, keys: list[str], *arguments: Any, **environment: str) -> list[float]:
    """The seconds from typing the command until the canvas with each key is drawn."""
    app, times = App(browser, ""), []
    began = time.perf_counter()
    with Server(*arguments, **environment) as server:
        app.page.goto(server.address)
        for key in keys:
            app.page.locator(f".st-key-{key} {DRAWN}").wait_for()
            times.append(time.perf_counter() - began)
        app.page.context.close()
    return times


def file_to_picture(browser: Any, folder: Path) -> Iterator[Line]:
    path = graphs.public("com-dblp.csv.gz")
    yield [
        "com-dblp, from the command to Auto's picture",
        f"{_times_to_pictures(browser, ['picture'], path)[0]:.1f} s",
    ]
    began = time.perf_counter()
    with gzip.open(path) as file:
        nx.community.louvain_communities(nx.read_edgelist(file), seed=0)
    yield ["com-dblp, networkx's reader and Louvain, no picture", f"{time.perf_counter() - began:.1f} s"]


def starts(browser: Any, folder: Path) -> Iterator[Line]:
    cache = str(folder / "empty cache")
    times = _times_to_pictures(browser, ["sketch", "picture"], NUMBA_CACHE_DIR=cache)
    times += _times_to_pictures(browser, ["picture"], NUMBA_CACHE_DIR=cache)
    steps = (
        "First start, to a sketch of the demo",
        "First start, to Auto's picture",
        "Second start, to Auto's picture",
    )
    return ([step, f"{seconds:.1f} s"] for step, seconds in zip(steps, times, strict=True))


def cancels(browser: Any, folder: Path) -> Iterator[Line]:
    """From a click on Cancel, half a second into a run on com-dblp, until the page says that it stopped."""
    with Server(graphs.public("com-dblp.csv.gz")) as server:
        app = App(browser, server.address).open()
        cancel, confirm = (app.page.get_by_role("button", name=name) for name in ("Cancel", "Run it anyway"))
        for method in _CANCELLED:
            app.choose("Method", method, wait=False)
            cancel.or_(confirm).first.wait_for()
            if confirm.is_visible():
                confirm.click()
            cancel.hover()
            app.page.wait_for_timeout(500)
            if app.page.evaluate(_SAYS_CANCELLED):
                raise RuntimeError("The page still speaks of the run before, so the time would be too short.")
            began = time.perf_counter()
            cancel.click()
            app.page.wait_for_function(_SAYS_CANCELLED)
            yield [f"Cancelling {method} on com-dblp", f"{time.perf_counter() - began:.2f} s"]
            app.settle()
        app.page.context.close()


def visitors(browser: Any, folder: Path) -> Iterator[Line]:
    """Each visitor renames, merges and undoes on a graph of 2,000 nodes, without waiting for the others."""
    np.savetxt(folder / "lfr.tsv", np.column_stack(graphs.lfr(2000, 0.3)[0].edges()[:2]), "%d", "\t")
    with Server(folder / "lfr.tsv") as server:
        apps = [App(browser, server.address, size=(1200, 700)).open() for _ in range(_VISITORS)]
        pictures = [app.canvas() for app in apps]
        process = psutil.Process(server.process.pid).children()[0]
        for done in range(_CHANGES, 4 * _CHANGES, _CHANGES):
            for step in range(_CHANGES // _VISITORS):
                for picture in pictures:
                    picture.read(_CHANGE, step)
                for picture in pictures:
                    picture.rest()
            for app in apps:
                app.settle()
            yield [
                f"The server's memory after {done} changes by {_VISITORS} visitors",
                f"{process.memory_info().rss / 1e6:.0f} MB",
            ]
        for app in apps:
            app.page.context.close()


def main() -> None:
    parts = {"file": file_to_picture, "start": starts, "cancel": cancels, "visitors": visitors}
    if not set(sys.argv[1:]) <= parts.keys():
        raise SystemExit(__doc__)
    subprocess.run([sys.executable, "-m", "clustering.warmup"], check=True)
    with start_browser() as browser, tempfile.TemporaryDirectory() as folder:
        lines = (line for name in sys.argv[1:] or parts for line in parts[name](browser, Path(folder)))
        print_table(("Work", "Measured"), lines)


if __name__ == "__main__":
    main()
