"""Lists as mathematicians write them: MATLAB, GAP, Magma, Sage's ranges, LaTeX and prose."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from pcdp_sat.designs.hop_table import is_partition
from pcdp_sat.reading.calculator import Calculator, Vector, as_vector, form_of, transposed
from pcdp_sat.reading.candidates import Candidate, Change
from pcdp_sat.reading.hints import Hints
from pcdp_sat.reading.latex import has_latex_lists
from pcdp_sat.reading.nested_lists import candidates_in
from pcdp_sat.reading.notation_tokens import CLOSERS, Token, tokens_of
from pcdp_sat.reading.stray_symbols import stray_beside
from pcdp_sat.reading.text import one_line, parse_number, parse_numbers, split_list
from pcdp_sat.reading.values import (
    CUT_SHORT,
    Items,
    Remedy,
    Unknown,
    Value,
    computed,
    failed,
    holds_numbers,
    is_number,
    not_a_number,
    refused,
)
from pcdp_sat.support.errors import InputError

_OPERATORS = (
    {"+": "+", "-": "-", "cat": "cat"},
    {"*": "*", ".*": "*", "/": "/", "./": "/", "mod": "mod"},
    {"^": "^", ".^": "^"},
)
_CHANGING = re.compile(
    r"Add|Append|Apply|Remove|Unbind|Insert|Shuffle|Reverse|Rotate|Prune|(Stable)?Sort\w*"
)
_CONTROL = ("if", "for", "while", "repeat", "function", "switch", "procedure")
_GOES_ON = (".", "div", "==", "~=", "<=", ">=", "&", "|", "\\", "?", "(")
"""After a list, these do something to it that is not worked out."""
_MODULUS = re.compile(r"\b(?:GF|Integers|Zmod|ZmodnZ)\((\d{1,18})\)\s*(?:\||,\s*\[)")
_STATED_MODULUS = re.compile(
    r"(?:\\[bp]?mod\s*\{?|\(\s*(?:\\[a-z]+\s*\{)?\s*mod(?:ulo)?[\s}~]*)\s*(\d{1,18})(?:\s*[})])?"
)
"""Such as "(mod 9)", which speaks of all the lists."""
_MOST_LISTS_IN_A_TITLE = 2
_UNMATCHED = Unknown(CUT_SHORT, is_list=True)


def _assigned_in_branches(tokens: list[Token]) -> set[str]:
    """In a file with a loop or a branch, the names that are assigned twice, or by a `for`."""
    if not any(token.text in _CONTROL for token in tokens):
        return set()
    assigned = Counter(a.text for a, b in pairwise(tokens) if b.text in ("=", ":="))
    looping = {b.text for a, b in pairwise(tokens) if a.text == "for"}
    return looping | {name for name, count in assigned.items() if count > 1}


class _Parser(Calculator):
    def __init__(self, text: str, is_matlab: bool) -> None:
        self._is_matlab = is_matlab and ":=" not in text  # Magma has the same suffix
        if self._is_matlab:
            text = re.sub(r"\.\.\..*", "...", text)
        self._is_latex = has_latex_lists(text)
        self._tokens = tokens_of(text, self._is_latex)
        self._at = 0
        self._marks = {token.text for token in self._tokens if token.kind == "mark"}
        super().__init__(has_big_integers=":=" in self._marks)
        self._unsettled = _assigned_in_branches(self._tokens)
        self.changes: dict[str, int] = {}
        """The line that last changes each variable, other than by giving it a new list."""
        self._variables: dict[str, Value] = {}
        self._has_brackets = self._is_latex or bool(re.search(r"[\[{]\s*[-+.\d\"']", text))
        self._may_be_c = not (self._is_latex or self._is_matlab or ":=" in self._marks)

    @property
    def _next(self) -> Token:
        return self._tokens[self._at]

    def _take(self) -> Token:
        token = self._next
        if token.kind != "end":
            self._at += 1
        return token

    def statements(self) -> list[tuple[Candidate, Value]]:
        """Find what is assigned, and the lists that stand by themselves. All else is skipped."""
        found: list[tuple[Candidate, Value]] = []
        owner = ""  # the name that the present statement assigns to
        while (token := self._next).kind != "end":
            start = self._at
            before, after = self._tokens[start - 1], self._tokens[start + 1]
            is_attached = before.kind == "name" and not token.is_spaced
            if token.kind == "name" and after.text in ("=", ":="):
                owner = token.text
                found.append((Candidate(name=owner, line=token.line), self._assigned()))
            elif is_attached and (token.text[0] in CLOSERS):
                self._call_or_subscript(found)
            elif token.text[0] in "[{" or (
                token.text == "(" and not self._has_brackets and before.text in ("", "\n", ",")
            ):
                value, name = self._whole_expression(), ""
                if self._next.text == "=" and token.text == "[" and after.kind in ("name", "mark"):
                    self._note_outputs(self._tokens[start : self._at])
                    continue
                if stray := self._stray_beside(start, -1):
                    value, name = _beside_a_list(stray, value), owner
                found.append((Candidate(name=name, line=token.line), value))
            else:
                if token.text in ("]", "}"):
                    _spoil_last_line(found)
                if self._take().text in (",", ";", "\n"):
                    owner = ""
        return found

    def _assigned(self) -> Value:
        name = self._take()
        self._take()
        while self._next.text == "\n":
            self._take()
        value = self._whole_expression()
        if holds_numbers(value) and self._next.text[:1] in ("[", "{") and not self._next.is_spaced:
            value = failed(value, self._atom(), otherwise="its subscript is not worked out")
        self._variables[name.text] = value
        if not holds_numbers(value) or isinstance(value, Unknown):
            self.changes[name.text] = name.line
        return value

    def _call_or_subscript(self, found: list[tuple[Candidate, Value]]) -> None:
        """Read what follows a name at once. It may change a list, or be one with a factor."""
        name, opener, after = self._tokens[self._at - 1 : self._at + 2]
        if _CHANGING.fullmatch(name.text):
            # Magma marks an argument that is passed by reference with ~.
            changed = self._tokens[self._at + 2].text if after.text == "~" else after.text
            self.changes[changed] = opener.line
            self._variables.pop(changed, None)
        value = self._atom()
        if self._next.text in ("=", ":="):
            self._note_change(name, found)
        elif not self._variables and (opener.text != "(" or after.text[:1] in ("[", "{")):
            found.append((Candidate(line=opener.line), _beside_a_list(name, value)))

    def _stray_beside(self, edge: int, step: int) -> Token | None:
        return stray_beside(self._tokens, edge, step, self._is_latex)

    def _note_outputs(self, names: list[Token]) -> None:
        """Of MATLAB's `[a, b] = f(x)`."""
        for name in names:
            if self._variables.pop(name.text, None) is not None:
                self.changes[name.text] = name.line

    def _note_change(self, name: Token, found: list[tuple[Candidate, Value]]) -> None:
        """After `name(...)`: an assignment to a part of it, or to one list of a series."""
        self._take()
        if holds_numbers(value := self._whole_expression()):
            found.append((Candidate(name=f"{name.text}[{len(found)}]", line=name.line), value))
        self._variables.pop(name.text, None)
        self.changes[name.text] = name.line

    def _whole_expression(self) -> Value:
        value = self._expression()
        token, after = self._next, self._tokens[self._at + 1]
        ends_sentence = token.text == "." and (after.is_spaced or after.kind != "name")
        starts_remark = token.text == "(" and token.is_spaced
        is_prose = ends_sentence or starts_remark
        if token.text in _GOES_ON and not is_prose and (is_number(value) or holds_numbers(value)):
            return failed(value, otherwise=f"what follows at {token.text!r} is not worked out")
        if holds_numbers(value) and (stray := self._stray_beside(self._at - 1, 1)):
            return _beside_a_list(stray, value)
        return value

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
        return self.span(parts[0], parts[-1], step)

    def _operation(self, level: int, in_list: bool) -> Value:
        if level == len(_OPERATORS):
            value = self._atom()
            while self._next.text in ("'", ".'") and self._can_transpose(value, in_list):
                self._take()
                value = transposed(value)
            return value
        left = self._operation(level + 1, in_list)
        while symbol := _OPERATORS[level].get(self._next.text):
            before, sign, after = self._tokens[self._at - 1 : self._at + 2]
            if in_list and level == 0 and sign.is_spaced and not after.is_spaced:
                break  # [1 -2] has two values
            self._take()
            right = self._operation(level + 1, in_list)
            if symbol == "-" and before.kind == after.kind == "number" and not sign.is_spaced:
                left = not_a_number(f"{before.text}-{after.text}")  # it may be meant as a range
            elif symbol == "^" and self._next.text in _OPERATORS[level] and not self._is_matlab:
                left = failed(left, right, otherwise="the languages differ on a power of a power")
            elif sign.text in ("^", "/") and holds_numbers(right):
                left = failed(left, right, otherwise=f"{sign.text} with a list is not worked out")
            elif sign.text == "^" and holds_numbers(left):
                left = failed(
                    left, right, otherwise="a power of a list or matrix is not worked out"
                )
            elif symbol == "cat":
                left = as_vector(self.join([left, right]))
            else:
                left = self.apply(symbol, left, right)
        return left

    def _can_transpose(self, value: Value, in_list: bool) -> bool:
        """A prime is MATLAB's transpose. On a number or a set, it is some other mark."""
        is_set = self._tokens[self._at - 1].text.endswith("}")
        may_be_matlab = not (self._is_latex or ":=" in self._marks or in_list)
        return (self._is_matlab or may_be_matlab) and not (is_set or is_number(value))

    def _atom(self) -> Value:
        if self._next.text in (*CLOSERS.values(), ",", ";", "\n"):
            return Unknown("a value is missing")
        token = self._take()
        try:
            if token.kind == "plain":
                return Vector(parse_numbers(split_list(token.text[1:-1])), token.line)
            if token.kind == "number" and (self._may_be_c or token.text[-1] not in "uUlL"):
                return parse_number(token.text)
        except InputError as error:
            return Unknown(str(error), is_list=token.kind == "plain")
        if token.kind == "command":
            return Unknown(f"the symbol {token.text} is not understood")
        if token.text in ("-", "+"):
            return self.apply(token.text, 0, self._operation(len(_OPERATORS) - 1, True))
        if token.text in CLOSERS:
            return self._list(token)
        if token.kind == "name" and self._next.text == "(" and not self._next.is_spaced:
            return self._call(token.text, self._rows(self._take())[0])
        value = self._variables.get(token.text, not_a_number(token.text))
        if token.text in self._unsettled:
            value = failed(value, otherwise=f"{token.text} has no one value")
        is_indexed = self._next.text[:1] in ("[", "{") and not self._next.is_spaced
        return failed(value, self._atom(), otherwise="a subscript") if is_indexed else value

    def _rows(self, opener: Token) -> list[list[Value]]:
        """A semicolon ends a row. So does a line break, in a list with no commas."""
        rows: list[list[Value]] = [[]]
        previous = opener.text
        has_commas = False
        while (token := self._next).text not in CLOSERS.values():
            if token.kind == "end":
                return [[Unknown(CUT_SHORT, is_list=True)]]
            if token.text in (",", ";", "\n"):
                self._take()
                if token.text == previous == ",":
                    rows[-1].append(Unknown("a value is missing between two separators"))
                if token.text == ",":
                    has_commas = True
                if rows[-1] and (token.text == ";" or (token.text == "\n" and not has_commas)):
                    rows.append([])
            else:
                is_glued = self._is_glued_to_a_value()
                value = self._expression(in_list=opener.text != "(")
                if is_glued:
                    value = failed(value, otherwise="two values have no separator between them")
                rows[-1].append(value)
            if token.text != "\n":
                previous = token.text
        if self._take().text != CLOSERS[opener.text]:
            return [[Unknown(CUT_SHORT, is_list=True)]]
        return [row for row in rows if row] or [[]]

    def _is_glued_to_a_value(self) -> bool:
        """Does the next value touch the last, as in 2(3) or 1.2.3? Two lists may."""
        last, token = self._tokens[self._at - 1], self._next
        is_first = last.text in (*CLOSERS, ",", ";", "\n")
        are_lists = last.text[-1] in "]}" and token.text[0] in "[{"
        return not (token.is_spaced or is_first or are_lists)

    def _list(self, opener: Token) -> Value:
        start = self._at
        rows = self._rows(opener)
        marks = {token.text for token in self._tokens[start : self._at]}
        if len(rows) == 1 and len(rows[0]) == 1:
            only = rows[0][0]
            is_grouping = opener.text == "(" and "," not in marks
            if is_grouping or (isinstance(only, Unknown) and only.is_list):
                return only
        # MATLAB, which needs no commas, joins the lists in a row. Elsewhere they nest.
        is_matlab = (self._is_matlab or marks.isdisjoint((",", ".."))) and ":=" not in self._marks
        joins = opener.text == "[" and is_matlab
        lists = [self._row(row, joins) for row in rows]
        if len(lists) > 1 and all(isinstance(row, Items) and len(row.values) == 1 for row in lists):
            lists = [self.join(lists)]
        whole = as_vector(lists[0]) if len(lists) == 1 else Vector(lists, form="rows")
        if not isinstance(whole, Items):
            return whole
        if Unknown in whole.kinds and Vector in whole.kinds:  # no row may pass for the whole
            return failed(*whole.values, otherwise="")
        return replace(whole, line=opener.line)

    def _row(self, values: list[Value], joins: bool) -> Value:
        match values:  # GAP's [first, second .. last]
            case [first, Vector(form="range", values=[second, *_] as rest)] if (
                is_number(first) and ":" not in self._marks
            ):
                return self.span(first, rest[-1], self.apply("-", second, first))
        if joins and len(values) > 1 and {"rows", "column"}.intersection(map(form_of, values)):
            return failed(*values, otherwise="columns or matrices side by side are not worked out")
        if all(is_number(value) for value in values):
            return as_vector(Items(values))
        parts: list[Items] = []
        for value in values:
            if isinstance(value, Vector) and (joins or value.form == "range"):
                parts.append(replace(value, form=""))
            else:
                parts.append(Items([value]))
        return as_vector(self.join(parts))

    def _call(self, name: str, arguments: list[Value]) -> Value:
        if name in self._variables:
            return computed(f"a subscript of {name}", any(map(holds_numbers, arguments)))
        return self.call(name, arguments)


