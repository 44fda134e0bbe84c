"""Letting Ctrl-C through to work that would ignore it, and keeping it from work that must end."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from queue import Empty, SimpleQueue
from typing import TypeVar

from pcdp_sat.support.clock import COMPILER_THREAD, compiler

_Result = TypeVar("_Result")

POLL_SECONDS = 0.02
"""How often a thread that waits for something else looks for Ctrl-C."""

_ASIDE = "pcdp-library-call"

uninterruptible_work = threading.Lock()
"""It is held while files are replaced. Whoever ends the process at once must take it first."""


def run_interruptibly(task: Callable[[], _Result]) -> _Result:
    """Run a long call into a library in another thread, so that this one still hears Ctrl-C.

    Python runs a signal's handler only between such calls. Ctrl-C raises `KeyboardInterrupt` here,
    even under a deadline that catches it, and the task is left to end by itself.
    """
    outcomes: SimpleQueue[tuple[_Result] | BaseException] = SimpleQueue()

    def work() -> None:
        try:
            outcomes.put((task(),))
        except BaseException as error:
            outcomes.put(error)

    threading.Thread(target=work, name=_ASIDE, daemon=True).start()
    while True:
        try:
            outcome = outcomes.get(timeout=POLL_SECONDS)
        except Empty:
            if compiler.abandoned:
                raise KeyboardInterrupt from None
            continue
        if isinstance(outcome, BaseException):
            raise outcome
        return outcome[0]


def has_abandoned_work() -> bool:
    """Is a library call or a compilation still running, that Ctrl-C has left behind?"""
    return any(thread.name in (_ASIDE, COMPILER_THREAD) for thread in threading.enumerate())


@contextmanager
def postponing_interrupts() -> Iterator[None]:
    """Hold Ctrl-C back until the block is over."""
    handler = signal.getsignal(signal.SIGINT)
    can_postpone = threading.current_thread() is threading.main_thread() and callable(handler)
    postponed: list[int] = []
    if can_postpone:
        signal.signal(signal.SIGINT, lambda number, _: postponed.append(number))
    try:
        with uninterruptible_work:
            yield
    finally:
        if can_postpone:
            signal.signal(signal.SIGINT, handler)
        if postponed and callable(handler):
            handler(signal.SIGINT, None)
