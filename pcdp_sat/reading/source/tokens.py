"""The words and marks of the languages that look like C, once their comments are gone."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_TOKEN = re.compile(
    # A token for each number of a long table would take far more time and memory.
    r"(?<=[\[{,])(?:\s*+-?\d[\w.]*+\s*+,){8,4096}+"
    r"|\n|\.?\d(?:[eEpP][-+]|'?\w|\.)*+|[^\W\d]\w*+"
    r"""|"(?:\\.|[^"\\\n])*+"|'(?:\\.|[^'\\\n])++'"""
    r"|<<=|>>=|\.\.\.?|##|::|->|=>|\+\+|--|<<|>>|&&|\|\||[-+*/%&|^<>=!:]=|[^\s\\]"
)
CLOSERS = {"(": ")", "[": "]", "{": "}"}
"""For each opening bracket, the one that closes it."""
_OPENERS = {closer: opener for opener, closer in CLOSERS.items()}


class Token(NamedTuple):
    text: str
    line: int
    region: int = 0
    """In C, the number of directives before it. That decides which macros hold."""


def tokenize(text: str, line: int = 1, region: int = 0) -> list[Token]:
    tokens = []
    for word in _TOKEN.findall(text):
        if word == "\n":
            line += 1
        elif word[-1] == "," and len(word) > 1:
            tokens.append(Token("".join(word[:-1].split()), line, region))
            line += word.count("\n")
            tokens.append(Token(",", line, region))
        else:
            tokens.append(Token(word, line, region))
    return tokens


def is_run(text: str) -> bool:
    """Is the token several numbers, with commas between them?"""
    return "," in text[1:] and text[0] not in "\"'"


def is_word(text: str) -> bool:
    return text[:1].isalpha() or text[:1] == "_"


def is_numeral(text: str) -> bool:
    return text.lstrip("-.")[:1].isdigit()


def matching_brackets(tokens: Sequence[Token], barrier: str = "") -> dict[int, int]:
    """Where each bracket closes. One that is still open at a barrier never does."""
    closes: dict[int, int] = {}
    open_at: list[int] = []
    for i, token in enumerate(tokens):
        if token.text in CLOSERS:
            open_at.append(i)
        elif (
            token.text in _OPENERS and open_at and tokens[open_at[-1]].text == _OPENERS[token.text]
        ):
            closes[open_at.pop()] = i
        elif token.text == barrier:
            open_at.clear()
    return closes


def split_at_commas(tokens: Sequence[Token]) -> Iterator[Sequence[Token]]:
    """At those outside all brackets."""
    depth = start = 0
    for i, token in enumerate(tokens):
        if token.text in CLOSERS:
            depth += 1
        elif token.text in _OPENERS:
            depth -= 1
        elif token.text == "," and depth == 0:
            yield tokens[start:i]
            start = i + 1
    yield tokens[start:]


def spelling(tokens: Sequence[Token]) -> str:
    return "".join(token.text for token in tokens[:40])
