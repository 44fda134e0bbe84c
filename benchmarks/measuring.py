"""Timing and memory measurement for the benchmarks."""

import os
import platform
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.problems.sequences import Request, solve
from pcdp_sat.support.effort import Effort

SEEDS = range(5)
PCDP = [sys.executable, "-m", "pcdp_sat"]

_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
print(os.waitstatus_to_exitcode(status), time.perf_counter() - start, usage.ru_maxrss)
"""


class Usage(NamedTuple):
    seconds: float
    megabytes: float
    output: str

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def timed(task: Callable[[], object], cap: float) -> float:
    """The seconds that a task takes. One that fails or overruns is charged the cap."""
    start = time.perf_counter()
    succeeded = task()
    return min(time.perf_counter() - start, cap) if succeeded else cap


def median_seconds(task: Callable[[int], object], cap: float) -> float:
    """The median over the seeds. It stops once most have hit the cap, which settles it."""
    times: list[float] = []
    for seed in SEEDS:
        times.append(timed(lambda seed=seed: task(seed), cap))
        if 2 * times.count(cap) > len(SEEDS):
            return cap
    return statistics.median(times)


def whole_process(arguments: list[str]) -> Usage:
    """A child's peak memory starts at its parent's, so a small process launches it."""
    launcher = [sys.executable, "-S", "-c", _LAUNCHER, *arguments]
    output, _, figures = subprocess.check_output(launcher, text=True).rstrip().rpartition("\n")
    code, seconds, peak = map(float, figures.split())
    if code not in (0, 3):
        raise SystemExit(f"{arguments} failed")
    return Usage(seconds, peak / (1e6 if sys.platform == "darwin" else 1e3), output)


def warm_up() -> None:
    """Compile or load the kernels: this cell needs the tabu search, a walker and exhaustion."""
    solve(Request(Constraints.of(17, 3), use_atlas=False), Effort(time_limit=60))


def run_sections(*sections: Callable[[], None]) -> None:
    """Run those named on the command line, or all."""
    by_name = {section.__name__: section for section in sections}
    if unknown := set(sys.argv[1:]) - set(by_name):
        raise SystemExit(f"no section {', '.join(unknown)}: choose from {', '.join(by_name)}")
    sys.stdout.reconfigure(line_buffering=True)
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    warm_up()
    for name in sys.argv[1:] or by_name:
        print(f"\n## {name}: {by_name[name].__doc__}")
        by_name[name]()
