"""Starting the app and driving it as a user would."""

import os
import re
import shutil
import socket
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Thread
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import expect, sync_playwright

from tests.browser.canvas import Canvas

PATIENCE = 120_000  # milliseconds; a first run compiles its kernels
PROXY_NAME = "atlas.localhost"  # browsers take every name under localhost for this machine
DRAWN = "[data-atlas-canvas][data-drawn]"
expect.set_options(timeout=PATIENCE)

_IDLE = """() => document.querySelector('[data-testid=stApp]')?.dataset.testScriptState === 'notRunning'
    && document.querySelector('[data-testid=stMain] [data-testid=stElementContainer]')
    && !document.querySelector('[data-testid=stSkeleton], [data-stale=true]')
    && !document.body.innerText.includes('Checking against chance')"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Server:
    """`cluster-atlas` with these arguments, to kill and start again on the same port and home."""

    def __init__(self, *arguments, command=(sys.executable, "-m", "clustering"), cwd=None, **environment):
        port, self._home = free_port(), TemporaryDirectory(ignore_cleanup_errors=True)
        self.address, self._cwd = f"http://127.0.0.1:{port}", cwd
        self._command = [*command, *map(str, arguments), "--port", str(port), "--no-browser"]
        ours = {"NUMBA_THREADING_LAYER": "workqueue", "CLUSTER_ATLAS_HOME": self._home.name}
        self._environment = os.environ | ours | environment
        self.home = Path(self._environment["CLUSTER_ATLAS_HOME"])

    def start(self):
        self.process = subprocess.Popen(
            self._command, env=self._environment, cwd=self._cwd, stderr=subprocess.PIPE, text=True
        )
        self.said = ""
        while "Cluster Atlas is at" not in self.said:
            line = self.process.stderr.readline()
            assert line, f"the server did not start: {self.said}"
            self.said += line
        Thread(target=shutil.copyfileobj, args=(self.process.stderr, sys.__stderr__), daemon=True).start()
        return self

    def kill(self):
        """As a power cut would: nothing gets to finish."""
        launcher = psutil.Process(self.process.pid)
        processes = [*launcher.children(recursive=True), launcher]
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        psutil.wait_procs(processes[:1], 5)
        self.process.wait(60)

    __enter__ = start

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait(60)
        self._home.cleanup()


@contextmanager
def serve(*arguments, **options):
    """Run `cluster-atlas` with these arguments, and yield its address."""
    with Server(*arguments, **options) as server:
        yield server.address


def chromium():
    """The browser's file, or None. The build without a window opens a session in half the time."""
    return os.environ.get("CHROMIUM") or shutil.which("chromium-headless-shell") or shutil.which("chromium")


@contextmanager
def start_browser():
    flags = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium(), args=flags)
        yield browser
        browser.close()


