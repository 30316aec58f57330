"""How settings are spelled on the command line."""

from collections.abc import Mapping
from typing import Any

DEMO_PREFIX = "demo:"


def flag(name: str) -> str:
    """The flag of a parameter: k_max is --k-max."""
    return "--" + name.replace("_", "-")


def flags(settings: Mapping[str, Any]) -> list[str]:
    """The words, not yet quoted, that give these settings. None stands for the default, and gives none."""
    words = []
    for name, value in settings.items():
        if isinstance(value, bool):
            words.append(flag(name if value else f"no_{name}"))
        elif str(value).startswith("-"):  # on its own, it would be taken for a flag
            words.append(f"{flag(name)}={value}")
        elif value is not None:
            words += [flag(name), str(value)]
    return words
