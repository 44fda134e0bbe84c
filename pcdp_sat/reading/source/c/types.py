"""The types that a table and its constants can have."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pcdp_sat.reading.source.c.arithmetic import BOOL, CHAR
from pcdp_sat.reading.source.c.targets import target
from pcdp_sat.reading.source.machine import FLOAT, SIGNED, UNSIGNED, NumberType
from pcdp_sat.reading.source.tokens import Token, is_word, matching_brackets

KEYWORDS = {
    "signed",
    "unsigned",
    "char",
    "short",
    "int",
    "long",
    "float",
    "double",
    "bool",
    "_Bool",
}
QUALIFIERS = {
    *("const", "constexpr", "constinit", "static", "extern", "volatile", "inline", "register"),
    *("mutable", "thread_local", "typedef", "typename", "struct", "class", "union", "enum"),
}
SEQUENCES = {*("array", "to_array", "vector", "initializer_list"), *("deque", "list", "span")}
_SIZED = re.compile(r"(?:prog_)?(?:(u)(?:int)?|int|s|i|sint)(?:_least)?(8|16|32|64)(?:_t)?", re.I)
_NAMED = {
    **dict.fromkeys(("byte", "BYTE", "uchar", "prog_uchar"), UNSIGNED[8]),
    "float32_t": FLOAT[32],
}


class Array(NamedTuple):
    element: "Type"
    length: int | str | None = None
    """Text if it cannot be worked out, and None if the initializer decides."""
    is_wrapped: bool = False
    """Does it allow a second pair of braces, as std::array does?"""


class Struct(NamedTuple):
    fields: dict[str, "Type"]


class Undefined(NamedTuple):
    """The file uses it, but does not say what it is."""

    name: str
    is_class: bool = False
    """Is it one of the file's own, whose constructor may do anything?"""


Type = NumberType | Array | Struct | Undefined | None
"""None keeps whatever type the value has, as `auto` does."""


def keyword_type(words: Sequence[str]) -> NumberType | Undefined:
    """Of words such as `unsigned long int`."""
    if "double" in words or "float" in words:
        if "long" in words:
            return Undefined("long double")
        return FLOAT[32] if "float" in words else target().double
    if "bool" in words or "_Bool" in words:
        return BOOL
    sized = UNSIGNED if "unsigned" in words else SIGNED
    if "char" in words:
        return sized[8] if "signed" in words or "unsigned" in words else CHAR
    if "short" in words:
        return sized[16]
    if words.count("long") == 1:
        return target().unsigned_long if "unsigned" in words else target().long
    if "long" in words:
        return sized[64]
    return target().unsigned if "unsigned" in words else target().int


def conventional_type(name: str) -> NumberType | None:
    """Such as uint8_t and u8, which mean the same in every header that has them."""
    if sized := _SIZED.fullmatch(name):
        return (UNSIGNED if sized[1] else SIGNED)[int(sized[2])]
    return target().size if name in ("size_t", "uintptr_t") else _NAMED.get(name)


def bracketed(tokens: Sequence[Token]) -> Iterator[Sequence[Token]]:
    closes = matching_brackets(tokens)
    at = 0
    while at in closes:
        yield tokens[at + 1 : closes[at]]
        at = closes[at] + 1


def type_names(tokens: Sequence[Token]) -> Iterator[tuple[Sequence[Token], list[Sequence[Token]]]]:
    """Each name that may be a type, with the arguments of its template."""
    texts = [token.text for token in tokens] + ["", ""]  # room to look ahead
    closes = matching_brackets(tokens)
    at = 0
    while at < len(tokens):
        start = at
        at = closes.get(at, at) + 1
        if not is_word(texts[start]) or texts[start] in QUALIFIERS:
            continue
        while texts[at] == "::" and is_word(texts[at + 1]):
            at += 2
        name = tokens[start:at]
        arguments: list[Sequence[Token]] = []
        if texts[at] == "<":
            arguments, at = _template_arguments(tokens, at + 1)
        if texts[at] != "(":
            yield name, arguments


def _template_arguments(tokens: Sequence[Token], start: int) -> tuple[list[Sequence[Token]], int]:
    """They, and the position after the closing bracket."""
    arguments: list[list[Token]] = [[]]
    depth = 1
    for i in range(start, len(tokens)):
        token = tokens[i]
        if token.text in (">", ">>"):
            for bracket in token.text:  # >> closes two templates
                depth -= 1
                if depth == 0:
                    return list(arguments), i + 1
                arguments[-1].append(token._replace(text=bracket))
        elif token.text == "," and depth == 1:
            arguments.append([])
        else:
            if token.text == "<":
                depth += 1
            arguments[-1].append(token)
    return list(arguments), len(tokens)
