"""What `find` and `find_set` return."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Generic, NamedTuple, TypeVar

from pcdp_sat.designs.channels import Number, Tuples
from pcdp_sat.designs.derivation import Derivation
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.measure import Measure
from pcdp_sat.designs.request import Request
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.designs.source import Rewriting
from pcdp_sat.support.errors import RunError
from pcdp_sat.verifier.bursts import Burst

_Design = TypeVar("_Design", Design, SequenceSet)


class Status(StrEnum):
    """What an answer has established. Each member is also a string, such as "optimal".

    Attributes:
        OPTIMAL: A verified design meets a proved lower bound.
        FOUND: There is a verified design. Its optimality is unproved, or beside the point.
        IMPOSSIBLE: It is proved that no design meets the request.
        UNKNOWN: Time ran out, or the method has nothing. That proves nothing.

    Examples:
        >>> from pcdp_sat import Status, find
        >>> find(6, 2, index=3).status is Status.IMPOSSIBLE
        True
    """

    OPTIMAL = "optimal"
    FOUND = "found"
    IMPOSSIBLE = "impossible"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Bound:
    """A proved lower bound on the index, or on the redundancy of a difference system.

    Attributes:
        value: No design has less. A value above n means that there is no design at all.
        argument: The name of the proof, such as "counting", "parity", "quotient" or "sat".
        reason: The proof in a sentence. It is for people, and may be reworded.
        moduli: For a quotient or exhaustive argument, the divisors of n to run it along.

    Examples:
        >>> from pcdp_sat import find
        >>> bound = find(6, 2).bound
        >>> bound.value, bound.argument
        (4, 'parity')
    """

    value: int
    argument: str
    reason: str
    moduli: tuple[int, ...] = ()


class Figures(NamedTuple):
    """What an engineer compares before and after `improve`."""

    worst: int
    """The index."""
    min_gap: Number
    least_use: int
    most_use: int


class Collisions(NamedTuple):
    """The figures by a request's measure, where that or a limit on it was asked for."""

    measure: Measure
    bound: Bound
    worst: Burst | None
    """None without a design."""
    wanted: int | None = None
    before: int | None = None

    def to_json(self) -> dict[str, Any]:
        worst = self.worst
        return {
            "measure": self.measure.to_json(),
            "collisions": worst.hits if worst else None,
            "collisions_at": (
                {"pair": [worst.first, worst.second], "shift": worst.shift, "start": worst.start}
                if worst and worst.hits
                else None
            ),
            "collisions_bound": self.bound.value,
            "collisions_argument": self.bound.argument,
            "collisions_reason": self.bound.reason,
        }

    def describe(self, count: int) -> str:
        """A line on the worst collisions of a table of so many sequences."""
        assert self.worst
        line = f"collisions ({self.measure})" if self.measure else "collisions"
        line += f": {self.worst.hits}"
        if self.worst.hits:
            line += f", for {describe_pair(self.worst.first, self.worst.second, count)}"
            line += f", at shift {self.worst.shift}"
            if self.measure.window:
                line += f", from slot {self.worst.start}"
        return line


def describe_pair(first: int, second: int, count: int) -> str:
    if first == second:
        return f"sequence {first} with itself"
    if second >= count:
        return f"sequence {first} and fixed sequence {second - count}"
    return f"sequences {first} and {second}"


def describe_collision_bound(bound: Bound) -> str:
    return f"collisions cannot be below {bound.value}: {bound.reason}"


@dataclass(frozen=True, repr=False)
class IndexAnswer(Generic[_Design]):
    """What `Answer` and `SetAnswer` share."""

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
    changed: int | None = None
    read_as: str | None = None
    remarks: tuple[str, ...] = ()
    measured: Collisions | None = field(default=None, kw_only=True)
    tuples: Tuples = field(default=(), kw_only=True)
    rewriting: Rewriting | None = field(default=None, kw_only=True, compare=False)
    timed_out: bool = field(default=False, kw_only=True)

    @property
    def count(self) -> int:
        """The number of sequences, without any fixed ones."""
        return self.constraints.count if self.constraints else 1

    @property
    def index(self) -> int | None:
        """That of the design, or None without one."""
        return self.design.index if self.design else None

    @property
    def lower_bound(self) -> int:
        """No design that meets the request has a lower index."""
        return self.bound.value

    @property
    def measure(self) -> Measure:
        """The `zone`, `neighbours` and `window` that were asked for."""
        return request_of(self).measure

    @property
    def collisions(self) -> int | None:
        """Those of the design by the measure, or None without one. By default, its index."""
        return self.measured.worst.hits if self.measured and self.measured.worst else self.index

    @property
    def collisions_bound(self) -> int:
        """No design that meets the request has fewer collisions."""
        return self.measured.bound.value if self.measured else self.lower_bound

    @property
    def wanted_collisions(self) -> int | None:
        """The `collisions` that were asked for, if any."""
        return self.measured.wanted if self.measured else None

    @property
    def condition(self) -> str:
        """The request that the status speaks of, in words."""
        return request_of(self).condition(self.wanted_index, self.wanted_collisions)

    def __repr__(self) -> str:
        outcome = str(self.design) if self.design else f"no design for {self.condition}"
        lines: list[str] = [f"{self.status}: {outcome}"]
        if self.design and self.status in (Status.IMPOSSIBLE, Status.UNKNOWN):
            lines[0] += f" is the best so far, and no design for {self.condition}"
        if self.measured and self.design:
            lines.append(self.measured.describe(request_of(self).count))
        bound = self.measured.bound if self.measured else self.bound
        if bound.value > self.n:
            lines.append(f"reason: {bound.reason}")
        elif self.measured:
            lines.append(describe_collision_bound(bound))
        else:
            lines.append(f"lower bound {bound.value}: {bound.reason}")
        if self.collisions is not None and self.status is Status.FOUND:
            lines.append(describe_distance(self.collisions, bound.value))
        if self.measured and self.design:
            lines.append(f"index {self.index}, which cannot be below {self.lower_bound}")
        if self.derivation:
            lines.append(f"derivation: {self.derivation}")
        return "\n".join([*lines, *self.remarks])


