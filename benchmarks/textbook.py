"""The plain encodings that the search is measured against. They use nothing of the package."""

import time

from ortools.sat.python import cp_model
from pysat.card import CardEnc
from pysat.formula import IDPool
from pysat.solvers import Cadical195


def pairs_at(n: int, d: int) -> list[tuple[int, int]]:
    return [(p, (p + d) % n) for p in range(n // 2 if 2 * d == n else n)]


def limit_at(n: int, d: int, index: int) -> int:
    return index // 2 if 2 * d == n else index


def cadical(n: int, m: int, index: int, seed: int, cap: float) -> bool:
    stop, pool = time.perf_counter() + cap, IDPool()
    x = [[pool.id((p, b)) for b in range(m)] for p in range(n)]
    with Cadical195() as solver:
        solver.configure({"seed": seed})
        solver.add_clause([x[0][0]])
        for row in x:
            solver.append_formula(CardEnc.equals(row, 1, vpool=pool).clauses)
        for block in zip(*x, strict=True):
            solver.add_clause(block)
        for d in range(1, n // 2 + 1):
            together = [pool.id(("together", *pair)) for pair in pairs_at(n, d)]
            for (p, q), both in zip(pairs_at(n, d), together, strict=True):
                solver.append_formula([[-x[p][b], -x[q][b], both] for b in range(m)])
            solver.append_formula(
                CardEnc.atmost(together, limit_at(n, d, index), vpool=pool).clauses
            )
        while time.perf_counter() < stop:
            solver.conf_budget(1000)
            if solver.solve_limited():
                return True
    return False


def cp_sat(n: int, m: int, index: int, seed: int, cap: float) -> bool:
    stop, model = time.perf_counter() + cap, cp_model.CpModel()
    x = [[model.new_bool_var("") for _ in range(m)] for _ in range(n)]
    model.add_bool_or([x[0][0]])
    for row in x:
        model.add_exactly_one(row)
    for block in zip(*x, strict=True):
        model.add_bool_or(block)
    for d in range(1, n // 2 + 1):
        together = [model.new_bool_var("") for _ in pairs_at(n, d)]
        for (p, q), both in zip(pairs_at(n, d), together, strict=True):
            for b in range(m):
                model.add_bool_or([~x[p][b], ~x[q][b], both])
        model.add(sum(together) <= limit_at(n, d, index))
        if time.perf_counter() > stop:
            return False
    solver = cp_model.CpSolver()
    solver.parameters.random_seed = seed
    solver.parameters.max_time_in_seconds = max(stop - time.perf_counter(), 0.001)
    return solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
