"""Calls that are not worked out. Their arguments are never the table without a remark."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from pcdp_sat.designs.channels import Number
from pcdp_sat.reading.names import Mark, mark_of
from pcdp_sat.reading.source.remarks import argument_remark, wrapper_remark
from pcdp_sat.reading.values import (
    Fields,
    Items,
    Unknown,
    Value,
    computed,
    holds_numbers,
    is_number,
)

Arguments = Sequence[tuple[str, Value]]
"""Each with its keyword, if it has one."""


@dataclass(frozen=True)
class _Wrapped(Unknown):
    """Such as `Channel(3)`."""

    constructor: str = ""
    argument: Number = 0


def looks_like_a_type(function: str) -> bool:
    """By the convention that their names start with a capital."""
    *owner, name = re.split(r"\.|::", function)
    if name in ("new", "from") and owner:
        name = owner[-1]
    return name[:1].isupper()


def result_of_call(function: str, arguments: Arguments, is_constructor: bool) -> Value:
    """A constructor keeps what it is given, most likely. A function makes something else of it."""
    result = computed(f"{function}()", any(holds_numbers(value) for _, value in arguments))
    if is_constructor and len(arguments) == 1 and is_number(number := arguments[0][1]):
        return _Wrapped(**vars(result), constructor=function, argument=number)
    lists = [
        (keyword, remarked(value, argument_remark(function)))
        for keyword, value in arguments
        if isinstance(value, Fields) or holds_numbers(value)
    ]
    if not is_constructor:
        lists = [(keyword, value) for keyword, value in lists if mark_of(keyword) is Mark.HOPS]
    if len(lists) == 1 and not lists[0][0]:
        return lists[0][1]
    keyed = [(keyword or str(i), value) for i, (keyword, value) in enumerate(lists, 1)]
    return Fields(keyed) if keyed else result


def remarked(value: Value, remark: str) -> Value:
    if isinstance(value, Fields):
        return replace(value, pairs=[(key, remarked(inner, remark)) for key, inner in value.pairs])
    return value.with_remarks(remark) if isinstance(value, Items) else value


def unwrapped(items: Items) -> Items:
    """If every element is one constructor around a number, the numbers may be the hops."""
    if items.kinds != {_Wrapped}:
        return items
    elements = [value for value in items.values if isinstance(value, _Wrapped)]
    if len({element.constructor for element in elements}) > 1:
        return items
    remarks = (*items.remarks, wrapper_remark(elements[0].constructor))
    arguments = [element.argument for element in elements]
    return Items(arguments, items.line, items.declared, remarks, is_unordered=items.is_unordered)
