"""C, C++ and Arduino.

Compilers' extensions and unexpanded macros often spoil the tree of a whole file. So that tree
only says where the lists, the constants and the scopes are, and each value is parsed by itself.
"""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from tree_sitter import Node

from pcdp_sat.reading.candidates import Candidate, candidates_in
from pcdp_sat.reading.choosing import ask_about
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.source.evaluator import CUT_SHORT, Evaluator
from pcdp_sat.reading.source.preprocessor import Branch, Preprocessor, unsettled
from pcdp_sat.reading.source.syntax import (
    ancestors,
    children,
    closing,
    parse,
    text_of,
    without_runs,
)
from pcdp_sat.reading.values import Fields, Items, Unknown, Value, failed, is_number

_SCOPES = ("namespace_definition", "class_specifier", "struct_specifier", "function_definition")
_ATTRIBUTE = re.compile(
    r"\[\[.*?\]\]|(?:__attribute__|alignas|__declspec|__aligned|__at)\s*\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"
    r"|\b(?:PROGMEM|[A-Z]+_ATTR)\b"
)
_ARRAY = re.compile(r"([A-Za-z_][\w:.>-]*)\s*((?:\[[^\[\]]*\]\s*)+)[^\[\]]*$")
_VARIABLE = re.compile(r"([A-Za-z_][\w:.]*(?:->\w+)*)[\s(]*$")
_LAST_LINE = 1 << 40