def _spoil_last_line(found: list[tuple[Candidate, Value]]) -> None:
    """Refuse the lists before a closing bracket that closes nothing."""
    for at in reversed(range(len(found))):
        place, value = found[at]
        if place.line != found[-1][0].line or value is _UNMATCHED:
            break
        if isinstance(value, Items) or holds_numbers(value):
            found[at] = place, _UNMATCHED


def _beside_a_list(stray: Token, value: Value) -> Value:
    """Refuse a list because of a symbol beside it, unless it has no numbers anyway."""
    if not holds_numbers(value):
        return value
    return Unknown(f"the {one_line(stray.text[:20])} beside it is not understood", is_list=True)


def _within_ring(table: Candidate, modulus: int) -> Candidate:
    if table.obstacle or all(0 <= value < modulus for row in table.rows for value in row):
        return table
    return table.blocked_by(refused(f"its values are taken modulo {modulus}"))


def _as_stated(found: list[Candidate], modulus: int) -> list[Candidate]:
    """Refuse the lists if a modulus that the text states would change them, or their n."""
    rows = [row for table in found if not table.obstacle for row in table.rows]
    if len(rows) < 2 or not is_partition(rows):
        return [_within_ring(table, modulus) for table in found]
    if (points := sum(map(len, rows))) == modulus:
        return found
    cause = Unknown(f"the blocks are stated modulo {modulus}, but have {points} points")
    return [table.blocked_by(cause) for table in found]


