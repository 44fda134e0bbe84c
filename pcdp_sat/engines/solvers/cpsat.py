"""CP-SAT on one model."""

from ortools.sat.python import cp_model

from pcdp_sat.encodings.cpsat import to_cp_model
from pcdp_sat.engines.solvers.outcome import Outcome, Settings
from pcdp_sat.support.boolean_model import Model

_SECONDS_PER_EFFORT = 0.1  # of CP-SAT's deterministic time


class Session:
    """Each attempt starts afresh."""

    def __init__(self, model: Model, settings: Settings) -> None:
        self._model = to_cp_model(model)
        self._solver = cp_model.CpSolver()
        self._solver.parameters.random_seed = settings.seed % (1 << 30)
        self._solver.parameters.num_workers = settings.workers
        self._solver.parameters.catch_sigint_signal = False
        if settings.is_brief:  # these take longer than the search that they would shorten
            self._solver.parameters.cp_model_presolve = False
            self._solver.parameters.cp_model_probing_level = 0
            self._solver.parameters.linearization_level = 0
            self._solver.parameters.symmetry_level = 0
        if model.preferred:  # counting arguments, which the linear relaxation finds, settle most
            self._solver.parameters.linearization_level = 2

    def attempt(self, effort: float) -> Outcome:
        self._solver.parameters.max_deterministic_time = effort * _SECONDS_PER_EFFORT
        status = self._solver.solve(self._model)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            values = self._solver.response_proto.solution
            true_variables = [number for number, value in enumerate(values, 1) if value]
            return Outcome(True, true_variables, is_best=status == cp_model.OPTIMAL)
        if status == cp_model.MODEL_INVALID:
            return Outcome(None, failure=f"CP-SAT rejects the model: {self._model.validate()}")
        return Outcome(False if status == cp_model.INFEASIBLE else None)
