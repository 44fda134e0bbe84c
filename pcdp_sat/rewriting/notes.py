"""What a file says beside each hop, in a comment or in another column. None of it may come to lie.

What counts the slots stays, and what goes with the channel moves with that. A hop with any other
comment is *held*: it must keep its channel.
"""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from pcdp_sat.designs.channels import Number
from pcdp_sat.rewriting.comments import Comments
from pcdp_sat.rewriting.grids import Record, readings
from pcdp_sat.rewriting.scanning import Span, Text
from pcdp_sat.rewriting.spelling import commonest, tallies
from pcdp_sat.support.errors import InputError

Hop = tuple[Number, ...]
"""Its value, or those of its tuple."""
Replacements = Iterator[tuple[Span, str]]
_Template = tuple[str, ...]
"""The comments on one hop, with a mark for each number that counts slots."""

_NUMBER = re.compile(r"( *(?:0[xX][\da-fA-F]+|\d+(?:\.\d+)?))")
_SLOT_WORD = re.compile(r"\b(slot|hop|step|index|idx|pos|position|link|row)\W*$", re.IGNORECASE)
_COUNTER, _BETWEEN = "\0", "\1"


class CommentNotes:
    def __init__(self, text: Text, comments: Comments, hops: Sequence[Hop], n: int) -> None:
        self._text, self._spans, self._hops, self._n = text, comments.on_hops, hops, n
        pieces = {
            i: _NUMBER.split(_BETWEEN.join(map(text.exact_at, spans)))
            for i, spans in self._spans.items()
        }
        counting = [at for at in range(1, _most(pieces), 2) if self._counts_slots(pieces, at)]
        self._counters = {
            i: [own[at] for at in counting if at < len(own)] for i, own in pieces.items()
        }
        templates = {
            i: tuple(
                "".join(_COUNTER if at in counting else p for at, p in enumerate(own)).split(
                    _BETWEEN
                )
            )
            for i, own in pieces.items()
        }
        self._usual: dict[Hop, _Template] = {}
        self.held = set(comments.in_doubt)
        common = Counter(templates.values()).most_common(1)
        is_dense = 2 * len(templates) > len(hops)
        if common and common[0][1] == len(templates) and (is_dense or counting):
            return  # they say the same of every channel
        if is_dense:
            self._usual = self._usual_templates(templates)
            self.held.update(i for i, hop in enumerate(hops) if hop not in self._usual)
            self.held.update(i for i, own in templates.items() if own != self._usual.get(hops[i]))
        else:
            numbering = common[0][0] if common and counting else None
            self.held.update(i for i, own in templates.items() if own != numbering)

    @property
    def move(self) -> bool:
        return len(set(self._usual.values())) > 1

    def _counts_slots(self, pieces: dict[int, list[str]], at: int) -> bool:
        """The number at one position of the comments may be that of the slot, a time or the row."""
        numbers = {i: _number(own[at]) for i, own in pieces.items() if at < len(own)}
        is_named = all(_SLOT_WORD.search(pieces[i][at - 1]) for i in numbers)
        is_channel = all((number,) == self._hops[i] for i, number in numbers.items())
        if not is_named and (is_channel or len(numbers) < 2):
            return False
        for slots_per_step, period in (
            (1, len(self._hops)),
            (1, self._n),
            (self._n, len(self._hops)),
        ):
            offsets = {number - i % period // slots_per_step for i, number in numbers.items()}
            if offsets in ({0}, {1}) and (is_named or len(set(numbers.values())) > 1):
                return True
        pairs = [(self._hops[i], number) for i, number in numbers.items()]
        return len(numbers) > 2 and _is_linear(numbers) and not _follows_channel(pairs)

    def _usual_templates(self, templates: dict[int, _Template]) -> dict[Hop, _Template]:
        """A channel's must be on most of its uses. With one use, it must look like the others."""
        shapes = Counter(map(_shape, templates.values()))
        usual = {}
        for hop, counts in tallies((self._hops[i], own) for i, own in templates.items()).items():
            template, count = counts.most_common(1)[0]
            is_like_others = 2 * shapes[_shape(template)] > len(templates)
            if 2 * count > counts.total() and (count > 1 or is_like_others):
                usual[hop] = template
        return usual

    def line_of(self, hop: int, otherwise: Span) -> int:
        return self._text.line_of((self._spans.get(hop) or [otherwise])[0].start)

    def replacements(self, new: Sequence[Hop]) -> Replacements:
        for i, spans in self._spans.items() if self._usual else ():
            if new[i] == self._hops[i]:
                continue
            template, counters = self._usual.get(new[i], ()), self._counters[i]
            if len(template) != len(spans) or "".join(template).count(_COUNTER) != len(counters):
                line = self._text.line_of(spans[0].start)
                raise InputError(
                    f"no comment fits the new value on line {line}, as the old one did"
                )
            waiting = iter(counters)
            for span, comment in zip(spans, template, strict=True):
                first, *rest = comment.split(_COUNTER)
                yield span, first + "".join(next(waiting) + piece for piece in rest)


class ColumnNotes:
    """A column that names the channels in another way, as their frequencies do, goes with them."""

    def __init__(self, text: Text, records: Sequence[Record], hops: Sequence[Hop]) -> None:
        self._text, self._records, self._hops = text, records, hops
        self.moving: dict[str, dict[Hop, str]] = {}
        self.staying: list[str] = []
        """Those that are neither that, nor constant, nor a count of the slots."""
        for key in dict.fromkeys(key for record in records for key in record):
            words = [text.exact_at(record[key]) if key in record else "" for record in records]
            pairs = list(zip(hops, words, strict=True))
            numbers = {i: min(readings(word)) for i, word in enumerate(words) if readings(word)}
            is_numeric = len(numbers) == len(words)
            if len(set(words)) == 1 or (is_numeric and _is_slots(numbers, hops)):
                continue
            is_repeated = len(set(hops)) < len(hops)
            is_paired = len(set(pairs)) == len(set(hops)) == len(set(words)) and all(words)
            if is_paired and (
                is_repeated
                or (is_numeric and _follows_channel(list(zip(hops, numbers.values(), strict=True))))
            ):
                self.moving[key] = commonest(pairs)
            else:
                self.staying.append(key)

    def replacements(self, new: Sequence[Hop]) -> Replacements:
        for key, word_of in self.moving.items():
            for record, hop in zip(self._records, new, strict=True):
                if hop not in word_of:
                    line = self._text.line_of(record[key].start)
                    raise InputError(f"another column of line {line} has nothing for its new value")
                yield record[key], word_of[hop]


def _most(pieces: dict[int, list[str]]) -> int:
    return max(map(len, pieces.values()), default=0)


def _number(word: str) -> Number:
    return (
        int(word) if word.strip().isdigit() and len(word) < 19 else min(readings(word), default=-1)
    )


def _shape(template: _Template) -> str:
    return " ".join(_NUMBER.sub("0", " ".join(template)).split())


def _is_linear(numbers: dict[int, Number]) -> bool:
    """Do they rise evenly with their keys?"""
    (low, first), *_, (high, last) = sorted(numbers.items())
    return last > first and all(
        (number - first) * (high - low) == (last - first) * (i - low)
        for i, number in numbers.items()
    )


def _is_slots(numbers: dict[int, Number], hops: Sequence[Hop]) -> bool:
    is_count = all(number - i == numbers[0] for i, number in numbers.items()) and numbers[0] in (
        0,
        1,
    )
    pairs = list(zip(hops, numbers.values(), strict=True))
    return is_count or (_is_linear(numbers) and not _follows_channel(pairs))


def _follows_channel(pairs: list[tuple[Hop, Number]]) -> bool:
    """Has each channel one number, and do those rise or fall with it?"""
    distinct = sorted(set(pairs))
    directions = {low < high for (_, low), (_, high) in pairwise(distinct)}
    return len(distinct) == len(dict(distinct)) and len(directions) == 1
