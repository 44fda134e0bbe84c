"""A file's exact text, beside a view of it that shows only the code, at the same positions."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from pcdp_sat.designs.source import Listing
from pcdp_sat.reading.documents import STRING
from pcdp_sat.reading.source.literals.dialects import DIALECTS, NOTEBOOK, QUOTED
from pcdp_sat.reading.text import (
    ANY_COMMENT,
    DECORATION,
    LOOK_ALIKES,
    plain_form,
    with_unclosed_comments_ignored,
)
from pcdp_sat.support.unicode import exact_text

DIRECTIVE = "\0"
"""In the code, it stands for a directive of C."""
LINE_BREAK = re.compile("\r\n|[\r\n\x85\u2028]")

_C_COMMENT = r"/\*.*?(?:\*/|\Z)|//[^\n]*"
_C_QUOTED = r""""(?:\\.|[^"\\\n])*+"|(?<!\w)'(?:\\.|[^'\\\n]){1,4}'"""
_NEVER_COMPILED = r"^[ \t]*#[ \t]*if[ \t]+0\b(?:(?!\n[ \t]*#).)*+\n[ \t]*#[ \t]*endif\b"
_SYNTAX = {
    "C": (rf'//(?:\\ ?\n|[^\n])*+|{_C_COMMENT}|R"(\w*)\(.*?\)\2"|{_NEVER_COMPILED}', _C_QUOTED),
    "Rust": (rf'{_C_COMMENT}|\br(#*)".*?"\2', _C_QUOTED.replace(r'"\\\n]', r'"\\]')),
    "Go": (rf"{_C_COMMENT}|`[^`]*`", _C_QUOTED),
    "JSON": (rf"{_C_COMMENT}|[#%][^\n]*", STRING),
    "YAML": (r"(?<!\S)#[^\n]*", r'"[^"\n]*"'),
    "notation": (rf"^[ \t]*%\{{ *\n.*?^[ \t]*%\}}|{ANY_COMMENT.pattern}", "(?!)"),
    **dict.fromkeys(("Python", "Sage", "notebook"), (NOTEBOOK.comment, QUOTED)),
    **{name: (dialect.comment, QUOTED) for name, dialect in DIALECTS.items()},
}
"""What is no code, and what hides the start of that."""
_DIRECTIVE = re.compile(r"^[ \t]*#[ \t]*(?:define[ \t]+\w+|(?:\\ *\n|.)*+)", re.MULTILINE)


class Span(NamedTuple):
    start: int
    end: int


class Text:
    def __init__(self, data: bytes, language: str) -> None:
        self.exact, self._encoding = exact_text(data)
        self.language = language
        self._line_starts = [0, *(end.end() for end in LINE_BREAK.finditer(self.exact))]
        self.comments: list[Span] = []
        code = _plain(self.exact)
        if language == "notebook":
            code = re.sub(f"{STRING},?", _unquoted, code)
        comment, quoted = _SYNTAX[language]
        code = with_unclosed_comments_ignored(code, instead="/ ")
        code = re.sub(f"({comment})|{quoted}", self._blanked, code, flags=re.S | re.M)
        if language == "C":
            code = _DIRECTIVE.sub(lambda found: DIRECTIVE + _blank(found[0][1:]), code)
        self.code = re.sub(r"\\(?= *\n)(?<!\\\\)", " ", code)

    def _blanked(self, found: re.Match[str]) -> str:
        if not found[1]:
            return found[0]
        self.comments.append(Span(found.start(), found.start() + len(found[1].rstrip())))
        return _blank(found[1])

    def line_of(self, position: int) -> int:
        return bisect_right(self._line_starts, position)

    def lines(self, first: int, last: int) -> Span:
        starts = self._line_starts
        end = starts[last] if 0 < last < len(starts) else len(self.exact)
        return Span(starts[min(max(first, 1), len(starts)) - 1], end)

    def around(self, listing: Listing) -> Span:
        return self.lines(listing.line, listing.last_line)

    def code_at(self, span: Span) -> str:
        return self.code[span.start : span.end]

    def exact_at(self, span: Span) -> str:
        return self.exact[span.start : span.end]

    def with_replaced(self, replacements: Iterable[tuple[Span, str]]) -> bytes:
        """Every other byte is copied."""
        pieces: list[str] = []
        end = 0
        for span, new in sorted(replacements):
            assert span.start >= end
            pieces += self.exact[end : span.start], new
            end = span.end
        return "".join([*pieces, self.exact[end:]]).encode(self._encoding, "surrogateescape")


def _plain(text: str) -> str:
    """As the readers see it, but with one letter for each letter."""
    if not text.isascii():
        normal = {letter: plain_form(letter) for letter in set(text)}
        text = text.translate({ord(old): new for old, new in normal.items() if len(new) == 1})
    text = text.translate({old: new or " " for old, new in LOOK_ALIKES.items()})
    text = text.replace("\r\n", " \n").replace("\r", "\n")
    return DECORATION.sub(lambda found: _blank(found[0]), text)


def _blank(text: str) -> str:
    return re.sub("[^\n]", " ", text) if "\n" in text else " " * len(text)


def _unquoted(string: re.Match[str]) -> str:
    """The code of a notebook is in JSON's strings. One that has no line break ends its cell."""
    inner = string[0].removesuffix(",")[1:-1]
    inner = re.sub(
        r"\\(.)", lambda escape: {"n": " \n", "t": "  "}.get(escape[1], " " + escape[1]), inner
    )
    return f" {inner}\n".ljust(len(string[0]))
