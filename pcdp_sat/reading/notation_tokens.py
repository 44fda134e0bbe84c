"""The tokens of mathematical notation, and the symbols among them that belong to no list."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from pcdp_sat.reading.latex import CONTINUED, from_latex

CLOSERS = {"[": "]", "{": "}", "(": ")"}

_TOKEN = re.compile(
    r"(?P<plain>\[(?:[\d ,\v]|(?<=[\[ ,])-(?=\d))*\d[ ,]*\]"
    r"|\{(?:[\d ,\v]|(?<=[{ ,])-(?=\d))*\d[ ,]*\})"
    r"|(?P<number>(?:\d+(?:\.(?![.*/^])\d*)?|\.\d+)(?:[eE][-+]?\d+)?\w*)"
    r"|(?P<name>[^\W\d]\w*(?:\.[^\W\d]\w*)*)"
    r"|(?P<command>\\[A-Za-z]+)"
    r"|(?P<mark>:=|(?<=[\])])\.'|[=<>~!]=|\.\.\.?|\.[*/^]|[^ \t\v])"
)
_QUOTED_NUMBERS = re.compile(r"""(?<![\w\])'"])(["'])([-\d\s,.\[\]{}]*\d[\s\]}]*)\1(?!\w)""")
_UNIVERSE = re.compile(r"(?<=[\[{])\s*[A-Za-z]\w*(?:\(\d*\))?\s*\|")
_INDEXED_OR_MULTISET = re.compile(r"(?<=[\[{])[@*]|[@*](?=[\]}])")
_SEPARATORS = (",", ";")
_LABEL_ENDS = (":", "=", ":=")
_BULLETS = ("-", "*", "+")
_OPERATORS = {*"+-*/^\\±∓×·⋅∪∩∖∞", "..", "...", ".*", "./", ".^"}  # noqa: RUF001


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    is_spaced: bool
    """Does a space or a line break come before it?"""


def tokens_of(text: str, is_latex: bool) -> list[Token]:
    """Split a text. Three tokens of the kind "end" follow, so that a parser can look ahead."""
    if is_latex:
        text = from_latex(text)
    else:
        text = re.sub(r"(?<!\\)\\[ \t]*\n", CONTINUED, text)
        if "[" in text and ":=" not in text:  # only MATLAB continues a line with dots
            text = re.sub(r"\.\.\.[ \t]*\n", CONTINUED, text)
        text = _UNIVERSE.sub(" ", _without_magma_marks(_QUOTED_NUMBERS.sub(r" \2 ", text)))
    tokens = []
    line = 1
    end = 0
    for match in _TOKEN.finditer(text):
        line += text.count(CONTINUED, end, match.start())
        tokens.append(Token(match.lastgroup or "", match[0], line, match.start() > end))
        line += match[0].count("\n") + match[0].count(CONTINUED)
        end = match.end()
    return tokens + [Token("end", "", line, True)] * 3


def _without_magma_marks(text: str) -> str:
    """Magma marks an indexed set or a multiset inside both brackets, as in {@ 1, 2 @}."""
    is_paired = all(
        len(re.findall(rf"[\[{{]\{mark}", text)) == len(re.findall(rf"\{mark}[\]}}]", text))
        for mark in "@*"
    )
    return _INDEXED_OR_MULTISET.sub(" ", text) if is_paired else text


def stray_beside(tokens: Sequence[Token], edge: int, step: int, is_latex: bool) -> Token | None:
    """Find a symbol that may change what a list means, as in 2{0, 1} or {0, 1}, ..., {8, 9}.

    It looks along the line from the list's bracket at `edge`: forwards for a `step` of 1, and
    backwards for -1. Words, labels and punctuation are prose, if they do not touch the list.
    """

    def on_line(at: int) -> bool:
        token = tokens[at]
        is_near = token.line == tokens[edge].line or is_latex
        return at >= 0 and token.kind != "end" and token.text != "\n" and is_near

    around = ")" if step > 0 else "("
    at, is_touching, is_apart = edge, True, False
    while at == edge or (on_line(at) and tokens[at].text in (*_SEPARATORS, around)):
        is_apart = is_apart or tokens[at].text in _SEPARATORS
        is_touching = is_touching and not tokens[max(at, at + step)].is_spaced
        at += step
    token, beyond = tokens[at], tokens[at + step]
    if not on_line(at) or token.text in _LABEL_ENDS or _is_bracket(token, step):
        return None
    is_last = not on_line(at + step) or beyond.line != token.line
    if token.text == "." and (step < 0 or beyond.is_spaced or is_last):  # a sentence ends
        return None
    if is_touching and not is_apart:
        return token
    starts_row = step < 0 and (is_last or beyond.text == ".")
    is_label = starts_row and (token.kind == "number" or token.text in _BULLETS)
    if is_label and (is_apart or not is_latex):
        return None
    is_symbol = token.kind in ("number", "command") or token.text in _OPERATORS
    if is_apart:  # it may be one more member of a list of lists
        is_alone = is_last or beyond.text in (*_SEPARATORS, ".")
        return token if is_symbol and is_alone and token.line == tokens[edge].line else None
    is_variable = is_latex and token.kind == "name" and len(token.text.partition("_")[0]) <= 1
    return token if is_symbol or is_variable else None


def _is_bracket(token: Token, step: int) -> bool:
    """Does another list begin here, or for a step of -1 end here?"""
    return token.text[0] in "[{" if step > 0 else token.text[-1] in "]}"
