"""The cells with no slack, and how a grid spends its time. No stored design is used.

python benchmarks/grids.py [no_slack] [budget]
"""

import tempfile
import time
from collections.abc import Callable
from functools import partial

from measuring import SEEDS, median_seconds, run_sections

from pcdp_sat import find, solve_grid
from pcdp_sat.designs.request import Request
from pcdp_sat.engines.orbit_tabu.engine import orbit_tabu
from pcdp_sat.engines.scheduler import Engine, Turns, share_time
from pcdp_sat.engines.splitting.engine import splitting
from pcdp_sat.engines.standing import Standing
from pcdp_sat.engines.threads import Threads
from pcdp_sat.problems.sequences import SequenceProblem
from pcdp_sat.support.clock import Deadline

LAST_TWO = {
    31: {4: 0.0092, 8: 0.0011, 16: 0.00087},
    32: {11: 0.00097},
    33: {17: 0.00087},
    34: {5: 0.027, 7: 0.0048},
    35: {4: 0.054, 6: 0.01, 9: 0.0018, 12: 0.0011},
    38: {13: 0.0012},
    39: {4: 1.2, 5: 0.28, 8: 0.028, 10: 0.0034},
    41: {6: 0.26, 7: 0.13, 14: 0.0014},
    43: {4: 4.8, 11: 0.017},
    44: {5: 240.0, 9: 0.12, 15: 0.0015},
    47: {4: 240.0, 6: 4.6, 8: 1.0, 12: 0.037, 16: 0.0028},
}
"""By n and m: median seconds of a C program that splits only the last two blocks, on a Xeon.

It was stopped at 240.
"""


def alone(engine: Callable[..., Turns], n: int, m: int, cap: float, seed: int) -> bool:
    problem, deadline = SequenceProblem(Request.of(n, m)), Deadline(cap)
    standing = Standing(problem, problem.bound(False), deadline, Threads(1, deadline), seed)
    share_time([Engine(engine(standing, n, m))], standing.is_over)
    return standing.settled


def together(n: int, m: int, cap: float, seed: int) -> bool:
    return find(n, m, method="search", time_limit=cap, seed=seed, workers=1).index == n // m


def no_slack() -> None:
    """median seconds of one core to a design at the bound; the tabu search is capped at 10"""
    together(39, 4, 60, 0)  # loads the kernels
    tabu = partial(orbit_tabu, given=None)
    print("n m last-two splitting search tabu")
    for n, row in LAST_TWO.items():
        for m, quoted in row.items():
            seeds = range(41) if quoted < 0.5 else SEEDS
            medians = (
                median_seconds(partial(alone, splitting, n, m, 240), 240, seeds),
                median_seconds(partial(together, n, m, 240), 240, seeds),
                median_seconds(partial(alone, tabu, n, m, 10), 10),
            )
            print(n, m, quoted, *(f"{seconds:.2g}" for seconds in medians))


def budget() -> None:
    """open cells from an empty store, 101 <= n <= 130: an even limit, then as long a budget"""

    def run(**effort: float) -> float:
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            result = solve_grid(range(101, 131), store=f"{folder}/s.db", use_atlas=False, **effort)
            seconds = time.perf_counter() - start
        still_open = sum(visit.status != "optimal" for visit in result.visits)
        print(f"{effort}: {still_open} of {result.size} open, in {seconds:.0f} s")
        return seconds

    solve_grid([39, 53], [3, 4], use_atlas=False, time_limit=1)  # compiles what they need
    run(budget=int(run(time_limit=0.5)))


if __name__ == "__main__":
    run_sections(no_slack, budget)
