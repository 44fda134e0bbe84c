"""Lists and ranges as they are typed on a command line."""

import re
from pathlib import Path
from typing import NamedTuple

import pcdp_sat
from pcdp_sat.designs.channels import Number
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.reading.text import looks_numeric, parse_number, split_list
from pcdp_sat.support.errors import InputError, whole_number

_SEPARATOR = re.compile(r":|\.\.|(?<=\d)-")


MAX_LISTED = 1 << 20


class _Span(NamedTuple):
    first: Number
    step: Number
    length: int


def _span(word: str, end: int | None) -> _Span:
    parts = _SEPARATOR.split(word)
    if end is not None and len(parts) > 1 and not parts[1]:
        parts[1] = str(end)
    if len(parts) > 3:
        raise InputError(f"{word!r} is not a range: write FIRST:LAST or FIRST:LAST:STEP")
    first, *rest = (parse_number(part, f"in {word!r}: ") for part in parts)
    last, step = [*rest, 1][:2] if rest else (first, 1)
    if step <= 0 or last < first:
        raise InputError(f"the range {word!r} is empty: write FIRST:LAST or FIRST:LAST:STEP")
    if (last - first) / step >= MAX_LENGTH:
        raise InputError(f"the range {word!r} has more than {MAX_LENGTH:,} values")
    if end is None and (last - first) % step:
        raise InputError(f"the steps of {word!r} miss its end: write FIRST:LAST:STEP")
    return _Span(first, step, int((last - first) // step) + 1)


def parse_values(text: str, end: int | None = None, limit: int = MAX_LISTED) -> list[Number]:
    """Numbers and ranges, ends included. With `end`, a range may leave its own end out.

    >>> parse_values("1,4:6,10-11"), parse_values("0::40", end=99)
    ([1, 4, 5, 6, 10, 11], [0, 40, 80])
    """
    if not (words := split_list(text)):
        raise InputError("a list of numbers is empty")
    spans = [_span(word, end) for word in words]
    if (total := sum(span.length for span in spans)) > limit:
        raise InputError(f"{text[:60]!r} lists {total:,} values, and the limit here is {limit:,}")
    return [first + i * step for first, step, length in spans for i in range(length)]


def names_a_file(text: str) -> bool:
    return not looks_numeric(text) or (len(text) <= 200 and Path(text).is_file())


def parse_channels(text: str, n: int) -> list[Number]:
    """A list, ranges, or the name of a file of numbers."""
    if not names_a_file(text):
        return parse_values(text, limit=max(MAX_LISTED, min(n, MAX_LENGTH)))
    return list(pcdp_sat.load(text, layout="sequence").hops)


def parse_whole_numbers(
    name: str, text: str, least: int, limit: int, end: int | None = None
) -> list[int]:
    return [whole_number(name, value, least) for value in parse_values(text, end, limit)]


def parse_range(name: str, text: str) -> range:
    ends = [whole_number(name, parse_number(end, f"{name}: "), 1) for end in _SEPARATOR.split(text)]
    if len(ends) > 2 or ends[-1] < ends[0]:
        raise InputError(f"{name} must be a number, or FIRST:LAST in increasing order, not {text}")
    return range(ends[0], ends[-1] + 1)


def parse_sizes(text: str, n: int, m: int) -> list[int]:
    """Block sizes, with the paper's exponents. A lone size stands for all m blocks.

    >>> parse_sizes("[4^2 5^1]", 13, 3), parse_sizes("3", 6, 2)
    ([4, 4, 5], [3, 3])
    """
    words, runs = split_list(text.strip("[] ")), []
    for word in words:
        size, _, copies = word.partition("^")
        count: Number = m if len(words) == 1 else 1
        if copies:
            count = parse_number(copies, "--sizes: ")
        block = whole_number("a block size", parse_number(size, "--sizes: "), 1)
        runs.append((block, whole_number("an exponent in --sizes", count, 1, MAX_LENGTH)))
    if (total := sum(count for _, count in runs)) > max(m, min(n, MAX_LISTED)):
        raise InputError(f"m is {m}, but there are {total:,} block sizes")
    if total > MAX_LISTED and (points := sum(block * count for block, count in runs)) != n:
        raise InputError(f"the block sizes sum to {points}, not to n = {n}")
    return [block for block, count in runs for _ in range(count)]


def parse_pins(texts: tuple[str, ...], n: int) -> dict[int, Number]:
    """Each text is SLOTS=CHANNEL."""
    pins: dict[int, Number] = {}
    for text in texts:
        slots, equals, label = text.partition("=")
        if not equals:
            raise InputError(f"--pin takes SLOTS=CHANNEL, such as 0=20 or 0::40=20, not {text!r}")
        channel = parse_number(label.strip(), "--pin: ")
        for slot in parse_whole_numbers("a pinned slot", slots, 0, 2 * n, n - 1):
            if pins.setdefault(slot, channel) != channel:
                raise InputError(f"slot {slot} is pinned to both {pins[slot]} and {channel}")
    return pins


def parse_symmetry(text: str) -> Symmetry:
    """A,B and then the lengths of the cycles on blocks."""
    words = split_list(text)
    if not words or not all(re.fullmatch(r"-?\d{1,18}", word) for word in words):
        raise InputError(f"--symmetry takes A,B,CYCLE,CYCLE,... such as 5,0,3, not {text!r}")
    a, b, *cycles = map(int, [*words, "0"] if len(words) == 1 else words)
    return Symmetry(a, b, tuple(cycles))
