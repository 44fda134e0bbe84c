"""Lower bounds on the index of a set of sequences. `docs/bounds.md` has the arguments."""

import math
from collections.abc import Iterator

import numpy as np

from pcdp_sat.bounds.arguments import (
    CONTRADICTION,
    NO_REPEAT,
    PENG_FAN,
    PERMUTATIONS,
    PINS,
    PLOTKIN,
    SINGLETON,
    Argument,
)
from pcdp_sat.bounds.counting import ZERO, constrained_bound, level_out, open_differences
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.request import Request

_TITLES = {SINGLETON: "Singleton", NO_REPEAT: "no-repeat", PLOTKIN: "Plotkin"}


def set_bounds(request: Request) -> list[Bound]:
    """What each argument gives."""
    n, m, count = request.n, request.m, request.count
    alone = constrained_bound(request)
    if alone.value > n:
        return [alone]
    has_repeats = request.size_limits()[1].max() > 1
    bounds = [_peng_fan(request), alone]
    if count > 1 and (pins := len(request.pins)):
        bounds.append(PINS.gives(pins, f"any two sequences agree in the {pins} pinned slots"))
    if count > 1 and n == m and n % 2 == 0 and not has_repeats:
        reason = "the difference of two permutations of Z_n is no permutation, for even n"
        bounds.append(PERMUTATIONS.gives(2, reason))
    for index in range(max(bound.value for bound in bounds), n):
        argument, limit = min(_most_shifts(n, m, index, has_repeats), key=lambda pair: pair[1])
        if n * count <= limit:
            break
        reason = (
            f"the sequences and their shifts are {n * count} words, and at index {index} "
            f"the {_TITLES[argument]} bound allows {limit}"
        )
        bounds.append(argument.gives(index + 1, reason))
    return bounds


def _peng_fan(request: Request) -> Bound:
    """Each two slots on one channel, not both in fixed sequences, meet at some pair and shift."""
    n, m, count = request.n, request.m, request.count
    others = request.fixed_rows
    fixed = np.bincount(others[others >= 0], minlength=m)
    least, most = (count * limit for limit in request.size_limits())
    if request.uses_every_channel:
        least = np.maximum(least, 1)
    if least.sum() > n * count:
        reason = (
            f"the pins and the other channels need {least.sum()} slots, but there are {n * count}"
        )
        return CONTRADICTION.gives(n + 1, reason)
    uses = level_out(n * count + int(fixed.sum()), least + fixed, most + fixed)
    pairs = int(uses @ (uses - 1) - fixed @ (fixed - 1))
    shifts = count * (open_differences(request) + n * (count - 1 + 2 * len(others)))
    if pairs == 0:
        return ZERO
    reason = (
        f"at least {pairs} ordered pairs of slots share a channel, "
        f"over {shifts} shifts of pairs of sequences"
    )
    return PENG_FAN.gives(-(-pairs // shifts), reason)


def _most_shifts(n: int, m: int, index: int, has_repeats: bool) -> Iterator[tuple[Argument, int]]:
    """Upper bounds on nK: the shifts of the sequences are a code of distance n - index."""
    ample = min(index + 1, 64)  # beyond this, each bound is far above any nK
    yield SINGLETON, m**ample
    if not has_repeats:
        yield NO_REPEAT, math.perm(m, min(ample, m))
    for j in range(min(index + 1, 64)):
        if (denominator := n - j - m * (index - j)) > 0:
            yield PLOTKIN, m**j * (m * (n - index) // denominator)
