"""The operators and functions that are worked out. Python and numpy do that themselves.

They only ever get plain numbers and lists of them, and only once the size of the result is known.
"""

import array
import ast
import copy
import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np

from pcdp_sat.reading.values import (
    TOO_LARGE,
    Budget,
    UncertainError,
    Unknown,
    refused,
)

SEQUENCES = (list, tuple, range, bytes, bytearray, np.ndarray)
NUMBERS = (int, float, np.integer, np.floating)
NUMPY_TYPES = {
    f"numpy.{kind.__name__}": np.dtype(kind)
    for kind in (
        *(np.int8, np.int16, np.int32, np.int64, np.float32, np.float64),
        *(np.uint8, np.uint16, np.uint32, np.uint64),
    )
}
_MOST_BITS = 1 << 16
_OPERATORS = {
    ast.Add: "add",
    ast.Sub: "sub",
    ast.Mult: "mul",
    ast.Div: "truediv",
    ast.FloorDiv: "floordiv",
    ast.Mod: "mod",
    ast.Pow: "pow",
    ast.LShift: "lshift",
    ast.RShift: "rshift",
    ast.BitAnd: "and",
    ast.BitOr: "or",
    ast.BitXor: "xor",
}
_SIGNS: dict[type, Callable[[Any], Any]] = {
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Invert: operator.invert,
}


class UnsupportedError(Exception):
    """It is not on the list, at least not for these operands."""


FAILURES = (
    UnsupportedError,
    ArithmeticError,
    ValueError,
    TypeError,
    LookupError,
    AttributeError,
    Warning,
)
"""Where Python fails or warns, nothing is certain."""


def number_type_named(path: str) -> np.dtype[Any] | Unknown:
    aliases = {"int": "int64", "int_": "int64", "intp": "int64", "float": "float64"}
    name = path.removeprefix("numpy.")
    return NUMPY_TYPES.get(
        f"numpy.{aliases.get(name, name)}", refused(f"the type {name} is not worked out")
    )


def _require(condition: object) -> None:
    if not condition:
        raise UnsupportedError


def _is_numeric(value: object) -> bool:
    return isinstance(value, (*NUMBERS, np.ndarray))


