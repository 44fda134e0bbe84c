"""Solving a grid of cells."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from pcdp_sat.atlas.budget import check_budget, spend
from pcdp_sat.atlas.cells import Cell
from pcdp_sat.atlas.grid import Chains, Grid
from pcdp_sat.atlas.loading import Values, increasing, load_cells
from pcdp_sat.atlas.places import Place
from pcdp_sat.atlas.pools import cluster_pool, local_pool
from pcdp_sat.atlas.store import Store
from pcdp_sat.atlas.turns import Searcher, Visit, take_turns
from pcdp_sat.designs.answer import CellAnswer, Status
from pcdp_sat.designs.records import Record, record
from pcdp_sat.support.clock import TIMED_OUT
from pcdp_sat.support.effort import Effort, takes_effort
from pcdp_sat.writing.destinations import check_writable

_TALLIED = (Status.OPTIMAL, Status.FOUND, Status.UNKNOWN)
_INTERRUPTED = "Ctrl-C ended the run, so only the cells that it reached are counted. None is lost."


@dataclass(frozen=True, repr=False)
class GridResult:
    size: int
    visits: tuple[Visit, ...]
    interrupted: bool
    _read_cells: Callable[[], list[CellAnswer]]
    timed_out: bool = False

    @cached_property
    def cells(self) -> list[CellAnswer]:
        """The answers, by n, m and count."""
        return self._read_cells()

    def to_record(self) -> Record:
        counts = Counter(visit.status for visit in self.visits)
        return record(
            "grid",
            cells=self.size,
            **{str(status): counts[status] for status in _TALLIED},
            worked_on=sum(visit.searched for visit in self.visits),
            timed_out=self.timed_out,
            failures=[f"cell {v.place} failed: {v.error}" for v in self.visits if v.error],
        )

    def __repr__(self) -> str:
        fields = self.to_record()
        tally = ", ".join(f"{fields[status]} {status}" for status in _TALLIED)
        worked = f"{fields['worked_on']} needed work in this run"
        summary = f"{len(self.visits)} of {self.size} cells: {tally}. {worked}."
        remarks = [_INTERRUPTED] if self.interrupted else [TIMED_OUT] * self.timed_out
        return "\n".join([*fields["failures"], summary, *remarks])


@takes_effort
def solve_grid(
    n: Values,
    m: Values = None,
    *,
    count: Values = 1,
    budget: float | None = None,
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
    With a count above 1, it stands for the sets of so many sequences on m channels.

    The time limit is for each cell, and each worker is a process. Inside a `multiprocessing.Pool`,
    which may start none, the cells are taken in turn.

    Args:
        n: The lengths: one, a range or a list.
        m: The numbers of blocks, likewise. The default is all.
        count: The numbers of sequences, likewise. The default is 1.
        budget: Seconds on the clock for the whole run. The open cells take turns, and those whose
            search comes nearest get the most. The time limit is then that of a turn.
        store: A file in which each cell is kept as it is done, so that a run can be resumed.
        use_atlas: Start from the shipped designs and bounds.
        scheduler: The address of a Dask cluster to run on.
        method: "auto", "construct", "stored", "search", "sat" or "cpsat", as for `find`.
        $effort
        progress: It is given the `n`, `m`, `count` and `status` of a cell after each turn.

    Returns:
        A result whose `cells` are the answers, by n, m and count. Its `visits` say what became
        of each cell in this run, and `interrupted` whether Ctrl-C ended it. It has `timed_out` if
        the time limit or the budget cut the search of any cell short.

    Raises:
        InputError: If the grid is empty or too large, or the store is damaged.
        RunError: If the store cannot be written, or the cluster is lost.

    Examples:
        >>> from pcdp_sat import solve_grid
        >>> [cell.index for cell in solve_grid(range(9, 12), 3).cells]
        [3, 3, 3]
    """
    grid = Grid(increasing("n", n), increasing("m", m), increasing("the count", count))
    effort = Effort(method, time_limit, seed, workers)
    if budget is not None:
        check_budget(budget, effort)
    if store:
        check_writable(Path(store))
    searcher = Searcher(effort, use_atlas)
    visits, kept, is_finished = dict[Place, Visit](), list[CellAnswer](), False
    timed_out = False

    def seconds_for(cell: Cell | None) -> float | None:
        return None if cell and cell.seconds >= time_limit > 0 else time_limit

    with (
        suppress(KeyboardInterrupt),
        cluster_pool(scheduler) if scheduler else local_pool(effort.threads) as pool,
        Store(Path(store) if store else None, create=True) as opened,
    ):
        opened.verify()
        run: Iterator[Visit]
        if budget:
            run = spend(budget, grid, searcher, opened, pool)
        else:
            run = take_turns(Chains(grid, opened, seconds_for), searcher, opened, pool)
        try:
            for visit in run:
                visits[visit.place] = visit.after(visits.get(visit.place))
                timed_out |= visit.timed_out
                if progress:
                    progress(visit)
            # A cell may have taken over a design since its last turn.
            for place, visit in visits.items():
                if visit.is_open and (cell := opened.get(place)):
                    visits[place] = Visit.of(place, cell.answer.status, visit.searched)
            is_finished = True
        finally:
            if not store:
                kept += (cell.answer for cell in opened.cells())

    def cells() -> list[CellAnswer]:
        if store:
            return load_cells(store, n=grid.lengths, m=grid.block_counts, count=grid.counts)
        return kept

    return GridResult(len(grid), tuple(visits.values()), not is_finished, cells, timed_out)
