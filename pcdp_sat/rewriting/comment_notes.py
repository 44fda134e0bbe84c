"""What becomes of the comments on single values."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from pcdp_sat.designs.channels import Number
from pcdp_sat.rewriting.comments import Comments
from pcdp_sat.rewriting.grids import readings
from pcdp_sat.rewriting.notes import Hop, Replacements, follows_channel, rises, usual_notes
from pcdp_sat.rewriting.scanning import Span, Text
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.text import on_lines

_NUMBER = re.compile(r"( *(?:0[xX][\da-fA-F]+|\d+(?:\.\d+)?))")
_SLOT_WORDS = r"\b(slot|hop|index|idx|pos|position|frame|round|link|row|t|time)s?\b"
_BEFORE_A_SLOT = re.compile(rf"{_SLOT_WORDS}\W*$", re.IGNORECASE)
_BEFORE_A_CHANNEL = re.compile(r"\bch(an|annel)?\W*$", re.IGNORECASE)
_OF_NEIGHBOURS = re.compile(r"\b(next|prev(ious)?|step|delta|jump|gap)\b", re.IGNORECASE)
_COUNTER, _BETWEEN = "\0", "\1"
_LEAST_NUMBERING = 3
_SHORTEST_ROW = 3


class _Note(NamedTuple):
    """The comments on one hop, as one text."""

    template: str
    """With a mark for each number that counts slots."""
    counters: list[str]

    def filled(self, template: str) -> list[str] | None:
        """The comments of another hop, with the counters of this one."""
        if any(template.count(mark) != self.template.count(mark) for mark in (_COUNTER, _BETWEEN)):
            return None
        first, *rest = template.split(_COUNTER)
        return (first + "".join(map(str.__add__, self.counters, rest))).split(_BETWEEN)


class CommentNotes:
    def __init__(self, text: Text, extents: Sequence[Span], hops: Sequence[Hop], n: int) -> None:
        comments = Comments(text, extents)
        self._text, self._spans, self._hops, self._n = text, comments.on_hops, hops, n
        self._is_in_doubt = False
        """Could a number count the slots of a sweep, as well as its channels?"""
        self._notes = self._read()
        self._usual: dict[Hop, str] = {}
        held = self._held()
        if self._is_in_doubt or (comments.is_in_doubt and self._usual):
            held, self._usual = set(range(len(hops))), {}
        held |= {other for hop in held for other in comments.or_on.get(hop, ())}
        self.held = {i: text.line_of(self._spans.get(i, extents[i : i + 1])[0].start) for i in held}
        self.labelled_rows = _labelled_rows(text, comments.all, extents)
        self.remarks = []
        if len(set(self._usual.values())) > 1:
            self.remarks.append("the comment on each value goes with its channel")
        if comments.on_several:
            lines = on_lines(text.line_of(span.start) for span in comments.on_several)
            self.remarks.append(f"comments on several values stay as they are: check {lines}")

    def _read(self) -> dict[int, _Note]:
        pieces = {
            i: _NUMBER.split(_BETWEEN.join(map(self._text.exact_at, spans)))
            for i, spans in self._spans.items()
        }
        most = max(map(len, pieces.values()), default=0)
        counting = [at for at in range(1, most, 2) if self._counts_slots(pieces, at)]
        return {
            i: _Note(
                "".join(_COUNTER if at in counting else piece for at, piece in enumerate(own)),
                [own[at] for at in counting if at < len(own)],
            )
            for i, own in pieces.items()
        }

    def _counts_slots(self, pieces: dict[int, list[str]], at: int) -> bool:
        """The number at one position of the comments may be that of the slot, a time or the row."""
        numbers = {i: _number(own[at]) for i, own in pieces.items() if at < len(own)}
        words = {pieces[i][at - 1] for i in numbers}
        is_channel = all((number,) == self._hops[i] for i, number in numbers.items())
        pairs = {(self._hops[i], number) for i, number in numbers.items()}
        if all(map(_BEFORE_A_CHANNEL.search, words)) and len(pairs) == len(dict(pairs)):
            return False
        if all(map(_BEFORE_A_SLOT.search, words)):
            return not is_channel or _is_position(numbers, self._n)
        if is_channel or len(set(numbers.values())) < 2:
            return False
        is_position = _is_position(numbers, self._n)
        if follows_channel(numbers, self._hops):
            self._is_in_doubt |= is_position and len(numbers) == len(self._hops)
            return is_position
        return is_position or (len(numbers) > 2 and rises(numbers))

    def _held(self) -> set[int]:
        templates = {i: note.template for i, note in self._notes.items()}
        if not templates:
            return set()
        common, count = Counter(templates.values()).most_common(1)[0]
        if 2 * len(templates) <= len(self._hops):
            has_no_words = not re.search(r"[^\W_]", re.sub(_SLOT_WORDS, "", common, flags=re.I))
            is_numbering = _COUNTER in common and (has_no_words or count >= _LEAST_NUMBERING)
            return {i for i, own in templates.items() if own != common or not is_numbering}
        if count == len(templates):  # they say the same of every channel
            return set()
        self._usual = self._usual_templates(templates)
        unusual = {i for i, own in templates.items() if own != self._usual.get(self._hops[i])}
        return unusual.union(i for i, hop in enumerate(self._hops) if hop not in self._usual)

    def _usual_templates(self, templates: dict[int, str]) -> dict[Hop, str]:
        """That of a channel with one use must look like the others."""
        uses = Counter(self._hops[i] for i in templates)
        shapes = Counter(map(_shape, templates.values()))
        return {
            hop: template
            for hop, template in usual_notes(
                (self._hops[i], t) for i, t in templates.items()
            ).items()
            if (uses[hop] > 1 or 2 * shapes[_shape(template)] > len(templates))
            and not _OF_NEIGHBOURS.search(template)
        }

    def replacements(self, new: Sequence[Hop]) -> Replacements:
        for i, note in self._notes.items() if self._usual else ():
            if new[i] == self._hops[i]:
                continue
            comments = note.filled(self._usual[new[i]]) if new[i] in self._usual else None
            if comments is None:
                line = self._text.line_of(self._spans[i][0].start)
                raise InputError(f"the value on line {line} has a comment, and its new one none")
            yield from zip(self._spans[i], comments, strict=True)


def _labelled_rows(text: Text, comments: Sequence[Span], extents: Sequence[Span]) -> int:
    """Count the rows of equal length that each have a comment, unless those only number slots."""
    hops = sorted(extents) if comments else []
    labels = {bisect_right(hops, comment): text.exact_at(comment) for comment in comments}
    count = len(labels)
    has_rows = count > 1 and len(hops) % count == 0 and len(hops) // count >= _SHORTEST_ROW
    if not has_rows or len(set(labels.values())) == 1:
        return 0
    starts = range(0, len(hops), len(hops) // count)
    if sorted(labels) not in ([*starts], [*starts[1:], len(hops)]):
        return 0
    numbers = [set(map(_number, _NUMBER.findall(labels[at]))) for at in sorted(labels)]
    is_numbering = any(
        all(start + first in own for start, own in zip(starts, numbers, strict=True))
        for first in (0, 1)
    )
    return 0 if is_numbering else count


def _number(word: str) -> Number:
    return min(readings(word), default=-1) if not word.strip().isdigit() else int(word[-18:])


def _is_position(numbers: dict[int, Number], n: int) -> bool:
    """Is each that of its hop in the whole or in its row, or that of its row, from 0 or from 1?"""
    offsets = [{number - i for i, number in numbers.items()}]
    offsets += [{number - divmod(i, n)[part] for i, number in numbers.items()} for part in (0, 1)]
    return {0} in offsets or {1} in offsets


def _shape(template: str) -> str:
    return " ".join(_NUMBER.sub("0", template).split())
