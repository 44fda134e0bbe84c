"""Time limits that Ctrl-C can cut short."""

import math
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from pcdp_sat.support.errors import InputError

COMPILER_THREAD = "pcdp-compiler"
_GRACE_SECONDS = 0.5
"""The time that may go to building and verifying designs after a deadline, before the last one."""
TIMED_OUT = (
    "the time limit cut the search short, so another run may give another answer. "
    "A longer --time-limit lets it go on"
)


class _Compiler:
    """The waits for kernels to be compiled or loaded, which no time limit is charged for."""

    def __init__(self) -> None:
        self._seconds = 0.0
        self._waiters = 0
        self._since = 0.0
        self._lock = threading.Lock()
        self.abandoned = False
        """Ctrl-C has come, so nobody is to wait any longer."""

    @contextmanager
    def waiting(self) -> Iterator[None]:
        with self._lock:
            if not self._waiters:
                self._since = time.monotonic()
            self._waiters += 1
        try:
            yield
        finally:
            with self._lock:
                if self._waiters == 1:
                    self._seconds += time.monotonic() - self._since
                self._waiters -= 1

    def now(self) -> float:
        """A clock that stands still during the waits."""
        return (self._since if self._waiters else time.monotonic()) - self._seconds


compiler = _Compiler()


class Deadline:
    """The moment at which work must stop."""

    def __init__(self, seconds: float = math.inf) -> None:
        if not seconds >= 0:
            raise InputError(f"the time limit must be 0 seconds or more, not {seconds}")
        self._end = compiler.now() + seconds
        self._overtime = 0.0
        self.interrupted = False
        self.is_abandoned = False
        """Has a second Ctrl-C come? Then nothing more is to be verified."""
        self.has_cut_short = False
        """Has anything seen it pass? Until then, no choice can have depended on the clock."""

    @property
    def remaining(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self._end - compiler.now())

    @property
    def passed(self) -> bool:
        if self.remaining == 0:
            self.has_cut_short = True
        return self.has_cut_short

    @property
    def timed_out(self) -> bool:
        """Did the time limit, and not Ctrl-C, cut some work short?"""
        return self.has_cut_short and not self.interrupted

    @property
    def is_overdue(self) -> bool:
        """Has it passed, with no time left even to verify one more design?"""
        return self._overtime > _GRACE_SECONDS and self.passed

    @contextmanager
    def counting_overtime(self) -> Iterator[None]:
        """Count a step that cannot be cut short towards `is_overdue`, if it ends too late."""
        started = time.monotonic()
        yield
        if self.remaining == 0:
            self._overtime += time.monotonic() - started

    @contextmanager
    def catching_interrupts(self) -> Iterator[None]:
        """Make Ctrl-C end the deadline, and set `interrupted`, instead of raising.

        A KeyboardInterrupt raised while a kernel returns turns into a SystemError, so the
        first Ctrl-C only asks the work to stop. A second one unwinds it.
        """

        def on_interrupt(*_: object) -> None:
            self.is_abandoned = self.interrupted
            self.interrupted = compiler.abandoned = True
            if self.is_abandoned:
                raise KeyboardInterrupt

        ours = (
            threading.current_thread() is threading.main_thread()
            and signal.getsignal(signal.SIGINT) is signal.default_int_handler
        )
        if ours:
            signal.signal(signal.SIGINT, on_interrupt)
        try:
            yield
        except KeyboardInterrupt:
            self.interrupted = True
        finally:
            if ours:
                signal.signal(signal.SIGINT, signal.default_int_handler)
                compiler.abandoned = False
