"""Changing how the file is read: which options go with a change, and which no longer hold."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from clustering.io.options import NO_WEIGHT, READ_OPTIONS
from pages.parts.state.visit import Visit

# Once one of these changes, what was chosen after it may no longer exist.
_SHAPING = ("format", "member", "sheet", "separator", "header", "table")
_DEPENDENT = ("sheet", "header", "source", "target", "split", "weight", "time", "kinds", "coordinates")


def change(visit: Visit, changes: Mapping[str, Any]) -> None:
    """Read the file again with these options. None leaves one to be guessed."""
    if source := visit.source:
        visit.source = replace(source, options=changed(source.options, changes), preview=None)


def changed(options: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    names = [option.name for option in READ_OPTIONS]
    shaping = [name for name in _SHAPING if name in changes and changes[name] != options.get(name)]
    first = min(map(names.index, shaping), default=len(names))
    kept = {
        name: value for name, value in options.items() if name not in _DEPENDENT or names.index(name) < first
    }
    return {name: value for name, value in (kept | dict(changes)).items() if value not in (None, "")}


def with_role(
    table: str, columns: Sequence[str], roles: Mapping[str, str], column: str, role: str | None
) -> dict[str, Any]:
    """The options that give one column another role. A role that must be filled passes to another column."""
    before, roles = roles.get(column), {name: had for name, had in roles.items() if name != column}
    holder = next((name for name, had in roles.items() if had == role), None)
    if holder and (role != "target" or table == "edges"):
        del roles[holder]
        if before in ("source", "target") and role in ("source", "target"):
            roles[holder] = before
    if role:
        roles[column] = role
    for end in ("target",) if table == "groups" else ("source", "target"):
        if end not in roles.values() and (free := [c for c in columns if c not in roles and c != column]):
            roles[free[0]] = end

    def holding(wanted: str) -> str | None:
        found = [name for name in columns if roles.get(name) == wanted]
        by_number = len(found) > 1 and any("," in name for name in found)
        return ",".join(str(columns.index(name) + 1) if by_number else name for name in found) or None

    ends = {"table": table, "source": holding("source"), "target": holding("target"), "split": None}
    return ends | {other: holding(other) or NO_WEIGHT for other in ("weight", "time")}
