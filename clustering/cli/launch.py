"""Starting the app. Streamlit runs as a process of its own, so the library never imports it."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
import webbrowser
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from clustering.errors import InputError
from clustering.support.bundle import APP

_OPEN = "CLUSTER_ATLAS_OPEN"
_METHOD = "CLUSTER_ATLAS_METHOD"
_USUAL_PORTS = range(8501, 8601)
_LOOPBACK = ("127.0.0.1", "localhost", "::1")


def launch(
    file: Path | None = None,
    options: Mapping[str, Any] | None = None,
    port: int | None = None,
    browser: bool = True,
    host: str = "127.0.0.1",
    method: str | None = None,
) -> int:
    """Serve the app until it is interrupted, opening on `file` if given. Returns the exit status."""
    port = _free_port(host, port)
    environment = {name: value for name, value in os.environ.items() if name != _OPEN}
    environment[_METHOD] = method or ""
    if file:
        environment[_OPEN] = json.dumps([str(file.resolve()), dict(options or {})], default=str)
    settings = {
        "server.address": host,
        "server.port": port,
        "server.headless": "true",
        "browser.gatherUsageStats": "false",
        "logger.hideWelcomeMessage": "true",  # it would look up this machine's public address
        "logger.level": "warning",
    }
    # -P keeps the user's own files, such as an app.py in the current folder, from shadowing ours.
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(APP)]
    command += [f"--{name}={value}" for name, value in settings.items()]
    if host in _LOOPBACK:
        # Other names that resolve to this machine could be a web page's way to read the graph.
        command += [f"--server.allowedHosts={name}" for name in _LOOPBACK]

    server = subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL)
    signal.signal(signal.SIGTERM, lambda *_: server.terminate())
    try:
        reachable = "127.0.0.1" if host in ("0.0.0.0", "::") else host
        if _comes_up(server, reachable, port):
            address = f"http://{f'[{reachable}]' if ':' in reachable else reachable}:{port}"
            print(f"Cluster Atlas is at {address} (Ctrl+C stops it).", file=sys.stderr, flush=True)
            if browser:
                webbrowser.open(address)
        return max(server.wait(), 0)
    except KeyboardInterrupt:
        server.terminate()
        server.wait()
        return 0


def file_to_open() -> tuple[Path, dict[str, Any]] | None:
    """Inside the app: the file and reading options that `launch` was given."""
    if _OPEN not in os.environ:
        return None
    path, options = json.loads(os.environ[_OPEN])
    return Path(path), options


def first_method() -> str | None:
    """Inside the app: the method that `launch` was given."""
    return os.environ.get(_METHOD) or None


def _free_port(host: str, wanted: int | None) -> int:
    if wanted is not None and not 0 < wanted < 65536:
        raise InputError(f"The port must be from 1 to 65535, not {wanted}.")
    reason = None
    for port in _USUAL_PORTS if wanted is None else [wanted]:
        try:
            socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
            ).close()
        except OSError as error:
            reason = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        else:
            return port
    raise InputError(f"Cannot listen on {host}, port {port}: {reason}. Choose another with --port.")


def _comes_up(server: subprocess.Popen[bytes], host: str, port: int) -> bool:
    while server.poll() is None:
        try:
            socket.create_connection((host, port), timeout=1).close()
        except OSError:
            time.sleep(0.05)
        else:
            return True
    return False
