"""The nK shifts of K sequences are words of length n, and any two agree in at most `index` places.

`docs/bounds.md` has the arguments.
"""

from collections.abc import Iterator
from itertools import accumulate, repeat
from operator import mul

import numpy as np

from pcdp_sat.bounds.arguments import CODE, GAP, NO_REPEAT, Argument
from pcdp_sat.bounds.counting import ZERO, fewest_pairs
from pcdp_sat.designs.answer import Bound
from pcdp_sat.designs.request import Request


def code_bound(n: int, m: int, words: int) -> Bound:
    """Keep the words with the commonest symbol in some places, and average over the others.

    >>> code_bound(7, 3, 14).value
    3
    """
    best, kept = ZERO, words
    for places in range(n + 1):
        if kept < 2 or best.value == n:
            break
        pairs = fewest_pairs(kept, m)
        value = places - (-(n - places) * pairs // (kept * (kept - 1)))
        if value > best.value:
            best = CODE.gives(value, _reason(words, places, kept, pairs))
        kept = -(-kept // m)
    return best


def _reason(words: int, places: int, kept: int, pairs: int) -> str:
    reason = f"the sequences and their shifts are {words} words"
    if places:
        reason += f", of which {kept} begin with the same run of {places}"
    if pairs:
        place = "later place" if places else "place"
        reason += f", and in each {place} at least {pairs} ordered pairs of those agree"
    return reason


def no_repeat_bound(request: Request) -> Bound:
    """For sequences that use no channel twice."""
    runs = accumulate(range(request.m, 0, -1), mul)
    return _from_runs(NO_REPEAT, request, runs)


def gap_bound(request: Request) -> Bound:
    return _from_runs(GAP, request, _runs_within_gap(request))


def too_many_words(argument: Argument, words: int, index: int, most: int, title: str = "") -> Bound:
    reason = (
        f"the sequences and their shifts are {words} words, and at index {index} "
        f"the {title or argument.name} bound allows {most}"
    )
    return argument.gives(index + 1, reason)


def _from_runs(argument: Argument, request: Request, runs: Iterator[int]) -> Bound:
    """No run of index + 1 hops occurs twice. `runs` counts the possible ones of 1, 2, ... hops."""
    words, refuted = request.n * request.count, None
    for index, most in zip(range(request.n), runs, strict=False):
        if words <= most:
            break
        refuted = index, most
    return too_many_words(argument, words, *refuted) if refuted else ZERO


def _runs_within_gap(request: Request) -> Iterator[int]:
    far_above = request.first_far_symbols()
    far_below = request.first_near_symbols()  # which is also how many are
    ending_at = ((far_below > 0) | (far_above < request.m)).astype(np.int64)
    while True:
        total = int(ending_at.sum())
        yield total
        below = np.append(0, np.cumsum(ending_at))
        ending_at = below[far_below] + total - below[far_above]
        if ending_at.sum() == total:  # no hop has a choice, so the number never grows
            yield from repeat(total)
