"""The canvas that draws every graph: in the app, in the report and in a notebook.

A `Scene` says what to show. A `Feed` turns scenes into messages for one browser, and its letters into
events. The browser's side is in the folder js, which `bundle` links into one module.
"""

from clustering.canvas.feed import Feed, Handlers
from clustering.canvas.page import Section
from clustering.canvas.scene import Extension, Scene

__all__ = ["Extension", "Feed", "Handlers", "Scene", "Section"]
