"""The product as users install it: in an environment of its own, and run far from the checkout.

These tests download every dependency, so scripts/test leaves them to .ci/run.
"""

import os
import shutil
import stat
import subprocess
import sys
import zipfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from pages.parts.ui.frame import PAGES
from tests.browser.driver import DRAWN, App, serve, start_browser

ROOT = Path(__file__).resolve().parent.parent
EDGES = "source,target\na,b\nb,c\nc,a\nc,d\nd,e\ne,f\nf,d\n"
EXPLORE = "import clustering as c; print(c.explore(c.cluster(c.read_graph('edges.csv'), 'ganc'))._esm)"
IS_A_WIDGET = """async (source) => {
    const module = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
    return typeof module.default === "function" || typeof module.default.render === "function";
}"""
# Root may write anywhere, until it gives that right up.
OBEYING_MODES = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-dac_override"] * (os.geteuid() == 0)


def output(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    """Built from the source archive, so that a file missing from either one shows."""
    folder = tmp_path_factory.mktemp("dist")
    output(sys.executable, "-m", "build", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    folder = tmp_path_factory.mktemp("venv")
    output(sys.executable, "-m", "venv", folder)
    return folder


@pytest.fixture
def elsewhere(tmp_path, tmp_path_factory, monkeypatch):
    """A user's folder, with files of their own that are named like ours, on a machine without Node.js."""
    stubs = tmp_path_factory.mktemp("bin")
    for name in ("node", "npm", "npx"):
        (stubs / name).symlink_to(shutil.which("false"))
    monkeypatch.setenv("PATH", str(stubs), prepend=os.pathsep)
    (tmp_path / "edges.csv").write_text(EDGES)
    for name in ("app.py", "pages.py", "clustering.py"):
        (tmp_path / name).write_text("raise SystemExit('the wrong file was imported')")
    return tmp_path


def install(venv, source):
    """Install afresh, keeping the dependencies, and return the package's folder."""
    output(venv / "bin/pip", "uninstall", "--yes", "cluster-atlas")
    output(venv / "bin/pip", "install", source)
    packages = next(venv.glob("lib/python*/site-packages"))
    assert not {"app", "pages", "demo_data"} & {path.stem for path in packages.iterdir()}
    for left in (packages / "clustering").rglob("*.nb[ic]"):  # an earlier test's compiled kernels
        left.unlink()
    return packages / "clustering"


def check_run(command, folder, **environment):
    table = output(*command, "run", "edges.csv", "--method", "ganc", cwd=folder, env=os.environ | environment)
    found = dict(line.split(",")[:2] for line in table.splitlines())
    assert found["node"] == "cluster"
    assert found["a"] == found["b"] == found["c"] != found["d"] == found["e"] == found["f"]


def check_pages(command, folder, scripts, **environment):
    with (
        serve("edges.csv", command=command, cwd=folder, **environment) as address,
        start_browser() as browser,
    ):
        app = App(browser, address)
        assert "edges.csv" in app.open("clusters").text()
        app.page.locator(DRAWN).first.wait_for()
        for title, script in PAGES.items():
            if script in scripts:
                assert app.open(script).page.title() == f"{title} · Cluster Atlas"
        assert app.outside_requests == []


def check_report(command, folder):
    output(*command, "report", "demo:wordnet-science", "--method", "ganc", "-o", "out.html", cwd=folder)
    with start_browser() as browser:
        app = App(browser, "")
        app.page.goto((folder / "out.html").as_uri())
        app.page.locator(DRAWN).first.wait_for()
        assert "science" in app.page.inner_text("body")
        assert app.outside_requests == []


def check_notebook(python, folder):
    """The widget's module is all that a notebook's browser gets, so it must stand on its own."""
    module = output(python, "-P", "-c", EXPLORE, cwd=folder)
    assert "data-atlas-canvas" in module or "atlasCanvas" in module
    with start_browser() as browser:
        assert browser.new_page().evaluate(IS_A_WIDGET, module)


@contextmanager
def read_only(*folders):
    modes = {path: path.stat().st_mode for folder in folders for path in (folder, *folder.rglob("*"))}
    try:
        for path, mode in modes.items():
            path.chmod(mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
        yield
    finally:
        for path, mode in modes.items():
            path.chmod(mode)


def test_the_wheel_holds_one_package(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.split("/")[0] for name in names if ".dist-info/" not in name} == {"clustering"}
    bundled = ["app.py", ".streamlit/config.toml", *(f"pages/{script}.py" for script in PAGES.values())]
    assert {f"clustering/_bundle/{name}" for name in bundled} <= set(names)


def test_from_the_wheel(venv, wheel, elsewhere):
    install(venv, wheel)
    command = [venv / "bin/cluster-atlas"]
    check_run(command, elsewhere)
    check_report(command, elsewhere)
    check_notebook(venv / "bin/python", elsewhere)
    check_pages(command, elsewhere, PAGES.values())


def test_from_a_git_url(venv, elsewhere):
    install(venv, f"git+{ROOT.as_uri()}")
    command = [venv / "bin/cluster-atlas"]
    check_run(command, elsewhere)
    check_report(command, elsewhere)
    check_notebook(venv / "bin/python", elsewhere)
    check_pages(command, elsewhere, ["graph"])


def test_with_nowhere_to_write(venv, wheel, elsewhere):
    package, command = install(venv, wheel), [*OBEYING_MODES, venv / "bin/cluster-atlas"]
    home = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR", "CLUSTER_ATLAS_HOME"), str(elsewhere))
    with read_only(package, elsewhere):
        assert subprocess.run([*OBEYING_MODES, "touch", package / "probe"], capture_output=True).returncode
        check_run(command, elsewhere, **home)
        check_pages(command, elsewhere, ["graph"], **home)
    assert not [*package.rglob("*.nbi"), *elsewhere.rglob("*.nbi")]
