"""How far and how fast the search goes, with no stored design and no construction.

python benchmarks/frontier.py [peers] [hard_cells] [long_sequences] [growth] [start_up] [compiling]
"""

import json
import math
import random
import statistics
import sys
import tempfile
from functools import partial
from pathlib import Path

import textbook
from measuring import (
    IMPORT_NUMPY,
    PCDP,
    SEEDS,
    alternating_medians,
    benchmark_cells,
    median_seconds,
    run_sections,
    whole_process,
)

from pcdp_sat import Answer, find

DRAW = 20261218
"""The seed of the draw of hard cells. Tuning must use another."""


def reaches(n: int, m: int, index: int, seed: int, cap: float) -> bool:
    """Run the search as a user would, not told the index, and stop it when it gets there."""

    def watch(answer: Answer) -> None:
        if answer.design and n // m < answer.design.index <= index:
            raise KeyboardInterrupt

    return find(n, m, method="search", time_limit=cap, seed=seed, progress=watch).index <= index


def peers() -> None:
    """median seconds to a design at the bound, capped at 10"""
    for solver in textbook.cadical, textbook.cp_sat:
        solver(7, 3, 2, 0, 10)
    ratios = []
    print("n m index search CaDiCaL CP-SAT ratio")
    for cell in benchmark_cells():
        ours = median_seconds(partial(reaches, *cell, cap=10), 10)
        sat = median_seconds(partial(textbook.cadical, *cell, cap=10), 10)
        # Only the faster peer counts, so the second need not run longer than the first.
        cp_sat = median_seconds(partial(textbook.cp_sat, *cell, cap=sat), sat)
        ratios.append(cp_sat / ours)
        print(*cell, f"{ours:.4f} {sat:.2f} {'>' * (cp_sat == sat)}{cp_sat:.2f} {ratios[-1]:.0f}")
    print(f"geometric mean of the ratios: {statistics.geometric_mean(ratios):.0f}")


def hard_cells() -> None:
    """random hardest cells, 101 <= n <= 200 and 4 <= m < n/3, solved in a median under 2 s"""
    cells = [(n, m) for n in range(101, 201) for m in range(4, -(-n // 3)) if n // (m - 1) > n // m]
    solved = 0
    for n, m in random.Random(DRAW).sample(cells, 200):
        outcomes: list[bool] = []
        while 2 * max(outcomes.count(True), outcomes.count(False)) < len(SEEDS):
            outcomes.append(reaches(n, m, n // m, len(outcomes), 2))
        solved += outcomes[-1]
    print(f"{solved} of 200 meet the bound: {solved / 2:.1f}%")


def long_sequences() -> None:
    """median seconds to an index; then the median index at the default limit, whole process"""
    for cell in (1000, 50, 21), (1024, 79, 13), (256, 8, 33):
        print(*cell, f"{median_seconds(partial(reaches, *cell, cap=10), 10):.2f} (cap 10)")
    for n in 65536, 655360:
        options = f"find {n} 37 --method search --format json --seed".split()
        runs = [whole_process([*PCDP, *options, str(seed)]) for seed in SEEDS]
        indices = [json.loads(run.output)["index"] for run in runs]
        peak = max(run.megabytes for run in runs)
        print(f"n = {n}, m = 37: median {statistics.median(indices)} of {indices}, {peak:.0f} MB")


def growth() -> None:
    """m = 37, whole process, one seed: to an index of floor(n/m) + 1.87 sqrt(n/m), cap 240 s"""
    for n in 6554, 65536, 655360:
        index = n // 37 + int(1.87 * math.sqrt(n / 37))
        options = f"find {n} 37 --index {index} --method search --time-limit 240 --format json"
        usage = whole_process([*PCDP, *options.split()])
        print(f"n = {n}, index {index}: {json.loads(usage.output)['status']}, {usage}")


def start_up() -> None:
    """median seconds of a whole process, over 25 alternating runs"""
    command = str(Path(sys.executable).with_name("pcdp"))
    ours, numpy = alternating_medians([[command, "find", "240", "80"], IMPORT_NUMPY], 25)
    print(f"pcdp find 240 80: {ours:.3f}, import numpy: {numpy:.3f}, ratio {ours / numpy:.2f}")


def compiling() -> None:
    """`find 300 17 --time-limit 1` with an empty cache of kernels, whole process"""
    with tempfile.TemporaryDirectory() as folder:
        empty_cache = ["/usr/bin/env", f"NUMBA_CACHE_DIR={folder}"]
        print(whole_process([*empty_cache, *PCDP, "find", "300", "17", "--time-limit", "1"]))


if __name__ == "__main__":
    run_sections(peers, hard_cells, long_sequences, growth, start_up, compiling)
