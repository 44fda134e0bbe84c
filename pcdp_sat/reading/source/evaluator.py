"""Constant expressions. A method `on_X` gives the value of a node of type X."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import ClassVar

from tree_sitter import Node

from pcdp_sat.reading.source.syntax import RUN, children, literal, text_of
from pcdp_sat.reading.values import (
    Calculator,
    Fields,
    Items,
    Unknown,
    Value,
    failed,
    is_number,
    not_a_number,
)

CUT_SHORT = "its brackets do not match: the file may be cut short"
_SIZED_TYPE = re.compile(r"(?:std::|\w+\.)?(u?)(?:int|i|s)?(8|16|32|64)(?:_t)?")
_TYPE_NAMES = {"byte": "u8", "unsigned char": "u8", "unsigned short": "u16", "short": "i16"}
_WIDE_TYPE = re.compile(r"((un)?signed|long|int|uint|[ui]size|size_t|char|const|\s)+")
_REAL_TYPE = re.compile(r"(\w+\.)?(float|double|f)(32|64)?")


class Evaluator(Calculator):
    has_octal: ClassVar[bool] = False
    operators: ClassVar[dict[str, str]] = {"/": "quotient", "%": "remainder"}
    """Those that differ from language to language."""

    def __init__(self) -> None:
        super().__init__()
        self.runs: list[list[Value]] = []
        self.line_offset = 0

    def look_up(self, name: str, node: Node) -> Value:
        raise NotImplementedError

    def line(self, node: Node) -> int:
        return node.start_point[0] + 1 + self.line_offset

    def value(self, node: Node | None) -> Value:
        if node is None:
            return Unknown("a value is missing")
        method = getattr(self, f"on_{node.type}", None)
        result: Value = method(node) if method else self.unknown(node)
        return result

    def field(self, node: Node, name: str) -> Value:
        return self.value(node.child_by_field_name(name))

    def unknown(self, node: Node) -> Unknown:
        return not_a_number(re.sub(rf"{RUN}\d+,?", "...", text_of(node)))

    def on_number(self, node: Node) -> Value:
        return literal(text_of(node), self.has_octal)

    on_number_literal = on_integer_literal = on_int_literal = on_float_literal = on_number
    on_integer = on_float = on_number

    def on_char_literal(self, node: Node) -> Value:
        letter = text_of(node).removeprefix("b")[1:-1]
        if match := re.fullmatch(r"\\x([\da-fA-F]+)", letter):
            return int(match[1], 16)
        return ord(letter) if len(letter) == 1 else self.unknown(node)

    on_rune_literal = on_char_literal

    def on_identifier(self, node: Node) -> Value:
        return self.look_up(text_of(node), node)

    def on_parenthesized_expression(self, node: Node) -> Value:
        inner = children(node)
        return self.value(inner[0]) if len(inner) == 1 else self.unknown(node)

    def on_unary_expression(self, node: Node) -> Value:
        symbol, operand = node.children[0].type, self.value(node.children[-1])
        if symbol in ("-", "+"):
            return self.apply(symbol, 0, operand)
        if symbol in ("&", "*") and isinstance(operand, Items | Fields):
            return operand
        if symbol == "~":
            return self.apply("^", operand, -1)
        return failed(operand, otherwise=self.unknown(node).reason)

    def on_binary_expression(self, node: Node) -> Value:
        symbol = text_of(node.child_by_field_name("operator"))
        return self.operate(symbol, self.field(node, "left"), self.field(node, "right"))

    def operate(self, symbol: str, left: Value, right: Value) -> Value:
        return self.apply(self.operators.get(symbol, symbol), left, right)

    def element(self, items: Value, index: Value) -> Value:
        if (
            isinstance(items, Items)
            and isinstance(index, int)
            and -len(items.values) <= index < len(items.values)
        ):
            return items.values[index]
        return replace(failed(items, index, otherwise="a subscript is out of range"), is_list=False)

    def cast(self, type_name: str, value: Value) -> Value | None:
        """None if the type is not known to be one of numbers."""
        sized = _SIZED_TYPE.fullmatch(_TYPE_NAMES.get(type_name, type_name))
        if not (sized or _WIDE_TYPE.fullmatch(type_name) or _REAL_TYPE.fullmatch(type_name)):
            return None
        if not is_number(value):
            return value
        if _REAL_TYPE.fullmatch(type_name):
            return Decimal(value)
        if not sized:
            return int(value)
        lowest = 0 if sized[1] else -(1 << int(sized[2]) - 1)
        return (int(value) - lowest) % (1 << int(sized[2])) + lowest

    def arguments(self, node: Node | None) -> list[Value]:
        return [value for child in children(node) for value in self.spread(child)]

    def spread(self, node: Node) -> Sequence[Value]:
        """The values that one element of a list stands for."""
        if node.type == "identifier" and (name := text_of(node)).startswith(RUN):
            number = name.removeprefix(RUN)
            if number.isdigit() and int(number) < len(self.runs):
                return self.runs[int(number)]
        return [self.value(node)]

    def items(self, node: Node, elements: list[Node] | None = None) -> Value:
        """A list. If every element is one unknown function of a number, it takes the numbers."""
        if node.has_error:
            is_open = node.children[-1].is_missing
            return Unknown(
                CUT_SHORT if is_open else "it is not written as the language requires", True
            )
        elements = children(node) if elements is None else elements
        values = [value for element in elements for value in self.spread(element)]
        if any(isinstance(value, Unknown) for value in values):
            return self.unwrapped(node, elements) or Items(values, self.line(node))
        return Items(values, self.line(node))

    def unwrapped(self, node: Node, calls: list[Node]) -> Items | None:
        names = {text_of(call.child_by_field_name("function")) for call in calls}
        lists = [self.arguments(call.child_by_field_name("arguments")) for call in calls]
        if len(names) > 1 or not all(len(given) == 1 and is_number(given[0]) for given in lists):
            return None
        note = f"taking the arguments of {names.pop()}"
        return Items([given[0] for given in lists], self.line(node), note=note)

    def placed(self, node: Node, entries: Iterable[tuple[Value | None, Sequence[Value]]]) -> Value:
        """A list in which some elements give their own positions, as in C and Go."""
        slots: dict[int, Value] = {}
        at = 0
        for position, values in entries:
            if position is not None and not isinstance(position, int):
                return replace(failed(position, otherwise="a position is not whole"), is_list=True)
            at = at if position is None else position
            slots.update(enumerate(values, at))
            at += len(values)
        for missing in set(range(len(slots))).difference(slots):
            return Unknown(f"it gives no value for position {missing}", True)
        return Items([slots[i] for i in range(len(slots))], self.line(node))

    def passed_to(self, name: str, node: Node, arguments: Sequence[tuple[str, Value]]) -> Value:
        """The lists that an unknown function is given are still there to be read."""
        lists = [
            (key, value)
            for key, value in arguments
            if isinstance(value, Items | Fields) or (isinstance(value, Unknown) and value.is_list)
        ]
        if len(lists) == 1 and not lists[0][0] and isinstance(only := lists[0][1], Items):
            return replace(only, note=f"taking the argument of {name[:40]}()")
        keyed = [(key or str(i), value) for i, (key, value) in enumerate(lists, 1)]
        return Fields(keyed, self.line(node)) if lists else self.unknown(node)
