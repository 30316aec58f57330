"""Flags, made from the same declarations as the library's checks and the app's widgets."""

from __future__ import annotations

import argparse
import shutil
import textwrap
from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn

from clustering.errors import InputError
from clustering.support.flags import flag

if TYPE_CHECKING:
    from clustering.parameters import Parameter

_PLACEHOLDERS = {int: "N", float: "X", str: "TEXT"}


class Parser(argparse.ArgumentParser):
    """Reports a mistake as an InputError, and collects each group's settings in a dictionary of its own."""

    def __init__(self, command: str, usage: str, description: str, epilog: str = "") -> None:
        super().__init__(
            prog=f"cluster-atlas {command}".strip(),
            usage=usage,
            description=description,
            epilog=epilog,
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        self.settings: set[str] = set()

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:].rstrip('.')}. See {self.prog} --help.")

    def add_settings(self, key: str, title: str, parameters: Iterable[Parameter], about: str = "") -> Any:
        """A flag for each parameter. Those that the user gives end up in the dictionary `key`."""
        group = self.add_argument_group(title, wrapped(about) or None)
        self.set_defaults(**{key: {}})
        for parameter in parameters:
            self.settings.add(parameter.name)
            group.add_argument(
                flag(parameter.name), action=_Setting, dest=key, parameter=parameter, default={}
            )
        return group

    def read(self, words: Sequence[str]) -> argparse.Namespace:
        """Like `parse_args`, with flags and names in any order, and a hint at a misspelt flag."""
        # Intermixed parsing drops the "--" that lets a name start with a hyphen.
        parse = self.parse_known_args if "--" in words else self.parse_known_intermixed_args
        arguments, extra = parse(words)
        if strange := [word.partition("=")[0] for word in extra if word.startswith("-")]:
            self.error(self.explain_flag(strange[0]))
        if extra:
            self.error(f"did not expect {extra[0]!r}")
        return arguments

    def explain_flag(self, word: str) -> str:
        near = get_close_matches(word, self._option_string_actions, n=1, cutoff=0.75)
        return f"there is no flag {word}" + (f". The nearest is {near[0]}" if near else "")


class _Setting(argparse.Action):
    def __init__(self, option_strings: list[str], dest: str, parameter: Parameter, default: Any) -> None:
        self.parameter = parameter
        make = partial(
            super().__init__, dest=dest, default=default, help=described(parameter).replace("%", "%%")
        )
        if parameter.kind is bool:
            make([*option_strings, flag(f"no_{parameter.name}")], nargs=0)
        else:
            make(option_strings, metavar=placeholder(parameter))

    def __call__(self, parser: Any, namespace: Any, values: Any, option_string: str | None = None) -> None:
        name, earlier = self.parameter.name, getattr(namespace, self.dest).get(self.parameter.name)
        is_switch = self.parameter.kind is bool
        value = option_string == flag(name) if is_switch else self.parameter.from_text(values, earlier)
        try:
            value = self.parameter.check(value)
        except InputError as error:
            raise InputError(str(error).replace(name, flag(name), 1)) from None
        setattr(namespace, self.dest, {**getattr(namespace, self.dest), name: value})


def placeholder(parameter: Parameter) -> str:
    """What stands for a flag's value in the help."""
    return "CHOICE" if parameter.choices else _PLACEHOLDERS.get(parameter.kind, "")


def described(parameter: Parameter) -> str:
    """A parameter's help, with its choices and its default."""
    text = parameter.help
    if parameter.choices:
        text += f" One of: {', '.join(parameter.choices)}."
    if parameter.default is True:
        return f"{text} On by default."
    return f"{text} Default: {parameter.default}." if parameter.default else text


def wrapped(text: str, first: str = "", indent: int = 0) -> str:
    """`text` after `first`, filled to the terminal's width."""
    width = max(50, shutil.get_terminal_size().columns - 4)
    return textwrap.fill(
        text, width, initial_indent=first, subsequent_indent=" " * indent, break_on_hyphens=False
    )
