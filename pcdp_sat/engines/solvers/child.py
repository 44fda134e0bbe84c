"""The process in which a model is built and solved. `process.py` is its other end."""

import gc
import os
import pickle
import sys
import threading
from functools import lru_cache
from importlib import import_module
from queue import SimpleQueue
from typing import Any

from pcdp_sat.encodings.model import Encoding
from pcdp_sat.engines.solvers.outcome import Outcome, Settings


def _listen(requests: "SimpleQueue[Any]") -> None:
    """The input closes when the parent ends, however it ends. Then so does this process."""
    try:
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


@lru_cache(maxsize=2)
def _session(encoding: Encoding, settings: Settings) -> Any:
    module = import_module(f"{__package__}.{'cadical' if settings.backend == 'sat' else 'cpsat'}")
    return module.Session(encoding.build(), settings)


def serve() -> None:
    gc.disable()  # a model is millions of small lists, with no cycles among them
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a solver prints must stay out of the replies
    requests: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    while True:
        effort, *session = requests.get()
        try:
            outcome = _session(*session).attempt(effort)
        except Exception as error:
            outcome = Outcome(None, failure=str(error) or type(error).__name__)
        pickle.dump(outcome, replies)
        replies.flush()
