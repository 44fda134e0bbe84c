"""The encoding of a PCDP, as specified in `encodings/pcdp.md`."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.designs.symmetry import Symmetry
from pcdp_sat.encodings.model import Encoding, Model, chosen
from pcdp_sat.support.arrays import Ints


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

    @property
    def denial(self) -> str:
        return "no design" + f" of index {self.index}" * (self.index < self.constraints.n)

    def build(self) -> Model:
        model = Model()
        x = model.new(self.constraints.n, self.constraints.m)
        require_sequence(model, x, self.constraints)
        model.limit_differences(x[None], self.index)
        require_radio_options(model, x, self.constraints)
        if self.symmetry:
            n, m = x.shape
            points = (self.symmetry.a % n * np.arange(n) + self.symmetry.b % n) % n
            model.require_any(-x, x[points][:, self.symmetry.permutation(n, m)])
        else:
            order_alike_symbols(model, x, self.constraints)
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        return chosen(true_variables, self.constraints.n, self.constraints.m)


def require_sequence(model: Model, x: Ints, constraints: Constraints) -> None:
    """x[slot, symbol] gives each slot one symbol, and each symbol a size that is allowed."""
    (n, m), (least, most) = x.shape, constraints.size_limits()
    model.require_count(x, 1, 1)
    implied = n - (m - 1) * (constraints.count == 1 and constraints.uses_every_channel)
    for block, low, high in zip(x.T, least, most, strict=True):
        model.require_count([block], low, high if high < implied else n)


def require_radio_options(model: Model, x: Ints, constraints: Constraints) -> None:
    n, m = x.shape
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


def order_alike_symbols(model: Model, x: Ints, constraints: Constraints) -> None:
    """Symbols that the request cannot tell apart are numbered by their first rows in x."""
    if constraints.min_gap:
        return
    pinned = {symbol for _, symbol in constraints.pins}
    alike = defaultdict(list)
    for block in sorted(set(range(constraints.m)) - pinned):
        alike[constraints.sizes and constraints.sizes[block]].append(block)
    for blocks in alike.values():
        for earlier, later in pairwise(blocks):
            for point in range(len(x)):
                model.clauses.append([-int(x[point, later]), *x[:point, earlier].tolist()])
