"""Time limits that Ctrl-C can cut short."""

import math
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from pcdp_sat.errors import InputError


class _Compiler:
    """The one-off compilation of the kernels, which no time limit is charged for."""

    def __init__(self) -> None:
        self._seconds = 0.0
        self._depth = 0
        self._since = 0.0

    @property
    def busy(self) -> bool:
        return self._depth > 0

    def start(self) -> None:
        if not self.busy:
            self._since = time.monotonic()
            if not self._seconds and sys.stderr and sys.stderr.isatty():
                print("Compiling the search for this machine. This is done once.", file=sys.stderr)
        self._depth += 1

    def stop(self) -> None:
        if self._depth == 1:
            self._seconds += time.monotonic() - self._since
        self._depth -= 1

    def now(self) -> float:
        """A clock that stands still while compiling."""
        return (self._since if self.busy else time.monotonic()) - self._seconds


compiler = _Compiler()


class Deadline:
    """The moment at which work must stop."""

    def __init__(self, seconds: float = math.inf) -> None:
        if not seconds >= 0:
            raise InputError(f"the time limit must be 0 seconds or more, not {seconds}")
        self._start = compiler.now()
        self._seconds = seconds
        self.interrupted = False

    @property
    def elapsed(self) -> float:
        return compiler.now() - self._start

    @property
    def remaining(self) -> float:
        return 0.0 if self.interrupted else max(0.0, self._seconds - self.elapsed)

    @property
    def passed(self) -> bool:
        return self.remaining == 0

    @contextmanager
    def catching_interrupts(self) -> Iterator[None]:
        """Make Ctrl-C end the deadline, and set `interrupted`, instead of raising.

        A KeyboardInterrupt raised while a kernel returns turns into a SystemError, so the
        first Ctrl-C only asks the work to stop. A second one unwinds it.
        """

        def on_interrupt(*_: object) -> None:
            impatient = self.interrupted or compiler.busy
            self.interrupted = True
            if impatient:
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
