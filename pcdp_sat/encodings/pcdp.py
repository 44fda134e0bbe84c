"""The encoding of a PCDP, as specified in `encodings/pcdp.md`."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.encodings.model import Encoding, chosen
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.boolean_model import Model


@dataclass(frozen=True)
class PackingEncoding(Encoding):
    request: Request
    index: int
    symmetry: Symmetry | None = None

    def __str__(self) -> str:
        return f"PCDP with n = {self.request.n}, m = {self.request.m}, index <= {self.index}"

    @property
    def size(self) -> int:
        n, m = self.request.n, self.request.m
        return n * n * (m + 2 * min(self.index, n)) // 2 + constraint_clauses(self.request)

    @property
    def is_complete(self) -> bool:
        return self.symmetry is None

    @property
    def denial(self) -> str:
        return f"no design of index {self.index}" if self.index < self.request.n else "no design"

    def build(self) -> Model:
        model = Model()
        x = model.new(self.request.n, self.request.m)
        require_sequence(model, x, self.request)
        model.limit_differences(x[None], self.index)
        require_constraints(model, x, self.request)
        if self.symmetry:
            n, m = x.shape
            points = (self.symmetry.a % n * np.arange(n) + self.symmetry.b % n) % n
            model.require_any(-x, x[points][:, self.symmetry.permutation(n, m)])
        else:
            order_alike_symbols(model, x, self.request)
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        return chosen(true_variables, self.request.n, self.request.m)


def require_sequence(model: Model, x: Ints, request: Request) -> None:
    """x[slot, symbol] gives each slot one symbol, and each symbol a size that is allowed."""
    n, m = x.shape
    least, most = request.size_limits()
    model.require_count(x, 1, 1)
    implied = n - m + 1 if request.each_uses_every_channel else n
    for block, low, high in zip(x.T, least, most, strict=True):
        model.require_count([block], low, high if high < implied else n)


def require_constraints(model: Model, x: Ints, request: Request) -> None:
    # The last comes first, because stored proofs are checked against the clauses in that order.
    for constraint in reversed(request.constraints):
        constraint.encode(model, x, request.channels)


def constraint_clauses(request: Request) -> int:
    return sum(constraint.clause_count(request.n, request.m) for constraint in request.constraints)


def order_alike_symbols(model: Model, x: Ints, request: Request) -> None:
    """Symbols that the request cannot tell apart are numbered by their first rows in x."""
    alike = defaultdict(list)
    for block in range(request.m):
        alike[tuple(constraint.role_of(block) for constraint in request.constraints)].append(block)
    for blocks in alike.values():
        for earlier, later in pairwise(blocks):
            for point in range(len(x)):
                model.clauses.append([-int(x[point, later]), *x[:point, earlier].tolist()])
