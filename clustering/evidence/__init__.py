"""How far to believe a clustering: as a whole, cluster by cluster, and node by node. See docs/trust.md."""

from clustering.evidence.grades import GRADES, grades
from clustering.evidence.judging import is_chance, verdict
from clustering.evidence.overlaps import Overlaps, overlaps
from clustering.evidence.wording import Verdict

__all__ = ["GRADES", "Overlaps", "Verdict", "grades", "is_chance", "overlaps", "verdict"]
