"""What a radio may ask of each sequence, besides a low index. One class says all about each.

`docs/development.md` shows how to add one.
"""

from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

import numpy as np

from pcdp_sat.designs.channels import Channels, Label, Number, as_number
from pcdp_sat.designs.measure import MeasureOptions
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.boolean_model import Model
from pcdp_sat.support.errors import InputError, collection, whole_number
from pcdp_sat.verifier import hopping


@dataclass(frozen=True)
class Constraint(ABC):
    """A condition on one sequence. It may only rule sequences out, so every bound still holds.

    The docstring of a subclass explains its keyword, in the help of each function that takes it.
    The methods that are not abstract have defaults that are safe for any constraint.
    """

    value: Any
    """Checked, and hashable."""

    keyword: ClassVar[str]
    """Its name in Python, and in files."""
    default: ClassVar[object] = None
    recorded_as: ClassVar[type] = object
    """The type of JSON value that a file must hold for it."""

    @classmethod
    @abstractmethod
    def of(cls, given: Any, n: int, channels: Channels) -> Self | None:
        """From a user's argument, or None if that asks for nothing. May raise `InputError`."""

    @abstractmethod
    def __str__(self) -> str:
        """A few words, for the condition of an answer."""

    @abstractmethod
    def check(self, sequence: Ints, channels: Channels) -> None:
        """Have the verifier check it. Raises `InvalidDesignError`, with the fault."""

    @abstractmethod
    def encode(self, model: Model, x: Ints, channels: Channels) -> None:
        """Allow just the sequences that meet it. x[slot, symbol] is a variable of the model."""

    def to_json(self, channels: Channels) -> object:
        """What a file records."""
        return self.value

    @classmethod
    def from_json(cls, recorded: Any) -> object:
        """The argument for `of` that a file's record stands for."""
        return recorded

    def use_limits(self, n: int, m: int) -> tuple[Ints | int, Ints | int]:
        """The least and the most uses of each symbol. The bounds and the models read these."""
        return 0, n

    def role_of(self, symbol: int) -> Hashable:
        """Symbols of one role can change places in any sequence that meets the constraint."""
        return symbol

    def clause_count(self, n: int, m: int) -> int:
        """Roughly what `encode` adds, if that is far more than nm."""
        return 0


class _Switch(Constraint):
    """A constraint that is on or off, and that uses all channels equally."""

    default = False
    recorded_as = bool

    @classmethod
    def of(cls, given: object, n: int, channels: Channels) -> Self | None:
        return cls(True) if given else None

    def use_limits(self, n: int, m: int) -> tuple[int, int]:
        return n // m, -(-n // m)

    def role_of(self, symbol: int) -> None:
        return None


class Sizes(Constraint):
    """How often each channel is used, lowest channel first. These are the sizes of the blocks."""

    value: tuple[int, ...]
    keyword = "sizes"
    recorded_as = list

    @classmethod
    def of(cls, given: Iterable[int], n: int, channels: Channels) -> Self:
        sizes = tuple(
            whole_number("a block size", size, 1) for size in collection("the sizes", given)
        )
        if len(sizes) != len(channels):
            raise InputError(f"m is {len(channels)}, but there are {len(sizes)} block sizes")
        if sum(sizes) != n:
            raise InputError(f"the block sizes sum to {sum(sizes)}, not to n = {n}")
        return cls(sizes)

    def __str__(self) -> str:
        return "the sizes given"

    def check(self, sequence: Ints, channels: Channels) -> None:
        hopping.check_sizes(sequence, self.value, channels)

    def encode(self, model: Model, x: Ints, channels: Channels) -> None:
        """`use_limits` says it all."""

    def to_json(self, channels: Channels) -> list[int]:
        return list(self.value)

    def use_limits(self, n: int, m: int) -> tuple[Ints, Ints]:
        sizes = np.array(self.value)
        return sizes, sizes

    def role_of(self, symbol: int) -> int:
        return self.value[symbol]


class Balanced(_Switch):
    """Use the channels equally often, to within 1."""

    keyword = "balanced"

    def __str__(self) -> str:
        return "balanced"

    def check(self, sequence: Ints, channels: Channels) -> None:
        hopping.check_balanced(sequence, channels)

    def encode(self, model: Model, x: Ints, channels: Channels) -> None:
        """`use_limits` says it all."""


