"""Go. A constant without a type is exact, and any other number must fit its type."""

import re
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache

from tree_sitter import Node

from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.source.calls import looks_like_a_type, result_of_call
from pcdp_sat.reading.source.changes import is_changing, is_harmless
from pcdp_sat.reading.source.machine import (
    FLOAT,
    SHIFTS,
    SIGNED,
    UNSIGNED,
    Meaning,
    NumberType,
    Scalar,
    TypedItems,
    calculate,
    element_of,
    fitted,
    label_of,
)
from pcdp_sat.reading.source.program import (
    Binding,
    Program,
    Scope,
    Site,
    children,
    line_of,
    name_of,
    number,
    part,
    shown_name,
    text_of,
)
from pcdp_sat.reading.source.remarks import missing_type_remark, unknown_length_remark
from pcdp_sat.reading.values import (
    Fields,
    Items,
    UncertainError,
    Unknown,
    in_their_places,
    not_a_number,
    refuse,
)

_TYPES = {
    **{f"int{bits}": SIGNED[bits] for bits in (8, 16, 32, 64)},
    **{f"uint{bits}": UNSIGNED[bits] for bits in (8, 16, 32, 64)},
    **{f"float{bits}": FLOAT[bits] for bits in (32, 64)},
    "byte": UNSIGNED[8],
    "rune": SIGNED[32],
    "int": SIGNED[64],
    "uint": UNSIGNED[64],
}
_LIST_TYPES = ("slice_type", "array_type", "implicit_length_array_type")
_MOST_ALIASES = 20


def read(text: str, hints: Hints) -> list[Candidate]:
    return _Go(text, hints).tables()


