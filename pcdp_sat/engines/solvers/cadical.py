"""CaDiCaL on one model."""

import os

import numpy as np
from pysat.solvers import Cadical195

from pcdp_sat.encodings.cnf import to_clauses
from pcdp_sat.engines.solvers.outcome import Outcome, Settings
from pcdp_sat.support.boolean_model import Model

_CONFLICTS_PER_EFFORT = 2000


class Session:
    """Each attempt carries on where the last one stopped."""

    def __init__(self, model: Model, settings: Settings) -> None:
        self._solver = Cadical195(with_proof=settings.with_proof)
        variables, clauses = to_clauses(model)
        # CaDiCaL's own seed changes nothing, but the numbering of the variables changes all.
        order = np.arange(variables)
        if settings.seed:
            keys = np.random.PCG64(settings.seed).random_raw(model.variables)
            order[: model.variables] = np.argsort(keys)
            renamed = [0, *(order + 1).tolist(), *(-order[::-1] - 1).tolist()]
            clauses = [[renamed[literal] for literal in clause] for clause in clauses]
        self._originals = (np.argsort(order) + 1).tolist()
        if settings.is_brief:  # simplifying would take longer than the search that it shortens
            self._solver.configure(
                {"elim": 0, "probe": 0, "subsume": 0, "phase": settings.seed % 2}
            )
        self._solver.append_formula(clauses)
        self._with_proof = settings.with_proof

    def attempt(self, effort: float) -> Outcome:
        satisfiable = None
        # CaDiCaL holds the interpreter's lock, so short slices let the process notice its end.
        while satisfiable is None and effort > 0:
            self._solver.conf_budget(int(_CONFLICTS_PER_EFFORT * min(effort, 1)))
            satisfiable = self._solver.solve_limited()
            effort -= 1
        if satisfiable:
            return Outcome(
                True, [self._originals[v - 1] for v in self._solver.get_model() if v > 0]
            )
        if satisfiable is False and self._with_proof:
            return Outcome(False, proof=self._proof())
        return Outcome(satisfiable)

    def _proof(self) -> str:
        """The solver spools it to a temporary file, and reports no error in writing it."""
        try:
            return "\n".join([*self._solver.get_proof(), "0", ""])
        finally:
            _check_room(self._solver.prfile.fileno())


def _check_room(spool: int) -> None:
    os.lseek(spool, 0, os.SEEK_END)
    try:
        for _ in range(2):  # the first write that lacks room only falls short
            os.write(spool, bytes(1 << 16))
    except OSError as error:
        raise OSError(f"the temporary folder cannot hold the proof: {error.strerror}") from None
