"""A file of ours says what its table achieves. That is written anew with the table."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from pcdp_sat.designs.answer import Answer, SetAnswer
from pcdp_sat.designs.records import to_json
from pcdp_sat.rewriting.scanning import LINE_BREAK, Span, Text
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.sequences import answer_record, header

_MARK = r"[ \t\ufeff]*(#|//|%)"
_STAMP = re.compile(rf"{_MARK}\W*pcdp format_version=")
_FIRST_SENTENCE = re.compile(
    rf"{_MARK}\s*(read as: |before: (collisions|index) \d|(optimal|found): \(\d)"
)
_INGREDIENT = re.compile(rf"{_MARK}\s+- \S")
_OWN_SENTENCE = re.compile(
    rf"{_MARK}(\s*((read as|remark|before|after|kept|lost|derivation|reason|slots changed"
    r"|optimal|found|distance from the bound): |lower bound\b|index \d+, which|collisions[: ]"
    r"|fewer changes may|the time limit cut|the file's table was made for))"
)
_RECORDED = re.compile(rf"{_MARK}\s*pcdp (constraints|against|tuples) ")
_OPTIONAL_KEYS = re.compile(
    "hops|blocks|constraints|against|tuples|measure|before|changed|remarks"
    "|wanted_collisions|collisions(_at|_bound|_argument|_reason)?"
)


def new_header(text: Text, table_start: int, answer: Answer | SetAnswer) -> list[tuple[Span, str]]:
    """For the last stamp before the table. A user's own lines among the reasons stay."""

    def line(number: int) -> str:
        return text.exact_at(text.lines(number, number)) if number > 0 else ""

    above = range(text.line_of(table_start), 0, -1)
    if not (stamp := next((number for number in above if _STAMP.match(line(number))), None)):
        return []
    first = last = stamp
    while re.match(_MARK, line(first - 1)) and not _STAMP.match(line(first - 1)):
        first -= 1
    depth = 0
    while (depth or _RECORDED.match(line(last + 1))) and re.match(_MARK, line(last + 1)):
        last += 1
        depth += sum(map(line(last).count, "[{")) - sum(map(line(last).count, "]}"))
    outdated = _own_sentences({number: line(number) for number in range(first, stamp)})
    mark = re.match(_MARK, line(stamp))
    assert mark
    ending = LINE_BREAK.search(line(stamp))
    comments = header(_bare(answer), mark[0].lstrip("\ufeff"))
    comments = comments.replace("\n", ending[0] if ending else "\n")
    removed = [(_after_any_mark(text, text.lines(n, n)), "") for n in outdated]
    return [*removed, (_after_any_mark(text, text.lines(stamp, last)), comments)]


def _own_sentences(lines: dict[int, str]) -> Iterator[int]:
    """A user's note may start with the same word, so it is ours only in our place."""
    has_begun = is_in_derivation = False
    for number, line in lines.items():
        has_begun = has_begun or bool(_FIRST_SENTENCE.match(line))
        is_ingredient = is_in_derivation and bool(_INGREDIENT.match(line))
        if is_ingredient or (has_begun and _OWN_SENTENCE.match(line)):
            yield number
        is_in_derivation = is_ingredient or (has_begun and "derivation: " in line)


def _after_any_mark(text: Text, span: Span) -> Span:
    """The byte order mark stays first in the file."""
    return Span(span.start + text.exact.startswith("\ufeff", span.start), span.end)


def new_record(text: Text, answer: Answer | SetAnswer) -> bytes:
    """A record has the table in several forms, among its claims. Any keys of the user's stay."""
    start, end = text.code.index("{"), text.code.rindex("}") + 1
    try:
        old = json.loads(text.exact[start:end], parse_float=Decimal)
    except ValueError:
        raise InputError("its record is written anew, which takes plain JSON") from None
    fields = {key: value for key, value in old.items() if not _OPTIONAL_KEYS.fullmatch(key)}
    record = to_json(fields | answer_record(_bare(answer)))
    return text.with_replaced([(Span(start, end), record)])


def _bare(answer: Answer | SetAnswer) -> Answer | SetAnswer:
    """The remarks speak of one run, and of the file as it was."""
    return replace(answer, remarks=(), read_as=None)
