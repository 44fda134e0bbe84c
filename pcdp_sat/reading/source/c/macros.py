"""What each macro stands for at each place in a file, and its expansion."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from pcdp_sat.reading.source.tokens import Token, is_run, tokenize
from pcdp_sat.reading.values import refuse

_FIRST_ALLOWANCE = 400_000
_ALLOWANCE_PER_TOKEN = 40
_NOT_EXPANDED = -1
"""The region of a macro's name inside its own expansion, where it is no macro."""


class Macro(NamedTuple):
    body: tuple[str, ...] | None
    """None if it is certainly not defined."""
    parameters: tuple[str, ...] | None = None
    is_variadic: bool = False
    unknown_macros: tuple[str, ...] = ()
    """The unknown macros that decide whether, or how, it is defined."""
    is_ambiguous: bool = False
    """Could it stand for something else? The body is then all the possible ones, in a row."""


class Macros:
    def __init__(self) -> None:
        self._regions: dict[str, list[int]] = defaultdict(list)
        self._history: dict[str, list[Macro | None]] = defaultdict(list)
        self._allowance = _FIRST_ALLOWANCE
        self.used: set[str] = set()

    def record(self, name: str, region: int, macro: Macro | None) -> None:
        self._regions[name].append(region)
        self._history[name].append(macro)

    def at(self, name: str, region: int) -> Macro | None:
        """None if the file has said nothing of it so far."""
        if name not in self._regions:
            return None
        earlier = bisect_right(self._regions[name], region)
        return self._history[name][earlier - 1] if earlier else None

    def allow_for(self, tokens: int) -> None:
        """A few lines can expand without end, so the work is kept in proportion to the file."""
        self._allowance += _ALLOWANCE_PER_TOKEN * tokens

    def expand(
        self, tokens: Sequence[Token], with_calls: bool = True, is_condition: bool = False
    ) -> list[Token]:
        """As the standard has it. Macros with parameters are left alone, unless `with_calls`."""
        return _Expansion(self, with_calls, is_condition).of(tokens)

    def spend(self, tokens: int) -> None:
        self._allowance -= tokens
        if self._allowance < 0:
            refuse("its macros expand to more than can be worked out", is_list=True)


class _Expansion:
    def __init__(self, macros: Macros, with_calls: bool, is_condition: bool) -> None:
        self._macros = macros
        self._with_calls = with_calls
        self._is_condition = is_condition
        self._active: set[str] = set()

    def of(self, tokens: Sequence[Token]) -> list[Token]:
        # A plain name among the waiting tokens marks the end of that macro's expansion.
        waiting: list[Token | str] = list(reversed(tokens))
        done = []
        while token := self._next(waiting):
            macro = self._macros.at(token.text, token.region)
            body = self._replacement(token, macro, waiting) if macro else None
            if body is None:
                done.append(token)
            else:
                self._macros.used.add(token.text)
                self._active.add(token.text)
                waiting += [token.text, *reversed(body)]
        return done

    def _next(self, waiting: list[Token | str]) -> Token | None:
        while waiting:
            token = waiting.pop()
            if isinstance(token, Token):
                return token._replace(region=_NOT_EXPANDED) if token.text in self._active else token
            self._active.remove(token)
        return None

    def _replacement(
        self, name: Token, macro: Macro, waiting: list[Token | str]
    ) -> list[Token] | None:
        is_unsettled = macro.is_ambiguous or (macro.unknown_macros and self._is_condition)
        if macro.body is None or is_unsettled:
            return None
        arguments = {}
        if macro.parameters is not None:
            following = next((t for t in reversed(waiting) if isinstance(t, Token)), None)
            if not (self._with_calls and following and following.text == "("):
                return None
            arguments = self._arguments(name.text, macro, waiting)
        self._macros.spend(len(macro.body) + 1)
        return self._substituted(name, macro.body, arguments)

    def _arguments(
        self, name: str, macro: Macro, waiting: list[Token | str]
    ) -> dict[str, list[Token]]:
        parameters = macro.parameters or ()
        given: list[list[Token]] = [[]]
        depth = 0
        self._next(waiting)
        while (token := self._next(waiting)) and (depth or token.text != ")"):
            self._macros.spend(1)
            if token.text == "(":
                depth += 1
            elif token.text == ")":
                depth -= 1
            is_last = macro.is_variadic and len(given) == len(parameters)
            if is_run(token.text):
                words = re.split("(,|-)", token.text)
                waiting += (token._replace(text=word) for word in reversed(words) if word)
            elif token.text == "," and not depth and not is_last:
                given.append([])
            else:
                given[-1].append(token)
        if macro.is_variadic and len(given) == len(parameters) - 1:
            given.append([])
        if not parameters and given == [[]]:
            given = []
        if not token or len(given) != len(parameters):
            refuse(f"the macro {name} is not given its {len(parameters)} arguments")
        return dict(zip(parameters, given, strict=False))

    def _substituted(
        self, name: Token, body: tuple[str, ...], arguments: dict[str, list[Token]]
    ) -> list[Token]:
        result: list[Token] = []
        expanded: dict[str, list[Token]] = {}
        left_is_empty = True
        for i, word in enumerate(body):
            before = body[i - 1] if i else ""
            if word == "##" or (word == "#" and arguments):
                continue
            if word not in arguments:
                tokens = [Token(word, name.line, name.region)]
            elif before == "#":
                tokens = [name._replace(text='""')]
            elif "##" in (before, *body[i + 1 : i + 2]):
                tokens = arguments[word]
            else:
                if word not in expanded:
                    expanded[word] = self.of(arguments[word])
                tokens = expanded[word]
            self._macros.spend(len(tokens))
            if before == "##" and tokens and not left_is_empty:
                result[-1:] = [_pasted(result[-1], tokens[0], name), *tokens[1:]]
            elif before == "##" and not left_is_empty and result[-1].text == ",":
                refuse("a comma is pasted to nothing, which compilers do in different ways")
            else:
                result += tokens
            left_is_empty = not tokens and (left_is_empty or before != "##")
        return result


def _pasted(left: Token, right: Token, place: Token) -> Token:
    words = tokenize((left.text + right.text)[:1000], place.line, place.region)
    if len(words) != 1 or words[0].text != left.text + right.text:
        refuse(f"pasting {left.text[:20]} to {right.text[:20]} makes no one word")
    return words[0]
