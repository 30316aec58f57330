"""What every reader produces."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field

import pandas as pd

from clustering.graph import Points
from clustering.io.assembly.names import Column
from clustering.support.arrays import Index


@dataclass
class EdgeTable:
    """Edges as a file lists them, between node numbers. A row with a BLANK end is no edge.

    `weights` are numbers or still text. `line_of` finds a row's line in the file, and may be slow.
    `columns` is all else that is known of each row, as text or typed, and `time` names the one that holds
    its time. `keys` is what the source calls each node, where that is not its name. `directed` is None if the
    file does not say. `matrix` says that the rows are the cells of a square matrix.
    """

    names: Sequence[str]
    sources: Index
    targets: Index
    weights: Column | None = None
    attributes: pd.DataFrame | None = None
    directed: bool | None = None
    line_of: Callable[[int], int | None] = lambda row: None
    columns: dict[str, Column] = field(default_factory=dict)
    time: str | None = None
    keys: Sequence[Hashable] | None = None
    points: Points | None = None
    matrix: bool = False
