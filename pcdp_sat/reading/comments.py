"""What a commented file claims: its stamp, and the lines of JSON that follow that."""

import json
import re
from bisect import bisect_left
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from pcdp_sat.designs.measure import MEASURE_KEYWORDS
from pcdp_sat.designs.records import Record, check_version
from pcdp_sat.reading.prose import OUTCOME, with_prose
from pcdp_sat.reading.text import parse_number
from pcdp_sat.support.errors import InputError

_MARK = r"^[ \t]*(?:#|//|%|c )[ \t]*"
_COMMENT = re.compile(_MARK + "(.*)", re.MULTILINE)
_STAMP = re.compile(
    r'^(?:[^\w\n#/%]*+[#/%][^\w\n]*+|c |<meta name="generator" content=")'
    r"pcdp((?:[ \t]+\w+=[\w.-]+)+)",
    re.MULTILINE,
)
_QUOTATION = re.compile(rf"({_MARK}(?:read as|remark): ).*", re.MULTILINE)
_OUTCOME = re.compile(
    rf"(?:{_MARK}(?:read as|before|after|valid): .*\n)*{_MARK}{OUTCOME}",
    re.MULTILINE | re.IGNORECASE,
)
"""Only an answer that has no stamp is known by this alone."""
_WORDS = ("kind", "status", "bound_argument", "collisions_argument")
_NUMBERS = (
    *("format_version", "n", "m", "count", "index", "wanted_index", "lower_bound"),
    *("hole", "rows", "alphabet", "classes", "designs"),
    *("collisions", "wanted_collisions", "collisions_bound"),
)


class Section(NamedTuple):
    line: int
    text: str
    claims: Record


def without_quotations(text: str) -> str:
    """Two kinds of comment repeat names from users' files. Nothing is ever read from those."""
    return _QUOTATION.sub(r"\1", text) if "read as: " in text or "remark: " in text else text


def first_stamp(text: str) -> re.Match[str] | None:
    """Near the top of a file. Its one group holds the pairs `key=value`."""
    return _STAMP.search(text, 0, 2000)


def comments_in(text: str) -> str:
    return "\n".join(_COMMENT.findall(text))


def sections(text: str) -> list[Section]:
    """A file may hold several answers, one after another. One that pcdp did not write has none."""
    if "pcdp " not in text and not _OUTCOME.match(text):
        return []
    starts = _starts(text)
    found, line = [], 1
    for i, (start, end) in enumerate(pairwise([*starts, len(text)])):
        line += text.count("\n", starts[i - 1] if i else 0, start)
        found.append(Section(line, text[start if i else 0 : end], _claims(text[start:end])))
    return found


def _starts(text: str) -> list[int]:
    outcomes = [match.start() for match in _OUTCOME.finditer(text)]
    starts, previous_end = list(outcomes), 0
    for stamp in _STAMP.finditer(text):
        if bisect_left(outcomes, previous_end) == bisect_left(outcomes, stamp.start()):
            starts.append(_top_of_comments(text, stamp.start(), previous_end))
        previous_end = stamp.end()
    return sorted(starts)


def _top_of_comments(text: str, start: int, limit: int) -> int:
    """Where the comments just above a stamp begin. The JSON of an earlier answer is left out."""
    while start > limit:
        above = text.rfind("\n", 0, start - 1) + 1
        line = text[above:start]
        if above < limit or not _COMMENT.match(line) or line.rstrip().endswith(("}", "]")):
            break
        start = above
    return start


def stamp_claims(stamp: str) -> Record:
    pairs: dict[str, str] = {}
    for key, word in re.findall(r"(\w+)=([\w.-]+)", stamp):
        if pairs.setdefault(key, word) != word:
            raise InputError(f"the stamp gives {key} both as {pairs[key]} and as {word}")
    claims: Record = {key: pairs[key] for key in _WORDS if key in pairs}
    claims |= {
        key: parse_number(pairs[key], f"{key} in the stamp: ") for key in _NUMBERS if key in pairs
    }
    check_version(claims)
    if measure := {key: pairs[key] for key in MEASURE_KEYWORDS if key in pairs}:
        claims["measure"] = {
            key: parse_number(word, f"{key} in the stamp: ") for key, word in measure.items()
        }
    if "complete" in pairs:
        claims["complete"] = pairs["complete"] == "True"
    if "status" in claims and claims.get("kind") in ("pcdp", "set"):
        # A stamp that has the status leaves out only what was not asked for.
        claims = {"constraints": {}, "wanted_index": None} | claims
    return claims


def _claims(text: str) -> Record:
    stamp, comments = _STAMP.search(text), comments_in(text)
    claims = stamp_claims(stamp[1]) if stamp else {}
    for name in "constraints", "against", "tuples":
        if match := re.search(rf"^pcdp {name} (?=[\[{{])", comments, re.MULTILINE):
            try:
                decoder = json.JSONDecoder(parse_float=Decimal)
                claims[name] = decoder.raw_decode(comments, match.end())[0]
            except ValueError:
                raise InputError(f"the file's line 'pcdp {name}' is malformed") from None
    claims = with_prose(claims, comments_in(text[: stamp.start()]) if stamp else comments)
    for name, size, value in re.findall(r"(?m)^#define (\w+)_(LENGTH|COUNT) (\d{1,18})$", text):
        if f"#ifndef {name}_H" in text or f"#ifndef PCDP_{name}_" in text:
            key = "n" if size == "LENGTH" else "count"
            claims.setdefault(key, int(value))
            claims["restated"].append((key, int(value)))
    if "wanted_index" in claims:  # a run that has no stamp names any constraints before that
        claims.setdefault("constraints", {})
    return claims
