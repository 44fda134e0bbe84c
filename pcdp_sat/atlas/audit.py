"""Proving the bound of a cell again."""

from pcdp_sat.bounds.counting import plain_bound
from pcdp_sat.certificates import check_certificate, refute
from pcdp_sat.clock import Deadline
from pcdp_sat.designs.answer import Answer, Bound
from pcdp_sat.designs.constraints import Constraints


def confirm_bound(answer: Answer) -> bool:
    """Run the argument that the cell names, however long that takes."""
    n, m, bound = answer.n, answer.m, answer.bound
    if bound.value <= plain_bound(n, m).value:
        return True
    if bound.argument == "sat":
        certificate = refute(Constraints.of(n, m), bound.value - 1, Deadline())
        return certificate is not None and bool(check_certificate(certificate))
    from pcdp_sat.bounds.quotient import decide

    return any(isinstance(step, Bound) for step in decide(n, m, bound.value - 1, bound.moduli))
