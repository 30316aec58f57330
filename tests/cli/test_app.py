"""What the command hands to the launcher. tests/browser starts the real server."""

import socket
import subprocess
import sys
from pathlib import Path

import pytest

from clustering import __version__


@pytest.fixture
def launched(monkeypatch):
    calls = []
    monkeypatch.setattr("clustering.cli.app.launch", lambda *arguments: calls.append(arguments) or 0)
    return calls


def test_by_default_it_listens_on_this_machine_only(atlas, launched):
    assert atlas("") == (0, "", "")
    assert launched == [(None, {}, None, True, "127.0.0.1", None, True, None)]


def test_a_file_with_reading_flags(atlas, launched):
    atlas("--separator comma ring.csv --method ganc --port 9000 --no-browser")
    assert launched == [
        (Path("ring.csv"), {"separator": "comma"}, 9000, False, "127.0.0.1", "ganc", True, None)
    ]


def test_another_address_is_warned_of(atlas, launched):
    assert "no login" in atlas("--host 0.0.0.0").err


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("missing.gml", "Cannot open missing.gml"),
        ("rum", "Did you mean the command run?"),
        ("reprot ring.csv -o out.html", "Did you mean the command report?"),
        ("ring.csv -o out.csv", "cluster-atlas run"),
        ("ring.csv --method gank", "Did you mean 'ganc'"),
        ("--header 1", "need a FILE"),
        ("--port many", "--port"),
    ],
)
def test_mistakes(atlas, launched, line, message):
    assert message in atlas(line).mistake()
    assert launched == []


@pytest.mark.parametrize("address", ["atlas.example.org", "https://*", "https://example.org:port"])
def test_a_public_address_that_is_none(atlas, address):
    assert "such as https://" in atlas(f"--public-address {address}").mistake()


def test_a_port_that_cannot_be_used(atlas):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert "Choose another with --port" in atlas(f"--port {taken.getsockname()[1]}").mistake()
    assert "65535" in atlas("--port 70000").mistake()


def test_version_and_help(atlas):
    assert atlas("--version") == (0, f"cluster-atlas {__version__}\n", "")
    assert all(f"cluster-atlas {word} FILE" in atlas("--help").out for word in ("run", "local", "report"))


def test_starting_the_app_does_not_wait_for_the_heavy_libraries():
    code = "import sys, clustering.cli.app; print({'numba', 'pandas', 'streamlit'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
