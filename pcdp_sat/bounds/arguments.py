"""The registry of the arguments that prove a bound. `docs/bounds.md` gives each in full."""

from collections.abc import Callable
from itertools import accumulate, repeat
from typing import NamedTuple

import numpy as np

from pcdp_sat.designs.answer import Bound
from pcdp_sat.support.arithmetic import prime_factors
from pcdp_sat.support.arrays import Ints

_MAX_MULTIPLIER_LENGTH = 1024
_MAX_MULTIPLIER_ORBITS = 28
_MAX_THREE_BLOCK_LENGTH = 62  # a block is the bits of one word


class Argument(NamedTuple):
    name: str
    """Files hold it, so it never changes."""
    needs_search: bool = False
    is_stored: bool = False
    """May the atlas or a store keep its bound? Then `check atlas` must be able to run it again."""
    refutes: Callable[[int, int, int], bool] | None = None
    """For an exhaustion: is it fit to rule out this index, for n and m?

    An exhaustion knows nothing of constraints or of sets, so it proves a bound on rho(n, m).
    """
    quick_up_to: int | None = None
    """With three blocks or more, the length past which it takes minutes."""

    def applies(self, n: int, m: int, index: int) -> bool:
        return self.refutes is None or self.refutes(n, m, index)

    def gives(self, value: int, reason: str, moduli: tuple[int, ...] = ()) -> Bound:
        return Bound(value, self.name, reason, moduli)


ARGUMENTS: dict[str, Argument] = {}


def _register(argument: Argument) -> Argument:
    ARGUMENTS[argument.name] = argument
    return argument


def index_step(m: int) -> int:
    """How far apart the indices that can occur lie. Two blocks give the index the parity of n."""
    return 2 if m == 2 else 1


def multiplier_orbits(n: int) -> Ints:
    """Number the orbits of the t that are a power of every prime of the order (n+1)/4."""
    powers = [
        set(accumulate(repeat(p, n), lambda power, prime: power * prime % n))
        for p in set(prime_factors((n + 1) // 4))
    ]
    images = np.outer(sorted(set.intersection(*powers)), np.arange(n)) % n
    return np.unique(images.min(axis=0), return_inverse=True)[1]


def _has_choices(n: int, m: int, index: int) -> bool:
    return m < n


def _has_quotients(n: int, m: int, index: int) -> bool:
    return m < n and len(prime_factors(n)) > 1


def _is_hadamard_case(n: int, m: int, index: int) -> bool:
    return (
        m == 2
        and n % 4 == 3
        and index in (n // 2, n // 2 + 1)
        and 3 < n <= _MAX_MULTIPLIER_LENGTH
        and multiplier_orbits(n).max() < _MAX_MULTIPLIER_ORBITS
    )


def _is_three_block_case(n: int, m: int, index: int) -> bool:
    return m == 3 and 2 < n == 3 * index + 2 <= _MAX_THREE_BLOCK_LENGTH


def _exhaustion(
    name: str, refutes: Callable[[int, int, int], bool], quick_up_to: int | None = None
) -> Argument:
    return _register(
        Argument(name, needs_search=True, is_stored=True, refutes=refutes, quick_up_to=quick_up_to)
    )


COUNTING = _register(Argument("counting"))
PARITY = _register(Argument("parity"))
PINS = _register(Argument("pins"))
CONTRADICTION = _register(Argument("contradiction"))

CODE = _register(Argument("code"))
GAP = _register(Argument("gap"))
PENG_FAN = _register(Argument("peng-fan"))
PERMUTATIONS = _register(Argument("permutations"))
SINGLETON = _register(Argument("singleton"))
NO_REPEAT = _register(Argument("no-repeat"))
PLOTKIN = _register(Argument("plotkin"))

INDEX_BOUND = _register(Argument("index"))
ZONE = _register(Argument("zone"))
NEIGHBOURS = _register(Argument("neighbours"))
NEAR_PAIRS = _register(Argument("near-pairs"))

LEVENSHTEIN = _register(Argument("levenshtein"))

QUOTIENT = _exhaustion("quotient", _has_quotients)
EXHAUSTIVE = _exhaustion("exhaustive", _has_choices, quick_up_to=22)
MULTIPLIER = _exhaustion("multiplier", _is_hadamard_case)
THREE_BLOCKS = _exhaustion("three-blocks", _is_three_block_case, quick_up_to=38)

SAT = _register(Argument("sat", needs_search=True, is_stored=True))
CPSAT = _register(Argument("cpsat", needs_search=True))
"""It has been known to err, and leaves no proof, so its bounds are never stored."""
