"""Annealing one sequence towards its old self. No move breaks a pin, a size or a round.

A *fault* is a narrow hop, or a channel that the whole table leaves unused. Faults are allowed on
the way, at a price, because the valid sequences may not be joined by single moves.
"""

from typing import NamedTuple

import numpy as np

from pcdp_sat.engines.rules import Rules, is_narrow, may_recolour, narrow_hops
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.chance import below, is_accepted
from pcdp_sat.support.jit import int64, kernel, step

PRICE_OF_A_CHANGE = 100
_SLOTS_SCANNED = 256


class Mender(NamedTuple):
    sequence: Ints
    old: Ints  # -1 for a channel that is no longer allowed
    sizes: Ints  # the uses of each symbol in this sequence
    elsewhere: Ints  # and in the others
    rng: Ints


@step
def _put(state: Mender, rules: Rules, x: int, new: int) -> tuple[int, int]:
    """Give a slot a symbol. Returns how many more changes and faults there are."""
    sequence, sizes = state.sequence, state.sizes
    replaced = int64(sequence[x])
    faults = narrow_hops(sequence, rules, x, new) - narrow_hops(sequence, rules, x, replaced)
    sequence[x] = new
    sizes[replaced] -= 1
    faults += int(sizes[replaced] + state.elsewhere[replaced] == 0)
    faults -= int(sizes[new] + state.elsewhere[new] == 0)
    sizes[new] += 1
    return int(new != state.old[x]) - int(replaced != state.old[x]), faults


@step
def _move(state: Mender, rules: Rules, x: int, suspect: int) -> tuple[int, int]:
    """A new symbol for x, and the slot that gets the present one, or else x."""
    sequence, rng = state.sequence, state.rng
    start = x - x % rules.round_length
    length = min(rules.round_length, len(sequence) - start)
    restores = state.old[x] >= 0 and state.old[x] != sequence[x] and below(rng, 2) == 0
    new = int64(state.old[x]) if restores else below(rng, len(state.sizes))
    if below(rng, 2) and may_recolour(rules, state.sizes, x, int64(sequence[x]), new):
        return new, x
    if start <= suspect < start + length and (sequence[suspect] == new or below(rng, 4) == 0):
        return int64(sequence[suspect]), suspect
    y = start + below(rng, length)
    for _ in range(min(length, _SLOTS_SCANNED) if restores else 0):
        if sequence[y] == new:
            break
        y = y + 1 if y + 1 < start + length else start
    return int64(sequence[y]), y


@kernel
def anneal(
    state: Mender, rules: Rules, temperature: int, fault_price: int, goal: int, moves: int
) -> tuple[int, int]:
    """Stops early with no faults and at most `goal` changes. Returns the faults and the changes."""
    sequence, old, rng = state.sequence, state.old, state.rng
    n = len(sequence)
    suspects, is_suspect = np.zeros(n, np.int32), np.zeros(n, np.int32)
    count = faults = changes = 0
    for x in range(n):
        narrow = is_narrow(rules, sequence[x - 1], sequence[x])
        faults += narrow
        changes += int(sequence[x] != old[x])
        if narrow or sequence[x] != old[x]:
            suspects[count], is_suspect[x] = x, 1
            count += 1
    for symbol in range(len(state.sizes)):
        faults += int(state.sizes[symbol] + state.elsewhere[symbol] == 0)

    while moves and (faults or changes > goal):
        i = below(rng, count)
        x, place = int64(suspects[i]), below(rng, 8)
        if count and sequence[x] == old[x] and not narrow_hops(sequence, rules, x, int64(old[x])):
            count -= 1
            suspects[i], is_suspect[x] = suspects[count], 0
            continue
        moves -= 1
        if place == 0 or count == 0:
            x = below(rng, n)
        elif place < 3:  # a neighbour may be in the way
            x = (x + 2 * place - 3) % n
        replaced = int64(sequence[x])
        new, y = _move(state, rules, x, int64(suspects[below(rng, count)]))
        if new == replaced or rules.is_pinned[x] or rules.is_pinned[y]:
            continue
        more_changes, more_faults = _put(state, rules, x, new)
        if y != x:
            second = _put(state, rules, y, replaced)
            more_changes, more_faults = more_changes + second[0], more_faults + second[1]
        price = PRICE_OF_A_CHANGE * more_changes + fault_price * more_faults
        if not is_accepted(rng, price, temperature):
            _put(state, rules, y, new)
            _put(state, rules, x, replaced)
            continue
        changes, faults = changes + more_changes, faults + more_faults
        for touched in (x, y):
            if not is_suspect[touched]:
                suspects[count], is_suspect[touched] = touched, 1
                count += 1
    return faults, changes
