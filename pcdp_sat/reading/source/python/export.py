"""From Python's own values to those that all the readers give."""

import math
from decimal import Decimal
from typing import Any

import numpy as np

from pcdp_sat.reading.source.calls import unwrapped
from pcdp_sat.reading.source.python.operations import NUMBERS, SEQUENCES
from pcdp_sat.reading.values import Fields, Items, Unknown, Value, failed, not_a_number

_VALUES_CHECKED = 64


def exported(value: Any, line: int = 0) -> Value:
    return _Export(line).of(value)


def failure(operands: list[Any], cause: str = "") -> Unknown:
    """Of an operation. The first reason may lie in an operand, or at the start of one."""
    lists = [v for v in operands if isinstance(v, SEQUENCES) and not _is_lone_number(v)]
    starts = [exported(values[:_VALUES_CHECKED]) for values in lists]
    inner = [value for items in starts if isinstance(items, Items) for value in items.values]
    return failed(*operands, *starts, *inner, otherwise=cause)


def _is_lone_number(value: object) -> bool:
    return isinstance(value, np.ndarray) and not value.ndim


class _Export:
    """A row that comes many times is converted once."""

    def __init__(self, line: int) -> None:
        self._line = line
        self._done: dict[int, tuple[object, Value]] = {}

    def of(self, value: Any) -> Value:
        if type(value) is int or isinstance(value, Unknown | Items | Fields):
            return value
        if isinstance(value, np.integer):
            return int(value)
        if isinstance(value, NUMBERS):
            if not math.isfinite(value):
                return not_a_number(str(value))
            return int(value) if value == int(value) else Decimal(str(value))
        if isinstance(value, str):
            return int(value) if value.isdecimal() and len(value) < 19 else not_a_number(value)
        if not isinstance(value, SEQUENCES) or _is_lone_number(value):
            return Unknown("it is not a number")
        if id(value) not in self._done:
            self._done[id(value)] = value, self._list(value)
        return self._done[id(value)][1]

    def _list(self, values: Any) -> Items:
        if isinstance(values, np.ndarray) and values.dtype != np.float32:
            values = values.tolist()
        is_plain = isinstance(values, range) or set(map(type, values)) <= {int}
        if is_plain:
            return Items(values if isinstance(values, list | range) else list(values), self._line)
        return unwrapped(Items(list(map(self.of, values)), self._line))
