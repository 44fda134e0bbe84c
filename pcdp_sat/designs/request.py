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
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.designs.measure import INDEX, Measure
from pcdp_sat.designs.options import Options, constraints_in, resolved
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number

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
        return cls(n, channels, constraints_in(given, n, channels), count, is_set, against)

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
        return ", ".join([*parts, *map(str, self.constraints)])

    def condition(self, wanted_index: int | None = None) -> str:
        """All that a status speaks of."""
        parts = [str(self)]
        if wanted_index is not None:
            parts.append(f"index <= {wanted_index}")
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
    """The requests that an engine, a bound or a source of designs supports.

    It supports only what it names, so anything new is unsupported until it is added.
    """

    constraints: tuple[type[Constraint], ...] | None
    """None is for a method that is right under any, such as a bound that ignores them."""
    measures: tuple[Measure, ...] = (INDEX,)

    def obstacle(self, request: Request) -> str | None:
        """The part of a request that is not supported."""
        if request.measure not in self.measures:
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
