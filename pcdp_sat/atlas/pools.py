"""Where the cells of a grid are solved: in local processes, or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, contextmanager, suppress
from importlib.metadata import PackageNotFoundError, version
from multiprocessing.context import SpawnContext, SpawnProcess
from types import ModuleType
from typing import Any, NamedTuple

from pcdp_sat.support.errors import InputError, RunError, import_extra

_PATIENCE_SECONDS = 10
_POLL_SECONDS = 1


class Pool(NamedTuple):
    slots: Callable[[], int]
    """How many cells to keep under way. Raises `RunError` if none can be worked on."""
    submit: Callable[..., Future[Any]]

    def finished(self, futures: Iterable[Future[Any]]) -> set[Future[Any]]:
        while not (done := wait(futures, _POLL_SECONDS, FIRST_COMPLETED).done):
            self.slots()
        if any(future.cancelled() for future in done):
            raise RunError("the Dask scheduler was lost, or dropped a cell. Run it again to resume")
        return done


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait_for_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait_for_parent, daemon=True).start()


@contextmanager
def _without_main() -> Iterator[None]:
    """A new process would run the caller's script again, if it could see it."""
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        yield
    finally:
        sys.modules["__main__"] = main


class _OwnProcesses(SpawnContext):
    """It remembers the processes that it starts, so that no one else's are ever killed."""

    def __init__(self) -> None:
        self.processes: list[SpawnProcess] = []

    def Process(self, *arguments: Any, **options: Any) -> SpawnProcess:  # type: ignore[override]  # noqa: N802
        self.processes.append(SpawnProcess(*arguments, **options))
        return self.processes[-1]


def _solve_here(task: Callable[..., Any], *arguments: Any) -> Future[Any]:
    future: Future[Any] = Future()
    try:
        result = task(*arguments)
    except Exception as error:
        future.set_exception(error)
        return future
    future.set_result(result)
    return future


@contextmanager
def local_pool(workers: int) -> Iterator[Pool]:
    """Each process has an executor of its own, so that a crash takes only one cell with it."""
    if multiprocessing.current_process().daemon:  # such as a worker of a pool: it may start none
        yield Pool(lambda: 1, _solve_here)
        return
    busy: dict[ProcessPoolExecutor, Future[Any]] = {}
    context = _OwnProcesses()

    def submit(*task: Any) -> Future[Any]:
        for executor in [executor for executor, future in busy.items() if future.done()]:
            with suppress(BrokenProcessPool):
                busy[executor] = executor.submit(*task)
                return busy[executor]
            del busy[executor]
        executor = ProcessPoolExecutor(1, context, _serve_parent)
        with _without_main():
            busy[executor] = executor.submit(*task)
        return busy[executor]

    try:
        yield Pool(lambda: workers, submit)
    finally:
        for process in context.processes:
            if process.is_alive():
                process.kill()
        for executor in busy:
            executor.shutdown()


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    """Dask itself runs a cell again if its worker dies."""
    distributed = import_extra("distributed", "cluster")

    @contextmanager
    def explained(failure: str) -> Iterator[None]:
        try:
            yield
        except (RunError, MemoryError):
            raise
        except Exception as error:  # Dask has no one kind of error for a broken connection
            raise RunError(f"{failure}: {error or type(error).__name__}") from None

    def slots() -> int:
        with explained(lost):
            if not client.nthreads():
                with suppress(TimeoutError):
                    client.wait_for_workers(1, timeout=_PATIENCE_SECONDS)
            threads: int = sum(client.nthreads().values())
        if not threads:
            raise RunError(
                f"the Dask cluster at {address} has no workers: start some with `dask worker`"
            )
        return 1 + threads

    def submit(*task: Any) -> Future[Any]:
        with explained(lost):
            future: Future[Any] = executor.submit(*task)
        return future

    lost = f"the Dask scheduler at {address} was lost, and the store has the cells done so far"
    release = distributed.__version__
    unreachable = f"cannot reach a Dask scheduler at {address} that runs distributed {release}"
    with ExitStack() as stack:
        # Dask logs a traceback for each failure that is reported here in one line.
        stack.enter_context(warnings.catch_warnings(action="ignore"))
        stack.callback(logging.disable, logging.root.manager.disable)
        logging.disable()
        try:
            distributed.comm.get_address_host(address)
        except ValueError as error:
            raise InputError(f"{address} is no address of a Dask scheduler: {error}") from None
        with explained(unreachable):
            client = stack.enter_context(distributed.Client(address, timeout=_PATIENCE_SECONDS))
            executor = client.get_executor(pure=False)
            _check_versions(client)
            slots()
            _check_versions(client)  # of the workers that have just come, too
        yield Pool(slots, submit)


def _check_versions(client: Any) -> None:
    reported = client.get_versions()
    machines = {"the scheduler": reported["scheduler"], **reported["workers"]}
    theirs = {("distributed", name): m["packages"]["distributed"] for name, m in machines.items()}
    if all(found == version("distributed") for found in theirs.values()):
        releases = client.run(version, "pcdp-sat", on_error="return")
        # The scheduler unpickles each task too.
        releases["the scheduler"] = None
        with suppress(PackageNotFoundError):
            releases["the scheduler"] = client.run_on_scheduler(version, "pcdp-sat")
        for name, found in releases.items():
            theirs["pcdp-sat", name] = found if isinstance(found, str) else "none"
    for (package, name), found in theirs.items():
        if found != version(package):
            raise RunError(
                f"the versions of {package} differ: {version(package)} here, and {found} on "
                f"{name}. The scheduler and every worker need the same one"
            )
