"""The encoding of a set of sequences, as specified in `encodings/sets.md`."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.encodings.model import Encoding, Model, chosen
from pcdp_sat.encodings.pcdp import (
    PackingEncoding,
    order_alike_symbols,
    require_radio_options,
    require_sequence,
)
from pcdp_sat.support.arrays import Ints


@dataclass(frozen=True)
class SetEncoding(Encoding):
    constraints: Constraints
    index: int
    against: tuple[tuple[int, ...], ...] = ()
    """The fixed sequences, with -1 for the channels that the new ones cannot use."""

    def __str__(self) -> str:
        n, m, count = self.constraints.n, self.constraints.m, self.constraints.count
        fixed = f", against {len(self.against)} more" * bool(self.against)
        return f"set with n = {n}, m = {m}, count = {count}, index <= {self.index}{fixed}"

    @property
    def size(self) -> int:
        n, count = self.constraints.n, self.constraints.count
        against = 2 * n * n * count * len(self.against) * (1 + min(self.index, n))
        return count * count * PackingEncoding(self.constraints, self.index).size + against

    @property
    def denial(self) -> str:
        return "no set" + f" of index {self.index}" * (self.index < self.constraints.n)

    def build(self) -> Model:
        model, constraints, n = Model(), self.constraints, self.constraints.n
        x = model.new(constraints.count, n, constraints.m)
        for sequence in x:
            require_sequence(model, sequence, constraints)
            model.limit_differences(sequence[None], self.index)
            require_radio_options(model, sequence, constraints)
        if constraints.uses_every_channel:
            model.clauses += x.reshape(-1, constraints.m).T.tolist()
        for first, second in combinations(x, 2):
            for shift, agree in enumerate(model.new(n, n)):
                model.require_any(-first, -np.roll(second, -shift, axis=0), agree[:, None])
                model.require_count([agree], 0, self.index)
        for fixed in map(np.array, self.against):
            slots = np.flatnonzero(fixed >= 0)
            for shift in range(n):
                model.require_count(x[:, (slots + shift) % n, fixed[slots]], 0, self.index)
        if not self.against:
            order_alike_symbols(model, x.reshape(-1, constraints.m), constraints)
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        return chosen(
            true_variables, self.constraints.count, self.constraints.n, self.constraints.m
        )
