"""Exact arithmetic on the numbers and vectors of MATLAB, GAP and Magma."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any

from pcdp_sat.reading.source.machine import SIGNED, UNSIGNED, NumberType
from pcdp_sat.reading.values import (
    TOO_LARGE,
    Budget,
    Items,
    Unknown,
    Value,
    computed,
    failed,
    holds_numbers,
    is_number,
    refused,
)

_EXACT_IN_A_DOUBLE = 1 << 53
_MAX_EXPONENT = 4096
_COST_PER_VALUE = 16
"""Working a value out takes this much more of the budget than copying one."""
_SAME_LIST = ("double", "list", "immutable", "shallowcopy", "matrix", "vector")


@dataclass(frozen=True, eq=False)
class Vector(Items):
    """Arithmetic applies to each of its values."""

    form: str = ""
    """A "range", a "column", or a matrix laid out in "rows"."""
    type: NumberType | None = None
    """If it is one of integers. MATLAB rounds and clips what does not fit."""


def _whole(number: Any) -> int:
    if number != int(number):
        raise ValueError
    return int(number)


def _modulo(left: Any, right: Any) -> int:
    """The languages differ on fractions, and on a modulus that is not positive."""
    if right <= 0:
        raise ValueError
    return _whole(left) % _whole(right)


def _power(base: Any, exponent: Any) -> Any:
    if not 0 <= exponent <= _MAX_EXPONENT:
        raise ValueError
    return base ** _whole(exponent)


_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda left, right: Decimal(left) / right,
    "mod": _modulo,
    "^": _power,
}


class Calculator(Budget):
    def __init__(self, has_big_integers: bool) -> None:
        super().__init__()
        self._largest = 1 << _MAX_EXPONENT if has_big_integers else _EXACT_IN_A_DOUBLE

    def apply(self, symbol: str, left: Value, right: Value) -> Value:
        if is_number(left) and is_number(right):
            try:
                result: Any = _OPERATIONS[symbol](left, right)
                if isinstance(result, int):
                    if abs(result) <= self._largest:
                        return result
                elif abs(result) <= _EXACT_IN_A_DOUBLE:
                    return Decimal(result)
            except (ArithmeticError, ValueError):
                pass
        elif isinstance(left, Vector) and is_number(right):
            return self._each(left, lambda value: self.apply(symbol, value, right))
        elif isinstance(right, Vector) and is_number(left):
            return self._each(right, lambda value: self.apply(symbol, left, value))
        return failed(left, right, otherwise=f"the result of {symbol!r} cannot be worked out")

    def _each(self, vector: Vector, function: Callable[[Value], Value]) -> Value:
        if not self.afford(_COST_PER_VALUE * len(vector.values)):
            return refused("it is too long to be worked out value by value", is_list=True)
        return _within_type(replace(vector, values=list(map(function, vector.values))))

    def span(self, first: Value, last: Value, step: Value) -> Value:
        if not (is_number(first) and is_number(last) and is_number(step) and step):
            return replace(failed(first, last, step, otherwise="it is no range"), is_list=True)
        # A step such as 1/3 has been rounded, which must not cost the last value.
        count = max(0, math.floor(Decimal(last - first) / step + Decimal("1e-15")) + 1)
        is_whole = isinstance(first, int) and isinstance(step, int)
        if not self.afford(count if is_whole else _COST_PER_VALUE * count):
            return Unknown(TOO_LARGE, is_list=True)
        if isinstance(first, int) and isinstance(step, int):
            return Vector(range(first, first + count * step, step), form="range")
        return Vector([first + i * step for i in range(count)], form="range")

    def call(self, name: str, arguments: list[Value]) -> Value:
        has_matrix = "rows" in map(form_of, arguments)
        match name, arguments:
            case "Concatenation", [Vector(values=parts)]:
                return as_vector(self.join(parts))
            case "Concatenation" | "horzcat", _ if not has_matrix:
                return as_vector(self.join(arguments))
            case "repmat", [values, 1, times] if not has_matrix:
                return self.repeat(values, times)
            case "mod", [left, right]:
                return self.apply("mod", left, right)
            case "Set", [Vector() as vector]:
                return Items(vector.values, vector.line, is_unordered=True)
            case _, [Vector() as vector] if name.lower() in _SAME_LIST:
                return vector
            case "Matrix" | "matrix" | "Vector" | "vector", [
                Unknown(is_list=False),
                Vector() as vector,
            ]:
                return vector  # after its ring
            case _, [Vector() as vector] if sized := re.fullmatch(r"(u?)int(8|16|32|64)", name):
                kind = (UNSIGNED if sized[1] else SIGNED)[int(sized[2])]
                return _within_type(replace(vector, type=kind))
        return computed(f"{name}()", is_list=any(map(holds_numbers, arguments)))


def form_of(value: Value) -> str:
    return value.form if isinstance(value, Vector) else ""


def as_vector(value: Value) -> Value:
    return Vector(value.values, value.line) if type(value) is Items else value


def transposed(value: Value) -> Value:
    if not isinstance(value, Vector):
        return value
    if value.form != "rows":
        return replace(value, form="" if value.form == "column" else "column")
    rows = [row.values for row in value.values if isinstance(row, Items)]
    if len(rows) < len(value.values) or len(set(map(len, rows))) > 1:
        return failed(value, otherwise="its rows differ in length, so it has no transpose")
    return replace(value, values=[Vector(column) for column in zip(*rows, strict=True)])


def _within_type(vector: Vector) -> Value:
    kind = vector.type
    if kind is None:
        return vector
    values = [
        _within_type(Vector(value.values, type=kind)) if isinstance(value, Items) else value
        for value in vector.values
    ]
    for value in filter(is_number, values):
        if not kind.holds(value):
            return refused(f"its type does not hold {value:.9g}", is_list=True)
    return replace(vector, values=values)
