"""Solving a grid of cells (n, m).

Splitting a block never raises the index. So among the cells with the same n and the same
floor(n/m), a *chain*, the search goes by increasing m, and its first success settles the rest.
"""

from bisect import bisect_right
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np

from pcdp_sat.atlas.cells import Values, increasing, load_cells
from pcdp_sat.atlas.pools import Pool, cluster_pool, local_pool
from pcdp_sat.atlas.store import Cell, Store
from pcdp_sat.constructions.planner import split_plan
from pcdp_sat.constructions.recipe import Plan, Recipe
from pcdp_sat.designs.answer import Answer, Status
from pcdp_sat.designs.records import Record, record
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.scopes import MAX_SEARCH_LENGTH
from pcdp_sat.problems.pipeline import blank_answer, solve
from pcdp_sat.problems.sequences import SequenceProblem
from pcdp_sat.support.effort import Effort, takes_effort
from pcdp_sat.support.errors import InputError

MAX_CELLS = 1_000_000
_TALLIED = (Status.OPTIMAL, Status.FOUND, Status.UNKNOWN)


class Visit(NamedTuple):
    """What became of one cell in this run."""

    n: int
    m: int
    status: Status
    searched: bool = False
    error: str = ""


@dataclass(frozen=True, repr=False)
class GridResult:
    size: int
    visits: tuple[Visit, ...]
    _read_cells: Callable[[], list[Answer]]

    @cached_property
    def cells(self) -> list[Answer]:
        """The answers, by n and then m."""
        return self._read_cells()

    @property
    def interrupted(self) -> bool:
        return len(self.visits) < self.size

    def to_record(self) -> Record:
        counts = Counter(visit.status for visit in self.visits)
        return record(
            "grid",
            cells=self.size,
            **{str(status): counts[status] for status in _TALLIED},
            worked_on=sum(visit.searched for visit in self.visits),
            failures=[f"cell ({v.n}, {v.m}) failed: {v.error}" for v in self.visits if v.error],
        )

    def __repr__(self) -> str:
        fields = self.to_record()
        tally = ", ".join(f"{fields[status]} {status}" for status in _TALLIED)
        worked = f"{fields['worked_on']} needed work in this run"
        summary = f"{len(self.visits)} of {self.size} cells: {tally}. {worked}."
        return "\n".join([*fields["failures"], summary])


@takes_effort
def solve_grid(
    n: Values,
    m: Values = None,
    *,
    store: str | Path | None = None,
    use_atlas: bool = True,
    scheduler: str | None = None,
    method: str = "auto",
    time_limit: float = 10,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[Visit], None] | None = None,
) -> GridResult:
    """Find the best design for each cell (n, m) of a grid, with m <= n.

    A cell (n, m) stands for the partitions of Z_n into m blocks. Its answer has the least known
    index, which is the most times that a difference occurs inside blocks, and a lower bound.
    The time limit is for each cell, and each worker is a process. Inside a `multiprocessing.Pool`,
    which may start none, the cells are taken in turn.

    Args:
        n: The lengths: one, a range or a list.
        m: The numbers of blocks, likewise. The default is all.
        store: A file in which each cell is kept as it is done, so that a run can be resumed.
        use_atlas: Start from the shipped designs and bounds.
        scheduler: The address of a Dask cluster to run on.
        method: "auto", "construct", "stored", "search", "sat" or "cpsat", as for `find`.
        $effort
        progress: It is given the `n`, `m` and `status` of each cell that is done.

    Returns:
        A result whose `cells` are the answers, by n and then m. Its `visits` say what became of
        each cell in this run, and `interrupted` whether Ctrl-C ended it.

    Raises:
        InputError: If the grid is empty or too large, or the store is damaged.
        RunError: If the store cannot be written, or the cluster is lost.

    Examples:
        >>> from pcdp_sat import solve_grid
        >>> [cell.index for cell in solve_grid(range(9, 12), 3).cells]
        [3, 3, 3]
    """
    grid = Grid(
        increasing("n", n), increasing("m", m), Effort(method, time_limit, seed, workers), use_atlas
    )
    visits, kept = list[Visit](), list[Answer]()
    with (
        suppress(KeyboardInterrupt),
        cluster_pool(scheduler) if scheduler else local_pool(grid.effort.threads) as pool,
        Store(Path(store) if store else None, create=True) as opened,
    ):
        try:
            for visit in visit_cells(grid, opened, pool):
                visits.append(visit)
                if progress:
                    progress(visit)
        finally:
            if not store:
                kept += (cell.answer for cell in opened.cells())

    def cells() -> list[Answer]:
        return load_cells(store, n=grid.lengths, m=grid.block_counts) if store else kept

    return GridResult(len(grid), tuple(visits), cells)


