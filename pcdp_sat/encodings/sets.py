"""The encoding of a set of sequences, as specified in `encodings/sets.md`."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.encodings.model import Encoding, chosen
from pcdp_sat.encodings.pcdp import (
    PackingEncoding,
    order_alike_symbols,
    require_constraints,
    require_sequence,
)
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.boolean_model import Model


@dataclass(frozen=True)
class SetEncoding(Encoding):
    request: Request
    index: int

    def __str__(self) -> str:
        n, m, count = self.request.n, self.request.m, self.request.count
        fixed = f", against {len(self.request.against)} more" if self.request.against else ""
        return f"set with n = {n}, m = {m}, count = {count}, index <= {self.index}{fixed}"

    @property
    def size(self) -> int:
        n, count = self.request.n, self.request.count
        against = 2 * n * n * count * len(self.request.against) * (1 + min(self.index, n))
        return count * count * PackingEncoding(self.request, self.index).size + against

    @property
    def denial(self) -> str:
        return f"no set of index {self.index}" if self.index < self.request.n else "no set"

    def build(self) -> Model:
        model, request, n = Model(), self.request, self.request.n
        x = model.new(request.count, n, request.m)
        for sequence in x:
            require_sequence(model, sequence, request)
            model.limit_differences(sequence[None], self.index)
            require_constraints(model, sequence, request)
        if request.uses_every_channel:
            model.clauses += x.reshape(-1, request.m).T.tolist()
        for first, second in combinations(x, 2):
            for shift, agree in enumerate(model.new(n, n)):
                model.require_any(-first, -np.roll(second, -shift, axis=0), agree[:, None])
                model.require_count([agree], 0, self.index)
        for fixed in request.fixed_rows:
            slots = np.flatnonzero(fixed >= 0)
            for shift in range(n):
                model.require_count(x[:, (slots + shift) % n, fixed[slots]], 0, self.index)
        if not request.against:
            order_alike_symbols(model, x.reshape(-1, request.m), request)
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        return chosen(true_variables, self.request.count, self.request.n, self.request.m)
