"""Positions for drawing."""

from clustering.layout.choice import KINDS, arrange, default_kind, given_positions
from clustering.layout.force import force_layout
from clustering.layout.grouped import grouped_layout, layout

__all__ = ["KINDS", "arrange", "default_kind", "force_layout", "given_positions", "grouped_layout", "layout"]
