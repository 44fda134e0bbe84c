"""Lists as mathematicians write them: MATLAB, GAP, Magma, Sage's ranges, LaTeX and prose."""

import re
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from pcdp_sat.reading.candidates import Candidate, candidates_in
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.text import parse_number, parse_numbers, split_list
from pcdp_sat.reading.values import (
    Calculator,
    Fields,
    Items,
    Unknown,
    Value,
    failed,
    is_number,
    not_a_number,
)
from pcdp_sat.support.errors import InputError

_TOKEN = re.compile(
    r"(?P<plain>[\[{](?:[\d ,\v]|(?<=[\[{ ,])-(?=\d))*\d[ ,]*[\]}])"
    r"|(?P<number>(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+]?\d+)?\w*)"
    r"|(?P<name>[^\W\d]\w*(?:\.[^\W\d]\w*)*)"
    r"|(?P<mark>:=|[=<>~!]=|\.\.\.?|\.[*/^]|[^ \t\v\"'])"
)
_CONTINUED = "\v"  # stands for a line break that does not end the statement
_CLOSERS = {"[": "]", "{": "}", "(": ")"}
_OPERATORS = (
    {"+": "+", "-": "-", "cat": "cat"},
    {"*": "*", ".*": "*", "/": "/", "./": "/", "mod": "mod"},
    {"^": "**", ".^": "**"},
)
_CONVERSIONS = re.compile(r"u?int\d+|double|single|Set|List|list|Immutable|[Mm]atrix|vector")
_MATRIX = re.compile(
    r"\\begin\{(\w*matrix|array|tabular)\*?\}(?:\[\w*\])?(?:\{[^\d\\]*?\}(?=\s|\d|\\))?(.*?)\\end\{\1",
    re.DOTALL,
)
_PIECES = re.compile(
    r"(?:\\begin\{array\}\{r+\}[^a-z]*\\end\{array\}\\right\.\\\]\s*\\\[\\left\.)+"
    r"\\begin\{array\}\{r+\}[^a-z]*\\end\{array\}"
)
_FEW = 2


class _Token(NamedTuple):
    kind: str
    text: str
    line: int
    is_spaced: bool


def _from_latex(text: str) -> str:
    """Rewrite its sets and matrices with ordinary brackets, and drop all else that is markup."""

    def matrix(match: re.Match[str]) -> str:
        body = re.sub(r"\\[a-z]*(line|rule)|\$", " ", match[2])
        if re.search(r"\\(\{|lbrace)|[A-Za-z]{2}", body):
            return match[2]
        return "\x01" + re.sub(r"\\\\(\[.*?\])?", ";", body).replace("\n", _CONTINUED) + "\x02"

    def side_by_side(match: re.Match[str]) -> str:
        """A wide matrix is written in pieces, with no bracket between them."""
        pieces = [body.split("\\\\") for _, body in _MATRIX.findall(match[0])]
        rows = "\\\\".join(" & ".join(row) for row in zip_longest(*pieces, fillvalue=""))
        return f"\\begin{{matrix}}{rows}\\end{{matrix}}"

    text = _MATRIX.sub(matrix, _PIECES.sub(side_by_side, text))
    text = re.sub(r"\\\\|\\[,;! ]|[&~$]", " ", text)
    text = re.sub(r"(?<!\\)[{}]|[\[\]=()]", " ", text)
    text = text.replace("\\lbrace", "{").replace("\\rbrace", "}").replace("\n", _CONTINUED)
    return re.sub(r"\\(?![a-z]*dots)[A-Za-z]*", " ", text).replace("\x01", "[").replace("\x02", "]")


def _tokens(text: str) -> list[_Token]:
    text = re.sub(r"(?<!\\)\\[ \t]*\n|\.\.\.[ \t]*\n", _CONTINUED, text)
    if re.search(r"\\(\{|lbrace|begin\{)", text):
        text = _from_latex(text)
    # Magma marks indexed sets, multisets and lists inside the brackets, and may name a universe.
    text = re.sub(r"(?<=[\[{])(?:[@*]|\s*[A-Za-z]\w*(?:\(\d*\))?\s*\|)|[@*](?=[\]}])", " ", text)
    tokens, line, end = [], 1, 0
    for match in _TOKEN.finditer(text):
        line += text.count(_CONTINUED, end, match.start())
        tokens.append(_Token(match.lastgroup or "", match[0], line, match.start() > end))
        line, end = line + match[0].count("\n") + match[0].count(_CONTINUED), match.end()
    return [*tokens, *[_Token("end", "", line, True)] * 3]