class Answer(IndexAnswer[Design]):
    """What `find` and `improve` return: the best sequence found, and the best bound proved.

    The index of a sequence is the most slots in which it agrees with a cyclic shift of itself.

    Attributes:
        n: The length.
        m: The number of channels, or blocks.
        status: "optimal", "found", "impossible" or "unknown". See `Status`.
        bound: The lower bound on the index, with its proof.
        design: The verified `Design`, on the symbols 0..m-1, or None. `hops` has it in channels.
        derivation: How the design was obtained.
        constraints: The request, with its `channels`, `sizes`, `balanced`, `min_gap` and
            `rounds`, and its `pins` as pairs (slot, symbol).
        interrupted: Did Ctrl-C end the search?
        wanted_index: The `index` that was asked for, if any.
        before: From `improve`: the index (`worst`), `min_gap`, `least_use` and `most_use` of the
            table given.
        changed: From a repair: the number of slots that differ from the table given.
        read_as: From `pcdp improve`: how its file was read.
        remarks: Whatever else the user should know.
        measured: Under a `zone`, `neighbours`, a `window` or `collisions`: the `bound` on those,
            with its proof, and the `worst` pair, shift and window. The status then speaks of
            `collisions` and `collisions_bound`.
        tuples: If the table given had a row of numbers for each hop, those of channel 0, 1, and so
            on. Files are written with these.
        rewriting: From `improve`, for a table from a file: what lets `save` write that file anew.
        timed_out: Did the time limit cut the work short? Another run may then differ.

    Examples:
        >>> from pcdp_sat import find
        >>> answer = find(9, channels=[11, 15, 20])
        >>> print(answer.status, answer.index, answer.lower_bound, answer.hops)
        optimal 3 3 (11, 11, 11, 15, 20, 15, 20, 20, 15)
    """

    @property
    def hops(self) -> tuple[Number, ...] | None:
        """The sequence in the labels of the channels."""
        if self.design and self.constraints:
            return tuple(map(self.constraints.channels.__getitem__, self.design.sequence))
        return self.design.sequence if self.design else None


@dataclass(frozen=True, repr=False)
class SetAnswer(IndexAnswer[SequenceSet]):
    """What `find_set` returns: the best set of sequences found, and the best bound proved.

    The index of a set is the most slots in which a sequence agrees with a cyclic shift of another,
    or of itself. The attributes are those of `Answer`, with these differences.

    Attributes:
        design: The verified `SequenceSet`, on the symbols 0..m-1, or None. `hops` has it in
            channels, with a row for each link.
        against: The fixed sequences that the new ones had to avoid, in their own labels.

    Examples:
        >>> from pcdp_sat import find_set
        >>> links = find_set(5, count=2, channels=[10, 20, 30, 40, 50])
        >>> print(links.status, links.index, links.hops)
        optimal 1 ((10, 20, 30, 40, 50), (10, 30, 50, 20, 40))
    """

    against: tuple[tuple[Number, ...], ...] = ()

    @property
    def hops(self) -> tuple[tuple[Number, ...], ...] | None:
        """The sequences in the labels of the channels."""
        if not (self.design and self.constraints):
            return None
        label = self.constraints.channels.__getitem__
        return tuple(tuple(map(label, sequence)) for sequence in self.design.sequences)


CellAnswer = Answer | SetAnswer
"""What a cell of a grid holds."""


def describe_distance(index: int, bound: int) -> str:
    return f"distance from the bound: {index - bound}"


def request_of(answer: IndexAnswer[Any]) -> Request:
    """A stored sequence holds none, because it asks for nothing but n and m."""
    return answer.constraints or Request(answer.n, range(answer.m))


def judge(cost: int | None, bound: Bound, wanted: int) -> Status:
    """The status of a request for a cost of at most `wanted`, given that of the best design."""
    if cost is not None and cost < bound.value:
        raise RunError(f"a design reaches {cost}, against the bound {bound.value}: {bound.reason}")
    if cost is not None and cost <= wanted:
        return Status.OPTIMAL if cost == bound.value else Status.FOUND
    return Status.IMPOSSIBLE if bound.value > wanted else Status.UNKNOWN
