"""Models for CP-SAT, which takes the counts as linear constraints."""

from ortools.sat.python import cp_model

from pcdp_sat.search.exact.model import Model
from pcdp_sat.search.exact.outcome import Outcome

_SECONDS_PER_EFFORT = 0.1  # of CP-SAT's deterministic time


def to_cp_model(model: Model) -> cp_model.CpModel:
    """Variable v becomes CP-SAT's variable v - 1."""
    target = cp_model.CpModel()
    variables = [target.new_bool_var("") for _ in range(model.variables)]

    def convert(literals: list[int]) -> list[cp_model.LiteralT]:
        return [variables[v - 1] if v > 0 else ~variables[-v - 1] for v in literals]

    for clause in model.clauses:
        target.add_bool_or(convert(clause))
    for literals, least, most in model.counts:
        if least == most == 1:
            target.add_exactly_one(convert(literals))
        else:
            target.add_linear_constraint(cp_model.LinearExpr.sum(convert(literals)), least, most)
    return target


def to_text(model: Model, comments: list[str]) -> str:
    """The CpModelProto in protobuf's text format."""
    return "".join(f"# {comment}\n" for comment in comments) + str(to_cp_model(model).proto)


class Session:
    """Each attempt starts afresh."""

    def __init__(self, model: Model, seed: int, workers: int, with_proof: bool) -> None:
        self._model = to_cp_model(model)
        self._solver = cp_model.CpSolver()
        self._solver.parameters.random_seed = seed % (1 << 30)
        self._solver.parameters.num_workers = workers

    def attempt(self, effort: float) -> Outcome:
        self._solver.parameters.max_deterministic_time = effort * _SECONDS_PER_EFFORT
        status = self._solver.solve(self._model)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            values = self._solver.response_proto.solution
            return Outcome(True, [number for number, value in enumerate(values, 1) if value])
        return Outcome(False if status == cp_model.INFEASIBLE else None)
