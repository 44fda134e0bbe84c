"""Models for outside solvers, and the solutions that those print."""

import re

from pcdp_sat.errors import InputError
from pcdp_sat.formats.records import stamp
from pcdp_sat.search.exact.model import Encoding, refuse_if_too_large

MODEL_FORMATS = ("dimacs", "cpsat")


def export_model(encoding: Encoding, form: str) -> str:
    refuse_if_too_large(encoding)
    comments = [str(encoding), stamp("model")]
    if not encoding.is_complete:
        comments.append("A symmetry is prescribed, so an unsatisfiable model proves nothing.")
    if form == "dimacs":
        from pcdp_sat.search.exact.cnf import to_text
    else:
        from pcdp_sat.search.exact.cpsat import to_text
    return to_text(encoding.build(), comments)


def read_solution(text: str) -> list[int] | None:
    """The true variables in a solver's output. None if the solver reports no solution.

    It takes the competition format (`v 1 -2 0`), MiniSat's, a bare list of literals, and a
    CP-SAT response in protobuf's text format.
    """
    if re.search(r"^(s |status: *)?(UNSAT(ISFIABLE)?|UNKNOWN|INDET|INFEASIBLE)\s*$", text, re.M):
        return None
    if values := re.findall(r"^\s*solution: *(\[[^\]]*\]|\d+)", text, re.M):
        return [
            v for v, value in enumerate(re.findall(r"\d+", " ".join(values)), 1) if value != "0"
        ]
    lines = re.findall(r"^\s*v\s(.*)", text, re.M) or re.findall(
        r"^(?!\s*[cs]\b|SAT).+", text, re.M
    )
    words = re.sub(r"[\[\],]", " ", " ".join(lines)).split()
    for word in words or ["nothing"]:
        if not re.fullmatch(r"-?\d{1,18}", word):
            raise InputError(
                f"expected a solver's model, a list of literals, but found {word[:40]!r}"
            )
    return [int(word) for word in words if int(word) > 0]
