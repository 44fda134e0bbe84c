"""What Go and Rust share: a syntax tree, its scopes, and the names that are bound in them."""

import re
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from importlib import import_module
from typing import ClassVar, NamedTuple

from tree_sitter import Language, Node, Parser

from pcdp_sat.reading.candidates import Candidate, Change
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.nested_lists import candidates_in
from pcdp_sat.reading.source.calls import remarked, unwrapped
from pcdp_sat.reading.source.machine import Meaning, NumberType, Scalar, TypedItems, label_of
from pcdp_sat.reading.source.remarks import argument_remark
from pcdp_sat.reading.source.runs import Runs
from pcdp_sat.reading.values import (
    CUT_SHORT,
    UNPARSED,
    Budget,
    Items,
    UncertainError,
    Unknown,
    refuse,
    refused,
)

_VIEW = re.compile("index|slice|field_exp|selector|paren|reference|unary")
_MEMBERS_ONLY = ("impl_item", "trait_item", "enum_item")


@dataclass(eq=False)
class Scope:
    kind: str
    name: str = ""
    parent: "Scope | None" = None
    bindings: dict[str, list["Binding"]] = field(default_factory=lambda: defaultdict(list))

    @property
    def path(self) -> str:
        return ".".join(filter(None, (self.parent.path if self.parent else "", self.name)))


@dataclass(eq=False)
class Binding:
    role: str
    """constant, variable, type or function; or assignment, which binds no name."""
    name: str
    statement: Node
    scope: Scope
    value: Node | None = None
    """None for a parameter, or anything else that may have any value."""
    type: Node | None = None
    visible_from: int = 0
    iota: int = 0
    change: Change | None = None


class Site(NamedTuple):
    """The place that an expression is worked out for."""

    scope: Scope
    position: int
    iota: int = 0


@cache
def _parser(grammar: str) -> Parser:
    return Parser(Language(import_module(f"tree_sitter_{grammar}").language()))


def text_of(node: Node | None) -> str:
    return (node.text or b"").decode(errors="replace") if node else ""


def children(node: Node | None) -> list[Node]:
    return [child for child in node.named_children if "comment" not in child.type] if node else []


def part(node: Node, name: str) -> Node:
    if child := node.child_by_field_name(name):
        return child
    raise UncertainError(Unknown(UNPARSED))


def line_of(node: Node) -> int:
    return node.start_point[0] + 1


def number(value: Meaning) -> Scalar:
    UncertainError.pass_on(value)
    if not isinstance(value, Scalar):
        refuse("it calculates with something that is no number")
    return value


def name_of(node: Node) -> str:
    """The name that it ends with, if any, and never the source of what a method is called on."""
    name = re.search(r"[\w.:]*$", text_of(node)[-60:])
    return name[0].strip(".:") if name else ""


def shown_name(node: Node) -> str:
    """For a message, which needs a word even where there is no name."""
    return name_of(node) or "a call"


