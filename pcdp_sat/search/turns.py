"""Sharing time among engines by the work that they report."""

from collections.abc import Callable, Generator, Iterable
from contextlib import ExitStack, closing
from typing import NamedTuple

Turns = Generator[int, None, None]
"""An engine at work. After each turn it yields the work done, in units of roughly 10 ns.

Work is counted and never timed, which is what makes a run repeatable.
"""


class Seat(NamedTuple):
    engine: Turns
    share: int = 1
    delay: int = 0
    """The work that the others do before it starts, to spare easy requests its set-up."""


def take_turns(seats: Iterable[Seat], is_over: Callable[[], bool]) -> None:
    """Give the engines turns in proportion to their shares, and close them all at the end."""
    spent, total = dict.fromkeys(seats, 0), 0
    with ExitStack() as stack:
        for seat in spent:
            stack.enter_context(closing(seat.engine))
        while spent and not is_over():
            seat = min(spent, key=lambda seat: (seat.delay > total, spent[seat] // seat.share))
            work = next(seat.engine, None)
            if work is None:
                del spent[seat]
            else:
                spent[seat] += work
                total += work
