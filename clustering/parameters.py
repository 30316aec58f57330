"""Parameters, declared once. Validation, widgets, command-line flags and help all come from here."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any

import numpy as np

from clustering.errors import InputError, unknown


@dataclass(frozen=True)
class Parameter:
    """One setting of a method or a reader.

    A default of None means "chosen from the input", and only then is None a valid value. `low` and `high`
    are the inclusive limits. `usual` is the range worth a slider; `advanced` ones are folded away in the app.
    """

    name: str
    kind: type[bool | int | float | str]
    default: Any
    label: str
    help: str
    low: float | None = None
    high: float | None = None
    choices: tuple[str, ...] = ()
    usual: tuple[float, float] | None = None
    advanced: bool = False

    def check(self, value: Any) -> Any:
        """The value as a plain Python one, or an InputError that says what is allowed."""
        if value is None and self.default is None:
            return None
        if self.choices and not (isinstance(value, str) and value in self.choices):
            raise unknown(self.name, value, self.choices)
        if not self._accepts(value):
            raise InputError(f"{self.name} must be {self.allowed}, not {value!r}.")
        return self.kind(value)

    def from_text(self, text: str, earlier: Any = None) -> Any:
        """What a word on the command line stands for, still unchecked. `earlier` is the flag's last value."""
        value: Any = text
        if self.kind in (int, float):
            with suppress(ValueError):
                value = float(text)
                value = int(text)
        return value

    @property
    def allowed(self) -> str:
        """What the parameter takes, in words."""
        noun = {bool: "True or False", int: "a whole number", float: "a number", str: "text"}[self.kind]
        if self.low is not None and self.high is not None:
            return f"{noun} from {self.low:,} to {self.high:,}"
        return noun if self.low is None else f"{noun} of at least {self.low:,}"

    def _accepts(self, value: Any) -> bool:
        is_flag = isinstance(value, bool | np.bool_)
        if self.kind is bool:
            return is_flag
        if self.kind is str:
            return isinstance(value, str)
        if is_flag or not isinstance(value, Real):
            return False
        if not isinstance(value, Integral) and not (
            math.isfinite(value) and (self.kind is float or float(value).is_integer())
        ):
            return False
        number: Any = value
        return (self.low is None or number >= self.low) and (self.high is None or number <= self.high)


SEED = Parameter(
    "seed",
    int,
    0,
    "Seed",
    "The same seed gives the same result. Try a few to see what is down to chance.",
    low=0,
    high=2**53 - 1,
)

LEVEL = Parameter(
    "level", int, None, "Level", "Which of the nested levels to take; 0 is the coarsest.", low=0
)


def checked(declared: Iterable[Parameter], given: Mapping[str, object], owner: str) -> dict[str, Any]:
    """Every declared parameter with its given or default value. `owner` is named in errors."""
    known = {parameter.name: parameter for parameter in declared}
    for name in given:
        if name not in known:
            raise unknown(f"parameter for {owner}", name, known)
    return {name: known[name].check(given.get(name, known[name].default)) for name in known}
