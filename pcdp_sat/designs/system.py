"""The difference system of sets, and the comma-free code that it marks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from pcdp_sat.designs.answer import Bound, Status, judge
from pcdp_sat.designs.design import Design, exponential
from pcdp_sat.support.arrays import Ints, integer_array
from pcdp_sat.support.clock import TIMED_OUT
from pcdp_sat.support.errors import InputError, whole_number
from pcdp_sat.verifier.synchronization import measure_system_index

FREE = -1
MAX_ALPHABET = 1 << 24


class Recovery(NamedTuple):
    """What `DifferenceSystem.recover` found in a stream.

    Attributes:
        offset: Where the first whole frame starts. None if two offsets fit equally well.
        mismatches: How many of the symbols compared differ from the marker, at the best offset.
        data: The data of the whole frames, or nothing if the offset is None. Errors in it are not
            corrected.
    """

    offset: int | None
    mismatches: int
    data: tuple[int, ...]


@dataclass(frozen=True, eq=False, repr=False, init=False)
class DifferenceSystem:
    """A verified difference system of sets (DSS), and the comma-free code that it marks.

    A DSS is a family of disjoint subsets of Z_n. Its index is the fewest times that a non-zero
    difference occurs as x - y, with x and y in different sets.

    A frame is a word of n symbols, with symbol i on the points of set i, and data on the other
    points. In a stream of frames, any n symbols in a row that straddle a boundary differ from every
    frame in at least `index` places. So a receiver can find the boundaries, even with some errors.

    Args:
        marker: For each of the n points, the symbol of its set, or -1 where data goes. The
            attribute is a read-only array.
        alphabet: The number of symbols, from 2 to 16,777,216. The symbols are numbered from 0.

    Attributes:
        index: The index, as measured. If it is 0, the marker may fail to show the boundaries.

    Raises:
        InputError: If the marker is not a list of at least 2 integers, or `alphabet` is not an
            integer in its range.
        InvalidDesignError: If an entry of the marker is neither -1 nor a symbol.

    Examples:
        >>> from pcdp_sat import DifferenceSystem
        >>> code = DifferenceSystem([0, 1, 1, 1, -1, -1, -1], alphabet=2)
        >>> code
        <(7, [1^1 3^1], 1)-DSS>
        >>> code.sets
        ((0,), (1, 2, 3))

    References:
        Chee, Ling and Yin, arXiv:1008.1615, section 3.
        V. I. Levenshtein, "One method of constructing quasi codes providing synchronization in the
            presence of errors", Problems of Information Transmission 7 (1971), no. 3, 215-222.
    """

    marker: Ints
    alphabet: int
    index: int

    def __init__(self, marker: Sequence[int] | Ints, alphabet: int) -> None:
        array = integer_array("the marker", marker)
        whole_number("the length of a marker", len(array), 2)
        index = measure_system_index(array, whole_number("the alphabet", alphabet, 2, MAX_ALPHABET))
        vars(self).update(marker=array, alphabet=alphabet, index=index)

    @classmethod
    def of(cls, design: Design) -> "DifferenceSystem":
        """Take the blocks of a design as the sets of a difference system.

        A design splits Z_n into m blocks. If a difference occurs at most L times inside blocks, it
        occurs at least n - L times between them. The blocks fill all n points, so the code is one
        word, and carries no data.

        Args:
            design: A design of index L on n points, with n >= 2.

        Returns:
            A system of index n - L and redundancy n, on an alphabet of max(m, 2) symbols.

        Raises:
            InputError: If the design has only one point.

        Examples:
            >>> from pcdp_sat import Design, DifferenceSystem
            >>> DifferenceSystem.of(Design([0, 0, 0, 1, 2, 1, 2, 2, 1]))
            <(9, [3^3], 6)-DSS>

        References:
            Chee, Ling and Yin, arXiv:1008.1615, Theorem 3.2.
        """
        return cls(design.array, max(design.m, 2))

    @property
    def n(self) -> int:
        """The length of a frame."""
        return len(self.marker)

    @property
    def redundancy(self) -> int:
        """The number of points in the sets: the places of a frame that carry no data."""
        return int(np.sum(self.marker != FREE))

    @property
    def sets(self) -> tuple[tuple[int, ...], ...]:
        """The points of each set, in the order of the symbols. An unused symbol has no entry."""
        symbols = np.unique(self.marker[self.marker != FREE])
        return tuple(tuple(np.flatnonzero(self.marker == symbol).tolist()) for symbol in symbols)

    @property
    def tolerated_errors(self) -> int:
        """The most errors in any n symbols in a row that `recover` withstands, for index >= 1."""
        return max(self.index - 1, 0) // 2

    def frame(self, data: Sequence[int] | Ints) -> tuple[int, ...]:
        """Put data into frames, at the places that the marker leaves free.

        Each frame takes n - `redundancy` data symbols. Zeros fill up the last frame.

        Args:
            data: One or more symbols, each from 0 to `alphabet` - 1.

        Returns:
            The symbols of the frames, one frame after another.

        Raises:
            InputError: If the data is empty or holds anything but such symbols, or the marker
                leaves no place free.

        Examples:
            >>> from pcdp_sat import DifferenceSystem
            >>> code = DifferenceSystem([0, 1, 1, 1, -1, -1, -1], alphabet=2)
            >>> code.frame([1, 1, 0, 1])
            (0, 1, 1, 1, 1, 1, 0, 0, 1, 1, 1, 1, 0, 0)
        """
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
        """Find the frame boundary in a stream that starts anywhere, and take out the data.

        Each of the n offsets is compared with the marker, over the same number of frames. The one
        with the fewest mismatches wins. It is the true one if the index is at least 1, and no n
        symbols in a row hold more than `tolerated_errors` errors. Errors in the data are not
        corrected.

        Args:
            stream: The symbols received, at least 2n - 1 of them.

        Returns:
            A `Recovery`: the offset of the first whole frame, the mismatches there, and the data of
            all whole frames. If two offsets tie, the offset is None and the data is empty.

        Raises:
            InputError: If the stream is too short, or is not a list of integers.

        Examples:
            >>> from pcdp_sat import DifferenceSystem
            >>> code = DifferenceSystem([0, 1, 1, 1, -1, -1, -1], alphabet=2)
            >>> code.recover((1, 0, *code.frame([1, 1, 0, 0, 0, 1])))
            Recovery(offset=2, mismatches=0, data=(1, 1, 0, 0, 0, 1))
        """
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
    """What `find_system` returns: the best system found, and a lower bound on the redundancy.

    A difference system of sets is a family of disjoint subsets of Z_n. Its index is the fewest
    times that a non-zero difference occurs between two sets. Its redundancy is the number of points
    in the sets, and the search makes that as small as it can.

    Attributes:
        n: The length of a frame.
        bound: A proved lower bound on the redundancy at `wanted_index`, with its reason. A value
            above n means that no system exists.
        system: The `DifferenceSystem` of least redundancy found, or None.
        how: The method that found it, or None.
        interrupted: Whether Ctrl-C ended the search.
        alphabet: The number of symbols, and so the most sets that a system may have.
        wanted_index: The index that was to be reached.
        timed_out: Whether the time limit cut the search short. Another run may then differ.

    Examples:
        >>> from pcdp_sat import find_system
        >>> answer = find_system(7, 2, 1, method="sat")
        >>> print(answer.status, answer.system.redundancy, answer.bound.value)
        optimal 4 4
        >>> answer.condition
        'n = 7, alphabet 2, index >= 1'
    """

    n: int
    bound: Bound
    system: DifferenceSystem | None = None
    how: str | None = None
    interrupted: bool = False
    alphabet: int | None = None
    wanted_index: int | None = None
    timed_out: bool = field(default=False, kw_only=True)

    @property
    def status(self) -> Status:
        """Optimal if the system meets the bound, else found. With none, impossible or unknown."""
        return judge(self.system.redundancy if self.system else None, self.bound, self.n)

    @property
    def condition(self) -> str:
        """The request that the status speaks of, as text: length, alphabet and index."""
        return f"n = {self.n}, alphabet {self.alphabet}, index >= {self.wanted_index}"

    def __repr__(self) -> str:
        if self.system:
            found = f"{self.system} of redundancy {self.system.redundancy}, by {self.how}"
        else:
            found = f"no system for {self.condition}"
        bound = "reason" if self.status is Status.IMPOSSIBLE else f"lower bound {self.bound.value}"
        lines = [f"{self.status}: {found}", f"{bound}: {self.bound.reason}"]
        return "\n".join([*lines, TIMED_OUT] if self.timed_out else lines)