class C(Evaluator):
    has_octal = True

    def __init__(self, hints: Hints) -> None:
        super().__init__()
        self._hints = hints
        self._preprocessor = Preprocessor(hints.macros, lambda test: self._parsed(test, 0))
        self._constants: dict[str, list[Node]] = defaultdict(list)
        self._values: dict[Node, Value] = {}
        self._site: Node | None = None
        """Where in the whole file's tree the value that is being worked out lies."""

    def read(self, source: str) -> list[Candidate]:
        code = without_runs(self._preprocessor.run(source), True, self.runs)
        code = code.encode("ascii", "replace").decode()  # so that bytes and letters count alike
        root = parse("cpp", code)
        starts = {*self._survey(root), *(m.end() - 1 for m in re.finditer(r"=\s*\{", code))}
        breaks, found, end = [m.start() for m in re.finditer("\n", code)], [], 0
        for start in sorted(starts):
            if start >= end:
                self._site = root.descendant_for_byte_range(start, start + 1)
                end = closing(code, start) or start
                found += self._initializer(code, start, end, breaks)
        self._site = root
        changes = {
            m[1]: m.start() for m in re.finditer(r"[;{})]\s*(\w+)\[[^\]]*\]\s*[-+^|]?=[^={]", code)
        }
        for i, table in enumerate(found):
            if table.name in changes:
                line = bisect_left(breaks, code.index(table.name, changes[table.name])) + 1
                remark = f"line {line} changes {table.name}, and that is not followed"
                found[i] = replace(table, remarks=(*table.remarks, remark))
        return sorted([*found, *self._macro_lists()], key=lambda candidate: candidate.line)

    def _survey(self, root: Node) -> Iterator[int]:
        """Note the constants, and yield where each list starts."""
        waiting = [root]
        while waiting:
            node = waiting.pop()
            if (kind := node.type) == "initializer_list":
                yield node.start_byte
                continue
            if kind in (
                "enumerator",
                "init_declarator",
                "field_declaration",
                "parameter_declaration",
            ):
                name = node.child_by_field_name("name") or node.child_by_field_name("declarator")
                self._constants[text_of(name).partition("[")[0].strip()].append(node)
            if kind != "expression_statement" or b"{" in (node.text or b""):
                waiting += node.named_children

    def _initializer(self, code: str, start: int, end: int, breaks: list[int]) -> list[Candidate]:
        head = re.split("[;{}]", code[max(start - 500, 0) : start])[-1]
        name, sizes = _declared(head)
        first, last = bisect_left(breaks, start) + 1, bisect_left(breaks, end) + 1
        line = first - (head[head.rfind(name.rpartition(".")[2]) :].count("\n") if name else 0)
        place = Candidate(
            name=name, line=line, last_line=last, scope=self._scope(), is_minor=not name
        )
        place = replace(place, macros=_macros_of(self._preprocessor.branches_at(line)))
        inside = [
            b
            for b in self._preprocessor.breaks
            if first < b.line and (b.line < last or end == start)
        ]
        if macros := _macros_of(tuple(inside)):
            return [replace(place, obstacle=f"it {ask_about(macros)}")]
        if end == start or inside:
            return [
                replace(
                    place,
                    obstacle=CUT_SHORT
                    if end == start
                    else "part of it is in another file, by #include",
                )
            ]
        lengths = [self._expanded(size, line) if size.strip() else None for size in sizes]
        value = _shaped(
            self._expanded(code[start:end], first),
            [n if isinstance(n, int) else None for n in lengths],
        )
        return candidates_in(value, place, self._hints)

    def _macro_lists(self) -> Iterator[Candidate]:
        used = set(self._preprocessor.used)
        for name, definitions in list(self._preprocessor.macros.items()):
            for macro in definitions:
                body = re.sub(r"^\(([^()]*)\)$", r"\1", macro.body or "")
                if macro.parameters is not None or not re.search(
                    r"[,{]", re.sub(r"\([^{}]*\)", "", body)
                ):
                    continue
                text = without_runs(
                    body
                    if body.endswith("}")
                    and "{" in body[: body.find(",")]
                    and closing(body, body.index("{")) == len(body)
                    else f"{{{body}}}",
                    True,
                    self.runs,
                )
                value = self._expanded(text, macro.line, _LAST_LINE)
                place = Candidate(name=name, line=macro.line, last_line=macro.last_line)
                place = replace(place, macros=_macros_of(macro.branches), is_minor=name in used)
                if isinstance(value, Items | Fields):
                    yield from candidates_in(value, place, self._hints)

    def _scope(self) -> str:
        names = []
        for node in ancestors(self._site) if self._site else ():
            if node.type in _SCOPES:
                name = node.child_by_field_name("name") or node.child_by_field_name("declarator")
                names.append(text_of(name).partition("(")[0].strip("*& ").replace("::", "."))
        return ".".join(filter(None, reversed(names)))

    def _expanded(self, text: str, line: int, macros_line: int | None = None) -> Value:
        """If the macros with parameters lead nowhere, their arguments may still be the hops."""
        expand, at = self._preprocessor.expand, macros_line or line
        value = self._parsed(full := expand(text, at), line)
        if _is_known(value) or (partial := expand(text, at, calls=False)) == full:
            return value
        return other if _is_known(other := self._parsed(partial, line)) else value

    def _parsed(self, text: str, line: int) -> Value:
        root = parse("cpp", f"auto x = {text};")
        declarator = root.children[0].child_by_field_name("declarator")
        if root.has_error or not declarator:
            cause = (
                "a value is missing between two separators"
                if re.search(r",\s*,", text)
                else "it is not valid C or C++"
            )
            words = re.findall(r"(?<![\w.])[A-Za-z_]\w*(?=\s+[\w{])|(?<=\w\s)[A-Za-z_]\w*", text)
            return Unknown(
                cause + "".join(f", unless {w} is a macro: use --define {w}=" for w in words[:1]),
                "{" in text,
            )
        outer, self.line_offset = self.line_offset, line - 1
        value, self.line_offset = self.field(declarator, "value"), outer
        return value

    def look_up(self, name: str, node: Node) -> Value:
        if macros := unsettled(name):
            return Unknown(f"it {ask_about(tuple(macros))}")
        owner, _, short = name.rpartition("::")
        rivals = self._constants.get(short, [])
        if len(rivals) > 1 and self._site:
            around = list(ancestors(self._site))
            depths = {
                rival: around.index(home) if (home := _home(rival)) in around else len(around)
                for rival in rivals
                if any(
                    owner.rpartition(":")[2] in ("", text_of(a.child_by_field_name("name")))
                    for a in ancestors(rival)
                )
            }
            rivals = [rival for rival in depths if depths[rival] == min(depths.values())]
        values = [self._constant(rival) for rival in rivals]
        if values and all(value == values[0] for value in values):
            return values[0]
        branches = (self._preprocessor.branches_at(rival.start_point[0] + 1) for rival in rivals)
        if macros_open := _macros_of(sum(branches, ())):
            return Unknown(f"it {ask_about(macros_open)}")
        if rivals:
            return Unknown(f"{name} has no one value")
        return Unknown(f"{name!r} is not a number: give its value with --define {name}=VALUE")

    def _constant(self, node: Node) -> Value:
        if node in self._values:
            return self._values[node]
        self._values[node] = Unknown(f"{text_of(node)[:40]!r} is not constant")
        given = node.child_by_field_name("value") or node.child_by_field_name("default_value")
        declaration = node.parent if node.type == "init_declarator" else node
        line, outer, self._site = node.start_point[0] + 1, self._site, node
        if given and (
            node.type == "enumerator"
            or re.search(r"\bconst(expr)?\b", text_of(declaration).partition("=")[0])
        ):
            value = self._expanded(text_of(given), line)
            is_braced = isinstance(value, Items) and len(value.values) == 1
            value = value.values[0] if isinstance(value, Items) and is_braced else value
            kind = text_of(declaration.child_by_field_name("type")) if declaration else ""
            self._values[node] = (
                value if (converted := self.cast(kind, value)) is None else converted
            )
        elif node.type == "enumerator":
            self._enumerate(node)
        self._site = outer
        return self._values[node]

    def _enumerate(self, node: Node) -> None:
        """An enumerator with no value counts on from the last that has one."""
        earlier = [e for e in children(node.parent) if e.start_byte <= node.start_byte]
        base = max(
            (i for i, e in enumerate(earlier) if e.child_by_field_name("value")), default=None
        )
        lines = range(earlier[base or 0].start_point[0], node.start_point[0] + 1)
        if macros := _macros_of(tuple(b for b in self._preprocessor.breaks if b.line in lines)):
            self._values[node] = Unknown(f"it {ask_about(macros)}")
        else:
            start = 0 if base is None else self._constant(earlier[base])
            self._values[node] = self.apply("+", start, len(earlier) - 1 - (base or 0))

    def on_initializer_list(self, node: Node) -> Value:
        elements = children(node)
        keys = [element.child_by_field_name("designator") for element in elements]
        if not any(keys):
            return self.items(node, elements)
        if any(key and key.type == "subscript_designator" for key in keys):
            positions = [key and self.on_parenthesized_expression(key) for key in keys]
            return self.placed(node, zip(positions, map(self.spread, elements), strict=True))
        names = [text_of(key).lstrip(".") or str(i) for i, key in enumerate(keys)]
        return Fields(list(zip(names, map(self.value, elements), strict=True)), self.line(node))

    def on_initializer_pair(self, node: Node) -> Value:
        return self.field(node, "value")

    def on_qualified_identifier(self, node: Node) -> Value:
        return self.look_up(text_of(node), node)

    def on_subscript_expression(self, node: Node) -> Value:
        index = node.child_by_field_name("indices")
        return self.element(
            self.field(node, "argument"), self.on_parenthesized_expression(index or node)
        )

    def on_cast_expression(self, node: Node) -> Value:
        """A type that is not known is taken to be wide enough."""
        value, kind = self.field(node, "value"), text_of(node.child_by_field_name("type"))
        if isinstance(value, Items) and len(value.values) == 1 and self.cast(kind, 0) is not None:
            value = value.values[0]
        return value if (converted := self.cast(kind, value)) is None else converted

    on_compound_literal_expression = on_cast_expression

    def on_call_expression(self, node: Node) -> Value:
        name, given = (
            text_of(node.children[0]),
            self.arguments(node.child_by_field_name("arguments")),
        )
        is_cast = re.fullmatch(r"static_cast<(.*)>|\((.*)\)|(U?INT\d+)_C", name)
        kind = next(filter(None, is_cast.groups()), "").strip().lower() if is_cast else name
        if len(given) == 1 and ((converted := self.cast(kind, given[0])) is not None or is_cast):
            return given[0] if converted is None else converted
        return self.passed_to(name, node, [("", value) for value in given])

    def on_unary_expression(self, node: Node) -> Value:
        if node.children[0].type == "!":
            return self.apply("==", self.value(node.children[-1]), 0)
        return super().on_unary_expression(node)

    def on_binary_expression(self, node: Node) -> Value:
        left, symbol = (
            node.child_by_field_name("left"),
            text_of(node.child_by_field_name("operator")),
        )
        if left and left.type == "parenthesized_expression" and symbol in ("+", "-"):
            converted = self.cast(
                text_of(left).strip("() "), self.apply(symbol, 0, self.field(node, "right"))
            )
            if converted is not None:  # (u8)-1, where the grammar does not know that u8 is a type
                return converted
        return super().on_binary_expression(node)

    def operate(self, symbol: str, left: Value, right: Value) -> Value:
        if symbol not in ("&&", "||"):
            return super().operate(symbol, left, right)
        decisive = symbol == "||"
        known = [bool(side) for side in (left, right) if is_number(side)]
        if decisive in known or len(known) == 2:
            return int(decisive if decisive in known else not decisive)
        return failed(left, right, otherwise="it is no condition")

    def on_conditional_expression(self, node: Node) -> Value:
        if not is_number(test := self.field(node, "condition")):
            return failed(test, otherwise="it is no condition")
        return self.field(node, "consequence" if test else "alternative")

    def on_true(self, node: Node) -> Value:
        return int(node.type == "true")

    on_false = on_true


