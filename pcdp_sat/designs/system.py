"""The difference system of sets, and the comma-free code that it marks."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pcdp_sat.designs.answer import Bound, Status, judge
from pcdp_sat.designs.design import Design, exponential
from pcdp_sat.support.arrays import Ints, integer_array
from pcdp_sat.support.errors import InputError, whole_number
from pcdp_sat.verifier.synchronization import measure_system_index

FREE = -1
MAX_ALPHABET = 1 << 24


class Recovery(NamedTuple):
    offset: int | None
    """Where the first whole frame starts. None if two offsets fit equally well."""
    mismatches: int
    """With the marker, at that offset."""
    data: tuple[int, ...]
    """Of the whole frames. The marker finds the boundary, and corrects no error in the data."""


@dataclass(frozen=True, eq=False, repr=False, init=False)
class DifferenceSystem:
    """Disjoint subsets of Z_n, with every non-zero difference `index` times or more between them.

    A frame has symbol i on the points of set i, and data on the free points. Any other window
    of n symbols in a stream of frames differs from every frame in `index` places or more: that
    is the comma-free index of the code.

    >>> code = DifferenceSystem([0, 1, 1, 1, -1, -1, -1], alphabet=2)
    >>> code
    <(7, [1^1 3^1], 1)-DSS>
    >>> code.recover((1, 0, *code.frame([1, 1, 0, 0, 0, 1])))
    Recovery(offset=2, mismatches=0, data=(1, 1, 0, 0, 0, 1))
    """

    marker: Ints
    """The symbol at each point, or -1 where data goes."""
    alphabet: int
    index: int

    def __init__(self, marker: Sequence[int] | Ints, alphabet: int) -> None:
        array = integer_array("the marker", marker)
        whole_number("the length of a marker", len(array), 2)
        index = measure_system_index(array, whole_number("the alphabet", alphabet, 2, MAX_ALPHABET))
        vars(self).update(marker=array, alphabet=alphabet, index=index)

    @classmethod
    def of(cls, design: Design) -> "DifferenceSystem":
        """Theorem 3.2. The blocks fill all n points, so the code is one word, with no data."""
        return cls(design.array, max(design.m, 2))

    @property
    def n(self) -> int:
        return len(self.marker)

    @property
    def redundancy(self) -> int:
        return int(np.sum(self.marker != FREE))

    @property
    def sets(self) -> tuple[tuple[int, ...], ...]:
        symbols = np.unique(self.marker[self.marker != FREE])
        return tuple(tuple(np.flatnonzero(self.marker == symbol).tolist()) for symbol in symbols)

    @property
    def tolerated_errors(self) -> int:
        """With no more than this many wrong symbols in any n in a row, `recover` is right."""
        return max(self.index - 1, 0) // 2

    def frame(self, data: Sequence[int] | Ints) -> tuple[int, ...]:
        """The stream of frames that carries the data. Zeros fill up the last frame."""
        symbols = integer_array("the data", data)
        room = self.n - self.redundancy
        if room == 0:
            raise InputError("this system fills every position, so its code carries no data")
        outside = symbols[(symbols < 0) | (symbols >= self.alphabet)]
        if len(outside):
            raise InputError(
                f"data symbol {outside[0]} is outside the alphabet 0..{self.alphabet - 1}"
            )
        payloads = np.pad(symbols, (0, -len(symbols) % room)).reshape(-1, room)
        frames = np.tile(self.marker, (len(payloads), 1))
        frames[:, self.marker == FREE] = payloads
        return tuple(frames.ravel().tolist())

    def recover(self, stream: Sequence[int] | Ints) -> Recovery:
        """Find the frame boundary in a stream that starts anywhere, and take out the data."""
        symbols = integer_array("the stream", stream)
        n = self.n
        span = (len(symbols) - n + 1) // n * n  # as many whole frames as every offset has
        if span <= 0:
            raise InputError(
                f"the stream has {len(symbols)} symbols, and recovery needs {2 * n - 1}"
            )
        mismatches = np.zeros(n, np.int64)
        for point in np.flatnonzero(self.marker != FREE):
            received = symbols[point : point + span].reshape(-1, n)  # [frame, offset]
            mismatches += np.sum(received != self.marker[point], axis=0)
        offset, least = int(mismatches.argmin()), int(mismatches.min())
        if np.sum(mismatches == least) > 1:
            return Recovery(None, least, ())
        frames = symbols[offset : len(symbols) - (len(symbols) - offset) % n].reshape(-1, n)
        return Recovery(offset, least, tuple(frames[:, self.marker == FREE].ravel().tolist()))

    def __str__(self) -> str:
        sizes = np.unique_counts(self.marker[self.marker != FREE]).counts
        return f"({self.n}, {exponential(sizes.tolist())}, {self.index})-DSS"

    def __repr__(self) -> str:
        return f"<{self}>"


@dataclass(frozen=True, repr=False)
class SystemAnswer:
    """The system of least redundancy found, and a lower bound on the redundancy."""

    n: int
    bound: Bound
    system: DifferenceSystem | None = None
    how: str | None = None
    interrupted: bool = False
    alphabet: int | None = None
    wanted_index: int | None = None
    """The comma-free index that was to be reached. The bound is for that index."""

    @property
    def status(self) -> Status:
        return judge(self.system.redundancy if self.system else None, self.bound, self.n)

    @property
    def condition(self) -> str:
        """What the status speaks of."""
        return f"n = {self.n}, alphabet {self.alphabet}, index >= {self.wanted_index}"

    def __repr__(self) -> str:
        if self.system:
            found = f"{self.system} of redundancy {self.system.redundancy}, by {self.how}"
        else:
            found = f"no system for {self.condition}"
        bound = "reason" if self.status is Status.IMPOSSIBLE else f"lower bound {self.bound.value}"
        return f"{self.status}: {found}\n{bound}: {self.bound.reason}"
