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
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import SplitResult, urlsplit

from clustering.errors import InputError
from clustering.support.bundle import APP, SERVER

_START = "CLUSTER_ATLAS_START"
_USUAL_PORTS = range(8501, 8601)
_LOOPBACK = ("127.0.0.1", "localhost", "::1")


class Start(NamedTuple):
    """What the command hands to the app: a file to open, its reading options, and the first method."""

    file: str | None
    options: dict[str, Any]
    method: str | None
    autosave: bool


def launch(
    file: Path | None = None,
    options: Mapping[str, Any] | None = None,
    port: int | None = None,
    browser: bool = True,
    host: str = "127.0.0.1",
    method: str | None = None,
    autosave: bool = True,
    public_address: str | None = None,
) -> int:
    """Serve the app until it is interrupted, opening on `file` if given. Returns the exit status."""
    public, port = _checked_address(public_address), _free_port(host, port)
    start = Start(str(file.resolve()) if file else None, dict(options or {}), method, autosave)
    environment = os.environ | {_START: json.dumps(start, default=str)}
    path = public.path.rstrip("/") if public else ""
    settings = {
        "server.address": host,
        "server.port": port,
        "server.baseUrlPath": path,  # even if empty, since the user may have set one for other apps
        "server.headless": "true",
        "browser.gatherUsageStats": "false",
        "logger.hideWelcomeMessage": "true",
        "logger.level": "warning",
    }
    # -P keeps the user's own files, such as an app.py in the current folder, from shadowing ours.
    command = [sys.executable, "-P", str(SERVER), "run", str(APP)]
    command += [f"--{name}={value}" for name, value in settings.items()]
    if public:
        command.append(f"--server.corsAllowedOrigins={public.scheme}://{public.netloc}")
    if host in _LOOPBACK:
        # Other names that resolve to this machine could be a web page's way to read the graph.
        names = [*_LOOPBACK, *([public.hostname] if public else [])]
        command += [f"--server.allowedHosts={name}" for name in names]

    server = subprocess.Popen(command, env=environment, stdin=subprocess.DEVNULL)
    signal.signal(signal.SIGTERM, lambda *_: server.terminate())
    try:
        reachable = "127.0.0.1" if host in ("0.0.0.0", "::") else host
        if _comes_up(server, reachable, port):
            address = f"http://{f'[{reachable}]' if ':' in reachable else reachable}:{port}{path}"
            also = f", and behind your proxy at {public.geturl()}" if public else ""
            print(f"Cluster Atlas is at {address}{also} (Ctrl+C stops it).", file=sys.stderr, flush=True)
            if browser:
                webbrowser.open(address)
        return max(server.wait(), 0)
    except KeyboardInterrupt:
        server.terminate()
        server.wait()
        return 0


def start_settings() -> Start:
    """Inside the app: what `launch` was given."""
    return Start(*json.loads(os.environ[_START])) if _START in os.environ else Start(None, {}, None, True)


def _checked_address(address: str | None) -> SplitResult | None:
    if address is None:
        return None
    with suppress(ValueError):
        parts = urlsplit(address)
        is_bare = not (parts.query or parts.fragment or parts.username or "*" in address)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0 and is_bare:
            return parts
    raise InputError(f"--public-address takes an address such as https://atlas.example.org, not {address!r}.")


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
