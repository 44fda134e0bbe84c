"""A first sequence that keeps the pins, the sizes and the rounds."""

import numpy as np

from pcdp_sat.arrays import Ints
from pcdp_sat.bounds.counting import evenest_sizes
from pcdp_sat.designs.blocks import ranks
from pcdp_sat.designs.constraints import Constraints


def first_sequence(constraints: Constraints, seed: int) -> Ints:
    """It is random, unless there is a minimum gap: then its hops are as wide as can be."""
    n, m, sizes = constraints.n, constraints.m, evenest_sizes(constraints)
    # Each use of a symbol is a token, and the k-th use belongs to round k.
    tokens = np.repeat(np.arange(m), sizes)
    token_rounds = ranks(tokens) * constraints.rounds
    sequence, is_left, next_token = np.full(n, -1), np.ones(n, bool), np.cumsum(sizes) - sizes
    for slot, symbol in constraints.pins:
        sequence[slot] = symbol
        is_left[next_token[symbol] + slot // m * constraints.rounds] = False
        next_token[symbol] += not constraints.rounds

    slots, lap = np.flatnonzero(sequence < 0), m if constraints.rounds else n
    if constraints.min_gap:
        # Low symbols go to even slots and high ones to odd slots, rising and falling together.
        keys = slots % 2 * 2 * lap + np.abs(2 * (slots % lap) - lap)
    else:
        # Numpy promises that the raw stream never changes. Its shuffles have no such promise.
        keys = np.random.PCG64(seed).random_raw(len(slots)).view(np.int64)
    in_rounds = np.argsort(token_rounds[is_left], kind="stable")
    sequence[slots[np.lexsort((keys, slots // lap))]] = tokens[is_left][in_rounds]
    return sequence
