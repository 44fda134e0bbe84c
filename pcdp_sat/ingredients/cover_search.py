"""Difference matrices by exact cover, with many symmetry groups taking turns."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from pcdp_sat.arrays import Ints
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.ingredients import DifferenceMatrix, matrix_name
from pcdp_sat.errors import InputError
from pcdp_sat.ingredients.groups import candidate_groups, develop, item_orbits
from pcdp_sat.ingredients.request import Found
from pcdp_sat.search.crew import Crew
from pcdp_sat.search.kernels.cover import CUT_SHORT, SOLVED, column_options, exact_cover

_MAX_COLUMNS = 1 << 26
_MAX_ORDER = 4096
_MAX_STORED_OPTIONS = 20_000_000
_FIRST_RUN = 200_000
_LONGEST_RUN = 30_000_000
_RUNS_AT_ONCE = 4


@dataclass(eq=False)
class _Entrant:
    group: Ints
    columns: Ints
    options: Ints
    items: int
    spent: int = 0

    def run(self, seed: int) -> tuple[int, Ints]:
        return exact_cover(self.options, self.items, self.next_run, seed)

    @property
    def next_run(self) -> int:
        return max(min(self.spent, _LONGEST_RUN), _FIRST_RUN, 8 * len(self.options))


def refuse_if_too_large(n: int, rows: int) -> None:
    if n > _MAX_ORDER or n ** (rows - 1) > _MAX_COLUMNS:
        raise InputError(
            f"exact cover takes n <= {_MAX_ORDER} and n^(rows - 1) <= {_MAX_COLUMNS:,}, "
            f"not n = {n} with {rows} rows"
        )


def _enter(group: Ints, n: int, hole: int, crew: Crew) -> _Entrant | None:
    item_of, sizes = item_orbits(group, n, hole)
    work = n ** (group.shape[1] - 2)
    parts = crew.run(
        lambda second: column_options(second, group, item_of, sizes), range(n), work // 8
    )
    if len(parts) < n:
        return None
    columns, options = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    if len(group) == 1 and not hole:  # adding constants to the rows makes one column zero
        is_kept = (columns[:, 1] != 0) | ~columns.any(axis=1)
        columns, options = columns[is_kept], options[is_kept]
    return _Entrant(group, columns, options, len(sizes))


def search_matrices(n: int, rows: int, hole: int, seed: int, crew: Crew) -> Iterator[Found | int]:
    """Yield each matrix as it is found and, between them, the work done."""
    name, seeds = matrix_name(n, rows, hole), count(seed << 24)
    groups, entrants = candidate_groups(n, rows, seed), list[_Entrant]()
    entering_work = running_work = 0
    while True:
        has_room = sum(len(entrant.options) for entrant in entrants) < _MAX_STORED_OPTIONS
        if has_room and (not entrants or 4 * entering_work <= running_work):
            group = next(groups, None)
            if group is None and not entrants:
                return
            if group is not None and (entrant := _enter(group, n, hole, crew)):
                entrants.append(entrant)
            entering_work += 2 * n ** (rows - 1) + _FIRST_RUN // 4
            yield 2 * n ** (rows - 1)
        # A larger group leaves a smaller search, so it is likelier to pay off soon.
        chosen = sorted(entrants, key=lambda e: e.spent // len(e.group) ** 2)[:_RUNS_AT_ONCE]
        work = sum(entrant.next_run for entrant in chosen)
        runs = [(entrant, next(seeds)) for entrant in chosen]
        results = crew.run(lambda run: run[0].run(run[1]), runs, work, lambda end: end[0] == SOLVED)
        for entrant, (ending, options) in zip(chosen, results, strict=False):
            entrant.spent += entrant.next_run
            if ending == SOLVED:
                matrix = develop(entrant.columns[options], entrant.group, n)
                rule = f"exact cover under a group of order {len(entrant.group)}, seed {seed}"
                yield Found(DifferenceMatrix(n, matrix, hole), Derivation(name, rule))
            elif ending != CUT_SHORT:
                entrants.remove(entrant)
                if len(entrant.group) == 1:
                    yield Found(None, Derivation(name, "an exhaustive search finds none"))
        running_work += work
        yield work
