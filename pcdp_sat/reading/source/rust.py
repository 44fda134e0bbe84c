"""Rust. Arithmetic never wraps round, so a type shows only in `<<`, `!`, `as` and floats."""

import math
import re
from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from tree_sitter import Node

from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.source.calls import looks_like_a_type, result_of_call
from pcdp_sat.reading.source.changes import is_changing
from pcdp_sat.reading.source.machine import (
    FLOAT,
    SHIFTS,
    SIGNED,
    UNSIGNED,
    Exact,
    Meaning,
    NumberType,
    Scalar,
    calculate,
    element_of,
    fitted,
    label_of,
    wrapped,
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
from pcdp_sat.reading.values import Fields, Items, UncertainError, not_a_number, refuse

_TYPES = {
    **{f"i{bits}": kind for bits, kind in SIGNED.items()},
    **{f"u{bits}": kind for bits, kind in UNSIGNED.items()},
    **{f"f{bits}": kind for bits, kind in FLOAT.items()},
    "isize": NumberType("an isize", 32, is_portable=False),
    "usize": NumberType("a usize", 32, is_signed=False, is_portable=False),
}
_LITERAL = re.compile(
    r"(?:(0x[\da-fA-F]+|0b[01]+|0o[0-7]+|\d+)|(\d++(?:\.\d*)?(?:[eE][-+]?\d{1,2})?))([iuf](?:\d+|size))?"
)
_SAME_LIST = re.compile(
    r"to_vec|to_owned|into|clone|as_slice|Some|(\w+::)*(Vec|VecDeque)::from"
    r"|(\w+::)*(Box|Rc|Arc|Cell|RefCell|Mutex|RwLock)::new"
)
_PATTERNS = ("parameter", "for_expression", "let_condition", "match_arm")
_LAZY = "lazy_static"


def read(text: str, hints: Hints) -> list[Candidate]:
    """The grammar leaves the inside of a macro unparsed, so two common ones are spelt out."""
    text = re.sub(r"\bvec!\s*\[", lambda macro: "&[" + "\n" * macro[0].count("\n"), text)
    text = re.sub(rf"\b(?:{_LAZY}::)?{_LAZY}!(?=\s*\{{)", f"mod {_LAZY}", text)
    return _Rust(re.sub(r"\bstatic[ \t]+ref\b", "static", text), hints).tables()


class _Rust(Program):
    """The expected type of a list is that of its numbers, however deep they lie."""

    grammar = "rust"
    scope_kinds = (
        *("function_item", "mod_item", "impl_item", "trait_item", "enum_item", "block"),
        *("closure_expression", "function_signature_item"),
    )
    list_kinds = ("array_expression",)
    opening = re.compile(r"\b(?:const|static|let)\s+(?:mut\s+)?(?P<name>\w++)[^=\n]*+=\s*&*\[")

    def __init__(self, text: str, hints: Hints) -> None:
        super().__init__(text, hints)
        self._type_of = cache(self._stated_type)

    def scope_name(self, node: Node) -> str:
        name = node.child_by_field_name("name") or node.child_by_field_name("type")
        return "" if text_of(name) == _LAZY else re.split(r"\W", text_of(name))[0]

    def bindings(self, node: Node, scope: Scope) -> Iterator[Binding]:
        field = node.child_by_field_name
        name, value, kind = text_of(field("name")), field("value"), field("type")
        if node.type in ("const_item", "static_item", "enum_variant"):
            is_mutable = any(child.type == "mutable_specifier" for child in node.children)
            yield Binding("variable" if is_mutable else "constant", name, node, scope, value, kind)
        elif node.type == "let_declaration" and (pattern := field("pattern")):
            value = value if pattern.type == "identifier" else None
            for name in _names_in(pattern):
                yield Binding("variable", name, node, scope, value, kind, node.end_byte)
        elif node.type in (*_PATTERNS, "closure_parameters", "use_declaration", "const_parameter"):
            # They may hide a name for longer than they should, which can only cost a refusal.
            for name in _names_in(field("pattern") or node):
                yield Binding("variable", name, node, scope, visible_from=node.start_byte + 1)
        elif node.type == "assignment_expression" and (left := field("left")):
            if (name := text_of(left.child_by_field_name("field") or left)).isidentifier():
                yield Binding("assignment", name, node, scope, field("right"))
        elif node.type == "type_item":
            yield Binding("type", name, node, scope, type=kind)
        elif node.type == "function_item":
            yield Binding("function", name, node, scope)

    def changes(self, node: Node) -> Iterator[tuple[Node, bool]]:
        if node.type in ("assignment_expression", "compound_assignment_expr"):
            yield node.children[0], True
        elif node.type == "reference_expression" and node.children[1].type == "mutable_specifier":
            yield node.children[-1], True
        elif node.type == "field_expression" and is_changing(text_of(node.children[-1])):
            yield node.children[0], True

    def initial_value(self, binding: Binding, site: Site, expected: object) -> Meaning:
        assert binding.value
        if binding.statement.type == "enum_variant":
            return self.evaluate(binding.value, site, SIGNED[64])
        return self.evaluate(binding.value, site, self._number_type(binding.type, site) or expected)

    def _number_type(self, node: Node | None, site: Site) -> NumberType | None:
        """Of a number, or of those in an array, a slice or a Vec."""
        if node is None or node.type in ("tuple_type", "function_type"):
            return None
        if node.type in ("primitive_type", "type_identifier"):
            aliases = [b for b in self.bindings_of(text_of(node), site) if b.role == "type"]
            if len(aliases) == 1 and aliases[0].type != node:
                return self._number_type(aliases[0].type, site)
            return _TYPES.get(text_of(node))
        if node.type == "generic_type":
            is_list = re.search(r"\b(Vec|VecDeque|Box|Option)$", text_of(node.children[0]))
            return self._number_type(children(node.children[-1])[0], site) if is_list else None
        inner = node.child_by_field_name("element") or node.child_by_field_name("type")
        return self._number_type(inner, site)

    def _stated_type(self, node: Node, site: Site) -> NumberType | None:
        """What an expression says of its own type. Its bare literals then take that too."""
        match node.type:
            case "integer_literal" | "float_literal":
                literal = _LITERAL.fullmatch(text_of(node).replace("_", ""))
                return _TYPES.get(literal[3]) if literal else None
            case "type_cast_expression":
                return self._number_type(part(node, "type"), site)
            case "identifier" | "scoped_identifier" | "index_expression" | "call_expression":
                value = self.attempt(node, site)
                return value.type if isinstance(value, Scalar) else getattr(value, "element", None)
            case "binary_expression" if part(node, "operator").type in SHIFTS:
                return self._type_of(part(node, "left"), site)
            case (
                "binary_expression"
                | "unary_expression"
                | "parenthesized_expression"
                | "array_expression"
                | "reference_expression"
            ):
                inner = children(node)
                if node.child_by_field_name("length"):  # [value; length]
                    inner = inner[:1]
                return next(filter(None, (self._type_of(child, site) for child in inner)), None)
        return None

    def evaluate(self, node: Node, site: Site, expected: object = None) -> Meaning:
        kind = expected if isinstance(expected, NumberType) else self._own_type(node, site)
        match node.type:
            case "integer_literal" | "float_literal":
                return _literal(text_of(node), kind)
            case "identifier":
                return self.value_of(text_of(node), self.bindings_of(text_of(node), site), kind)
            case "scoped_identifier":
                return self.value_of(shown_name(node), self._members(node, site), kind)
            case "parenthesized_expression" | "reference_expression":
                return self.evaluate(children(node)[-1], site, kind)
            case "unary_expression":
                return self._unary(node, site, kind)
            case "binary_expression":
                return self._binary(node, site, kind)
            case "type_cast_expression":
                return self._cast(node, site)
            case "index_expression":
                items, index = children(node)
                return element_of(self.evaluate(items, site, kind), self.evaluate(index, site))
            case "array_expression" | "tuple_expression":
                return self._list(node, site, kind if node.type == "array_expression" else None)
            case "struct_expression":
                fields = [f for f in children(part(node, "body")) if f.type == "field_initializer"]
                values = [label_of(self.attempt(part(f, "value"), site)) for f in fields]
                names = [text_of(part(f, "field")) for f in fields]
                return Fields(list(zip(names, values, strict=True)), line_of(node))
            case "call_expression":
                return self._call(node, site, kind)
        return not_a_number(text_of(node))

    def _own_type(self, node: Node, site: Site) -> NumberType | None:
        is_compound = node.type in ("binary_expression", "unary_expression", "array_expression")
        return self._type_of(node, site) if is_compound else None

    def _members(self, node: Node, site: Site) -> list[Binding]:
        """Of `Owner::NAME`, if the file defines that owner."""
        owner = name_of(part(node, "path")).rpartition(":")[2]
        name = text_of(part(node, "name"))
        scope = site.scope
        if owner in ("Self", "crate"):
            while scope.parent and (owner, scope.kind) != ("Self", "impl_item"):
                scope = scope.parent
            if not scope.parent:
                return scope.bindings.get(name, []) if owner == "crate" else []
            owner = scope.name
        scopes = self.named_scopes.get(owner, []) if owner else []
        return [binding for scope in scopes for binding in scope.bindings.get(name, ())]

    def _unary(self, node: Node, site: Site, kind: NumberType | None) -> Meaning:
        symbol, inner = node.children[0].type, node.children[-1]
        if symbol == "-" and inner.type.endswith("_literal"):
            return _literal(text_of(inner), kind, sign=-1)  # -128 fits where 128 does not
        operand = self.evaluate(inner, site, kind)
        if symbol == "*":
            return operand
        value, kind, _ = number(operand)
        if symbol == "-":
            return _typed(-value, kind)
        if not (kind and isinstance(value, int)):
            refuse("the result of '!' depends on a type that is not stated")
        return wrapped(~value, kind)

    def _binary(self, node: Node, site: Site, kind: NumberType | None) -> Scalar:
        symbol = part(node, "operator").type
        left = number(self.evaluate(part(node, "left"), site, kind))
        right = number(self.evaluate(part(node, "right"), site, None if symbol in SHIFTS else kind))
        value = calculate(symbol, left, right)
        if symbol == "<<" and left.type:
            return wrapped(int(value), left.type)
        if symbol == "<<" and int(value) not in SIGNED[8].values:
            refuse("the result of '<<' depends on a type that is not stated")
        return _typed(value, left.type)

    def _cast(self, node: Node, site: Site) -> Scalar:
        inner = part(node, "value")
        kind = self._number_type(part(node, "type"), site)
        if not kind:
            refuse(
                f"it is cast to {shown_name(part(node, 'type'))}, which is no known type of numbers"
            )
        is_bare = re.fullmatch(r"[-!(\s]*[\d.][\w.]*[)\s]*", text_of(inner))
        # The type of the cast reaches a bare literal. Any other whole number is an i32 by default.
        default = kind if is_bare and not kind.is_float else SIGNED[32]
        value = number(self.evaluate(inner, site, self._type_of(inner, site) or default)).value
        if isinstance(value, int) and not kind.is_float:
            return wrapped(value, kind)
        if kind.is_float:
            return fitted(value, kind)
        # A float is cut off, and then clipped to the type.
        whole = math.trunc(value) if kind.is_signed else max(math.trunc(value), 0)
        if kind.is_portable:
            whole = min(max(whole, kind.values[0]), kind.values[-1])
        return fitted(whole, kind)

    def _list(self, node: Node, site: Site, kind: NumberType | None) -> Meaning:
        elements = children(node)
        if any(element.type == "attribute_item" for element in elements):
            refuse("an attribute such as #[cfg] decides which values it has", is_list=True)
        if length := node.child_by_field_name("length"):
            first = self.list_of(node, [self.attempt(elements[0], site, kind)], kind)
            return self.repeat(first, label_of(self.attempt(length, site, _TYPES["usize"])))
        values: list[Meaning] = []
        typed = cache(lambda value: _typed(value, kind))
        for element in elements:
            if run := self.run_in(element):
                try:
                    values += map(typed, run)
                except UncertainError as error:
                    values.append(error.unknown)
            else:
                values.append(self.attempt(element, site, kind))
        return self.list_of(node, values, kind)

    def _call(self, node: Node, site: Site, kind: NumberType | None) -> Meaning:
        function = part(node, "function")
        arguments = children(part(node, "arguments"))
        if function.type == "field_expression":
            name = shown = text_of(part(function, "field"))
            arguments = [part(function, "value"), *arguments]
        else:
            name = name_of(function)
            shown = shown_name(function)
        is_own = function.type == "identifier" and any(
            b.role == "function" for b in self.bindings_of(name, site)
        )
        keeps_type = name in ("repeat", "concat") or (_SAME_LIST.fullmatch(name) and not is_own)
        given = []
        for i, argument in enumerate(arguments):
            expected = kind if keeps_type and i == 0 else None
            given.append(self.attempt(argument, site, expected))
        match "" if is_own else name, given:
            case "repeat", [Items() as items, times]:
                return self.repeat(items, label_of(times))
            case "concat", [Items() as items]:
                return self.join(items.values)
            case "len", [Items() as items]:
                return Scalar(len(items.values), _TYPES["usize"])
            case _, [Items() as items] if keeps_type:
                return items
        is_type = not is_own and looks_like_a_type(name)
        return result_of_call(shown, [("", label_of(value)) for value in given], is_type)


def _names_in(pattern: Node) -> Iterator[str]:
    waiting = [pattern]
    while waiting:
        node = waiting.pop()
        if node.type in ("identifier", "shorthand_field_identifier"):
            yield text_of(node)
        waiting += node.named_children


def _typed(value: Exact, kind: NumberType | None) -> Scalar:
    """A whole number never becomes a float by itself, nor the other way round."""
    is_float = not isinstance(value, int)
    if kind and kind.is_float == is_float:
        return fitted(value, kind)
    return Scalar(fitted(value, FLOAT[64]).value if is_float else value)


def _literal(word: str, kind: NumberType | None, sign: int = 1) -> Scalar:
    literal = _LITERAL.fullmatch(word.replace("_", "")) if len(word) < 100 else None
    if not literal or (literal[3] and literal[3] not in _TYPES):
        raise UncertainError(not_a_number(word))
    whole, real, suffix = literal.groups()
    value: Exact = Fraction(real) if real else int(whole, 10 if whole.isdigit() else 0)
    return fitted(sign * value, _TYPES[suffix]) if suffix else _typed(sign * value, kind)
