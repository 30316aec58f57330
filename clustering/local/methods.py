"""The local methods and their parameters. Validation, widgets and command-line flags all come from here."""

from collections.abc import Callable
from dataclasses import dataclass

from clustering.local.auto import auto
from clustering.local.fiedler import fiedler
from clustering.parameters import Parameter
from clustering.support.arrays import Floats


@dataclass(frozen=True)
class LocalMethod:
    """One way to find the cluster around seed nodes.

    ``run(patch, seeds, seed, **parameters)`` gets opened seeds that have edges, and all parameters but the
    budget. It leaves the cluster in the patch, and returns its curve and the potentials of the nodes read.
    """

    name: str
    title: str
    when: str
    run: Callable[..., tuple[Floats, Floats]]
    parameters: tuple[Parameter, ...]
    uses_seed: bool


_BUDGET = Parameter(
    "budget",
    int,
    10_000,
    "Most nodes to read",
    "The lookup reads the neighbours of at most this many nodes, and warns if it wanted more.",
    low=1,
    high=2**31 - 1,
    advanced=True,
)
_WIDTH = Parameter(
    "width",
    float,
    1.0,
    "Tighter or wider",
    "1 is the natural cluster. 0.5 keeps the half nearest to the seeds; 2 looks for one twice as large.",
    low=0.05,
    high=100,
    usual=(0.25, 4.0),
)
_ON_DEMAND = Parameter(
    "on_demand",
    bool,
    False,
    "Potentials on demand",
    "Update potentials only in and beside the cluster as it takes shape. It reads fewer nodes.",
)
_CONSTRAINT = Parameter(
    "constraint",
    float,
    None,
    "Constraint weight c",
    "How hard potentials are pushed back up to 1. Smaller reaches farther. Unless given, 1 / mean degree.",
    low=1e-6,
    high=10,
    advanced=True,
)
_TOLERANCE = Parameter(
    "tolerance",
    float,
    0.1,
    "Tolerance ε / δ",
    "The descent stops when no potential moves by more than this share of the step size.",
    low=1e-12,
    high=1,
    advanced=True,
)

LOCAL_METHODS = {
    method.name: method
    for method in (
        LocalMethod(
            "auto",
            "Auto",
            "The most accurate: grows the cluster node by node, and stops at its first clear boundary.",
            auto,
            (_WIDTH, _BUDGET),
            uses_seed=False,
        ),
        LocalMethod(
            "fiedler",
            "Local Fiedler",
            "Orponen and Schaeffer's method: potentials spread from the seeds, and annealing draws the line.",
            fiedler,
            (_ON_DEMAND, _CONSTRAINT, _TOLERANCE, _BUDGET),
            uses_seed=True,
        ),
    )
}
