"""Python, and Sage as far as it is Python."""

import ast
import warnings
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, ClassVar

from tree_sitter import Node

from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.source.program import Binding, Program
from pcdp_sat.reading.source.syntax import ancestors, children, text_of
from pcdp_sat.reading.values import Fields, Items, Unknown, Value, failed

_LISTS = ("list", "tuple", "set", "bytes", "bytearray", "frozenset", "const", "deque", "Set")
_ARRAYS = ("array", "asarray", "matrix", "Matrix", "vector", "tensor")
_CHANGES = ("append", "extend", "insert", "pop", "remove", "reverse", "sort", "clear")
_BRANCHES = ("if_statement", "for_statement", "while_statement", "try_statement", "match_statement")


def _name(target: Node | None) -> str:
    return text_of(target).removeprefix("self.")


class Python(Program):
    grammar = "python"
    scopes = ("function_definition", "class_definition", "lambda")
    lists = ("list", "tuple", "set", "list_comprehension")
    opening = r"^[ \t]*(?P<name>[\w.]+)(?:\s*:[^=\n]+)?[ \t]*=[ \t]*[\w.]*[\[({]"
    operators: ClassVar[dict[str, str]] = {"%": "mod"}

    def __init__(self, hints: Hints) -> None:
        super().__init__(hints)
        self._loop: dict[str, Value] = {}

    def bindings(self, node: Node) -> Iterator[Binding]:
        left, right = node.child_by_field_name("left"), node.child_by_field_name("right")
        if node.type in ("assignment", "augmented_assignment") and left and right:
            if left.type in ("identifier", "attribute"):
                yield Binding(_name(left), node, right, left.type == "identifier")
            elif left.type == "subscript":
                self.changes.setdefault(_name(left.child_by_field_name("value")), self.line(node))
                yield Binding(_name(left), node, right)
            else:
                names, values = children(left), children(right)
                is_paired = right.type == "expression_list" and len(names) == len(values)
                for i, name in enumerate(names):
                    yield Binding(_name(name), node, values[i] if is_paired else None)
        elif node.type == "for_statement":
            yield from (Binding(text_of(name), node, None) for name in (left, *children(left)))
        elif node.type in ("parameters", "lambda_parameters"):
            for given in children(node):
                parameter = text_of(given).split("=")[0].split(":")[0].strip("* ")
                yield Binding(parameter, given, None)
                if default := given.child_by_field_name("value"):
                    yield Binding(parameter, default, default)
        elif node.type == "global_statement":
            self.changes.update({text_of(name): self.line(node) for name in children(node)})
        elif node.type == "call":
            owner, _, method = _name(node.child_by_field_name("function")).rpartition(".")
            if method == "shuffle":
                owner = text_of(node.child_by_field_name("arguments")).strip("() ")
            if method in (*_CHANGES, "shuffle"):
                self.changes.setdefault(owner, self.line(node))

    def _is_straight(self, binding: Binding) -> bool:
        return binding.value is not None and not any(
            a.type in _BRANCHES for a in ancestors(binding.statement)
        )

    def is_superseded(self, binding: Binding) -> bool:
        """By a later statement that is sure to run, and that builds on it."""
        return any(
            self._is_straight(later)
            and later.statement.start_byte > binding.statement.start_byte
            and (
                later.statement.type == "augmented_assignment"
                or binding.name in text_of(later.value)
            )
            for later in self.rivals(binding.name, self.scope_of(binding.statement))
        )

    def in_force(self, rivals: list[Binding], node: Node) -> Binding | None:
        if len(rivals) == 1:
            return rivals[0]
        earlier = [b for b in rivals if b.statement.end_byte <= node.start_byte]
        is_here = self.scope_of(node) == self.scope_of(rivals[0].statement)
        return earlier[-1] if earlier and is_here and all(map(self._is_straight, rivals)) else None

    def evaluate(self, binding: Binding) -> Value:
        value, statement = super().evaluate(binding), binding.statement
        if statement.type != "augmented_assignment":
            return value
        symbol = text_of(statement.child_by_field_name("operator"))[:-1]
        return self.operate(symbol, self.look_up(binding.name, statement), value)

    def look_up(self, name: str, node: Node) -> Value:
        return self._loop[name] if name in self._loop else super().look_up(name, node)

    def operate(self, symbol: str, left: Value, right: Value) -> Value:
        lists = [side for side in (left, right) if isinstance(side, Items) and not side.is_vector]
        if lists and symbol == "+":
            return self.join([left, right])
        if lists and symbol == "*":
            return self.repeat(lists[0], right if lists[0] is left else left)
        return super().operate(symbol, left, right)

    def spread(self, node: Node) -> Sequence[Value]:
        if node.type != "list_splat":
            return super().spread(node)
        inner = self.value(node.children[-1])
        is_known = isinstance(inner, Items) and self.afford(len(inner.values))
        return inner.values if is_known and isinstance(inner, Items) else [self.unknown(node)]

    def on_list(self, node: Node) -> Value:
        return self.items(node)

    on_tuple = on_set = on_expression_list = on_list
    on_binary_operator = Program.on_binary_expression
    on_unary_operator = Program.on_unary_expression

    def on_assignment(self, node: Node) -> Value:
        return self.field(node, "right")

    def on_attribute(self, node: Node) -> Value:
        owner = self.field(node, "object")
        if isinstance(owner, Items):
            return failed(owner, otherwise=self.unknown(node).reason)
        return self.member(text_of(node.child_by_field_name("attribute")), node)

    def on_conditional_expression(self, node: Node) -> Value:
        options = [self.value(child) for child in children(node)[::2]]
        return Fields(list(zip(("if", "else"), options, strict=False)), self.line(node))

    def on_dictionary(self, node: Node) -> Value:
        pairs = [pair for pair in children(node) if pair.type == "pair"]
        keys = (text_of(pair.child_by_field_name("key")).strip("'\"") for pair in pairs)
        values = (self.field(pair, "value") for pair in pairs)
        return Fields(list(zip(keys, values, strict=True)), self.line(node))

    def on_string(self, node: Node) -> Value:
        text = text_of(node)
        with suppress(SyntaxError, ValueError), warnings.catch_warnings(action="ignore"):
            if text[:2] in ("b'", 'b"') and "\\x" in text:
                return Items(list(ast.literal_eval(text)), self.line(node))
        return (
            int(word)
            if (word := text.strip("'\"")).isdecimal() and len(word) < 19
            else self.unknown(node)
        )

    def on_subscript(self, node: Node) -> Value:
        items, index = self.field(node, "value"), children(node)[-1]
        if index.type != "slice":
            return self.element(items, self.value(index))
        limits: list[Any] = [None]
        for part in index.children:
            limits[-1:] = [limits[-1], None] if part.type == ":" else [self.value(part)]
        with suppress(TypeError, ValueError):
            if isinstance(items, Items) and self.afford(len(items.values)):
                return replace(items, values=items.values[slice(*limits)])
        return failed(items, otherwise=self.unknown(node).reason)

    def on_list_comprehension(self, node: Node) -> Value:
        """One `for` with one name, and no condition."""
        body, *clauses = children(node) or [node]
        name = clauses[0].child_by_field_name("left") if len(clauses) == 1 else None
        source = self.field(clauses[0], "right") if clauses else self.unknown(node)
        if not (name and name.type == "identifier" and isinstance(source, Items)):
            return failed(source, otherwise="this comprehension is not worked out")
        outer = self._loop

        def for_one(value: Value) -> Value:
            self._loop = outer | {text_of(name): value}
            return self.value(body)

        is_short = self.afford(100 * len(source.values))
        result = self.each(Items(source.values, self.line(node)), for_one) if is_short else None
        self._loop = outer
        return result or Unknown("it is too long to be worked out value by value", True)

    def on_call(self, node: Node) -> Value:
        function, given = (
            node.child_by_field_name("function"),
            node.child_by_field_name("arguments"),
        )
        name = text_of(function).rpartition(".")[2]
        if given and given.type == "generator_expression":
            plain, keywords = [self.on_list_comprehension(given)], []
        else:
            keywords = [a for a in children(given) if a.type == "keyword_argument"]
            plain = [v for a in children(given) if a not in keywords for v in self.spread(a)]
        lists = [value for value in plain if isinstance(value, Items)]
        if name in ("range", "arange") and 1 <= len(plain) <= 3:
            first, last, step = [*plain, 1][:3] if len(plain) > 1 else (0, plain[0], 1)
            lists = [span] if isinstance(span := self.span(first, last, step, False), Items) else []
            return replace(lists[0], is_vector=name == "arange") if lists else span
        if name in (*_LISTS, *_ARRAYS) and len(lists) == 1:
            return replace(lists[0], is_vector=name in _ARRAYS)
        if name in ("tolist", "astype", "copy") and function:
            return self.field(function, "object")
        if name == "tile" and len(plain) == 2:
            return self.repeat(*plain)
        if name == "len" and len(lists) == 1:
            return len(lists[0].values)
        if name in ("reversed", "sorted") and lists:
            return (
                replace(lists[0], values=lists[0].values[::-1])
                if name == "reversed"
                else failed(*lists, otherwise="it is sorted")
            )
        if (
            len(plain) == 1
            and (
                converted := plain[0] if name == "const" else self.cast(text_of(function), plain[0])
            )
            is not None
        ):
            return converted
        arguments = [("", value) for value in plain]
        arguments += [
            (text_of(a.child_by_field_name("name")), self.field(a, "value")) for a in keywords
        ]
        if function and function.type == "attribute":
            arguments.append(("", self.field(function, "object")))
        return self.passed_to(name, node, arguments)
