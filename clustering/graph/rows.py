"""The rows of a file, kept beside the graph, and the matrices that they add up to."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
from scipy import sparse

from clustering.errors import InputError
from clustering.support.arrays import Floats, Index, Ints, Mask

# In a file with both kinds of edge, a column of this name is False on the rows that run both ways.
DIRECTED_COLUMN = "directed"


class Pairs(NamedTuple):
    """Rows added up into symmetric matrices, and what that took."""

    adjacency: sparse.csr_array
    opposed: sparse.csr_array | None
    repeats: int  # rows that repeat an earlier one, in the same direction
    both_ways: int  # pairs that are listed in both directions
    mirrored: bool  # every pair is, with the same weight, and so counts once


@dataclass(frozen=True, eq=False)
class Rows:
    """The records as arrays, between node numbers. The arrays are shared: never write to them.

    `weights` are as read, with their sign; `bad_weights` and `count_repeats` are the options of `read_graph`
    that say what they count for. `time` names one of `columns`, and `weight_name` is the file's word for the
    weight. `directed` is None where a file does not say whether the order of a row's two ends means anything.
    `shaping` lists the steps of `prepare`, in order, that have made the graph's edges differ from these rows.
    """

    sources: Index
    targets: Index
    weights: Floats | None = None
    columns: Mapping[str, pa.Array] = field(default_factory=dict)
    time: str | None = None
    directed: bool | None = False
    bad_weights: str = "error"
    count_repeats: bool = False
    weight_name: str = "weight"
    shaping: tuple[Mapping[str, Any], ...] = ()

    def __len__(self) -> int:
        return len(self.sources)

    @property
    def times(self) -> pa.Array | None:
        """Each row's time as read: text, numbers or timestamps, with null where it is blank."""
        return None if self.time is None else self.columns[self.time]

    def only(self, keep: Mask | Ints) -> Rows:
        """Some of the rows, by a mask or by their numbers."""
        chosen = np.flatnonzero(keep) if keep.dtype == bool else keep
        return replace(
            self,
            sources=self.sources[chosen],
            targets=self.targets[chosen],
            weights=None if self.weights is None else self.weights[chosen],
            columns={name: column.take(chosen) for name, column in self.columns.items()},
        )

    def among(self, nodes: Ints, n_nodes: int) -> Rows:
        """The rows with both ends in `nodes`, which are numbered anew in their order."""
        number = np.full(n_nodes, -1, np.int32)
        number[nodes] = np.arange(len(nodes))
        renumbered = replace(self, sources=number[self.sources], targets=number[self.targets])
        return renumbered.only((renumbered.sources >= 0) & (renumbered.targets >= 0))

    def strengths(self) -> Floats | None:
        """What each row counts for: 0 is no edge, and below 0 is opposition. None if all count as 1."""
        weights = self.weights
        if weights is None or (np.isfinite(weights) & (weights >= 0)).all():
            return weights
        finite = np.where(np.isfinite(weights), weights, 0.0)
        if self.bad_weights == "one":
            return np.where(np.isfinite(weights) & (weights >= 0), weights, 1.0)
        if self.bad_weights == "abs":
            return np.abs(finite)
        return finite if self.bad_weights == "oppose" else np.maximum(finite, 0.0)

    def arcs(self, n_nodes: int, sign: int = 1) -> sparse.csr_array:
        """From each row's source to its target, the summed strength of the rows of one sign."""
        rows = self
        kinds = self.columns.get(DIRECTED_COLUMN)
        if kinds is not None and pa.types.is_boolean(kinds.type):
            back = np.flatnonzero(~kinds.fill_null(True).to_numpy(zero_copy_only=False))
            rows = replace(
                self,
                sources=np.concatenate((self.sources, self.targets[back])),
                targets=np.concatenate((self.targets, self.sources[back])),
                weights=None if self.weights is None else np.concatenate((self.weights, self.weights[back])),
            )
        return rows._listed(n_nodes, rows.strengths(), sign)[0].astype(np.float64, copy=False)

    def pairs(self, n_nodes: int) -> Pairs:
        """The rows without their direction. scipy adds and transposes by counting, so nothing is compiled."""
        strengths = self.strengths()
        opposes = self.bad_weights == "oppose" and strengths is not None and bool((strengths < 0).any())
        parts = [self._listed(n_nodes, strengths, sign) for sign in ((1, -1) if opposes else (1,))]
        turned = [(listed, listed.T.tocsr()) for listed, _ in parts]
        counting = strengths is None and self.count_repeats
        mirrored = not counting and all(same_entries(listed, back) for listed, back in turned)
        sums = [listed.maximum(back) if mirrored else listed + back for listed, back in turned]
        if strengths is not None and not all(np.isfinite(matrix.data).all() for matrix in sums):
            raise InputError(
                "The weights of a repeated pair add up to infinity. Use a smaller unit of weight."
            )
        distinct = sum(listed.nnz for listed, _ in parts)
        return Pairs(
            adjacency=sums[0],
            opposed=sums[1] if opposes and sums[1].nnz else None,
            repeats=sum(count for _, count in parts) - distinct,
            both_ways=distinct - sum(matrix.nnz for matrix in sums) // 2,
            mirrored=mirrored,
        )

    def _listed(self, n_nodes: int, strengths: Floats | None, sign: int) -> tuple[sparse.csr_array, int]:
        """The matrix of the rows of one sign, without self-loops, and the number of rows in it."""
        sources, targets = self.sources, self.targets
        keep = sources != targets
        if strengths is None:
            values = np.ones(len(sources), float if self.count_repeats else bool)
            keep &= sign > 0
        else:
            values = strengths if sign > 0 else -strengths
            keep &= values > 0
        if not keep.all():
            sources, targets, values = sources[keep], targets[keep], values[keep]
        return sparse.csr_array((values, (sources, targets)), shape=(n_nodes, n_nodes)), len(sources)

    def titles(self) -> dict[str, str]:
        """The title that each of `columns` has in the records, with the time first."""
        taken = {"source", "target", *(() if self.weights is None else ("weight",))}
        titles = {}
        for name in sorted(self.columns, key=lambda name: name != self.time):
            title = "time" if name == self.time else name
            while title in taken:
                title += " (2)"
            taken.add(title)
            titles[name] = title
        return titles

    def frame(self, names: Sequence[str]) -> pd.DataFrame:
        """The rows as a table of its own, in which each name and each repeated text is stored once."""
        nodes = pd.CategoricalDtype(pd.Index(names))
        table: dict[str, Any] = {
            "source": pd.Categorical.from_codes(self.sources, dtype=nodes),
            "target": pd.Categorical.from_codes(self.targets, dtype=nodes),
        }
        if self.weights is not None:
            table["weight"] = self.weights
        table |= {title: as_series(self.columns[name]) for name, title in self.titles().items()}
        return pd.DataFrame(table, copy=True)


def as_series(column: pa.Array) -> pd.Series:
    """A column for pandas, in which gaps do not turn whole numbers into fractions."""
    with_gaps = {pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()}
    return column.to_pandas(types_mapper=with_gaps.get if column.null_count else None)


def same_entries(one: sparse.csr_array, other: sparse.csr_array) -> bool:
    """Whether two matrices with sorted rows are equal, but for the rounding of sums."""
    return (
        np.array_equal(one.indptr, other.indptr)
        and np.array_equal(one.indices, other.indices)
        and (one.dtype == bool or np.allclose(one.data, other.data, rtol=1e-12, atol=0))
    )
