"""Parsing, and the literals that the languages share."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import cache, lru_cache
from importlib import import_module

from tree_sitter import Language, Node, Parser

from pcdp_sat.reading.values import Value, all_numbers, not_a_number

RUN = "pcdp_run_"
_LONG_RUN = re.compile(r"(?<=[\[{(])[\s\d,.\-xXa-fA-FuUlL]{40,}+(?=[\]})])")
_BRACKET = re.compile(r"[\[\]{}()]")
_LITERAL = re.compile(
    r"(-?)(?:(0x[\da-f]+|0b[01]+|0o[0-7]+)|(\d+)|((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,2})?))"
    r"(?:[uif](?:\d+|size)|[ulfz]*)",
    re.ASCII,
)


@cache
def _parser(grammar: str) -> Parser:
    return Parser(Language(import_module(f"tree_sitter_{grammar}").language()))


def parse(grammar: str, text: str) -> Node:
    return _parser(grammar).parse(text.encode(errors="replace")).root_node


def text_of(node: Node | None) -> str:
    return (node.text or b"").decode(errors="replace") if node else ""


def children(node: Node | None) -> list[Node]:
    return [child for child in node.named_children if "comment" not in child.type] if node else []


def ancestors(node: Node) -> Iterator[Node]:
    while parent := node.parent:
        yield (node := parent)


@lru_cache(maxsize=1 << 16)
def literal(word: str, has_octal: bool) -> Value:
    match = _LITERAL.fullmatch(re.sub(r"['_\s]", "", word).lower()) if len(word) < 80 else None
    if not match or (has_octal and re.fullmatch(r"0\d*[89]\d*", match[3] or "")):
        return not_a_number(word)
    sign, prefixed, whole, real = match.groups()
    if real:
        return Decimal(sign + real)
    return (
        int(sign + prefixed, 0)
        if prefixed
        else int(sign + whole, 8 if has_octal and whole[0] == "0" else 10)
    )


def without_runs(text: str, has_octal: bool, runs: list[list[Value]]) -> str:
    """Put a name in place of each long run of literals, and add its values to `runs`.

    A tree with a node for each number would take far more time and memory.
    """

    def shorten(match: re.Match[str]) -> str:
        words = match[0].strip().removesuffix(",").split(",")
        values = [literal(word.strip(), has_octal) for word in words]
        if len(values) < 2 or not all_numbers(values) or re.search(r"\w\s+[\w.]", match[0]):
            return match[0]
        runs.append(values)
        return "\n" * match[0].count("\n") + f"{RUN}{len(runs) - 1},"

    return _LONG_RUN.sub(shorten, text)


def closing(text: str, start: int) -> int | None:
    """The position after the bracket that closes the one at `start`."""
    depth = 0
    for bracket in _BRACKET.finditer(text, start):
        depth += 1 if bracket[0] in "[{(" else -1
        if depth == 0:
            return bracket.end()
    return None
