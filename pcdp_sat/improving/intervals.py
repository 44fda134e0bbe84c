"""The channels that come at fixed intervals by design, as a sync channel does."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.support.arrays import Ints

_MOST_CHANCE = 0.01
_CHANNELS_FOR_TWO_USES = 12


def regular_slots(sequence: Ints) -> dict[int, range]:
    """For each such symbol, its slots. If many are regular, that is only a poor table."""
    n, used = len(sequence), len(np.unique(sequence))
    regular = dict(_only_at_intervals(sequence))
    if 4 * len(regular) > used and (len(regular) > 1 or used < 3):
        return {}
    found = {s: slots for s, slots in regular.items() if _is_no_accident(slots, n, used)}
    if sequence[0] not in found and (opening := _opening_slots(sequence, used)):
        found[int(sequence[0])] = opening
    return found


def _is_no_accident(slots: range, n: int, m: int) -> bool:
    """In a short table, a few uses are often evenly spaced by chance."""
    if len(slots) == 2:
        return slots.start == 0 and m >= _CHANNELS_FOR_TWO_USES
    return n % slots.step == 0 or len(slots) > 3


def _only_at_intervals(sequence: Ints) -> Iterator[tuple[int, range]]:
    n, order = len(sequence), np.argsort(sequence, kind="stable")
    for slots in np.split(order, np.flatnonzero(np.diff(sequence[order])) + 1):
        step = int(slots[1] - slots[0]) if len(slots) > 1 else 0
        if step and (len(slots) > 2 or 2 * step == n):
            regular = range(slots[0] % step, n, step)
            if len(regular) == len(slots) and np.array_equal(slots, regular):
                yield int(sequence[slots[0]]), regular


def _opening_slots(sequence: Ints, used: int) -> range | None:
    """The first channel may open every round, and have other uses too."""
    n = len(sequence)
    for step in np.flatnonzero(sequence[: n // 2] == sequence[0])[1:].tolist():
        slots = range(0, n, step)
        if n * (1 / used) ** (len(slots) - 1) > _MOST_CHANCE:
            break
        if np.all(sequence[::step] == sequence[0]):
            is_period = np.array_equal(sequence[step:], sequence[:-step])
            return None if is_period else slots
    return None