@dataclass(frozen=True)
class Grid:
    lengths: Sequence[int]
    block_counts: Sequence[int]
    effort: Effort
    use_atlas: bool = True

    def __post_init__(self) -> None:
        lengths, counts = self.lengths, self.block_counts
        if (
            not (lengths and counts)
            or min(lengths[0], counts[0]) < 1
            or lengths[-1] > MAX_SEARCH_LENGTH
        ):
            raise InputError(f"a grid needs m >= 1, and n from 1 to {MAX_SEARCH_LENGTH:,}")
        if not 0 < len(self) <= MAX_CELLS:
            raise InputError(
                f"a grid needs 1 to {MAX_CELLS:,} cells with m <= n, not {len(self):,}"
            )

    def __len__(self) -> int:
        counts = self.block_counts[:MAX_SEARCH_LENGTH]
        return int(np.searchsorted(np.array(counts), np.array(self.lengths), "right").sum())

    def chains(self) -> Iterator[deque[tuple[int, int]]]:
        counts = self.block_counts[:MAX_SEARCH_LENGTH]
        cells = ((n, m) for n in self.lengths for m in counts[: bisect_right(counts, n)])
        return (deque(chain) for _, chain in groupby(cells, lambda c: (c[0], c[0] // c[1])))

    def search(self, n: int, m: int, start: Answer | None) -> Answer:
        recipe = None
        if start and start.design and start.derivation:
            recipe = Recipe.ready(start.design, start.derivation)
        problem = SequenceProblem(
            Request.of(n, m),
            use_atlas=self.use_atlas,
            start=recipe,
            known_bound=start.bound if start else None,
        )
        return solve(problem, replace(self.effort, workers=1))


def visit_cells(grid: Grid, store: Store, pool: Pool) -> Iterator[Visit]:
    """Visit every cell once, committing each to the store as soon as it is done."""
    store.verify()
    waiting = grid.chains()
    resumed: deque[deque[tuple[int, int]]] = deque()
    running: dict[Future[Answer], deque[tuple[int, int]]] = {}
    while True:
        while len(running) < pool.slots() and (
            chain := resumed.pop() if resumed else next(waiting, None)
        ):
            while chain and _is_done(cell := _known(store, *chain[0]), grid):
                assert cell
                yield Visit(*chain.popleft(), cell.answer.status)
            if chain:
                running[pool.submit(grid.search, *chain[0], cell.answer if cell else None)] = chain
        if not running:
            return
        for future in pool.finished(running):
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
    if not (parent and (design := parent.answer.design) and parent.answer.derivation):
        return cell
    if cell and cell.answer.design and cell.answer.design.index <= design.index:
        return cell
    ready = Recipe.ready(design, parent.answer.derivation)
    plan = split_plan(Plan(n, design.m, design.index, n, ready), m)
    problem = SequenceProblem(Request.of(n, m), use_atlas=False)
    inherited = Cell(blank_answer(problem, plan.build(), plan.derivation), 0)
    # A cell that is still to be searched is not stored yet, so a stored cell is a finished one.
    return store.save(inherited) if cell or inherited.answer.status is Status.OPTIMAL else inherited
