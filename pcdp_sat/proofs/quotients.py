"""The quotient test as a CP-SAT model. It shares no code with the search that it confirms."""

from itertools import pairwise

from ortools.sat.python import cp_model

from pcdp_sat.support.clock import Deadline
from pcdp_sat.support.interrupts import run_interruptibly


def quotient_exists(n: int, m: int, index: int, modulus: int, deadline: Deadline) -> bool | None:
    """Can the blocks' points be counted by residue so as to allow this index? None if unknown.

    The pairs whose difference has a given residue are the sum of products of those counts.
    """
    model, points, residues = cp_model.CpModel(), n // modulus, range(modulus)
    most_squares = index * points + n - index
    # The squares of the other counts sum to no less than if they were all equal.
    usable = [
        count
        for count in range(points + 1)
        if count**2 * (m * modulus - 1) + (n - count) ** 2 <= most_squares * (m * modulus - 1)
    ]
    if not usable:
        return False
    counts = [[model.new_int_var(usable[0], usable[-1], "") for _ in residues] for _ in range(m)]
    for count in counts[0][1:]:
        model.add(count <= counts[0][0])
    for column in zip(*counts, strict=True):
        model.add(sum(column) == points)
    for block, following in pairwise(counts):
        model.add(sum(block) >= sum(following))
    pairs = []
    for shift in range(modulus // 2 + 1):
        products = [model.new_int_var(0, points**2, "") for _ in range(m * modulus)]
        factors = ((row[r], row[(r + shift) % modulus]) for row in counts for r in residues)
        for product, pair in zip(products, factors, strict=True):
            model.add_multiplication_equality(product, pair)
        model.add(sum(products) <= (index * points if shift else most_squares))
        pairs += products * (1 if 2 * shift % modulus == 0 else 2)
    # Implied, but it shows the solver how little room the sizes of the blocks leave.
    sizes = [model.new_int_var(1, n, "") for _ in counts]
    squares = [model.new_int_var(1, n * n, "") for _ in counts]
    for size, square, row in zip(sizes, squares, counts, strict=True):
        model.add(size == sum(row))
        model.add_multiplication_equality(square, size, size)
        model.add(square >= (2 * (n // m) + 1) * size - (n // m) * (n // m + 1))
    model.add(sum(squares) == sum(pairs))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.max_time_in_seconds = deadline.remaining
    solver.parameters.catch_sigint_signal = False  # or it would swallow Ctrl-C
    try:
        status = run_interruptibly(lambda: solver.solve(model))
    finally:
        solver.stop_search()
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return True
    return False if status == cp_model.INFEASIBLE else None
