"""Constant expressions and lists in braces, after their macros are expanded."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from pcdp_sat.reading.source.c import arithmetic
from pcdp_sat.reading.source.c.arithmetic import BOOL, literal
from pcdp_sat.reading.source.c.types import KEYWORDS, QUALIFIERS, Type, Undefined
from pcdp_sat.reading.source.machine import (
    NumberType,
    Scalar,
    check_any_type_would_do,
    element_of,
)
from pcdp_sat.reading.source.tokens import CLOSERS, Token, is_numeral, is_run, is_word, spelling
from pcdp_sat.reading.values import (
    Remedy,
    UncertainError,
    Unknown,
    Value,
    computed,
    not_a_number,
    refuse,
    refused,
)

_LEVELS = ("||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %")
_PRECEDENCE = {symbol: i for i, level in enumerate(_LEVELS) for symbol in level.split()}
_END = Token("", 0)


@dataclass
class Braces:
    """A list that has not yet been given the type of what it initializes."""

    line: int
    values: list["Operand"] = field(default_factory=list)
    designators: dict[int, int | str] = field(default_factory=dict)
    """The position or the field that a value names for itself."""
    type: Type = None
    """The one that it is written with, as in `(uint8_t[]){1, 2}`."""
    letters: int = 0


Operand = Scalar | Braces | Value


class Names(Protocol):
    """What the names in an expression stand for. A name with `::` comes as its tokens."""

    def value_of(self, name: Sequence[Token]) -> Operand: ...

    def is_type(self, name: Sequence[Token]) -> bool | None:
        """None if nothing is known of it."""

    def type_of(self, tokens: Sequence[Token]) -> Type: ...


def _attempt(operation: Callable[..., Operand], *arguments: object) -> Operand:
    """An operand that is unknown may still be left out by `&&` or `||`."""
    try:
        for argument in arguments:
            UncertainError.pass_on(argument)
        return operation(*arguments)
    except UncertainError as error:
        return error.unknown


def _number(operand: Operand) -> Scalar:
    UncertainError.pass_on(operand)
    if not isinstance(operand, Scalar):
        raise UncertainError(Unknown("it calculates with something that is no number"))
    return operand


def _is_true(operand: Operand) -> bool:
    number = _number(operand)
    check_any_type_would_do("a test", number.missing_type)
    return number.value != 0


def cast(operand: Operand, kind: Type) -> Operand:
    if isinstance(operand, Braces):
        if isinstance(kind, NumberType) and len(operand.values) == 1:
            return _attempt(cast, operand.values[0], kind)
        operand.type = operand.type or kind
    elif isinstance(kind, NumberType):
        return arithmetic.converted(_number(operand), kind)
    elif isinstance(kind, Undefined) and isinstance(operand, Scalar):
        return operand._replace(missing_type=kind.name)
    elif kind is not None and isinstance(operand, Scalar):
        refuse("a number stands where braces should")
    return operand


class Parser:
    """It works out each part as it reads it, by precedence climbing."""

    def __init__(self, tokens: Sequence[Token], names: Names) -> None:
        self._tokens = tokens
        self._names = names
        self._at = 0

    def whole(self) -> Operand:
        try:
            value = self._conditional()
            self._expect("")
        except UncertainError as error:
            return error.unknown
        return value

    def _peek(self, ahead: int = 0) -> str:
        at = self._at + ahead
        return self._tokens[at].text if at < len(self._tokens) else ""

    def _take(self) -> Token:
        self._at += 1
        return self._tokens[self._at - 1] if self._at <= len(self._tokens) else _END

    def _expect(self, text: str) -> None:
        if (found := self._peek()) == text:
            self._at += 1
            return
        before = self._tokens[min(self._at, len(self._tokens)) - 1].text if self._tokens else ""
        words = [word for word in (before, found) if is_word(word)]
        reason = f"{found[:40] or 'its end'!r} is not expected there"
        if not words:
            raise UncertainError(Unknown(reason))
        reason += f", unless {words[0]} is a macro: use --define {words[0]}="
        raise UncertainError(Unknown(reason, remedy=Remedy.OPTION))

    def _literal(self, word: str) -> Scalar:
        return literal(word)

    def _apply(self, symbol: str, *operands: Operand) -> Scalar:
        numbers = list(map(_number, operands))
        if len(numbers) == 1:
            return arithmetic.unary(symbol, *numbers)
        return arithmetic.binary(symbol, *numbers)

    def _conditional(self) -> Operand:
        test = self._binary(0)
        if self._peek() != "?":
            return test
        self._take()
        first = self._conditional()
        self._expect(":")
        return _attempt(_chosen, test, first, self._conditional())

    def _binary(self, lowest: int) -> Operand:
        left = self._unary()
        while (level := _PRECEDENCE.get(self._peek(), -1)) >= lowest:
            symbol = self._take().text
            right = self._binary(level + 1)
            if symbol in ("&&", "||"):
                left = self._logical(symbol, left, right)
            else:
                left = _attempt(self._apply, symbol, left, right)
        return left

    def _logical(self, symbol: str, left: Operand, right: Operand) -> Operand:
        truths = [_attempt(self._apply, "!=", side, self._literal("0")) for side in (left, right)]
        return _attempt(self._apply, symbol[0], *truths)

    def _unary(self) -> Operand:
        symbol = self._peek()
        if symbol in ("+", "-", "~", "!"):
            self._take()
            return _attempt(self._apply, symbol, self._unary())
        if symbol in ("&", "*"):
            self._take()
            operand = self._unary()
            return Unknown("a pointer is not a number") if isinstance(operand, Scalar) else operand
        if symbol == "(" and self._is_cast():
            kind = self._names.type_of(self._enclosed())
            return _attempt(cast, self._unary(), kind)
        value = self._primary()
        while self._peek() == "[":
            self._take()
            value = _attempt(element_of, value, self._conditional())
            self._expect("]")
        return value

    def _is_cast(self) -> bool:
        """`(A) + 1` is a cast only if A is a type. What else can follow shows an unknown type."""
        if self._peek(1) in KEYWORDS or self._peek(1) in QUALIFIERS:
            return True
        if not is_word(self._peek(1)) and self._peek(1) != "::":
            return False
        start = self._at
        self._at += 1
        is_type = self._names.is_type(self._name())
        after, then = self._peek(), self._peek(1)
        self._at = start
        if is_type is not None:
            return is_type and after not in ("(", "{")
        if after == ")":
            return is_word(then) or is_numeral(then) or then in ("(", "{", "~", "!")
        return (after, then) in (("[", "]"), ("*", ")"))

    def _name(self) -> Sequence[Token]:
        start = self._at
        self._at += 2 if self._peek() == "::" else 1
        while self._peek() == "::":
            self._at += 2
        return self._tokens[start : self._at]

    def _enclosed(self) -> Sequence[Token]:
        """What lies between a bracket and its partner."""
        opener = self._take().text
        start = self._at
        depth = 1
        closer = CLOSERS.get(opener, ">")
        while depth > 0:
            text = self._take().text
            if not text:
                raise UncertainError(Unknown(f"a {closer} is missing"))
            if text == opener:
                depth += 1
            elif text == closer:
                depth -= 1
            elif text == ">>" and closer == ">":
                depth -= 2
        return self._tokens[start : self._at - 1]

    def _primary(self) -> Operand:
        text = self._peek()
        if text == "{":
            return self._braces()
        if is_word(text) or text == "::":
            return self._named()
        if text in (",", "}"):
            raise UncertainError(Unknown("a value is missing between two separators"))
        self._take()
        if text == "(":
            value = self._conditional()
            self._expect(")")
            return value
        if is_numeral(text) or text[:1] == "'":
            return _attempt(self._literal, text)
        raise UncertainError(not_a_number(text))

    def _named(self) -> Operand:
        start = self._at
        name = self._name()
        word = name[-1].text
        if word in ("true", "false"):
            return Scalar(int(word == "true"), BOOL)
        if word == "sizeof":
            if self._peek() == "(":
                self._enclosed()
            else:
                self._unary()
            return refused("sizeof is not worked out")
        is_template = word in ("static_cast", "to_array") or self._names.is_type(name)
        arguments = self._enclosed() if is_template and self._peek() == "<" else ()
        if self._peek() not in ("(", "{"):
            return self._names.value_of(name)
        if word == "static_cast":
            kind = self._names.type_of(arguments)
        elif is_template or self._peek() == "{":
            kind = self._names.type_of(self._tokens[start : self._at])
        else:
            return self._unknown_call(name)
        return _attempt(cast, self._primary(), kind)

    def _unknown_call(self, name: Sequence[Token]) -> Unknown:
        has_list = any(token.text == "{" for token in self._enclosed())
        value = self._names.value_of(name)
        if isinstance(value, Unknown) and not has_list:
            return value
        return computed(f"{spelling(name)}()", is_list=has_list)

    def _braces(self) -> Operand:
        braces = Braces(self._take().line)
        problem = None
        while self._peek() not in ("}", ""):
            start = self._at
            if self._peek()[0] == "'" and len(self._peek()) == 3:
                braces.letters += 1
            try:
                if is_run(self._peek()):
                    braces.values += map(literal, self._take().text.split(","))
                    value = braces.values.pop()
                else:
                    problem = self._designate(braces) or problem
                    value = self._conditional()
                if self._peek() != "}":
                    self._expect(",")
            except UncertainError as error:
                value = error.unknown
                self._at = start
                self._skip_element()
            braces.values.append(value)
        self._expect("}")
        return problem or braces

    def _designate(self, braces: Braces) -> Unknown | None:
        """`[3] =` or `.name =`. Anything more intricate spoils the whole list."""
        keys: list[int | str | None] = []
        while self._peek() == "[" or (self._peek() == "." and is_word(self._peek(1))):
            if self._peek() == ".":
                self._take()
                keys.append(self._take().text)
            else:
                position = Parser(self._enclosed(), self._names).whole()
                is_whole = isinstance(position, Scalar) and position.is_whole
                keys.append(int(_number(position).value) if is_whole else None)
        if keys and self._peek() != "{":
            self._expect("=")
        if None in keys or len(keys) > 1:
            return refused("only designators of one known position or field are read", is_list=True)
        if keys and keys[0] is not None:
            braces.designators[len(braces.values)] = keys[0]
        return None

    def _skip_element(self) -> None:
        depth = 0
        while (text := self._peek()) and (depth or text != "}"):
            self._take()
            if text == "," and not depth:
                return
            if text in CLOSERS:
                depth += 1
            elif text in CLOSERS.values() and depth:
                depth -= 1


def _chosen(test: Operand, first: Operand, second: Operand) -> Operand:
    """Both alternatives decide the type."""
    kind = arithmetic.common_type(_number(first), _number(second))
    check_any_type_would_do("?:", _number(first).missing_type or _number(second).missing_type)
    return arithmetic.converted(_number(first if _is_true(test) else second), kind)


class _NoNames:
    def value_of(self, name: Sequence[Token]) -> Operand:
        return not_a_number(spelling(name))

    def is_type(self, name: Sequence[Token]) -> bool:
        return False

    def type_of(self, tokens: Sequence[Token]) -> Type:
        return Undefined(spelling(tokens))


class _Condition(Parser):
    """In an #if, every number has 64 bits."""

    def _literal(self, word: str) -> Scalar:
        if word[0] == "'":
            return self._widened(literal(word))
        return literal(re.sub("[lL]", "", word) + "LL")

    def _apply(self, symbol: str, *operands: Operand) -> Scalar:
        return self._widened(super()._apply(symbol, *operands))

    def _logical(self, symbol: str, left: Operand, right: Operand) -> Operand:
        """One side can decide it, whatever the other is."""
        deciding_truth = symbol == "||"
        for side in left, right:
            if isinstance(side, Scalar) and bool(side.value) == deciding_truth:
                return super()._logical(symbol, side, side)
        return super()._logical(symbol, left, right)

    def _widened(self, number: Scalar) -> Scalar:
        return arithmetic.binary("+", number, literal("0LL"))


def truth_of(tokens: Sequence[Token]) -> bool | None:
    """Of the condition of an #if. None if it depends on something unknown."""
    value = _Condition(tokens, _NoNames()).whole()
    return bool(value.value) if isinstance(value, Scalar) else None