class Operations(Budget):
    def __init__(self) -> None:
        super().__init__()
        self.functions: dict[str, Callable[..., Any]] = {
            **{kind.__name__: self._on_sequence(kind) for kind in (list, tuple, bytes, bytearray)},
            **{kind.__name__: self._on_numbers(kind) for kind in (int, float, abs, round)},
            **{name: self._cast_to(kind) for name, kind in NUMPY_TYPES.items()},
            "len": self._length,
            "range": self._range,
            "pow": self._modular_power,
            "reversed": self._on_sequence(lambda values: list(values)[::-1]),
            "const": lambda value: value,
            "micropython.const": lambda value: value,
            "array.array": self._typed_array,
            "uarray.array": self._typed_array,
            "numpy.array": self._array,
            "numpy.asarray": self._array,
            "numpy.arange": self._arange,
            "numpy.tile": self._tile,
            ".astype": self._as_type,
            ".tolist": self._on_sequence(lambda values: values.tolist()),
            ".copy": self._on_sequence(copy.copy),
        }

    def pay(self, count: int) -> None:
        if not self.afford(count):
            raise UncertainError(Unknown(TOO_LARGE, is_list=True))

    def _pay_for(self, values: Any) -> None:
        """Its lists may share their rows, so that it stands for far more than it took to make."""
        self.pay(values.size if isinstance(values, np.ndarray) else len(values))
        if isinstance(values, list | tuple) and not set(map(type, values)).isdisjoint(SEQUENCES):
            for row in values:
                self._pay_for(row if isinstance(row, SEQUENCES) else [row])

    def unary(self, sign: ast.unaryop, operand: Any) -> Any:
        _require(type(sign) in _SIGNS and _is_numeric(operand))
        self.pay(np.size(operand))
        return _SIGNS[type(sign)](operand)

    def binary(self, sign: ast.operator, left: Any, right: Any, is_in_place: bool = False) -> Any:
        _require(type(sign) in _OPERATORS)
        name = _OPERATORS[type(sign)]
        if type(left) is int and type(right) is int:
            self._check_size(name, left, right)
        elif isinstance(left, NUMBERS) and isinstance(right, NUMBERS):
            pass
        elif any(isinstance(side, np.ndarray | np.generic) for side in (left, right)):
            _require(_is_numeric(left) or not is_in_place)
            shapes = [self._array(side).shape for side in (left, right)]
            self.pay(math.prod(np.broadcast_shapes(*shapes)))
        elif name == "add" and isinstance(left, SEQUENCES) and isinstance(right, SEQUENCES):
            self.pay(len(left) + len(right))
        else:
            values, times = (right, left) if type(left) is int else (left, right)
            _require(name == "mul" and isinstance(values, SEQUENCES) and type(times) is int)
            self.pay(max(len(values), 1) * max(times, 0))
        if is_in_place:
            name = f"i{name}"
            left = copy.copy(left)
        result = getattr(operator, f"__{name}__")(left, right)
        _require(isinstance(result, NUMBERS + SEQUENCES))
        _require(not isinstance(result, np.ndarray) or result.dtype.kind in "iuf")
        return result

    def _check_size(self, name: str, left: int, right: int) -> None:
        bits = left.bit_length() + right.bit_length()
        if name == "pow":
            bits = left.bit_length() * right
        elif name == "lshift":
            bits = left.bit_length() + right
        _require(bits <= _MOST_BITS)
        self.pay(max(bits, 0) // 64)

    def subscript(self, values: Any, index: Any) -> Any:
        parts = index if isinstance(index, tuple) else (index,)
        _require(isinstance(values, SEQUENCES))
        _require(all(isinstance(part, int | np.integer | slice) for part in parts))
        result = values[index]
        if any(isinstance(part, slice) for part in parts):
            self.pay(len(result))
        return result

    def _on_sequence(self, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(values: Any) -> Any:
            _require(isinstance(values, SEQUENCES))
            _require(not isinstance(values, np.ndarray) or function not in (bytes, bytearray))
            self._pay_for(values)
            return function(values)

        return call

    def _on_numbers(self, function: Callable[..., Any]) -> Callable[..., Any]:
        def call(number: Any, digits: Any = None) -> Any:
            _require(isinstance(number, NUMBERS) and (digits is None or abs(digits) < 100))
            return function(number) if digits is None else function(number, digits)

        return call

    def _cast_to(self, kind: np.dtype[Any]) -> Callable[..., Any]:
        return lambda value: self._array(value, kind)[()]

    def _length(self, values: Any) -> int:
        _require(isinstance(values, SEQUENCES))
        return len(values)

    def _range(self, *limits: Any) -> range:
        values = range(*limits)
        self.pay(len(values) // 8)
        if len(values) > 1 << 24:
            raise UncertainError(Unknown(TOO_LARGE, is_list=True))
        return values

    def _modular_power(self, base: Any, exponent: Any, modulus: Any = None) -> Any:
        if modulus is None:
            return self.binary(ast.Pow(), base, exponent)
        _require(all(type(n) is int and n.bit_length() <= 64 for n in (base, exponent, modulus)))
        return pow(base, exponent, modulus)

    def _typed_array(self, code: Any, values: Any) -> list[Any]:
        _require(code in tuple("bBhHiIlLqQd") and isinstance(values, list | tuple | range))
        self._pay_for(values)
        return array.array(code, values).tolist()

    def _array(self, values: Any, dtype: Any = None) -> Any:
        _require(isinstance(values, (*NUMBERS, list, tuple, range, np.ndarray)))
        self._pay_for(values if isinstance(values, SEQUENCES) else [values])
        _require(np.array(values).dtype.kind in "iuf")
        return np.array(values, _number_type(dtype))

    def _as_type(self, values: Any, dtype: Any) -> Any:
        _require(isinstance(values, np.ndarray))
        result = values.astype(_number_type(dtype))
        # What a float that is out of range becomes depends on the processor.
        is_cut = values.dtype.kind == "f" and result.dtype.kind != "f"
        _require(not is_cut or np.array_equal(result, np.trunc(values)))
        self.pay(result.size)
        return result

    def _arange(self, *limits: Any, dtype: Any = None) -> Any:
        _require(1 <= len(limits) <= 3 and all(isinstance(limit, NUMBERS) for limit in limits))
        start, stop = (0, limits[0]) if len(limits) == 1 else limits[:2]
        step = limits[2] if len(limits) == 3 else 1
        self.pay(max(math.ceil((stop - start) / step), 0))
        result = np.arange(start, stop, step, dtype=_number_type(dtype))
        _require(result.dtype.kind in "iuf")
        return result

    def _tile(self, values: Any, times: Any) -> Any:
        _require(type(times) is int)
        values = self._array(values)
        self.pay(max(values.size, 1) * max(times, 0))
        return np.tile(values, times)


def _number_type(dtype: Any) -> np.dtype[Any] | None:
    if dtype is None:
        return None
    _require(isinstance(dtype, np.dtype | str) and np.dtype(dtype).kind in "iuf")
    kind: np.dtype[Any] = np.dtype(dtype)
    return kind
