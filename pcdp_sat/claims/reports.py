"""What `verify` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from pcdp_sat.designs.answer import Bound, Collisions, Status, describe_pair
from pcdp_sat.designs.channels import Number
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.ingredients import DifferenceMatrix, PartialDifferenceMatrix
from pcdp_sat.designs.measure import INDEX, Measure
from pcdp_sat.designs.records import Record, record
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.designs.system import DifferenceSystem
from pcdp_sat.writing.systems import system_fields
from pcdp_sat.writing.text import joined

_CHANNELS_LISTED = 100


@dataclass(frozen=True, repr=False)
class Report:
    """What `verify` measured. It is true if every claim holds, and prints as `pcdp verify` does.

    Attributes:
        fault: The first claim that fails, or None. Any other field is None where it does not apply.
        design: The table as a verified `Design` or `SequenceSet`.
        lower_bound: No table that meets the `condition` has a lower index.
        worst_shift: A shift at which the table collides as often as its index says.
        min_gap: The distance of the shortest hop, in the channels' units.
        uses: How often each channel is used.
        remark: What could not be confirmed, and other ways in which the file could be read.
        unused: Those of the `channels` given that never occur.
        window: The number of slots in a row that was asked about.
        window_index: The most collisions in so many slots, whatever the zone and the neighbours.
        subject: What was checked, if it is a matrix or a difference system.
        read_as: How the file was read.
        shape: n and m, where blocks were given that are no partition.
        bound: The lower bound, with its argument and its reason.
        status: "optimal" if the `collisions` meet `collisions_bound`, and otherwise "found".
        condition: In words, the request that the bound is for: the length, the channels, and the
            constraints that the file records or that the caller gave.
        measured: Under a `zone`, `neighbours`, a `window` or `collisions`: the `bound` on those,
            with its proof, and the `worst` pair, shift and window.
        is_guess: Was the table taken only as the one list that fits, with nothing to mark it?

    Examples:
        >>> from pcdp_sat import verify
        >>> report = verify([5, 5, 5, 6, 6, 6, 9, 9, 9], min_gap=1)
        >>> bool(report), report.index, report.lower_bound
        (False, 6, 3)
        >>> report.fault
        'the hop from slot 0 to slot 1 has gap 0, less than 1'
    """

    fault: str | None = None
    design: Design | SequenceSet | None = None
    lower_bound: int | None = None
    worst_shift: int | None = None
    min_gap: Number | None = None
    uses: Mapping[Number, int] = field(default_factory=dict)
    remark: str | None = None
    unused: tuple[Number, ...] = ()
    window: int | None = None
    window_index: int | None = None
    subject: DifferenceMatrix | PartialDifferenceMatrix | DifferenceSystem | None = None
    read_as: str | None = None
    shape: tuple[int, int] | None = None
    bound: Bound | None = None
    status: Status | None = None
    condition: str | None = None
    measured: Collisions | None = None
    is_guess: bool = False

    @property
    def valid(self) -> bool:
        """Does every claim hold?"""
        return self.fault is None

    @property
    def index(self) -> int | None:
        """That of the table, or the comma-free index of a difference system."""
        measured = self.subject if isinstance(self.subject, DifferenceSystem) else self.design
        return measured.index if measured else None

    @property
    def measure(self) -> Measure:
        """The `zone`, `neighbours` and `window` that were given, or that the file records."""
        return self.measured.measure if self.measured else INDEX

    @property
    def collisions(self) -> int | None:
        """Those of the table by the measure. By default, its index."""
        return self.measured.worst.hits if self.measured and self.measured.worst else self.index

    @property
    def collisions_bound(self) -> int | None:
        """No table that meets the `condition` has fewer collisions."""
        return self.measured.bound.value if self.measured else self.lower_bound

    def __bool__(self) -> bool:
        return self.valid

    def to_record(self) -> Record:
        """What `pcdp verify --format json` writes."""
        fields = record("report", valid=self.valid)
        if self.subject:
            fields |= {"n": self.subject.n, "object": str(self.subject)}
        if isinstance(self.subject, DifferenceSystem):
            fields |= system_fields(self.subject)
        if shape := (self.design.n, len(self.uses)) if self.design else self.shape:
            fields |= {
                "n": shape[0],
                "m": shape[1],
                "index": self.index,
                "lower_bound": self.lower_bound,
                "worst_shift": self.worst_shift,
                "min_gap": self.min_gap,
                "channels": list(self.uses),
                "uses": list(self.uses.values()),
                "unused": self.unused,
            }
        if self.bound:
            fields |= {"status": self.status, "condition": self.condition}
            fields |= {"bound_argument": self.bound.argument, "bound_reason": self.bound.reason}
        if isinstance(links := self.design, SequenceSet):
            fields |= {
                "count": links.count,
                "max_auto": links.max_auto,
                "max_cross": links.max_cross,
                "worst_pair": links.worst[:2],
            }
        if self.measured:
            fields |= self.measured.to_json()
        if self.window:
            fields |= {"window": self.window, "window_index": self.window_index}
        fields |= {"fault": self.fault, "remark": self.remark, "read_as": self.read_as}
        return fields | {"is_guess": self.is_guess}

    def __repr__(self) -> str:
        if not self.valid:
            lines = [f"invalid: {self.fault}"]
        else:
            lines = [f"valid: {self.subject}" if self.subject else "valid"]
        if self.design and self.lower_bound is not None:
            lines += self._index_lines(self.design, self.lower_bound) + self._channel_lines()
        if self.window_index is not None:
            lines.append(f"most collisions in {self.window} slots in a row: {self.window_index}")
        reading = filter(None, [self.read_as and f"read as: {self.read_as}", self.remark])
        # Figures for what may not be the table must not come before that is said.
        at = 1 if self.is_guess else len(lines)
        return "\n".join([*lines[:at], *reading, *lines[at:]])

    def _index_lines(self, design: Design | SequenceSet, bound: int) -> list[str]:
        size = f"n = {design.n} hops on m = {len(self.uses)} channels"
        at = f", at shift {self.worst_shift}" if design.index else ""
        if isinstance(design, Design):
            lines = [size, f"index (maximum Hamming autocorrelation): {design.index}{at}"]
        else:
            pair = f", for {describe_pair(*design.worst[:2], design.count)}" if design.index else ""
            lines = [
                f"{design.count} sequences of {size}",
                f"index: {design.index}{pair}{at}",
                f"worst autocorrelation: {design.max_auto}; "
                f"worst cross-correlation: {design.max_cross}",
            ]
        lines.append(f"lower bound: {bound}, so the index is {_verdict(design.index, bound)}")
        if self.measured and self.measured.worst:
            hits, least = self.measured.worst.hits, self.measured.bound.value
            lines.append(self.measured.describe(len(np.atleast_2d(design.array))))
            lines.append(f"lower bound on those: {least}, so they are {_verdict(hits, least)}")
        if self.condition:
            scope = ", on just the channels that it uses" if self.unused else ""
            lines.append(f"  for {self.condition}{scope}")
        return lines

    def _channel_lines(self) -> list[str]:
        least, most = min(self.uses.values()), max(self.uses.values())
        lines = [f"uses of a channel: {least}" + (f" to {most}" if most > least else " each")]
        if most > least and len(self.uses) <= _CHANNELS_LISTED:
            lines.append("  " + " ".join(f"{joined([c])}:{k}" for c, k in self.uses.items()))
        if self.unused:
            listed = joined(self.unused[:_CHANNELS_LISTED], ", ")
            if len(self.unused) > _CHANNELS_LISTED:
                listed += ", ..."
            lines.append(f"unused channels ({len(self.unused)}): {listed}")
        return [*lines, f"minimum gap: {joined([self.min_gap or 0])}"]


def _verdict(figure: int, bound: int) -> str:
    return f"{figure - bound} above it" if figure > bound else "optimal"
