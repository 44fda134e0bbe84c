"""The encoding of a difference system of sets, as specified in `encodings/dss.md`."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from pcdp_sat.encodings.model import Encoding, chosen
from pcdp_sat.support.arrays import Ints
from pcdp_sat.support.boolean_model import Model


@dataclass(frozen=True)
class SystemEncoding(Encoding):
    n: int
    alphabet: int
    index: int
    redundancy: int

    def __str__(self) -> str:
        return (
            f"DSS with n = {self.n}, alphabet {self.alphabet}, index >= {self.index}, "
            f"redundancy <= {self.redundancy}"
        )

    @property
    def size(self) -> int:
        return self.n**2 * (self.alphabet + 2 + 2 * self.index) // 2 + 2 * self.n * self.redundancy

    @property
    def denial(self) -> str:
        return f"no system of redundancy {self.redundancy} or less"

    def build(self) -> Model:
        model, n = Model(), self.n
        x = model.new(n, self.alphabet)
        used = model.new(n)
        model.require_count(np.column_stack([x, -used]), 1, 1)
        model.require_count([used], 0, self.redundancy)
        for d in range(1, n // 2 + 1):
            apart = model.new(n)
            model.require_any(-apart, used)
            model.require_any(-apart, np.roll(used, -d))
            model.require_any(-apart[:, None], -x, -np.roll(x, -d, axis=0))
            model.require_count([apart], self.index, n)
        # Difference 1 occurs between two sets: rotate it to the front, and rename the sets.
        model.require_any(x[[0, 1], [0, 1]])
        return model

    def decode(self, true_variables: Iterable[int]) -> Ints:
        return chosen(true_variables, self.n, self.alphabet)
