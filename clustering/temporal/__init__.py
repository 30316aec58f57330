"""Groups over time: `timeline` follows clusters from window to window, and `Timeline` tells their story."""

from clustering.temporal.run import timeline
from clustering.temporal.story import Timeline

__all__ = ["Timeline", "timeline"]
