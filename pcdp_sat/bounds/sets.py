"""Lower bounds on the index of a set of sequences. `docs/bounds.md` has the arguments."""

import math
from collections.abc import Iterator

import numpy as np

from pcdp_sat.bounds.counting import constrained_bound, level_out
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.request import Request


def set_bound(request: Request) -> Bound:
    """The best of them.

    >>> set_bound(Request.of(240, 40, count=8)).value
    6
    """
    n, m, count = request.n, request.m, request.count
    alone = constrained_bound(request)
    if alone.value > n:
        return alone
    most = request.size_limits()[1]
    bounds = [_peng_fan(request), alone]
    if count > 1 and (pins := len(request.pins)):
        bounds.append(Bound(pins, "pins", f"any two sequences agree in the {pins} pinned slots"))
    if count > 1 and n == m and n % 2 == 0 and most.max() == 1:
        reason = "the difference of two permutations of Z_n is no permutation, for even n"
        bounds.append(Bound(2, "permutations", reason))
    best = max(bounds, key=lambda bound: bound.value)
    while best.value < n:
        limits = _most_shifts(n, m, best.value, has_repeats=most.max() > 1)
        argument, limit = min(limits, key=lambda named: named[1])
        if n * count <= limit:
            break
        reason = (
            f"the sequences and their shifts are {n * count} words, and at index {best.value} "
            f"the {argument} bound allows {limit}"
        )
        best = Bound(best.value + 1, argument.lower(), reason)
    return best


def _peng_fan(request: Request) -> Bound:
    """Each two slots on one channel, not both in fixed sequences, meet at some pair and shift."""
    n, m, count = request.n, request.m, request.count
    others = request.fixed_rows
    fixed = np.bincount(others[others >= 0], minlength=m)
    least, most = (count * limit for limit in request.size_limits())
    least = np.maximum(least, request.uses_every_channel)
    if least.sum() > n * count:
        reason = (
            f"the pins and the other channels need {least.sum()} slots, but there are {n * count}"
        )
        return Bound(n + 1, "contradiction", reason)
    uses = level_out(n * count + int(fixed.sum()), least + fixed, most + fixed)
    pairs = int(uses @ (uses - 1) - fixed @ (fixed - 1))
    # Under a minimum gap no channel follows itself, so the shifts 1 and -1 stay empty.
    shifts = count * (n * (count + 2 * len(others)) - 1 - 2 * bool(request.min_gap and n > 3))
    if pairs == 0:
        return Bound(0, "counting", "no index is negative")
    reason = (
        f"at least {pairs} ordered pairs of slots share a channel, "
        f"over {shifts} shifts of pairs of sequences"
    )
    return Bound(-(-pairs // shifts), "peng-fan", reason)


def _most_shifts(n: int, m: int, index: int, has_repeats: bool) -> Iterator[tuple[str, int]]:
    """Upper bounds on nK: the shifts of the sequences are a code of distance n - index."""
    ample = min(index + 1, 64)  # beyond this, each bound is far above any nK
    yield "Singleton", m**ample
    if not has_repeats:
        yield "no-repeat", math.perm(m, min(ample, m))
    for j in range(min(index + 1, 64)):
        if (denominator := n - j - m * (index - j)) > 0:
            yield "Plotkin", m**j * (m * (n - index) // denominator)
