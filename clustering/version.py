"""The version of Cluster Atlas."""

__version__ = "1.1.0"