class Program(Budget, ABC):
    grammar: ClassVar[str]
    scope_kinds: ClassVar[tuple[str, ...]]
    list_kinds: ClassVar[tuple[str, ...]]
    opening: ClassVar[re.Pattern[str]]
    """A statement up to the bracket of its list, for rescuing it from broken code around it."""

    def __init__(self, text: str, hints: Hints) -> None:
        super().__init__()
        self._hints = hints
        self.runs = Runs(text)
        self._values: dict[tuple[Binding, object], Meaning] = {}
        self.named_scopes: dict[str, list[Scope]] = defaultdict(list)

    @abstractmethod
    def scope_name(self, node: Node) -> str: ...

    @abstractmethod
    def bindings(self, node: Node, scope: Scope) -> Iterator[Binding]:
        """The names that this node gives a value."""

    @abstractmethod
    def changes(self, node: Node) -> Iterator[tuple[Node, bool]]:
        """The expressions that this node changes, each with whether that is certain."""

    @abstractmethod
    def evaluate(self, node: Node, site: Site, expected: object = None) -> Meaning:
        """Raises `UncertainError`. The language says what it needs to know of the expected type."""

    @abstractmethod
    def initial_value(self, binding: Binding, site: Site, expected: object) -> Meaning: ...

    def tables(self) -> list[Candidate]:
        root = self._parse(self.runs.text)
        found = self._tables_in(root)
        if root.has_error:
            readable_lines = {c.line for c in found if c.name and not c.obstacle}
            rescued = list(self._rescued(root, readable_lines))
            lines = {n for c in rescued for n in range(c.line, c.last_line + 1)}
            found = [c for c in found if c.line not in lines] + rescued
        return sorted(found, key=lambda candidate: candidate.line)

    def _parse(self, text: str) -> Node:
        return _parser(self.grammar).parse(text.encode(errors="replace")).root_node

    def _tables_in(self, root: Node) -> list[Candidate]:
        bindings: list[Binding] = []
        nameless: list[tuple[Node, Scope]] = []
        changes: list[tuple[Node, bool, Scope]] = []
        waiting = [(root, Scope("file"), False)]
        while waiting:
            node, scope, is_inside_value = waiting.pop()
            here = list(self.bindings(node, scope))
            for binding in here:
                bindings.append(binding)
                if binding.role != "assignment":
                    scope.bindings[binding.name].append(binding)
            changes += ((target, is_certain, scope) for target, is_certain in self.changes(node))
            if node.type in self.list_kinds and not is_inside_value:
                nameless.append((node, scope))
            if node.type in self.scope_kinds:
                scope = Scope(node.type, self.scope_name(node), scope)
                is_inside_value = False
                self.named_scopes[scope.name].append(scope)
            elif node.type in self.list_kinds or any(binding.value for binding in here):
                is_inside_value = True
            waiting += ((child, scope, is_inside_value) for child in reversed(node.named_children))
        for target, is_certain, scope in changes:
            change = Change(line_of(target), is_certain)
            self._note_change(target, Site(scope, target.start_byte), change)
        found = []
        for binding in bindings:
            if binding.value:
                found += self._named(binding)
        for node, scope in nameless:
            found += self._nameless(node, scope)
        return found

    def _note_change(self, target: Node, site: Site, change: Change) -> None:
        """It may also reach the list that the variable is another name for."""
        while _VIEW.search(target.type):
            inner = [child for child in children(target) if child.type != "mutable_specifier"]
            if not inner:
                return
            target = inner[0]
        name = text_of(target) if target.type == "identifier" else ""
        for binding in self.bindings_of(name, site):
            earlier = binding.change
            is_known = earlier and (earlier.is_certain or not change.is_certain)
            if binding.role != "variable" or is_known:
                continue
            binding.change = change
            if binding.value and not earlier:
                self._note_change(binding.value, self._site_of(binding), Change(change.line, False))

    def _site_of(self, binding: Binding) -> Site:
        return Site(binding.scope, binding.statement.start_byte, binding.iota)

    def _named(self, binding: Binding) -> list[Candidate]:
        node = binding.statement
        place = Candidate(
            name=binding.name,
            line=line_of(node),
            last_line=node.end_point[0] + 1,
            scope=binding.scope.path,
        )
        found = candidates_in(label_of(self.bound_value(binding)), place, self._hints)
        return [table.changed_by(binding.change, binding.name) for table in found]

    def _nameless(self, node: Node, scope: Scope) -> list[Candidate]:
        """What is done to a list is part of its value, unless it is only passed on."""
        while (outer := node.parent) and (_VIEW.search(outer.type) or "call" in outer.type):
            node = outer
        call = outer.parent if outer and "argument" in outer.type else None
        if call and name_of(call.children[0]) == "append":
            return self._nameless(call, scope) if children(outer)[0] == node else []
        if node.has_error:
            return []
        value = label_of(self.attempt(node, Site(scope, node.start_byte)))
        if call:
            value = remarked(value, argument_remark(shown_name(call.children[0])))
        place = Candidate(line=line_of(node), last_line=node.end_point[0] + 1, scope=scope.path)
        return candidates_in(value, replace(place, is_minor=True), self._hints)

    def _rescued(self, root: Node, readable_lines: set[int]) -> Iterator[Candidate]:
        """In a file with a syntax error, each statement with a list is parsed by itself."""
        text = self.runs.text
        openings = list(self.opening.finditer(text))
        line = 1
        position = 0  # in characters
        offset = 0  # in bytes
        for match, following in zip(openings, [*openings[1:], None], strict=False):
            line += text.count("\n", position, match.start())
            offset += len(text[position : match.start()].encode(errors="replace"))
            position = match.start()
            node = root.descendant_for_byte_range(offset, offset + 1)
            if line in readable_lines or (node and re.search("comment|string", node.type)):
                continue
            rest = text[position : following.start() if following else None]
            if (end := _closing(rest, len(match[0]) - 1)) is None:
                is_list = re.match(r"\s*[-\w.]+\s*,", rest[len(match[0]) :])
                place = Candidate(name=match["name"], line=line, last_line=line)
                yield replace(place, obstacle=CUT_SHORT, is_minor=not is_list)
                continue
            statement = rest[:end] + rest[end:].partition("\n")[0]
            for table in self._tables_in(self._parse(statement.strip() + ";\n")):
                yield replace(
                    table, line=table.line + line - 1, last_line=table.last_line + line - 1
                )

    def attempt(self, node: Node, site: Site, expected: object = None) -> Meaning:
        try:
            return self.evaluate(node, site, expected)
        except UncertainError as error:
            return error.unknown

    def bindings_of(self, name: str, site: Site) -> list[Binding]:
        """The one that holds at a place, or all those that may."""
        scope: Scope | None = site.scope
        while scope:
            declared = [] if scope.kind in _MEMBERS_ONLY else scope.bindings.get(name, [])
            latest = next((b for b in reversed(declared) if b.visible_from <= site.position), None)
            if latest and latest.visible_from:
                return [latest]
            if latest:
                return [binding for binding in declared if not binding.visible_from]
            scope = scope.parent
        return []

    def value_of(self, name: str, found: list[Binding], expected: object = None) -> Meaning:
        if not found:
            return Unknown(f"{name!r} is not a number, and the file gives it no value")
        binding = found[0]
        if len(found) > 1:
            refuse(f"{name} has no one value")
        if not binding.value:
            return Unknown(f"{name} is a variable, or comes from elsewhere")
        value = self.bound_value(binding, expected)
        if binding.change and binding.change.is_certain:
            cause = refused(binding.change.remark(name), is_list=isinstance(value, Items))
            return replace(cause, is_computed=True)
        return value

    def bound_value(self, binding: Binding, expected: object = None) -> Meaning:
        if binding.type:
            expected = None
        key = binding, expected
        if key not in self._values:
            self._values[key] = Unknown(f"{binding.name} is defined by itself")
            try:
                if binding.statement.has_error:
                    raise UncertainError(Unknown(UNPARSED))
                self._values[key] = self.initial_value(binding, self._site_of(binding), expected)
            except UncertainError as error:
                self._values[key] = error.unknown
        return self._values[key]

    def run_in(self, element: Node) -> list[int | float] | None:
        """The numbers that it stands for, if it is the name of a run."""
        is_short = element.end_byte - element.start_byte < 30
        return self.runs.named(text_of(element)) if is_short else None

    def list_of(self, node: Node, values: list[Meaning], element: NumberType | None) -> Items:
        if node.has_error:
            raise UncertainError(Unknown(UNPARSED, is_list=True))
        return unwrapped(TypedItems(list(map(label_of, values)), line_of(node), element=element))


def _closing(text: str, start: int) -> int | None:
    """The position after the bracket that closes the one at `start`."""
    depth = 0
    for bracket in re.compile(r"[\[\]{}()]").finditer(text, start):
        depth += 1 if bracket[0] in "[{(" else -1
        if depth == 0:
            return bracket.end()
    return None
