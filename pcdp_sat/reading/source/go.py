"""Go."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tree_sitter import Node

from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.source.program import Binding, Program
from pcdp_sat.reading.source.syntax import children, text_of
from pcdp_sat.reading.values import Fields, Items, Value

_ASSIGNMENTS = ("short_var_declaration", "assignment_statement", "range_clause")
_LIST_TYPES = ("slice_type", "array_type", "implicit_length_array_type")


class Go(Program):
    grammar = "go"
    has_octal = True
    scopes = ("function_declaration", "method_declaration", "func_literal")
    lists = ("composite_literal",)
    opening = r"(?:\bvar\s+|^[ \t]*)(?P<name>\w+)[^=\n]*=[ \t]*\[[^{\n]*\{"

    def __init__(self, hints: Hints) -> None:
        super().__init__(hints)
        self._iota: Value = 0
        self._type: Node | None = None

    def bindings(self, node: Node) -> Iterator[Binding]:
        if node.type == "const_declaration":
            values: list[Node] = []
            for spec in children(node):  # a constant with no value repeats the last expression
                values = children(spec.child_by_field_name("value")) or values
                yield from self._paired(spec, spec.children_by_field_name("name"), values)
        elif node.type in ("var_spec", "parameter_declaration"):
            values = children(node.child_by_field_name("value"))
            yield from self._paired(node, node.children_by_field_name("name"), values)
        elif node.type in _ASSIGNMENTS:
            names = children(node.child_by_field_name("left"))
            is_plain = text_of(node.child_by_field_name("operator")) in ("", "=")
            for name in names:
                if name.type == "index_expression" or not is_plain:
                    self.changes.setdefault(text_of(name).partition("[")[0], self.line(node))
            is_given = is_plain and node.type != "range_clause"
            yield from self._paired(
                node, names, children(node.child_by_field_name("right")) * is_given
            )
        elif node.type in ("inc_statement", "dec_statement"):
            self.changes.setdefault(text_of(node.children[0]).partition("[")[0], self.line(node))

    def _paired(self, statement: Node, names: list[Node], values: list[Node]) -> Iterator[Binding]:
        names = [name for name in names if name.is_named]
        for i, name in enumerate(names):
            value = values[i] if len(values) == len(names) else None
            yield Binding(text_of(name), statement, value, statement.type == "const_spec")

    def evaluate(self, binding: Binding) -> Value:
        outer = self._iota
        if binding.is_constant:
            self._iota = children(binding.statement.parent).index(binding.statement)
        value, self._iota = super().evaluate(binding), outer
        return value

    def on_iota(self, node: Node) -> Value:
        return self._iota

    def on_index_expression(self, node: Node) -> Value:
        return self.element(self.field(node, "operand"), self.field(node, "index"))

    def on_composite_literal(self, node: Node) -> Value:
        outer, self._type = self._type, node.child_by_field_name("type")
        value, self._type = self.field(node, "body"), outer
        return value

    def on_literal_value(self, node: Node) -> Value:
        """The literals inside another leave their type out."""
        kind, field = self._type, self._type.child_by_field_name if self._type else lambda _: None
        self._type = field("element") or field("value")
        elements = [
            e if e.type == "keyed_element" else (children(e) or [e])[0] for e in children(node)
        ]
        keys = [
            e.child_by_field_name("key") if e.type == "keyed_element" else None for e in elements
        ]
        if not any(keys):
            value = self.items(node, elements)
        elif kind and kind.type in _LIST_TYPES:
            positions = [key and self.value(key) for key in keys]
            value = self.placed(node, zip(positions, map(self.spread, elements), strict=True))
        else:
            names = [text_of(key).strip('"') for key in keys]
            value = Fields(
                list(zip(names, map(self.value, elements), strict=True)), self.line(node)
            )
        self._type, length = kind, self.value(field("length"))
        if isinstance(value, Items) and isinstance(length, int):
            return replace(value, declared=length)
        return value

    def on_keyed_element(self, node: Node) -> Value:
        return self.field(node, "value")

    def on_literal_element(self, node: Node) -> Value:
        return self.on_parenthesized_expression(node)

    def spread(self, node: Node) -> Sequence[Value]:
        if node.type != "variadic_argument":
            return super().spread(node)
        inner = self.value(node.children[0])
        return (
            inner.values if isinstance(inner, Items) and self.afford(len(inner.values)) else [inner]
        )

    def on_call_expression(self, node: Node) -> Value:
        name, given = (
            text_of(node.children[0]),
            self.arguments(node.child_by_field_name("arguments")),
        )
        if name == "append" and given:
            return self.join([given[0], Items(given[1:])])
        if name == "len" and given and isinstance(given[0], Items):
            return len(given[0].values)
        if len(given) == 1 and (converted := self.cast(name, given[0])) is not None:
            return converted
        return self.passed_to(name, node, [("", value) for value in given])
