"""A Boolean model that both solvers understand: clauses, and bounds on counts."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.errors import InputError

MAX_SIZE = 8_000_000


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
        first, self.variables = self.variables + 1, self.variables + int(np.prod(shape))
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
            together, shifted = self.new(families, pairs), np.roll(members, -d, axis=1)
            self.require_any(-members[:, :pairs], -shifted[:, :pairs], together[:, :, None])
            self.require_count([together.ravel()], 0, most // weight)


class Encoding(ABC):
    """A question as a model. Its first variables spell out the object that answers it."""

    @property
    @abstractmethod
    def size(self) -> int:
        """Roughly the number of clauses, known without building them."""

    @property
    def is_complete(self) -> bool:
        """Does an unsatisfiable model prove that the object does not exist?"""
        return True

    @property
    def under(self) -> str:
        """The symmetry that it assumes, as words to follow a solver's name."""
        return ""

    @property
    def denial(self) -> str:
        """What a solver finds if the model is unsatisfiable."""
        return "none"

    @abstractmethod
    def build(self) -> Model: ...

    @abstractmethod
    def decode(self, true_variables: Iterable[int]) -> Ints:
        """The object in a solution, still to be verified."""


def refuse_if_too_large(encoding: Encoding) -> None:
    if encoding.size > MAX_SIZE:
        raise InputError(
            f"the model would have about {encoding.size:,} clauses, and the limit is {MAX_SIZE:,}"
        )


def chosen(true_variables: Iterable[int], *shape: int) -> Ints:
    """Read the first variables as one-hot rows: the position of the true one in each, or -1."""
    values = np.zeros(int(np.prod(shape)), bool)
    values[[variable - 1 for variable in true_variables if 0 < variable <= len(values)]] = True
    rows = values.reshape(shape)
    return np.where(rows.any(axis=-1), rows.argmax(axis=-1), -1)
