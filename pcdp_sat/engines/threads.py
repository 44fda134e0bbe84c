"""Threads for the compiled kernels, which run without the interpreter's lock."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Self, TypeVar

from pcdp_sat.support.clock import Deadline

if TYPE_CHECKING:
    from concurrent.futures import ThreadPoolExecutor

_Job = TypeVar("_Job")
_Result = TypeVar("_Result")

_WORTH_SHARING = 30_000


class Threads:
    def __init__(self, size: int, deadline: Deadline) -> None:
        self.size = size
        self.deadline = deadline
        self._helpers: ThreadPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._helpers:
            self._helpers.shutdown()

    def run(
        self,
        task: Callable[[_Job], _Result],
        jobs: Sequence[_Job],
        work: int,
        succeeded: Callable[[_Result], bool] = lambda _: False,
    ) -> list[_Result]:
        """The results in order, up to the first success or the deadline.

        Every job before a success is finished, so the outcome is that of one thread.
        """
        results: dict[int, _Result] = {}
        waiting = iter(range(len(jobs)))
        successes: list[int] = []

        def take_jobs() -> None:
            while not successes and not self.deadline.passed:
                if (number := next(waiting, None)) is None:
                    return
                results[number] = task(jobs[number])
                if succeeded(results[number]):
                    successes.append(number)

        helpers = min(self.size, len(jobs)) - 1 if work >= _WORTH_SHARING else 0
        futures = [self._pool().submit(take_jobs) for _ in range(helpers)]
        try:
            take_jobs()
        finally:  # no job may outlive the call, even if another has failed
            for future in futures:
                future.result()
        return [results[i] for i in range(min(successes, default=len(results) - 1) + 1)]

    def _pool(self) -> "ThreadPoolExecutor":
        from concurrent.futures import ThreadPoolExecutor  # it loads logging

        self._helpers = self._helpers or ThreadPoolExecutor(self.size - 1)
        return self._helpers
