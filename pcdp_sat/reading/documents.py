"""JSON and YAML, as values with their lines. Repeated keys are kept apart."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from pcdp_sat.reading.text import parse_number, with_unclosed_comments_ignored, without_comments
from pcdp_sat.reading.values import Fields, Items, Remedy, Unknown, Value, all_numbers, not_a_number
from pcdp_sat.support.errors import InputError

STRING = r'"(?:[^"\\]|\\.)*"'
_STRING_OR_BRACKET = re.compile(STRING + r"|[\[{]")
_STRING_OR_EXTRA = re.compile(rf"({STRING})|//[^\n]*|/\*.*?\*/|,(?=\s*[\]}}])", re.DOTALL)
_OBJECT = re.compile(rf"\s*(\[\s*)?\{{\s*{STRING}\s*:")
_NUMBERS_AS_TEXT = re.compile(r"[\s(\[{]*+(?:[-+]?\.?\d[\w.]*+[\s,;)\]}]*+){3,}+")


class Pairs(tuple[tuple[str, Any], ...]):
    """A JSON object."""


def parse_json(text: str) -> list[tuple[int, Any]] | None:
    """The values of JSON or JSON Lines, each with its line. None if it is meant as neither."""
    start = text if text.startswith("{") else without_comments(text[:5000])
    is_object = bool(_OBJECT.match(start))
    if not is_object and not re.match(r"\s*\[", text):
        return None
    try:
        return list(_json_values(text))
    except ValueError as error:
        if not is_object:
            return None  # other languages write lists too
        fault = error
    # Editors' JSON has comments and trailing commas.
    tidied = _STRING_OR_EXTRA.sub(
        lambda match: match[1] or "\n" * match[0].count("\n"), with_unclosed_comments_ignored(text)
    )
    try:
        return list(_json_values(re.sub(r"(?m)^[ \t]*[#%].*", "", tidied)))
    except ValueError:
        raise InputError(f"the JSON is malformed: {fault}") from None


def is_notebook(document: Any) -> bool:
    return isinstance(document, Pairs) and {"cells", "nbformat"} <= dict(document).keys()


def _json_values(text: str) -> Iterator[tuple[int, Any]]:
    decoder = json.JSONDecoder(parse_float=Decimal, object_pairs_hook=Pairs)
    start = end = 0
    line = 1
    while match := re.compile(r"\S").search(text, end):
        line += text.count("\n", start, match.start())
        start = match.start()
        value, end = decoder.raw_decode(text, start)
        if not isinstance(value, list | Pairs):
            raise ValueError(f"line {line} has a value outside any list or object")
        yield line, value


def _scalar(word: str) -> Value:
    if _NUMBERS_AS_TEXT.fullmatch(word):
        reason = "it has its numbers as one piece of text: write them as a list, in [ and ]"
        return Unknown(reason, is_list=True, is_computed=True, remedy=Remedy.UNQUOTING)
    if word[:1].isalpha():  # text is common, and an exception for each piece is slow
        return not_a_number(word)
    try:
        return parse_number(word.strip())
    except InputError:
        return not_a_number(word)


def json_value(values: list[Any], text: str) -> Value:
    """Several values, as in JSON Lines, make a list."""

    def opening_lines() -> Iterator[int]:
        line = 1
        start = 0
        for match in _STRING_OR_BRACKET.finditer(text):
            if len(match[0]) == 1:
                line += text.count("\n", start, match.start())
                start = match.start()
                yield line

    def convert(value: Any) -> Value:
        if isinstance(value, Pairs):
            line = next(lines, 0)
            return Fields([(key.strip(), convert(inner)) for key, inner in value], line)
        if isinstance(value, list):
            line = next(lines, 0)
            return Items(value if all_numbers(value) else list(map(convert, value)), line)
        if isinstance(value, str):
            return _scalar(value)
        if isinstance(value, bool) or not isinstance(value, int | Decimal):
            return Unknown(f"{json.dumps(value)} in the JSON is not a number")
        return value

    lines = opening_lines()
    return convert(values[0]) if len(values) == 1 else Items(list(map(convert, values)), 1)


def yaml_values(text: str) -> list[Value]:
    """One for each document. Tags are ignored, so nothing in the file is ever run."""
    import yaml  # slow to load, and few files need it

    anchors: dict[str | None, Value] = {}
    open_nodes: list[tuple[Any, list[tuple[str, Value]]]] = [(None, [])]
    try:
        for event in yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
            value: Value
            if isinstance(event, yaml.CollectionStartEvent):
                open_nodes.append((event, []))
                continue
            if isinstance(event, yaml.CollectionEndEvent):
                event, children = open_nodes.pop()
                values = [value for _, value in children]
                line = event.start_mark.line + 1
                if isinstance(event, yaml.MappingStartEvent):
                    keys = [word for word, _ in children[::2]]
                    value = Fields(list(zip(keys, values[1::2], strict=False)), line)
                else:
                    value = Items(values, line)
            elif isinstance(event, yaml.ScalarEvent):
                value = _scalar(event.value)
                if not event.style and re.fullmatch(r"-?0+[1-7][0-7]+", event.value):
                    value = Unknown(f"{event.value} is octal in YAML 1.1, and decimal in 1.2")
            elif isinstance(event, yaml.AliasEvent):
                value = anchors.get(event.anchor, Unknown(f"*{event.anchor} has no anchor"))
            else:
                continue
            anchors[event.anchor] = value
            open_nodes[-1][1].append((getattr(event, "value", ""), value))
    except yaml.YAMLError as error:
        raise InputError(f"the YAML is malformed: {' '.join(str(error).split())}") from None
    return [value for _, value in open_nodes[0][1]]
