"""What `find` returns."""

from dataclasses import dataclass
from enum import StrEnum

from pcdp_sat.designs.constraints import Constraints, Number
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.design import Design


class Status(StrEnum):
    OPTIMAL = "optimal"
    """A verified design that meets a proved lower bound."""
    FOUND = "found"
    """A verified design. Its optimality is unproved, or beside the point."""
    IMPOSSIBLE = "impossible"
    """Proved not to exist."""
    UNKNOWN = "unknown"
    """Time ran out, or the method has nothing."""


@dataclass(frozen=True)
class Bound:
    """No design has an index below `value`."""

    value: int
    argument: str
    """The name of the proof: counting, parity, quotient, exhaustive, sat, and so on."""
    reason: str
    moduli: tuple[int, ...] = ()
    """For a quotient or exhaustive argument, the divisors of n along which to run it again."""


@dataclass(frozen=True, repr=False)
class Answer:
    """The best design found, the best bound proved, and the reason for each."""

    n: int
    m: int
    status: Status
    bound: Bound
    design: Design | None = None
    derivation: Derivation | None = None
    constraints: Constraints | None = None
    interrupted: bool = False

    @property
    def index(self) -> int | None:
        return self.design.index if self.design else None

    @property
    def lower_bound(self) -> int:
        return self.bound.value

    @property
    def hops(self) -> tuple[Number, ...] | None:
        """The sequence in the labels of the channels."""
        if self.design and self.constraints:
            return tuple(map(self.constraints.channels.__getitem__, self.design.sequence))
        return self.design.sequence if self.design else None

    def __repr__(self) -> str:
        lines = [f"{self.status}: {self.design or f'no design for n = {self.n}, m = {self.m}'}"]
        if self.lower_bound > self.n:
            lines.append(f"reason: {self.bound.reason}")
        else:
            lines.append(f"lower bound {self.lower_bound}: {self.bound.reason}")
        if self.design and self.status is Status.FOUND:
            lines.append(f"distance from the bound: {self.design.index - self.lower_bound}")
        if self.derivation:
            lines.append(f"derivation: {self.derivation}")
        return "\n".join(lines)


def judge(design: Design | None, bound: Bound, wanted: int) -> Status:
    """The status of a request for an index of at most `wanted`."""
    if design and design.index < bound.value:
        raise AssertionError(f"{design} contradicts the bound {bound.value}: {bound.reason}")
    if design and design.index <= wanted:
        return Status.OPTIMAL if design.index == bound.value else Status.FOUND
    return Status.IMPOSSIBLE if bound.value > wanted else Status.UNKNOWN
