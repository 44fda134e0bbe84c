"""Hop tables in a radio's own labels."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pcdp_sat.designs.answer import Figures
from pcdp_sat.designs.constraints import Label, Number, as_number
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.sequence_set import SequenceSet, refuse_if_too_large
from pcdp_sat.support.arrays import Ints, integer_array
from pcdp_sat.support.errors import InputError
from pcdp_sat.verifier.hopping import narrowest_hop


def numbered(labels: Sequence[Label]) -> tuple[Ints, list[Number]]:
    """The labels as symbols from 0, and the channel of each symbol, in increasing order."""
    if set(map(type, labels)) == {int}:
        channels, symbols = np.unique(integer_array("the channels", labels), return_inverse=True)
        return symbols, channels.tolist()
    numbers = {label: as_number("a channel", label) for label in set(labels)}
    ordered = sorted(set(numbers.values()))
    symbol_of = {channel: symbol for symbol, channel in enumerate(ordered)}
    return integer_array("the sequence", [symbol_of[numbers[label]] for label in labels]), ordered


def is_partition(rows: Sequence[Sequence[Number]]) -> bool:
    """Do the rows hold each of 0..n-1, or each of 1..n, once?"""
    points = sorted(point for row in rows for point in row)
    return points[:1] in ([0], [1]) and all(p == points[0] + i for i, p in enumerate(points))


@dataclass(frozen=True)
class HopTable:
    """A sequence or a set. Symbol i stands for channels[i], and the channels increase."""

    design: Design | SequenceSet
    channels: Sequence[Number]

    @classmethod
    def of_hops(cls, hops: Sequence[Label]) -> "HopTable":
        symbols, channels = numbered(hops)
        return cls(Design(symbols), channels)

    @classmethod
    def of_blocks(cls, given: Iterable[Iterable[Any]], n: int | None = None) -> "HopTable":
        """Raises `InvalidDesignError` for blocks that do not partition Z_n."""
        blocks = [list(block) for block in given]
        if all(0 not in block for block in blocks) and is_partition(blocks):
            # GAP counts from 1, and n is 0 in Z_n.
            count = sum(map(len, blocks))
            blocks = [[point % count for point in block] for block in blocks]
        return cls(Design.from_blocks(blocks, n), range(len(blocks)))

    @classmethod
    def of_set(cls, sequences: Sequence[Sequence[Label]]) -> "HopTable":
        n = common_length(sequences)
        symbols, channels = numbered([hop for sequence in sequences for hop in sequence])
        return cls(SequenceSet(symbols.reshape(-1, n)), channels)

    @property
    def rows(self) -> Ints:
        """The symbols, with a row for each sequence."""
        return np.atleast_2d(self.design.array)

    @property
    def hops(self) -> list[list[Number]]:
        return [[self.channels[symbol] for symbol in row] for row in self.rows.tolist()]

    @property
    def uses(self) -> list[int]:
        return list(np.bincount(self.rows.ravel(), minlength=len(self.channels)).tolist())

    @property
    def min_gap(self) -> Number:
        return narrowest_hop(self.rows, self.channels)[1]

    @property
    def figures(self) -> Figures:
        return Figures(self.design.index, self.min_gap, min(self.uses), max(self.uses))

    def rows_among(self, channels: Sequence[Number]) -> Ints:
        """The rows, renumbered by another list of channels. One that it lacks gets -1."""
        return renumbered(self.rows, self.channels, channels)


def renumbered(symbols: Ints, old: Sequence[Number], new: Sequence[Number]) -> Ints:
    symbol_of = {channel: symbol for symbol, channel in enumerate(new)}
    return np.array([symbol_of.get(channel, -1) for channel in old])[symbols]


def common_length(sequences: Sequence[Sequence[object]]) -> int:
    if not len(sequences):
        raise InputError("a set needs at least one sequence")
    n = len(sequences[0])
    for i, sequence in enumerate(sequences):
        if len(sequence) != n:
            raise InputError(
                f"the sequences of a set have one length, but sequence 0 has {n} hops "
                f"and sequence {i} has {len(sequence)}"
            )
    refuse_if_too_large(n, len(sequences))
    return n
