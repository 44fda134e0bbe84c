"""The process in which a model is built and solved. `solver.py` is its other end."""

import os
import pickle
import sys
import threading
from functools import lru_cache
from importlib import import_module
from queue import SimpleQueue
from typing import Any

from pcdp_sat.search.exact.model import Encoding


def _listen(requests: "SimpleQueue[Any]") -> None:
    """The input closes when the parent ends, however it ends. Then so does this process."""
    try:
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


@lru_cache(maxsize=2)
def _session(backend: str, encoding: Encoding, *settings: int) -> Any:
    module = import_module(f"{__package__}.{'cnf' if backend == 'sat' else 'cpsat'}")
    return module.Session(encoding.build(), *settings)


def serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # whatever a solver prints must stay out of the replies
    requests: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests,), daemon=True).start()
    while True:
        effort, *session = requests.get()
        pickle.dump(_session(*session).attempt(effort), replies)
        replies.flush()
