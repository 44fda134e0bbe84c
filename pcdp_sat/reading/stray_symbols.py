"""Symbols beside a list that may change what it means, as in 2{0, 1} or {0, 1}, ..., {8, 9}.

Words, labels and punctuation are prose, if they do not touch the list.
"""

from collections.abc import Sequence

from pcdp_sat.reading.latex import NEXT_ROW
from pcdp_sat.reading.notation_tokens import Token

_SEPARATORS = (",", ";", NEXT_ROW)
_LABEL_ENDS = (":", "=", ":=")
_BULLETS = ("-", "*", "+")
_OPERATORS = {*"+-*/^\\±∓×·⋅∪∩∖∞", "..", ".*", "./", ".^"}  # noqa: RUF001


def stray_beside(tokens: Sequence[Token], edge: int, step: int, is_latex: bool) -> Token | None:
    """Return the symbol beside a list that may change its meaning, or None if there is only prose.

    It looks from the list's bracket at `edge`: forwards for a `step` of 1, and backwards for -1.
    """
    skipped = (*_SEPARATORS, "\n", ")" if step > 0 else "(")
    at = edge + step
    while tokens[at].text in skipped:  # either way, the tokens of the kind "end" stop it
        at += step
    token, beyond = tokens[at], tokens[at + step]
    first, last = sorted((edge, at))
    between = [inner.text for inner in tokens[first + 1 : last]]
    if token.text == "..." or (token.kind == "command" and token.text.endswith("dots")):
        return token
    if token.kind == "end" or token.text in _LABEL_ENDS or _is_bracket(token, step):
        return None
    # A line break is only a space in LaTeX, and in a statement that ends with a semicolon.
    if "\n" in between or (token.line != tokens[edge].line and not is_latex):
        return None
    is_last_on_line = beyond.kind == "end" or beyond.text == "\n" or beyond.line != token.line
    if token.text == "." and (step < 0 or beyond.is_spaced or is_last_on_line):
        return None
    is_apart = not set(between).isdisjoint(_SEPARATORS)
    if not (is_apart or any(inner.is_spaced for inner in tokens[first + 1 : last + 1])):
        return token
    starts_row = step < 0 and (is_last_on_line or (is_latex and beyond.text in (NEXT_ROW, ";")))
    starts_row |= step > 0 and NEXT_ROW in between and beyond.text == ";"
    is_label = starts_row and (token.kind == "number" or token.text in _BULLETS)
    if is_label and (is_apart or not is_latex):
        return None
    goes_on = step > 0 and token.text in (*_OPERATORS, "x", "<", ">") and beyond.kind == "number"
    is_symbol = token.kind in ("number", "command") or token.text in _OPERATORS
    is_variable = is_latex and token.kind == "name" and len(token.text.partition("_")[0]) <= 1
    if is_apart:  # it may be one more member of a list of lists, or the rest of a long formula
        is_alone = is_last_on_line or beyond.text in (*_SEPARATORS, ".")
        is_member = (
            (is_symbol or (is_variable and between == [","]))
            and is_alone
            and token.line == tokens[edge].line
        )
        is_operator = goes_on or (step > 0 and token.text in _OPERATORS - {"-"})  # or a dash
        return token if is_member or (is_latex and is_operator and "," not in between) else None
    return token if is_symbol or is_variable or goes_on else None


def _is_bracket(token: Token, step: int) -> bool:
    """Does another list begin here, or for a step of -1 end here?"""
    return token.text[0] in "[{" if step > 0 else token.text[-1] in "]}"
