"""The list of methods. A new method is a new file and one line here."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from clustering.errors import unknown

if TYPE_CHECKING:
    from clustering.methods.base import Method

# Name: (module, constant). A module is imported when its method is first asked for.
_METHODS = {
    "auto": ("auto", "AUTO"),
    "barycentric": ("barycentric", "BARYCENTRIC"),
    "spring": ("barycentric", "SPRING"),
    "ganc": ("agglomerative", "GANC"),
    "newman": ("agglomerative", "NEWMAN"),
    "spectral-1": ("spectral", "SPECTRAL_1"),
    "spectral-2": ("spectral", "SPECTRAL_2"),
    "spectral": ("spectral", "K_WAY"),
    "multilevel": ("multilevel", "MULTILEVEL"),
    "distance-k": ("distance_k", "DISTANCE_K"),
    "leiden": ("baselines", "LEIDEN"),
    "label-propagation": ("baselines", "LABEL_PROPAGATION"),
}

METHOD_NAMES = tuple(_METHODS)
DEFAULT_METHOD = METHOD_NAMES[0]


def get_method(name: str) -> Method:
    """The method of that name."""
    if name not in METHOD_NAMES:
        raise unknown("method", name, METHOD_NAMES)
    module, constant = _METHODS[name]
    return getattr(import_module(f"clustering.methods.{module}"), constant)


def all_methods() -> list[Method]:
    """Every method, in the order in which they are offered."""
    return [get_method(name) for name in METHOD_NAMES]


def methods_tracing(measure: str) -> list[Method]:
    """The methods whose curves have that column: "modularity", "nassoc" or "curvature"."""
    return [method for method in all_methods() if measure in method.returns.curves]
