"""Models as CNF, and CaDiCaL."""

from collections.abc import Iterator

from pysat.card import CardEnc, EncType
from pysat.solvers import Cadical195

from pcdp_sat.search.exact.model import Model
from pcdp_sat.search.exact.outcome import Outcome

_CONFLICTS_PER_EFFORT = 2000
_PAIRWISE_UP_TO = 6


def _upper_bounds(model: Model) -> Iterator[tuple[list[int], int]]:
    for literals, least, most in model.counts:
        yield literals, most
        yield [-literal for literal in literals], len(literals) - least


def to_clauses(model: Model) -> tuple[int, list[list[int]]]:
    """The number of variables and the clauses. Counts become sequential counters."""
    top, clauses = model.variables, list(model.clauses)
    for literals, most in _upper_bounds(model):
        if most < 0:
            top += 1
            clauses += [[top], [-top]]
        elif most < len(literals):
            is_short = most == 1 and len(literals) <= _PAIRWISE_UP_TO
            kind = EncType.pairwise if is_short else EncType.seqcounter
            counter = CardEnc.atmost(literals, most, top_id=top, encoding=kind)
            top = max(top, counter.nv)
            clauses += counter.clauses
    return top, clauses


def to_text(model: Model, comments: list[str]) -> str:
    variables, clauses = to_clauses(model)
    lines = [*(f"c {comment}" for comment in comments), f"p cnf {variables} {len(clauses)}"]
    return "\n".join([*lines, *(" ".join(map(str, [*clause, 0])) for clause in clauses), ""])


class Session:
    """Each attempt carries on where the last one stopped."""

    def __init__(self, model: Model, seed: int, workers: int, with_proof: bool) -> None:
        self._solver = Cadical195(with_proof=with_proof)
        self._solver.configure({"seed": seed % (1 << 30)})
        self._solver.append_formula(to_clauses(model)[1])
        self._with_proof = with_proof

    def attempt(self, effort: float) -> Outcome:
        satisfiable = None
        # CaDiCaL holds the interpreter's lock, so short slices let the process notice its end.
        while satisfiable is None and effort > 0:
            self._solver.conf_budget(_CONFLICTS_PER_EFFORT)
            satisfiable = self._solver.solve_limited()
            effort -= 1
        if satisfiable:
            return Outcome(True, [literal for literal in self._solver.get_model() if literal > 0])
        if satisfiable is False and self._with_proof:
            return Outcome(False, proof="\n".join([*self._solver.get_proof(), "0", ""]))
        return Outcome(satisfiable)
