"""Difference systems of sets, given as a marker: the set that holds each point, or -1."""

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InvalidDesignError
from pcdp_sat.verifier.correlation import autocorrelation, cross_correlation


def measure_system_index(marker: Ints, alphabet: int) -> int:
    """The least number of times that a non-zero difference occurs between two of the sets."""
    outside = marker[(marker < -1) | (marker >= alphabet)]
    if len(outside):
        raise InvalidDesignError(f"symbol {outside[0]} is outside the alphabet 0..{alphabet - 1}")
    is_free = marker < 0
    # The points of the sets all get symbol 0, and the free points get symbols that never match.
    all_pairs = cross_correlation(np.where(is_free, 1, 0), np.where(is_free, 2, 0))
    # Every free point gets a symbol of its own, so that it pairs with nothing.
    pairs_inside_sets = autocorrelation(np.where(is_free, alphabet + np.cumsum(is_free), marker))
    return int((all_pairs - pairs_inside_sets)[1:].min())
