"""A random first sequence that keeps the pins, the sizes and the rounds."""

import numpy as np

from pcdp_sat.arrays import Ints
from pcdp_sat.bounds.counting import evenest_sizes
from pcdp_sat.designs.constraints import Constraints


def random_sequence(constraints: Constraints, seed: int) -> Ints:
    n, m = constraints.n, constraints.m
    sizes = evenest_sizes(constraints)
    # Each use of a symbol is a token. Tokens are shuffled inside their round; without rounds,
    # the whole sequence is one.
    symbols = np.repeat(np.arange(m), sizes)
    uses = np.arange(n) - np.repeat(np.cumsum(sizes) - sizes, sizes)
    sequence = np.full(n, -1)
    is_left, used = np.ones(n, bool), np.cumsum(sizes) - sizes
    for slot, symbol in constraints.pins:
        sequence[slot] = symbol
        is_left[used[symbol] + (slot // m if constraints.rounds else 0)] = False
        used[symbol] += not constraints.rounds
    # Numpy promises that the raw stream never changes. Its shuffles have no such promise.
    noise = np.random.PCG64(seed).random_raw(int(is_left.sum()))
    sequence[sequence < 0] = symbols[is_left][
        np.lexsort((noise, uses[is_left] * constraints.rounds))
    ]
    return sequence
