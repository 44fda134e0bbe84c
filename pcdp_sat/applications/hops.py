"""A hop table in a radio's own labels, and what can be measured on it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from pcdp_sat.arrays import Ints, integer_array
from pcdp_sat.designs.constraints import Label, Number, as_number
from pcdp_sat.designs.design import Design
from pcdp_sat.errors import InputError
from pcdp_sat.formats.table import Table, is_partition
from pcdp_sat.verifier import correlation
from pcdp_sat.verifier.hopping import narrowest_hop

TableLike = Design | Table | Iterable[Label] | Iterable[Iterable[int]]
"""A design, a sequence of channels, or a list of blocks."""


@dataclass(frozen=True)
class HopTable:
    """Block i of the design belongs to channels[i], and the channels increase."""

    design: Design
    channels: Sequence[Number]

    @classmethod
    def of(cls, given: TableLike, n: int | None = None) -> "HopTable":
        """Raises `InvalidDesignError` for blocks that do not partition Z_n."""
        if isinstance(given, Design):
            return cls(given, range(given.m))
        items: Any = (given.blocks or given.hops) if isinstance(given, Table) else given
        items = items.tolist() if isinstance(items, np.ndarray) else list(items)
        if items and isinstance(items[0], Iterable) and not isinstance(items[0], str):
            blocks = [list(block) for block in items]
            if any(blocks) and all(0 not in block for block in blocks) and is_partition(blocks):
                # GAP counts from 1, and n is 0 in Z_n.
                count = sum(map(len, blocks))
                blocks = [[point % count for point in block] for block in blocks]
            return cls.of(Design.from_blocks(blocks, n))
        if set(map(type, items)) == {int}:
            labels, sequence = np.unique(integer_array("the channels", items), return_inverse=True)
            return cls(Design(sequence), labels.tolist())
        numbers = {x: as_number("a channel", x) for x in set(items)}
        channels = sorted(set(numbers.values()))
        symbols = {channel: symbol for symbol, channel in enumerate(channels)}
        return cls(Design([symbols[numbers[item]] for item in items]), channels)

    @cached_property
    def autocorrelation(self) -> Ints:
        return correlation.autocorrelation(self.design.array)

    @property
    def worst_shift(self) -> int | None:
        return int(self.autocorrelation[1:].argmax()) + 1 if self.design.n > 1 else None

    @property
    def min_gap(self) -> Number:
        return narrowest_hop(self.design.array, self.channels)[1]

    def symbols_among(self, channels: Sequence[Number]) -> Ints:
        """The sequence, renumbered by a longer list of channels."""
        symbols = {channel: symbol for symbol, channel in enumerate(channels)}
        return np.array([symbols[channel] for channel in self.channels])[self.design.array]


def cross_correlation(first: TableLike, second: TableLike) -> tuple[int, ...]:
    """For each shift g, the number of slots x with first[x] = second[x + g].

    >>> cross_correlation([5, 7, 9], [9, 5, 7])
    (0, 3, 0)
    """
    left, right = HopTable.of(first), HopTable.of(second)
    if left.design.n != right.design.n:
        raise InputError(
            f"cross-correlation needs equal lengths, not {left.design.n} and {right.design.n}"
        )
    channels = sorted({*left.channels, *right.channels})
    sequences = left.symbols_among(channels), right.symbols_among(channels)
    return tuple(correlation.cross_correlation(*sequences).tolist())
