"""`cluster-atlas [FILE]`: the app."""

from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path

from clustering.cli.console import say
from clustering.cli.launch import launch
from clustering.cli.parsing import Parser
from clustering.errors import InputError, unknown
from clustering.methods.registry import METHOD_NAMES
from clustering.version import __version__

_USAGE = """cluster-atlas [FILE] [--port N] [--no-browser]     open the app
       cluster-atlas run FILE [--method M] [-o OUT]       cluster a graph
       cluster-atlas local FILE NODE...                   find the group around some nodes
       cluster-atlas report FILE [--method M] -o OUT.html write a report to send
       cluster-atlas timeline FILE [--window W] [-o OUT]  follow the groups over time"""
_LOOPBACK = "127.0.0.1"


def app(words: Sequence[str]) -> int:
    parser = _parser()
    if words and not words[0].startswith("-"):
        _checked_file(words[0])  # first, since it may be a misspelt command with flags of its own
    # The reading flags bring in the whole library, which a plain start leaves to the server.
    if {"-h", "--help"} & set(words) or parser.parse_known_args(words)[1]:
        from clustering.io.options import READ_OPTIONS

        parser.add_settings("reading", "reading FILE", READ_OPTIONS)
    arguments = parser.read(words)
    file = _checked_file(arguments.file) if arguments.file else None
    if arguments.reading and file is None:
        parser.error("the reading flags need a FILE")
    if arguments.method not in (None, *METHOD_NAMES):
        raise unknown("method", arguments.method, METHOD_NAMES)
    if arguments.host not in (_LOOPBACK, "localhost", "::1"):
        say("Warning: the app has no login. Anyone who can reach this address can use it, and see FILE.")
    return launch(
        file,
        arguments.reading,
        arguments.port,
        arguments.browser,
        arguments.host,
        arguments.method,
        arguments.autosave,
        arguments.public_address,
    )


class _AppParser(Parser):
    def explain_flag(self, word: str) -> str:
        if word in ("-o", "--output"):
            return f"the app has no {word}. It goes with cluster-atlas run, local or report"
        return super().explain_flag(word)


def _parser() -> Parser:
    parser = _AppParser(
        "",
        _USAGE,
        "Find the groups in a graph.",
        "Each of run, local, report and timeline has its own --help.",
    )
    parser.set_defaults(reading={})
    parser.add_argument("file", nargs="?", metavar="FILE", help="A graph, or a saved workspace, to open.")
    parser.add_argument("--method", metavar="M", help="The method to start with. Default: auto.")
    parser.add_argument(
        "--port", type=int, metavar="N", help="The port. Default: the first free one from 8501."
    )
    parser.add_argument("--no-browser", dest="browser", action="store_false", help="Do not open a browser.")
    parser.add_argument(
        "--host",
        default=_LOOPBACK,
        metavar="ADDRESS",
        help="The address to listen on. Default: this machine only. The app has no login.",
    )
    parser.add_argument(
        "--public-address",
        metavar="URL",
        help="The address that visitors type, if a reverse proxy stands before the app.",
    )
    parser.add_argument(
        "--no-autosave",
        dest="autosave",
        action="store_false",
        help="Keep nothing on disk. By default, graphs and the work on them are saved in your data folder, "
        "or in CLUSTER_ATLAS_HOME.",
    )
    parser.add_argument("--version", action="version", version=f"cluster-atlas {__version__}")
    return parser


def _checked_file(name: str) -> Path:
    path = Path(name)
    try:
        path.open("rb").close()
    except OSError as error:
        near = get_close_matches(name, ("run", "local", "report", "timeline"), n=1)
        hint = f" Did you mean the command {near[0]}?" if near else ""
        raise InputError(f"Cannot open {name}: {error.strerror}.{hint}") from error
    return path
