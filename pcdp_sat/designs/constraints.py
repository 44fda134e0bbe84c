"""What a request asks of a design besides its index."""

from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from itertools import pairwise

import numpy as np

from pcdp_sat.designs.design import MAX_LENGTH
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError, InvalidDesignError, whole_number
from pcdp_sat.verifier import hopping

Number = int | Decimal
Label = Number | float | str

_MAX_DECIMALS = 9
MAX_LABEL = 10**18


def as_number(name: str, label: Label) -> Number:
    """Channels are exact decimals, so that 902.5 - 902.3 is a gap of 0.2 and no less."""
    if type(label) is int and abs(label) < MAX_LABEL:
        return label
    try:
        value = Decimal(label if type(label) is int else str(label))
    except InvalidOperation:
        raise InputError(f"{name} must be a number, not {label!r}") from None
    if not value.is_finite() or value.copy_abs() >= MAX_LABEL:
        raise InputError(f"{name} must be finite and below 10^18, not {value:.6g}")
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


def _spread(channels: Sequence[Number], m: int, kept: set[Number]) -> Sequence[Number]:
    """m of the channels, as evenly spaced in the list as those that must be kept allow."""
    last = len(channels) - 1
    chosen = {(2 * i * last + m - 1) // (2 * m - 2) for i in range(m)} if m > 1 else {last // 2}
    needed = {i for i, channel in enumerate(channels) if channel in kept}
    if len(needed) > m:
        raise InputError(f"m is {m}, but {len(needed)} channels are pinned")
    for i in sorted(needed - chosen):
        chosen ^= {i, min(chosen - needed, key=lambda j: (abs(i - j), j))}
    return tuple(channels[i] for i in sorted(chosen))


def _labels(
    m: int | None, channels: Iterable[Label] | None, exclude: Iterable[Label], pinned: set[Number]
) -> Sequence[Number]:
    excluded = {as_number("an excluded channel", channel) for channel in exclude}
    if channels is None:
        if m is None:
            raise InputError("give M, the number of channels, or list them with --channels")
        return channel_list(range(m + len(excluded)), excluded) if excluded else range(m)
    labels = channel_list(channels, excluded)
    if len(labels) < (m or 1):
        raise InputError(f"m is {m or 'at least 1'}, but there are {len(labels)} channels")
    return labels if m is None or m == len(labels) else _spread(labels, m, pinned)


@dataclass(frozen=True)
class Constraints:
    """A checked request. Symbol i stands for channels[i], and the channels increase.

    In a set, each sequence must meet the constraints, and each channel is used by at least one.
    """

    n: int
    channels: Sequence[Number]
    sizes: tuple[int, ...] | None = None
    balanced: bool = False
    min_gap: Number = 0
    pins: tuple[tuple[int, int], ...] = ()
    """Pairs (slot, symbol)."""
    rounds: bool = False
    count: int = 1

    @classmethod
    def of(
        cls,
        n: int,
        m: int | None,
        *,
        channels: Iterable[Label] | None = None,
        exclude: Iterable[Label] = (),
        sizes: Iterable[int] | None = None,
        balanced: bool = False,
        min_gap: Label = 0,
        pins: Mapping[int, Label] | None = None,
        rounds: bool = False,
        count: int = 1,
        others: int = 0,
    ) -> "Constraints":
        """Check a user's arguments, and refuse those that make no sense.

        `others` is the number of fixed sequences beside the new ones, which also use channels.
        """
        n = whole_number("n", n, 1, MAX_LENGTH)
        slots = n * (whole_number("the count", count, 1, MAX_LENGTH // n) + others)
        if m is not None:
            _refuse_spare_channels(m := whole_number("m", m, 1), n, slots)
        pins = {slot: as_number("a pinned channel", label) for slot, label in (pins or {}).items()}
        labels = _labels(m, channels, exclude, set(pins.values()))
        _refuse_spare_channels(len(labels), n, slots)
        return cls(
            n=n,
            channels=labels,
            sizes=_sizes(n, len(labels), sizes),
            balanced=balanced,
            min_gap=as_gap(min_gap),
            pins=tuple(sorted(_pin(n, labels, *pin) for pin in pins.items())),
            rounds=rounds,
            count=count,
        )

    @property
    def uses_every_channel(self) -> bool:
        """Only sequences that join others can be too few for that."""
        return self.m <= self.n * self.count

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

    def __str__(self) -> str:
        """The request in words, such as "n = 9, m = 3, balanced"."""
        clauses = {
            f"n = {self.n}, m = {self.m}": True,
            f"count = {self.count}": self.count > 1,
            "the sizes given": self.sizes,
            "balanced": self.balanced,
            f"gap >= {self.min_gap}": self.min_gap,
            "the pins given": self.pins,
            "in rounds": self.rounds,
        }
        return ", ".join(words for words, applies in clauses.items() if applies)

    def size_limits(self) -> tuple[Ints, Ints]:
        """The least and the greatest size of each block."""
        n, m = self.n, self.m
        is_even = self.balanced or self.rounds
        uses_all = self.count == 1 and self.uses_every_channel
        least = np.full(m, n // m if is_even else int(uses_all))
        most = np.full(m, -(-n // m) if is_even else n - (m - 1) * uses_all)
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
        if not self.min_gap:
            return np.arange(self.m)
        channels = np.array(self.channels, object)
        return np.asarray(np.searchsorted(channels, channels + self.min_gap))

    def allows(self, sequence: Ints) -> bool:
        try:
            self.check(sequence)
        except InvalidDesignError:
            return False
        return True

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


def _refuse_spare_channels(m: int, n: int, slots: int) -> None:
    if m > slots:
        limit = f"n = {n}" if slots == n else f"the {slots} slots of the set"
        raise InputError(f"m = {m} is more than {limit}: every block needs a point")


def _sizes(n: int, m: int, sizes: Iterable[int] | None) -> tuple[int, ...] | None:
    if sizes is None:
        return None
    checked = tuple(whole_number("a block size", size, 1) for size in sizes)
    if len(checked) != m:
        raise InputError(f"m is {m}, but there are {len(checked)} block sizes")
    if sum(checked) != n:
        raise InputError(f"the block sizes sum to {sum(checked)}, not to n = {n}")
    return checked


def _pin(n: int, channels: Sequence[Number], slot: int, channel: Number) -> tuple[int, int]:
    symbol = bisect_left(channels, channel)
    if symbol == len(channels) or channels[symbol] != channel:
        raise InputError(f"pinned channel {channel} is not one of the channels")
    return whole_number("a pinned slot", slot, 0, n - 1), symbol
