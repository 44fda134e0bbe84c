"""A solver in a child process: the one sure way to stop it, or the building of its model."""

import math
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from functools import cached_property
from queue import Empty, SimpleQueue
from typing import IO, Self

from pcdp_sat.encodings.model import Encoding
from pcdp_sat.engines.solvers.outcome import Outcome, Settings
from pcdp_sat.support.clock import Deadline
from pcdp_sat.support.errors import RunError
from pcdp_sat.support.interrupts import POLL_SECONDS

_CHILD = (
    "import sys; sys.path = sys.argv[1:]; import pcdp_sat.engines.solvers.child as c; c.serve()"
)


class Solver:
    """Use it in a `with` block. The process starts with the first attempt."""

    def __init__(self, settings: Settings, deadline: Deadline) -> None:
        self._settings, self._deadline = settings, deadline
        self._replies: SimpleQueue[Outcome | None] = SimpleQueue()

    def __enter__(self) -> Self:
        return self

    @cached_property
    def _child(self) -> "subprocess.Popen[bytes]":
        child = subprocess.Popen(
            [sys.executable, "-c", _CHILD, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            # Ctrl-C is for the parent to handle. These two keep it away on POSIX and on Windows.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
        self._listener = threading.Thread(target=self._listen, args=(child.stdout,), daemon=True)
        self._listener.start()
        return child

    def __exit__(self, *_: object) -> None:
        if "_child" not in vars(self):
            return
        self._child.kill()
        self._listener.join()
        with suppress(OSError):
            self._child.communicate()

    def attempt(
        self, encoding: Encoding, effort: float = math.inf, seed: int | None = None
    ) -> Outcome:
        """Work on a model. One unit of effort takes about a tenth of a second."""
        assert self._child.stdin
        with suppress(OSError):  # the listener reports a dead child
            settings = self._settings if seed is None else self._settings._replace(seed=seed)
            pickle.dump((effort, encoding, settings), self._child.stdin)
            self._child.stdin.flush()
        while not self._deadline.passed:
            with suppress(Empty):
                if not (outcome := self._replies.get(timeout=POLL_SECONDS)):
                    raise RunError(f"the solver died with exit code {self._child.wait()}")
                if outcome.failure:
                    raise RunError(f"the solver failed: {outcome.failure}")
                return outcome
        return Outcome(None)

    def _listen(self, replies: IO[bytes]) -> None:
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                self._replies.put(pickle.load(replies))
        self._replies.put(None)
