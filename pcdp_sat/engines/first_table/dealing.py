"""A first sequence that keeps the pins, the sizes and the rounds."""

from enum import Enum, auto

import numpy as np

from pcdp_sat.bounds.counting import evenest_sizes
from pcdp_sat.designs.blocks import ranks
from pcdp_sat.designs.request import Request
from pcdp_sat.support.arrays import Ints


class Order(Enum):
    """All but the first alternate low and high, with hops as wide as can be."""

    RANDOM = auto()
    WAVE = auto()
    """Low and high rise and fall together."""
    SAWTOOTH = auto()
    """They only rise. A round of odd length then ends in the middle, far from its start."""


def deal(request: Request, seed: int, order: Order = Order.RANDOM) -> Ints:
    n, m = request.n, request.m
    # Numpy promises that the raw stream never changes. Its shuffles have no such promise.
    draws = np.random.PCG64(seed).random_raw(n + m).view(np.int64)
    sizes = evenest_sizes(request, np.argsort(draws[n:]))
    # Each use of a symbol is a token, and the k-th use belongs to round k.
    tokens = np.repeat(np.arange(m), sizes)
    in_rounds = request.rounds
    token_rounds = ranks(tokens) if in_rounds else np.zeros_like(tokens)
    sequence, is_left = np.full(n, -1), np.ones(n, bool)
    next_token = np.cumsum(sizes) - sizes
    for slot, symbol in request.pins:
        sequence[slot] = symbol
        if in_rounds:
            is_left[next_token[symbol] + slot // m] = False
        else:
            is_left[next_token[symbol]] = False
            next_token[symbol] += 1

    slots = np.flatnonzero(sequence < 0)
    round_length = m if in_rounds else n
    keys = draws[: len(slots)]
    in_round = slots % round_length
    if order is Order.WAVE:
        keys = slots % 2 * 2 * round_length + np.abs(2 * in_round - round_length)
    elif order is Order.SAWTOOTH:
        keys = in_round % 2 * round_length + in_round
    by_round = np.argsort(token_rounds[is_left], kind="stable")
    sequence[slots[np.lexsort((keys, slots // round_length))]] = tokens[is_left][by_round]
    return sequence
