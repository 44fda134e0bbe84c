"""Numbers as compiled languages hold them: whole numbers of so many bits, and IEEE floats."""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from pcdp_sat.designs.channels import Number
from pcdp_sat.reading.source.remarks import missing_type_remark
from pcdp_sat.reading.values import Items, UncertainError, Value, is_number, refuse

Exact = int | float | Fraction

_MOST_BITS = 512
_SMALLEST_RANGE = range(128)
"""Every type of number holds these."""


@dataclass(frozen=True, eq=False)
class NumberType:
    name: str
    bits: int
    is_signed: bool = True
    is_float: bool = False
    is_portable: bool = True
    """If not, its range is only the part that all targets share, and nothing may wrap round."""

    @cached_property
    def values(self) -> range:
        lowest = -(1 << self.bits - 1) if self.is_signed else 0
        return range(lowest, lowest + (1 << self.bits))

    def holds(self, value: Exact | Decimal) -> bool:
        """For a type of whole numbers."""
        return value == int(value) and int(value) in self.values


SIGNED = {bits: NumberType(f"a signed {bits}-bit type", bits) for bits in (8, 16, 32, 64, 128)}
UNSIGNED = {bits: NumberType(f"an unsigned {bits}-bit type", bits, False) for bits in SIGNED}
FLOAT = {bits: NumberType(f"a {bits}-bit float", bits, is_float=True) for bits in (32, 64)}


class Scalar(NamedTuple):
    value: Exact
    type: NumberType | None = None
    """None for a constant of Go or Rust that takes its type from where it is used."""
    missing_type: str = ""
    """A type that the value was given, and that the file does not define."""

    @property
    def is_whole(self) -> bool:
        return isinstance(self.value, int)

    @property
    def label(self) -> Number:
        """A float with a fraction gives the shortest decimal that stands for it."""
        if self.value == int(self.value):
            return int(self.value)
        if self.type is FLOAT[32]:
            return Decimal(str(np.float32(self.value)))
        return Decimal(repr(rounded(self.value, FLOAT[64])))

    @property
    def remark(self) -> str:
        """What has to be said if the value is in the table."""
        if self.missing_type and not (self.is_whole and self.value in _SMALLEST_RANGE):
            return missing_type_remark(self.missing_type)
        return ""


Meaning = Scalar | Value


@dataclass(frozen=True, eq=False)
class TypedItems(Items):
    element: NumberType | None = None


def label_of(value: Meaning) -> Value:
    return value.label if isinstance(value, Scalar) else value


def element_of(items: Meaning, index: Meaning) -> Meaning:
    for operand in items, index:
        UncertainError.pass_on(operand)
    if not (
        isinstance(items, Items) and isinstance(index, Scalar) and isinstance(index.value, int)
    ):
        refuse("this subscript is not worked out")
    if not 0 <= index.value < len(items.values) or items.remarks:
        refuse(f"the element at {index.value} is not certain")
    element = items.values[index.value]
    if not is_number(element):
        return element
    if not (isinstance(items, TypedItems) and items.element):
        refuse("the type of an element of a list is not certain")
    return fitted(Fraction(element), items.element)


def rounded(value: Exact, kind: NumberType) -> float:
    if not -1e38 < value < 1e38:  # it is then finite in either precision
        refuse("a number is too large")
    return float(np.float32(float(value))) if kind.bits == 32 else float(value)


def fitted(value: Exact, kind: NumberType) -> Scalar:
    """The same number in that type, which must hold it."""
    if kind.is_float:
        return Scalar(rounded(value, kind), kind)
    if not kind.holds(value):
        shown = value if isinstance(value, int) and value.bit_length() < 100 else "a value"
        if kind.is_portable:
            refuse(f"{shown} does not fit {kind.name}")
        refuse(f"whether {shown} fits {kind.name} depends on the target")
    return Scalar(int(value), kind)


def wrapped(value: int, kind: NumberType) -> Scalar:
    """Its lowest bits."""
    if not kind.is_portable:
        return fitted(value, kind)
    lowest = kind.values.start
    return Scalar((value - lowest) % (1 << kind.bits) + lowest, kind)


def _quotient(left: Any, right: Any) -> Any:
    """Whole numbers divide towards zero in C, Go and Rust."""
    if isinstance(left, int) and isinstance(right, int):
        return math.trunc(Fraction(left, right))
    return left / right


_ON_ANY: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _quotient,
}
_ON_WHOLE: dict[str, Callable[[int, int], int]] = {
    "%": lambda left, right: left - right * _quotient(left, right),
    "<<": operator.lshift,
    ">>": operator.rshift,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "&^": lambda left, right: left & ~right,
}
SHIFTS = ("<<", ">>")


def calculate(symbol: str, left: Scalar, right: Scalar) -> Exact:
    """The result before it is put into a type."""
    check_any_type_would_do(symbol, left.missing_type or right.missing_type)
    a, b = left.value, right.value
    if symbol in ("/", "%") and not b:
        refuse("it divides by zero")
    if symbol == "%" and left.type and b == -1:
        fitted(-a, left.type)  # the quotient must fit too
    if symbol in _ON_ANY:
        result: Exact = _ON_ANY[symbol](a, b)
    elif symbol in _ON_WHOLE and isinstance(a, int) and isinstance(b, int):
        width = left.type.bits if left.type else _MOST_BITS
        if symbol in SHIFTS and not 0 <= b < width:
            refuse(f"it shifts by {b} bits, which its type does not allow")
        result = _ON_WHOLE[symbol](a, b)
    else:
        refuse(f"{symbol!r} is not worked out for these operands")
    if not isinstance(result, float) and max(map(abs, result.as_integer_ratio())) >> _MOST_BITS:
        refuse("a number is too large")
    return result


def check_any_type_would_do(symbol: str, missing_type: str) -> None:
    if missing_type and symbol not in ("+", "-", "*"):
        refuse(f"{symbol!r} depends on the type {missing_type}, which the file does not define")
