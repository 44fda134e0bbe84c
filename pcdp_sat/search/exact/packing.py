"""The encoding of a PCDP, as specified in `encodings/pcdp.md`."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pcdp_sat.arrays import Ints
from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.search.exact.model import Encoding, Model, chosen


@dataclass(frozen=True)
class PackingEncoding(Encoding):
    constraints: Constraints
    index: int
    symmetry: Symmetry | None = None

    def __str__(self) -> str:
        return (
            f"PCDP with n = {self.constraints.n}, m = {self.constraints.m}, index <= {self.index}"
        )

    @property
    def size(self) -> int:
        n, m = self.constraints.n, self.constraints.m
        return n * n * (m + 2 * min(self.index, n)) // 2 + n * m * m * bool(
            self.constraints.min_gap
        )

    @property
    def is_complete(self) -> bool:
        return self.symmetry is None

    def build(self) -> Model:
        model = Model()
        x = model.new(self.constraints.n, self.constraints.m)
        model.require_count(x, 1, 1)
        for block, least, most in zip(x.T, *self.constraints.size_limits(), strict=True):
            model.require_count([block], least, most if most <= len(x) - x.shape[1] else len(x))
        model.limit_differences(x[None], self.index)
        self._add_radio_constraints(model, x)
        if self.symmetry:
            n, m = x.shape
            points = (self.symmetry.a % n * np.arange(n) + self.symmetry.b % n) % n
            model.require_any(-x, x[points][:, self.symmetry.permutation(n, m)])
        else:
            self._order_alike_blocks(model, x)
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        return chosen(true_variables, self.constraints.n, self.constraints.m)

    def _add_radio_constraints(self, model: Model, x: Ints) -> None:
        constraints, (n, m) = self.constraints, x.shape
        for slot, symbol in constraints.pins:
            model.require_any(x[slot, symbol])
        if constraints.rounds:
            for start in range(0, n, m):
                model.require_count(x[start : start + m].T, int(start + m <= n), 1)
        if constraints.min_gap:
            following = np.roll(x, -1, axis=0)
            for low, far in enumerate(constraints.first_far_symbols()):
                model.require_any(-x[:, low, None], -following[:, low:far])
                model.require_any(-following[:, low, None], -x[:, low + 1 : far])

    def _order_alike_blocks(self, model: Model, x: Ints) -> None:
        """Blocks that the request cannot tell apart are numbered by their first points."""
        constraints = self.constraints
        if constraints.min_gap:
            return
        pinned = {symbol for _, symbol in constraints.pins}
        alike = defaultdict(list)
        for block in sorted(set(range(constraints.m)) - pinned):
            alike[constraints.sizes and constraints.sizes[block]].append(block)
        for blocks in alike.values():
            for earlier, later in pairwise(blocks):
                for point in range(constraints.n):
                    model.clauses.append([-int(x[point, later]), *x[:point, earlier].tolist()])
