"""A whole file in a language with no preprocessor: its names, their scopes, and its lists."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import ClassVar, NamedTuple

from tree_sitter import Node

from pcdp_sat.reading.candidates import Candidate, candidates_in
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.source.evaluator import CUT_SHORT, Evaluator
from pcdp_sat.reading.source.syntax import ancestors, closing, parse, text_of, without_runs
from pcdp_sat.reading.values import Unknown, Value


class Binding(NamedTuple):
    name: str
    statement: Node
    value: Node | None
    """None for a parameter, or anything else that may have any value."""
    is_constant: bool = False


class Program(Evaluator):
    grammar: ClassVar[str]
    scopes: ClassVar[tuple[str, ...]]
    lists: ClassVar[tuple[str, ...]]
    opening: ClassVar[str]
    """A statement up to the bracket of its list, for rescuing it from broken code around it."""
    closing_mark: ClassVar[str] = "\n"

    def __init__(self, hints: Hints) -> None:
        super().__init__()
        self._hints = hints
        self._by_name: dict[str, list[Binding]] = defaultdict(list)
        self._values: dict[Binding, Value] = {}
        self.changes: dict[str, int] = {}
        """The line on which a list is first changed in place."""

    def bindings(self, node: Node) -> Iterator[Binding]:
        """The names that this node gives a value."""
        raise NotImplementedError

    def read(self, text: str) -> list[Candidate]:
        text = without_runs(text, self.has_octal, self.runs)
        root = parse(self.grammar, text)
        found = self.candidates(root)
        if root.has_error:
            sound = {c.line for c in found if c.name and not c.obstacle}
            rescued = list(self._rescued(text, root, sound))
            lines = {n for c in rescued for n in range(c.line, c.last_line + 1)}
            found = [c for c in found if c.line not in lines] + rescued
        return sorted(found, key=lambda candidate: candidate.line)

    def candidates(self, root: Node) -> list[Candidate]:
        bindings, bare, waiting = [], [], [(root, False)]
        while waiting:
            node, is_bound = waiting.pop()
            here = list(self.bindings(node))
            bindings += here
            if node.type in self.lists and not is_bound:
                bare.append(self._whole_expression(node))
                continue
            is_bound = node.type not in self.scopes and (is_bound or any(b.value for b in here))
            waiting += ((child, is_bound) for child in reversed(node.named_children))
        for binding in bindings:
            self._by_name[binding.name].append(binding)
        found = [c for binding in bindings if binding.value for c in self._named(binding)]
        for node in dict.fromkeys(bare):
            place = replace(self._place(node), is_minor=True)
            found += candidates_in(self.value(node), place, self._hints)
        return found

    def _whole_expression(self, node: Node) -> Node:
        """What is done to a list is part of its value."""
        for parent in ancestors(node):
            if hasattr(self, f"on_{parent.type}"):
                node = parent
            elif not re.search("argument|pair|_in_clause|field_expression", parent.type):
                break
        return node

    def _place(self, node: Node) -> Candidate:
        around = (a for a in reversed(list(ancestors(node))) if a.type in self.scopes)
        names = (
            text_of(a.child_by_field_name("name") or a.child_by_field_name("type")) for a in around
        )
        line = self.line(node)
        last_line = line + node.end_point[0] - node.start_point[0]
        return Candidate(line=line, last_line=last_line, scope=".".join(filter(None, names)))

    def _named(self, binding: Binding) -> list[Candidate]:
        if self.is_superseded(binding):
            return []
        place = replace(self._place(binding.statement), name=binding.name)
        if line := self.changes.get(binding.name):
            remark = f"line {line} changes {binding.name}, and that is not followed"
            place = replace(place, remarks=(remark,))
        return candidates_in(self.bound_value(binding), place, self._hints)

    def _rescued(self, text: str, root: Node, sound: set[int]) -> Iterator[Candidate]:
        for match in re.finditer(self.opening, text, re.MULTILINE):
            line, end = text.count("\n", 0, match.start()) + 1, closing(text, match.end() - 1)
            at = len(text[: match.end() - 1].encode(errors="replace"))
            node = root.descendant_for_byte_range(at, at + 1)
            if line in sound or (node and re.search("comment|string", node.type)):
                continue
            if end is None:
                is_list = re.match(r"\s*[-\w.]+\s*,", text[match.end() : match.end() + 200])
                place = Candidate(name=match["name"], line=line, last_line=line)
                yield replace(place, obstacle=CUT_SHORT, is_minor=not is_list)
                continue
            statement = text[match.start() : end] + text[end:].partition("\n")[0]
            yield from self.read_part(statement.strip() + self.closing_mark, line)

    def read_part(self, text: str, line: int) -> list[Candidate]:
        outer, self.line_offset = self.line_offset, line - 1
        try:
            return self.candidates(parse(self.grammar, text))
        finally:
            self.line_offset = outer

    def bound_value(self, binding: Binding) -> Value:
        if binding not in self._values:
            self._values[binding] = Unknown(f"{binding.name} is defined by itself")
            self._values[binding] = self.evaluate(binding)
        return self._values[binding]

    def evaluate(self, binding: Binding) -> Value:
        return (
            self.value(binding.value) if binding.value else Unknown(f"{binding.name} is a variable")
        )

    def scope_of(self, node: Node) -> Node | None:
        return next((a for a in ancestors(node) if a.type in self.scopes), None)

    def rivals(self, name: str, scope: Node | None) -> list[Binding]:
        return [b for b in self._by_name[name] if self.scope_of(b.statement) == scope]

    def is_superseded(self, binding: Binding) -> bool:
        return False

    def in_force(self, rivals: list[Binding], node: Node) -> Binding | None:
        """Which of the bindings of a name in one scope holds at a node, if that is certain."""
        is_alone = len(self._by_name[rivals[0].name]) == 1
        return rivals[0] if len(rivals) == 1 and (rivals[0].is_constant or is_alone) else None

    def look_up(self, name: str, node: Node) -> Value:
        for scope in (*(a for a in ancestors(node) if a.type in self.scopes), None):
            if rivals := self.rivals(name, scope):
                binding = None if name in self.changes else self.in_force(rivals, node)
                return self.bound_value(binding) if binding else Unknown(f"{name} has no one value")
        return Unknown(f"{name!r} is not a number, and the file gives it no value")

    def member(self, name: str, node: Node) -> Value:
        """Of a class, a module or an enumeration, if only one thing in the file has that name."""
        bindings = self._by_name[name]
        is_known = len(bindings) == 1 and bindings[0].is_constant
        return self.bound_value(bindings[0]) if is_known else self.unknown(node)
