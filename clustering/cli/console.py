"""Standard output carries data alone. Everything said to the user goes to standard error."""

import re
import shlex
import shutil
import sys
import time
from collections.abc import Callable, Iterable
from typing import TypeVar

from clustering.errors import InputError
from clustering.support.flags import flag, flags
from clustering.support.progress import watched

_Result = TypeVar("_Result")

# Names come from files, and a control character in one could command the terminal.
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_SETTING = re.compile(r'“[^”]*”|(?<![\w/.\'"-])([a-z_]+)(?:=("[^"]*"|[\w.]*\w))?(?![\w/-]|\.\w)')
_CLEAR_LINE = "\r\x1b[K"
_SECONDS_BETWEEN_REPORTS = {True: 0.1, False: 5.0}  # on a terminal, and in a log


def say(text: str) -> None:
    start = _CLEAR_LINE if _on_terminal() else ""
    print(start + _CONTROL.sub("\ufffd", text), file=sys.stderr, flush=True)


def complain(error: InputError) -> None:
    """One message, with each way out as the flags that take it."""
    lines = [f"cluster-atlas: error: {error}"]
    lines += [
        f"  {caption}: {shlex.join(flags(way))}" for caption, way in error.remedies.items() if flags(way)
    ]
    say("\n".join(lines))


def in_flags(text: str, names: Iterable[str]) -> str:
    """Reword a message of the library: method="auto" becomes --method auto, and k_max becomes --k-max."""
    known = set(names)

    def reworded(match: re.Match[str]) -> str:
        name, value = match.groups()
        if name not in known or not (value or "_" in name):
            return match[0]
        if value is None:
            return flag(name)
        return shlex.join(flags({name: {"True": True, "False": False}.get(value, value.strip('"'))}))

    return _SETTING.sub(reworded, text)


def write_data(data: bytes) -> None:
    """Write to standard output, whatever its encoding."""
    if sys.stdout is None:
        raise InputError("Standard output is closed. Name a file with -o.")
    try:
        rest = memoryview(data)
        while rest:  # an unbuffered stream may take only a part
            rest = rest[sys.stdout.buffer.write(rest) :]
        sys.stdout.buffer.flush()
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"Cannot write the output: {error.strerror}.") from error


class Console:
    """Notes, warnings and progress. When `quiet`, only warnings are shown."""

    def __init__(self, quiet: bool, names: Iterable[str]) -> None:
        self._quiet = quiet
        self._names = set(names)
        self._last_report = time.monotonic()

    def tell(self, text: str) -> None:
        if not self._quiet:
            say(text)

    def notes(self, notes: Iterable[str]) -> None:
        for note in notes:
            self.tell(f"Note: {self.reworded(note)}")

    def warnings(self, warnings: Iterable[str]) -> None:
        for warning in warnings:
            say(f"Warning: {self.reworded(warning)}")

    def reworded(self, text: str) -> str:
        return in_flags(text, self._names)

    def during(self, step: str, work: Callable[[], _Result]) -> _Result:
        """Do work that makes no reports of its own, so that it is seen to go on and Ctrl+C ends the wait."""
        return watched(lambda _: work(), self.progress, step)

    def progress(self, done: float, step: str) -> None:
        """A line that rewrites itself on a terminal, and an occasional one in a log."""
        live, now = _on_terminal(), time.monotonic()
        if self._quiet or now - self._last_report < _SECONDS_BETWEEN_REPORTS[live]:
            return
        self._last_report, line = now, f"{done:4.0%} {_CONTROL.sub('', step)}"
        if live:
            print(
                _CLEAR_LINE + line[: shutil.get_terminal_size().columns - 1],
                end="",
                file=sys.stderr,
                flush=True,
            )
        else:
            say(line)


def _on_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()
