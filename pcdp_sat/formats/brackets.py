"""Lists in brackets: C, Python, MATLAB, GAP, Sage and LaTeX."""

import re
from dataclasses import dataclass, field, replace

from pcdp_sat.designs.constraints import Number
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.errors import InputError
from pcdp_sat.formats.table import (
    Hints,
    Table,
    from_lists,
    from_rows,
    is_partition,
    resembles_blocks,
)
from pcdp_sat.formats.text import is_number, looks_numeric, parse_numbers, split_list

_TOKEN = re.compile(
    r"\#[ \t]*define[ \t]+(?P<macro>\w+)(?P<body>[^\n\[{]*$)?"
    r"|\b(?P<name>[A-Za-z_]\w*)\s*(?P<sizes>(?:\[[^\[\]\n]*\]\s*)*)(?:[A-Z_]+\s*)?:?="
    r"|(?P<subscript>(?<=\w)\[[^\[\]\n,]*\])"
    r"|[\[{](?P<list>[^\[\]{}=]*)[\]}]"
    r"|(?P<open>[\[{])|(?P<close>[\]}])",
    re.MULTILINE,
)
_FEW = 2
_CONTINUED = "\v"  # stands for a line break that does not end the statement
_TUPLE = re.compile(r"\(([-+\d\s.]*,[-+\d\s.,]*)\)")


@dataclass
class _Array:
    name: str = ""
    sizes: str = ""
    """The declared lengths, which only C has."""
    lists: list[tuple[int, str]] = field(default_factory=list)
    """The innermost lists, each with its position in the text."""
    is_nested: bool = False


def _plain_brackets(text: str) -> str:
    """Rewrite LaTeX's sets, and tuples, with ordinary brackets."""
    text = re.sub(r"(?<!\\)\\[ \t]*\n|\.\.\.[ \t]*\n", _CONTINUED, text)
    if re.search(r"\\(\{|lbrace)", text):
        text = re.sub(r"\\\\|\\[,;! ]|[&~$]", " ", text)
        text = re.sub(r"(?<!\\)[{}]|[\[\]=]", " ", text)
        text = re.sub(r"\\lbrace", "{", re.sub(r"\\rbrace", "}", text))
        return re.sub(r"\\(?![a-z]*dots)[A-Za-z]*", " ", text)
    if not re.search(r"[\[{]\s*[-+.\d\"']", text) and re.search(r"(^|=)[\s\[(]*\(", text):
        return _TUPLE.sub(r"[\1]", text)
    return text


def _arrays(text: str) -> tuple[list[_Array], dict[str, str]]:
    """The lists of numbers in the text, by what they are assigned to, and the constants."""
    arrays, constants, depth = [_Array()], {}, 0
    for token in _TOKEN.finditer(text):
        if token["macro"] or (token["name"] and depth == 0):
            arrays.append(_Array(token["macro"] or token["name"], token["sizes"] or ""))
        if body := (token["body"] or "").strip().strip("()"):
            constants[token["macro"]] = body
            if "," in body:
                arrays[-1].lists.append((token.start(), body))
        if token["list"] is not None and any(
            map(looks_numeric, re.split("[\\s,;\"']+", token["list"]))
        ):
            arrays[-1].lists.append((token.start(), token["list"]))
            arrays[-1].is_nested |= depth > 0
        elif token["list"] is not None and depth > 0 and not token["list"].strip():
            arrays[-1].lists.append((token.start(), ""))
        depth += bool(token["open"]) - bool(token["close"])
    if depth:
        raise InputError("the brackets do not match: the file may be cut short")
    return [array for array in arrays if array.lists], constants


def _numbers(body: str, is_c: bool) -> list[Number]:
    if span := re.fullmatch(r"\s*(\d{1,9})\s*(?:,\s*(\d{1,9})\s*)?\.\.\s*(\d{1,9})\s*", body):
        first, last = int(span[1]), min(int(span[3]), MAX_LENGTH)
        return list(range(first, last + 1, (int(span[2]) - first if span[2] else 1) or 1))
    words = split_list(body)
    if is_c:
        words = [str(int(word, 8)) if re.fullmatch("0[0-7]+", word) else word for word in words]
    return parse_numbers(words)


def _rows(array: _Array, text: str) -> list[list[Number]]:
    rows = []
    for position, body in array.lists:
        try:
            parts = body.strip(" \n;").split(";")  # MATLAB ends a row with a semicolon
            rows += [_numbers(part, bool(array.sizes)) for part in parts]
        except InputError as error:
            line = text.count("\n", 0, position) + text.count(_CONTINUED, 0, position) + 1
            raise InputError(f"in the list that starts on line {line}: {error}") from None
    return rows


def _choose(arrays: list[_Array], text: str, hints: Hints) -> _Array:
    names = ", ".join(array.name or "(unnamed)" for array in arrays[:12])
    if hints.name:
        for array in arrays:
            if array.name == hints.name:
                return array
        raise InputError(f"there is no list named {hints.name!r}, only {names}")
    if len(arrays) == 1:
        return arrays[0]
    together = _Array(lists=[entry for array in arrays for entry in array.lists], is_nested=True)
    rows = _rows(together, text)
    is_series = len({array.name.rstrip("0123456789") for array in arrays}) == 1
    if hints.layout == "blocks" or is_partition(rows) or (is_series and resembles_blocks(rows)):
        return together
    raise InputError(f"the file has several lists ({names}): choose one with --name")


def _is_mostly_outside(array: _Array, text: str) -> bool:
    """Then the brackets are only part of a title or a heading."""
    inside = " ".join(body for _, body in array.lists)
    return len(array.lists) <= _FEW and len(re.findall(r"\d+", text)) > 2 * len(
        re.findall(r"\d+", inside)
    )


def read_brackets(text: str, hints: Hints) -> Table | None:
    """None if the text has no list of numbers in brackets."""
    text = _plain_brackets(text)
    if not re.search(r"[\[{]|#\s*define", text):
        return None
    arrays, constants = _arrays(text)
    if not arrays:
        return None
    if len(arrays) == 1 and not arrays[0].name and _is_mostly_outside(arrays[0], text):
        return None
    array = _choose(arrays, text, hints)
    rows = _rows(array, text)
    if array.is_nested or len(array.lists) > 1:
        table = from_lists(rows, hints)
    elif hints.layout == "blocks" or (len(rows) > 1 and max(map(len, rows)) > 1):
        table = from_rows(
            rows, hints.layout or (None if resembles_blocks(rows) else "sequence"), "rows"
        )
    else:
        table = Table("one sequence, from a list", [x for row in rows for x in row])
    _check_declared_length(array, constants, sum(map(len, rows)), hints)
    return replace(table, how=table.how + (f" named {array.name}" if array.name else ""))


def _check_declared_length(
    array: _Array, constants: dict[str, str], count: int, hints: Hints
) -> None:
    size = array.sizes.strip(" \t\n[]")
    size = constants.get(size, size)
    if is_number(size) and parse_numbers([size]) != [count] and hints.length is None:
        raise InputError(
            f"{array.name} is declared with length {size}, but lists {count} values: "
            f"mend the file, or take the values as they are with --length {count}"
        )
