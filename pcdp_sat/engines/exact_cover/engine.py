"""Difference matrices by exact cover, with many symmetry groups taking turns."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import combinations, count
from typing import NamedTuple

import numpy as np

from pcdp_sat.designs.derivation import Derivation, searched
from pcdp_sat.designs.ingredients import DifferenceMatrix, matrix_name
from pcdp_sat.designs.matrix_request import Matrix
from pcdp_sat.engines.exact_cover.bands import bands
from pcdp_sat.engines.exact_cover.kernel import (
    CUT_SHORT,
    EXHAUSTED,
    SOLVED,
    exact_cover,
    start_backtracking,
)
from pcdp_sat.engines.exact_cover.options import list_options
from pcdp_sat.engines.symmetries.matrix_groups import (
    candidate_groups,
    develop,
    item_orbits,
    least_seconds,
)
from pcdp_sat.engines.threads import Threads
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.clock import Deadline
from pcdp_sat.support.errors import InputError

_MAX_COLUMNS = 1 << 27
_MAX_ORDER = 4096
_MAX_STORED_OPTIONS = 20_000_000
_FIRST_RUN = 200_000
_LONGEST_RUN = 30_000_000
_RUN_PER_OPTION = 40
_RUNS_AT_ONCE = 4
_BAND_SHARE = 400
_WORK_BETWEEN_LOOKS = 2_000_000
"""A long run looks at the clock after so much work."""


class Found(NamedTuple):
    matrix: Matrix | None
    """None means that there is no such matrix, and the derivation says why."""
    derivation: Derivation


@dataclass(eq=False)
class _Trial:
    """One group or band, with the columns that it allows."""

    group: Ints
    columns: Ints
    options: Ints
    items: int
    share: int
    is_band: bool = False
    spent: int = 0


class _Run(NamedTuple):
    trial: _Trial
    work: int
    seed: int

    def search(self, deadline: Deadline) -> tuple[int, Ints]:
        """Return how the run ended and, if it is SOLVED, the options chosen."""
        options, work = self.trial.options, self.work
        state = start_backtracking(len(options), self.trial.items, self.seed)
        ending, depth, top = CUT_SHORT, 0, 0
        while ending == CUT_SHORT and work > 0 and not deadline.passed:
            part = min(work, _WORK_BETWEEN_LOOKS)
            ending, depth, top, left = exact_cover(options, state, depth, top, part)
            work -= part - left
        return ending, state.chosen[1 : depth + 1]


def _plan(trials: list[_Trial], seeds: Iterator[int]) -> list[_Run]:
    """The next restarts. A larger group leaves a smaller search, so it gets a larger share."""
    runs: list[_Run] = []
    while trials and len(runs) < _RUNS_AT_ONCE:
        trial = min(trials, key=lambda trial: trial.spent // trial.share)
        shortest = max(_FIRST_RUN, _RUN_PER_OPTION * len(trial.options))
        runs.append(_Run(trial, max(min(trial.spent, _LONGEST_RUN), shortest), next(seeds)))
        trial.spent += runs[-1].work
    return runs


def refuse_if_too_large(n: int, rows: int) -> None:
    if n > _MAX_ORDER or n ** (rows - 1) > _MAX_COLUMNS:
        raise InputError(
            f"the search by exact cover takes n <= {_MAX_ORDER} and "
            f"n^(rows - 1) <= {_MAX_COLUMNS:,}, not n = {n} with {rows} rows. "
            "--method construct tries the constructions alone"
        )


def _enter(group: Ints, n: int, hole: int, threads: Threads) -> _Trial | None:
    item_of, sizes = item_orbits(group, n, hole)
    listed = list_options(group, item_of, sizes, threads)
    return listed and _Trial(group, *listed, len(sizes), len(group) ** 2)


def _band_trials(n: int, hole: int) -> Iterator[_Trial]:
    trivial = np.array([[1, 0, 1, 2, 3]])
    item_of, sizes = item_orbits(trivial, n, hole)
    for columns in bands(n):
        pairs = combinations(range(4), 2)
        options = np.column_stack([item_of[r, s, columns[:, s] - columns[:, r]] for r, s in pairs])
        kept = options.min(axis=1) >= 0
        yield _Trial(
            trivial, columns[kept], options[kept].astype(np.int16), len(sizes), _BAND_SHARE, True
        )


def search_matrices(
    n: int, rows: int, hole: int, seed: int, threads: Threads
) -> Iterator[Found | int]:
    """Yield each matrix as it is found and, between them, the work done."""
    name, seeds = matrix_name(n, rows, hole), count(seed << 24)
    groups = candidate_groups(n, rows, hole, seed)
    trials = list(_band_trials(n, hole)) if rows == 4 else []
    entering_work, running_work = _FIRST_RUN * len(trials) * 4, 0
    while True:
        has_room = sum(len(trial.options) for trial in trials) < _MAX_STORED_OPTIONS
        if has_room and (not trials or 4 * entering_work <= running_work):
            group = next(groups, None)
            if group is None and not trials:
                return
            if group is not None and (trial := _enter(group, n, hole, threads)):
                trials.append(trial)
            listing = 0 if group is None else 2 * n ** (rows - 2) * len(least_seconds(group, n))
            entering_work += listing + _FIRST_RUN // 4
            yield listing
        runs = _plan(trials, seeds)
        work = sum(run.work for run in runs)
        search = partial(_Run.search, deadline=threads.deadline)
        results = threads.run(search, runs, work, lambda result: result[0] == SOLVED)
        for (trial, _, _), (ending, options) in zip(runs, results, strict=False):
            if ending == SOLVED:
                matrix = develop(trial.columns[options], trial.group, n)
                where = (
                    "near a line" if trial.is_band else f"under a group of order {len(trial.group)}"
                )
                derivation = searched(name, f"exact cover {where}", seed)
                yield Found(DifferenceMatrix(n, matrix, hole), derivation)
            elif ending == EXHAUSTED and trial in trials:
                trials.remove(trial)
                if len(trial.group) == 1 and not trial.is_band:
                    yield Found(None, Derivation(name, "an exhaustive search finds none"))
        running_work += work
        yield work
