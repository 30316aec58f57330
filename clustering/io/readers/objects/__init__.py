"""Graphs in memory: those of other libraries, and tables, lists and dictionaries of edges."""
