"""New symmetries for a race, at a rate that leaves most of its time to the search."""

from itertools import count

from pcdp_sat.designs.symmetry import describe_maps
from pcdp_sat.engines.symmetries.drawing import draw_symmetries, nothing_seen
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.clock import Deadline

_GROUPS_PER_DRAW = 8
_WORK_PER_DRAWING_WORK = 6


class Supply:
    def __init__(self, n: int, m: int, index: int, seed: int, deadline: Deadline) -> None:
        self._n, self._m, self._index, self._deadline = n, m, index, deadline
        self.seeds = count((seed * 1_000_003 + index) % (1 << 31) << 31)
        """For the draws, and for the restarts of the race."""
        self._seen = nothing_seen()
        self._work = self._empty_draws = 0

    def draw(self, spent: int) -> tuple[list[Ints], int]:
        """What a race that has done this much work is due, and the work of drawing that.

        Draws grow rarer as they stop finding anything.
        """
        symmetries: list[Ints] = []
        before = self._work
        while not self._deadline.passed:
            if self._work * _WORK_PER_DRAWING_WORK * (1 + self._empty_draws // 4) > spent:
                break
            found = draw_symmetries(
                self._n, self._m, self._index, _GROUPS_PER_DRAW, next(self.seeds), self._seen
            )
            symmetries += list(found.copy())
            self._empty_draws = 0 if len(found) else self._empty_draws + 1
            self._work += _GROUPS_PER_DRAW * (400 + self._n * self._m)
        return symmetries, self._work - before


def under(symmetry: Ints) -> str:
    """Words to follow the name of an engine."""
    maps = describe_maps(symmetry.tolist())
    return f" under {maps}" if maps else ""
