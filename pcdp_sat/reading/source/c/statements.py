"""The shape of one statement, in which each pair of brackets is a single piece."""

import re
from itertools import pairwise
from typing import NamedTuple

from pcdp_sat.reading.source.c.preprocessor import BREAKS
from pcdp_sat.reading.source.changes import ASSIGNMENTS
from pcdp_sat.reading.source.tokens import is_word

ATTRIBUTE = re.compile(r"__\w+|_?[aA]lignas|PROGMEM|[A-Z_]+_ATTR")
CLASSES = ("struct", "class", "union")
CONTROL = ("if", "else", "for", "while", "do", "switch", "catch")
_OPERATORS = {*ASSIGNMENTS, "<<", "?", "==", "!=", "&&", "||", ".", "->", "!"}


class Piece(NamedTuple):
    """A token, or a whole pair of brackets, which then has the text of both."""

    text: str
    start: int
    end: int


class Declarator(NamedTuple):
    before: list[Piece]
    path: list[Piece]
    """The name, with whatever it is a member of."""
    after: list[Piece]
    value: list[Piece]


def last_place(words: list[str], word: str) -> int:
    return len(words) - 1 - words[::-1].index(word)


def scope_keyword(words: list[str]) -> str:
    """What a brace opens after these words, if it is a namespace, a class or an enumeration."""
    for keyword in "namespace", "enum", *CLASSES:
        if keyword in words:
            rest = words[last_place(words, keyword) + 1 :]
            rest = _before_colon(rest)
            is_function = any(b == "()" and not ATTRIBUTE.fullmatch(a) for a, b in pairwise(rest))
            if not (is_function or {"[]", "*", ">"}.intersection(rest)):
                return keyword
    return ""


def _before_colon(words: list[str]) -> list[str]:
    """Without the base classes, or the type that an enumeration is based on."""
    return words[: words.index(":")] if ":" in words else words


def class_name(words: list[str]) -> str:
    names = [w for w in _before_colon(words) if is_word(w) and w not in (*CLASSES, "final")]
    return next((name for name in reversed(names) if not ATTRIBUTE.fullmatch(name)), "")


def without_prefixes(pieces: list[Piece]) -> list[Piece]:
    """Labels, and the words of control before a statement."""
    at = 0
    while at < len(pieces):
        word = pieces[at].text
        following = pieces[at + 1].text if at + 1 < len(pieces) else ""
        if word in CONTROL:
            at += 2 if following in ("(", "()") else 1
        elif word == "case" or word in BREAKS:
            at += 1
        elif following == ":":
            at += 2
        else:
            break
    return pieces[at:]


def are_specifiers(pieces: list[Piece]) -> bool:
    """Could they be a type, and not the start of an expression?"""
    words = [piece.text for piece in pieces if piece.text not in ("*", "&", "[]")]
    if not words or words[0] == "()" or not _OPERATORS.isdisjoint(words):
        return False
    return is_word(words[-1]) or words[-1] in (">", ">>", "()", *BREAKS)


def split_declarators(pieces: list[Piece]) -> list[list[Piece]]:
    """Split at the commas, but for those between the angle brackets of a template."""
    parts: list[list[Piece]] = [[]]
    angles = 0
    for i, piece in enumerate(pieces):
        if piece.text == "<" and i and is_word(pieces[i - 1].text):
            angles += 1
        elif piece.text in (">", ">>"):
            angles = max(angles - len(piece.text), 0)
        if piece.text == "," and not angles:
            parts.append([])
        else:
            parts[-1].append(piece)
    return [part for part in parts if part] or [pieces]
