"""Does a program change its table as it runs? That is pointed out, and never followed."""

import re
from collections.abc import Callable, Sequence

from pcdp_sat.reading.candidates import Change
from pcdp_sat.reading.source.tokens import Token, is_numeral, is_word

_CHANGING = re.compile(
    r"sort|shuffle|revers|rotat|swap|exchang|permut|scrambl|fill|push|pop|shift|splice|append"
    r"|extend|insert|insort|remove|eras|clear|resize|assign|emplace|retain|dedup|truncat|drain"
    r"|replace|update|heap|copy_?(within|from|to)|_mut|^(add|set|put)(all|range|object)?$",
    re.IGNORECASE,
)
_HARMLESS = re.compile(
    r"print|log|debug|info|warn|assert|plot|show|dump|save|tostring|stringify|join|pairs$"
    r"|^(len|sizeof|(array_?|std_?)?size|_?countof|n?elems?|length|pgm_read\w+|if|while|switch)$",
    re.IGNORECASE,
)
ASSIGNMENTS = {"=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "++", "--"}
_ONLY_READING = {"return", "default", "in", "of", "#", "...", "sizeof", "export"}
_LOOK_BACK = 60


def is_changing(function: str) -> bool:
    """By its name, does a function or a method change the list that it is given?"""
    return bool(_CHANGING.search(function)) and not re.search("(sort|revers)ed$", function, re.I)


def is_harmless(function: str) -> bool:
    return bool(_HARMLESS.search(function))


def change_at(
    tokens: Sequence[Token],
    closes: dict[int, int],
    at: int,
    rank: int = 1,
    assigns: Callable[[Token], bool] = lambda _: False,
) -> Change | None:
    """Find out whether this mention of an array with `rank` subscripts may change it.

    `assigns` says whether a macro or a function is known to write to its arguments.
    """

    def text(i: int) -> str:
        return tokens[i].text if 0 <= i < len(tokens) else ""

    certain, possible = Change(tokens[at].line), Change(tokens[at].line, is_certain=False)
    start, end = at, at + 1
    subscripts = 0
    while text(start - 1) in (".", "->", "::") and is_word(text(start - 2)):
        start -= 2
    while True:
        if text(end) == "[" and end in closes:
            end = closes[end] + 1
            subscripts += 1
        elif text(end) not in (".", "->") or not is_word(text(end + 1)):
            break
        elif text(end + 2) != "(":
            end += 2
            subscripts = rank
        elif is_changing(text(end + 1)) or text(closes.get(end + 2, end) + 1) in ASSIGNMENTS:
            return certain
        elif text(end + 1) in ("begin", "end", "data"):
            break
        else:
            return None
    while closes.get(start - 1) == end and text(start - 1) == "(" and not is_word(text(start - 2)):
        start, end = start - 1, end + 1
    if text(start - 1) == "(" and text(start - 2) in ("begin", "end"):  # as in std::begin(hops)
        start -= 2
    before = text(start - 1)
    is_read_in = before == ">>" and text(start - 3) in (";", "{", "}", ")", "::")
    is_unpacked = text(closes.get(start - 1, -2) + 1) == "=" and text(start - 2) in ";{}"
    if text(end) in ASSIGNMENTS or before in ("++", "--", "del", "delete"):
        return certain
    if (is_read_in and text(end) in (";", ">>")) or (before == "[" and is_unpacked):
        return certain
    callee = _callee_of(tokens, start)
    is_argument = before in ("(", ",") and text(end) in (")", ",")
    if callee and is_argument and assigns(callee):
        return possible
    if subscripts >= rank:
        is_operand = (
            is_word(text(start - 2)) or is_numeral(text(start - 2)) or text(start - 2) in ")]"
        )
        is_address_taken = before == "&" and not is_operand
        is_bound_to_reference = before == "=" and text(start - 3) == "&"
        is_swapped = callee and is_argument and re.search("swap|exchange", callee.text, re.I)
        if not (is_address_taken or is_bound_to_reference or is_swapped):
            return None
    is_overwritten = before == "(" and text(start - 2) in ("memset", "memcpy", "memmove")
    if is_overwritten or (callee and is_changing(callee.text)):
        return certain
    is_loop_by_value = before == ":" and text(start - 3) != "&"
    if before in _ONLY_READING or is_loop_by_value or (callee and is_harmless(callee.text)):
        return None
    return possible


def _callee_of(tokens: Sequence[Token], at: int) -> Token | None:
    """The name before the innermost open bracket."""
    depth = 0
    for i in range(at - 1, max(at - _LOOK_BACK, 0), -1):
        text = tokens[i].text
        if text in (";", "{", "}"):
            break
        if text == ")":
            depth += 1
        elif text == "(" and depth:
            depth -= 1
        elif text == "(" and is_word(tokens[i - 1].text):
            return tokens[i - 1]
    return None
