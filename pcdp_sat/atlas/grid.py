"""A grid, and the order in which its cells get their first turn.

Splitting a block never raises the index, and nor does leaving out a sequence. So among the cells
with the same n and the same floor(n/m), a *chain*, the search begins with the most sequences and
the fewest channels. A success then settles many of the rest.
"""

from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from pcdp_sat.atlas.cells import Cell
from pcdp_sat.atlas.places import Place
from pcdp_sat.atlas.store import Store
from pcdp_sat.atlas.turns import Outcome, Turn, Visit
from pcdp_sat.designs.sequence_set import refuse_if_too_large
from pcdp_sat.engines.scopes import MAX_SEARCH_LENGTH
from pcdp_sat.support.errors import InputError

MAX_CELLS = 1_000_000


@dataclass(frozen=True)
class Grid:
    lengths: Sequence[int]
    block_counts: Sequence[int]
    counts: Sequence[int]

    def __post_init__(self) -> None:
        axes = self.lengths, self.block_counts, self.counts
        if not all(axis and axis[0] >= 1 for axis in axes) or self.lengths[-1] > MAX_SEARCH_LENGTH:
            raise InputError(
                f"a grid needs m >= 1, a count >= 1, and n from 1 to {MAX_SEARCH_LENGTH:,}"
            )
        if self.counts[-1] > 1:
            refuse_if_too_large(self.lengths[-1], self.counts[-1])
        if not 0 < len(self) <= MAX_CELLS:
            raise InputError(
                f"a grid needs 1 to {MAX_CELLS:,} cells with m <= n, not {len(self):,}"
            )

    def __len__(self) -> int:
        block_counts = np.array(self.block_counts[:MAX_SEARCH_LENGTH])
        pairs = np.searchsorted(block_counts, np.array(self.lengths), "right").sum()
        return int(pairs) * len(self.counts)

    def chains(self) -> Iterator[deque[Place]]:
        block_counts = self.block_counts[:MAX_SEARCH_LENGTH]
        pairs = (
            (n, m) for n in self.lengths for m in block_counts[: bisect_right(block_counts, n)]
        )
        for (n, _), chain in groupby(pairs, lambda pair: (pair[0], pair[0] // pair[1])):
            columns = [m for _, m in chain]
            yield deque(Place(n, m, count) for count in reversed(self.counts) for m in columns)


class Chains:
    """An agenda that visits each cell once, and has one cell of a chain under way at a time."""

    def __init__(
        self, grid: Grid, store: Store, seconds_for: Callable[[Cell | None], float | None]
    ) -> None:
        """`seconds_for` gives the time for an open cell, or None if it has had its time."""
        self._store, self._seconds_for = store, seconds_for
        self._waiting = grid.chains()
        self._begun: list[deque[Place]] = []
        self._busy: dict[Place, deque[Place]] = {}

    def take(self) -> Turn | Visit | None:
        chain = self._begun.pop() if self._begun else next(self._waiting, None)
        if chain is None:
            return None
        place = chain.popleft()
        stored = self._store.get(place)
        cell = self._store.best_for(place)
        seconds = self._seconds_for(stored)
        if seconds is not None and (not cell or cell.is_open):
            self._busy[place] = chain
            return Turn(place, cell, seconds)
        assert cell
        if not stored or stored.answer.index != cell.answer.index:
            self._store.save(cell)
        self._go_on(chain)
        return Visit.of(place, cell.answer.status)

    def hand_back(self, turn: Turn, outcome: Outcome | None) -> None:
        self._go_on(self._busy.pop(turn.place))

    def _go_on(self, chain: deque[Place]) -> None:
        if chain:
            self._begun.append(chain)
