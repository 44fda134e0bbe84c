"""The sequence nearest to a given one that meets the constraints: see `encodings/pcdp.md`."""

from collections.abc import Iterable
from dataclasses import dataclass

from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.encodings.model import Encoding, Model, chosen
from pcdp_sat.encodings.pcdp import require_radio_options, require_sequence
from pcdp_sat.support.arrays import Ints


@dataclass(frozen=True)
class RepairEncoding(Encoding):
    constraints: Constraints
    sequence: tuple[int, ...]
    """With -1 for a channel that is no longer allowed."""

    @property
    def size(self) -> int:
        n, m = self.constraints.n, self.constraints.m
        close = int(self.constraints.first_far_symbols().sum()) - m * (m - 1) // 2
        return n * (20 * m + 2 * close)

    def build(self) -> Model:
        model = Model()
        x = model.new(self.constraints.n, self.constraints.m)
        require_sequence(model, x, self.constraints)
        require_radio_options(model, x, self.constraints)
        model.preferred = [int(x[slot, old]) for slot, old in enumerate(self.sequence) if old >= 0]
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        return chosen(true_variables, self.constraints.n, self.constraints.m)
