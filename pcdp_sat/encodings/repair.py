"""The table nearest to a given one that meets the constraints: see `encodings/pcdp.md`."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.encodings.model import Encoding, chosen
from pcdp_sat.encodings.pcdp import require_constraints, require_sequence
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.boolean_model import Model


@dataclass(frozen=True)
class RepairEncoding(Encoding):
    request: Request
    old: tuple[tuple[int, ...], ...]
    """Some or all of the rows, with -1 for a channel that is no longer allowed."""

    @classmethod
    def of(cls, request: Request, old: Ints) -> Self:
        return cls(request, tuple(map(tuple, old.tolist())))

    @property
    def size(self) -> int:
        n, m = self.request.n, self.request.m
        close = int(self.request.first_far_symbols().sum()) - m * (m - 1) // 2
        return len(self.old) * n * (20 * m + 2 * close)

    def build(self) -> Model:
        model, request, old = Model(), self.request, np.array(self.old)
        x = model.new(*old.shape, request.m)
        for sequence in x:
            require_sequence(model, sequence, request)
            require_constraints(model, sequence, request)
        if len(old) == request.count and request.uses_every_channel:
            model.clauses += x.reshape(-1, request.m).T.tolist()
        model.preferred = x[old[..., None] == np.arange(request.m)].tolist()
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        return chosen(true_variables, len(self.old), self.request.n, self.request.m)
