"""The verdicts that there are, in an analyst's words."""

from typing import Literal, NamedTuple

Strength = Literal["strong", "weak", "none"]


class Verdict(NamedTuple):
    """How far to believe a clustering. `kind` names the finding, and `badge` says it in a few words."""

    evidence: Strength
    kind: str
    badge: str
    why: str

    def details(self) -> dict[str, str]:
        """The verdict under the keys that `Clustering.details` has for it."""
        return {"evidence": self.evidence, "evidence_kind": self.kind, "badge": self.badge, "why": self.why}


GROUPS = Verdict(
    "strong", "groups", "Real groups", "The clusters hold far more edges than chance would give."
)
FAINT = Verdict(
    "weak", "faint", "Faint groups", "The groups are beyond chance, but many nodes could be misplaced."
)
CHANCE = Verdict(
    "none", "chance", "No better than chance", "A random graph with the same degrees divides about as well."
)
