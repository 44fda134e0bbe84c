"""A checked request for one sequence or for a set, and which requests a method can serve."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pcdp_sat.designs.channels import Channels, Number, choose_channels, numbered, renumbered
from pcdp_sat.designs.constraints import (
    CONSTRAINTS,
    Balanced,
    Constraint,
    MinGap,
    Pins,
    Rounds,
    Sizes,
    first_far_symbols,
    pinned_channels,
)
from pcdp_sat.designs.design import MAX_LENGTH, Design
from pcdp_sat.designs.measure import INDEX, Measure
from pcdp_sat.designs.options import Options, constraints_in, resolved
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number
from pcdp_sat.verifier.bursts import Burst, Comparison, comparisons, shifts_within

FixedSequences = tuple[tuple[Number, ...], ...]
"""Sequences that are in use, in their own labels."""


@dataclass(frozen=True)
class Request:
    """`count` sequences of length n. Symbol i stands for channels[i], and the channels increase.

    Each sequence must meet the constraints, and each channel is used by at least one. An answer
    holds its request as `constraints`.
    """

    n: int
    channels: Channels
    constraints: tuple[Constraint, ...] = ()
    count: int = 1
    is_set: bool = False
    """Is the answer a set? A set may have just one sequence."""
    against: FixedSequences = ()
    measure: Measure = INDEX
    only_reorders: bool = False
    """Must a search keep the uses of each channel, in each sequence that it starts from?"""

    @classmethod
    def of(
        cls,
        n: int,
        m: int | None,
        options: Options | None = None,
        count: int | None = None,
        against: FixedSequences = (),
    ) -> "Request":
        """Check a user's arguments, and refuse those that make no sense. A count asks for a set."""
        given = resolved(options or {})
        n = whole_number("n", n, 1, MAX_LENGTH)
        is_set = count is not None or bool(against)
        count = 1 if count is None else whole_number("the count", count, 1, MAX_LENGTH // n)
        slots = n * (count + len(against))
        if m is not None:
            m = whole_number("m", m, 1)
            _refuse_spare_channels(m, n, slots)
        pinned = set(pinned_channels(given.get(Pins.keyword)).values())
        channels = choose_channels(m, given.get("channels"), given["exclude"], pinned)
        _refuse_spare_channels(len(channels), n, slots)
        constraints = constraints_in(given, n, channels)
        return cls(n, channels, constraints, count, is_set, against, Measure.of(given, n))

    @property
    def m(self) -> int:
        return len(self.channels)

    @property
    def uses_every_channel(self) -> bool:
        """Only sequences that join others can be too few for that."""
        return self.m <= self.n * self.count

    @property
    def each_uses_every_channel(self) -> bool:
        return self.count == 1 and self.uses_every_channel

    @property
    def is_large(self) -> bool:
        """Then a table takes long enough to build and verify that few can be tried."""
        return self.n * self.count > 100_000

    @cached_property
    def fixed_rows(self) -> Ints:
        """`against` in the symbols of the new sequences, with -1 for any other channel."""
        if not self.against:
            return np.zeros((0, self.n), np.int64)
        symbols, channels = numbered([hop for sequence in self.against for hop in sequence])
        return renumbered(symbols.reshape(-1, self.n), channels, self.channels)

    # What the measure comes to, for this length and these channels.

    @property
    def shifts(self) -> range:
        """Those that are counted."""
        return shifts_within(self.measure.zone, self.n)

    @property
    def window(self) -> int:
        return self.measure.window or self.n

    @property
    def has_zone(self) -> bool:
        """Is any shift left out?"""
        return len(self.shifts) < self.n

    @property
    def has_window(self) -> bool:
        """Is it shorter than the period?"""
        return self.window < self.n

    @cached_property
    def band(self) -> Channels:
        """The channels, with those of the fixed sequences."""
        in_use = {hop for sequence in self.against for hop in sequence}
        return sorted(in_use.union(self.channels)) if in_use else self.channels

    @cached_property
    def symbols_in_band(self) -> Ints:
        """The place of each of the channels in `band`."""
        return renumbered(np.arange(self.m), self.channels, self.band)

    @cached_property
    def fixed_rows_in_band(self) -> Ints:
        place = {channel: i for i, channel in enumerate(self.band)}
        rows = [[place[hop] for hop in sequence] for sequence in self.against]
        return np.array(rows, np.int64).reshape(-1, self.n)

    def neighbours_among(self, others: Channels) -> tuple[Ints, Ints]:
        """Symbol s collides with others[lowest[s] : ends[s]]. The others must increase."""
        channels, labels = np.array(self.channels, object), np.array(others, object)
        distance = self.measure.neighbours or 0
        lowest = np.searchsorted(labels, channels - distance, "left")
        return lowest, np.searchsorted(labels, channels + distance, "right")

    @cached_property
    def has_neighbours(self) -> bool:
        """Do any two different channels collide?"""
        if not self.measure.neighbours:
            return False
        lowest, ends = self.neighbours_among(self.band)
        return bool(np.any(ends - lowest > 1))

    @property
    def counts_index(self) -> bool:
        """So it does under a zone, a distance and a window that change nothing."""
        return not (self.has_zone or self.has_window or self.has_neighbours)

    @property
    def for_index(self) -> "Request":
        return replace(self, measure=INDEX) if self.measure else self

    def compare(self, rows: Ints) -> Comparison:
        """Have the verifier count by the measure."""
        every = rows = np.atleast_2d(rows)
        if self.against:  # a fixed sequence may be a neighbour from a channel of its own
            every = np.vstack([np.append(self.symbols_in_band, -1)[rows], self.fixed_rows_in_band])
        zone, distance = self.measure.zone, self.measure.neighbours or 0
        return Comparison(every, len(rows), self.band, zone, distance, self.window)

    def worst_burst(self, design: Design | SequenceSet) -> Burst:
        """The index is measured already, and at any size."""
        if not self.counts_index:
            return self.compare(design.array).worst()
        if isinstance(design, Design):
            return Burst(design.index, 0, 0, design.worst_shift or 0, 0)
        return Burst(design.index, *design.worst[:3], 0)

    def comparisons(self) -> int:
        """The work of that. Raises `InputError` past the verifier's limit."""
        pairs = self.count * (self.count + len(self.against))
        return comparisons(pairs, self.n, len(self.band), self.measure.zone, self.window)

    # For the engines and bounds that know these constraints. A new one needs no such property.

    @property
    def sizes(self) -> tuple[int, ...] | None:
        return self._value_of(Sizes) or None

    @property
    def balanced(self) -> bool:
        return bool(self._value_of(Balanced))

    @property
    def min_gap(self) -> Number:
        return self._value_of(MinGap) or 0

    @property
    def pins(self) -> tuple[tuple[int, int], ...]:
        return self._value_of(Pins) or ()

    @property
    def rounds(self) -> bool:
        return bool(self._value_of(Rounds))

    def _value_of(self, kind: type[Constraint]) -> Any:
        return next((c.value for c in self.constraints if type(c) is kind), None)

    def with_constraints(self, *added: Constraint) -> "Request":
        """Each replaces any of its own kind."""
        by_kind = {type(constraint): constraint for constraint in (*self.constraints, *added)}
        in_order = tuple(by_kind[kind] for kind in CONSTRAINTS if kind in by_kind)
        return replace(self, constraints=in_order)

    def __str__(self) -> str:
        """The request in words, such as "n = 9, m = 3, balanced"."""
        parts = [f"n = {self.n}, m = {self.m}"]
        if self.count > 1:
            parts.append(f"count = {self.count}")
        parts += map(str, self.constraints)
        if self.measure:
            parts.append(str(self.measure))
        return ", ".join(parts)

    def condition(self, wanted_index: int | None = None, collisions: int | None = None) -> str:
        """All that a status speaks of."""
        parts = [str(self)]
        if wanted_index is not None:
            parts.append(f"index <= {wanted_index}")
        if collisions is not None:
            parts.append(f"collisions <= {collisions}")
        if self.against:
            parts.append(f"against {len(self.against)} more")
        return ", ".join(parts)

    def to_json(self) -> dict[str, Any]:
        """The options that differ from their defaults, by their keywords."""
        fields: dict[str, Any] = {}
        if self.channels != range(self.m) and list(self.channels) != list(range(self.m)):
            fields["channels"] = list(self.channels)
        return fields | {c.keyword: c.to_json(self.channels) for c in self.constraints}

    def size_limits(self) -> tuple[Ints, Ints]:
        """The least and the most uses of each symbol in one sequence: the sizes of its blocks."""
        n, m = self.n, self.m
        if self.each_uses_every_channel:
            least, most = np.full(m, 1), np.full(m, n - m + 1)
        else:
            least, most = np.full(m, 0), np.full(m, n)
        for constraint in self.constraints:
            low, high = constraint.use_limits(n, m)
            least, most = np.maximum(least, low), np.minimum(most, high)
        if self.rounds:
            # A pin in the last, short round comes on top of one use in every full round.
            late = [symbol for slot, symbol in self.pins if slot >= n - n % m]
            least[late] = np.maximum(least[late], n // m + 1)
        return least, most

    def first_far_symbols(self) -> Ints:
        return first_far_symbols(self.channels, self.min_gap)

    def first_near_symbols(self) -> Ints:
        """For each symbol, the lowest that is less than the gap below it."""
        return np.searchsorted(self.first_far_symbols(), np.arange(self.m), "right")

    def is_narrow(self, rows: Ints) -> NDArray[np.bool_]:
        """For each slot: is the hop into it below the gap? A slot that holds -1 has no hops."""
        before = np.roll(rows, 1, axis=-1)
        low, high = np.minimum(rows, before), np.maximum(rows, before)
        return (low >= 0) & (high < self.first_far_symbols()[low])

    def too_close(self) -> NDArray[np.bool_]:
        """[symbol, symbol]: is a hop between the two below the minimum gap?"""
        far, symbols = self.first_far_symbols(), np.arange(self.m)
        return np.maximum.outer(symbols, symbols) < far[np.minimum.outer(symbols, symbols)]

    def check(self, sequence: Ints) -> None:
        """Have the verifier check every constraint."""
        for constraint in self.constraints:
            constraint.check(sequence, self.channels)

    def allows(self, sequence: Ints) -> bool:
        try:
            self.check(sequence)
        except InvalidDesignError:
            return False
        return True


class Scope(NamedTuple):
    """The requests that an engine or a source of designs supports.

    It supports only what it names, so anything new is unsupported until it is added.
    """

    constraints: tuple[type[Constraint], ...] | None
    """None is for a method that is right under any, or that leaves them to the verifier."""
    has_every_measure: bool = False
    """Otherwise it counts the index."""

    def obstacle(self, request: Request) -> str | None:
        """The part of a request that is not supported."""
        if not (self.has_every_measure or request.counts_index):
            return "this way to count collisions"
        for constraint in request.constraints:
            if self.constraints is not None and type(constraint) not in self.constraints:
                return f"the option {constraint.keyword}"
        return None

    def covers(self, request: Request) -> bool:
        return self.obstacle(request) is None

    def require(self, request: Request, method: str) -> None:
        if obstacle := self.obstacle(request):
            raise InputError(f"{method} does not support {obstacle}")


def _refuse_spare_channels(m: int, n: int, slots: int) -> None:
    if m > slots:
        limit = f"n = {n}" if slots == n else f"the {slots} slots of the set"
        raise InputError(f"m = {m} is more than {limit}: every block needs a point")
