"""Widening the narrow hops of a table. No move breaks a pin, a size or a round."""

import numpy as np

from pcdp_sat.engines.rules import Rules, is_narrow, may_recolour, may_reverse, narrow_hops
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below
from pcdp_sat.support.jit import kernel, step

_UPHILL_ODDS = 300
_LONGEST_REVERSAL = 64


@step
def _swap(sequence: Ints, rules: Rules, x: int, allowance: int, rng: Ints) -> int:
    """Swap x with a random slot, unless too many more hops get narrow. Returns it, or x."""
    y = x - x % rules.round_length + below(rng, rules.round_length)
    if y >= len(sequence) or rules.is_pinned[x] or rules.is_pinned[y]:
        return x
    a, b = sequence[x], sequence[y]
    before = narrow_hops(sequence, rules, x, a) + narrow_hops(sequence, rules, y, b)
    sequence[x], sequence[y] = b, a
    if narrow_hops(sequence, rules, x, b) + narrow_hops(sequence, rules, y, a) > before + allowance:
        sequence[x], sequence[y] = a, b
        return x
    return y


@step
def _recolour(sequence: Ints, rules: Rules, sizes: Ints, x: int, allowance: int, rng: Ints) -> None:
    old, new = sequence[x], below(rng, len(sizes))
    if rules.is_pinned[x] or not may_recolour(rules, sizes, x, old, new):
        return
    if narrow_hops(sequence, rules, x, new) <= narrow_hops(sequence, rules, x, old) + allowance:
        sequence[x] = new
        sizes[old] -= 1
        sizes[new] += 1


@step
def _reverse(sequence: Ints, rules: Rules, x: int, direction: int, rng: Ints) -> int:
    """Reverse a run from x that has no pin and no narrow hop. Returns its other end, or x.

    The narrow hop beside x goes, so at most one comes, at the other end.
    """
    n, y = len(sequence), x
    for _ in range(
        0 if rules.is_pinned[x] else below(rng, min(rules.round_length, _LONGEST_REVERSAL))
    ):
        z = y + direction
        if (
            not 0 <= z < n
            or z // rules.round_length != x // rules.round_length
            or rules.is_pinned[z]
        ):
            break
        if is_narrow(rules, sequence[y], sequence[z]):
            break
        y = z
    if is_narrow(rules, sequence[(x - direction) % n], sequence[y]):
        return x
    for i in range((abs(y - x) + 1) // 2):
        here, there = x + direction * i, y - direction * i
        sequence[here], sequence[there] = sequence[there], sequence[here]
    return y


@kernel
def widen_hops(sequence: Ints, rules: Rules, sizes: Ints, rng: Ints, moves: int) -> bool:
    """Try this many moves, each at a narrow hop. Are there none left?"""
    n = len(sequence)
    suspects, is_suspect, count = np.empty(n, np.int32), np.zeros(n, np.int32), 0
    for hop in range(n):  # the hop into this slot
        if is_narrow(rules, sequence[hop - 1], sequence[hop]):
            suspects[count], is_suspect[hop] = hop, 1
            count += 1
    while count and moves:
        i = below(rng, count)
        hop = suspects[i]
        if not is_narrow(rules, sequence[hop - 1], sequence[hop]):
            count -= 1
            suspects[i], is_suspect[hop] = suspects[count], 0
            continue
        moves -= 1
        side, kind = below(rng, 2), below(rng, 8)
        x = y = (hop - side) % n
        allowance = int(below(rng, _UPHILL_ODDS) == 0)
        if kind < 2:
            _recolour(sequence, rules, sizes, x, allowance, rng)
        elif kind == 2:
            y = _reverse(sequence, rules, x, 1 - 2 * side, rng)
        else:
            y = _swap(sequence, rules, x, allowance, rng)
        for touched in (x, (x + 1) % n, y, (y + 1) % n):
            if not is_suspect[touched]:
                suspects[count], is_suspect[touched] = touched, 1
                count += 1
    return count == 0


@kernel
def shuffle_within_gap(sequence: Ints, rules: Rules, rng: Ints, moves: int) -> None:
    """Under a wide gap, swaps keep which slots are low and which are high. Reversals do not."""
    for _ in range(moves):
        x = below(rng, len(sequence))
        _swap(sequence, rules, x, 0, rng)
        y = x + below(rng, min(rules.round_length, _LONGEST_REVERSAL))
        if may_reverse(sequence, rules, x, y):
            for i in range((y - x + 1) // 2):
                sequence[x + i], sequence[y - i] = sequence[y - i], sequence[x + i]
