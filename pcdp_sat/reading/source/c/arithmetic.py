"""The numbers of C: literals, conversions and operators.

`targets.py` gives the widths of the types. An unsigned long wraps at 32 bits on some of the usual
targets, and a plain char is signed on some. What depends on either is refused.
"""

import operator
import re
from functools import lru_cache

from pcdp_sat.reading.source.c.targets import LONG, UNSIGNED_LONG, Target, target
from pcdp_sat.reading.source.machine import (
    FLOAT,
    SHIFTS,
    SIGNED,
    UNSIGNED,
    NumberType,
    Scalar,
    calculate,
    check_any_type_would_do,
    fitted,
    wrapped,
)
from pcdp_sat.reading.values import UncertainError, not_a_number, refuse

BOOL = NumberType("bool", 1, is_signed=False)
CHAR = NumberType("a plain char", 7, is_signed=False, is_portable=False)
ENUMERATION = NumberType("an enumeration", 33, is_portable=False)
_LONGER = NumberType("a long long beside an unsigned long", 63, is_signed=False, is_portable=False)

_INTEGER = re.compile(r"(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?)(l{0,2})(u?)", re.ASCII)
_REAL = re.compile(r"((?:\d+\.\d*|\.\d+|\d+(?=e))(?:e[-+]?\d+)?)(f?)", re.ASCII)
_CHARACTER = re.compile(
    r"""'(?:([ -\[\]-~])|\\([0-7]{1,3})|\\x([\da-fA-F]+)|\\([abfnrtv\\'"?]))'"""
)
_ESCAPES = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))
_COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def literal(word: str) -> Scalar:
    """Work out a number or a character. In a run of numbers, it may come with its minus sign."""
    return _literal(word, target())


@lru_cache(maxsize=1 << 16)
def _literal(word: str, types: Target) -> Scalar:
    if word.startswith("-"):
        return unary("-", literal(word[1:]))
    if character := _CHARACTER.fullmatch(word):
        plain, octal, hexadecimal, escape = character.groups()
        if octal or hexadecimal:
            code = int(octal, 8) if octal else int(hexadecimal[:20], 16)
        else:
            code = ord(plain or _ESCAPES.get(escape, escape))
        return fitted(code, CHAR)
    text = word.replace("'", "").lower() if len(word) < 100 and word[0] != "'" else ""
    if whole := _INTEGER.fullmatch(text):
        return _integer(
            whole[1], types, is_unsigned=bool(whole[2] or whole[4]), longs=len(whole[3])
        )
    if real := _REAL.fullmatch(text):
        return fitted(float(real[1]), FLOAT[32] if real[2] else types.double)
    raise UncertainError(not_a_number(word))


def _integer(digits: str, types: Target, is_unsigned: bool, longs: int) -> Scalar:
    """It has the first of its possible types that holds it."""
    is_decimal = digits[0] != "0"
    value = int(digits, 8 if digits.isdigit() and not is_decimal else 0)
    signed = [(types.int, SIGNED[32]), (types.long,), ()][longs] + (SIGNED[64],)
    unsigned = [(types.unsigned, UNSIGNED[32]), (types.unsigned_long,), ()][longs] + (UNSIGNED[64],)
    if is_unsigned:
        kinds = list(unsigned)
    elif is_decimal:
        kinds = list(signed)
    else:
        kinds = sorted([*signed, *unsigned], key=lambda kind: kind.values.stop)
    if longs == 1 and not is_unsigned and value in SIGNED[32].values:
        kinds = [types.long]
    elif longs == 1 and not is_unsigned and is_decimal:
        kinds = [SIGNED[64]]
    return fitted(value, next((kind for kind in kinds if value in kind.values), kinds[-1]))


def converted(operand: Scalar, kind: NumberType) -> Scalar:
    value = operand.value
    if kind is BOOL:
        result = Scalar(int(value != 0), BOOL)
    elif kind.is_float:
        result = fitted(value, kind)
    elif isinstance(value, int):
        result = wrapped(value, kind)
    else:  # a fraction is cut off, and a float that is out of range gives anything at all
        result = fitted(int(value), kind)
    if operand.missing_type and result.value != value:
        check_any_type_would_do("a conversion", operand.missing_type)
    return result._replace(missing_type=operand.missing_type) if operand.missing_type else result


def _promoted(kind: NumberType | None) -> NumberType:
    if kind is ENUMERATION:  # signed or not, as the compiler likes
        return UNSIGNED_LONG
    return kind if kind and kind.bits >= target().int.bits else target().int


def common_type(left: Scalar, right: Scalar) -> NumberType:
    """The usual arithmetic conversions."""
    kinds = {_promoted(left.type), _promoted(right.type)}
    for kind in FLOAT[64], FLOAT[32], UNSIGNED[64], _LONGER:
        if kind in kinds:
            return kind
    if SIGNED[64] in kinds:
        return _LONGER if UNSIGNED_LONG in kinds else SIGNED[64]
    if UNSIGNED_LONG in kinds or kinds == {LONG, UNSIGNED[32]}:
        return UNSIGNED_LONG
    widest_first = LONG, UNSIGNED[32], SIGNED[32], UNSIGNED[16], SIGNED[16]
    return next(kind for kind in widest_first if kind in kinds)


def binary(symbol: str, left: Scalar, right: Scalar) -> Scalar:
    kind = _promoted(left.type) if symbol in SHIFTS else common_type(left, right)
    left = converted(left, kind)
    if symbol not in SHIFTS:
        right = converted(right, kind)
    missing_type = left.missing_type or right.missing_type
    if symbol in _COMPARISONS:
        check_any_type_would_do(symbol, missing_type)
        return Scalar(int(_COMPARISONS[symbol](left.value, right.value)), target().int)
    if symbol == "<<" and left.value < 0:
        refuse("it shifts a negative number to the left, which C leaves undefined")
    value = calculate(symbol, left, right)
    # Only unsigned types may overflow.
    may_wrap = isinstance(value, int) and not kind.is_signed and not missing_type
    result = wrapped(int(value), kind) if may_wrap else fitted(value, kind)
    return result._replace(missing_type=missing_type) if missing_type else result


def unary(symbol: str, operand: Scalar) -> Scalar:
    if symbol == "!":
        return binary("==", operand, Scalar(0))
    if symbol == "~":
        return binary("^", operand, Scalar(-1))
    return binary(symbol, Scalar(0), operand)
