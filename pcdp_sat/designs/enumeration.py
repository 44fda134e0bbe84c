"""All the designs of a small case."""

from dataclasses import dataclass
from typing import NamedTuple

from pcdp_sat.designs.answer import Status
from pcdp_sat.designs.design import Design
from pcdp_sat.designs.records import Record, record, stamp
from pcdp_sat.support.clock import TIMED_OUT

MAX_LENGTH = 64


class Representative(NamedTuple):
    design: Design
    automorphisms: int
    """The number of maps x -> ax + b that permute its blocks."""


@dataclass(frozen=True, repr=False)
class Enumeration:
    """One design from each class under x -> ax + b and renumbering the blocks."""

    n: int
    m: int
    index: int
    representatives: tuple[Representative, ...]
    designs: int
    """The partitions of Z_n in these classes, with the blocks unnumbered."""
    complete: bool
    interrupted: bool = False

    @property
    def classes(self) -> int:
        return len(self.representatives)

    @property
    def timed_out(self) -> bool:
        """Did the time limit leave the list incomplete?"""
        return not (self.complete or self.interrupted)

    @property
    def status(self) -> Status:
        if not self.complete:
            return Status.UNKNOWN
        return Status.FOUND if self.representatives else Status.IMPOSSIBLE

    def to_record(self) -> Record:
        listed = [{"sequence": d.sequence, "automorphisms": a} for d, a in self.representatives]
        outcome = {"status": self.status, "timed_out": self.timed_out}
        return record("enumeration", **self._claims(), **outcome, representatives=listed)

    def _claims(self) -> Record:
        return {
            name: getattr(self, name)
            for name in ("n", "m", "index", "complete", "classes", "designs")
        }

    def __repr__(self) -> str:
        lines = [
            f"# {describe_enumeration(self)}",
            *([f"# {TIMED_OUT}"] if self.timed_out else []),
            f"# {stamp('enumeration', **self._claims())}",
            *(
                f"{' '.join(map(str, d.sequence))}  # automorphisms: {a}"
                for d, a in self.representatives
            ),
        ]
        return "\n".join(lines)


def describe_enumeration(listed: Enumeration) -> str:
    verdict = "complete" if listed.complete else "incomplete, because the search was cut short"
    return (
        f"{verdict}: {listed.classes} classes of {listed.designs} designs "
        f"with n = {listed.n}, m = {listed.m}, index <= {listed.index}"
    )
