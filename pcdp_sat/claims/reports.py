"""What `verify` returns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pcdp_sat.designs.channels import Number
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.ingredients import DifferenceMatrix, PartialDifferenceMatrix
from pcdp_sat.designs.records import Record, record
from pcdp_sat.designs.sequence_set import SequenceSet
from pcdp_sat.designs.system import DifferenceSystem
from pcdp_sat.writing.systems import system_fields
from pcdp_sat.writing.text import joined

_CHANNELS_LISTED = 100


@dataclass(frozen=True, repr=False)
class Report:
    """What the verifier measured. The figures are None where they do not apply."""

    fault: str | None = None
    design: Design | SequenceSet | None = None
    lower_bound: int | None = None
    """For any table of this length on this many channels."""
    worst_shift: int | None = None
    min_gap: Number | None = None
    uses: Mapping[Number, int] = field(default_factory=dict)
    remark: str | None = None
    unused: tuple[Number, ...] = ()
    """Of the channels given."""
    window: int | None = None
    window_index: int | None = None
    subject: DifferenceMatrix | PartialDifferenceMatrix | DifferenceSystem | None = None
    """What was checked, if it is no hop table."""
    read_as: str | None = None
    shape: tuple[int, int] | None = None
    """n and m, where the blocks are no partition."""

    @property
    def valid(self) -> bool:
        return self.fault is None

    @property
    def index(self) -> int | None:
        measured = self.subject if isinstance(self.subject, DifferenceSystem) else self.design
        return measured.index if measured else None

    def __bool__(self) -> bool:
        return self.valid

    def to_record(self) -> Record:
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
        if isinstance(links := self.design, SequenceSet):
            fields |= {
                "count": links.count,
                "max_auto": links.max_auto,
                "max_cross": links.max_cross,
            }
            fields["worst_pair"] = links.worst[:2]
        if self.window:
            fields |= {"window": self.window, "window_index": self.window_index}
        return fields | {"fault": self.fault, "remark": self.remark, "read_as": self.read_as}

    def __repr__(self) -> str:
        verdict = f"valid: {self.subject}" if self.subject else "valid"
        lines = [verdict if self.valid else f"invalid: {self.fault}", *self._figures()]
        return "\n".join(
            filter(None, [*lines, self.read_as and f"read as: {self.read_as}", self.remark])
        )

    def _figures(self) -> list[str]:
        if not (design := self.design) or self.lower_bound is None:
            return []
        excess, least, most = (
            design.index - self.lower_bound,
            min(self.uses.values()),
            max(self.uses.values()),
        )
        size, at = (
            f"n = {design.n} hops on m = {len(self.uses)} channels",
            f", at shift {self.worst_shift}",
        )
        lines = [
            size,
            f"index (maximum Hamming autocorrelation): {design.index}{at * bool(design.index)}",
        ]
        if isinstance(design, SequenceSet):
            first, second = design.worst[:2]
            pair = (
                f"sequence {first} with itself"
                if first == second
                else f"sequences {first} and {second}"
            )
            lines = [
                f"{design.count} sequences of {size}",
                f"index: {design.index}" + f", for {pair}{at}" * bool(design.index),
                f"worst autocorrelation: {design.max_auto}; "
                f"worst cross-correlation: {design.max_cross}",
            ]
        lines += [
            f"lower bound: {self.lower_bound}, "
            + (f"so the index is {excess} above it" if excess else "so the index is optimal"),
            f"uses of a channel: {least}" + (f" to {most}" if most > least else " each"),
        ]
        if most > least and len(self.uses) <= _CHANNELS_LISTED:
            lines.append("  " + " ".join(f"{joined([c])}:{k}" for c, k in self.uses.items()))
        if self.unused:
            more = ", ..." * (len(self.unused) > _CHANNELS_LISTED)
            lines.append(
                f"unused channels ({len(self.unused)}): "
                f"{joined(self.unused[:_CHANNELS_LISTED], ', ')}{more}"
            )
        lines.append(f"minimum gap: {joined([self.min_gap or 0])}")
        window = f"most collisions in {self.window} slots in a row: {self.window_index}"
        return [*lines, window] if self.window else lines
