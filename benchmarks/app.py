"""The app's speed in a real browser: python -m benchmarks.app [file] [slider] [start]."""

import gzip
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

from benchmarks import graphs
from benchmarks.report import print_table
from clustering import cluster, read_graph
from clustering.analysis.explain import cluster_names
from clustering.figures.picture import draw
from clustering.figures.scene import build_scene
from clustering.layout import layout
from pages.parts.clusters.map import SIZE
from tests.browser.driver import App, free_port, serve, start_browser

Line = list[str]

_MOVES = 9
_DRAWN = "keys => keys.some(key => document.querySelector(`.st-key-${key} .js-plotly-plot`)?._fullData)"
# From the key press that moves the slider to the frame after Plotly has drawn other data at full width.
# Streamlit draws each chart once before it knows that width, and that does not count as a picture.
_TIME_A_MOVE = """() => { window.took = null;
    document.addEventListener("keydown", () => {
        const began = performance.now(), chart = () => document.querySelector(".js-plotly-plot");
        const before = String(chart()._fullData.at(-1).customdata);
        const look = () => {
            const now = chart()?._fullData?.at(-1);
            if (now && chart().layout.width > 500 && String(now.customdata) !== before)
                requestAnimationFrame(() => { window.took = (performance.now() - began) / 1000; });
            else setTimeout(look, 10);
        };
        look();
    }, { once: true, capture: true });
}"""
_BARE_PAGE = """
import sys, plotly.io, streamlit as st
st.set_page_config(layout="wide")
figures = st.cache_resource(lambda: [plotly.io.read_json(path) for path in sys.argv[1:]])()
st.plotly_chart(figures[st.slider("Iterations", 0, len(figures) - 1)], key="picture", width=600)
"""


def _line(work: str, ours: float, peer: str = "", theirs: float = 0, target: float = 0) -> Line:
    if not peer:
        return [work, f"{ours:.2f}", "", "", "", ""]
    verdict = f"≤ {target:g}{'' if ours <= target * theirs else ' MISSED'}"
    return [work, f"{ours:.2f}", peer, f"{theirs:.2f}", f"{ours / theirs:.2f}", verdict]


def _times_to_pictures(
    browser: Any, stages: list[list[str]], *arguments: Any, **environment: str
) -> list[float]:
    """The seconds from typing the command until one of each stage's charts is drawn."""
    app, times = App(browser, ""), []
    began = time.perf_counter()
    with serve(*arguments, **environment) as address:
        app.page.goto(address)
        for keys in stages:
            app.page.wait_for_function(_DRAWN, arg=keys, polling=50)
            times.append(time.perf_counter() - began)
        app.page.context.close()
    return times


def file_to_picture(browser: Any, folder: Path) -> Iterator[Line]:
    path = graphs.public("com-dblp.csv.gz")
    ours = min(_times_to_pictures(browser, [["map"]], path, "--method", "barycentric")[0] for _ in range(3))
    began = time.perf_counter()
    with gzip.open(path) as file:
        nx.community.louvain_communities(nx.read_edgelist(file), seed=0)
    theirs = time.perf_counter() - began
    yield _line("com-dblp, from the command to the map", ours, "networkx, no picture", theirs, 0.2)


def slider(browser: Any, folder: Path) -> Iterator[Line]:
    """Each move is to a new number of iterations, so ours clusters the graph anew. The bare page does not."""
    path = folder / "lfr.tsv"
    np.savetxt(path, np.column_stack(graphs.lfr(5000, 0.45)[0].edges()[:2]), "%d", "\t")
    graph, files = read_graph(path), []
    results = [cluster(graph, "barycentric", iterations=5 + move) for move in range(_MOVES + 1)]
    positions = layout(graph, results[0].labels)
    for number, result in enumerate(results):
        files.append(folder / f"{number}.json")
        draw(build_scene(result, positions, titles=cluster_names(result), size=SIZE)).write_json(files[-1])
    with serve(path, "--method", "barycentric") as address, _bare_server(folder, files) as bare_address:
        app, bare = App(browser, address).open(), App(browser, bare_address)
        bare.page.goto(bare_address)
        bare.settle()
        # Taking turns spreads any drift of the machine over both.
        ours, theirs = np.median([(_move(app), _move(bare)) for _ in range(_MOVES)], axis=0)
        for each in (app, bare):
            each.page.context.close()
    yield _line("slider to picture, 5,000 nodes", ours, "a bare Streamlit page", theirs, 1.5)


def _move(app: App) -> float:
    app.page.evaluate(_TIME_A_MOVE)
    app.page.get_by_role("slider", name="Iterations").press("ArrowRight")
    seconds = app.page.wait_for_function("window.took", polling=200).json_value()
    app.settle()
    return seconds


@contextmanager
def _bare_server(folder: Path, files: list[Path]) -> Iterator[str]:
    (folder / "bare.py").write_text(_BARE_PAGE)
    port = free_port()
    settings = [f"--server.port={port}", "--server.headless=true", "--logger.hideWelcomeMessage=true"]
    # Started from the project's folder, it has the same Streamlit settings as the app.
    process = subprocess.Popen(
        [sys.executable, "-m", "streamlit", "run", folder / "bare.py", *settings, *files]
    )
    try:
        time.sleep(5)
        yield f"http://127.0.0.1:{port}"
    finally:
        process.terminate()
        process.wait()


def starts(browser: Any, folder: Path) -> Iterator[Line]:
    cache = str(folder / "empty cache")
    first, whole = _times_to_pictures(browser, [["sketch", "picture"], ["picture"]], NUMBA_CACHE_DIR=cache)
    yield _line("first start, to a sketch of the demo", first)
    yield _line("first start, to Auto's picture", whole)
    yield _line(
        "second start, to Auto's picture",
        _times_to_pictures(browser, [["picture"]], NUMBA_CACHE_DIR=cache)[0],
    )


def main() -> None:
    parts = {"file": file_to_picture, "slider": slider, "start": starts}
    if not set(sys.argv[1:]) <= parts.keys():
        raise SystemExit(__doc__)
    subprocess.run([sys.executable, "-m", "clustering.warmup"], check=True)
    with start_browser() as browser, tempfile.TemporaryDirectory() as folder:
        lines = (line for name in sys.argv[1:] or parts for line in parts[name](browser, Path(folder)))
        print_table(("Work", "Seconds", "Peer", "Its seconds", "Ours / theirs", "Target"), lines)


if __name__ == "__main__":
    main()
