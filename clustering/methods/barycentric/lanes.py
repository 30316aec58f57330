"""Sixteen float32 values as one vector, for use inside kernels.

A node's position in sixteen starts is a row of a block: one cache line, and one register where the
processor has AVX-512. The operations are portable LLVM IR, which other processors run in narrower pieces.
Nothing is reassociated or fused, so every processor rounds alike. No index is checked.

numba's cache does not see this file. After changing it, touch the files that import it.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from clustering.support.arrays import Singles

LANES = 16

_ROW_BYTES = 4 * LANES
_VECTOR = ir.VectorType(ir.FloatType(), LANES)
_INT = ir.IntType(32)


def new_block(rows: int) -> Singles:
    """An uninitialised rows × LANES array, in which each row starts a cache line."""
    room = np.empty((rows + 1) * LANES, np.float32)
    skip = -room.ctypes.data % _ROW_BYTES // room.itemsize
    return room[skip : skip + rows * LANES].reshape(rows, LANES)


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name=f"float32x{LANES}")


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _LanesType) -> None:
        super().__init__(manager, kind, _VECTOR)


_lanes, _block = _LanesType(), types.float32[:, ::1]


def _operation(signature: Any) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Turn ``emit(builder, *values)`` into a function for kernels. A block arrives as a pointer to rows."""

    def define(emit: Callable[..., Any]) -> Callable[..., Any]:
        def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
            values = list(values)
            if signature.args[0] == _block:
                data = context.make_array(_block)(context, builder, values[0]).data
                values[0] = builder.bitcast(data, _VECTOR.as_pointer())
            result = emit(builder, *values)
            return context.get_dummy_value() if result is None else result

        typers: dict[int, Callable[..., Any]] = {
            1: lambda typing, a: (signature, generate),
            2: lambda typing, a, b: (signature, generate),
            3: lambda typing, a, b, c: (signature, generate),
        }
        return intrinsic(typers[len(signature.args)])

    return define


def _shuffled(builder: Any, vector: Any, order: range | list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INT, len(order)), list(order)))


@_operation(_lanes(_block, types.int64))
def load(builder: Any, block: Any, row: Any) -> Any:
    return builder.load(builder.gep(block, [row]), align=4)


@_operation(types.none(_block, types.int64, _lanes))
def store(builder: Any, block: Any, row: Any, vector: Any) -> None:
    builder.store(vector, builder.gep(block, [row]), align=4)


@_operation(_lanes(types.float32))
def filled(builder: Any, value: Any) -> Any:
    """`value` in every lane."""
    return _shuffled(builder, builder.insert_element(_VECTOR(None), value, _INT(0)), [0] * LANES)


@_operation(_lanes(_lanes, _lanes))
def plus(builder: Any, one: Any, other: Any) -> Any:
    return builder.fadd(one, other)


@_operation(_lanes(_lanes, _lanes))
def times(builder: Any, one: Any, other: Any) -> Any:
    return builder.fmul(one, other)


@_operation(types.float32(_lanes, _lanes))
def distance(builder: Any, one: Any, other: Any) -> Any:
    """Σ |one − other| over the lanes. It is the same, to the last bit, either way round."""
    kind = ir.FunctionType(_VECTOR, [_VECTOR])
    absolute = cgutils.get_or_insert_function(builder.module, kind, f"llvm.fabs.v{LANES}f32")
    gaps = builder.call(absolute, [builder.fsub(one, other)])
    while (width := gaps.type.count) > 1:
        halves = range(width // 2), range(width // 2, width)
        gaps = builder.fadd(*(_shuffled(builder, gaps, half) for half in halves))
    return builder.extract_element(gaps, _INT(0))
