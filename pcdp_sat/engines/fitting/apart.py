"""Renaming the channels of a set, so that its links do not ride on neighbouring ones.

Many families hold s + 1 beside s. Those never collide at shift 0, and are neighbours throughout.
"""

import random
from collections.abc import Iterator
from functools import partial
from itertools import islice

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.engines.fitting.names import renamings
from pcdp_sat.support.arithmetic import poisson_peak
from pcdp_sat.support.arrays import Ints

_COMPARISONS = 1 << 22
_LEAST_SLOTS = 48
_RENAMINGS = 4


def set_apart(rows: Ints, request: Request) -> Ints | None:
    """The same set on renamed channels. None if it is as good as chance, or nothing helps."""
    (count, n), m = rows.shape, request.m
    slots = min(n, max(_COMPARISONS // (count * rows.size), _LEAST_SLOTS))
    probes = rows[: max(_COMPARISONS // (slots * rows.size), 1), :slots]
    by_chance = poisson_peak(-(-2 * slots // m), len(probes) * rows.size)
    # Renaming under a gap is slow, and cannot part a constant step from its own shifts.
    most_beside = partial(_most_beside, with_itself=not _has_narrow_hops(request))
    if by_chance >= slots or (fewest := most_beside(probes, rows)) <= by_chance:
        return None
    best, fewest = None, max(3 * fewest // 4, by_chance + 1)  # a slight gain is not worth a step
    for names in _shuffled_names(rows, request):
        if (beside := most_beside(names[probes], names[rows])) < fewest:
            best, fewest = names[rows], beside
        if best is not None and 8 * fewest <= 9 * by_chance:
            break
    return best


def _has_narrow_hops(request: Request) -> bool:
    """Between two different channels."""
    return bool(np.any(request.first_far_symbols() > np.arange(request.m) + 1))


def _most_beside(probes: Ints, rows: Ints, with_itself: bool) -> int:
    """The most slots in which a probe is one channel away from a stretch of any row."""
    small, (count, n), slots = np.min_scalar_type(-rows.max() - 1), rows.shape, probes.shape[1]
    cyclic = np.hstack([rows, rows[:, :slots]]).astype(small)
    beside = np.zeros((len(probes), count, n), np.min_scalar_type(slots))
    for slot, symbols in enumerate(probes.T.astype(small)):
        beside += np.abs(cyclic[:, slot : slot + n] - symbols[:, None, None]) == 1
    if not with_itself:
        beside[np.diag_indices(len(probes))] = 0
    return int(beside.max())


def _shuffled_names(rows: Ints, request: Request) -> Iterator[Ints]:
    """Those that keep the constraints. No seed has a say."""
    rng = random.Random(0)  # numpy's takes longer to load than all of this
    for _ in range(1 if _has_narrow_hops(request) or request.is_large else _RENAMINGS):
        draws = np.array([int(rng.random() * 2**53) for _ in range(request.m)])
        allowed = (
            new for new in renamings(rows, request, draws) if all(map(request.allows, new[rows]))
        )
        yield from islice(allowed, 1)
