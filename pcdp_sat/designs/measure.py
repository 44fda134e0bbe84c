"""What is counted when two tables are compared."""

from dataclasses import dataclass

from pcdp_sat.designs.design import Design
from pcdp_sat.designs.sequence_set import SequenceSet


@dataclass(frozen=True)
class Measure:
    """Equal channels, over a whole period, at the worst shift: the index.

    Any other way to count collisions is another value of this class. A `Scope` covers only the
    measures that it names, so no bound or engine for the index serves that one by mistake.
    """

    def collisions(self, design: Design | SequenceSet) -> int:
        """As the verifier counts them."""
        return design.index


INDEX = Measure()
