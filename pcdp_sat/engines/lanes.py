"""Vectors of 16-bit or 32-bit integers held in registers.

Numba widens every integer to 64 bits and will not vectorise loops this short, so these few
operations are given to LLVM directly. It maps them to whatever SIMD the processor has.
"""

import operator
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 32
_MAX_SLOPE = 2047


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


def _paired_products(builder: Any, left: Any, right: Any) -> Any:
    """Neighbours added, which is what a processor's multiply-and-add gives."""
    wide = _vector(2 * left.type.element.width)
    products = builder.mul(builder.sext(left, wide), builder.sext(right, wide))
    kind = ir.VectorType(ir.IntType(32), WIDTH // 2)
    picks = (ir.Constant(kind, list(range(first, WIDTH, 2))) for first in (0, 1))
    return builder.add(*(builder.shuffle_vector(products, products, pick) for pick in picks))


def _added_up(builder: Any, lanes: Any) -> Any:
    name = f"llvm.vector.reduce.add.v{lanes.type.count}{lanes.type.element}"
    add_up = builder.module.globals.get(name) or ir.Function(
        builder.module, ir.FunctionType(lanes.type.element, [lanes.type]), name
    )
    return builder.sext(builder.call(add_up, [lanes]), ir.IntType(64))


@intrinsic
def dot(_: Any, left: Any, right: Any) -> Any:
    """The sum of the products, which must fit twice the bits of a lane."""

    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        return _added_up(builder, _paired_products(builder, *args))

    return types.int64(left, right), emit


@intrinsic
def total_cost(_: Any, excess: Any, weights: Any, margins: Any, curvatures: Any) -> Any:
    """The positive lanes times their weights, plus a parabola that starts a margin lower.

    The parabola straightens out at _MAX_SLOPE, which keeps the sum from overflowing.
    """
    zero = _zero(excess.bits)
    steepest = ir.Constant(_vector(excess.bits), [_MAX_SLOPE] * WIDTH)

    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        def positive(lanes: Any) -> Any:
            return builder.select(builder.icmp_signed(">", lanes, zero), lanes, zero)

        raised = positive(builder.add(args[0], args[2]))
        slopes = builder.mul(raised, args[3])
        slopes = builder.select(builder.icmp_unsigned("<", slopes, steepest), slopes, steepest)
        costs = builder.add(
            _paired_products(builder, positive(args[0]), args[1]),
            _paired_products(builder, raised, slopes),
        )
        return _added_up(builder, costs)

    return types.int64(excess, weights, margins, curvatures), emit


def _define(operation: Any, instruction: str) -> None:
    @type_callable(operation)
    def result_type(_: Any) -> Any:
        return lambda left, right: left if isinstance(left, _Lanes) and left == right else None

    @lower_builtin(operation, _Lanes, _Lanes)
    def emit(_context: Any, builder: Any, _: Any, args: Any) -> Any:
        return getattr(builder, instruction)(*args)


_define(operator.add, "add")
_define(operator.sub, "sub")
_define(operator.mul, "mul")
