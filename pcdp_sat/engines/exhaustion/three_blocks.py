"""Three blocks, n = 3k + 2, index k: choose the small block, and solve for the other two."""

from collections.abc import Iterator

import numpy as np

from pcdp_sat.bounds.arguments import THREE_BLOCKS
from pcdp_sat.designs.answer import Bound
from pcdp_sat.engines.exhaustion.three_blocks_kernel import Search, try_small_blocks
from pcdp_sat.support.arrays import Ints

_SCALE = 1 << 12
_STEPS = 100_000


def decide(n: int) -> Iterator[int | Bound | Ints]:
    """Yields the steps taken, every so often, and at last a bound or a sequence."""
    k, points = n // 3, np.arange(n)
    angles = 2 * np.pi * np.outer(points, points[1 : n // 2 + 1]) / n
    # Rounding moves a sum of k roots by less than k, which the radius allows for.
    radii = (np.sqrt(4 * (k + 1) / 3) + k - np.arange(k + 1)) * _SCALE + k
    units = points[np.gcd(points, n) == 1]
    search = Search(
        roots=np.rint(np.stack([np.cos(angles), np.sin(angles)], 2) * _SCALE).astype(np.int64),
        radii_squared=np.ceil(radii**2).astype(np.int64),
        point_images=1 << np.outer(points, units) % n,
        chosen=np.full(k + 1, -1),
        sums=np.zeros((k + 1, n // 2, 2), np.int64),
        images=np.zeros((k + 1, len(units)), np.int64),
        basis=np.zeros(n, np.int64),
    )
    size = 0
    while size >= 0:
        size, small, large = try_small_blocks(search, size, _STEPS)
        if large:
            yield (small >> points & 1) + 2 * (large >> points & 1)
            return
        yield _STEPS
    yield THREE_BLOCKS.gives(k + 1, f"no block of {k} points extends to a design of index {k}")
