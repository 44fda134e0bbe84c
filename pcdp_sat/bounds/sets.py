"""Lower bounds on the index of a set of sequences. `docs/bounds.md` has the arguments."""

import numpy as np

from pcdp_sat.bounds.arguments import CONTRADICTION, PENG_FAN, PERMUTATIONS, PINS
from pcdp_sat.bounds.codes import code_bound, no_repeat_bound
from pcdp_sat.bounds.counting import ZERO, constrained_bound, level_out, open_differences
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.request import Request


def set_bounds(request: Request) -> list[Bound]:
    """What each argument gives."""
    n, m, count = request.n, request.m, request.count
    alone = constrained_bound(request)
    if alone.value > n:
        return [alone]
    bounds = [code_bound(n, m, n * count), _peng_fan(request), alone]
    if count > 1 and (pins := len(request.pins)):
        bounds.append(PINS.gives(pins, f"any two sequences agree in the {pins} pinned slots"))
    if request.size_limits()[1].max() <= 1:
        if count > 1 and n == m and n % 2 == 0:
            reason = "the difference of two permutations of Z_n is no permutation, for even n"
            bounds.append(PERMUTATIONS.gives(2, reason))
        bounds.append(no_repeat_bound(request))
    return bounds


def _peng_fan(request: Request) -> Bound:
    """Each two slots on one channel, not both in fixed sequences, meet at some pair and shift.

    It beats the code bound only through constraints or fixed sequences.
    """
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
