"""From the values that a file lists to its hops: end markers and flat sets."""

from collections.abc import Sequence
from typing import TypeVar

from pcdp_sat.support.errors import InputError

_Hop = TypeVar("_Hop")
Rows = Sequence[Sequence[_Hop]]


def joined_rows(rows: Rows[_Hop]) -> Sequence[_Hop]:
    return rows[0] if len(rows) == 1 else [hop for row in rows for hop in row]


def split_evenly(hops: Sequence[_Hop], count: int, marker: _Hop | None) -> Rows[_Hop]:
    """A flat array may have an end marker in each sequence, or one after them all."""
    length, rest = divmod(len(hops), count)
    rows = [hops[i * length : (i + 1) * length] for i in range(min(count, len(hops)))]
    if marker is None:
        if rest:
            raise InputError(f"--count is {count}, which does not divide the {len(hops)} hops")
        return rows
    if not rest and all(marker in row for row in rows):
        return [up_to_marker(row, marker) for row in rows]
    return split_evenly(up_to_marker(hops, marker), count, None)


def up_to_marker(hops: Sequence[_Hop], marker: _Hop | None) -> Sequence[_Hop]:
    if marker is None:
        return hops
    if marker not in hops:
        raise InputError(f"the end marker {marker} is not in the list")
    end = hops.index(marker)
    if not end:
        raise InputError(f"the list starts with the end marker {marker}, so it has no hops")
    return hops[:end]
