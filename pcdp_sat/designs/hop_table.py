"""Hop tables in a radio's own labels."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from pcdp_sat.designs.answer import Figures
from pcdp_sat.designs.channels import Label, Number, numbered, renumbered
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.options import Options, constraints_in
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import SequenceSet, refuse_if_too_large
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError
from pcdp_sat.verifier.hopping import narrowest_hop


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
    def is_set(self) -> bool:
        return isinstance(self.design, SequenceSet)

    @property
    def worst_shift(self) -> int | None:
        design = self.design
        return design.worst.shift if isinstance(design, SequenceSet) else design.worst_shift

    @property
    def request(self) -> Request:
        """The one with no constraints that this table answers."""
        return Request(self.design.n, self.channels, count=len(self.rows), is_set=self.is_set)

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

    def has_channels(self, channels: Sequence[Number]) -> bool:
        return list(self.channels) == list(channels)

    def has_same_hops(self, other: "HopTable") -> bool:
        return self.has_channels(other.channels) and np.array_equal(self.rows, other.rows)

    def meets(self, options: Options, rows: range | None = None) -> bool:
        """Do all its sequences, or some, meet the constraints among these options?"""
        n = self.design.n
        try:
            request = Request(n, self.channels, constraints_in(options, n, self.channels))
        except InputError:  # they speak of other channels
            return False
        return all(map(request.allows, self.rows if rows is None else self.rows[rows]))

    def rows_among(self, channels: Sequence[Number]) -> Ints:
        """The rows, renumbered by another list of channels. One that it lacks gets -1."""
        return renumbered(self.rows, self.channels, channels)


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
