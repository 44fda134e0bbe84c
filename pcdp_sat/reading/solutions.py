"""The solutions that outside solvers print."""

import re

from pcdp_sat.support.errors import InputError

_NO_SOLUTION = re.compile(
    r"^\W*(?:[sc] |status\W*)?\W*"
    r"(?:UNSAT|UNKNOWN|INDET|INFEASIBLE|INTERRUPTED|TIME[ _-]?(?:OUT|LIMIT)|MEM[ _-]?OUT)",
    re.MULTILINE | re.IGNORECASE,
)


def read_solution(text: str) -> list[int] | None:
    """The true variables in a solver's output. None if the solver reports no solution.

    It takes the competition format (`v 1 -2 0`), MiniSat's, a bare list of literals, and a
    CP-SAT response in protobuf's text format.
    """
    if values := re.findall(r"^\s*solution: *(\[[^\]]*\]|\d+)", text, re.M):
        digits = re.findall(r"\d+", " ".join(values))
        return [variable for variable, value in enumerate(digits, 1) if value != "0"]
    lines = re.findall(r"^\s*v\s(.*)", text, re.M)
    # A solver that is killed leaves only comments, and protobuf leaves out the status UNKNOWN.
    is_stopped = re.fullmatch(r"(\s*c\b.*)++\s*", text) or re.search(r"^wall_time:", text, re.M)
    if not lines and (is_stopped or _NO_SOLUTION.search(re.sub(r"(?m)^c .*", "", text))):
        return None
    lines = lines or re.findall(r"^(?!\s*[cs]\b|SAT).+", text, re.M)
    words = re.sub(r"[\[\],]", " ", " ".join(lines)).split()
    for word in words or ["nothing"]:
        if not re.fullmatch(r"-?\d{1,18}", word):
            raise InputError(
                f"expected a solver's model, a list of literals, but found {word[:40]!r}"
            )
    return [int(word) for word in words if int(word) > 0]
