"""Where a file may change each of its arrays."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress

from pcdp_sat.reading.candidates import Change
from pcdp_sat.reading.source.c.declarations import Declarations
from pcdp_sat.reading.source.c.preprocessor import Preprocessor
from pcdp_sat.reading.source.c.scopes import Declaration
from pcdp_sat.reading.source.changes import ASSIGNMENTS, change_at
from pcdp_sat.reading.source.tokens import Token, is_word, matching_brackets
from pcdp_sat.reading.values import UncertainError

_AROUND = 40
_MOST_OF_ONE_NAME = 20


class Changes:
    def __init__(
        self, source: Preprocessor, declarations: Declarations, arrays: list[Declaration]
    ) -> None:
        self._source = source
        self._declarations = declarations
        self._arrays = set(arrays)
        self._names = {array.name.text for array in arrays}
        self.gravest: dict[Declaration, Change | None] = {}
        """For each array, the first change that is certain, or else the first."""
        self._in_macros: dict[str, list[Declaration]] = defaultdict(list)
        if arrays:
            self._search_macros()
            self._search_code()

    def _search_macros(self) -> None:
        """A macro may assign to an array, or be another name for it."""
        for name, _, macro in self._source.definitions:
            body = [Token(word, name.line) for word in macro.body or ()]
            closes = matching_brackets(body)
            for at, word in enumerate(body):
                if word.text in self._names and word.text not in (macro.parameters or ()):
                    arrays = self._arrays_named(word.text)
                    if macro.parameters is None:
                        self._in_macros[name.text] += arrays
                    if not ASSIGNMENTS.isdisjoint(macro.body or ()):
                        self._check(arrays, body, closes, at)

    def _search_code(self) -> None:
        tokens = self._source.tokens
        for at, token in enumerate(tokens):
            if token.text in self._names and not _is_declared_at(tokens, at):
                arrays = [array for array in self._meant_at(at) if array.position != at]
                self._check(arrays, tokens, self._declarations.closes, at)
            elif token.text in self._in_macros:
                with suppress(UncertainError):
                    self._check_expansion(at)

    def _check_expansion(self, at: int) -> None:
        tokens = self._source.tokens
        before = tokens[max(at - _AROUND, 0) : at]
        body = self._source.macros.expand([tokens[at]])
        around = [*before, *body, *tokens[at + 1 : at + _AROUND]]
        closes = matching_brackets(around)
        for i, word in enumerate(body, len(before)):
            arrays = [a for a in self._in_macros[tokens[at].text] if a.name.text == word.text]
            self._check(arrays, around, closes, i)

    def _arrays_named(self, name: str) -> list[Declaration]:
        return self._declarations.lookup.outside_blocks.get(name, [])[:_MOST_OF_ONE_NAME]

    def _meant_at(self, at: int) -> Iterator[Declaration]:
        tokens = self._source.tokens
        scopes = self._declarations.scope_changes
        name = tokens[at]
        scope = scopes[bisect_right(scopes, at, key=lambda change: change[0]) - 1][1]
        found = self._declarations.lookup.declarations_of([name], scope, at)
        is_extern = any(word.text == "extern" for d in found for word in d.specifiers)
        is_member = at > 0 and tokens[at - 1].text in (".", "->", "::")
        yield from self._arrays_named(name.text) if is_extern or is_member else found

    def _check(
        self, arrays: list[Declaration], tokens: Sequence[Token], closes: dict[int, int], at: int
    ) -> None:
        for array in arrays:
            earlier = self.gravest.get(array)
            if array in self._arrays and not (earlier and earlier.is_certain):
                change = change_at(tokens, closes, at, max(len(array.dimensions), 1), self._assigns)
                if _is_returned_at(tokens, at):
                    change = Change(tokens[at].line, is_certain=False)
                self.gravest[array] = Change.gravest([earlier, change])

    def _assigns(self, callee: Token) -> bool:
        """Does a macro assign to anything, or a function take a reference?"""
        if macro := self._source.macros.at(callee.text, callee.region):
            return not ASSIGNMENTS.isdisjoint(macro.body or ())
        functions = self._declarations.lookup.root.declarations.get(callee.text, ())
        return any(token.text == "&" for function in functions for token in function.specifiers)


def _is_returned_at(tokens: Sequence[Token], at: int) -> bool:
    if not 0 < at < len(tokens) - 1:
        return False
    return tokens[at - 1].text == "return" and tokens[at + 1].text == ";"


def _is_declared_at(tokens: Sequence[Token], at: int) -> bool:
    """Does a type come before the name, as in a prototype?"""
    before = [token.text for token in tokens[max(at - 2, 0) : at]]
    if before[-1:] == ["*"]:
        before.pop()
    return bool(before) and is_word(before[-1]) and before[-1] not in ("return", "else", "do")
