"""The address that is printed, a reverse proxy, and a server that asks the internet nothing."""

import http.client
import os
import re
import socket
import socketserver
from contextlib import contextmanager, suppress
from threading import Thread
from urllib.parse import urlsplit

import pytest

from tests.browser.driver import PROXY_NAME, Server, free_port

# Loaded by the server's Python. It stands in for the look-ups, so that no test run can make one.
STUBBED_LOOK_UPS = """
import os, pathlib, sys
if any(word.endswith("server.py") for word in sys.orig_argv):
    from streamlit import net_util
    net_util.get_external_ip = net_util.get_internal_ip = pathlib.Path(os.environ["LOOKED_UP"]).touch
    pathlib.Path(os.environ["LOOKED_UP"]).with_name("stubbed").touch()
"""


@contextmanager
def proxy(port, target):
    """Passes everything on, with the target's own name as Host, as nginx does by default."""

    def pump(source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                sink.sendall(re.sub(rb"(?m)^Host: .*\r$", f"Host: 127.0.0.1:{target}\r".encode(), data))
            sink.shutdown(socket.SHUT_WR)

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            with socket.create_connection(("127.0.0.1", target)) as upstream:
                Thread(target=pump, args=(upstream, self.request), daemon=True).start()
                pump(self.request, upstream)

    with socketserver.ThreadingTCPServer(("127.0.0.1", port), Handler) as server:
        server.daemon_threads = True
        Thread(target=server.serve_forever, daemon=True).start()
        yield
        server.shutdown()


def handshake(port, host, origin):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    upgrade = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
    headers = {**upgrade, "Sec-WebSocket-Key": "A" * 22 + "==", "Host": host, "Origin": origin}
    connection.request("GET", "/team/_stcore/stream", headers=headers)
    with connection.getresponse() as response:
        return response.status


@pytest.fixture
def stubbed(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(STUBBED_LOOK_UPS)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    monkeypatch.setenv("LOOKED_UP", str(tmp_path / "looked up"))
    yield
    assert (tmp_path / "stubbed").exists() and not (tmp_path / "looked up").exists()


def test_it_works_through_a_proxy_and_refuses_other_sites(new_app, stubbed, tmp_path):
    name = f"{PROXY_NAME}:{(outer := free_port())}"
    with Server("--public-address", f"http://{name}/team") as server:
        port = urlsplit(server.address).port
        assert handshake(port, name, f"http://{name}") == 101
        assert handshake(port, f"127.0.0.1:{port}", "http://other.localhost") == 403
        assert handshake(port, "other.localhost", "http://other.localhost") == 403
        (tmp_path / "mine.csv").write_text("a,b\nb,c\n")
        with proxy(outer, port):
            app = new_app(f"http://{name}/team").open("graph").upload(tmp_path / "mine.csv")
            assert "mine.csv · 3 nodes" in app.text()
            app.page.close()


def test_the_printed_address_works_whatever_base_path_the_user_has_set(new_app):
    with Server(STREAMLIT_SERVER_BASE_URL_PATH="their-other-app") as server:
        assert "Les Misérables" in new_app(re.search(r"http\S+", server.said)[0]).open("graph").text()
