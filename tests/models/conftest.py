import pytest
from ortools.sat.python import cp_model
from pysat.solvers import Cadical195

from pcdp_sat.encodings import cnf, cpsat


def cnf_models(model, shown):
    with Cadical195(bootstrap_with=cnf.to_clauses(model)[1]) as solver:
        while solver.solve():
            literals = solver.get_model()[:shown]
            yield [literal for literal in literals if literal > 0]
            solver.add_clause([-literal for literal in literals])


def cpsat_models(model, shown):
    """Each solve lists a batch, and the next one is barred from repeating it."""
    target, solver = cpsat.to_cp_model(model), cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.cp_model_presolve = 1, False
    solver.parameters.linearization_level = solver.parameters.cp_model_probing_level = 0
    solver.parameters.enumerate_all_solutions, solver.parameters.symmetry_level = True, 0
    variables = [target.get_bool_var_from_proto_index(i) for i in range(shown)]

    class Batch(cp_model.CpSolverSolutionCallback):
        def __init__(self):
            super().__init__()
            self.found, self.repeats = set(), 0

        def on_solution_callback(self):
            true = frozenset(i for i, v in enumerate(variables, 1) if self.value(v))
            self.repeats += true in self.found
            self.found.add(true)
            if self.repeats > 3:
                self.stop_search()

    while solver.solve(target, batch := Batch()) != cp_model.INFEASIBLE:
        for true in batch.found:
            yield sorted(true)
            target.add_bool_or([~v if i in true else v for i, v in enumerate(variables, 1)])


@pytest.fixture(params=[cnf_models, cpsat_models])
def solutions(request):
    """All solutions, as far as they differ in the variables that spell out the object."""
    return lambda encoding, shown: sorted(
        encoding.decode(true).tolist() for true in request.param(encoding.build(), shown)
    )
