"""Listing the columns that a group allows, in steps short enough to heed the time limit."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pcdp_sat.engines.exact_cover.kernel import column_options
from pcdp_sat.engines.symmetries.matrix_groups import least_seconds
from pcdp_sat.engines.threads import Threads
from pcdp_sat.support.arrays import Ints

_MAX_ITEMS_LISTED = 120_000_000
"""A group whose options cover more items in all is left out: one pass over them takes a second."""
_COMPARISONS_AT_ONCE = 1 << 24
"""Checking a column compares each of its items with every other."""
_PIECES_AT_ONCE = 64
_BUCKET_BITS = 6
"""Long lists are sorted in buckets, by so many of the top bits of their keys."""
_LONG_LIST = 1 << 20


class Options(NamedTuple):
    columns: Ints
    items: Ints
    """For each column, those that its orbit covers."""

    def at(self, places: Ints) -> "Options":
        return Options(self.columns[places], self.items[places])

    @staticmethod
    def joined(pieces: Sequence["Options"]) -> "Options":
        return Options(*map(np.concatenate, zip(*pieces, strict=True)))


def list_options(group: Ints, item_of: Ints, sizes: Ints, threads: Threads) -> Options | None:
    """List one column for each way to cover items. None if there are too many, or time runs out."""
    rows, _, n = item_of.shape
    total, pairs = n ** (rows - 2), rows * (rows - 1) // 2
    step = min(total, _COMPARISONS_AT_ONCE // pairs**2)
    starts = [(s, first) for s in least_seconds(group, n) for first in range(0, total, step)]

    def piece_from(start: tuple[int, int]) -> Options:
        second, first = start
        tried = min(step, total - first)
        piece = Options(*column_options(second, first, tried, group, item_of, sizes))
        if len(group) > 1 or second:
            return piece
        # Without a hole, adding constants to the rows makes one column zero.
        return piece.at(np.flatnonzero(~piece.columns.any(axis=1)))

    pieces: list[Options] = []
    for done in range(0, len(starts), _PIECES_AT_ONCE):
        batch = starts[done : done + _PIECES_AT_ONCE]
        listed = threads.run(piece_from, batch, step // 8)
        pieces += listed
        if len(listed) < len(batch) or sum(p.items.size for p in pieces) > _MAX_ITEMS_LISTED:
            return None
    if len(group) == 1:
        return Options.joined(pieces)
    return _distinct(Options.joined(pieces), len(sizes), threads)


def _distinct(options: Options, items: int, threads: Threads) -> Options | None:
    """Keep the first of the options that cover the same items, which would multiply the search."""
    count, item_keys = len(options.items), np.random.PCG64(0).random_raw(items)
    stretches = [options.items[at : at + _LONG_LIST] for at in range(0, count + 1, _LONG_LIST)]
    summed = threads.run(lambda some: sum(item_keys[i] for i in some.T), stretches, count)
    if len(summed) < len(stretches):
        return None
    keys = np.hstack(summed)
    bits = _BUCKET_BITS if count > _LONG_LIST else 1
    bucket_of = (keys >> np.uint64(64 - bits)).astype(np.uint8)

    def distinct_in(bucket: int) -> Options:
        places = np.flatnonzero(bucket_of == bucket)
        return options.at(places[np.unique(keys[places], return_index=True)[1]])

    buckets = threads.run(distinct_in, range(1 << bits), count)
    return Options.joined(buckets) if len(buckets) == 1 << bits else None
