"""Vectors of 16-bit integers held in registers.

Numba widens every integer to 64 bits and will not vectorise loops this short, so these few
operations are given to LLVM directly. It maps them to whatever SIMD the processor has.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, overload, register_model

WIDTH = 32

_LANE = ir.IntType(16)
_VECTOR = ir.VectorType(_LANE, WIDTH)
_WIDE_VECTOR = ir.VectorType(ir.IntType(32), WIDTH)
_ZERO = ir.Constant(_VECTOR, [0] * WIDTH)


class _Lanes(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_lanes = _Lanes()


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Any) -> None:
        super().__init__(manager, lanes, _VECTOR)


def _broadcast(builder: Any, scalar: Any) -> Any:
    first = builder.insert_element(_ZERO, builder.trunc(scalar, _LANE), ir.IntType(32)(0))
    return builder.shuffle_vector(first, _ZERO, ir.Constant(_WIDE_VECTOR, [0] * WIDTH))


@intrinsic
def load(_: Any, array: Any, offset: Any) -> Any:
    """WIDTH entries of a contiguous int16 array, from a flat offset."""

    def emit(context: Any, builder: Any, _: Any, args: Any) -> Any:
        data = context.make_array(array)(context, builder, args[0]).data
        address = builder.bitcast(builder.gep(data, [args[1]]), _VECTOR.as_pointer())
        return builder.load(address, align=2, typ=_VECTOR)

    return _lanes(array, types.int64), emit


@intrinsic
def one_lane(_: Any, lane: Any, value: Any) -> Any:
    """`value` in one lane and zero in the rest; all zero if the lane is out of range."""

    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        numbers = ir.Constant(_VECTOR, list(range(WIDTH)))
        here = builder.icmp_signed("==", numbers, _broadcast(builder, args[0]))
        return builder.select(here, _broadcast(builder, args[1]), _ZERO)

    return _lanes(types.int64, types.int64), emit


@intrinsic
def positive_part(_: Any, vector: Any) -> Any:
    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.select(builder.icmp_signed(">", args[0], _ZERO), args[0], _ZERO)

    return _lanes(_lanes), emit


@intrinsic
def dot(_: Any, left: Any, right: Any) -> Any:
    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        products = builder.mul(*(builder.sext(vector, _WIDE_VECTOR) for vector in args))
        add_up = cgutils.get_or_insert_function(
            builder.module,
            ir.FunctionType(ir.IntType(32), [_WIDE_VECTOR]),
            f"llvm.vector.reduce.add.v{WIDTH}i32",
        )
        return builder.sext(builder.call(add_up, [products]), ir.IntType(64))

    return types.int64(_lanes, _lanes), emit


def _define(operation: Any, instruction: str) -> None:
    @intrinsic
    def lanewise(_: Any, left: Any, right: Any) -> Any:
        def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
            return getattr(builder, instruction)(*args)

        return _lanes(_lanes, _lanes), emit

    def apply(left: Any, right: Any) -> Any:
        return lanewise(left, right)

    @overload(operation, inline="always")
    def choose(left: Any, right: Any) -> Any:
        return apply if left == right == _lanes else None


_define(operator.add, "add")
_define(operator.sub, "sub")
