"""What a file says beside each hop, in a comment or in another column. None of it may come to lie.

What counts the slots stays, and what goes with the channel moves with that. A hop with a note of
its own is *held*: it must keep its channel.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Protocol, TypeVar

from pcdp_sat.designs.channels import Number
from pcdp_sat.rewriting.scanning import Span

Hop = tuple[Number, ...]
"""Its value, or those of its tuple."""
Replacements = Iterator[tuple[Span, str]]
_Note = TypeVar("_Note", bound=Hashable)


class Notes(Protocol):
    held: dict[int, int]
    """The line of each hop that is."""
    remarks: list[str]

    def replacements(self, new: Sequence[Hop]) -> Replacements: ...


def tallies(pairs: Iterable[tuple[Hop, _Note]]) -> dict[Hop, Counter[_Note]]:
    """For each channel, how often each text goes with it."""
    counts: dict[Hop, Counter[_Note]] = defaultdict(Counter)
    for (hop, note), count in Counter(pairs).items():
        counts[hop][note] = count
    return counts


def usual_notes(pairs: Iterable[tuple[Hop, _Note]]) -> dict[Hop, _Note]:
    """Those that are on more than half the uses of their channels."""
    best = (
        (hop, counts.most_common(1)[0], counts.total()) for hop, counts in tallies(pairs).items()
    )
    return {hop: note for hop, (note, count), total in best if 2 * count > total}


def rises(numbers: Mapping[int, Number]) -> bool:
    """From each slot to the next, as a time does."""
    return all(first < second for (_, first), (_, second) in pairwise(sorted(numbers.items())))


def follows_channel(numbers: Mapping[int, Number], hops: Sequence[Hop]) -> bool:
    """Has each channel one number, and do those rise or fall with it?"""
    distinct = sorted({(hops[i], number) for i, number in numbers.items()})
    directions = {low < high for (_, low), (_, high) in pairwise(distinct) if low != high}
    return len(distinct) == len(dict(distinct)) and len(directions) == 1
