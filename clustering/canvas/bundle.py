"""The canvas's ES modules as one, since each host takes a single text. This needs no Node.js.

Only two forms are understood, and eslint.config.js allows no others: ``import { a, b } from "./c.js";``,
and ``export`` before a function, a class or a constant. The entry may have a default export too.
"""

import json
import re
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).parent
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async function|function\*?|class|const) (\w+))", re.MULTILINE)
_COMMENT_LINES = re.compile(r"^ *(?:/\*\*(?:(?!\*/).)*\*/|//[^\n]*)\n", re.MULTILINE | re.DOTALL)


@cache
def script(host: str) -> str:
    """The module js/hosts/`host`.js, after all that it imports. It carries the style sheet too."""
    sheet = "".join(path.read_text(encoding="utf-8") for path in sorted((_FOLDER / "css").glob("*.css")))
    return f"const STYLE_SHEET = {json.dumps(sheet)};\n" + link(_FOLDER / "js" / "hosts" / f"{host}.js")


@cache
def link(entry: Path) -> str:
    """Any module in this package, after all that it imports."""
    linked: dict[Path, str] = {}
    last = _resolved(entry, linked)
    return "\n".join([*linked.values(), last])


def _resolved(path: Path, linked: dict[Path, str]) -> str:
    """A module's text, with each import turned into a look-up. What it imports is added to `linked`."""

    def looked_up(found: re.Match[str]) -> str:
        needed = (path.parent / found[2]).resolve()
        name = "$" + "$".join(needed.relative_to(_FOLDER.resolve().parent).with_suffix("").parts)
        if needed not in linked:
            text = _resolved(needed, linked)
            exports = ", ".join(export[2] for export in _EXPORT.finditer(text))
            body = _EXPORT.sub(r"\1", text)
            linked[needed] = f"const {name} = (() => {{\n{body}\nreturn {{ {exports} }};\n}})();"
        return f"const {found[1]} = {name};"

    return _IMPORT.sub(looked_up, _COMMENT_LINES.sub("", path.read_text(encoding="utf-8")))
