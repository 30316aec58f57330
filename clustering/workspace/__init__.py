"""A graph and the work on it: the document, its commands, and saving it to a file or as it changes."""

from clustering.workspace.document import Document
from clustering.workspace.model import Workspace
from clustering.workspace.storage import is_workspace, load_workspace, save_workspace

__all__ = ["Document", "Workspace", "is_workspace", "load_workspace", "save_workspace"]
