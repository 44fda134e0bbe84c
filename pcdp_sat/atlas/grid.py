"""Solving a grid of cells (n, m).

Splitting a block never raises the index. So among the cells with the same n and the same
floor(n/m), a *chain*, the search goes by increasing m, and its first success settles the rest.
"""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from pcdp_sat.atlas.pools import Pool
from pcdp_sat.atlas.store import Cell, Store
from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.constructions import split
from pcdp_sat.designs.answer import Answer, Status, judge
from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.designs.derivation import SPLITTING, Derivation, pcdp_name
from pcdp_sat.errors import InputError
from pcdp_sat.finder import Request, solve
from pcdp_sat.search.effort import Effort
from pcdp_sat.search.portfolio import MAX_SEARCH_LENGTH

MAX_CELLS = 1_000_000


class Visit(NamedTuple):
    """What became of one cell in this run."""

    n: int
    m: int
    status: Status
    searched: bool = False
    error: str = ""


@dataclass(frozen=True)
class Grid:
    lengths: range
    block_counts: range
    effort: Effort
    use_atlas: bool = True

    def __post_init__(self) -> None:
        if min(self.lengths[0], self.block_counts[0]) < 1 or self.lengths[-1] > MAX_SEARCH_LENGTH:
            raise InputError(f"a grid needs m >= 1, and n from 1 to {MAX_SEARCH_LENGTH:,}")
        if not 0 < len(self) <= MAX_CELLS:
            raise InputError(
                f"a grid needs 1 to {MAX_CELLS:,} cells with m <= n, not {len(self):,}"
            )

    def __len__(self) -> int:
        return sum(len(self._row(n)) for n in self.lengths)

    def _row(self, n: int) -> range:
        return range(self.block_counts.start, min(self.block_counts.stop, n + 1))

    def chains(self) -> Iterator[deque[tuple[int, int]]]:
        cells = ((n, m) for n in self.lengths for m in self._row(n))
        return (deque(chain) for _, chain in groupby(cells, lambda c: (c[0], c[0] // c[1])))

    def search(self, n: int, m: int, start: Answer | None) -> Answer:
        request = Request(Constraints.of(n, m), use_atlas=self.use_atlas)
        return solve(request, replace(self.effort, workers=1), start)


def solve_grid(grid: Grid, store: Store, pool: Pool) -> Iterator[Visit]:
    """Visit every cell once, committing each to the store as soon as it is done."""
    store.verify()
    waiting, resumed = grid.chains(), deque[deque[tuple[int, int]]]()
    running: dict[Future[Answer], deque[tuple[int, int]]] = {}
    while True:
        while len(running) < pool.slots and (
            chain := resumed.pop() if resumed else next(waiting, None)
        ):
            while chain and _is_done(cell := _known(store, *chain[0]), grid):
                assert cell
                yield Visit(*chain.popleft(), cell.answer.status)
            if chain:
                running[pool.submit(grid.search, *chain[0], cell.answer if cell else None)] = chain
        if not running:
            return
        for future in wait(running, return_when=FIRST_COMPLETED).done:
            chain = running.pop(future)
            n, m = chain.popleft()
            if error := future.exception():
                yield Visit(n, m, Status.UNKNOWN, True, str(error) or type(error).__name__)
            else:
                seconds = grid.effort.time_limit if grid.effort.searches else 0
                cell = store.save(Cell(future.result(), seconds))
                yield Visit(n, m, cell.answer.status, True)
            if chain:
                resumed.append(chain)


def _is_done(cell: Cell | None, grid: Grid) -> bool:
    return cell is not None and (
        cell.answer.status is Status.OPTIMAL or cell.seconds >= grid.effort.time_limit > 0
    )


def _known(store: Store, n: int, m: int) -> Cell | None:
    """The stored cell, after it has taken over any better design with fewer blocks."""
    cell = store.get(n, m)
    if cell and cell.answer.status is Status.OPTIMAL:
        return cell
    parent = store.best_with_fewer_blocks(n, m)
    if not (parent and parent.answer.design and parent.answer.derivation):
        return cell
    if cell and cell.answer.design and cell.answer.design.index <= parent.answer.design.index:
        return cell
    design, bound = split(parent.answer.design, m), plain_bound(n, m)
    derivation = Derivation(pcdp_name(n, m, design.index), SPLITTING, (parent.answer.derivation,))
    inherited = Cell(Answer(n, m, judge(design, bound, n), bound, design, derivation), 0)
    # A cell that is still to be searched is not stored yet, so a stored cell is a finished one.
    return store.save(inherited) if cell or inherited.answer.status is Status.OPTIMAL else inherited
