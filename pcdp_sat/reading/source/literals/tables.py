"""The lists among the brackets of a file, each with the name that stands before it."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from pcdp_sat.reading.candidates import Candidate
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.nested_lists import candidates_in
from pcdp_sat.reading.source.calls import looks_like_a_type, result_of_call
from pcdp_sat.reading.source.literals.code import Code
from pcdp_sat.reading.source.literals.dialects import Dialect, within_type
from pcdp_sat.reading.source.remarks import argument_remark
from pcdp_sat.reading.source.tokens import CLOSERS, is_numeral, is_run, is_word, tokenize
from pcdp_sat.reading.values import CUT_SHORT, Items, Unknown, Value, computed

_HOLDER = (
    r"(?<![\w.])(?:new\s*)?(?:Arrays\.asList|(?:Immutable)?List\.of|ArrayList<\w*>|Object\.freeze"
    r"|Buffer\.from|(?:Ui|I|Float)\w*Array(?:\.from|\.of)?|Array\.(?:from|of)|\w*[aA]rrayOf"
    r"|\w*[lL]istOf(?:<\w+>)?|(?:np|numpy)\.(?:as)?array|list|tuple|bytes)"
)
"""The functions that give back the list, or the numbers, that they are given."""
_NEW = r"(?:@|\bnew\b\s*[\w.]*(?:<[\w<>,\[\]]*>)?(?:\(\))?(?P<sizes>(?:\[[\w,]*\])*)\s*)?"
_PREFIX = re.compile(rf"(?P<holders>(?:{_HOLDER}\(\s*)*){_NEW}(?:{_HOLDER})?\s*$")
_NAME = re.compile(
    r"""(?<![\w?])(?P<quote>["'])?(?P<name>[^\W\d]\w*)(?(quote)["']\]?)"""
    r"(?:\[(?P<size>\w*)\](?:\[\w*\])*|\{get;.{0,20}\})?"
    r"(?:(?:\??:[\w.|?\[\] ]+(?:<.{0,60}>)?)?\s*=>?|:)\s*$"
)
_OPEN_CALL = re.compile(r"(?P<new>\bnew\s+)?(?P<function>[\w.]+)\((?:[^();]|\([^();]*\))*$")
_UNTOUCHED = re.compile(r"(^|[;{}\[,]|\b(return|in|of|default|yield))\s*$|[\w)\]]\n$")
_OPERATORS = {*"+-*/%&|^?[.", "..", "<<", ">>", "==", "&&", "||", "if", "for", "and", "or"}
_SAME_LIST = re.compile(r"\.(ToArray|ToList|toList|clone|tolist)\(\)")
_CALCULATED = computed("more than a literal list", is_list=True)
_LOOK_BACK = 40


def read(text: str, hints: Hints, dialect: Dialect, lines: Sequence[int] = ()) -> list[Candidate]:
    code = Code(dialect.without_comments(text), lines)
    found = list(_Finder(code, dialect).lists())
    definitions = {entry.name_at for entry in found if entry.place.name}
    change_of = cache(lambda name, block: code.gravest_change(name, block, definitions))
    tables: list[Candidate] = []
    for value, place, name_at in found:
        change = change_of(place.name, code.block_of(name_at)) if place.name else None
        tables += (t.changed_by(change, place.name) for t in candidates_in(value, place, hints))
    return tables


class _Found(NamedTuple):
    value: Value
    place: Candidate
    name_at: int = 0


class _Finder:
    def __init__(self, code: Code, dialect: Dialect) -> None:
        self._code = code
        self._dialect = dialect
        self._number = cache(dialect.number)

    def lists(self) -> Iterator[_Found]:
        code = self._code
        at = 0
        while at < len(code.tokens):
            if code.text(at) in CLOSERS and self._starts_a_list(at):
                if at not in code.closes:
                    yield self._placed(Unknown(CUT_SHORT, is_list=True), at, len(code.tokens) - 1)
                    return
                if (items := self._list(at)) is not None:
                    yield self._placed(items, at, code.closes[at])
                    at = code.closes[at]
            at += 1

    def _starts_a_list(self, at: int) -> bool:
        """A number comes first in it, or else it is assigned to something."""
        code = self._code
        opener, before = code.text(at), code.text(at - 1)
        first = at + 1
        while first < at + _LOOK_BACK and code.text(first) in (*CLOSERS, "@", "-", "+"):
            first += 1
        is_numbers = is_numeral(code.text(first))
        if opener == "(":
            is_tuple = before == "=" and self._dialect.is_python
            if not (is_numbers and code.text(first + 1) == "," and code.text(at + 1) not in "[{"):
                return False
            return is_tuple or bool(re.search(f"{_HOLDER}$", code.joined(at - 8, at)))
        if opener == "[":
            is_subscript = before in (")", "]") or (
                is_word(before) and not _UNTOUCHED.search(before)
            )
            is_key = code.text(code.closes.get(at, at) + 1) == "="
            if is_key or (is_subscript and not (code.starts_line(at) and self._dialect.is_python)):
                return False
            return is_numbers or before in ("=", "@")
        return is_numbers or (before in ("=", "]") and code.text(first + 1) not in (":", "=", ";"))

    def _list(self, start: int) -> Items | None:
        """None for an object or a block, which may have lists inside."""
        code = self._code
        values: list[Value] = []
        for pieces in self._elements(start):
            words = list(map(code.text, pieces))
            if {":", "=", ";"}.intersection(words) and "?" not in words:
                return None
            if words and is_run(words[0]):
                values += map(self._number, words[0].split(","))
            elif pieces and self._is_row(pieces):
                if (row := self._list(pieces[-1])) is None:
                    return None
                values.append(row)
            elif pieces:
                end = code.closes.get(pieces[-1], pieces[-1]) + 1
                first = max(end - _LOOK_BACK, pieces[0])
                values.append(self._number(code.joined(first, end)))
            else:
                values.append(self._number(""))
        is_set = self._dialect.has_sets_in_braces and code.text(start) == "{"
        return Items(values, code.tokens[start].line, is_unordered=is_set)

    def _elements(self, start: int) -> Iterator[list[int]]:
        """For each, where its tokens are. A pair of brackets counts as one."""
        code = self._code
        pieces: list[int] = []
        at = start + 1
        while at < code.closes[start]:
            if code.text(at) == ",":
                yield pieces
                pieces = []
            else:
                pieces.append(at)
            at = code.closes.get(at, at) + 1
        if pieces:
            yield pieces

    def _is_row(self, pieces: list[int]) -> bool:
        code = self._code
        last = pieces[-1]
        is_tuple = self._dialect.is_python and code.text(last + 2) == ","
        is_list = last in code.closes and (code.text(last) != "(" or is_tuple)
        return (
            is_list
            and len(pieces) < _LOOK_BACK
            and bool(re.fullmatch(_NEW, code.joined(pieces[0], last)))
        )

    def _placed(self, value: Value, start: int, end: int) -> _Found:
        code = self._code
        head = code.joined(start - _LOOK_BACK, start + 1)[:-1]
        prefix = _PREFIX.search(head)
        assert prefix
        lead = head[: prefix.start()] if prefix[0].strip() else head
        tail = self._tail(end + 1, prefix["holders"].count("("))
        place = Candidate(line=code.tokens[start].line, last_line=code.tokens[end].line)
        if tail is None:
            value = _CALCULATED
        if name := _NAME.search(lead):
            if isinstance(value, Items):
                sizes = re.findall(r"\d{1,18}", prefix["sizes"] or name["size"] or "")
                before_name = re.split(r"[;{}\n]", head[: name.start()])[-1]
                after_name = head[name.end("name") :]
                value = replace(value, declared=int(sizes[0]) if sizes else None)
                value = within_type(value, f"{before_name} {after_name}{tail or ''}", self._dialect)
        elif (call := _OPEN_CALL.search(lead)) and call["function"] != "for":
            name = _NAME.search(lead[: call.start()])
            function = call["function"]
            is_class = bool(call["new"]) or (
                not self._dialect.has_capitalized_functions and looks_like_a_type(function)
            )
            if name:
                value = result_of_call(function, [("", value)], is_class)
            else:
                place = replace(place, remarks=(argument_remark(function),))
        elif not _UNTOUCHED.search(lead):
            value = _CALCULATED
            name = _NAME.search(re.sub(r"(?<==)[^=;]*$", "", lead))
        if not name:
            return _Found(value, replace(place, is_minor=True))
        spellings = (
            at for at in range(start, -1, -1) if code.text(at).strip("\"'") == name["name"]
        )
        at = next(spellings, start)
        return _Found(value, replace(place, name=name["name"], line=code.tokens[at].line), at)

    def _tail(self, at: int, holders: int) -> str | None:
        """What closes the functions that hold a list. None if more is then done to it."""
        code = self._code
        closing = rf"(?:(?:,\s*dtype=[\w.]+)?,?\s*\)){{{holders}}}(?:{_SAME_LIST.pattern})?"
        tail = re.match(closing, code.joined(at, at + _LOOK_BACK))
        if not tail:
            return None
        at += len(tokenize(tail[0]))
        is_over = self._dialect.ends_at_line_break and code.starts_line(at) and code.text(at) != "."
        return None if code.text(at) in _OPERATORS and not is_over else tail[0]