class MinGap(Constraint):
    """The least distance of each hop, in the channels' units. The last slot hops to the first."""

    value: Number
    keyword = "min_gap"
    default = 0

    @classmethod
    def of(cls, given: Label, n: int, channels: Channels) -> Self | None:
        if (gap := as_number("the minimum gap", given)) < 0:
            raise InputError(f"the minimum gap must be at least 0, not {gap}")
        return cls(gap) if gap else None

    def __str__(self) -> str:
        return f"gap >= {self.value}"

    def check(self, sequence: Ints, channels: Channels) -> None:
        hopping.check_gap(sequence, self.value, channels)

    def encode(self, model: Model, x: Ints, channels: Channels) -> None:
        following = np.roll(x, -1, axis=0)
        for low, far in enumerate(first_far_symbols(channels, self.value)):
            model.require_any(-x[:, low, None], -following[:, low:far])
            model.require_any(-following[:, low, None], -x[:, low + 1 : far])

    def clause_count(self, n: int, m: int) -> int:
        return n * m * m


class Pins(Constraint):
    """The channel that each of some slots must have, as {slot: channel}. Slots count from 0."""

    value: tuple[tuple[int, int], ...]
    """Pairs (slot, symbol)."""
    keyword = "pins"
    recorded_as = list

    @classmethod
    def of(cls, given: Mapping[int, Label], n: int, channels: Channels) -> Self | None:
        pins = []
        for slot, channel in pinned_channels(given).items():
            symbol = bisect_left(channels, channel)
            if symbol == len(channels) or channels[symbol] != channel:
                raise InputError(f"pinned channel {channel} is not one of the channels")
            pins.append((whole_number("a pinned slot", slot, 0, n - 1), symbol))
        return cls(tuple(sorted(pins))) if pins else None

    def __str__(self) -> str:
        return "the pins given"

    def check(self, sequence: Ints, channels: Channels) -> None:
        hopping.check_pins(sequence, self.value, channels)

    def encode(self, model: Model, x: Ints, channels: Channels) -> None:
        for slot, symbol in self.value:
            model.require_any(x[slot, symbol])

    def to_json(self, channels: Channels) -> list[list[Number]]:
        return [[slot, channels[symbol]] for slot, symbol in self.value]

    @classmethod
    def from_json(cls, recorded: list[Any]) -> dict[int, Label]:
        return dict(recorded)

    def use_limits(self, n: int, m: int) -> tuple[Ints, int]:
        return np.bincount([symbol for _, symbol in self.value], minlength=m), n

    def role_of(self, symbol: int) -> int | None:
        return symbol if any(pinned == symbol for _, pinned in self.value) else None


class Rounds(_Switch):
    """Use every channel once in each round of m hops. A last, short round repeats none."""

    keyword = "rounds"

    def __str__(self) -> str:
        return "in rounds"

    def check(self, sequence: Ints, channels: Channels) -> None:
        hopping.check_rounds(sequence, channels)

    def encode(self, model: Model, x: Ints, channels: Channels) -> None:
        n, m = x.shape
        for start in range(0, n, m):
            least = 1 if start + m <= n else 0
            model.require_count(x[start : start + m].T, least, 1)


CONSTRAINTS: list[type[Constraint]] = [Sizes, Balanced, MinGap, Pins, Rounds]
"""Add at the end: the order decides the clauses, and stored proofs depend on those."""


class RadioOptions(MeasureOptions, total=False):
    """The keywords of the measure, those that choose the channels, and that of each constraint."""

    channels: Iterable[Label] | None
    exclude: Iterable[Label]
    mask: int | str | None
    sizes: Iterable[int] | None
    balanced: bool
    min_gap: Label
    pins: Mapping[int, Label] | None
    rounds: bool


def pinned_channels(pins: Mapping[int, Label] | None) -> dict[int, Number]:
    if pins and not isinstance(pins, Mapping):
        raise InputError(f"the pins must be a mapping from slots to channels, not {pins!r}")
    return {slot: as_number("a pinned channel", label) for slot, label in (pins or {}).items()}


def first_far_symbols(channels: Channels, gap: Number) -> Ints:
    """For each symbol, the lowest that is at least the gap above it; m if none is."""
    if not gap:
        return np.arange(len(channels))
    labels = np.array(channels, object)
    return np.asarray(np.searchsorted(labels, labels + gap))