class _Go(Program):
    grammar = "go"
    scope_kinds = (
        *("function_declaration", "method_declaration", "func_literal", "block", "if_statement"),
        *("for_statement", "expression_switch_statement", "type_switch_statement"),
        *("expression_case", "type_case", "default_case", "communication_case", "function_type"),
        "interface_type",
    )
    list_kinds = ("composite_literal",)
    opening = re.compile(
        r"(?:\bvar\s+|^[ \t]*)(?P<name>\w++)[^=\n]*+=[ \t]*\[[^{\n]*+\{", re.MULTILINE
    )

    def scope_name(self, node: Node) -> str:
        return text_of(node.child_by_field_name("name"))

    def bindings(self, node: Node, scope: Scope) -> Iterator[Binding]:
        field = node.child_by_field_name
        if node.type == "const_declaration":
            yield from _constants(node, scope)
        elif node.type in ("var_spec", "parameter_declaration", "variadic_parameter_declaration"):
            names = node.children_by_field_name("name")
            for binding in _paired("variable", node, scope, names, field("value")):
                yield replace(binding, type=field("type"))
        elif node.type == "short_var_declaration":
            yield from _paired("variable", node, scope, children(field("left")), field("right"))
        elif node.type in ("range_clause", "receive_statement"):
            yield from _paired("variable", node, scope, children(field("left")), None)
        elif node.type == "assignment_statement" and text_of(field("operator")) == "=":
            names = [name.child_by_field_name("field") or name for name in children(field("left"))]
            assigned = _paired("assignment", node, scope, names, field("right"))
            yield from (binding for binding in assigned if binding.name.isidentifier())
        elif node.type in ("type_spec", "type_alias"):
            yield Binding("type", text_of(field("name")), node, scope, type=field("type"))
        elif node.type == "function_declaration":
            yield Binding("function", text_of(field("name")), node, scope)

    def changes(self, node: Node) -> Iterator[tuple[Node, bool]]:
        if node.type == "assignment_statement":
            yield from ((target, True) for target in children(node.child_by_field_name("left")))
        elif node.type in ("inc_statement", "dec_statement"):
            yield node.children[0], True
        elif node.type == "unary_expression" and node.children[0].type == "&":
            yield node.children[-1], True
        elif node.type == "call_expression":
            name = name_of(node.children[0])
            given = children(node.child_by_field_name("arguments"))
            lists = [argument for argument in given if argument.type != "index_expression"]
            if name == "copy" or (name != "append" and is_changing(name)):
                if lists:
                    yield lists[0], True
            elif name not in ("append", "cap") and not is_harmless(name):
                yield from ((argument, False) for argument in lists)

    def initial_value(self, binding: Binding, site: Site, expected: object) -> Meaning:
        assert binding.value
        value = self.evaluate(binding.value, site)
        if not isinstance(value, Scalar):
            return value
        if binding.type:
            return _converted(value, self._type(binding.type, site))
        if binding.role == "constant" or value.type:
            return value
        return _converted(value, _TYPES["int" if value.is_whole else "float64"])

    def _type(self, node: Node | None, site: Site) -> NumberType | Node | None:
        """Through the names that the file gives to types."""
        for _ in range(_MOST_ALIASES):
            if node is None or node.type not in ("type_identifier", "identifier"):
                break
            found = self.bindings_of(text_of(node), site)
            if not found:
                return _TYPES.get(text_of(node), node)
            node = found[0].type if found[0].role == "type" else None
        return node

    def evaluate(self, node: Node, site: Site, expected: object = None) -> Meaning:
        match node.type:
            case "int_literal" | "float_literal":
                return _literal(text_of(node))
            case "iota":
                return Scalar(site.iota)
            case "identifier":
                return self.value_of(text_of(node), self.bindings_of(text_of(node), site))
            case "parenthesized_expression" | "literal_element" if len(children(node)) == 1:
                return self.evaluate(children(node)[0], site, expected)
            case "unary_expression":
                return _unary(node.children[0].type, self.evaluate(part(node, "operand"), site))
            case "binary_expression":
                left = number(self.evaluate(part(node, "left"), site))
                right = number(self.evaluate(part(node, "right"), site))
                return _binary(part(node, "operator").type, left, right)
            case "index_expression":
                items = self.evaluate(part(node, "operand"), site)
                return element_of(items, self.evaluate(part(node, "index"), site))
            case "composite_literal":
                return self._literal_value(part(node, "body"), site, part(node, "type"))
            case "literal_value":
                return self._literal_value(
                    node, site, expected if isinstance(expected, Node) else None
                )
            case "call_expression":
                return self._call(node, site)
        return not_a_number(text_of(node))

    def _literal_value(self, node: Node, site: Site, written: Node | None) -> Meaning:
        """The literals inside another leave their type out."""
        kind = self._type(written, site)
        shape = kind if isinstance(kind, Node) else None
        field = shape.child_by_field_name if shape else lambda _: None
        is_list = shape is not None and shape.type in _LIST_TYPES
        element = self._type(field("element"), site)
        keys, values = self._entries(node, site, field("element") or field("value"))
        store = cache(lambda value: _stored(value, element))  # a long table has few channels
        values = list(map(store, values))
        if any(keys) and not is_list:
            names = [_key_name(key, position) for position, key in enumerate(keys, 1)]
            return Fields(list(zip(names, map(label_of, values), strict=True)), line_of(node))
        if any(keys):
            positions = (key and label_of(self.attempt(key, site)) for key in keys)
            values = in_their_places(zip(positions, values, strict=True))
        items = self.list_of(node, values, element if isinstance(element, NumberType) else None)
        if length := field("length"):
            if isinstance(declared := label_of(self.attempt(length, site)), int):
                return replace(items, declared=declared)
            return items.with_remarks(unknown_length_remark(shown_name(length)))
        if written and shape and not is_list and shape.type != "struct_type":
            return items.with_remarks(missing_type_remark(shown_name(written)))
        return items

    def _entries(
        self, node: Node, site: Site, kind: Node | None
    ) -> tuple[list[Node | None], list[Meaning]]:
        keys: list[Node | None] = []
        values: list[Meaning] = []
        for child in children(node):
            if run := self.run_in(child):
                keys += [None] * len(run)
                values += map(_exact, run)
            elif child.type == "keyed_element":
                keys.append(part(child, "key"))
                values.append(self.attempt(part(child, "value"), site, kind))
            else:
                keys.append(None)
                values.append(self.attempt(child, site, kind))
        return keys, values

    def _call(self, node: Node, site: Site) -> Meaning:
        function = part(node, "function")
        arguments = children(part(node, "arguments"))
        name = name_of(function)
        found = self.bindings_of(name, site) if name else []
        kind = self._type(function, site)
        is_spread = bool(arguments) and arguments[-1].type == "variadic_argument"
        if is_spread:
            arguments[-1] = arguments[-1].children[0]
        given = [self.attempt(argument, site) for argument in arguments]
        match name if not found else "", given:
            case _, [value] if isinstance(kind, NumberType):
                return _converted(number(value), kind)
            case "len", [Items(remarks=()) as items]:
                return Scalar(items.declared or len(items.values), _TYPES["int"])
            case "append", [first, *rest]:
                element = first.element if isinstance(first, TypedItems) else None
                added = Items([label_of(_stored(value, element)) for value in rest])
                joined = self.join([first, *rest] if is_spread else [first, added])
                return replace(joined, is_computed=True) if isinstance(joined, Unknown) else joined
        is_type = found[0].role == "type" if found else looks_like_a_type(name)
        values = [("", label_of(value)) for value in given]
        return result_of_call(shown_name(function), values, is_type)


