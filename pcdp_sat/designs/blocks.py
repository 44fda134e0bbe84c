"""Rearranging the blocks of a sequence. None of this raises the index."""

from collections.abc import Sequence

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError


def compact(labels: Ints) -> Ints:
    """Renumber non-negative labels as 0..m-1, keeping their order."""
    numbers: Ints = np.cumsum(np.bincount(labels) > 0) - 1
    return numbers[labels]


def ranks(sequence: Ints) -> Ints:
    """How many earlier points have the same symbol."""
    sizes = np.bincount(sequence)
    rank = np.empty_like(sequence)
    starts = np.repeat(np.cumsum(sizes) - sizes, sizes)
    rank[np.argsort(sequence, kind="stable")] = np.arange(len(sequence)) - starts
    return rank


def split_blocks(table: Ints, m: int) -> Ints:
    """Halve the largest blocks until there are m, numbered 0..m-1. The rows of a set share them."""
    if m > table.size:
        raise InputError(f"{table.size} points cannot fill {m} blocks")
    sequence = compact(table.ravel())
    while len(sizes := np.bincount(sequence)) < m:
        halved = np.argsort(-sizes, kind="stable")[: m - len(sizes)]
        halved = halved[2 * sizes[halved] > max(sizes.max(), 2)]
        new_symbol = np.arange(len(sizes))
        new_symbol[halved] = np.arange(len(sizes), len(sizes) + len(halved))
        sequence = np.where(ranks(sequence) % 2, new_symbol[sequence], sequence)
    return sequence.reshape(table.shape)


def matched_by_size(sizes: Ints, wanted: Sequence[int]) -> Ints:
    """New symbols for blocks of these sizes: the smallest gets that of the smallest wanted."""
    symbols = np.empty(len(wanted), np.int64)
    symbols[np.argsort(sizes, kind="stable")] = np.argsort(wanted, kind="stable")
    return symbols


def sequence_of(blocks: Ints) -> Ints:
    """The sequence of equally large blocks, given as rows. A point left out gets -1."""
    sequence = np.full(blocks.size, -1)
    sequence[blocks] = np.arange(len(blocks))[:, None]
    return sequence