def _has_only_words(table: Candidate) -> bool:
    return bool(table.size) and not any(map(is_number, table.rows[0]))


def read_notation(text: str, hints: Hints) -> list[Candidate]:
    """Empty if the text has no list of numbers in brackets, or only in a title or a heading."""
    if not re.search(r"[\[{]|(^|=)[\s$]*\(|(=|=[^=\n]{0,80}\()\s*\d+\s*:", text):
        return []
    stated = set(map(int, _STATED_MODULUS.findall(text)))
    text = _STATED_MODULUS.sub(lambda match: " " + "\n" * match[0].count("\n"), text)
    parser = _Parser(text, is_matlab=hints.suffix == ".m")
    found = []
    modulus = max(map(int, _MODULUS.findall(text)), default=None)
    for place, value in parser.statements():
        line = parser.changes.get(place.name)
        change = Change(line) if line and line >= place.line else None
        for table in candidates_in(value, place, hints):
            if form_of(value) == "rows":
                table = replace(table, shape="rows")
            if modulus:
                table = _within_ring(table, modulus)
            found.append(table.changed_by(change, place.name))
    for order in stated:
        found = _as_stated(found, order)
    # Words in brackets are a title or a unit, but among sets they are one more.
    if all(map(_has_only_words, found)) or not re.search(r"\{[^\n{}]*\d[^\n{}]*\}|\],\s*\[", text):
        found = [c for c in found if not _has_only_words(c)]
    if any(c.name.partition("[")[0] for c in found):
        return [replace(c, is_minor=c.is_minor or not c.name) for c in found]
    found = [replace(c, remedy=Remedy.WRITING_OUT) if c.obstacle else c for c in found]
    outside = len(re.findall(r"\d+(?:\.\d+)?", re.sub(r"[\[{(][^\[\]{}()]*[\]})]", "", text)))
    is_title = len(found) <= _MOST_LISTS_IN_A_TITLE and outside > sum(c.size for c in found)
    return [] if is_title and not has_latex_lists(text) else found
