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
    target, solver = cpsat.to_cp_model(model), cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.cp_model_presolve = 1, False
    variables = [target.get_bool_var_from_proto_index(i) for i in range(shown)]
    while solver.solve(target) == cp_model.OPTIMAL:
        yield [i for i, variable in enumerate(variables, 1) if solver.value(variable)]
        target.add_bool_or([~v if solver.value(v) else v for v in variables])


@pytest.fixture(params=[cnf_models, cpsat_models])
def solutions(request):
    """All solutions, as far as they differ in the variables that spell out the object."""
    return lambda encoding, shown: sorted(
        encoding.decode(true).tolist() for true in request.param(encoding.build(), shown)
    )
