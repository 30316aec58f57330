"""The canvas in Chromium without a GPU: python -m benchmarks.canvas [slider] [responses] [large] [--small].

`large` is com-dblp. With --small it is a generated graph of 30,000 nodes, and everything is tried less often.
"""

import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.harness.report import print_table
from benchmarks.inputs import graphs
from clustering import Graph, cluster, generators, read_graph
from clustering.canvas import Feed, Scene
from clustering.canvas.bundle import script
from clustering.canvas.page import element_of
from clustering.figures.picture import picture
from clustering.layout import arrange, layout
from tests.browser.canvas import Canvas
from tests.browser.driver import App, free_port, serve, start_browser

Line = list[str]

_IS_SMALL = "--small" in sys.argv
_TRIES = 3 if _IS_SMALL else 7
_WINDOW = {"width": 1440, "height": 900}

# From the key press that moves the slider to the frame after other data are drawn. Streamlit draws each
# Plotly chart once before it knows its width, and that does not count as a picture.
_TIME_A_MOVE = """() => { window.took = null;
    const drawn = () => {
        const chart = document.querySelector(".js-plotly-plot");
        if (!chart) return document.querySelector("[data-atlas-canvas]")?.dataset.drawn;
        return chart.layout?.width > 500 && chart.layout.meta;
    };
    document.addEventListener("keydown", () => {
        const [began, before] = [performance.now(), drawn()];
        const look = () => {
            if (!drawn() || drawn() === before) setTimeout(look, 5);
            else requestAnimationFrame(() => { window.took = performance.now() - began; });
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

# `timed` runs from an input event until the frame that shows it has been handed to the screen.
_TOOLS = """
    const { atlas } = root, { model, viewport, stage } = atlas;
    const frame = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
    const sharp = async () => { do await frame(); while (root.dataset.sharp !== "true"); };
    const timed = async (act, until = frame) => {
        await sharp();
        await new Promise((done) => setTimeout(done, 120));
        const began = performance.now();
        act();
        await until();
        return performance.now() - began;
    };
    const point = (kind, { x, y }) => {
        const box = stage.surface.getBoundingClientRect();
        stage.surface.dispatchEvent(new PointerEvent(kind, { clientX: box.x + x, clientY: box.y + y }));
    };
    const enter = (label, value, kind) => {
        const control = root.querySelector(`[aria-label="${label}"]`);
        control.focus();
        control.value = value;
        control.dispatchEvent(new Event(kind));
    };
"""
_RESPONSES = """
    const times = { Hover: [], Search: [], Recolouring: [], "Recolouring, until the edges follow": [] };
    const [hover, search, recolour, follow] = Object.values(times);
    for (let turn = 0; turn < 3 * tries; turn++) {
        const node = model.order[17 * turn];
        hover.push(await timed(() => point("pointermove", viewport.spot(node))));
        search.push(await timed(() => enter("Find a node", model.graph.names[node].slice(0, 2), "input")));
        recolour.push(await timed(() => enter("Colour by", "degree", "change")));
        follow.push(await timed(() => enter("Colour by", "cluster", "change"), sharp));
    }
    return times;
"""
_PANNING = """
    const times = { frames: [], sharp: [] };
    for (let turn = 0; turn < tries; turn++) {
        viewport.jump(turn % 2 ? viewport.zoomed(3) : null);
        await sharp();
        for (let step = 0, last = performance.now(); step < 30; step++) {
            viewport.pan(5 * Math.cos(step / 5), 5 * Math.sin(step / 5));
            await frame();
            times.frames.push(-last + (last = performance.now()));
        }
        const stopped = performance.now();
        await sharp();
        times.sharp.push(performance.now() - stopped);
    }
    return times;