def _macros_of(branches: tuple[Branch, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(macro for branch in branches for macro in branch.macros))


def _home(node: Node) -> Node:
    """The innermost scope, or else the whole file."""
    return next((a for a in ancestors(node) if a.type in _SCOPES or not a.parent), node)


def _is_known(value: Value) -> bool:
    if isinstance(value, Items):
        return all(_is_known(inner) for inner in value.values if not is_number(inner))
    return not isinstance(value, Unknown)


def _declared(head: str) -> tuple[str, list[str]]:
    """The name and the sizes in what comes before a list."""
    left, equals, right = _ATTRIBUTE.sub(" ", head).rpartition("=")
    left = left if equals else right
    if match := _ARRAY.search(left):
        return match[1].replace("::", "."), re.findall(r"\[([^\]]*)\]", match[2])
    match = _VARIABLE.search(left)
    is_call = not equals and not re.search(r"[\w>:,]\s+[\w:]+[\s(]*$", left)
    if not match or match[1] == "return" or is_call:
        return "", []
    return match[1].replace("::", "."), re.findall(r",\s*([^<>,]+)>", left)[::-1] * (
        "array" in left
    )


def _shaped(value: Value, lengths: list[int | None]) -> Value:
    """Give a list its declared lengths. C lets the braces of its rows be left out."""
    if not (isinstance(value, Items) and lengths):
        return value
    values, (length, *inner) = value.values, lengths
    if len(values) == 1 != length and isinstance(values[0], Items) and length:
        doubled = len(values[0].values) == length  # std::array's second pair of braces
        if doubled and (not inner or not any(map(is_number, values[0].values))):
            return _shaped(values[0], lengths)
    if len(inner) == 1 and inner[0] and all(map(is_number, values)) and len(values) % inner[0] == 0:
        values = [Items(values[i : i + inner[0]]) for i in range(0, len(values), abs(inner[0]))]
    rows = [_shaped(row, inner) for row in values] if inner else values
    return replace(value, values=rows, declared=length)
