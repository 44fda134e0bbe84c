"""The encoding of a table under a measure, as specified in `encodings/measures.md`."""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from pcdp_sat.designs.request import Request
from pcdp_sat.encodings.model import Encoding, chosen
from pcdp_sat.encodings.pcdp import (
    constraint_clauses,
    order_alike_symbols,
    require_constraints,
    require_sequence,
)
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.boolean_model import Model


@dataclass(frozen=True)
class MeasureEncoding(Encoding):
    request: Request
    collisions: int
    index: int | None = None

    def __str__(self) -> str:
        kind = "set" if self.request.is_set else "sequence"
        return f"{kind} with {self.request.condition(self.index, self.collisions)}"

    @property
    def _limits(self) -> list[tuple[Request, int]]:
        """Each measure that is limited. A limit that any table meets needs no clauses."""
        limits = (self.request, self.collisions), (self.request.for_index, self.index)
        return [(r, most) for r, most in limits if most is not None and most < r.window]

    @property
    def size(self) -> int:
        n, m, count = self.request.n, self.request.m, self.request.count
        size = count * (4 * n * m + constraint_clauses(self.request))
        for request, most in self._limits:
            cells = count * (count + 2 * len(request.against)) * len(request.shifts) // 2
            counted = request.window if request.has_window else 1
            size += cells * n * (m + 2 * counted * (most + 1))
        return size

    @property
    def denial(self) -> str:
        limits = [f"index <= {self.index}"] if self.index is not None else []
        if self.collisions < self.request.window:
            limits.append(f"collisions <= {self.collisions}")
        return f"no table with {' and '.join(limits)}" if limits else "no table"

    def build(self) -> Model:
        model, request = Model(), self.request
        x = model.new(request.count, request.n, request.m)
        for sequence in x:
            require_sequence(model, sequence, request)
            require_constraints(model, sequence, request)
        if request.uses_every_channel:
            model.clauses += x.reshape(-1, request.m).T.tolist()
        for measured, most in self._limits:
            _limit_collisions(model, x, measured, most)
        if not (request.against or request.has_neighbours):
            order_alike_symbols(model, x.reshape(-1, request.m), request)
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        return chosen(true_variables, self.request.count, self.request.n, self.request.m)


def _limit_collisions(model: Model, x: Ints, request: Request, most: int) -> None:
    n = request.n
    starts = np.arange(n if request.has_window else 1)
    windows = (starts[:, None] + np.arange(request.window)) % n
    heard = _heard_channels(model, x, request)
    own = request.symbols_in_band
    compared = [
        (k, k, shift) for k in range(len(x)) for shift in request.shifts if 0 < 2 * shift <= n
    ]
    compared += [
        (j, k, shift) for j, k in combinations(range(len(x)), 2) for shift in request.shifts
    ]
    for j, k, shift in compared:
        collides = model.new(n)
        model.require_any(-x[j], -np.roll(heard[k], -shift, axis=0)[:, own], collides[:, None])
        model.require_count(collides[windows], 0, most)
    for fixed in request.fixed_rows_in_band:
        for sequence in heard:
            for shift in request.shifts:
                collides = sequence[(np.arange(n) + shift) % n, fixed]
                model.require_count(collides[windows], 0, most)


def _heard_channels(model: Model, x: Ints, request: Request) -> Ints:
    """[sequence, slot, channel of the band]: true if the hop there collides with that channel."""
    if not request.has_neighbours and len(request.band) == request.m:
        return x
    heard = model.new(request.count, request.n, len(request.band))
    for symbol, (lowest, end) in enumerate(
        zip(*request.neighbours_among(request.band), strict=True)
    ):
        model.require_any(-x[:, :, symbol, None], heard[:, :, lowest:end])
    return heard
