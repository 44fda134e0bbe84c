"""The paper, result by result, against the verifier and the solvers."""

from pcdp_sat.crosscheck import basics, cyclic_matrices, difference_sets, partial_matrices, triples
from pcdp_sat.crosscheck.finding import Finding, Verdict
from pcdp_sat.errors import InvalidDesignError

__all__ = ["RESULTS", "Verdict", "run_check"]

_PARTS = basics, difference_sets, cyclic_matrices, partial_matrices, triples
_CHECKS = {result: check for part in _PARTS for result, check in part.CHECKS.items()}
RESULTS = tuple(_CHECKS)


def run_check(result: str, limit: int) -> Finding:
    try:
        return Finding(result, *_CHECKS[result](limit))
    except InvalidDesignError as fault:
        return Finding(result, Verdict.FAILED, str(fault))
