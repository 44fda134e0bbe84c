"""Timing and memory measurement for the benchmarks."""

import csv
import os
import platform
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

from pcdp_sat import find, find_set
from pcdp_sat.shipped.files import instance_path

SEEDS = range(5)
PCDP = [sys.executable, "-m", "pcdp_sat"]
IMPORT_NUMPY = [sys.executable, "-c", "import numpy"]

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


def median_seconds(task: Callable[[int], object], cap: float, seeds: range = SEEDS) -> float:
    """The median over the seeds. It stops once most have hit the cap, which settles it."""
    times: list[float] = []
    for seed in seeds:
        times.append(timed(lambda seed=seed: task(seed), cap))
        if 2 * times.count(cap) > len(seeds):
            return cap
    return statistics.median(times)


def whole_process(arguments: list[str], verdict: int = 0) -> Usage:
    """A child's peak memory starts at its parent's, so a small process launches it."""
    launcher = [sys.executable, "-S", "-c", _LAUNCHER, *arguments]
    output, _, figures = subprocess.check_output(launcher, text=True).rstrip().rpartition("\n")
    code, seconds, peak = map(float, figures.split())
    if code not in (verdict, 3):
        raise SystemExit(f"{arguments} failed")
    return Usage(seconds, peak / (1e6 if sys.platform == "darwin" else 1e3), output)


def alternating_medians(lines: list[list[str]], runs: int) -> list[float]:
    """The median seconds of each command line, as whole processes that take turns."""
    rounds = [[whole_process(line).seconds for line in lines] for _ in range(runs)]
    return list(map(statistics.median, zip(*rounds, strict=True)))


def benchmark_cells() -> list[tuple[int, ...]]:
    with instance_path("benchmark-cells.csv").open() as file:
        return [tuple(map(int, row.values())) for row in csv.DictReader(file)]


def warm_up() -> None:
    """Compile or load the kernels."""
    find(300, 17, method="search", time_limit=0.1)
    find_set(40, 8, 3, method="search", time_limit=0.1)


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
