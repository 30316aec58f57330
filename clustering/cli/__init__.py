"""The `cluster-atlas` command. Each subcommand imports what it needs, so that the app starts at once."""

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from clustering.cli.console import complain, say
from clustering.errors import InputError

__all__ = ["command", "main"]

_SUBCOMMANDS = {"run": "commands", "local": "commands", "report": "commands", "timeline": "timeline"}
_OBJECTS_A_COLLECTION = 200_000  # the imports make many objects and no garbage
_MISTAKE, _INTERRUPTED, _BROKEN_PIPE = 2, 130, 141  # the last two as a shell reports these signals


def command() -> NoReturn:
    """`main` as a process of its own.

    A subcommand has closed its files when it returns. Leaving at once then spares the time of taking a large
    graph apart, and after Ctrl+C the wait for a kernel that is still running.
    """
    if not sys.argv[1:] or sys.argv[1] not in _SUBCOMMANDS:
        sys.exit(main())
    gc.set_threshold(_OBJECTS_A_COLLECTION)
    status = main()
    for stream in (sys.stdout, sys.stderr):
        with suppress(AttributeError, OSError, ValueError):
            stream.flush()
    os._exit(status)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    words = list(sys.argv[1:] if arguments is None else arguments)
    try:
        if words and words[0] in _SUBCOMMANDS:
            getattr(import_module(f"clustering.cli.{_SUBCOMMANDS[words[0]]}"), words[0])(words[1:])
            return 0
        return int(import_module("clustering.cli.app").app(words))
    except InputError as error:
        complain(error)
        return _MISTAKE
    except MemoryError:
        complain(InputError("This needs more memory than the machine has. Try a smaller graph."))
        return _MISTAKE
    except KeyboardInterrupt:
        say("Interrupted.")
        return _INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails too
        return _BROKEN_PIPE
