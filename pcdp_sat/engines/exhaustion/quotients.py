"""Non-existence by the quotient test and, when it goes down to n itself, by exhaustion."""

from collections.abc import Iterator
from itertools import accumulate
from operator import mul

import numpy as np

from pcdp_sat.bounds.arguments import EXHAUSTIVE, QUOTIENT, index_step
from pcdp_sat.designs.answer import Bound
from pcdp_sat.engines.exhaustion.quotients_kernel import START, lay_out, lift
from pcdp_sat.support.arithmetic import prime_factors
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError

_FIRST_PAUSE = 2000
_LONGEST_PAUSE = 1_000_000


def divisor_chains(n: int) -> list[tuple[int, ...]]:
    """One chain of divisors for each prime of n, which begins with that prime.

    >>> divisor_chains(12)
    [(2, 4, 12), (3, 6, 12)]
    """
    primes = prime_factors(n)
    firsts = [primes.index(p) for p in sorted(set(primes))]
    return [tuple(accumulate([primes[i], *primes[:i], *primes[i + 1 :]], mul)) for i in firsts]


def _profiles(points: int, blocks: int, largest: int, squares: int) -> Iterator[tuple[int, ...]]:
    """All decreasing lists of block sizes whose squares sum to at most `squares`."""
    if blocks == 0:
        yield ()
        return
    for size in range(-(-points // blocks), min(largest, points - blocks + 1) + 1):
        mu, larger = divmod(points - size, max(blocks - 1, 1))
        if size**2 + (blocks - 1) * mu**2 + larger * (2 * mu + 1) > squares:
            return
        for rest in _profiles(points - size, blocks - 1, size, squares - size**2):
            yield size, *rest


def decide(n: int, m: int, index: int, moduli: tuple[int, ...]) -> Iterator[int | Bound | Ints]:
    """Look for a design of this index by way of its quotients modulo a chain of divisors.

    Yields the steps taken, every so often, and at last the outcome: a bound if there is no
    design, or the sequence of one. A chain that stops short of n may end with no outcome.
    """
    if not any(moduli and moduli == whole[: len(moduli)] for whole in divisor_chains(n)):
        raise InputError(f"{moduli} is not one of the chains of divisors of {n}")
    rise = index_step(m)
    index -= (n - index) % rise
    chain, deepest, steps = np.array([1, *moduli]), 1, _FIRST_PAUSE
    for sizes in _profiles(n, m, n, index * (n - 1) + n):
        tables, cursor = lay_out(index, np.array(sizes), chain), START
        while 0 < cursor.column < len(tables.level):
            cursor, taken = lift(tables, cursor, index, chain, steps)
            yield _FIRST_PAUSE + taken
            steps = min(2 * steps, _LONGEST_PAUSE)
        if cursor.column:
            if chain[-1] == n:
                yield tables.counts[-n:].argmax(axis=1)[np.argsort(tables.residue[-n:])]
            return
        deepest = max(deepest, cursor.levels_filled)
    if chain[deepest] == n:
        reason = f"an exhaustive search finds no design of index {index}"
        yield EXHAUSTIVE.gives(index + rise, reason, moduli)
    else:
        reason = f"no way to count the blocks' points modulo {chain[deepest]} allows index {index}"
        yield QUOTIENT.gives(index + rise, reason, moduli[:deepest])
