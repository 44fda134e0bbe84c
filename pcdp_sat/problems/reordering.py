"""A better set that keeps what each of its own sequences has: its uses, or some of its slots.

A constraint is the same for every sequence, so it cannot ask for that.
"""

from dataclasses import dataclass

import numpy as np

from pcdp_sat.problems.nearby import NearbyProblem
from pcdp_sat.support.arrays import Ints


@dataclass(frozen=True)
class ReorderingProblem(NearbyProblem):
    is_held: Ints

    def is_near(self, rows: Ints) -> bool:
        keeps_uses = np.array_equal(np.sort(rows), np.sort(self.start))
        keeps_slots = np.all((rows == self.start) | ~self.is_held)
        return bool(keeps_slots and (keeps_uses or not self.whole.request.only_reorders))

    def frozen_slots(self, rows: Ints) -> Ints:
        return self.is_held
