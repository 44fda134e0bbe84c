"""What pcdp's own comments claim: the stamp, and the sentences around it."""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from pcdp_sat.designs.records import Record, check_version
from pcdp_sat.reading.text import parse_number
from pcdp_sat.support.errors import InputError

_MARK = r"^[ \t]*(?:#|//|%|c )[ \t]*"
_STATUS = "(?P<status>optimal|found|impossible|unknown)"
_STAMP = re.compile(
    r'^(?:[^\w\n#/%]*+[#/%][^\w\n]*+|c |<meta name="generator" content=")'
    r"pcdp((?:[ \t]+\w+=[\w.-]+)+)",
    re.MULTILINE,
)
_QUOTATION = re.compile(rf"({_MARK}(?:read as|remark): ).*", re.MULTILINE)
_SECTION = re.compile(
    rf"(?:{_MARK}(?:read as|before|after|valid): .*\n)*{_MARK}{_STATUS}: (?:\(|no |ext)",
    re.MULTILINE,
)
_MATRIX = (
    r"(?:\((?P<n>\d+),(?P<rows>\d+),(?P<times>\d+)(?:;(?P<hole>\d+))?\)-(?P<kind>[CH]DM)"
    r"|extendible (?P<pdm>PDM)\((?P<order>\d+)\))"
)
_SENTENCES = (
    rf"(?:{_STATUS}|valid): \((?P<n>\d+), (?P<profile>\[[\d^ ]*\]), (?P<index>\d+)\)-(?:PCDP|DSS)"
    r"(?: of redundancy (?P<redundancy>\d+))?",
    rf"(?:{_STATUS}|derivation): \((?P<n>\d+), (?P<m>\d+), (?P<index>\d+)\)-set of (?P<count>\d+)",
    rf"{_STATUS}: no design for n = (?P<n>\d+), m = (?P<m>\d+)(?:, count = (?P<count>\d+))?"
    r"(?:, index <= (?P<wanted_index>\d+)[ \t]*$)?",
    rf"{_STATUS}: {_MATRIX}",
    r"lower bound (?P<lower_bound>\d+): (?P<bound_reason>.*)",
    r"distance from the bound: (?P<distance>\d+)",
    r"derivation: \((?P<n>\d+), (?P<m>\d+), (?P<derived_index>\d+)\)-PCDP",
    r"slots changed: (?P<changed>\d+)",
    r"before: index (?P<index_before>\d+)",
    r"after: index (?P<index>\d+), minimum gap (?P<narrowest>[\d.]+), "
    r"(?P<least_use>\d+) to (?P<most_use>\d+) uses",
    r"comma-free index (?P<index>\d+)",
    r"errors tolerated in any (?P<n>\d+) symbols: (?P<tolerated_errors>\d+)",
    r"redundancy (?P<redundancy>\d+), and Levenshtein's bound is (?P<levenshtein_bound>\d+)",
    r"a frame carries (?P<data_symbols>\d+) data symbols",
)
_WORDS = ("kind", "status", "bound_argument", "bound_reason", "profile")
_NUMBERS = (
    *("format_version", "n", "m", "count", "index", "wanted_index", "lower_bound", "changed"),
    *("hole", "rows", "alphabet", "automorphisms"),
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


def sections(text: str) -> list[Section]:
    """A file may hold several answers, one after another. One that pcdp did not write has none."""
    if "pcdp " not in text and not _SECTION.match(text):
        return []
    starts = [match.start() for match in _SECTION.finditer(text)]
    for stamp in _STAMP.finditer(text):
        last = max((start for start in starts if start <= stamp.start()), default=None)
        if last is None or _STAMP.search(text, last, stamp.start()):
            starts.append(stamp.start())
    starts.sort()
    found, line = [], 1
    for i, (start, end) in enumerate(zip(starts, [*starts[1:], len(text)], strict=False)):
        line += text.count("\n", starts[i - 1] if i else 0, start)
        part = text[start if i else 0 : end]
        found.append(Section(line, part, _claims(part)))
    return found


def _claims(text: str) -> Record:
    stamp = _STAMP.search(text)
    pairs = dict(pair.split("=") for pair in stamp[1].split()) if stamp else {}
    claims: Record = {key: value for key, value in pairs.items() if key in _WORDS}
    claims |= {
        key: parse_number(pairs[key], f"{key} in the stamp: ") for key in _NUMBERS if key in pairs
    }
    check_version(claims)
    comments = "\n".join(re.findall(_MARK + "(.*)", text, re.MULTILINE))
    for name in "constraints", "against":
        if match := re.search(rf"^pcdp {name} ", comments, re.MULTILINE):
            try:
                claims[name] = json.JSONDecoder(parse_float=Decimal).raw_decode(
                    comments, match.end()
                )[0]
            except ValueError:
                raise InputError(f"the file's line 'pcdp {name}' is malformed") from None
    if "status" in pairs and pairs.get("kind") in ("pcdp", "set"):
        claims.setdefault("constraints", {})
        claims.setdefault("wanted_index", None)
    lengths = re.findall(r"^#define (\w+)_(LENGTH|COUNT) (\d{1,18})$", text, re.MULTILINE)
    echoes = [
        ("n" if what == "LENGTH" else "count", int(value))
        for name, what, value in lengths
        if f"#ifndef {name}_H" in text or f"#ifndef PCDP_{name}_" in text
    ]
    claims = with_sentences(claims, comments, echoes)
    if "wanted_index" in claims:  # a run with no design has no stamp, but names any constraints
        claims.setdefault("constraints", {})
    return claims


def with_sentences(claims: Record, text: str, more: list[tuple[str, int]] | None = None) -> Record:
    """Add what the sentences say. Where they say it again, that is kept as an *echo*."""
    echoes = [*_statements(text), *(more or [])]
    return dict(reversed(echoes)) | claims | {"echoes": echoes}


def _statements(text: str) -> Iterator[tuple[str, object]]:
    for sentence in _SENTENCES:
        for match in re.finditer(f"^{sentence}", text, re.MULTILINE):
            for key, word in match.groupdict().items():
                if word and key in ("kind", "pdm"):
                    yield "kind", word.lower()
                elif word:
                    yield (
                        {"order": "n"}.get(key, key),
                        word.strip() if key in _WORDS else parse_number(word),
                    )
