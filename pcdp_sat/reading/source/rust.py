"""Rust."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tree_sitter import Node

from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.source.program import Binding, Program
from pcdp_sat.reading.source.syntax import children, parse, text_of
from pcdp_sat.reading.values import Fields, Items, Unknown, Value, failed

_CONVERSIONS = ("to_vec", "into", "to_owned", "clone", "as_slice", "from", "new", "Some", "collect")


class Rust(Program):
    grammar = "rust"
    scopes = ("function_item", "mod_item", "impl_item", "closure_expression")
    lists = ("array_expression",)
    opening = r"\b(?:const|static|let)\s+(?:mut\s+)?(?P<name>\w+)[^=\n]*=\s*&?(?:vec!)?\["
    closing_mark = ";\n"

    def __init__(self, hints: Hints) -> None:
        super().__init__(hints)
        self._blocks: list[Node] = []
        self._macro: Node | None = None

    def read(self, text: str) -> list[Candidate]:
        """A macro such as lazy_static! holds its items as bare tokens, so they are parsed again."""
        found = super().read(text)
        for block in list(self._blocks):
            items = re.sub(r"\bstatic\s+ref\b", "static", text_of(block)[1:-1])
            found += self.read_part(items, self.line(block))
        return found

    def bindings(self, node: Node) -> Iterator[Binding]:
        field = node.child_by_field_name
        if node.type in ("const_item", "static_item", "enum_variant"):
            yield Binding(
                text_of(field("name")), node, field("value"), "mut " not in text_of(node)[:30]
            )
        elif node.type in ("let_declaration", "parameter"):
            yield Binding(text_of(field("pattern")), node, field("value"))
        elif node.type == "for_expression":
            yield Binding(text_of(field("pattern")), node, None)
        elif node.type in ("assignment_expression", "compound_assignment_expr"):
            name, is_indexed, _ = text_of(field("left")).removeprefix("self.").partition("[")
            if is_indexed or node.type != "assignment_expression":
                self.changes.setdefault(name, self.line(node))
            else:
                yield Binding(name, node, field("right"))
        elif node.type == "field_expression" and re.fullmatch(
            "push|extend.*|reverse|sort.*|swap|rotate.*|shuffle|insert|remove",
            text_of(field("field")),
        ):
            self.changes.setdefault(text_of(field("value")), self.line(node))
        elif node.type == "macro_invocation" and text_of(node).endswith("}"):
            self._blocks.append(node.children[-1])

    def look_up(self, name: str, node: Node) -> Value:
        return super().look_up(name, self._macro or node)

    def on_array_expression(self, node: Node) -> Value:
        elements = children(node)
        if any(element.type == "attribute_item" for element in elements):
            return Unknown("an attribute such as #[cfg] decides which values it has", True)
        if length := node.child_by_field_name("length"):
            return self.repeat(
                Items([self.value(elements[0])], self.line(node)), self.value(length)
            )
        return self.items(node)

    def on_tuple_expression(self, node: Node) -> Value:
        return self.items(node)

    def on_macro_invocation(self, node: Node) -> Value:
        if text_of(node.child_by_field_name("macro")) != "vec":
            return self.unknown(node)
        root = parse(self.grammar, f"const X: T = [{text_of(node.children[-1])[1:-1]}];")
        outer = self._macro, self.line_offset
        self._macro, self.line_offset = self._macro or node, self.line(node) - 1
        value = self.field(root.children[0], "value")
        self._macro, self.line_offset = outer
        return value

    def on_reference_expression(self, node: Node) -> Value:
        return self.field(node, "value")

    def on_type_cast_expression(self, node: Node) -> Value:
        value = self.field(node, "value")
        converted = self.cast(text_of(node.child_by_field_name("type")), value)
        return value if converted is None else converted

    def on_scoped_identifier(self, node: Node) -> Value:
        return self.member(text_of(node.child_by_field_name("name")), node)

    def on_index_expression(self, node: Node) -> Value:
        return self.element(self.value(children(node)[0]), self.value(children(node)[-1]))

    def on_struct_expression(self, node: Node) -> Value:
        fields = [
            f for f in children(node.child_by_field_name("body")) if f.type == "field_initializer"
        ]
        pairs = [(text_of(f.child_by_field_name("field")), self.field(f, "value")) for f in fields]
        return Fields(pairs, self.line(node))

    def on_call_expression(self, node: Node) -> Value:
        function, given = node.children[0], self.arguments(node.child_by_field_name("arguments"))
        name = re.split(r"[.:]", text_of(function))[-1]
        if function.type == "field_expression":
            given.insert(0, self.field(function, "value"))
        if name == "repeat" and len(given) == 2:
            return self.repeat(*given)
        if len(given) == 1 and isinstance(only := given[0], Items):
            if name == "concat":
                return self.join(only.values)
            if name in _CONVERSIONS:
                return replace(only)
            if name == "len":
                return len(only.values)
        if function.type == "field_expression" and isinstance(given[0], Items):
            return failed(given[0], otherwise=f"the result of {name}() is not worked out")
        return self.passed_to(name, node, [("", value) for value in given])
