"""What `find` and `find_set` return."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Generic, NamedTuple, TypeVar

from pcdp_sat.designs.channels import Number
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.support.errors import RunError

_Design = TypeVar("_Design", Design, SequenceSet)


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


class Figures(NamedTuple):
    """What an engineer compares before and after `improve`."""

    worst: int
    """The index."""
    min_gap: Number
    least_use: int
    most_use: int


@dataclass(frozen=True, repr=False)
class IndexAnswer(Generic[_Design]):
    """The best design found, the best bound proved, and the reason for each."""

    n: int
    m: int
    status: Status
    bound: Bound
    design: _Design | None = None
    derivation: Derivation | None = None
    constraints: Request | None = None
    interrupted: bool = False
    wanted_index: int | None = None
    before: Figures | None = None
    """From `improve`: the table given."""
    changed: int | None = None
    """From `improve` with `repair`: the number of slots that differ from the table given."""
    read_as: str | None = None
    """From `improve`: how its file was read."""
    remarks: tuple[str, ...] = ()

    @property
    def index(self) -> int | None:
        return self.design.index if self.design else None

    @property
    def lower_bound(self) -> int:
        return self.bound.value

    @property
    def condition(self) -> str:
        """The request that the status speaks of, in words."""
        return request_of(self).condition(self.wanted_index)

    def __repr__(self) -> str:
        outcome = str(self.design) if self.design else f"no design for {self.condition}"
        lines: list[str] = [f"{self.status}: {outcome}"]
        if self.design and self.status in (Status.IMPOSSIBLE, Status.UNKNOWN):
            lines[0] += f" is the best so far, and no design for {self.condition}"
        if self.lower_bound > self.n:
            lines.append(f"reason: {self.bound.reason}")
        else:
            lines.append(f"lower bound {self.lower_bound}: {self.bound.reason}")
        if self.design and self.status is Status.FOUND:
            lines.append(describe_distance(self.design.index, self.lower_bound))
        if self.derivation:
            lines.append(f"derivation: {self.derivation}")
        return "\n".join([*lines, *self.remarks])


class Answer(IndexAnswer[Design]):
    """The best design found, the best bound proved, and the reason for each."""

    @property
    def hops(self) -> tuple[Number, ...] | None:
        """The sequence in the labels of the channels."""
        if self.design and self.constraints:
            return tuple(map(self.constraints.channels.__getitem__, self.design.sequence))
        return self.design.sequence if self.design else None


@dataclass(frozen=True, repr=False)
class SetAnswer(IndexAnswer[SequenceSet]):
    """The same, for a set of sequences."""

    against: tuple[tuple[Number, ...], ...] = ()
    """The fixed sequences that the new ones had to avoid, in their own labels."""

    @property
    def count(self) -> int:
        """The number of new sequences."""
        return request_of(self).count

    @property
    def hops(self) -> tuple[tuple[Number, ...], ...] | None:
        """The sequences in the labels of the channels."""
        if not (self.design and self.constraints):
            return None
        label = self.constraints.channels.__getitem__
        return tuple(tuple(map(label, sequence)) for sequence in self.design.sequences)


def describe_distance(index: int, bound: int) -> str:
    return f"distance from the bound: {index - bound}"


def request_of(answer: IndexAnswer[Any]) -> Request:
    """A cell of a store holds none, because it asks for nothing but n and m."""
    return answer.constraints or Request(answer.n, range(answer.m))


def judge(cost: int | None, bound: Bound, wanted: int) -> Status:
    """The status of a request for a cost of at most `wanted`, given that of the best design."""
    if cost is not None and cost < bound.value:
        raise RunError(f"a design reaches {cost}, against the bound {bound.value}: {bound.reason}")
    if cost is not None and cost <= wanted:
        return Status.OPTIMAL if cost == bound.value else Status.FOUND
    return Status.IMPOSSIBLE if bound.value > wanted else Status.UNKNOWN
