"""What the readers of nested formats make of a file, and arithmetic on it."""

import math
import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import chain
from typing import Any, TypeGuard

from pcdp_sat.designs.constraints import Number
from pcdp_sat.designs.design import MAX_LENGTH

TOO_LARGE = f"it has more than the limit of {MAX_LENGTH:,} values"
_SMALL = 4096
_MAX_BITS = 256


@dataclass(frozen=True)
class Unknown:
    """Something whose value is not certain, or is no number."""

    reason: str
    is_list: bool = False
    """Is it, by the look of it, a list of numbers all the same?"""


@dataclass(frozen=True, eq=False)
class Items:
    values: Sequence["Value"]
    line: int = 0
    declared: int | None = None
    """The length that its type gives it."""
    note: str = ""
    """What was assumed in working it out."""
    is_vector: bool = False
    """Does arithmetic apply to each of its values, as in MATLAB and numpy?"""


@dataclass(frozen=True, eq=False)
class Fields:
    """A key may come twice."""

    pairs: Sequence[tuple[str, "Value"]]
    line: int = 0


Value = Number | Unknown | Items | Fields


def is_number(value: object) -> TypeGuard[Number]:
    return type(value) in (int, Decimal)


def all_numbers(values: Sequence[object]) -> bool:
    return isinstance(values, range) or set(map(type, values)) <= {int, Decimal}


def not_a_number(text: str) -> Unknown:
    return Unknown(f"{' '.join(text.split())[:40]!r} is not a number")


def failed(*operands: Value, otherwise: str) -> Unknown:
    """The first reason among the operands. It is a list if one of them is."""
    unknown = [value for value in operands if isinstance(value, Unknown)]
    is_list = any(value.is_list for value in unknown) or any(
        isinstance(value, Items) and any(map(is_number, value.values[:_SMALL]))
        for value in operands
    )
    return Unknown(unknown[0].reason if unknown else otherwise, is_list)


def _truncated(a: Any, b: Any) -> Any:
    return int(Decimal(a) / b) if type(a) is type(b) is int else Decimal(a) / b


def _power(a: Any, b: Any) -> Any:
    return a**b if type(b) is int and 0 <= b <= _MAX_BITS else Decimal(a) ** b


_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": lambda a, b: Decimal(a) / b,
    "//": lambda a, b: math.floor(Decimal(a) / b),
    "mod": lambda a, b: a - b * math.floor(Decimal(a) / b),
    "quotient": _truncated,
    "remainder": lambda a, b: a - b * int(Decimal(a) / b),
    "**": _power,
    "<<": lambda a, b: a << min(b, _MAX_BITS),
    ">>": operator.rshift,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Calculator:
    """One for each file, because it limits how far the file's ranges and repeats can swell."""

    def __init__(self) -> None:
        self._room = MAX_LENGTH

    def afford(self, count: int) -> bool:
        if _SMALL < count > self._room:
            return False
        self._room -= count
        return self._room > -MAX_LENGTH

    def apply(self, symbol: str, left: Value, right: Value) -> Value:
        """On numbers, and on each value of a vector."""
        if symbol in _OPERATIONS and is_number(left) and is_number(right):
            try:
                result = _OPERATIONS[symbol](left, right)
                if abs(result) < 1 << _MAX_BITS:
                    return result if isinstance(result, Decimal) else int(result)
            except (ArithmeticError, TypeError, ValueError):
                pass
        elif isinstance(left, Items) and left.is_vector and is_number(right):
            return self.each(left, lambda value: self.apply(symbol, value, right))
        elif isinstance(right, Items) and right.is_vector and is_number(left):
            return self.each(right, lambda value: self.apply(symbol, left, value))
        return failed(left, right, otherwise=f"the result of {symbol!r} cannot be worked out")

    def each(self, items: Items, function: Callable[[Value], Value]) -> Value:
        if not self.afford(16 * len(items.values)):
            return Unknown("it is too long to be worked out value by value", True)
        return replace(items, values=list(map(function, items.values)))

    def span(self, first: Value, last: Value, step: Value, is_closed: bool = True) -> Value:
        if not (is_number(first) and is_number(last) and is_number(step) and step):
            return replace(failed(first, last, step, otherwise="it is no range"), is_list=True)
        steps = Decimal(last - first) / step
        count = max(0, math.floor(steps) + 1 if is_closed else math.ceil(steps))
        is_whole = isinstance(first, int) and isinstance(step, int)
        if not self.afford(count if is_whole else 16 * count):
            return Unknown(TOO_LARGE, True)
        if isinstance(first, int) and isinstance(step, int):
            return Items(range(first, first + count * step, step))
        return Items([first + i * step for i in range(count)])

    def repeat(self, items: Value, times: Value) -> Value:
        if not (isinstance(items, Items) and isinstance(times, int)):
            return failed(items, times, otherwise="the number of repeats is not a whole number")
        if not self.afford(max(len(items.values), 1) * max(times, 0)):
            return Unknown(TOO_LARGE, True)
        return replace(items, values=list(items.values) * max(times, 0), declared=None)

    def join(self, parts: Sequence[Value]) -> Value:
        lists = [part for part in parts if isinstance(part, Items)]
        if not lists or len(lists) < len(parts):
            return failed(*parts, otherwise="a list is joined to something that is none")
        if len(lists) == 1:
            return lists[0]
        if not self.afford(sum(len(part.values) for part in lists)):
            return Unknown(TOO_LARGE, True)
        values = list(chain.from_iterable(part.values for part in lists))
        return Items(values, lists[0].line, note=max(part.note for part in lists))
