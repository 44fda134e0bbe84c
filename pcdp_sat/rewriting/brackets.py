"""The lists in brackets, whatever their language and their elements."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pcdp_sat.reading.source.literals.dialects import QUOTED
from pcdp_sat.rewriting.grids import Grid, Record
from pcdp_sat.rewriting.scanning import DIRECTIVE, Span, Text

_SEPARATORS = rf"[()\[\]{{}},;{DIRECTIVE}]|(?<![=!<>:])[=:](?![=:>])|:=|\?"
_CHARACTER = r""""(?:\\.|[^"\\\n])*+"|'(?:\\.|[^'\\\n]){1,4}'"""
_SPACE_BETWEEN_VALUES = r"(?<=[\w)\]}])\s+(?=[-+]?[\w(\[{])"
_MARKS = {
    "notation": re.compile(f"{_SEPARATORS}|{_SPACE_BETWEEN_VALUES}"),
    **dict.fromkeys(("C", "Rust"), re.compile(f"{_CHARACTER}|{_SEPARATORS}")),
}
_USUAL_MARKS = re.compile(f"{QUOTED}|{_SEPARATORS}")


@dataclass
class _Element:
    key: str
    """What stands before its = or its colon."""
    span: Span
    lists: list["_List"]


@dataclass
class _List:
    elements: list[_Element] = field(default_factory=list)

    @property
    def spans(self) -> list[Span]:
        return [element.span for element in self.in_order]

    @property
    def in_order(self) -> list[_Element]:
        """An element may give its own position, as in C and Go."""
        positions = [-1]
        for element in self.elements:
            own = element.key and re.fullmatch(r"\[?\s*(\d{1,9})\s*\]?", element.key)
            positions.append(int(own[1]) if own else positions[-1] + 1)
        order = sorted(range(len(self.elements)), key=positions[1:].__getitem__)
        return [self.elements[i] for i in order]

    @property
    def record(self) -> Record:
        return {e.key.strip(".\"'") or str(i): e.span for i, e in enumerate(self.elements)}


class _Opening:
    """A list that is being read."""

    def __init__(self, start: int) -> None:
        self.list = _List()
        self.begin_element(start)

    def begin_element(self, start: int, key: str = "") -> None:
        self.start, self.key = start, key
        self.inner: list[_List] = []
        self.is_conditional = False

    def end_element(self, code: str, mark: Span) -> None:
        text = code[self.start : mark.start]
        if value := text.strip():
            start = self.start + text.index(value[0])
            self.list.elements.append(
                _Element(self.key, Span(start, start + len(value)), self.inner)
            )
        self.begin_element(mark.end)


def _lists(text: Text, region: Span) -> list[_List]:
    """In the order in which they open. The first is the region itself."""
    code, marks = text.code, _MARKS.get(text.language, _USUAL_MARKS)
    stack = [_Opening(region.start)]
    found = [stack[0].list]
    for mark in marks.finditer(code, *region):
        top, word = stack[-1], mark[0]
        if word in ("(", "[", "{"):
            stack.append(_Opening(mark.end()))
            top.inner.append(stack[-1].list)
            found.append(stack[-1].list)
        elif word in (")", "]", "}") and len(stack) > 1:
            stack.pop().end_element(code, Span(*mark.span()))
        elif word == "?":
            top.is_conditional = True
        elif word in ("=", ":=", ":"):
            if not top.is_conditional:
                top.begin_element(mark.end(), code[top.start : mark.start()].strip())
        elif word[0] not in "\"'":
            top.end_element(code, Span(*mark.span()))
            if word == DIRECTIVE:  # each branch of an #if is a list of its own
                top.list = _List()
                found.append(top.list)
    stack[0].end_element(code, Span(region.end, region.end))
    return found


def _widest(lists: list[_List]) -> _List:
    """Of these and all inside them: the list in `array([1, 2, 3], dtype=int)`."""
    every = list(lists)
    for inner in every:
        every += (deeper for element in inner.elements for deeper in element.lists)
    return max(every, key=lambda inner: len(inner.elements))


def bracketed_grids(text: Text, region: Span) -> Iterator[Grid]:
    for found in _lists(text, region):
        yield Grid([found.spans])
        if rows := [_widest(element.lists) for element in found.in_order if element.lists]:
            yield Grid([row.spans for row in rows], [row.record for row in rows])
        for element in found.elements:
            if len(element.lists) > 1:  # lists that are joined, or JSON Lines
                rows = [_widest([inner]) for inner in element.lists]
                yield Grid([row.spans for row in rows], [row.record for row in rows])