class _Parser(Calculator):
    def __init__(self, text: str) -> None:
        super().__init__()
        self._tokens, self._at = _tokens(text), 0
        self._marks = {token.text for token in self._tokens if token.kind == "mark"}
        self._variables: dict[str, Value] = {}
        self._has_brackets = bool(re.search(r"[\[{]\s*[-+.\d\"']", text))

    @property
    def _next(self) -> _Token:
        return self._tokens[self._at]

    def _take(self) -> _Token:
        token = self._next
        self._at += token.kind != "end"
        return token

    def statements(self) -> list[tuple[Candidate, Value]]:
        """What is assigned, and the lists that stand by themselves. All else is skipped."""
        found: list[tuple[Candidate, Value]] = []
        while (token := self._next).kind != "end":
            before, after = self._tokens[self._at - 1], self._tokens[self._at + 1]
            is_attached = before.kind == "name" and not token.is_spaced
            if token.kind == "name" and after.text in ("=", ":="):
                self._at += 2
                while self._next.text == "\n":
                    self._take()
                value = self._variables[token.text] = self._expression()
                found.append((Candidate(name=token.text, line=token.line), value))
            elif is_attached and (token.text[0] in _CLOSERS):
                self._atom()
                self._note_change(before, found)
            elif token.text[0] in "[{" or (
                token.text == "(" and not self._has_brackets and before.text in ("", "\n", ",")
            ):
                found.append((Candidate(line=token.line), self._expression()))
            else:
                self._take()
        return found

    def _note_change(self, name: _Token, found: list[tuple[Candidate, Value]]) -> None:
        """After `name(...)`: an assignment to a part of it, or to one list of a series."""
        if self._next.text not in ("=", ":="):
            return
        self._take()
        if isinstance(value := self._expression(), Items):
            found.append((Candidate(name=f"{name.text}[{len(found)}]", line=name.line), value))
        self._variables.pop(name.text, None)
        for i, (place, earlier) in enumerate(found):
            if place.name == name.text:
                remark = f"line {name.line} changes {name.text}, and that is not followed"
                found[i] = replace(place, remarks=(remark,)), earlier

    def _expression(self, in_list: bool = False) -> Value:
        parts = [self._operation(0, in_list)]
        while self._next.text in (":", "..") and not isinstance(parts[0], Items) and len(parts) < 3:
            is_matlab = self._take().text == ":"
            parts.append(self._operation(0, in_list))
        if len(parts) == 1:
            return parts[0]
        step = parts[1] if len(parts) == 3 else 1
        if not is_matlab and self._next.text == "by":
            self._take()
            step = self._operation(0, in_list)
        span = self.span(parts[0], parts[-1], step)
        return replace(span, is_vector=True, note="range") if isinstance(span, Items) else span

    def _operation(self, level: int, in_list: bool) -> Value:
        if level == len(_OPERATORS):
            return self._atom()
        left = self._operation(level + 1, in_list)
        while symbol := _OPERATORS[level].get(self._next.text):
            before, sign, after = self._tokens[self._at - 1 : self._at + 2]
            if in_list and level == 0 and sign.is_spaced and not after.is_spaced:
                break  # [1 -2] has two values
            self._take()
            right = self._operation(level + 1, in_list)
            if symbol == "-" and before.kind == after.kind == "number" and not sign.is_spaced:
                left = not_a_number(f"{before.text}-{after.text}")  # it may be meant as a range
            else:
                left = (
                    self.join([left, right]) if symbol == "cat" else self.apply(symbol, left, right)
                )
        return left

    def _atom(self) -> Value:
        if self._next.text in (*_CLOSERS.values(), ",", ";", "\n"):
            return Unknown("a value is missing")
        token = self._take()
        try:
            if token.kind == "plain":
                return Items(
                    parse_numbers(split_list(token.text[1:-1])), token.line, is_vector=True
                )
            if token.kind == "number":
                return parse_number(token.text)
        except InputError as error:
            return Unknown(str(error), token.kind == "plain")
        if token.text in ("-", "+"):
            return self.apply(token.text, 0, self._operation(len(_OPERATORS) - 1, True))
        if token.text in _CLOSERS:
            return self._list(token)
        if token.kind == "name" and self._next.text == "(" and not self._next.is_spaced:
            return self._call(token.text, self._rows(self._take())[0])
        value = self._variables.get(token.text, not_a_number(token.text))
        is_indexed = self._next.text[:1] in ("[", "{") and not self._next.is_spaced
        return failed(value, self._atom(), otherwise="a subscript") if is_indexed else value

    def _rows(self, opener: _Token) -> list[list[Value]]:
        """A semicolon ends a row. So does a line break, in a list with no commas."""
        rows: list[list[Value]] = [[]]
        previous, has_commas = opener.text, False
        while (token := self._next).text not in _CLOSERS.values():
            if token.kind == "end":
                return [[Unknown("its brackets do not match: the file may be cut short", True)]]
            if token.text in (",", ";", "\n"):
                self._take()
                if token.text == previous == ",":
                    rows[-1].append(Unknown("a value is missing between two separators"))
                has_commas |= token.text == ","
                if rows[-1] and (token.text == ";" or (token.text == "\n" and not has_commas)):
                    rows.append([])
            else:
                rows[-1].append(self._expression(in_list=opener.text != "("))
            previous = previous if token.text == "\n" else token.text
        self._take()
        return [row for row in rows if row] or [[]]

    def _list(self, opener: _Token) -> Value:
        start, rows = self._at, self._rows(opener)
        marks = {token.text for token in self._tokens[start : self._at]}
        if len(rows[0]) == 1 == len(rows) and (
            (opener.text == "(" and "," not in marks)
            or (isinstance(rows[0][0], Unknown) and rows[0][0].is_list)
        ):
            return rows[0][0]
        # MATLAB, which needs no commas, joins the lists in a row. Elsewhere they nest.
        joins = opener.text == "[" and marks.isdisjoint((",", "..")) and ":=" not in self._marks
        lists = [self._row(row, joins) for row in rows]
        if len(lists) > 1 and all(isinstance(row, Items) and len(row.values) == 1 for row in lists):
            lists = [self.join(lists)]
        whole = lists[0] if len(lists) == 1 else Items(lists, note="rows")
        return (
            replace(whole, line=opener.line, is_vector=True) if isinstance(whole, Items) else whole
        )

    def _row(self, values: list[Value], joins: bool) -> Value:
        match values:  # GAP's [first, second .. last]
            case [first, Items(note="range", values=[second, *_] as rest)] if (
                is_number(first) and ":" not in self._marks
            ):
                return self.span(first, rest[-1], self.apply("-", second, first))
        parts = [
            replace(v, note="")
            if isinstance(v, Items) and (joins or v.note == "range")
            else Items([v])
            for v in values
        ]
        is_plain = all(is_number(value) for value in values)
        return Items(values) if is_plain else self.join(parts)

    def _call(self, name: str, arguments: list[Value]) -> Value:
        lists = [
            a for a in arguments if isinstance(a, Items) or (isinstance(a, Unknown) and a.is_list)
        ]
        if name in ("Concatenation", "horzcat"):
            return self.join(arguments)
        if name == "repmat" and len(arguments) == 3 and arguments[1] == 1:
            return self.repeat(arguments[0], arguments[2])
        if name == "mod" and len(arguments) == 2:
            return self.apply("mod", *arguments)
        if len(lists) == 1 and isinstance(lists[0], Items):
            note = "" if _CONVERSIONS.fullmatch(name) else f"taking the argument of {name}()"
            return replace(lists[0], note=note or lists[0].note)
        if lists:
            return Fields([(str(i), value) for i, value in enumerate(lists, 1)])
        return not_a_number(f"{name}(...)")


def read_notation(text: str, hints: Hints) -> list[Candidate]:
    """Empty if the text has no list of numbers in brackets, or only in a title or a heading."""
    if not re.search(r"[\[{]|(^|=)\s*\(|=\s*\d+\s*:", text):
        return []
    parser, found = _Parser(text), []
    for place, value in parser.statements():
        is_laid_out = isinstance(value, Items) and value.note == "rows"
        for table in candidates_in(value, place, hints):
            remarks = tuple(r for r in table.remarks if r not in ("range", "rows"))
            found.append(
                replace(table, shape="rows" if is_laid_out else table.shape, remarks=remarks)
            )
    found = [c for c in found if not c.rows or not c.size or any(map(is_number, c.rows[0]))]
    if any(c.name for c in found):
        return [replace(c, is_minor=c.is_minor or not c.name) for c in found]
    outside = len(re.findall(r"\d+", re.sub(r"[\[{(][^\[\]{}()]*[\]})]", "", text)))
    is_title = len(found) <= _FEW and outside > sum(c.size for c in found)
    return [] if is_title else found
