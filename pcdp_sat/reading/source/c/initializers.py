"""What a list in braces becomes, given the type of what it initializes."""

import re
from collections.abc import Iterator
from functools import cache, partial

from pcdp_sat.reading.source.c.expressions import Braces, Operand, cast
from pcdp_sat.reading.source.c.targets import UNSIGNED_LONG
from pcdp_sat.reading.source.c.types import Array, Struct, Type, Undefined
from pcdp_sat.reading.source.machine import (
    UNSIGNED,
    Meaning,
    NumberType,
    Scalar,
    TypedItems,
    label_of,
)
from pcdp_sat.reading.source.remarks import missing_type_remark, unknown_length_remark
from pcdp_sat.reading.values import (
    Fields,
    Items,
    UncertainError,
    in_their_places,
    refuse,
)

_REORDERING = re.compile(r"(unordered_|multi|flat_)*(set|map)|priority_queue")


def initialized(operand: Operand, kind: Type, is_element: bool = False) -> Meaning:
    try:
        UncertainError.pass_on(operand)
        if isinstance(operand, Braces):
            return _aggregate(operand, operand.type or kind, is_element)
        if kind is UNSIGNED_LONG and isinstance(operand, Scalar) and operand.value >= 1 << 32:
            kind = UNSIGNED[64]  # nobody writes such a table for a target that would cut it down
        result = cast(operand, kind)
    except UncertainError as error:
        return error.unknown
    assert not isinstance(result, Braces)
    return result


def _aggregate(braces: Braces, kind: Type, is_element: bool) -> Meaning:
    if isinstance(kind, NumberType) and len(braces.values) <= 1:
        return initialized(braces.values[0] if braces.values else Scalar(0), kind)
    if isinstance(kind, Undefined) and _REORDERING.fullmatch(kind.name):
        refuse(f"a {kind.name} does not keep the order that it is given", is_list=True)
    has_names = any(isinstance(key, str) for key in braces.designators.values())
    if isinstance(kind, Struct) and is_element and not has_names:
        return _items(braces, [value for _, value in _fields(braces, kind)], None)
    if isinstance(kind, Struct) or has_names:
        return Fields(
            [(name, label_of(value)) for name, value in _fields(braces, kind)], braces.line
        )
    if isinstance(kind, Array):
        return _array(braces, kind)
    items = _array(braces, Array(kind))
    if isinstance(kind, Undefined):  # it may be a class that does anything with them
        return items.with_remarks(missing_type_remark(kind.name))
    return items


def _fields(braces: Braces, kind: Type) -> Iterator[tuple[str, Meaning]]:
    fields = kind.fields if isinstance(kind, Struct) else {}
    names = list(fields)
    at = 0
    for i, operand in enumerate(braces.values):
        name = str(braces.designators.get(i, names[at] if at < len(names) else i))
        at = names.index(name) + 1 if name in fields else len(names)
        if isinstance(operand, Scalar) and isinstance(fields.get(name), Array | Struct):
            refuse(f"the braces around the field {name} are left out", is_list=True)
        yield name, initialized(operand, fields.get(name, Undefined(name) if fields else kind))


def _array(braces: Braces, kind: Array) -> Items:
    operands = braces.values
    element = kind.element
    if kind.is_wrapped and len(operands) == 1 and isinstance(operands[0], Braces):
        return _array(operands[0], kind._replace(is_wrapped=False))
    if braces.designators:
        positions = map(braces.designators.get, range(len(operands)))
        operands = in_their_places(zip(positions, operands, strict=True))
    if isinstance(element, Array | Struct) and all(isinstance(o, Scalar) for o in operands):
        if braces.designators and operands:
            refuse("a row with a designator has no braces", is_list=True)
        return _array_without_braces(braces, kind)
    convert = partial(initialized, kind=element, is_element=True)
    convert_number = cache(convert)  # a long table has few channels
    values = [convert_number(o) if isinstance(o, Scalar) else convert(o) for o in operands]
    return _items(braces, values, kind)


def _array_without_braces(braces: Braces, kind: Array) -> Items:
    """C lets the braces of the rows be left out."""
    row = kind.element
    operands = braces.values
    if not operands:
        return _items(braces, [], kind)
    width: int | str | None = None
    if isinstance(row, Struct):
        width = len(row.fields)
    elif isinstance(row, Array):
        width = row.length
    is_flat = not (isinstance(row, Array) and isinstance(row.element, Array | Struct))
    if not (isinstance(width, int) and width > 0 and is_flat):
        refuse("its rows have no braces, and their length is not certain", is_list=True)
    rows = [Braces(braces.line, operands[i : i + width]) for i in range(0, len(operands), width)]
    return _array(Braces(braces.line, list(rows)), kind._replace(is_wrapped=False))


def _items(braces: Braces, values: list[Meaning], kind: Array | None) -> Items:
    distinct = {id(value): value for value in values}
    labels = {key: label_of(value) for key, value in distinct.items()}
    remarks = [value.remark for value in distinct.values() if isinstance(value, Scalar)]
    length = kind.length if kind else None
    element = kind.element if kind else None
    if isinstance(element, Undefined) and element.is_class:
        remarks.append(missing_type_remark(element.name))
    if isinstance(length, str):
        remarks.append(unknown_length_remark(length))
    return TypedItems(
        [labels[id(value)] for value in values],
        braces.line,
        declared=length if isinstance(length, int) else None,
        remarks=tuple(dict.fromkeys(filter(None, remarks))),
        is_text=2 * braces.letters > len(values),
        element=element if isinstance(element, NumberType) else None,
    )
