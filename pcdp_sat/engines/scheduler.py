"""Sharing time among engines by the work that they report."""

from collections.abc import Callable, Generator, Iterable
from contextlib import ExitStack, closing
from typing import NamedTuple, TypeVar

_Result = TypeVar("_Result")

Turns = Generator[int, None, None]
"""An engine at work. After each turn it yields the work done, in units of roughly 10 ns.

Work is counted and never timed, which is what makes a run repeatable.
"""


class Engine(NamedTuple):
    turns: Turns
    share: int = 1
    delay: int = 0
    """The work that the others do before it starts, to spare easy requests its set-up."""


def within(work: int, turns: Generator[int, None, _Result]) -> Generator[int, None, _Result | None]:
    """The same turns and their result, or None once they have taken this much work."""
    with closing(turns):
        try:
            while work > 0:
                work -= (done := next(turns))
                yield done
        except StopIteration as end:
            result: _Result = end.value
            return result
    return None


def share_time(engines: Iterable[Engine], is_over: Callable[[], bool]) -> None:
    """Give the engines turns in proportion to their shares, and close them all at the end."""
    spent, total = dict.fromkeys(engines, 0), 0
    with ExitStack() as stack:
        for engine in spent:
            stack.enter_context(closing(engine.turns))
        while spent and not is_over():
            engine = min(spent, key=lambda e: (e.delay > total, spent[e] // e.share))
            work = next(engine.turns, None)
            if work is None:
                del spent[engine]
            else:
                spent[engine] += work
                total += work
