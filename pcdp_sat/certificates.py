"""DRAT proofs that no design has a given index, and checking them."""

import json
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from pcdp_sat.clock import Deadline
from pcdp_sat.designs.constraints import Constraints
from pcdp_sat.errors import InputError, InvalidDesignError, import_extra, whole_number
from pcdp_sat.formats.models import export_model
from pcdp_sat.formats.records import (
    check_version,
    constraint_arguments,
    constraint_fields,
    record,
    to_json,
)
from pcdp_sat.search.exact.model import refuse_if_too_large
from pcdp_sat.search.exact.packing import PackingEncoding
from pcdp_sat.search.exact.solver import Solver

_CLAIM_MARK = "c pcdp "


class Certificate(NamedTuple):
    formula: str
    """DIMACS CNF. Its first line says which question it encodes."""
    proof: str


def certificate_paths(path: Path) -> tuple[Path, Path]:
    """The formula's file and the proof's file, which lie side by side."""
    if path.suffix == ".cnf":
        return path, path.with_suffix(".drat")
    return path.with_suffix(".cnf"), path


def _formula(encoding: PackingEncoding) -> str:
    constraints = encoding.constraints
    claim = record("refutation", n=constraints.n, m=constraints.m, index=encoding.index)
    claim["constraints"] = constraint_fields(constraints)
    return f"{_CLAIM_MARK}{to_json(claim)}\n{export_model(encoding, 'dimacs')}"


def refute(constraints: Constraints, index: int, deadline: Deadline) -> Certificate | None:
    """A proof that no design has this index or less. None if none was found in time."""
    encoding = PackingEncoding(constraints, index)
    refuse_if_too_large(encoding)
    with Solver("sat", deadline, seed=0, workers=1, with_proof=True) as solver:
        outcome = solver.attempt(encoding)
    return Certificate(_formula(encoding), outcome.proof) if outcome.satisfiable is False else None


def check_certificate(certificate: Certificate) -> PackingEncoding:
    """Return the question that the certificate answers with no, or raise `InvalidDesignError`.

    The formula must be the encoding of what its first line claims, and dratify must accept
    the proof.
    """
    dratify = import_extra("dratify", "proofs")
    encoding = _claimed_encoding(certificate.formula)
    if _clause_words(certificate.formula) != _clause_words(export_model(encoding, "dimacs")):
        raise InvalidDesignError(f"the formula is not the encoding of a {encoding}")
    try:
        verdict = dratify.check_proof(dratify.parse_dimacs(certificate.formula), certificate.proof)
    except ValueError as error:
        raise InvalidDesignError(f"the proof is not DRAT: {error}") from None
    if not (verdict.ok and verdict.reached_empty):
        raise InvalidDesignError(f"the proof does not refute the formula: {verdict.reason}")
    return encoding


def _clause_words(formula: str) -> list[str]:
    return " ".join(line for line in formula.splitlines() if not line.startswith("c")).split()


def _claimed_encoding(formula: str) -> PackingEncoding:
    first_line = formula.partition("\n")[0]
    try:
        claim = json.loads(first_line.removeprefix(_CLAIM_MARK), parse_float=Decimal)
        n, m, index, asked = (claim[key] for key in ("n", "m", "index", "constraints"))
    except (ValueError, KeyError, TypeError):
        raise InputError(
            "the formula's first line is not a claim written by `find --proof`"
        ) from None
    check_version(claim)
    constraints = Constraints.of(n, m, **constraint_arguments(asked))
    return PackingEncoding(constraints, whole_number("the index", index, 0))
