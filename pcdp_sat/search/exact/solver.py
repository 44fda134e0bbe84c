"""A solver in a child process: the one sure way to stop it, or the building of its model."""

import math
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Self

from pcdp_sat.clock import Deadline
from pcdp_sat.search.exact.model import Encoding
from pcdp_sat.search.exact.outcome import Outcome

_POLL_SECONDS = 0.02
_CHILD = "import sys; sys.path = sys.argv[1:]; import pcdp_sat.search.exact.child as c; c.serve()"


class Solver:
    """Use it in a `with` block. The backend is "sat" or "cpsat"."""

    def __init__(
        self, backend: str, deadline: Deadline, seed: int, workers: int, with_proof: bool = False
    ) -> None:
        self._backend, self._deadline = backend, deadline
        self._settings = seed, workers, with_proof
        self._replies: SimpleQueue[Outcome | None] = SimpleQueue()

    def __enter__(self) -> Self:
        self._child = subprocess.Popen(
            [sys.executable, "-c", _CHILD, *sys.path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            start_new_session=True,  # Ctrl-C is for the parent to handle
        )
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._child.kill()
        self._listener.join()
        with suppress(OSError):
            self._child.communicate()

    def attempt(self, encoding: Encoding, effort: float = math.inf) -> Outcome:
        """Work on a model. One unit of effort takes about a tenth of a second."""
        assert self._child.stdin
        with suppress(BrokenPipeError):  # the listener reports a dead child
            pickle.dump((effort, self._backend, encoding, *self._settings), self._child.stdin)
            self._child.stdin.flush()
        while not self._deadline.passed:
            with suppress(Empty):
                if outcome := self._replies.get(timeout=_POLL_SECONDS):
                    return outcome
                raise ChildProcessError(f"the solver died with exit code {self._child.wait()}")
        return Outcome(None)

    def _listen(self) -> None:
        assert self._child.stdout
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                self._replies.put(pickle.load(self._child.stdout))
        self._replies.put(None)
