"""How settings are spelled on the command line."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

DEMO_PREFIX = "demo:"

_CONDITION = re.compile(r"(.+?)(!=|>=|<=|==?)(.*)", re.DOTALL)
_RULES = {"!=": "not", ">=": "min", "<=": "max"}


def flag(name: str) -> str:
    """The flag of a parameter: k_max is --k-max."""
    return "--" + name.replace("_", "-")


def flags(settings: Mapping[str, Any]) -> list[str]:
    """The words, not yet quoted, that give these settings. None stands for the default, and gives none."""
    words = []
    for name, value in settings.items():
        if isinstance(value, bool):
            words.append(flag(name if value else f"no_{name}"))
        elif isinstance(value, Mapping):
            words += [word for text in _condition_texts(value) for word in (flag(name), text)]
        elif str(value).startswith("-"):  # on its own, it would be taken for a flag
            words.append(f"{flag(name)}={value}")
        elif value is not None:
            words += [flag(name), str(value)]
    return words


def read_conditions(text: str, earlier: Mapping[str, Any] | None = None) -> Any:
    """`earlier` and one more condition: kind=call,sms or kind!=spam or amount>=100, or any number as JSON.

    Text that is none of these comes back as it is.
    """
    conditions = dict(earlier or {})
    if text.startswith("{"):
        with suppress(ValueError, RecursionError):
            return conditions | json.loads(text)
    if not (match := _CONDITION.fullmatch(text)):
        return text
    column, sign, value = map(str.strip, match.groups())
    before, values = conditions.get(column), [each.strip() for each in value.split(",")]
    if before is not None and isinstance(before, list) == (sign in _RULES):
        return text
    if sign not in _RULES:
        return conditions | {column: [*(before or ()), *values]}
    rules = dict(before or {})
    rules[_RULES[sign]] = [*rules.get("not", ()), *values] if sign == "!=" else _number_or_text(value)
    return conditions | {column: rules}


def _number_or_text(text: str) -> float | str:
    with suppress(ValueError):
        return float(text)
    return text


def _condition_texts(conditions: Mapping[str, Any]) -> list[str]:
    """The short spellings if they give the same conditions back, and else JSON."""
    signs, texts, again = {rule: sign for sign, rule in _RULES.items()}, [], None
    for column, condition in conditions.items():
        for rule, value in condition.items() if isinstance(condition, Mapping) else [("is", condition)]:
            values = value if isinstance(value, list) else [value]
            texts.append(f"{column}{signs.get(rule, '=')}{','.join(map(str, values))}")
            again = read_conditions(texts[-1], again if isinstance(again, dict) else None)
    plain = again == conditions and not any(text.startswith("-") for text in texts)
    return texts if plain else [json.dumps(conditions, ensure_ascii=False)]