"""


def _line(work: str, times: Any, most: float | None, beside: str = "") -> Line:
    median = float(np.median(times))
    target = "" if most is None else f"≤ {most:,.0f}{'' if median <= most else ' MISSED'}"
    return [work, f"{median:,.0f}", f"{np.percentile(times, 95):,.0f}", target, beside]


def _medium_graph() -> Graph:
    """5,000 nodes and about 50,000 edges."""
    return generators.lfr(5000, 0.45)


def slider(browser: Any, folder: Path) -> Iterator[Line]:
    """Each move is to a new number of iterations, so the app clusters anew. The bare page only draws."""
    path = folder / "lfr.tsv"
    np.savetxt(path, np.column_stack(_medium_graph().edges()[:2]), "%d", "\t")
    graph, files = read_graph(path), []
    results = [cluster(graph, "barycentric", iterations=5 + move) for move in range(_TRIES + 1)]
    positions = layout(graph, results[0].labels)
    for number, result in enumerate(results):
        files.append(folder / f"{number}.json")
        picture(result, positions).update_layout(meta=number + 1).write_json(files[-1])
    with serve(path, "--method", "barycentric") as address, _bare_server(folder, files) as bare_address:
        app, bare = App(browser, address).open(), App(browser, bare_address)
        Canvas(app.page)
        bare.page.goto(bare_address)
        bare.settle()
        # Taking turns spreads any drift of the machine over both.
        ours, theirs = np.transpose([(_move(app), _move(bare)) for _ in range(_TRIES)])
        for each in (app, bare):
            each.page.context.close()
    peer = np.median(theirs)
    beside = f"{np.median(ours) / peer:.2f} of a bare Streamlit page with a Plotly chart, at {peer:,.0f} ms"
    yield _line(f"Slider to picture, {graph.n_edges:,} edges", ours, 0.5 * peer, beside)


def _move(app: App) -> float:
    app.page.evaluate(_TIME_A_MOVE)
    app.page.get_by_role("slider", name="Iterations").press("ArrowRight")
    took = app.page.wait_for_function("window.took", polling=200).json_value()
    app.page.wait_for_timeout(1500)  # for the details that follow a picture
    app.settle()
    return took


@contextmanager
def _bare_server(folder: Path, files: list[Path]) -> Iterator[str]:
    (folder / "bare.py").write_text(_BARE_PAGE)
    port = free_port()
    settings = [f"--server.port={port}", "--server.headless=true", "--logger.hideWelcomeMessage=true"]
    # Started from the project's folder, it has the same Streamlit settings as the app.
    command = [sys.executable, "-m", "streamlit", "run", str(folder / "bare.py"), *settings, *map(str, files)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        try:
            while process.poll() is None and not _is_listening(port):
                time.sleep(0.2)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.terminate()


def _is_listening(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def _times(browser: Any, folder: Path, graph: Graph, steps: str) -> dict[str, list[float]]:
    """Run some JavaScript on a canvas that fills the window."""
    result = cluster(graph)
    positions, kind = arrange(result)
    message = Feed().message(Scene(result, positions, layout=kind), {}, name="", height="fill", panel=True)
    path = folder / "canvas.html"
    page_text = f'<!DOCTYPE html><meta charset="utf-8">{element_of(message)}<script type="module">'
    path.write_text(f"{page_text}{script('page')}</script>", encoding="utf-8")
    page = browser.new_page(viewport=_WINDOW)
    page.goto(path.as_uri())
    canvas = Canvas(page)
    assert canvas.read("[model.count, model.edges.sources.length]") == [graph.n_nodes, graph.n_edges]
    times = canvas.root.evaluate(f"async (root, tries) => {{ {_TOOLS}{steps} }}", _TRIES)
    page.close()
    return times


def responses(browser: Any, folder: Path) -> Iterator[Line]:
    graph = _medium_graph()
    for work, times in _times(browser, folder, graph, _RESPONSES).items():
        yield _line(f"{work}, {graph.n_edges:,} edges", times, None if "until" in work else 50)


def large(browser: Any, folder: Path) -> Iterator[Line]:
    graph = generators.nested_groups(30_000) if _IS_SMALL else graphs.dblp()
    times = _times(browser, folder, graph, _PANNING)
    yield _line(f"A frame while panning, {graph.n_edges:,} edges", times["frames"], 50)
    yield _line("Sharp after stopping", times["sharp"], 1500)


def main() -> None:
    parts = {"slider": slider, "responses": responses, "large": large}
    names = [name for name in sys.argv[1:] if name != "--small"]
    if not set(names) <= parts.keys():
        raise SystemExit(__doc__)
    with start_browser() as browser, tempfile.TemporaryDirectory() as folder:
        lines = (line for name in names or parts for line in parts[name](browser, Path(folder)))
        print_table(("Work", "Median, ms", "95th percentile", "Target", "Beside"), lines)


if __name__ == "__main__":
    main()
