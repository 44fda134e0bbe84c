"""The SAT and CP-SAT methods beside the textbook encodings, and the cardinality encodings.

python benchmarks/solvers.py [cells] [cardinality]
"""

from collections import Counter
from functools import partial

import textbook
from measuring import benchmark_cells, run_sections, timed
from pysat.solvers import Cadical195

from pcdp_sat import find
from pcdp_sat.designs.request import Request
from pcdp_sat.encodings.cnf import to_clauses
from pcdp_sat.engines.solvers.draws import design_models
from pcdp_sat.support.boolean_model import Model

CAP = 10
CONFLICTS = 5000


def solves(method: str, n: int, m: int, index: int, seed: int, cap: float) -> bool:
    return bool(find(n, m, index=index, method=method, time_limit=cap, seed=seed).design)


def cells() -> None:
    """seconds to a design at the bound, one seed, capped at 10"""
    contenders = {
        "sat": partial(solves, "sat"),
        "cpsat": partial(solves, "cpsat"),
        "textbook-sat": textbook.cadical,
        "textbook-cpsat": textbook.cp_sat,
    }
    solved: Counter[str] = Counter()
    print("n m index", *contenders)
    for cell in benchmark_cells():
        times = {name: timed(partial(run, *cell, 0, CAP), CAP) for name, run in contenders.items()}
        solved.update(name for name, seconds in times.items() if seconds < CAP)
        print(*cell, *(f"{seconds:.1f}" if seconds < CAP else "-" for seconds in times.values()))
    print(*(f"{name}: {solved[name]}" for name in contenders), sep=", ")


def cardinality() -> None:
    """the smallest orbit models of cells outside the benchmark, each given 5,000 conflicts"""

    def settles(model: Model, encoding: str, verdicts: list[bool | None]) -> bool:
        with Cadical195(bootstrap_with=to_clauses(model, encoding)[1]) as solver:
            solver.conf_budget(CONFLICTS)
            verdicts.append(solver.solve_limited())
        return True

    models = []
    for n, m in (37, 7), (43, 8), (52, 9), (57, 12), (65, 11), (73, 13):
        drawn = next(design_models(Request.of(n, m), n // m, 0))
        models += [encoding.build() for encoding in sorted(drawn, key=lambda e: e.size)[:8]]
    for encoding in "seqcounter", "totalizer", "kmtotalizer", "cardnetwrk":
        verdicts: list[bool | None] = []
        seconds = sum(timed(partial(settles, model, encoding, verdicts), 60) for model in models)
        tally = f"{verdicts.count(True)} solved, {verdicts.count(False)} refuted"
        print(f"{encoding}: of {len(models)} models, {tally}, in {seconds:.1f} s")


if __name__ == "__main__":
    run_sections(cells, cardinality)
