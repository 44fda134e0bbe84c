"""The paper, result by result, against the verifier and the solvers."""

from collections.abc import Callable
from dataclasses import asdict

from pcdp_sat.crosscheck import basics, cyclic_matrices, difference_sets, partial_matrices, triples
from pcdp_sat.crosscheck.finding import Finding, Verdict
from pcdp_sat.designs.records import Record, record
from pcdp_sat.support.errors import InvalidDesignError, whole_number

_PARTS = basics, difference_sets, cyclic_matrices, partial_matrices, triples
CHECKS = {result: check for part in _PARTS for result, check in part.CHECKS.items()}


class Findings(tuple[Finding, ...]):
    @property
    def failed(self) -> bool:
        """Did a check meet something unexpected?"""
        return any(finding.verdict is Verdict.FAILED for finding in self)

    def to_record(self) -> Record:
        return record("crosscheck", results=list(map(asdict, self)))

    def __repr__(self) -> str:
        return "\n".join(map(str, self))


def cross_check(limit: int = 64, *, progress: Callable[[Finding], None] | None = None) -> Findings:
    """Run each numbered result of the paper, with parameters up to the limit.

    Each finding has the `result`, a `verdict`, its `evidence`, and any `repair`.
    """
    whole_number("the limit", limit, 30, 1000)
    findings = []
    for result, check in CHECKS.items():
        try:
            findings.append(Finding(result, *check(limit)))
        except InvalidDesignError as fault:
            findings.append(Finding(result, Verdict.FAILED, str(fault)))
        if progress:
            progress(findings[-1])
    return Findings(findings)
