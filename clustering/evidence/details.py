"""A method's details, with the verdict among them."""

from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any

from clustering.evidence.wording import Verdict

_KEYS = ("evidence", "evidence_kind", "badge", "why")


class JudgedDetails(dict[str, Any]):
    """A dict that works out the verdict when one of its keys is read, or all values are.

    "why" is the method's own sentence under "chosen", followed by the reason for the verdict.
    """

    def __init__(self, told: Mapping[str, Any], judge: Callable[[], Verdict]) -> None:
        super().__init__(dict.items(told) if isinstance(told, dict) else told, **dict.fromkeys(_KEYS))
        self._judge = judge

    def fill(self) -> None:
        if super().get("evidence") is None:
            verdict = self._judge()
            why = " ".join(filter(None, (super().get("chosen"), verdict.why)))
            self.update(zip(_KEYS, (verdict.evidence, verdict.kind, verdict.badge, why), strict=True))

    def __getitem__(self, key: str) -> Any:
        if key in _KEYS:
            self.fill()
        return super().__getitem__(key)

    def get(self, key: str, default: Any = None) -> Any:
        if key in _KEYS:
            self.fill()
        return super().get(key, default)

    def __iter__(self) -> Any:
        # Overriding this makes dict(details) and {**details} ask for each key, rather than copy the blanks.
        return super().__iter__()

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def _filling(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def call(*arguments: Any) -> Any:
        for each in arguments:
            if isinstance(each, JudgedDetails):
                each.fill()
        return method(*arguments)

    return call


for _name in ("items", "values", "pop", "__eq__", "__ne__", "__repr__"):
    setattr(JudgedDetails, _name, _filling(getattr(dict, _name)))
