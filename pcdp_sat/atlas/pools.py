"""Where the cells of a grid are solved: in local processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from pcdp_sat.errors import InputError, import_extra

_CONNECT_SECONDS = 10


class Pool(NamedTuple):
    count_slots: Callable[[], int]
    submit: Callable[..., Future[Any]]

    @property
    def slots(self) -> int:
        return self.count_slots()


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait_for_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait_for_parent, daemon=True).start()


@contextmanager
def local_pool(workers: int) -> Iterator[Pool]:
    """Each process has an executor of its own, so that a crash takes only one cell with it."""
    busy: dict[ProcessPoolExecutor, Future[Any]] = {}
    bystanders = set(multiprocessing.active_children())

    def submit(*task: Any) -> Future[Any]:
        for executor in [executor for executor, future in busy.items() if future.done()]:
            with suppress(BrokenProcessPool):
                busy[executor] = executor.submit(*task)
                return busy[executor]
            del busy[executor]
        executor = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), _serve_parent)
        busy[executor] = executor.submit(*task)
        return busy[executor]

    try:
        yield Pool(lambda: workers, submit)
    finally:
        for process in set(multiprocessing.active_children()) - bystanders:
            process.kill()
        for executor in busy:
            executor.shutdown()


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """Dask itself runs a cell again if its worker dies."""
    distributed = import_extra("distributed", "cluster")
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    with client:
        yield Pool(
            lambda: 1 + sum(client.nthreads().values()), client.get_executor(pure=False).submit
        )
