"""A seeded generator (SplitMix64) whose stream no library upgrade can change."""

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.jit import int64, kernel, step

_GOLDEN = 0x1E3779B97F4A7C15 - 2**63


@step
def wrapping_sum(left: int, right: int) -> int:
    """Modulo 2^64. Numba lets the compiler assume that a signed sum never overflows."""
    return np.int64(np.uint64(left) + np.uint64(right))  # type: ignore[return-value]


@step
def scramble(value: int) -> int:
    """Hash an integer to 63 bits."""
    bits = np.uint64(value)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(1))  # type: ignore[return-value]


@kernel
def seeded(seed: int) -> Ints:
    return np.full(1, scramble(seed + _GOLDEN), np.int64)


@step
def below(rng: Ints, bound: int) -> int:
    """Draw from 0..bound-1, for a bound under 2^31."""
    rng[0] = wrapping_sum(rng[0], int64(_GOLDEN))
    return ((scramble(rng[0]) >> 32) * bound) >> 31


@step
def is_accepted(rng: Ints, cost: int, temperature: int) -> bool:
    """True with a probability of about 2^(-cost / temperature), in whole numbers."""
    halvings, part = divmod(max(cost, 0), temperature)
    return halvings < 20 and below(rng, temperature << halvings + 1) < 2 * temperature - part


@step
def shuffle(rng: Ints, values: Ints) -> None:
    for i in range(1, len(values)):
        j = below(rng, i + 1)
        values[i], values[j] = values[j], values[i]
