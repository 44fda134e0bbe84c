"""Vectors of 16-bit or 32-bit integers held in registers.

Numba widens every integer to 64 bits and will not vectorise loops this short, so these few
operations are given to LLVM directly. It maps them to whatever SIMD the processor has.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 32


def _vector(bits: int) -> Any:
    return ir.VectorType(ir.IntType(bits), WIDTH)


def _zero(bits: int) -> Any:
    return ir.Constant(_vector(bits), [0] * WIDTH)


class _Lanes(types.Type):
    def __init__(self, bits: int) -> None:
        self.bits = bits
        super().__init__(name=f"Lanes{bits}")


@register_model(_Lanes)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: Any) -> None:
        super().__init__(manager, lanes, _vector(lanes.bits))


def _broadcast(builder: Any, scalar: Any, bits: int) -> Any:
    lane = builder.trunc(scalar, ir.IntType(bits))
    first = builder.insert_element(_zero(bits), lane, ir.IntType(32)(0))
    return builder.shuffle_vector(first, _zero(bits), _zero(32))


@intrinsic
def load(_: Any, array: Any, offset: Any) -> Any:
    """WIDTH entries of a contiguous array, from a flat offset."""
    bits = array.dtype.bitwidth

    def emit(context: Any, builder: Any, _: Any, args: Any) -> Any:
        data = context.make_array(array)(context, builder, args[0]).data
        address = builder.bitcast(builder.gep(data, [args[1]]), _vector(bits).as_pointer())
        return builder.load(address, align=2, typ=_vector(bits))

    return _Lanes(bits)(array, types.int64), emit


@intrinsic
def add_to_lane(_: Any, vector: Any, lane: Any, value: Any) -> Any:
    """The vector with `value` added in one lane; unchanged if the lane is out of range."""
    bits = vector.bits

    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        numbers = ir.Constant(_vector(bits), list(range(WIDTH)))
        here = builder.icmp_signed("==", numbers, _broadcast(builder, args[1], bits))
        added = builder.select(here, _broadcast(builder, args[2], bits), _zero(bits))
        return builder.add(args[0], added)

    return vector(vector, types.int64, types.int64), emit


@intrinsic
def weighted_excess(_: Any, excess: Any, weights: Any) -> Any:
    """The sum of the positive lanes, each times its weight."""
    zero, wide = _zero(excess.bits), _vector(2 * excess.bits)

    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        positive = builder.select(builder.icmp_signed(">", args[0], zero), args[0], zero)
        products = builder.mul(builder.sext(positive, wide), builder.sext(args[1], wide))
        add_up = cgutils.get_or_insert_function(
            builder.module,
            ir.FunctionType(wide.element, [wide]),
            f"llvm.vector.reduce.add.v{WIDTH}{wide.element}",
        )
        return builder.sext(builder.call(add_up, [products]), ir.IntType(64))

    return types.int64(excess, weights), emit


def _define(operation: Any, instruction: str) -> None:
    @type_callable(operation)
    def result_type(_: Any) -> Any:
        return lambda left, right: left if isinstance(left, _Lanes) and left == right else None

    @lower_builtin(operation, _Lanes, _Lanes)
    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        return getattr(builder, instruction)(*args)


_define(operator.add, "add")
_define(operator.sub, "sub")
