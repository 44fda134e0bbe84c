"""What a radio may ask of a hop table. Symbol i stands for channels[i]."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InvalidDesignError

_Labels = Sequence[int | Decimal]


def check_sizes(sequence: Ints, sizes: Sequence[int], channels: _Labels) -> None:
    uses = np.bincount(sequence, minlength=len(sizes))
    if len(wrong := np.flatnonzero(uses != np.asarray(sizes))):
        symbol = int(wrong[0])
        raise InvalidDesignError(
            f"channel {channels[symbol]} is used {uses[symbol]} times, not {sizes[symbol]}"
        )


def check_balanced(sequence: Ints, channels: _Labels) -> None:
    uses = np.bincount(sequence, minlength=len(channels))
    if uses.max() - uses.min() > 1:
        raise InvalidDesignError(
            f"not balanced: channel {channels[int(uses.argmax())]} is used {uses.max()} times, "
            f"and channel {channels[int(uses.argmin())]} {uses.min()} times"
        )


def narrowest_hop(sequences: Ints, channels: _Labels) -> tuple[int, int | Decimal]:
    """The slot from which the next hop is shortest, wrapping round, and that gap.

    It takes one sequence, or a row for each.
    """
    values, following = np.asarray(channels), np.roll(sequences, -1, axis=-1)
    at = int(np.abs(values[following] - values[sequences]).argmin())
    step = channels[int(following.flat[at])] - channels[int(sequences.flat[at])]
    return at % sequences.shape[-1], max(step, -step)


def check_gap(sequence: Ints, min_gap: int | Decimal, channels: _Labels) -> None:
    slot, gap = narrowest_hop(sequence, channels)
    if gap < min_gap:
        raise InvalidDesignError(
            f"the hop from slot {slot} to slot {(slot + 1) % len(sequence)} has gap {gap}, "
            f"less than {min_gap}"
        )


def check_pins(sequence: Ints, pins: Iterable[tuple[int, int]], channels: _Labels) -> None:
    for slot, symbol in pins:
        if sequence[slot] != symbol:
            raise InvalidDesignError(
                f"slot {slot} has channel {channels[sequence[slot]]}, not {channels[symbol]}"
            )


def check_rounds(sequence: Ints, channels: _Labels) -> None:
    """No channel comes twice in a round of m hops. The last round may be cut short."""
    m = len(channels)
    uses = np.bincount(np.arange(len(sequence)) // m * m + sequence)
    if uses.max() > 1:
        round_number, symbol = divmod(int(uses.argmax()), m)
        raise InvalidDesignError(
            f"channel {channels[symbol]} comes {uses.max()} times in the round "
            f"that starts at slot {round_number * m}"
        )
