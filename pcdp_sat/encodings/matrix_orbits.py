"""A CDM or an HDM on the orbits of a group, as specified in `encodings/orbits.md`."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

import numpy as np

from pcdp_sat.designs.ingredients import matrix_name
from pcdp_sat.encodings.model import Encoding
from pcdp_sat.encodings.orbits import orbits_of
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.boolean_model import Model


@dataclass(frozen=True)
class MatrixOrbitEncoding(Encoding):
    n: int
    hole: int
    group: tuple[tuple[int, ...], ...]
    """Every element (u, p0, p1, ...): row i of the image is u times row p_i."""

    def __str__(self) -> str:
        return f"{matrix_name(self.n, self._rows, self.hole)}, on orbits"

    @property
    def _rows(self) -> int:
        return len(self.group[0]) - 1

    @property
    def is_complete(self) -> bool:
        return False

    @property
    def under(self) -> str:
        return f" on the orbits of a group of order {len(self.group)}"

    @property
    def size(self) -> int:
        columns: int = self.n ** (self._rows - 1)
        return columns * self._rows**2 // len(self.group) + columns * len(self.group) // 20

    @cached_property
    def _columns(self) -> tuple[Ints, Ints]:
        """Every column whose first entry is 0, and the number of its orbit."""
        n, shape = self.n, (1, *[self.n] * (self._rows - 1))
        columns = np.indices(shape).reshape(self._rows, -1)
        images = (u * (columns[rows] - columns[rows[0]]) % n for u, *rows in self.group)
        return columns, orbits_of(
            np.asarray(np.ravel_multi_index(tuple(image), shape)) for image in images
        )

    @cached_property
    def _covers(self) -> tuple[Ints, Ints, Ints]:
        """The orbits that repeat no difference. Also each difference that one of those gives."""
        n, (columns, orbit) = self.n, self._columns
        pairs = list(combinations(range(self._rows), 2))
        differences = np.array([(columns[s] - columns[r]) % n for r, s in pairs])
        items = differences + n * np.arange(len(pairs))[:, None]
        covered, times = np.unique(orbit * (n * len(pairs)) + items, return_counts=True)
        owner, item = np.divmod(covered, n * len(pairs))
        is_in_hole = item % (n // self.hole) == 0 if self.hole else False
        usable = np.setdiff1d(orbit, owner[(times > 1) | is_in_hole])
        is_usable = np.isin(owner, usable)
        return usable, 1 + np.searchsorted(usable, owner[is_usable]), item[is_usable]

    def build(self) -> Model:
        model, (usable, variables, items) = Model(), self._covers
        model.new(len(usable))
        wanted = [
            i
            for i in range(self.n * self._rows * (self._rows - 1) // 2)
            if not self.hole or i % (self.n // self.hole)
        ]
        order = np.argsort(items, kind="stable")
        by_item = np.split(variables[order], np.searchsorted(items[order], wanted[1:]))
        # The differences of one orbit are given by the same variables.
        model.require_count({row.tobytes(): row for row in by_item if wanted}.values(), 1, 1)
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        (columns, orbit), usable = self._columns, self._covers[0]
        return columns[
            :, np.isin(orbit, usable[[v - 1 for v in true_variables if v <= len(usable)]])
        ]
