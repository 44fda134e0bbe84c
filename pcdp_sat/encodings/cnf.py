"""Models as CNF."""

from collections.abc import Iterator

from pysat.card import CardEnc, EncType

from pcdp_sat.encodings.model import Model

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
