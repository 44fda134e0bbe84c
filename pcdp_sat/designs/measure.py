"""What is counted when two tables are compared."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any, TypedDict

from pcdp_sat.designs.channels import Label, Number, as_number
from pcdp_sat.support.docstrings import Function, fill_docstring
from pcdp_sat.support.errors import InputError, whole_number

MEASURE_HELP = """\
zone: Count only shifts of at most so many slots, either way. 0 is for a common clock.
neighbours: Channels that are at most so far apart collide, in the channels' units.
window: Count the worst so many slots in a row, cyclically."""


def takes_measure(function: Function) -> Function:
    """Spell `$measure` out in a function's docstring."""
    return fill_docstring(function, "$measure", MEASURE_HELP)


class MeasureOptions(TypedDict, total=False):
    zone: int | None
    neighbours: Label | None
    window: int | None


@dataclass(frozen=True)
class Measure:
    """A way to count collisions. With nothing given it is the index, and is false.

    Attributes:
        zone: Only shifts of at most so many slots count. None counts all.
        neighbours: Channels that are at most so far apart collide. None is the same as 0.
        window: The worst so many slots in a row count. None counts a whole period.
    """

    zone: int | None = None
    neighbours: Number | None = None
    window: int | None = None

    @classmethod
    def of(cls, options: Mapping[str, Any], n: int) -> "Measure":
        """From a user's arguments, for sequences of length n."""
        zone, neighbours, window = map(options.get, MEASURE_KEYWORDS)
        if zone is not None:
            zone = whole_number("the zone", zone, 0)
        if neighbours is not None:
            neighbours = as_number("the distance of neighbours", neighbours)
            if neighbours < 0:
                raise InputError(f"the distance of neighbours must be at least 0, not {neighbours}")
        if window is not None:
            window = whole_number("the window", window, 1, n)
        return cls(zone, neighbours, window)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    def given(self) -> dict[str, str]:
        """The keywords that have a value, and that in plain digits."""
        return {
            keyword: str(value) if isinstance(value, int) else f"{value:f}"
            for keyword, value in self.to_json().items()
            if value is not None
        }

    def __bool__(self) -> bool:
        return self != INDEX

    def __str__(self) -> str:
        return ", ".join(map(" ".join, self.given().items()))


INDEX = Measure()
MEASURE_KEYWORDS = tuple(field.name for field in fields(Measure))


def recorded_measure(claims: Mapping[str, Any], n: int) -> Measure:
    """That of a file. What it does not know, it refuses and never drops."""
    recorded = claims.get("measure") if "format_version" in claims else None
    if recorded is None:
        return INDEX
    if not isinstance(recorded, dict) or not recorded.keys() <= set(MEASURE_KEYWORDS):
        raise InputError(f"the file's measure is malformed: {str(recorded)[:80]}")
    return Measure.of(recorded, n)
