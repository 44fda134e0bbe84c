"""How far and how fast the search goes, with no stored design and no construction.

python benchmarks/frontier.py [peers] [hard_cells] [long_sequences] [growth] [start_up]
"""

import csv
import json
import math
import random
import statistics
import sys
from functools import partial
from pathlib import Path

import textbook
from measuring import PCDP, SEEDS, median_seconds, run_sections, whole_process

from pcdp_sat import Answer
from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.problems.sequences import Request, solve
from pcdp_sat.shipped.files import instance_path
from pcdp_sat.support.effort import Effort

DRAW = 20261218
"""The seed of the draw of hard cells. Tuning must use another."""


def reaches(n: int, m: int, index: int, seed: int, cap: float) -> bool:
    """Run the search as a user would, not told the index, and stop it when it gets there."""

    def watch(answer: Answer) -> None:
        if answer.design and n // m < answer.design.index <= index:
            raise KeyboardInterrupt

    request, effort = Request(Constraints.of(n, m)), Effort("search", cap, seed)
    return solve(request, effort, report=watch).index <= index


def peers() -> None:
    """median seconds to a design at the bound, capped at 10"""
    with instance_path("benchmark-cells.csv").open() as file:
        cells = [tuple(map(int, row.values())) for row in csv.DictReader(file)]
    for solver in textbook.cadical, textbook.cp_sat:
        solver(7, 3, 2, 0, 10)
    ratios = []
    print("n m index search CaDiCaL CP-SAT ratio")
    for cell in cells:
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
    """median seconds to an index"""
    for *cell, cap in (
        (1000, 50, 21, 10),
        (1024, 79, 13, 10),
        (256, 8, 33, 10),
        (65536, 37, 1849, 60),
    ):
        print(*cell, f"{median_seconds(partial(reaches, *cell, cap=cap), cap):.2f} (cap {cap})")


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
    lines = [command, "find", "240", "80"], [sys.executable, "-c", "import numpy"]
    rounds = [[whole_process(line).seconds for line in lines] for _ in range(25)]
    ours, numpy = map(statistics.median, zip(*rounds, strict=True))
    print(f"pcdp find 240 80: {ours:.3f}, import numpy: {numpy:.3f}, ratio {ours / numpy:.2f}")


if __name__ == "__main__":
    run_sections(peers, hard_cells, long_sequences, growth, start_up)
