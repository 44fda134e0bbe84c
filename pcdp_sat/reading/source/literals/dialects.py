"""Where these languages differ: in their comments, and in what a literal stands for."""

import re
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from pcdp_sat.reading.source.machine import SIGNED, UNSIGNED, NumberType, wrapped
from pcdp_sat.reading.values import Items, Unknown, Value, is_number, refused

QUOTED = r""""(?:\\.|[^"\\\n])*+"|'(?:\\.|[^'\\\n])*+'"""
_TRIPLE_QUOTED = r"\"\"\".*?(?:\"\"\"|\Z)|'''.*?(?:'''|\Z)"
_LITERAL = re.compile(
    r"(?:\((?P<cast>byte|short)\))?@?\(?(?P<sign>[-+]?)"
    r"(?:(?P<whole>0x[\da-f]{1,20}|0b[01]{1,64}|0o[0-7]{1,30}|\d{1,30})"
    r"|(?P<real>(?:\d*\.\d+|\d+\.?)(?:e[-+]?\d{1,2})?))(?P<suffix>[uldfmn]*)\)?",
    re.ASCII,
)


class Dialect(NamedTuple):
    name: str
    """As messages give it."""
    comment: str = rf"/\*.*?(?:\*/|\Z)|//[^\n]*|`[^`]*`|{_TRIPLE_QUOTED}"
    """Or a string that may have several lines."""
    leading_zero: int | None = None
    """The base of a number such as 010, if that is certain."""
    is_byte_signed: bool = True
    ends_at_line_break: bool = False
    has_sets_in_braces: bool = False
    has_wrapping_literals: bool = False
    """Is a literal such as 0xFFFFFFFF a negative int?"""
    has_capitalized_functions: bool = False
    """If so, a capital does not mark a name as that of a class."""

    @property
    def is_python(self) -> bool:
        return self is NOTEBOOK

    def without_comments(self, text: str) -> str:
        def blanked(match: re.Match[str]) -> str:
            return " " + "\n" * match[1].count("\n") if match[1] else match[0]

        return re.sub(f"({self.comment})|{QUOTED}", blanked, text, flags=re.DOTALL)

    def number(self, word: str) -> Value:
        if not word:
            return Unknown("a value is missing between two separators")
        literal = _LITERAL.fullmatch(re.sub(r"(?<=\w)_|\n", "", word.lower()))
        if not literal:
            shown = " ".join(word.split())[:40]
            cause = refused(f"only literal numbers are read in {self.name}, and {shown!r} is none")
            return replace(cause, is_refused=bool(re.match(r"[^\"']*(?<!\w)\d", word)))
        if literal["real"]:
            return Decimal(literal["sign"] + literal["real"])
        digits = literal["whole"]
        base = 10 if digits.isdigit() else 0
        if re.fullmatch(r"0+[1-7][0-7]+", digits):
            if not self.leading_zero:
                return refused(f"{digits} may be octal or decimal")
            base = self.leading_zero
        value = int(literal["sign"] + digits, base)
        may_wrap = self.has_wrapping_literals and base != 10 and "l" not in literal["suffix"]
        if may_wrap and value >= 1 << 31:
            return refused(f"{digits} is negative as an int")
        if literal["cast"] == "byte":
            return wrapped(value, SIGNED[8] if self.is_byte_signed else UNSIGNED[8]).label
        return wrapped(value, SIGNED[16]).label if literal["cast"] else value


NOTEBOOK = Dialect(
    "a notebook", rf"#[^\n]*|{_TRIPLE_QUOTED}", ends_at_line_break=True, has_sets_in_braces=True
)
DIALECTS = {
    dialect.name: dialect
    for dialect in (
        Dialect("Java", leading_zero=8, has_wrapping_literals=True),
        Dialect("C#", leading_zero=10, is_byte_signed=False, has_capitalized_functions=True),
        Dialect("JavaScript"),
        Dialect("Objective-C", leading_zero=8, is_byte_signed=False),
        Dialect("Kotlin"),
        Dialect("Swift", leading_zero=10),
        Dialect("Dart", leading_zero=10, has_sets_in_braces=True),
        Dialect("Lua", r"(?:--)?\[(=*)\[.*?(?:\]\2\]|\Z)|--[^\n]*", 10, ends_at_line_break=True),
    )
}


def within_type(items: Items, declaration: str, dialect: Dialect) -> Value:
    """A narrow type would change what does not fit it, and how depends on the language."""
    if re.search(r"Set\b", declaration):
        return replace(items, is_unordered=True)
    rows = [row for row in items.values if isinstance(row, Items)] or [items]
    values = {value for row in rows for value in row.values if is_number(value)}
    if re.search(r"\bfloat\b|\bFloat(32|Array|\b)|float32|floatArray", declaration):
        singles = np.array(list(values), np.float64).clip(-1e38, 1e38).astype(np.float32)
        if len(set(singles)) < len(values):
            return refused("its type does not keep them apart", is_list=True)
        for value, single in zip(values, singles, strict=True):
            if single.is_integer() and int(single) != value:
                return refused(f"a float holds {value} as {int(single)}", is_list=True)
    elif kind := _integer_type(declaration, dialect):
        for value in values:
            if not kind.holds(value):
                return refused(f"its type does not hold {value}", is_list=True)
    return items


def _integer_type(declaration: str, dialect: Dialect) -> NumberType | None:
    if sized := re.search(r"(u?)int(8|16|32)(?!\d)", declaration, re.IGNORECASE):
        return (UNSIGNED if sized[1] else SIGNED)[int(sized[2])]
    if re.search(r"unsigned char|\bBuffer\b", declaration):
        return UNSIGNED[8]
    if re.search(r"\bbyte(\b|ArrayOf)", declaration):
        return SIGNED[8] if dialect.is_byte_signed else UNSIGNED[8]
    if re.search(r"(?<!unsigned )\bshort(\b|ArrayOf)", declaration):
        return SIGNED[16]
    return SIGNED[64] if re.search(r"\b(int|long|short|char|NSU?Integer)\b", declaration) else None
