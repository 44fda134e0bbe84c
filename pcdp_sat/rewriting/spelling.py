"""How a file spells each of its channels, and would spell another."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from pcdp_sat.designs.channels import Number
from pcdp_sat.rewriting.notes import Hop, Replacements, tallies
from pcdp_sat.rewriting.scanning import Span, Text
from pcdp_sat.support.errors import InputError
from pcdp_sat.writing.text import joined

_RADIX_LETTERS = {2: "b", 8: "o", 16: "x"}
_DIGITS = (
    (r"(?<=0[xX]|\\x)[\da-fA-F]+", 16),
    (r"(?<=0[bB])[01]+", 2),
    (r"(?:(?<![\w)] )(?<![\w)])-)?\d+(?:[.,]\d+)?", 10),
    (r"(?<=\b0)[0-7]+|(?<=0o)[0-7]+", 8),
    (r"[\da-fA-F]+", 16),
    (r"[01]+", 2),
)


class Spellings:
    """The table, where it is written out once."""

    def __init__(self, text: Text, spans: Sequence[Span], hops: Sequence[Hop]) -> None:
        width = len(hops[0])
        self._hops = hops
        self._spans = [spans[i : i + width] for i in range(0, len(spans), width)]
        self._words = [tuple(map(text.exact_at, own)) for own in self._spans]
        self.extents = [Span(min(own).start, max(own).end) for own in self._spans]

    def replacements(self, new: Sequence[Hop]) -> Replacements:
        """The words of the slots that change are dealt out again, so that no spelling is lost."""
        changed = [i for i, hop in enumerate(new) if hop != self._hops[i]]
        freed: dict[Hop, list[tuple[str, ...]]] = defaultdict(list)
        for i in changed:
            freed[self._hops[i]].append(self._words[i])
        counts = tallies(zip(self._hops, self._words, strict=True))
        usual = {hop: words.most_common(1)[0][0] for hop, words in counts.items()}
        known = {hop[0]: words[0] for hop, words in usual.items()}
        for hop in set(new).difference(usual):
            if len(hop) > 1 or not (word := _invented(known, hop[0])):
                raise InputError(f"nothing in it shows how to write channel {joined(hop)}")
            usual[hop] = (word,)
        for i in changed:
            words = freed[new[i]].pop() if freed[new[i]] else usual[new[i]]
            yield from zip(self._spans[i], words, strict=True)


def _invented(known: Mapping[Number, str], channel: Number) -> str | None:
    """The spelling of a new channel, if the others differ in just one number. It is a proposal."""
    blanks = [blank for notation in _DIGITS for blank in _blanks(known, *notation)]
    for blank in blanks:
        if all(value == number for value, number in blank.numbers.items()):
            return blank.filled(Decimal(channel))
    for blank in blanks:
        if blank.base == 10 and (number := _on_line(blank.numbers, channel)) is not None:
            return blank.filled(number)
    return None


class _Blank(NamedTuple):
    """The one number in which some spellings differ, and the text around it."""

    before: str
    after: str
    base: int
    digits: Mapping[Number, str]
    """For each channel."""

    @property
    def numbers(self) -> dict[Number, Decimal]:
        return {value: _meaning(word, self.base) for value, word in self.digits.items()}

    def filled(self, number: Decimal) -> str | None:
        word = _written(number, self.base, list(self.digits.values()))
        return word and self.before + word + self.after


def _blanks(known: Mapping[Number, str], pattern: str, base: int) -> Iterator[_Blank]:
    """Among the spellings of the commonest look."""
    parts = {value: re.split(f"({pattern})", word) for value, word in known.items()}
    look = Counter(tuple(pieces[::2]) for pieces in parts.values()).most_common(1)[0][0]
    alike = {value: pieces for value, pieces in parts.items() if tuple(pieces[::2]) == look}
    for at in range(1, 2 * len(look) - 1, 2):
        around = {("".join(pieces[:at]), "".join(pieces[at + 1 :])) for pieces in alike.values()}
        if len(around) == 1:
            yield _Blank(*around.pop(), base, {value: own[at] for value, own in alike.items()})


def _meaning(digits: str, base: int) -> Decimal:
    return Decimal(digits.replace(",", ".") if base == 10 else int(digits, base))


def _on_line(points: Mapping[Number, Decimal], channel: Number) -> Decimal | None:
    """The number that is written for a channel, as 3 is in `BASE + 3 * STEP`."""
    if len(points) < 3:
        return None
    low, high = min(points), max(points)

    def line(value: Number) -> Decimal:
        return points[low] + (points[high] - points[low]) * (value - low) / (high - low)

    return line(channel) if all(line(value) == own for value, own in points.items()) else None


def _written(number: Decimal, base: int, examples: list[str]) -> str | None:
    """With the case, the leading zeros and the decimals of the examples."""
    is_padded = any(re.match(r"0\w", word) for word in examples)
    width = min(map(len, examples)) if is_padded or base != 10 else 0
    if base == 10:
        decimals = min(len(re.sub(r"^-?\d+[.,]?", "", word)) for word in examples)
        is_exact = round(number, decimals) == number
        word = (f"{number:.{decimals}f}" if is_exact else f"{number:f}").zfill(width)
        return word.replace(".", ",") if "," in "".join(examples) else word
    if number < 0 or number != int(number):
        return None
    word = f"{int(number):0{width}{_RADIX_LETTERS[base]}}"
    return word if re.search("[a-f]", "".join(examples)) else word.upper()
