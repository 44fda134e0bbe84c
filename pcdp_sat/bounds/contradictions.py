"""Constraints that plainly cannot hold together."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from pcdp_sat.designs.request import Request


def find_contradiction(request: Request) -> str | None:
    """A reason why no sequence meets the constraints. Finding none proves nothing."""
    return next(chain(_size_faults(request), _round_faults(request), _gap_faults(request)), None)


def _size_faults(request: Request) -> Iterator[str]:
    least, most = request.size_limits()
    for symbol in np.flatnonzero(least > most).tolist():
        yield (
            f"the sizes, pins and even use need channel {request.channels[symbol]} "
            f"at least {least[symbol]} times, but allow it at most {most[symbol]} times"
        )
    if least.sum() > request.n:
        yield f"the pins and the other channels need {least.sum()} slots, but n is {request.n}"


def _round_faults(request: Request) -> Iterator[str]:
    if not request.rounds:
        return
    first_slots: dict[tuple[int, int], int] = {}
    for slot, symbol in request.pins:
        first = first_slots.setdefault((slot // request.m, symbol), slot)
        if first != slot:
            channel = request.channels[symbol]
            yield f"channel {channel} is pinned twice in one round, at slots {first} and {slot}"


def _gap_faults(request: Request) -> Iterator[str]:
    n, channels, gap = request.n, request.channels, request.min_gap
    if not gap:
        return
    pinned = dict(request.pins)
    for slot, symbol in pinned.items():
        after = (slot + 1) % n
        if after in pinned and -gap < channels[symbol] - channels[pinned[after]] < gap:
            yield f"the channels pinned at slots {slot} and {after} are less than {gap} apart"
    for channel in channels if request.uses_every_channel else channels[:1]:
        if channels[-1] - gap < channel < channels[0] + gap:
            yield f"no channel is {gap} or more away from channel {channel}"

    # Channels that are all close to each other never follow each other.
    ends = request.first_far_symbols()
    least, most = (np.append(0, np.cumsum(limit)) for limit in request.size_limits())
    needed = np.maximum(least[ends] - least[:-1], n - most[-1] + most[ends] - most[:-1])
    for low in np.flatnonzero(needed > n // 2).tolist():
        yield (
            f"channels {channels[low]} to {channels[ends[low] - 1]} are less than {gap} apart, "
            f"so they fit in at most {n // 2} slots, but they need {needed[low]}"
        )
    if n % 2 and ends[ends[0]] == len(channels):
        yield f"under a gap of {gap} the hops must alternate low and high, but n = {n} is odd"
