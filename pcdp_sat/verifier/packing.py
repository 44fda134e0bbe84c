"""Is it a partitioned cyclic difference packing, and is it the one claimed?"""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from pcdp_sat.support.arrays import Ints, integer_array
from pcdp_sat.support.errors import InvalidDesignError
from pcdp_sat.verifier.correlation import autocorrelation

_PAIRS_SHOWN = 12


def check_partition(blocks: Iterable[Iterable[int]], n: int | None = None) -> Ints:
    """Check that the blocks partition Z_n, and return the block number of each point."""
    rows = [list(block) for block in blocks]
    sizes = [len(row) for row in rows]
    if 0 in sizes:
        raise InvalidDesignError(f"block {sizes.index(0)} is empty")
    points = integer_array("the points", [point for row in rows for point in row])
    n = len(points) if n is None else n
    owners = np.repeat(np.arange(len(rows)), sizes)
    order = np.argsort(points, kind="stable")
    points, owners = points[order], owners[order]

    faults = []
    repeats = np.flatnonzero(points[1:] == points[:-1])
    if len(repeats):
        at = repeats[0]
        faults.append(
            f"point {points[at]} is repeated, in blocks {owners[at]} and {owners[at + 1]}"
        )
    is_inside = (points >= 0) & (points < n)
    outside = points[~is_inside]
    if len(outside):
        faults.append(f"point {outside[0]} is outside 0..{n - 1}")
    present = points[is_inside & (np.diff(points, prepend=-1) > 0)]
    if len(present) < n:
        faults.append(f"point {np.sum(present == np.arange(len(present)))} is missing")
    if faults:
        raise InvalidDesignError("; ".join(faults))
    return owners


def check_sequence(sequence: Ints) -> Ints:
    """Check that the symbols are 0..m-1 and that each occurs. Return the block sizes."""
    if sequence.min() < 0 or sequence.max() >= len(sequence):
        symbol = sequence.min() if sequence.min() < 0 else sequence.max()
        raise InvalidDesignError(f"the symbols must be 0..m-1, each used, but {symbol} occurs")
    sizes = np.bincount(sequence)
    if sizes.min() == 0:
        raise InvalidDesignError(f"block {sizes.argmin()} is empty")
    return sizes


def measure_index(sequence: Ints) -> tuple[int, int | None]:
    """The index, and the least difference that occurs so often."""
    counts = autocorrelation(sequence)[1:]
    if len(counts) == 0:
        return 0, None
    return int(counts.max()), int(counts.argmax()) + 1


def check_difference(sequence: Ints, difference: int, index: int) -> None:
    """Check that this difference occurs inside blocks at most `index` times."""
    starts = np.flatnonzero(sequence == np.roll(sequence, -difference))
    if len(starts) > index:
        pairs = [f"({x}, {(x + difference) % len(sequence)})" for x in starts[:_PAIRS_SHOWN]]
        if len(starts) > _PAIRS_SHOWN:
            pairs.append("...")
        raise InvalidDesignError(
            f"difference {difference} occurs {len(starts)} times, more than {index}: "
            + ", ".join(pairs)
        )


def check_size_multiset(sequence: Ints, claimed: Sequence[int]) -> None:
    """Check the block sizes, in any order."""
    actual, wanted = Counter(np.bincount(sequence).tolist()), Counter(claimed)
    for size in sorted(actual | wanted):
        if actual[size] != wanted[size]:
            raise InvalidDesignError(f"{actual[size]} blocks have size {size}, not {wanted[size]}")


def check_symmetry(sequence: Ints, a: int, b: int, images: Sequence[int]) -> None:
    """Check that x -> ax + b takes each block i to block images[i]."""
    n = len(sequence)
    moved = sequence[(a % n * np.arange(n) + b % n) % n]
    wrong = np.flatnonzero(moved != np.asarray(images)[sequence])
    if len(wrong):
        raise InvalidDesignError(f"x -> {a}x + {b} takes point {wrong[0]} to the wrong block")
