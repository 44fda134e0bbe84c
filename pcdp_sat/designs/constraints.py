"""What a request asks of a design besides its index."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import pairwise

import numpy as np

from pcdp_sat.arrays import Ints
from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.errors import InputError, whole_number
from pcdp_sat.verifier import hopping

Number = int | Decimal
Label = Number | float | str

_MAX_DECIMALS = 9
MAX_LABEL = 10**18


def as_number(name: str, label: Label) -> Number:
    """Channels are exact decimals, so that 902.5 - 902.3 is a gap of 0.2 and no less."""
    try:
        value = Decimal(str(label))
    except InvalidOperation:
        raise InputError(f"{name} must be a number, not {label!r}") from None
    if not value.is_finite() or value.copy_abs() >= MAX_LABEL:
        raise InputError(f"{name} must be finite and below 10^18, not {label}")
    # Rounding forgives the noise in a label that was computed in floating point.
    value = round(value, _MAX_DECIMALS)
    return int(value) if value == int(value) else value.normalize()


def as_gap(label: Label) -> Number:
    if (gap := as_number("the minimum gap", label)) < 0:
        raise InputError(f"the minimum gap must be at least 0, not {gap}")
    return gap


def channel_list(channels: Iterable[Label], exclude: Iterable[Label] = ()) -> Sequence[Number]:
    """The channels that remain, in increasing order."""
    labels = sorted(as_number("a channel", channel) for channel in channels)
    for low, high in pairwise(labels):
        if low == high:
            raise InputError(f"channel {low} is listed twice")
    excluded = {as_number("an excluded channel", channel) for channel in exclude}
    for channel in sorted(excluded.difference(labels)):
        raise InputError(f"excluded channel {channel} is not one of the channels")
    return tuple(label for label in labels if label not in excluded)


@dataclass(frozen=True)
class Constraints:
    """A checked request. Symbol i stands for channels[i], and the channels increase."""

    n: int
    channels: Sequence[Number]
    sizes: tuple[int, ...] | None = None
    balanced: bool = False
    min_gap: Number = 0
    pins: tuple[tuple[int, int], ...] = ()
    """Pairs (slot, symbol)."""
    rounds: bool = False

    @classmethod
    def of(
        cls,
        n: int,
        m: int,
        *,
        channels: Iterable[Label] | None = None,
        sizes: Iterable[int] | None = None,
        balanced: bool = False,
        min_gap: Label = 0,
        pins: Mapping[int, Label] | None = None,
        rounds: bool = False,
    ) -> "Constraints":
        """Check a user's arguments, and refuse those that make no sense."""
        n = whole_number("n", n, 1, MAX_LENGTH)
        m = whole_number("m", m, 1)
        if m > n:
            raise InputError(f"m = {m} is more than n = {n}: every block needs a point")
        labels = range(m) if channels is None else channel_list(channels)
        if len(labels) != m:
            raise InputError(f"m is {m}, but there are {len(labels)} channels")
        gap = as_gap(min_gap)
        pinned = (_pin(n, labels, slot, channel) for slot, channel in (pins or {}).items())
        return cls(n, labels, _sizes(n, m, sizes), balanced, gap, tuple(sorted(pinned)), rounds)

    @property
    def m(self) -> int:
        return len(self.channels)

    @property
    def only_sizes(self) -> bool:
        """Is nothing asked about which channel comes when?"""
        return not (self.min_gap or self.pins or self.rounds)

    @property
    def unconstrained(self) -> bool:
        return self.only_sizes and not self.balanced and self.sizes is None

    def size_limits(self) -> tuple[Ints, Ints]:
        """The least and the greatest size of each block."""
        n, m = self.n, self.m
        is_even = self.balanced or self.rounds
        least = np.full(m, n // m if is_even else 1)
        most = np.full(m, -(-n // m) if is_even else n - m + 1)
        pinned = np.zeros(m, np.int64)
        for slot, symbol in self.pins:
            pinned[symbol] += 1
            if self.rounds and slot >= n - n % m:  # on top of one use in every full round
                least[symbol] = n // m + 1
        if self.sizes:
            least, most = np.maximum(self.sizes, least), np.minimum(self.sizes, most)
        return np.maximum(least, pinned), most

    def first_far_symbols(self) -> Ints:
        """For each symbol, the lowest that is at least the minimum gap above it; m if none is."""
        channels = np.array(self.channels, object)
        return np.searchsorted(channels, channels + self.min_gap)

    def check(self, sequence: Ints) -> None:
        """Have the verifier check every constraint."""
        if self.sizes:
            hopping.check_sizes(sequence, self.sizes, self.channels)
        if self.balanced:
            hopping.check_balanced(sequence, self.channels)
        if self.min_gap:
            hopping.check_gap(sequence, self.min_gap, self.channels)
        if self.rounds:
            hopping.check_rounds(sequence, self.channels)
        hopping.check_pins(sequence, self.pins, self.channels)


def _sizes(n: int, m: int, sizes: Iterable[int] | None) -> tuple[int, ...] | None:
    if sizes is None:
        return None
    checked = tuple(whole_number("a block size", size, 1) for size in sizes)
    if len(checked) != m:
        raise InputError(f"m is {m}, but there are {len(checked)} block sizes")
    if sum(checked) != n:
        raise InputError(f"the block sizes sum to {sum(checked)}, not to n = {n}")
    return checked


def _pin(n: int, channels: Sequence[Number], slot: int, label: Label) -> tuple[int, int]:
    channel = as_number("a pinned channel", label)
    if channel not in channels:
        raise InputError(f"pinned channel {channel} is not one of the channels")
    return whole_number("a pinned slot", slot, 0, n - 1), channels.index(channel)