def _constants(declaration: Node, scope: Scope) -> Iterator[Binding]:
    """One with no value repeats the last expression, with the next iota."""
    source = declaration
    for iota, spec in enumerate(children(declaration)):
        if spec.child_by_field_name("value"):
            source = spec
        names = spec.children_by_field_name("name")
        field = source.child_by_field_name
        for binding in _paired("constant", spec, scope, names, field("value")):
            yield replace(binding, type=field("type"), iota=iota)


@lru_cache(maxsize=1 << 16, typed=True)
def _exact(value: int | float) -> Scalar:
    return Scalar(Fraction(repr(value)) if isinstance(value, float) else value)


def _paired(
    role: str, statement: Node, scope: Scope, names: list[Node], given: Node | None
) -> Iterator[Binding]:
    """Inside a function, a name holds from the end of its statement."""
    names = [name for name in names if name.is_named]
    values = children(given)
    for i, name in enumerate(names):
        value = values[i] if len(values) == len(names) else None
        start = statement.end_byte if scope.parent else 0
        yield Binding(role, text_of(name), statement, scope, value, visible_from=start)


def _key_name(key: Node | None, position: int) -> str:
    name = text_of(key).strip('"`')
    return name if re.fullmatch(r"[\w. -]{1,60}", name) else f"entry{position}"


def _literal(word: str) -> Scalar:
    digits = word.replace("_", "").lower()
    if len(digits) < 100 and re.fullmatch(r"0x[\da-f]+|0b[01]+|0o?[0-7]*|[1-9]\d*", digits):
        return Scalar(int(digits, 8 if re.match(r"0\d", digits) else 0))
    if len(digits) < 100 and re.fullmatch(r"(\d+\.\d*|\.\d+|\d+(?=e))(e[-+]?\d{1,2})?", digits):
        return Scalar(Fraction(digits))
    raise UncertainError(not_a_number(word))


def _converted(operand: Scalar, kind: NumberType | Node | None) -> Scalar:
    if isinstance(kind, NumberType):
        return fitted(operand.value, kind)._replace(missing_type=operand.missing_type)
    return operand._replace(missing_type=shown_name(kind)) if kind else operand


def _stored(value: Meaning, element: NumberType | Node | None) -> Meaning:
    try:
        return _converted(value, element) if isinstance(value, Scalar) else value
    except UncertainError as error:
        return error.unknown


def _unary(symbol: str, operand: Meaning) -> Meaning:
    if symbol in ("&", "*") and isinstance(operand, Items | Fields):
        return operand
    value = number(operand)
    if symbol in ("+", "-"):
        return _binary(symbol, Scalar(0), value)
    if symbol != "^":
        refuse(f"{symbol!r} is not worked out")
    all_ones = -1
    if value.type and not value.type.is_signed and value.type.bits < 64:
        all_ones = value.type.values[-1]
    return _binary("^", value, Scalar(all_ones))


def _binary(symbol: str, left: Scalar, right: Scalar) -> Scalar:
    if symbol in SHIFTS:
        kind = left.type
        if right.type and not kind:
            refuse("the type of a shift by a typed number depends on what is around it")
    elif kind := left.type or right.type:
        left, right = _converted(left, kind), _converted(right, kind)
    value = calculate(symbol, left, right)
    result = fitted(value, kind) if kind else Scalar(value)
    return result._replace(missing_type=left.missing_type or right.missing_type)
