"""Models as CNF."""

from collections.abc import Iterator

from pysat.card import CardEnc, EncType

from pcdp_sat.support.boolean_model import Model
from pcdp_sat.support.interrupts import run_interruptibly

_PAIRWISE_UP_TO = 6
_SUM_ENCODING = "seqcounter"
"""Of those in PySAT, none does clearly better on orbits: see `docs/performance.md`."""


def _upper_bounds(model: Model, sum_encoding: str) -> Iterator[tuple[list[int], int, str]]:
    repeated = (
        [literal for literal, weight in terms.items() for _ in range(weight)]
        for terms, _, _ in model.sums
    )
    sums = [
        (literals, least, most)
        for literals, (_, least, most) in zip(repeated, model.sums, strict=True)
    ]
    for counts, encoding in (model.counts, "seqcounter"), (sums, sum_encoding):
        for literals, least, most in counts:
            yield literals, most, encoding
            yield [-literal for literal in literals], len(literals) - least, encoding


def to_clauses(model: Model, sum_encoding: str = _SUM_ENCODING) -> tuple[int, list[list[int]]]:
    """The number of variables and the clauses. Counts become sequential counters."""
    # In the main thread, PySAT takes Ctrl-C for itself, and makes an error of it.
    return run_interruptibly(lambda: _encoded(model, sum_encoding))


def _encoded(model: Model, sum_encoding: str) -> tuple[int, list[list[int]]]:
    top, clauses = model.variables, list(model.clauses)
    for literals, most, encoding in _upper_bounds(model, sum_encoding):
        if most < 0:
            top += 1
            clauses += [[top], [-top]]
        elif most < len(literals):
            if most == 1 and len(literals) <= _PAIRWISE_UP_TO:
                kind = EncType.pairwise
            else:
                kind = getattr(EncType, encoding if most > 1 else "seqcounter")
            counter = CardEnc.atmost(literals, most, top_id=top, encoding=kind)
            top = max(top, counter.nv)
            clauses += counter.clauses
    return top, clauses


def to_text(model: Model, comments: list[str]) -> str:
    variables, clauses = to_clauses(model)
    lines = [*(f"c {comment}" for comment in comments), f"p cnf {variables} {len(clauses)}"]
    return "\n".join([*lines, *(" ".join(map(str, [*clause, 0])) for clause in clauses), ""])
