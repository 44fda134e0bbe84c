"""The channels of a radio. They are kept in increasing order, and symbol i stands for the i-th."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal, InvalidOperation
from itertools import pairwise

import numpy as np

from pcdp_sat.support.arrays import Ints, integer_array
from pcdp_sat.support.errors import InputError, collection, whole_number

Number = int | Decimal
Label = Number | float | str
"""A channel as a user may give it."""
Channels = Sequence[Number]
Tuples = tuple[tuple[Number, ...], ...]
"""Where each hop is several numbers, such as the bytes of a register, channel i is the i-th."""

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


def channel_list(channels: Iterable[Label], exclude: Iterable[Label] = ()) -> Channels:
    """The channels that remain, in increasing order."""
    labels = sorted(
        as_number("a channel", channel) for channel in collection("the channels", channels)
    )
    for low, high in pairwise(labels):
        if low == high:
            raise InputError(f"channel {low} is listed twice")
    excluded = excluded_channels(exclude)
    if unlisted := excluded.difference(labels):
        raise InputError(f"excluded channel {min(unlisted)} is not one of the channels")
    return tuple(label for label in labels if label not in excluded)


def excluded_channels(exclude: Iterable[Label]) -> set[Number]:
    return {as_number("an excluded channel", channel) for channel in collection("exclude", exclude)}


def mask_bits(mask: int | str) -> list[bool]:
    """From the least significant to the highest that is set."""
    if isinstance(mask, str):
        if not re.fullmatch(r"(0[xX])?[\da-fA-F][\da-fA-F_]*", mask, re.ASCII):
            raise InputError(f"a mask is a hexadecimal number, such as 0x1FFF00FF, not {mask!r}")
        mask = int(mask.replace("_", ""), 16)
    if not whole_number("the mask", mask, 0):
        raise InputError("the mask enables no channel")
    return [digit == "1" for digit in reversed(f"{mask:b}")]


def enabled_channels(bits: list[bool], listed: Channels | None) -> Channels:
    """Bit i stands for the i-th of those listed, or else for channel i."""
    if listed is None:
        listed = range(len(bits))
    if len(bits) > len(listed):
        raise InputError(f"the mask sets bit {len(bits) - 1}, but there are {len(listed)} channels")
    return [channel for channel, is_set in zip(listed, bits, strict=False) if is_set]


def choose_channels(
    m: int | None, listed: Iterable[Label] | None, exclude: Iterable[Label], pinned: set[Number]
) -> Channels:
    """m of those listed, or all if m is None. Without a list, they count from 0."""
    excluded = excluded_channels(exclude)
    if listed is None:
        if m is None:
            raise InputError("give M, the number of channels, or list them with --channels")
        return channel_list(range(m + len(excluded)), excluded) if excluded else range(m)
    channels = channel_list(listed, excluded)
    if len(channels) < (m or 1):
        raise InputError(f"m is {m or 'at least 1'}, but there are {len(channels)} channels")
    return channels if m is None or m == len(channels) else _spread(channels, m, pinned)


def _spread(channels: Channels, m: int, kept: set[Number]) -> Channels:
    """m of the channels, as evenly spaced in the list as those that must be kept allow."""
    last = len(channels) - 1
    chosen = {(2 * i * last + m - 1) // (2 * m - 2) for i in range(m)} if m > 1 else {last // 2}
    needed = {i for i, channel in enumerate(channels) if channel in kept}
    if len(needed) > m:
        raise InputError(f"m is {m}, but {len(needed)} channels are pinned")
    for i in sorted(needed - chosen):
        nearest = min(chosen - needed, key=lambda j: (abs(i - j), j))
        chosen.remove(nearest)
        chosen.add(i)
    return tuple(channels[i] for i in sorted(chosen))


def numbered(labels: Sequence[Label]) -> tuple[Ints, list[Number]]:
    """The labels as symbols from 0, and the channel of each symbol, in increasing order."""
    if set(map(type, labels)) == {int}:
        channels, symbols = np.unique(integer_array("the channels", labels), return_inverse=True)
        return symbols, channels.tolist()
    numbers = {label: as_number("a channel", label) for label in set(labels)}
    ordered = sorted(set(numbers.values()))
    symbol_of = {channel: symbol for symbol, channel in enumerate(ordered)}
    return integer_array("the sequence", [symbol_of[numbers[label]] for label in labels]), ordered


def renumbered(symbols: Ints, old: Channels, new: Channels) -> Ints:
    """The same hops, as symbols of other channels. A channel that those lack gets -1."""
    symbol_of = {channel: symbol for symbol, channel in enumerate(new)}
    return np.array([symbol_of.get(channel, -1) for channel in old])[symbols]


def sorted_tuples(tuples: Iterable[tuple[Number, ...]], byte_order: str | None) -> Tuples:
    """From the lowest channel to the highest, and each once."""
    step = -1 if byte_order == "little" else 1
    return tuple(sorted(set(tuples), key=lambda numbers: numbers[::step]))


def numbered_tuples(
    rows: Iterable[Iterable[tuple[Number, ...]]], tuples: Tuples
) -> list[list[Number]]:
    channel_of = {numbers: i for i, numbers in enumerate(tuples)}
    return [[channel_of[hop] for hop in row] for row in rows]


def as_tuples(rows: Iterable[Iterable[Number]], tuples: Tuples) -> list[list[tuple[Number, ...]]]:
    return [[tuples[int(hop)] for hop in row] for row in rows]


def listed_hops(rows: Iterable[Iterable[Number]], tuples: Tuples = ()) -> list[tuple[Number, ...]]:
    """The numbers that a file lists for each hop, row after row."""
    return [tuples[int(hop)] if tuples else (hop,) for row in rows for hop in row]


def check_tuples_for(channels: Channels, tuples: Tuples) -> None:
    for channel in channels if tuples else ():
        if channel not in range(len(tuples)):
            raise InputError(
                f"the file has no tuple for channel {channel}: its channels are 0 to "
                f"{len(tuples) - 1}"
            )
