"""How much longer a search will take. It is a guess, and serves only to share out time.

The *promise* of some work is how many designs it should have given, on average.
"""

import math

_STEPS_PER_DOUBLING = 16
_MOST_DOUBLINGS = 100


def doubt(promise: float) -> float:
    """A search that has promised much and given nothing may well have nothing to give."""
    return (1 + promise) ** 3


def expected_work(spent: float, promise: float) -> float:
    """It is rounded, so that no choice depends on the last bits of a float."""
    doublings = min(math.log2(doubt(promise) / promise), _MOST_DOUBLINGS)
    return spent * 2 ** (round(doublings * _STEPS_PER_DOUBLING) / _STEPS_PER_DOUBLING)
