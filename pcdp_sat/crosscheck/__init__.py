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
    """Test each numbered result of the paper against the verifier and the solvers.

    The paper is Chee, Ling and Yin, arXiv:1008.1615. This takes some seconds.

    Args:
        limit: The largest parameter to try, from 30 to 1000.
        progress: It is given each finding as it is made.

    Returns:
        A tuple of findings. Each has the `result` of the paper, a `verdict` ("confirmed", "cited
        only", "wrong as printed" or "check failed"), its `evidence`, and any `repair`.

    Raises:
        InputError: If the limit is outside that range.

    Examples:
        >>> from pcdp_sat import cross_check
        >>> verdicts = {finding.result: finding.verdict for finding in cross_check(30)}
        >>> print(verdicts["Theorem 5.1"], "/", verdicts["Lemma 6.1"])
        confirmed / wrong as printed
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