class App:
    """One browser session. `page` is Playwright's."""

    def __init__(self, browser, address, dark=False, size=(1440, 900)):
        context = browser.new_context(
            viewport={"width": size[0], "height": size[1]}, color_scheme="dark" if dark else "light"
        )
        context.set_default_timeout(PATIENCE)
        self.address, self.page, self.outside_requests = address, context.new_page(), []
        context.route(_leaves_this_machine, self._refuse)

    def _refuse(self, route):
        self.outside_requests.append(route.request.url)
        route.abort()

    def open(self, script=""):
        """Follow a link straight to a page, such as "how_many". This starts a new visit."""
        self.page.goto(f"{self.address}/{script}")
        self.page.wait_for_url("**/*visit=*")
        return self.settle()

    def go(self, title):
        """Switch page by the navigation bar."""
        links = (self.page.get_by_role(role, name=re.compile(title)) for role in ("link", "menuitem"))
        link = next(links).or_(next(links)).and_(self.page.locator("[data-testid*=TopNav]"))
        if not link.first.is_visible():  # a narrow window folds the last pages into a menu
            self.page.get_by_test_id("stTopNavSection").last.click()
        link.locator("visible=true").last.click()
        return self.settle()

    def settle(self):
        """Wait until the script has run and stays at rest."""
        for _ in range(2):
            self.page.wait_for_timeout(250)
            self.page.wait_for_function(_IDLE)
        self.assert_no_traceback()
        return self

    def assert_no_traceback(self):
        assert self.page.get_by_test_id("stException").all_inner_texts() == []

    def text(self):
        return self.page.get_by_test_id("stApp").inner_text()

    def press(self, name):
        """Click the button, segment or fold with this text."""
        self.page.locator("button:visible, summary:visible").filter(has_text=name).first.click()
        return self.settle()

    def choose(self, label, option, wait=True):
        """Pick an option of a select box."""
        box = self.page.get_by_test_id("stSelectbox").filter(has=self.page.get_by_text(label, exact=True))
        box.get_by_role("combobox").click()
        box.get_by_role("combobox").fill(option)
        self.page.get_by_role("option", name=option).first.click()
        return self.settle() if wait else self

    def upload(self, path, key="upload"):
        self.page.locator(f".st-key-{key} input[type=file]").set_input_files(path)
        return self.settle()

    def type(self, label, text):
        """Fill in a text or number box."""
        box = self.page.get_by_label(label, exact=True)
        box.fill(text)
        box.blur()
        return self.settle()

    def download(self, key):
        """Press the download button with this key, and return the file."""
        with self.page.expect_download() as started:
            self.page.locator(f".st-key-get-{key} button:visible").click()
        return started.value.path()

    def tick(self, row):
        """Tick a row of the cluster table, which Streamlit draws as pixels."""
        table, place = self.page.locator(".st-key-table .dvn-scroller"), {"x": 27, "y": 50 + 30 * row}
        table.hover(position=place)  # it ignores a click from a mouse that it has not seen coming
        self.page.wait_for_timeout(400)
        table.click(position=place)
        return self.settle()

    def canvas(self, key=None):
        return Canvas(self.page, key)

    def paste(self, edges):
        self.page.locator("textarea").fill(edges)
        self.page.locator("textarea").blur()
        return self.settle().press("Read these edges")

    def demo(self, title):
        return self.go("Graph").press("Try a demo").choose("Demo", title).press("Open this demo")

    def chart(self, key):
        """The Plotly element of the chart with this key."""
        return self.page.locator(f".st-key-{key} .js-plotly-plot")

    def drawn(self, key, field, trace=-1):
        """The values of a trace's field, such as "x" or "marker.color", as the browser has them."""
        self.page.wait_for_function("chart => chart._fullData", arg=self.chart(key).element_handle())
        return self.chart(key).evaluate(
            "(chart, [at, path]) => [...path.reduce((part, name) => part[name], chart._fullData.at(at))]",
            [trace, field.split(".")],
        )

    def point(self, key, index, trace=-1):
        """Where a point of a chart is on the screen."""
        self.chart(key).scroll_into_view_if_needed()
        return self.chart(key).evaluate(
            """(chart, [trace, index]) => {
                const { x, y } = chart._fullData.at(trace), { xaxis, yaxis } = chart._fullLayout;
                const box = chart.getBoundingClientRect();
                const along = (axis, value) => axis._offset + axis.d2p(value);
                return [box.x + along(xaxis, x[index]), box.y + along(yaxis, y[index])];
            }""",
            [trace, index],
        )

    def hover_point(self, key, index, trace=-1):
        """Rest the mouse on a point, and return its tooltip."""
        x, y = self.point(key, index, trace)
        self.page.mouse.move(x - 2, y)
        self.page.wait_for_timeout(200)
        self.page.mouse.move(x, y)
        self.page.wait_for_timeout(300)
        return self.chart(key).locator(".hovertext").first.text_content()

    def click_point(self, key, index, trace=-1):
        self.hover_point(key, index, trace)
        self.page.mouse.down()
        self.page.mouse.up()
        return self.settle()


def _leaves_this_machine(url):
    parts = urlsplit(url)
    return parts.scheme in ("http", "https", "ws", "wss") and parts.hostname not in ("127.0.0.1", PROXY_NAME)
