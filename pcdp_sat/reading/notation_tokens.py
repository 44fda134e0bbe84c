"""The tokens of mathematical notation."""

import re
from typing import NamedTuple

from pcdp_sat.reading.latex import CONTINUED, from_latex, without_delimiters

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
_DESIGN_IN_MAGMA = re.compile(r"\b(?:Design|IncidenceStructure|\w*LinearSpace)<[^<>|]*\|([^<>]*)>")
_LABEL_WITH_A_DASH = re.compile(r"(?m)^([ \t]*[A-Za-z]{2,} ?\w*) - (?=[\[{])")


class Token(NamedTuple):
    kind: str
    text: str
    line: int
    is_spaced: bool
    """Does a space or a line break come before it?"""


def tokens_of(text: str, is_latex: bool) -> list[Token]:
    """Split a text. Three tokens of the kind "end" follow, so that a parser can look ahead."""
    text = from_latex(text) if is_latex else _plain(text)
    tokens = []
    line = 1
    end = 0
    for match in _TOKEN.finditer(text):
        line += text.count(CONTINUED, end, match.start())
        tokens.append(Token(match.lastgroup or "", match[0], line, match.start() > end))
        line += match[0].count("\n") + match[0].count(CONTINUED)
        end = match.end()
    return tokens + [Token("end", "", line, True)] * 3


def _plain(text: str) -> str:
    """Mark the line breaks that end no statement, and drop what only wraps a list."""
    text = re.sub(r"(?<!\\)\\[ \t]*\n", CONTINUED, text)
    text = _LABEL_WITH_A_DASH.sub(r"\1: ", without_delimiters(text))
    if ":=" in text and ";" in text:  # GAP or Magma
        text = _DESIGN_IN_MAGMA.sub(r"[\1]", text).replace("\n", CONTINUED)
    elif "[" in text:  # MATLAB
        text = re.sub(r"\.\.\.[ \t]*\n", CONTINUED, text)
    return _UNIVERSE.sub(" ", _without_magma_marks(_QUOTED_NUMBERS.sub(r" \2 ", text)))


def _without_magma_marks(text: str) -> str:
    """Magma marks an indexed set or a multiset inside both brackets, as in {@ 1, 2 @}."""
    is_paired = all(
        len(re.findall(rf"[\[{{]\{mark}", text)) == len(re.findall(rf"\{mark}[\]}}]", text))
        for mark in "@*"
    )
    return _INDEXED_OR_MULTISET.sub(" ", text) if is_paired else text
