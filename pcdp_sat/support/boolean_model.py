"""A Boolean model that both solvers understand: clauses, and bounds on counts."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from pcdp_sat.support.arrays import Ints


@dataclass
class Model:
    """Variables are numbered from 1, and a negative literal is a negation, as in DIMACS."""

    variables: int = 0
    clauses: list[list[int]] = field(default_factory=list)
    counts: list[tuple[list[int], int, int]] = field(default_factory=list)
    """Triples (literals, least, most): how many of the literals are true."""
    sums: list[tuple[dict[int, int], int, int]] = field(default_factory=list)
    """The same, with a weight for each literal."""
    preferred: list[int] = field(default_factory=list)
    """For CP-SAT alone: as many of these literals as possible are to be true."""

    def new(self, *shape: int) -> Ints:
        """An array of fresh variables, numbered in row-major order."""
        first = self.variables + 1
        self.variables = self.variables + int(np.prod(shape))
        return np.arange(first, self.variables + 1).reshape(shape)

    def require_any(self, *literals: Ints | int) -> None:
        """One clause for each position of the arrays, which broadcast against each other."""
        columns = np.stack(np.broadcast_arrays(*literals), axis=-1)
        self.clauses += columns.reshape(-1, len(literals)).tolist()

    def require_count(self, rows: Iterable[Ints], least: int, most: int) -> None:
        """In each row, between `least` and `most` literals are true."""
        self.counts += [(row.tolist(), int(least), int(most)) for row in rows]

    def require_sum(self, literals: Ints, least: int, most: int) -> None:
        """The same for one row, in which a literal counts as often as it comes."""
        distinct, weights = np.unique(literals, return_counts=True)
        unit = max(math.gcd(*weights.tolist()), 1)
        terms = dict(zip(distinct.tolist(), (weights // unit).tolist(), strict=True))
        self.sums.append((terms, -(-int(least) // unit), int(most) // unit))

    def limit_differences(self, members: Ints, most: int) -> None:
        """No difference occurs more than `most` times inside the sets members[family, point, set].

        The sets of one family must be disjoint, because they share the variable for a pair.
        """
        families, n, _ = members.shape
        for d in range(1, n // 2 + 1):
            weight = 2 if 2 * d == n else 1  # at n/2 a pair counts in both directions
            pairs = n // weight
            together = self.new(families, pairs)
            shifted = np.roll(members, -d, axis=1)
            self.require_any(-members[:, :pairs], -shifted[:, :pairs], together[:, :, None])
            self.require_count([together.ravel()], 0, most // weight)
