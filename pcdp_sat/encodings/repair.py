"""The sequence nearest to a given one that meets the constraints: see `encodings/pcdp.md`."""

from collections.abc import Iterable
from dataclasses import dataclass

from pcdp_sat.designs.request import Request
from pcdp_sat.encodings.model import Encoding, chosen
from pcdp_sat.encodings.pcdp import require_constraints, require_sequence
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.boolean_model import Model


@dataclass(frozen=True)
class RepairEncoding(Encoding):
    request: Request
    sequence: tuple[int, ...]
    """With -1 for a channel that is no longer allowed."""

    @property
    def size(self) -> int:
        n, m = self.request.n, self.request.m
        close = int(self.request.first_far_symbols().sum()) - m * (m - 1) // 2
        return n * (20 * m + 2 * close)

    def build(self) -> Model:
        model = Model()
        x = model.new(self.request.n, self.request.m)
        require_sequence(model, x, self.request)
        require_constraints(model, x, self.request)
        model.preferred = [int(x[slot, old]) for slot, old in enumerate(self.sequence) if old >= 0]
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        return chosen(true_variables, self.request.n, self.request.m)
